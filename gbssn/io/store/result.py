"""Define the `Result` that every job returns and that every stored file holds."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ..claims import claimed, refuse_overwriting
from .display import as_html, as_text
from .hdf5 import read, write
from .labels import file_attributes, labelled_variables
from .provenance import provenance
from .record import Record


class Result(Record):
    """The result of a job, as returned by the job or by `load`.

    `result.name` is an entry of `summary`, and `result["name"]` is an array.

    Attributes:
        kind: The kind of job, such as "run", "search" or "solution".
        summary: The outcome and the measured numbers, as `--json` prints them.
        parameters: The parameters of the job, by key.
        path: The file that holds the result, or None if it is only in memory.
        provenance: The command, the date and the versions of the libraries, once it is stored.

    Example:
        >>> run = gbssn.run()
        >>> run.outcome, run["central_lapse"].min()
    """

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> "Result":
        """Write this result to `path`, and return it as `gbssn.load` then reads it.

        Args:
            path: The file to write.
            force: Whether to replace an existing file.

        Example:
            >>> stored = gbssn.run().save("run.h5")  # the same file as gbssn.run(output="run.h5")
        """
        with claimed(Path(path)):
            refuse_overwriting(Path(path), force)
            write(replace(self, provenance=self.provenance or provenance(self.notes)), Path(path))
            return load(path)

    def to_xarray(self) -> Any:
        """Return the arrays as an `xarray.Dataset` in memory, with their long names and units.

        The summary and the parameters are its attributes. For example,
        `run.to_xarray()["central_lapse"].plot()` draws the lapse at the centre against time.
        """
        try:
            import xarray
        except ImportError:
            raise InputError("to_xarray needs the package xarray: pip install xarray") from None
        arrays, radii = {}, set()
        for name, (variable, attributes) in labelled_variables(self).items():
            radii.update(attributes.pop("coordinates", "").split())
            arrays[name] = variable.dimensions, np.array(variable.values[:]), attributes
        return xarray.Dataset(arrays, attrs=file_attributes(self)).set_coords(sorted(radii))


def save(result: Result, path: Path) -> Result:
    """Write a result with the provenance of this job, and return it with that and its path."""
    result = replace(result, path=path, provenance=provenance(result.notes))
    write(result, path)
    return result


def load(path: str | os.PathLike[str]) -> Result:
    """Open a stored result, of this format version or an earlier one.

    Args:
        path: The file that a job wrote.

    Returns:
        The `Result`. Its arrays are read from the file when they are asked for.

    Example:
        >>> lapse = gbssn.load("run.h5")["central_lapse"]
    """
    return Result(**vars(read(Path(path))))
