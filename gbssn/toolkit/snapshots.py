"""Snapshots that wait for the result: in memory if they are few, and otherwise on disk."""

import math
import shutil
import tempfile
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..io.store.spool import Spool
from ..numerics.arrays import Array
from ..numerics.grids.ranks import Ranks

_IN_MEMORY, _SLAB = 2**25, 2**26  # bytes


class SpooledArray(NamedTuple):
    """An array that a buffer has written to disk."""

    buffer: "SnapshotBuffer"
    start: int
    shape: tuple[int, ...]
    dtype: Any

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        count = math.prod(self.shape) * self.dtype.itemsize // 8
        return self.buffer.spool.read(self.start, count).view(self.dtype).reshape(self.shape)


class SnapshotBuffer:
    """Keeps arrays, the first few in memory and the rest in `folder`, or a temporary folder."""

    spool: Spool

    def __init__(self, folder: Path | None) -> None:
        self._folder, self._room = folder or Path(tempfile.gettempdir()), _IN_MEMORY

    def require_room(self, size: float) -> None:
        if size > _IN_MEMORY and size > (free := shutil.disk_usage(self._folder).free):
            raise InputError(
                f"the snapshots need about {size / 1e9:.2g} GB in {self._folder}, which has "
                f"{free / 1e9:.2g} GB free: ask for fewer snapshots"
            )

    def put(self, values: Array) -> Array | SpooledArray:
        self._room -= values.nbytes
        if self._room >= 0:
            return values
        try:
            if not hasattr(self, "spool"):
                self.spool = Spool(self._folder)
                weakref.finalize(self, self.spool.close)
            start = self.spool.append(np.ascontiguousarray(values).view(float))
        except OSError as error:
            raise InputError(f"cannot keep snapshots in {self._folder}: {error.strerror}") from None
        return SpooledArray(self, start, values.shape, values.dtype)

    def put_whole(self, values: Array) -> "Slabs":
        """Keep an array in slabs, since a system reads only so much at once."""
        return list(map(self.put, np.array_split(values, 1 + values.nbytes // _SLAB)))


Slabs = Sequence[Array | SpooledArray]  # one array, cut across its first axis


@dataclass(frozen=True)
class Stack:
    """Arrays one after another, which are read when they are sliced. Short ones end in NaN."""

    arrays: Sequence[Slabs]

    @cached_property
    def shape(self) -> tuple[int, ...]:
        length = max(sum(slab.shape[0] for slab in slabs) for slabs in self.arrays)
        return (len(self.arrays), length, *self.arrays[0][0].shape[1:])

    def __getitem__(self, rows: slice) -> Array:
        values = np.empty((len(self.arrays[rows]), *self.shape[1:]), self.arrays[0][0].dtype)
        for target, slabs in zip(values, self.arrays[rows], strict=True):
            done = 0
            for slab in slabs:
                target[done : (done := done + slab.shape[0])] = np.asarray(slab)
            target[done:] = np.nan
        return values

    def __reduce__(self) -> tuple[Any, ...]:
        """A buffer cannot be pickled, so the values are."""
        return np.asarray, (self[:],)


def broadcast(values: Any, ranks: Ranks, buffer: SnapshotBuffer) -> Any:
    """Return the first rank's array or `Stack`. A stack comes a slab at a time, into `buffer`."""
    counts = ranks.from_first(list(map(len, values.arrays)) if isinstance(values, Stack) else None)
    if counts is None:
        return ranks.from_first(values)
    if ranks.rank:
        return Stack([[buffer.put(ranks.from_first(values)) for _ in range(n)] for n in counts])
    for slabs in values.arrays:
        for slab in slabs:
            ranks.from_first(np.asarray(slab))
    return values
