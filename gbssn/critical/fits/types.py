"""Type I or type II, from how the horizons' masses and times of birth change near the threshold."""

import numpy as np

from ...numerics.arrays import Array
from .scaling import TooFewDataError

_LEAST_SPAN = 4.5  # in ln|p − p*|: two decades
_SHRINKING = 0.05  # the least slope of ln M for type II; no known γ is under twice this
_LEVEL = 0.15  # the greatest for type I, whose first horizons scatter by nearly as much
_STEADY = 0.5  # lifetimes that grow by this share as fast near the threshold as far from it


def _median_slope(x: Array, y: Array) -> float:
    """The first horizon depends on the phase at which it forms; medians ride that out."""
    first, second = np.triu_indices(len(x), 1)
    apart = abs(x[first] - x[second]) > np.ptp(x) / 3
    return float(np.median((y[first] - y[second])[apart] / (x[first] - x[second])[apart]))


def collapse_type(x: Array, masses: Array, proper_times: Array) -> str:
    """x is ln|p − p*|. In type I the masses level off and the times grow; in II, the reverse."""
    if len(x) < 3 or np.ptp(x) < _LEAST_SPAN:
        raise TooFewDataError(
            "too few horizons lie near the threshold to tell type I from type II: "
            "lower search.tolerance, with search.fit = true"
        )
    order = np.argsort(x)
    nearest, middle, furthest = np.interp(
        np.linspace(x.min(), x.max(), 3), x[order], proper_times[order]
    )
    keeps_growing = nearest - middle > _STEADY * (middle - furthest) and nearest > 1.1 * furthest
    slope = _median_slope(x, np.log(masses))
    if slope > _LEVEL or (slope > _SHRINKING and not keeps_growing):
        return "II"
    if keeps_growing:
        return "I"
    raise TooFewDataError("neither do the horizons shrink, nor do they form ever later")
