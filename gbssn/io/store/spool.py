"""Buffer arrays on disk until the next checkpoint, so that memory does not grow with a run."""

import math
import os
import shutil
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Array
from ..files import followed, write_failure

_IN_MEMORY, _SLAB = 2**25, 2**26  # These are numbers of bytes.


class SpooledArray(NamedTuple):
    """An array that a spool has written to disk."""

    spool: "Spool"
    start: int
    shape: tuple[int, ...]
    dtype: Any

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        size = math.prod(self.shape) * self.dtype.itemsize
        data = os.pread(self.spool.file.fileno(), size, self.start)
        return np.frombuffer(data, self.dtype).reshape(self.shape)


# Slabs are the pieces of one array, cut along its first axis.
Slabs = Sequence[Array | SpooledArray]


class Spool:
    """A store for arrays.

    The first `room` bytes stay in memory, and the rest go to a temporary file.
    """

    def __init__(self, output: Path | None, room: int | None = None) -> None:
        """Create a spool whose file lies beside `output`, or else in the temporary folder."""
        self._output, self._room = output, room or _IN_MEMORY
        self._folder = followed(output).parent if output else Path(tempfile.gettempdir())

    @cached_property
    def file(self) -> IO[bytes]:
        file = tempfile.TemporaryFile(dir=self._folder, buffering=0)  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file

    def require_room(self, size: float) -> None:
        if size > self._room and size > (free := shutil.disk_usage(self._folder).free):
            raise InputError(
                f"the snapshots need about {size / 1e9:.2g} GB in {self._folder}, which has "
                f"{free / 1e9:.2g} GB free: ask for fewer snapshots"
            )

    def put(self, values: Array) -> Array | SpooledArray:
        self._room -= values.nbytes
        if self._room >= 0:
            return values
        try:
            start, data = self.file.tell(), memoryview(values.tobytes())
            while data:
                data = data[self.file.write(data) :]
        except OSError as error:
            raise write_failure(self._output or self._folder, error) from None
        return SpooledArray(self, start, values.shape, values.dtype)

    def put_whole(self, values: Array) -> Slabs:
        """Store an array in slabs, since the operating system limits the size of one read."""
        return list(map(self.put, np.array_split(values, 1 + values.nbytes // _SLAB)))


def _joined_shape(slabs: Slabs) -> tuple[int, ...]:
    lengths, *others = zip(*(slab.shape for slab in slabs), strict=True)
    return (sum(lengths), *map(max, others))


def _fill(target: Array, slabs: Slabs, start: int = 0) -> None:
    """Copy the rows of the `slabs` from `start` on into `target`, and pad the rest with NaN."""
    if start or target.shape != _joined_shape(slabs) or len({s.shape[1:] for s in slabs}) > 1:
        target[:] = np.nan
    place = -start
    for slab in slabs:
        first, stop = max(place, 0), min(place + slab.shape[0], len(target))
        if first < stop:
            rows = np.asarray(slab)[first - place : stop - place]
            target[first:stop, *map(slice, slab.shape[1:])] = rows
        place += slab.shape[0]


@dataclass(frozen=True)
class Series:
    """The values of a quantity at every step, which are read when the series is sliced."""

    slabs: Slabs

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return _joined_shape(self.slabs)

    def __getitem__(self, rows: slice) -> Array:
        start, stop, _ = rows.indices(self.shape[0])
        kind = np.result_type(*{slab.dtype for slab in self.slabs})
        _fill(values := np.empty((stop - start, *self.shape[1:]), kind), self.slabs, start)
        return values

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (self[:],)  # A spool cannot be pickled.


@dataclass(frozen=True)
class Stack:
    """The values of a quantity at each snapshot, which are read when the stack is sliced."""

    arrays: Sequence[Slabs]

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return (len(self.arrays), *map(max, zip(*map(_joined_shape, self.arrays), strict=True)))

    def __getitem__(self, rows: slice) -> Array:
        values = np.empty((len(self.arrays[rows]), *self.shape[1:]), self.arrays[0][0].dtype)
        for target, slabs in zip(values, self.arrays[rows], strict=True):
            _fill(target, slabs)
        return values

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (self[:],)
