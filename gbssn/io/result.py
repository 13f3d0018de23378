"""The `Result` that every job returns, and that every stored file holds."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from .claims import claimed, refuse_overwriting
from .display import as_html, as_text
from .provenance import provenance


class Variable(NamedTuple):
    """An array with named dimensions. `values` has a shape, and gives arrays when it is sliced."""

    dimensions: tuple[str, ...]
    values: Any
    meaning: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a job gives. `result.name` is an entry of `summary`; `result["name"]` is an array."""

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
        """Return the names of the arrays."""
        return list(self._variables)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> "Result":
        """Write this result to `path`, and return it as `gbssn.load` then reads it.

        An existing file is replaced only with `force`. For example, `gbssn.run().save("run.h5")`
        gives the file that `gbssn.run(output="run.h5")` does.
        """
        from .store import load, write

        with claimed(Path(path)):
            refuse_overwriting(Path(path), force)
            write(replace(self, provenance=self.provenance or provenance(self._notes)), Path(path))
            return load(path)

    def to_xarray(self) -> Any:
        """Return the arrays as an `xarray.Dataset` in memory, with their long names and units.

        The summary and the parameters are its attributes. For example,
        `run.to_xarray()["central_lapse"].plot()` draws the lapse at the centre against time.
        """
        from .labels import file_attributes, labelled_variables

        try:
            import xarray
        except ImportError:
            raise InputError("to_xarray needs the package xarray: pip install xarray") from None
        arrays, radii = {}, set()
        for name, (variable, attributes) in labelled_variables(self).items():
            radii.update(attributes.pop("coordinates", "").split())
            arrays[name] = variable.dimensions, np.array(variable.values[:]), attributes
        return xarray.Dataset(arrays, attrs=file_attributes(self)).set_coords(sorted(radii))


def plain(value: Any) -> Any:
    """Return a value as JSON can hold it: with Python's numbers, and with None for NaN."""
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
