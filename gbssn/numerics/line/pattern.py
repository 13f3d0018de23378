"""Find where a kernel's Jacobian entries go in the matrix, once ghost points are eliminated."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Indices
from ..grids.interpolation import lagrange_weights
from ..kernel import End, Kernel, Row


class Interior(NamedTuple):
    row: Indices
    column: Indices
    offset: Indices


class Terms(NamedTuple):
    """Matrix entries weight·values[source], each linking two unknowns.

    The row is (field `row`, point), and the column is (field `column`, point + offset).
    """

    point: Indices
    row: Indices
    column: Indices
    offset: Indices
    source: Indices
    weight: Array


@dataclass(frozen=True, eq=False)
class Pattern:
    # The array [field, point] is 1 for an evolution equation and 0 for an algebraic one.
    mass: Array
    interior: Interior
    edge: Terms  # these are the terms of the points near the ends, sorted by point
    near_ends: Indices
    tile: int
    values: int

    def terms(self) -> Terms:
        """Return the terms of all the points, both in the interior and near the ends."""
        points = np.setdiff1d(np.arange(self.mass.shape[1]), self.near_ends)
        count = len(self.interior.row)
        point, entry = np.repeat(points, count), np.tile(np.arange(count), len(points))
        row, column, offset = (part[entry] for part in self.interior)
        source = _source(point, entry, count, self.tile)
        inner = Terms(point, row, column, offset, source, np.ones(len(point)))
        return Terms(*map(np.concatenate, zip(inner, self.edge, strict=True)))

    def of_fields_from(self, first: int) -> "Pattern":
        """Return the pattern of the last fields, if only they have entries in the interior."""
        row, column, offset = self.interior
        edge = Terms(
            *(part[np.minimum(self.edge.row, self.edge.column) >= first] for part in self.edge)
        )
        return replace(
            self,
            mass=self.mass[first:],
            interior=Interior(row - first, column - first, offset),
            edge=edge._replace(row=edge.row - first, column=edge.column - first),
        )

    def diagonal_source(self, field: int, point: int) -> Indices:
        """Return the index among the values of a field's diagonal entry at an interior point."""
        row, column, offset = self.interior
        entry = np.flatnonzero((row == field) & (column == field) & (offset == 0))
        return _source(point, entry, len(row), self.tile)


def _source(point: Indices | int, entry: Indices, count: int, tile: int) -> Indices:
    return (point // tile * count + entry) * tile + point % tile


@cache
def _polynomial(degree: int, beyond: int) -> Array:
    return lagrange_weights(np.arange(degree + 1.0), -beyond).round()


def ghost_rule(end: End, field: int, parity: str | None, beyond: int) -> list[tuple[int, float]]:
    """Return a ghost point of one input, as (depth inside the domain, weight) pairs."""
    if end.ghosts == "periodic":
        return [(-beyond, 1.0)]
    if end.ghosts == "parity":
        return [(beyond - 1, -1.0 if parity == "odd" else 1.0)]
    closure = end.closures[field] if end.closures else ()
    return list(enumerate(closure[beyond - 1] if closure else _polynomial(end.degree, beyond)))


def _folded(kernel: Kernel, n: int, field: int, point: int) -> list[tuple[int, float]]:
    parity = kernel.inputs[field].parity_along(0)
    if point < 0:
        return [(k % n, w) for k, w in ghost_rule(kernel.left, field, parity, -point)]
    if point >= n:
        rule = ghost_rule(kernel.right, field, parity, point - n + 1)
        return [((-1 - k) % n, w) for k, w in rule]
    return [(point, 1.0)]


def _columns(table: list[tuple[float, ...]], width: int) -> list[Array]:
    *indices, weights = np.array(table, float).reshape(-1, width).T.copy()
    return [*(column.astype(np.intp) for column in indices), weights]


@lru_cache(64)
def ghost_table(kernel: Kernel, n: int) -> tuple[Indices, Indices, Indices, Array]:
    """Return the terms (input, ghost point, point, weight) whose sums are the ghost values."""
    table: list[tuple[float, ...]] = [
        (field, ghost, point, weight)
        for field in range(len(kernel.inputs))
        for ghost in (*range(-kernel.reach, 0), *range(n, n + kernel.reach))
        for point, weight in _folded(kernel, n, field, ghost)
    ]
    return tuple(_columns(table, 4))  # type: ignore[return-value]


def _place(row: Row, depth: int, n: int) -> int:
    return (depth if row.side == "left" else -1 - depth) % n


@lru_cache(32)
def mass_diagonal(kernel: Kernel, n: int) -> Array:
    mass = np.zeros((len(kernel.fields), n))
    mass[: kernel.evolved] = 1
    for row in kernel.rows:
        mass[row.field, _place(row, row.depth, n)] = row.evolves
    return mass


@lru_cache(32)
def pattern(kernel: Kernel, n: int) -> Pattern:
    """Return the pattern of the part of a kernel that holds its Jacobian."""
    mass, place = mass_diagonal(kernel, n), partial(_place, n=n)
    replaced = {(row.field, place(row, row.depth)) for row in kernel.rows}
    near_ends = {*range(kernel.reach), *range(n - kernel.reach, n), *(i for _, i in replaced)}

    count = len(kernel.entries)
    in_tiles = -(-n // kernel.tile) * kernel.tile * count
    table: list[tuple[float, ...]] = []
    for i in near_ends:
        sources = _source(i, np.arange(count), count, kernel.tile).tolist()
        for (equation, field, offset), source in zip(kernel.entries, sources, strict=True):
            if (equation, i) not in replaced:
                folded = _folded(kernel, n, field, i + offset)
                table += [(i, equation, field, j - i, source, weight) for j, weight in folded]
    for source, (index, field, offset) in enumerate(kernel.row_entries, in_tiles):
        row = kernel.rows[index]
        i = place(row, row.depth)
        folded = _folded(kernel, n, field, place(row, 0) + offset)
        table += [(i, row.field, field, j - i, source, weight) for j, weight in folded]

    interior = Interior(*np.array(kernel.entries, np.intp).reshape(-1, 3).T)
    edge = Terms(*_columns(sorted(table), 6))
    values = in_tiles + len(kernel.row_entries)
    return Pattern(mass, interior, edge, np.array(sorted(near_ends), np.intp), kernel.tile, values)
