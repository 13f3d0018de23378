"""Define the grids on which a user's equations can be solved."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from ..errors import InputError
from ..evolution.grids import Zone, layout_for
from ..numerics.arrays import Array
from ..numerics.box.problem import BoxProblem
from ..numerics.grids.grid import Grid, Map, Mesh, grid_for, turned_points
from ..numerics.grids.ranks import ALONE, Ranks
from ..numerics.kernel import Axis, Kernel
from ..numerics.line.problem import LineProblem
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from ..parameters.sections import MOST_POINTS
from .values import integer, real

_MISMATCH = 1e-7  # This is the relative tolerance on a map's derivatives at its ends.
_REFINEMENT = 0.7  # A new core is smaller than the feature by this many e-folds.


@dataclass(frozen=True)
class Interval:
    """A one-dimensional grid, which is uniform unless it has a map.

    Args:
        start: The left end.
        stop: The right end.
        cells: The number of equal cells between them, at least 4.
        map: An increasing sympy expression in one symbol. It takes the uniform coordinate, which
            runs from `start` to `stop`, to the coordinate of the equations.

    Example:
        >>> uniform = gbssn.Interval(0, 1, 100)
        >>> stretched = gbssn.Interval(0, 5, 100, map=sympy.sinh(x))
    """

    start: float
    stop: float
    cells: int
    map: Any = None


@dataclass(frozen=True, init=False)
class Box:
    """A grid in up to three dimensions, which is the product of intervals.

    Args:
        *intervals: An `Interval` for each coordinate, in the order of the fields' coordinates.

    Example:
        >>> rectangle = gbssn.Box(gbssn.Interval(0, 2, 128), gbssn.Interval(0, 1, 64))
    """

    intervals: tuple[Interval, ...]

    def __init__(self, *intervals: Interval) -> None:
        vars(self).update(intervals=intervals)


@dataclass(frozen=True)
class Zoom:
    """A one-dimensional adaptive grid that follows a feature as it shrinks onto a fixed point.

    Args:
        start: The left end.
        stop: The right end.
        cells: The least number of cells across `length`, and in each e-fold of distance beyond it.
        length: The size of the feature, as an expression that gives one number on each slice.
        centre: The point onto which the feature shrinks. By default it is `start`.

    Example:
        >>> grid = gbssn.Zoom(0, 10, 32, length=1 / maximum(abs(u.diff(x))))
    """

    start: float
    stop: float
    cells: int
    length: Any
    centre: float | None = None


Domain = Interval | Box | Zoom | Parameters


def checked_domain(domain: Any) -> Domain:
    """Check a grid, and return it with plain numbers."""
    if isinstance(domain, Parameters):
        return domain
    if isinstance(domain, Box):
        parts = domain.intervals
        if not (1 <= len(parts) <= 3 and all(isinstance(part, Interval) for part in parts)):
            raise InputError(f"a Box takes from one to three Intervals, not {parts!r}")
        checked: list[Any] = list(map(checked_domain, parts))
        return Box(*checked) if len(checked) > 1 else checked[0]
    if not isinstance(domain, Interval | Zoom):
        raise InputError(
            f"the grid is an Interval, a Box, a Zoom or Parameters, not {type(domain).__name__}"
        )
    start, stop = (real(end, "an end of the grid") for end in (domain.start, domain.stop))
    cells = integer(domain.cells, "the number of cells")
    if not (start < stop and 4 <= cells <= MOST_POINTS):
        raise InputError(f"{domain} needs start < stop, and from 4 to {MOST_POINTS:,} cells")
    if isinstance(domain, Zoom):
        centre = start if domain.centre is None else real(domain.centre, "the centre of a Zoom")
        if not start <= centre <= stop:
            raise InputError(
                f"the centre of a Zoom lies from its start to its stop, not at {centre}"
            )
        domain = replace(domain, centre=centre)
    return replace(domain, start=start, stop=stop, cells=cells)


def cells_of(domain: Domain) -> int:
    """Return the number of cells along the first axis."""
    if isinstance(domain, Parameters):
        raise InputError("only an Interval, a Box or a Zoom has a number of cells to change")
    return (domain.intervals[0] if isinstance(domain, Box) else domain).cells


def with_cells(domain: Domain, cells: Any) -> Domain:
    """Return the domain with `cells` cells along its first axis.

    The other axes of a Box are scaled in proportion. An even count stays even, as a pole requires.
    """
    factor = integer(cells, "the number of cells") / cells_of(domain)
    if not isinstance(domain, Box):
        return replace(domain, cells=cells)
    first, *others = domain.intervals
    counts = (
        2 * round(n * factor / 2) if n % 2 == 0 else round(n * factor)
        for n in map(cells_of, others)
    )
    finer = (replace(other, cells=n) for other, n in zip(others, counts, strict=True))
    return Box(replace(first, cells=cells), *finer)


def _require_smooth_continuation(
    axis: Axis, grid: Grid, mapping: Map, ends: Array, name: str
) -> None:
    """Check that the map continues smoothly past a periodic or reflecting end.

    The ghost points assume that it does.
    """
    with np.errstate(all="ignore"):
        rows = np.array([np.broadcast_to(row, 2) for row in mapping(ends)[1:]], float)
    lengths = np.ptp(ends) ** np.arange(len(rows))
    sizes = np.abs(rows).max(axis=1) + abs(grid.slopes[0]).min() / grid.spacing / lengths
    if axis.left.ghosts == "periodic":
        for k in np.flatnonzero(~(abs(rows[:, 0] - rows[:, 1]) <= _MISMATCH * sizes))[:1]:
            raise InputError(
                f"{name} must be smoothly periodic, but its derivative of order {k + 1} "
                f"is {rows[k, 0]:.4g} at the start and {rows[k, 1]:.4g} at the stop"
            )
    for side, end, row in zip(("left", "right"), (axis.left, axis.right), rows.T, strict=True):
        allowed = _MISMATCH * (np.roll(abs(row), 1) + abs(row[0]) / lengths)
        for k in range(1, len(row) if end.ghosts == "parity" else 0, 2):
            if not abs(row[k]) <= allowed[k]:
                raise InputError(
                    f"{name} must be odd about the {side} end, which has parity, and its "
                    f"derivative of order {k + 1} is {row[k]:.4g} there"
                )


def _on_interval(axis: Axis, domain: Interval) -> Grid:
    count = max(axis.map_derivatives, 1)
    if domain.map is None:
        plain = [1.0, *[0.0] * (count - 1)]
        return grid_for(axis, domain.start, domain.stop, domain.cells, lambda x: [x, *plain])
    from ..kernels.compiler import numerical_map

    grid = grid_for(axis, domain.start, domain.stop, domain.cells, numerical_map(domain.map, count))
    if not ((np.diff(grid.r) > 0).all() and (grid.slopes[0] > 0).all()):
        raise InputError(
            f"the map {domain.map} must rise throughout the interval, with a positive derivative"
        )
    if {axis.left.ghosts, axis.right.ghosts} != {"extrapolated"}:
        mapping = numerical_map(domain.map, max(axis.order, count))
        ends = np.array([domain.start, domain.stop])
        _require_smooth_continuation(axis, grid, mapping, ends, f"the map {domain.map}")
    return grid


def _radial(kernel: Kernel, p: Parameters) -> Grid:
    layout = layout_for(p, [Zone(p["initial.centre"] + 2 * p["initial.width"], p["initial.width"])])
    grid = layout.grid(layout.size)
    ends = ("parity" if grid.mirrored else "extrapolated", "extrapolated")
    if (kernel.left.ghosts, kernel.right.ghosts) != ends or kernel.map_derivatives > 2:
        raise InputError(
            "the log grid needs PARITY on the left, and the paper's grid needs conditions "
            "there; both take derivatives up to the second"
        )
    return grid


def _on_box(kernel: Kernel, box: Box, ranks: Ranks) -> Mesh:
    grids = tuple(map(_on_interval, kernel.axes, box.intervals))
    for a in {a for axis in kernel.axes for end in axis.ends for a in end.turned}:
        axis, slopes = kernel.axes[a], grids[a].slopes[0]
        is_periodic = axis.left.ghosts == "periodic"
        is_even = len(slopes) % 2 == 0 if is_periodic else axis.left.ghosts == axis.right.ghosts
        if not (is_even and np.allclose(slopes[turned_points(axis, len(slopes))], slopes, 1e-9, 0)):
            needs = "an even number of cells" if is_periodic else "ends of one kind"
            raise InputError(
                f"{axis.coordinate} is the angle of a pole, so it needs {needs}, and a map that "
                "is the same on the far side"
            )
    return Mesh(grids, ranks)


def require_dimension(kernel: Kernel, domain: Domain) -> None:
    if (count := len(domain.intervals) if isinstance(domain, Box) else 1) != len(kernel.axes):
        wanted = f"a Box of {len(kernel.axes)} Intervals" if len(kernel.axes) > 1 else "an Interval"
        raise InputError(
            f"the fields depend on {', '.join(kernel.coordinates)}, so the grid must be {wanted}; "
            f"this one has {count} {'axis' if count == 1 else 'axes'}"
        )


def coordinates_on(kernel: Kernel, grid: Grid | Mesh) -> dict[str, Array]:
    """Return the values of each coordinate along its axis."""
    return {name: along.r for name, along in zip(kernel.coordinates, grid.axes, strict=True)}


def problem_on(
    kernel: Kernel, grid: Grid | Mesh, values: Mapping[str, float], threads: int = 1
) -> Problem:
    if isinstance(grid, Mesh):
        return BoxProblem(kernel, grid, values, threads)
    return LineProblem(kernel, grid, values)


def require_smooth_walls(problem: Problem) -> None:
    """Reject a given flux coefficient that jumps near a wall, above second order.

    The wide stencils there would turn diffusion into antidiffusion.
    """
    kernel, grid = problem.kernel, problem.grid
    own = grid.own if isinstance(grid, Mesh) else [range(len(grid))]
    for a, axis in enumerate(kernel.axes):
        for index, (side, end) in product(axis.coefficients, enumerate(axis.ends)):
            if end.ghosts != "extrapolated" or side * (len(grid.axes[a]) - 1) not in own[a]:
                continue
            entry = kernel.inputs[index]
            values = problem.given[index - len(kernel.fields)].reshape([*map(len, own)])
            near = np.moveaxis(values, a, 0)[:: -1 if side else 1][: end.points] + entry.offset
            least = np.minimum.reduce([near[:-2], near[1:-1], near[2:]])
            if ((near > 0).all(axis=0) & (abs(np.diff(near, 2, 0)) > 3 * least)).any():
                raise InputError(
                    f"the coefficient {entry.name} jumps within {end.points} points of the "
                    f"{('left', 'right')[side]} end in {axis.coordinate}, where differences of "
                    f"order {kernel.order} are then unstable: use order=2, which is as accurate "
                    "at a jump"
                )


def grid_of(kernel: Kernel, domain: Domain, ranks: Ranks = ALONE) -> Grid | Mesh:
    """Return the points of a domain whose grid never changes."""
    require_dimension(kernel, domain := checked_domain(domain))
    if isinstance(domain, Box):
        return _on_box(kernel, domain, ranks)
    if isinstance(domain, Zoom):
        raise InputError("this needs a fixed grid, but a Zoom changes with time")
    if isinstance(domain, Interval):
        return _on_interval(kernel.axes[0], domain)
    return _radial(kernel, domain)


class FixedLayout:
    """The one grid of a domain that never changes."""

    def __init__(self, kernel: Kernel, domain: Domain, ranks: Ranks) -> None:
        self._grid = grid_of(kernel, domain, ranks)
        self.size = len(self._grid)

    def grid(self, size: int) -> Grid | Mesh:
        return self._grid

    def size_for(self, size: int, length: float) -> int:
        return size


class ZoomLayout:
    """The grids r = centre + core·sinh x, with spacing 1/cells in x.

    A grid with more points has a smaller core.
    """

    def __init__(self, kernel: Kernel, zoom: Zoom) -> None:
        assert zoom.centre is not None
        require_dimension(kernel, zoom)
        self._kernel, self._cells, self._centre = kernel, zoom.cells, zoom.centre
        self._sides = np.array([zoom.centre - zoom.start, zoom.stop - zoom.centre])
        for end, side in zip((kernel.left, kernel.right), self._sides, strict=True):
            if end.ghosts == "periodic" or (end.ghosts == "parity" and side):
                raise InputError("a Zoom cannot be periodic, and has parity only at its centre")
        self._extra_points = "parity" not in (kernel.left.ghosts, kernel.right.ghosts)
        self.size = self._size(self._sides.sum() / 8)

    def _size(self, core: float) -> int:
        return math.ceil(self._cells * np.arcsinh(self._sides / core).sum()) + self._extra_points

    def _core(self, size: int) -> float:
        span, core = (size - self._extra_points) / self._cells, self._sides.sum() / 8
        for _ in range(12):  # This is Newton's method for ln(core).
            ratios = self._sides / core
            core *= math.exp(
                (np.arcsinh(ratios).sum() - span) / (ratios / np.hypot(1, ratios)).sum()
            )
        return float(core)

    def x_of(self, r: Array, size: int) -> Array:
        return np.asarray(np.arcsinh((r - self._centre) / self._core(size)))

    def grid(self, size: int) -> Grid:
        core = self._core(size)

        def mapping(x: Array) -> list[Array]:
            pair = core * np.cosh(x), core * np.sinh(x)
            return [
                self._centre + pair[1],
                *(pair[k % 2] for k in range(self._kernel.map_derivatives)),
            ]

        left, right = np.arcsinh(self._sides / core)
        return grid_for(self._kernel.axes[0], -left, right, size - self._extra_points, mapping)

    def size_for(self, size: int, length: float) -> int:
        if length >= self._sides.sum() or self._size(length) <= size:
            return size
        return self._size(length * math.exp(-_REFINEMENT))


Layout = FixedLayout | ZoomLayout
