"""Points that are uniform in some x, and the map from x to the coordinate of the equations."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Array
from .interpolation import resample
from .kernel import Kernel

# x → (r, dr/dx, d²r/dx², …), with as many derivatives as the kernel needs.
Map = Callable[[Array], Sequence[Array | float]]


@dataclass(frozen=True, eq=False)
class Grid:
    x: Array
    spacing: float
    r: Array
    slopes: Array  # dr/di, d²r/di², …, where i is the point's index
    mirrored: bool  # the left end lies half a cell before the first point
    mapping: Map | None = None  # if it holds between the points too

    def __len__(self) -> int:
        return len(self.x)

    def interpolate(self, values: Array, at: Array, parities: Array) -> Array:
        """Rows of `values` at the positions `at` in x. Mirror images serve near the left end."""
        if not self.mirrored:
            return resample(self.x, values, at)
        images = self.x[0] - self.spacing * np.arange(4, 0, -1)
        extended = np.hstack([parities[:, None] * values[:, 3::-1], values])
        return resample(np.concatenate([images, self.x]), extended, at)


def mapped_grid(x: Array, spacing: float, mapping: Map, mirrored: bool) -> Grid:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):  # the map may reach ∞
        r, *derivatives = (np.broadcast_to(row, x.shape).astype(float) for row in mapping(x))
    slopes = np.array([row * spacing**k for k, row in enumerate(derivatives, 1)])
    return Grid(x, spacing, r, slopes, mirrored)


def grid_for(kernel: Kernel, start: float, stop: float, cells: int, mapping: Map) -> Grid:
    """An end with parity lies half a cell beyond its point; any other end is a point."""
    left, right = (0.5 * (end.ghosts == "parity") for end in (kernel.left, kernel.right))
    periodic = kernel.left.ghosts == "periodic"
    points = cells if left or right else cells + 1
    spacing = (stop - start) / (points - 1 + left + right)
    x = np.linspace(start + left * spacing, stop - right * spacing, points)
    grid = mapped_grid(x[:-1] if periodic else x, spacing, mapping, bool(left))
    return replace(grid, mapping=mapping)


def map_rows(kernel: Kernel, grid: Grid) -> tuple[Array, Array]:
    """r, dr/di, … at the points, and at the faces half a cell after them, ghosts included."""
    n, count = len(grid), kernel.map_derivatives + 1
    points = np.vstack([grid.r, grid.slopes])[:count]
    finite = np.flatnonzero(np.isfinite(points).all(axis=0))
    # In half cells, which are reflected or wrapped into the grid.
    places = np.arange(-2 * kernel.reach, 2 * (n + kernel.reach))
    first, last = (
        -(kernel.left.ghosts == "parity"),
        2 * n - 2 + (kernel.right.ghosts != "extrapolated"),
    )
    rows = resample(2.0 * finite, points[:, finite], places, kernel.order + 4)
    if grid.mapping:
        inside = (places >= first) & (places <= last)
        exact = mapped_grid(
            grid.x[0] + places[inside] * grid.spacing / 2, grid.spacing, grid.mapping, False
        )
        rows[:, inside] = np.vstack([exact.r, exact.slopes])[:count]
    if kernel.left.ghosts == "periodic":
        rows = rows[:, places % (2 * n) - places[0]]
    for end, mirror, beyond in (
        (kernel.left, first, places < first),
        (kernel.right, last, places > last),
    ):
        if end.ghosts == "parity":
            images = rows[:, 2 * mirror - places[beyond] - places[0]]
            rows[:, beyond] = -((-1.0) ** np.arange(count))[:, None] * images
            rows[0, beyond] += 2 * rows[0, mirror - places[0]]
    return rows[:, ::2], rows[:, 1::2]
