"""Define the data that a result holds, independently of how it is displayed and stored."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

import numpy as np


class Variable(NamedTuple):
    """An array with named dimensions. `values` has a shape, and gives arrays when it is sliced."""

    dimensions: tuple[str, ...]
    values: Any
    meaning: str = ""


class Notes(TypedDict, total=False):
    """What a result keeps for the program's own use, as plain data. Each kind has some of it."""

    gbssn_version: str  # This release wrote the file.

    # These let a result of spacetimes be read and drawn without its table and its specs.
    roles: dict[str, Any]  # These are the kernel's `Roles`.
    length_powers: dict[str, int]  # Each matter field has the unit of length to this power.
    slicing_is_chosen: bool
    table: Any  # These are the columns of the table of initial data.
    specs: dict[str, dict[str, Any]]  # Each kind of page has its outside spec's name and source.

    # These belong to one evolution.
    state: Any  # This is its last `State`, without the fields.
    scales: dict[str, Any]  # These are the `Scales` of a spacetime.
    tail_until: float | None  # After this time the sponge affects a tail.
    grid_summary: dict[str, Any]  # These are the numbers of the stored grid alone.

    # These belong to a user's own setup.
    identity: Any  # This is all that decides the solution.
    origin: tuple[int, float]  # Fixed steps are counted from this step and time.
    is_kept: bool  # The last snapshot was due, and is not only that of a checkpoint.
    is_polar: bool
    outcome: str  # A search counts this outcome as collapse.
    scaling: Any  # This is the name and the dimension of the series whose peaks give γ.

    # These belong to a job of many runs.
    progress: Any  # This is its own state, as `packed` gives it.
    axes: dict[str, list[Any]]  # These are the values of each swept key.
    errors: bool  # The members of the sweep have errors.
    inputs: dict[str, str]  # This is a digest of each file or function that the members read.
    rows: list[tuple[int, dict[str, Any]]]  # Each finished member has its number and summary.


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
