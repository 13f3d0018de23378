"""Reduce each row of values to one number: an integral, a point value or an extremum."""

import math
from collections.abc import Callable

import numpy as np

from ...errors import InputError
from ..arrays import Array
from ..kernel import Axis, Reduction
from .grid import Grid
from .interpolation import lagrange_weights

_SLACK = 1e-6  # this tolerance is in cells
Reducer = Callable[[Array], Array]  # a reducer acts along the last axis


def _extent(axis: Axis, n: int) -> tuple[float, float]:
    """Return the two ends of the domain, as fractional indices of grid points."""
    beyond = {"extrapolated": 0.0, "parity": 0.5, "periodic": 1.0}
    return -0.5 * (axis.left.ghosts == "parity"), n - 1 + beyond[axis.right.ghosts]


def _nearest(axis: Axis, n: int, index: float) -> tuple[slice, Array]:
    """Return the points through which to interpolate to `index`, and their weights."""
    count = min(axis.order + 2, n)
    first = min(max(math.floor(index) + 1 - count // 2, 0), n - count)
    return slice(first, first + count), lagrange_weights(np.arange(count), index - first)


def _index(axis: Axis, grid: Grid, place: float) -> float:
    n, (start, stop) = len(grid), _extent(axis, len(grid))
    if math.isinf(place):
        return stop if place > 0 else start
    index = float(np.interp(place, grid.r, np.arange(n)))
    for _ in range(8):  # this is Newton's method
        if grid.mapping:
            r, slope = map(float, grid.mapping(grid.x[0] + index * grid.spacing)[:2])
            slope *= grid.spacing
        else:
            points, weights = _nearest(axis, n, index)
            r, slope = (float(row[points] @ weights) for row in (grid.r, grid.slopes[0]))
        wanted = index + (place - r) / slope
        index = min(max(wanted, start), stop)
    if not abs(wanted - index) < _SLACK:
        raise InputError(f"a diagnostic refers to {axis.coordinate} = {place:g}, off the grid")
    return index


def _integral(axis: Axis, grid: Grid, entry: Reduction) -> Reducer:
    n, limits = len(grid), [_index(axis, grid, place) for place in entry.places]
    finite = slice(n - np.isinf(grid.r[-1]))
    slopes = grid.slopes[0, finite]
    if np.allclose(limits, _extent(axis, n), rtol=0, atol=_SLACK):
        weights = np.ones(n)
        for ordered, first in zip((weights, weights[::-1]), entry.end_weights, strict=True):
            ordered[: len(first)] += np.array(first) - 1
        weights = weights[finite] * slopes
        return lambda row: (weights * row[..., finite]).sum(axis=-1)
    from scipy.interpolate import make_interp_spline

    def partial(row: Array) -> Array:
        points, degree = np.arange(len(slopes)), axis.order + 1
        values = slopes * row[..., finite]
        spline = make_interp_spline(points, values, degree, axis=-1, check_finite=False)
        return np.asarray(spline.integrate(*limits))

    return partial


def reducer(axis: Axis, grid: Grid, entry: Reduction) -> Reducer:
    if entry.kind == "integral":
        return _integral(axis, grid, entry)
    if entry.kind == "at":
        points, weights = _nearest(axis, len(grid), _index(axis, grid, entry.places[0]))
        # On a grid point, ignore the neighbours, which may not be finite.
        if abs(weights[nearest := weights.argmax()] - 1) < 1e-12:
            return lambda row: row[..., points][..., nearest]
        return lambda row: (row[..., points] * weights).sum(axis=-1)
    finite = slice(len(grid) - np.isinf(grid.r[-1]))
    extreme = np.max if entry.kind == "maximum" else np.min
    return lambda row: extreme(row[..., finite], axis=-1)
