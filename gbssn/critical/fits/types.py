"""Tell type I from type II, by how the horizons' masses and times change near the threshold."""

import numpy as np

from ...numerics.arrays import Array
from .scaling import TooFewDataError

_LEAST_SPAN = 4.5  # The runs must span this range in ln|p − p*|, which is two decades.
_SHRINKING = 0.05  # Type II needs at least this slope of ln M. No known γ is under twice this.
# Type I allows at most this slope, since its first horizons scatter by nearly as much.
_LEVEL = 0.15
# In type I, lifetimes grow near the threshold by at least this share of their rate far from it.
_STEADY = 0.5


def _median_slope(x: Array, y: Array) -> float:
    """Return the median slope between distant points.

    A first horizon's mass depends on the phase at which it forms, and a median is robust to that.
    """
    first, second = np.triu_indices(len(x), 1)
    apart = abs(x[first] - x[second]) > np.ptp(x) / 3
    return float(np.median((y[first] - y[second])[apart] / (x[first] - x[second])[apart]))


def collapse_type(x: Array, masses: Array, proper_times: Array) -> str:
    """Return "I" or "II", for runs at x = ln|p − p*|.

    In type I the masses level off and the times grow, and in type II it is the reverse.
    """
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
    raise TooFewDataError("the horizons neither shrink nor form ever later towards the threshold")
