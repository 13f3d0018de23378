"""Define the data that a result holds, independently of how it is displayed and stored."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .notes import Notes


class Variable(NamedTuple):
    """An array with named dimensions. `values` has a shape, and gives arrays when it is sliced."""

    dimensions: tuple[str, ...]
    values: Any
    meaning: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """The contents of a result. `record.name` reads `summary`, and `record["name"]` an array."""

    kind: str
    summary: dict[str, Any]
    parameters: dict[str, Any] = field(default_factory=dict)
    path: Path | None = None
    variables: Mapping[str, Variable] = field(default_factory=dict)
    notes: Notes = field(default_factory=lambda: Notes())
    # A job resumes from these: "state" is a run's last slice, and "progress" goes with that note.
    state_arrays: Mapping[str, Any] = field(default_factory=dict)
    # This is filled in when the result is stored.
    provenance: dict[str, Any] = field(default_factory=dict)

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("summary", ()):
            return self.summary[name]
        raise AttributeError(f"this result has no {name!r}")

    def __getitem__(self, name: str) -> Any:
        if name not in self.variables:
            raise KeyError(f"no array {name!r}; there are {', '.join(self.variables)}")
        return np.asarray(self.variables[name].values[:])

    def __contains__(self, name: str) -> bool:
        return name in self.variables

    def keys(self) -> list[str]:
        """Return the names of the arrays."""
        return list(self.variables)


def plain(value: Any) -> Any:
    """Return a value in a form that JSON can hold, with Python numbers, and None for NaN or ∞."""
    if isinstance(value, Mapping):
        return {name: plain(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def columns(dimension: str, rows: list[dict[str, Any]]) -> dict[str, Variable]:
    """Return a table's columns as variables. A missing number is NaN, and missing text is empty."""
    variables = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        cells = [row.get(name) for row in rows]
        if all(cell is None or isinstance(cell, int | float) for cell in cells):
            variables[name] = Variable((dimension,), np.array(cells, float))
        else:
            text = ["" if cell is None else str(cell) for cell in cells]
            variables[name] = Variable((dimension,), np.array(text, object))
    return variables
