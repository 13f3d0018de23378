"""What every job returns, and every stored file holds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np


class Variable(NamedTuple):
    """`values` is an array, or anything with a shape that gives arrays when sliced."""

    dimensions: tuple[str, ...]
    values: Any
    meaning: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`result.name` is an entry of `summary`, and `result["name"]` is an array."""

    kind: str
    summary: dict[str, Any]
    parameters: dict[str, Any] = field(default_factory=dict)
    path: Path | None = None
    _variables: Mapping[str, Variable] = field(default_factory=dict)
    # What a job needs to resume: plain data, and arrays.
    _notes: dict[str, Any] = field(default_factory=dict)
    _arrays: Mapping[str, Any] = field(default_factory=dict)
    provenance: dict[str, Any] = field(default_factory=dict)  # once it is stored

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("summary", ()):
            return self.summary[name]
        raise AttributeError(f"this result has no {name!r}")

    def __getitem__(self, name: str) -> Any:
        if name not in self._variables:
            raise KeyError(f"no array {name!r}; there are {', '.join(self._variables)}")
        return np.asarray(self._variables[name].values[:])

    def __contains__(self, name: str) -> bool:
        return name in self._variables

    def keys(self) -> list[str]:
        """The names of the arrays."""
        return list(self._variables)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.summary}>"


def plain(value: Any) -> Any:
    """For JSON, which has no NaN, and knows nothing of NumPy."""
    if isinstance(value, Mapping):
        return {name: plain(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def columns(dimension: str, rows: list[dict[str, Any]]) -> dict[str, Variable]:
    """Rows of a table as variables. A missing number is NaN, and missing text is empty."""
    variables = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        cells = [row.get(name) for row in rows]
        if all(cell is None or isinstance(cell, int | float) for cell in cells):
            variables[name] = Variable((dimension,), np.array(cells, float))
        else:
            text = ["" if cell is None else str(cell) for cell in cells]
            variables[name] = Variable((dimension,), np.array(text, object))
    return variables
