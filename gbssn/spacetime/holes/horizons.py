"""Find marginally trapped spheres as roots of the polynomials through a slice's expansion."""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Array

_STENCIL, _MIDDLE, _HALVINGS = 8, 3.5, 44
_TO_POWERS = np.linalg.inv(np.vander(np.arange(_STENCIL) - _MIDDLE, increasing=True))


class Surface(NamedTuple):
    point: int  # This is the grid point just inside the surface.
    place: float  # This is its position as a fractional index.
    near: slice
    weights: Array

    def of(self, values: Array) -> float:
        """Interpolate a quantity to the surface, from its values at all points."""
        return float(values[self.near].dot(self.weights))


def _root(values: Array, point: int, first: int, stop: int) -> Surface:
    start = max(min(point - _STENCIL // 2 + 1, stop - _STENCIL), first)
    near = slice(start, start + _STENCIL)
    powers, is_trapped = (_TO_POWERS @ values[near]).tolist()[::-1], values[point] <= 0
    low = point - start - _MIDDLE
    # A new horizon is nearly a double root, which slows Newton's method. SciPy's root finders take
    # longer to import than a whole run spends here.
    for k in range(1, _HALVINGS):
        middle, value = low + 0.5**k, 0.0
        for coefficient in powers:
            value = value * middle + coefficient
        if (value <= 0) == is_trapped:
            low = middle
    return Surface(point, start + _MIDDLE + low, near, low ** np.arange(_STENCIL) @ _TO_POWERS)


def least_expansion(expansion: Array, radius: Array, point: int, first: int, stop: int) -> Surface:
    """Return the sphere near that `point` on which RΘ is least."""
    start = max(min(point - _STENCIL // 2, stop - _STENCIL), first)
    near = slice(start, start + _STENCIL)
    slope = np.polynomial.polynomial.polyder(_TO_POWERS @ (radius[near] * expansion[near]))
    second, place = np.polynomial.polynomial.polyder(slope), point - start - _MIDDLE
    low, high = place - 1, place + 1
    for _ in range(4):  # This is Newton's method.
        powers = place ** np.arange(_STENCIL)
        if (curvature := second @ powers[:-2]) > 0:
            place = min(max(place - slope @ powers[:-1] / curvature, low), high)
    return Surface(point, start + _MIDDLE + place, near, place ** np.arange(_STENCIL) @ _TO_POWERS)


def marginal_surfaces(expansion: Array, radius: Array, first: int, stop: int) -> list[Surface]:
    """Return the marginal surfaces between those points, the outermost first."""
    values = radius * expansion  # RΘ has the same zeros as Θ, and is smooth at the origin.
    is_trapped = expansion[first:stop] <= 0
    changes = np.flatnonzero(is_trapped[:-1] != is_trapped[1:])[::-1] + first
    return [_root(values, point, first, stop) for point in changes.tolist()]
