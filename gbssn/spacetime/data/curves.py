"""Functions of the radius that come with their slopes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...numerics.arrays import Array

Curve = Callable[[Array], tuple[Array, Array]]  # A curve maps radii to values and slopes.
DEGREE = 5


def mirrored(
    r: Array, values: Array, is_odd: bool, always: bool = False
) -> tuple[Array, Array, Any]:
    """Return the samples with their mirror images, and the row that each comes from.

    Samples that do not reach the origin get no images, unless they `always` do.
    """
    reaches_origin = always or r[0] <= 2 * (r[1] - r[0])
    images = np.flatnonzero(r > 0)[::-1] if reaches_origin else np.arange(0)
    rows = np.concatenate([images, np.arange(len(r))])
    signs = np.concatenate([-np.ones(len(images)), np.ones(len(r))])
    return signs * r[rows], values[rows] * (signs if is_odd else 1), rows


def clipped(curve: Any, first: float, last: float) -> Curve:
    """Return one of SciPy's splines as a curve that is zero outside that range."""

    def sample(at: Array) -> tuple[Array, Array]:
        within = np.clip(at, first, last)
        return curve(within) * (within == at), curve(within, 1) * (within == at)

    return sample


def spline(r: Array, values: Array, is_odd: bool = False, mirror: bool = False) -> Curve:
    """Return the spline through every value. It is mirrored at r = 0, and zero beyond the end."""
    from scipy.interpolate import make_interp_spline

    x, y, _ = mirrored(r, values, is_odd, mirror)
    return clipped(make_interp_spline(x, y, k=DEGREE), x[0], x[-1])


def singular_radius(curve: Curve, r: Array) -> float | None:
    """Return a radius at which the curve jumps or has an infinite slope, or None.

    There its chords grow ever steeper as the sampling is refined.
    """
    steepest: list[float] = []
    for _ in range(5):
        values, slopes = curve(r)
        unexplained = abs(np.diff(values) - np.diff(r) * (slopes[1:] + slopes[:-1]) / 2)
        if not steepest and unexplained.max() <= 1e-7 * abs(values).max():
            return None
        k = int(unexplained.argmax())
        steepest.append(abs(values[k + 1] - values[k]) / (r[k + 1] - r[k]))
        r = np.linspace(r[k], r[k + 1], 38)
    is_singular = (
        steepest[4] > 2 * max(steepest[:3]) and steepest[4] * r[0] > 1e-3 * abs(values).max()
    )
    return float(r[0]) if is_singular else None


def spline_to_infinity(r: Array, values: Array, is_odd: bool, scale: float) -> Curve:
    """Return a spline on radii that end at infinity.

    It is built in the angle atan(r/`scale`), in which a tail in powers of 1/r is smooth.
    """
    curve = spline(np.arctan(r / scale), values, is_odd)

    def sample(at: Array) -> tuple[Array, Array]:
        found, slopes = curve(np.arctan(at / scale))
        return found, slopes * scale / (scale**2 + at**2)

    return sample
