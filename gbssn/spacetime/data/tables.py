"""Fit a smooth curve to the rows of a table, without taking their rounding for signal."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Array
from .curves import DEGREE, Curve, clipped, mirrored, spline

# With more digits the rounding is too small to matter, and the rows are joined exactly.
_MOST_DIGITS = 12
# The curve may miss a row by this many units in the last place. Rounding alone gives a half.
_MISS = 0.75
# A peak of fewer units in the last place leaves over 0.1% of the mass uncertain.
_FEWEST_UNITS = 300
_COARSE = 0.04  # A row may differ by this share of the peak from what its neighbours predict.
_NEIGHBOURS = (-3, -2, -1, 1, 2, 3)


class Fit(NamedTuple):
    curve: Curve
    cautions: list[str]  # Each warning continues a sentence about the column.


def _is_multiple(values: Array, unit: Array | float) -> bool:
    return bool((abs(values / unit - np.round(values / unit)) < 1e-3).all())


def last_place(values: Array) -> Array:
    """Return the unit to which each value was rounded, or zero if it was not.

    The rounding may be to fixed decimals or to significant digits.
    """
    sizes = np.maximum(abs(values), 1e-15 * abs(values).max())
    kept = np.where(sizes == abs(values), values, 0)
    leading = 10 ** np.floor(np.log10(sizes) - 1e-13)  # A value of 0.01 may be 0.00996, rounded.
    units = np.zeros_like(values)
    for scale in (leading, leading.max()):
        trials = (scale / 10**digits for digits in range(_MOST_DIGITS))
        fine = values if scale is not leading else kept
        units = np.maximum(units, next((unit for unit in trials if _is_multiple(fine, unit)), 0))
    # The column has been in single precision.
    if (abs(np.float32(kept) - kept) <= 0.51 * units).all():
        units = np.maximum(units, 2.0**-22 * sizes * (units < 1e-6 * sizes))
    return units


def _radius_error(r: Array) -> Array:
    """Return the rounding of the radii.

    Round steps, such as 0.1, are exact, and rounded radii have uneven steps.
    """
    change = np.diff(r, 2)
    signs = np.sign(change) * (abs(change) > 1e-12 * r[-1])
    is_rounded = (signs[1:] * signs[:-1] < 0).any() or abs(signs).mean() > 0.5
    return last_place(r) * is_rounded


def _departures(r: Array, values: Array) -> Array:
    """Return how far each row lies from the polynomial through its six neighbours."""
    rows = np.arange(3, len(r) - 3)
    predicted = sum(
        values[rows + j]
        * math.prod(
            (r[rows] - r[rows + k]) / (r[rows + j] - r[rows + k]) for k in _NEIGHBOURS if k != j
        )
        for j in _NEIGHBOURS
    )
    return np.pad(values[rows] - predicted, 3)


def _scatter(values: Array) -> float:
    """Return the size of any noise.

    Differences of every order agree on that of noise, but not on that of a smooth curve.
    """
    if len(values) < 100:
        return 0.0
    low, high = (
        float(np.median(abs(np.diff(values, n)))) / (0.6745 * math.sqrt(math.comb(2 * n, n)))
        for n in (4, 8)
    )
    return high if high > max(0.7 * low, 10.0**-_MOST_DIGITS * abs(values).max()) else 0.0


def _fading(r: Array, values: Array) -> Array:
    """Return a factor that falls beyond the last rows that are not zero.

    The field goes on falling there, below the last place.
    """
    first, last = r[np.flatnonzero(values)[[0, -1]]]
    beyond = np.maximum(first - r, r - last).clip(0) / (last - first + np.diff(r).min())
    return np.asarray(np.maximum(np.exp(-10 * beyond), 1e-5))


def _table_warnings(r: Array, values: Array, allowed: Array, is_odd: bool) -> list[str]:
    x, y, spread = mirrored(r, values, is_odd)
    surprises, peak = _departures(x, y), abs(values).max()
    excess = (abs(surprises) - 3 * allowed[spread]) * (x >= 0)
    if excess[k := int(excess.argmax())] < 1e-5 * peak:
        return []
    mended = y - surprises[k] * (spread == spread[k]) * (np.sign(x) if is_odd else 1)
    left = (abs(_departures(x, mended)) - 3 * allowed[spread])[max(k - 3, 0) : k + 4]
    if left.max() < 0.05 * excess[k] and (abs(y[k]) < peak or np.count_nonzero(y) > 6):
        return [
            f"has an outlier at r = {x[k]:g}: {y[k]:.6g} where its neighbours give {mended[k]:.6g}"
        ]
    if excess[k] > _COARSE * peak:
        return [f"has too few rows near r = {x[k]:g} to fix its shape, or is not smooth there"]
    return []


def _smoothed(r: Array, values: Array, allowed: Array, is_odd: bool) -> Curve:
    """Fit by least squares, and add knots until no row is missed by more than is `allowed`."""
    from scipy.interpolate import BSpline, splrep

    x, y, spread = mirrored(r, values, is_odd)
    allowed, is_knot, n = allowed[spread], np.zeros(len(x), bool), len(x)
    while True:
        pieces, *_ = splrep(
            x, y, allowed.min() / allowed, k=DEGREE, task=-1, t=x[is_knot], full_output=True
        )
        curve = BSpline(*pieces)
        if not len(missed := np.flatnonzero(~(abs(curve(x) - y) <= allowed))):
            return clipped(curve, x[0], x[-1])
        # Knots stay among those of the spline through every row, so the fit is never singular.
        edges = np.concatenate([[2], np.flatnonzero(is_knot), [n - 3]])
        spans = np.unique(np.searchsorted(edges, missed))
        for reach in range(DEGREE + 1):
            near = np.concatenate([spans - reach, spans + reach]).clip(1, len(edges) - 1)
            if len(near := near[edges[near] - edges[near - 1] > 1]):
                break
        else:
            return spline(r, values, is_odd)
        is_knot[(edges[near] + edges[near - 1]) // 2] = True
        if n > len(r):
            is_knot |= is_knot[::-1]


@lru_cache(16)  # A search starts many runs from one table.
def _fitted(radii: bytes, column: bytes, power: int, is_odd: bool) -> Fit:
    r, values = np.frombuffer(radii), np.frombuffer(column)
    rows = r > 0 if power else r >= 0
    if not (peak := abs(values).max()):
        return Fit(spline(r, values), [])
    units, cautions = last_place(values).clip(max=0.1 * peak), []
    if units.max() * _FEWEST_UNITS > peak:
        cautions.append(
            f"is rounded to {last_place(values).max():g}, which leaves its shape uncertain"
        )
    if units.any():  # The digits of a small tail count for little.
        units = np.maximum(units, 1e-3 * units.max())
    moved = _radius_error(r) * abs(np.gradient(values, r))
    allowed = _MISS * (units * _fading(r, values) + np.maximum(moved, 1e-3 * moved.max()))
    if (noise := _scatter(values)) > np.median(allowed):
        allowed = np.maximum(allowed, 6 * noise)
        if noise > 1e-6 * peak:
            cautions.append(f"has noise of about {noise:.1g}, which is smoothed out")
    cautions += _table_warnings(r, values, allowed, is_odd != power % 2)
    weight = r[rows] ** power
    if not allowed.all():
        return Fit(spline(r[rows], values[rows] / weight, is_odd), cautions)
    return Fit(_smoothed(r[rows], values[rows] / weight, allowed[rows] / weight, is_odd), cautions)


def fitted(r: Array, values: Array, power: int, is_odd: bool) -> Fit:
    """Return the field whose product with r^`power` has these `values`."""
    return _fitted(r.tobytes(), values.tobytes(), power, is_odd)
