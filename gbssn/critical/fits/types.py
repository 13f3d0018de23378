"""Distinguish type I from type II collapse by the horizons' masses and formation times."""

import numpy as np

from ...errors import TooFewDataError
from ...numerics.arrays import Array

_LEAST_SPAN = 4.5  # The runs must span this range in ln|p − p*|, which is two decades.
_SHRINKING = 0.05  # This slope of ln M counts as shrinking, however much the masses scatter.
_SIGNIFICANCE = 5  # A smaller slope counts too if it is this many times the scatter of the slopes.
# Type I allows at most this slope, since its first horizons scatter by nearly as much.
_LEVEL = 0.15
# In type I, lifetimes grow near the threshold by at least this share of their rate far from it.
_STEADY = 0.5


def _median_slope(x: Array, y: Array) -> tuple[float, float]:
    """Return the median slope between distant points, and the scatter of those slopes.

    A first horizon's mass depends on the phase at which it forms, and a median is robust to that.
    """
    first, second = np.triu_indices(len(x), 1)
    apart = abs(x[first] - x[second]) > np.ptp(x) / 3
    slopes = (y[first] - y[second])[apart] / (x[first] - x[second])[apart]
    return float(np.median(slopes)), float(slopes.std())


def collapse_type(x: Array, masses: Array, proper_times: Array) -> str:
    """Return "I" or "II", for runs at x = ln|p − p*|.

    Towards the threshold of type I, the masses level off and the formation times diverge. In type
    II the masses shrink and the times converge.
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
    slope, scatter = _median_slope(x, np.log(masses))
    is_significant = slope > _SIGNIFICANCE * scatter + 1e-3
    # In type II the times converge with the exponent of the masses, however slowly.
    steady = max(_STEADY, is_significant * (1 + np.exp(-slope * np.ptp(x) / 2)) / 2)
    keeps_growing = nearest - middle > steady * (middle - furthest) and nearest > 1.1 * furthest
    if slope > _LEVEL or ((slope > _SHRINKING or is_significant) and not keeps_growing):
        return "II"
    if keeps_growing:
        return "I"
    raise TooFewDataError("the horizons neither shrink nor form ever later towards the threshold")
