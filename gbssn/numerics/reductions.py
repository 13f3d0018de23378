"""One number from a row of values: an integral, a point value or an extreme."""

import math
from collections.abc import Callable

import numpy as np

from ..errors import InputError
from .arrays import Array
from .grid import Grid
from .interpolation import lagrange_weights
from .kernel import Kernel, Reduction

_SLACK = 1e-6  # cells


def _extent(kernel: Kernel, n: int) -> tuple[float, float]:
    """The ends of the domain, in the index of the points."""
    beyond = {"extrapolated": 0.0, "parity": 0.5, "periodic": 1.0}
    return -0.5 * (kernel.left.ghosts == "parity"), n - 1 + beyond[kernel.right.ghosts]


def _nearest(kernel: Kernel, n: int, index: float) -> tuple[slice, Array]:
    """The points to interpolate through, and their weights."""
    count = min(kernel.order + 2, n)
    first = min(max(math.floor(index) + 1 - count // 2, 0), n - count)
    return slice(first, first + count), lagrange_weights(np.arange(count), index - first)


def _index(kernel: Kernel, grid: Grid, place: float) -> float:
    n, (start, stop) = len(grid), _extent(kernel, len(grid))
    if math.isinf(place):
        return stop if place > 0 else start
    index = float(np.interp(place, grid.r, np.arange(n)))
    for _ in range(8):  # Newton's method
        if grid.mapping:
            r, slope = map(float, grid.mapping(grid.x[0] + index * grid.spacing)[:2])
            slope *= grid.spacing
        else:
            points, weights = _nearest(kernel, n, index)
            r, slope = (float(row[points] @ weights) for row in (grid.r, grid.slopes[0]))
        wanted = index + (place - r) / slope
        index = min(max(wanted, start), stop)
    if not abs(wanted - index) < _SLACK:
        raise InputError(f"a diagnostic refers to {kernel.coordinate} = {place:g}, off the grid")
    return index


def _integral(kernel: Kernel, grid: Grid, entry: Reduction) -> Callable[[Array], float]:
    n, limits = len(grid), [_index(kernel, grid, place) for place in entry.places]
    finite = slice(n - np.isinf(grid.r[-1]))
    slopes = grid.slopes[0, finite]
    if np.allclose(limits, _extent(kernel, n), rtol=0, atol=_SLACK):
        weights = np.ones(n)
        for ordered, first in zip((weights, weights[::-1]), entry.end_weights, strict=True):
            ordered[: len(first)] += np.array(first) - 1
        weights = weights[finite] * slopes
        return lambda row: float((weights * row[finite]).sum())
    from scipy.interpolate import make_interp_spline

    def partial(row: Array) -> float:
        points, degree = np.arange(len(slopes)), kernel.order + 1
        spline = make_interp_spline(points, slopes * row[finite], degree, check_finite=False)
        return float(spline.integrate(*limits))

    return partial


def reducer(kernel: Kernel, grid: Grid, entry: Reduction) -> Callable[[Array], float]:
    if entry.kind == "integral":
        return _integral(kernel, grid, entry)
    if entry.kind == "at":
        points, weights = _nearest(kernel, len(grid), _index(kernel, grid, entry.places[0]))
        if abs(weights[nearest := weights.argmax()] - 1) < 1e-12:  # whatever its neighbours hold
            return lambda row: float(row[points][nearest])
        return lambda row: float(row[points] @ weights)
    finite = slice(len(grid) - np.isinf(grid.r[-1]))
    return lambda row: float(row[finite].max() if entry.kind == "maximum" else row[finite].min())
