"""The series and the snapshots of any evolution, which wait in a spool for its result."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple

import numpy as np

from ..io.store.hdf5 import blocks
from ..io.store.result import Result
from ..io.store.spool import Series, Slabs, Spool, Stack
from ..numerics.arrays import Array
from .driver import Reading, Verdict
from .state import Memory, State

_STEPS_A_SLAB = 1024


class Snapshot(NamedTuple):
    step: int
    time: float
    arrays: Mapping[str, Slabs]
    weight: float = 0.0  # A recorder may use this to choose which snapshots it keeps.


def _padded(column: Sequence[Any]) -> Array:
    """Return a series' values as one array. Lists of different lengths are padded with NaN."""
    if not isinstance(column[0], list):
        return np.array(column) + 0.0
    width = max(map(len, column))
    return np.array([row + [math.nan] * (width - len(row)) for row in column])


def stacked(snapshots: Sequence[Snapshot]) -> dict[str, Stack]:
    """Return each array of the `snapshots`, with the snapshot as its first axis."""
    return {name: Stack([s.arrays[name] for s in snapshots]) for name in snapshots[-1].arrays}


class Recorder(ABC, Generic[Memory, Reading]):
    """A subclass declares what to record, and when. Recording never changes a step."""

    def __init__(self, spool: Spool, series: Iterable[str]) -> None:
        self.spool, self.snapshots = spool, list[Snapshot]()
        self._slabs: dict[str, list[Any]] = {name: [] for name in series}
        self._rows: list[Sequence[Any]] = []

    @abstractmethod
    def record(self, state: State[Memory], reading: Reading) -> None:
        """Record one slice. It is called for every slice."""

    @abstractmethod
    def result(self, state: State[Memory], reading: Reading, verdict: Verdict) -> Result:
        """Return all that was recorded, up to this slice."""

    def add_row(self, values: Sequence[Any]) -> None:
        """Add one step's value of each series. A value is a number, or a list of numbers."""
        self._rows.append(values)
        if len(self._rows) == _STEPS_A_SLAB:
            self._spool_rows()

    def _spool_rows(self) -> None:
        for slabs, column in zip(self._slabs.values(), zip(*self._rows, strict=True), strict=False):
            slabs.append(self.spool.put(_padded(column)))
        self._rows = []

    def series(self) -> dict[str, Series]:
        self._spool_rows()
        return {name: Series(tuple(slabs)) for name, slabs in self._slabs.items()}

    def take_over_series(self, name: str, values: Any, count: int) -> None:
        """Start a series with the first `count` of the `values` that a checkpoint stored."""
        parts = (values[rows] for rows in blocks((count, *values.shape[1:])))
        self._slabs[name] = list(map(self.spool.put, parts))
