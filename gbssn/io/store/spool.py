"""Rows that wait on disk for the next checkpoint, so that memory does not grow with a run."""

import math
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...numerics.arrays import Array


class Spool:
    """A spool holds floats in a nameless file beside the output, on the same disk."""

    def __init__(self, folder: Path | None) -> None:
        self._file = tempfile.TemporaryFile(dir=folder, buffering=0)  # noqa: SIM115
        self.length = 0

    def append(self, values: Array) -> int:
        """Append the values, and return the position at which they start."""
        data = np.asarray(values, float).tobytes()
        while data:
            data = data[self._file.write(data) :]
        self.length += values.size
        return self.length - values.size

    def read(self, start: int, count: int) -> Array:
        return np.frombuffer(os.pread(self._file.fileno(), 8 * count, 8 * start))

    def close(self) -> None:
        self._file.close()


@dataclass(frozen=True)
class Column:
    """One column of a spool whose rows have equal `width`."""

    spool: Spool
    width: int
    index: int | slice

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.spool.length // self.width, *np.empty(self.width)[self.index].shape)

    def __getitem__(self, rows: slice) -> Array:
        start, stop, _ = rows.indices(self.shape[0])
        values = np.empty((stop - start, *self.shape[1:]))
        for first in range(start, stop, 1024):
            count = min(1024, stop - first)
            block = self.spool.read(first * self.width, count * self.width)
            values[first - start :][:count] = block.reshape(count, self.width)[:, self.index]
        return values


@dataclass(frozen=True)
class Ragged:
    """Row `index` of each spooled table, or so many `rows` from there, padded with NaN."""

    spool: Spool
    tables: Sequence[tuple[int, int]]  # start, and length of a row
    index: int
    rows: tuple[int, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.tables), *self.rows, max(length for _, length in self.tables))

    def __getitem__(self, rows: slice) -> Array:
        values = np.full((len(self.tables[rows]), *self.shape[1:]), np.nan)
        for row, (start, length) in zip(values, self.tables[rows], strict=True):
            block = self.spool.read(start + self.index * length, math.prod(self.rows) * length)
            row[..., :length] = block.reshape(*self.rows, length)
        return values
