"""Define grids that are uniform in some x, with a map from x to the equations' coordinate."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array, Indices
from ..kernel import Axis
from .interpolation import resample
from .ranks import ALONE, Ranks

# A map takes x to (r, dr/dx, d²r/dx², …), with as many derivatives as the kernel needs.
Map = Callable[[Array], Sequence[Array | float]]
_SLAB = 2**19  # this many points are processed at once, to limit the memory in use


@dataclass(frozen=True, eq=False)
class Grid:
    x: Array
    spacing: float
    r: Array
    slopes: Array  # the rows are dr/di, d²r/di², …, where i is the point's index
    mirrored: bool  # if true, the left end lies half a cell before the first point
    mapping: Map | None = None  # this is set if the map is also valid between the points

    def __len__(self) -> int:
        return len(self.x)

    @property
    def axes(self) -> tuple["Grid", ...]:
        return (self,)

    @property
    def is_uniform(self) -> bool:
        return bool((self.slopes[0] == self.slopes[0, 0]).all() and not self.slopes[1:].any())

    def first(self, n: int) -> "Grid":
        return replace(self, x=self.x[:n], r=self.r[:n], slopes=self.slopes[:, :n])

    def interpolate(self, values: Array, at: Array, parities: Array) -> Array:
        """Interpolate the rows of `values` to the positions `at` in x.

        If the grid is mirrored, the `parities` extend the rows past the left end.
        """
        if not self.mirrored:
            return resample(self.x, values, at)
        images = self.x[0] - self.spacing * np.arange(4, 0, -1)
        extended = np.hstack([parities[:, None] * values[:, 3::-1], values])
        return resample(np.concatenate([images, self.x]), extended, at)


@dataclass(frozen=True, eq=False)
class Mesh:
    """A product of grids, one for each axis. Its length is the number of points in this process."""

    axes: tuple[Grid, ...]
    ranks: Ranks = ALONE

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes))

    @property
    def planes(self) -> range:
        return self.ranks.share(len(self.axes[0]))

    @property
    def own(self) -> tuple[range, ...]:
        return (self.planes, *map(range, self.shape[1:]))

    def __len__(self) -> int:
        return math.prod(map(len, self.own))

    def slabs(self) -> Iterator[range]:
        """Yield this process's planes, a few at a time."""
        count = max(_SLAB // math.prod(self.shape[1:]), 8)
        return (self.planes[k : k + count] for k in range(0, len(self.planes), count))


def picked(fields: int | list[int] | slice, box: Sequence[range]) -> Any:
    """Return the index that selects `fields` within `box` from an array [field, x, y, …]."""
    return fields, *(slice(points.start, points.stop) for points in box)


def turned_points(axis: Axis, n: int) -> Indices:
    """Return the index of each point of an angle as it is seen from across a pole.

    A periodic angle is shifted by half its period, and any other angle is reversed.
    """
    return (np.arange(n) + n // 2) % n if axis.left.ghosts == "periodic" else np.arange(n)[::-1]


def mapped_grid(x: Array, spacing: float, mapping: Map, mirrored: bool) -> Grid:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):  # the map may reach ∞
        r, *derivatives = (np.broadcast_to(row, x.shape).astype(float) for row in mapping(x))
    slopes = np.array([row * spacing**k for k, row in enumerate(derivatives, 1)])
    return Grid(x, spacing, r, slopes, mirrored)


def inverse_map(x_of: Callable[[Array], Array], x: Array, trials: Array) -> Sequence[Array]:
    """Return r, dr/dx and d²r/dx² at `x`, for a map that gives x, dx/dr and d²x/dr² at any r.

    Newton's method starts from a linear interpolation between the radii `trials`.
    """
    r = np.interp(x, x_of(trials)[0], trials)
    for _ in range(4):
        reached, density, gradient = x_of(r)
        r = r + (x - reached) / density
    return r, 1 / density, -gradient / density**3


def separate_points(count: int, derivatives: int = 1, mirrored: bool = False) -> Grid:
    """Return points of unit spacing, for a kernel whose values there do not depend on a map."""
    points = np.arange(count) + 0.5
    return Grid(points, 1.0, points, np.eye(derivatives, 1) * np.ones(count), mirrored)


def grid_for(axis: Axis, start: float, stop: float, cells: int, mapping: Map) -> Grid:
    """Return the grid along an axis.

    An end with parity lies half a cell beyond the last point, and any other end lies on a point.
    """
    left, right = (0.5 * (end.ghosts == "parity") for end in (axis.left, axis.right))
    periodic = axis.left.ghosts == "periodic"
    points = cells if left or right else cells + 1
    spacing = (stop - start) / (points - 1 + left + right)
    x = np.linspace(start + left * spacing, stop - right * spacing, points)
    grid = mapped_grid(x[:-1] if periodic else x, spacing, mapping, bool(left))
    return replace(grid, mapping=mapping)


def map_rows(axis: Axis, grid: Grid) -> tuple[Array, Array]:
    """Return r, dr/di, … at the points and at the faces half a cell later, ghosts included."""
    n, count = len(grid), axis.map_derivatives + 1
    points = np.vstack([grid.r, grid.slopes])[:count]
    finite = np.flatnonzero(np.isfinite(points).all(axis=0))
    # These positions are in half cells. Those outside the grid are reflected or wrapped into it.
    places = np.arange(-2 * axis.reach, 2 * (n + axis.reach))
    first, last = (
        -(axis.left.ghosts == "parity"),
        2 * n - 2 + (axis.right.ghosts != "extrapolated"),
    )
    rows = resample(2.0 * finite, points[:, finite], places, axis.order + 4)
    if grid.mapping:
        inside = (places >= first) & (places <= last)
        exact = mapped_grid(
            grid.x[0] + places[inside] * grid.spacing / 2, grid.spacing, grid.mapping, False
        )
        rows[:, inside] = np.vstack([exact.r, exact.slopes])[:count]
    if axis.left.ghosts == "periodic":
        rows = rows[:, places % (2 * n) - places[0]]
    for end, mirror, beyond in (
        (axis.left, first, places < first),
        (axis.right, last, places > last),
    ):
        if end.ghosts == "parity":
            images = rows[:, 2 * mirror - places[beyond] - places[0]]
            rows[:, beyond] = -((-1.0) ** np.arange(count))[:, None] * images
            rows[0, beyond] += 2 * rows[0, mirror - places[0]]
    return rows[:, ::2], rows[:, 1::2]


def kernel_rows(axis: Axis, grid: Grid) -> Array:
    """Return the grid's arrays in the order in which a kernel reads them.

    They are r, the dissipation mask and dr/di, …, followed by the values at the faces if the kernel
    needs them.
    """
    damped = np.ones(len(grid))
    # Dissipation acts only where its stencil reads no extrapolated ghost point.
    for end, ordered in zip(axis.ends, (damped, damped[::-1]), strict=True):
        if end.ghosts == "extrapolated":
            ordered[: axis.order // 2 + 1] = 0
    rows = np.ones((2 + axis.map_derivatives, len(grid) + 2 * axis.reach))
    inner = rows[:, axis.reach : axis.reach + len(grid)]
    inner[0], inner[1], inner[2:] = grid.r, damped, grid.slopes[: axis.map_derivatives]
    if not axis.has_faces:
        return rows
    points, faces = map_rows(axis, grid)
    return np.vstack([points[0], rows[1], points[1:], faces])
