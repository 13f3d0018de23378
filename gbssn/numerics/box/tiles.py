"""Cut a mesh into tiles that suit the cache, and share them among threads.

Every point gets the same operations in the same order, whatever tile, thread or rank it is in.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..arrays import Array, Indices
from ..compiled.planes import TileStepper
from ..grids.grid import Mesh, kernel_rows, turned_points
from ..kernel import Kernel
from ..line.pattern import ghost_rule
from ..stepping.tableaus import ExplicitTableau

_ENDS = ("extrapolated", "parity", "periodic")
_PATCHES = {"adds": 0, "evolves": 1, "slope": 2, "value": 2, "coupled": 2}
_CACHE = 750_000  # A tile may keep this many numbers in use: one core's share of the last cache.
_GROUP = 8  # In two dimensions a plane is only a row, so a stage takes this many at a time.
Box = Sequence[range]  # These are the ranges of points along each axis.
Tile = tuple[int, int, int, int]  # These are its first and last bounds in x, and then in y.


class Layout(NamedTuple):
    """What a `TileStepper` must know. There are always three axes; in 2-D, y has one point."""

    is_flat: bool
    stages: int
    shape: list[int]
    planes: range  # These belong to this rank.
    fields: int
    leads: Indices  # This marks each input that is given, or is advanced ahead of the other fields.
    halos: list[int]
    depths: list[int]
    ends: Indices  # [axis, side] holds the kind of end, and the points that extrapolation takes.
    weights: Array  # [input, axis, side, point, ghost] holds the weights of extrapolation.
    signs: Array  # [axis, input] holds the sign at a mirror, or zero if no ghost points are needed.
    images: Indices  # [axis, side, later axis, point] holds the point's image across a pole.
    keeps_y_whole: bool
    grid: Array  # [axis, row, point] holds the maps, from `border` points before the first.
    border: int
    rows: int  # A tile has at most this many.
    group: int


def _slots(kernel: Kernel) -> tuple[int, ...]:
    return (0, 1, 2) if len(kernel.axes) == 3 else (0, 2)


def _layout(kernel: Kernel, mesh: Mesh, stages: int) -> Layout:
    slots, inputs = _slots(kernel), len(kernel.inputs)
    shape, halos, depths = [1, 1, 1], [0, 0, 0], [1, 1, 1]
    longest, most = max(mesh.shape), max(axis.depth for axis in kernel.axes)
    border = max(stages * axis.halo + axis.reach for axis in kernel.axes) + 8
    maps = list(map(kernel_rows, kernel.axes, mesh.axes))
    grid = np.ones((3, max(map(len, maps)), longest + 2 * border))
    ends, signs = np.zeros((3, 2, 2), np.intp), np.zeros((3, inputs))
    weights = np.zeros((inputs, 3, 2, most, most + 4))
    images = np.tile(np.arange(longest), (3, 2, 3, 1))
    for a, (slot, axis, n, rows) in enumerate(
        zip(slots, kernel.axes, mesh.shape, maps, strict=True)
    ):
        shape[slot], halos[slot], depths[slot] = n, axis.halo, axis.depth
        points = np.arange(-axis.reach, n + axis.reach)
        if axis.left.ghosts == "periodic":
            points = np.arange(-border, n + border)
            rows = rows[:, points % n + axis.reach]
        grid[slot][: len(rows), border + points] = rows
        for k in axis.ghosted:
            signs[slot, k] = -1 if kernel.inputs[k].parity_along(a) == "odd" else 1
        for side, end in enumerate((axis.left, axis.right)):
            ends[slot, side] = _ENDS.index(end.ghosts), end.points
            for k, ghost in np.ndindex(inputs, axis.halo * (end.ghosts == "extrapolated")):
                for point, weight in ghost_rule(end, k, None, ghost + 1):
                    weights[k, slot, side, point, ghost] = weight
            for b in end.turned:
                turned = turned_points(kernel.axes[b], mesh.shape[b])
                images[slot, side, slots[b], : len(turned)] = turned
    is_whole = any(slots[b] == 1 for end in kernel.axes[0].ends for b in end.turned)
    # These count, in halos, the extra rows that a tile computes and the planes that it has in use.
    lag, live = (stages // 2 + 1, 2 * stages) if kernel.leading else (stages + 1, 2 * stages + 3)
    room = _CACHE // (inputs * (shape[2] + 2 * halos[2]) * (live * halos[0] + 6))
    least = 2 * lag * halos[1] + 4  # With fewer rows, most of the work would be on the overlaps.
    height = min(max(room - lag * halos[1], least), 2 * least)
    height = shape[1] if is_whole else min(height, shape[1])
    group = 1 if len(slots) == 3 else _GROUP
    parts = (ends, weights, signs, images, is_whole, grid, border, height, group)
    leads = np.array(
        [k in kernel.leading or k >= len(kernel.fields) for k in range(inputs)], np.intp
    )
    return Layout(
        len(slots) == 2,
        stages,
        shape,
        mesh.planes,
        len(kernel.fields),
        leads,
        halos,
        depths,
        *parts,
    )


def _cuts(points: range, count: int) -> list[tuple[int, int]]:
    count = min(count, len(points))
    return list(pairwise(points.start + len(points) * k // count for k in range(count + 1)))


class Tiles:
    """The tiles of a mesh. `entries` are the entry points of the kernel's part that takes steps."""

    def __init__(
        self,
        kernel: Kernel,
        entries: dict[str, object],
        mesh: Mesh,
        parameters: Array,
        threads: int,
        tableau: ExplicitTableau,
    ) -> None:
        self.kernel, self.mesh, self.tableau = kernel, mesh, tableau
        self._layout = _layout(kernel, mesh, tableau.stages)
        first, self._threads = kernel.axes[0], threads
        if mesh.ranks.count > 1 and mesh.shape[0] < mesh.ranks.count * (
            least := max(tableau.stages * first.halo, first.depth)
        ):
            raise InputError(
                f"each of {mesh.ranks.count} ranks needs {least} points in {first.coordinate}, and "
                f"there are {mesh.shape[0]} in all: use fewer ranks"
            )
        patches = [
            (
                _PATCHES[patch.kind],
                _slots(kernel)[patch.axis],
                int(patch.side == "right"),
                int(bool(kernel.leading) and patch.fields[0] not in kernel.leading),
                entries[f"settle{k}" if patch.is_algebraic else f"stage{k}"],
            )
            for k, patch in enumerate(kernel.patches if kernel.is_direct else ())
        ]
        parts = [entries[name] for name in ("lead", "stage") if name in entries]
        self.steppers = [
            TileStepper(tableau, self._layout, parameters, parts, patches) for _ in range(threads)
        ]
        self.given = np.zeros((len(kernel.inputs) - len(kernel.fields), len(mesh)))
        self._tiles = self._tiled(self._bounds(mesh.own), threads)
        self._no_halo = np.empty((len(kernel.inputs), 0))

    @cached_property
    def _thread_pool(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(self._threads - 1)

    def _bounds(self, box: Box) -> list[range]:
        return [box[0], range(1), box[1]] if self._layout.is_flat else list(box)

    def _tiled(self, bounds: list[range], threads: int) -> list[Tile]:
        """Cut a box in y to fit the cache, and in x too if there are fewer tiles than threads."""
        in_y = math.ceil(len(bounds[1]) / self._layout.rows)
        in_x, in_y = (threads, in_y) if in_y < threads else (1, -(-in_y // threads) * threads)
        return [(*x, *y) for x, y in product(_cuts(bounds[0], in_x), _cuts(bounds[1], in_y))]

    def _run_on_threads(self, tiles: list[Tile], task: Callable[[int, Tile], None]) -> None:
        if len(tiles) == 1:
            return task(0, tiles[0])
        waiting = list(reversed(tiles))

        def work(thread: int) -> None:
            while True:
                try:
                    tile = waiting.pop()
                except IndexError:
                    return
                task(thread, tile)

        others = [
            self._thread_pool.submit(work, k) for k in range(1, min(self._threads, len(tiles)))
        ]
        try:
            work(0)
        finally:
            for other in others:
                other.result()

    def halo(self, u: Array) -> Array:
        """Return the planes of other ranks that lie within a step's reach, on both sides."""
        axis, ranks = self.kernel.axes[0], self.mesh.ranks
        size = self.tableau.stages * axis.halo * math.prod(self.mesh.shape[1:])
        if ranks.count == 1 or not size:
            return self._no_halo
        first, last = (
            np.vstack([u[:, k], self.given[:, k]]) for k in (np.s_[:size], np.s_[-size:])
        )
        return np.hstack(ranks.exchanged(first, last, axis.left.ghosts == "periodic"))

    def apply(
        self,
        entry: object,
        count: int,
        u: Array,
        t: float,
        box: Box,
        halo: Array | None = None,
        relaxing: tuple[float, Array] | None = None,
    ) -> Array:
        """Return the `count` rows that an entry point gives on a box; see `TileStepper.apply`.

        A Gauss–Seidel sweep passes its weight and its known side as `relaxing`. Its result depends
        on the tiles, so those are then the same for any number of threads.
        """
        bounds, out = self._bounds(box), np.empty((count, math.prod(map(len, box))))
        ends = [end for points in bounds for end in (points.start, points.stop)]
        arrays = u, self.given, self.halo(u) if halo is None else halo

        def task(thread: int, tile: Tile) -> None:
            self.steppers[thread].apply(tile, *arrays, t, entry, ends, out, *relaxing or ())

        if out.size:
            self._run_on_threads(self._tiled(bounds, 1 if relaxing else self._threads), task)
        return out.reshape(count, *map(len, box))

    def step(self, u: Array, t: float, dt: float, new: Array, measures: bool) -> Array | None:
        """Take one explicit step into `new`.

        If it `measures`, return each field's largest size, and the largest departure of its stages
        from a straight line in time.
        """
        halo = self.halo(u)
        most = np.zeros((self._threads, len(u), 2)) if measures else [None] * self._threads

        def task(thread: int, tile: Tile) -> None:
            self.steppers[thread].step(tile, u, self.given, halo, t, dt, new, most[thread])

        self._run_on_threads(self._tiles, task)
        return (
            np.max(np.concatenate(self.mesh.ranks.everyone(most)), axis=0).T if measures else None
        )
