"""Measure the echoes at the centre. Times are counted back from the end, to limit round-off."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...errors import TooFewDataError
from ...numerics.arrays import Array, Indices
from ...numerics.grids.extrapolation import Estimate
from ...numerics.grids.interpolation import lagrange_weights
from ...spacetime.roles import Observable

# Zeros are noise if they precede the first oscillation that reaches this fraction of the largest,
# or follow the last such oscillation.
_STRONG = 0.25
# The intervals between zeros must shrink by this many e-folds in total, because the period of an
# oscillating star drifts slowly too.
_LEAST_SHRINKING = 1
_FIRST_CHANGE = 0.1  # The first echo of a pulse may be off by this share of Δ.
# Δ must exceed zero by this many times its error. An estimate is used if its error is within this
# factor of the smallest.
_SIGNIFICANCE = 3
_SMOOTH_DEGREE = 5  # Around a zero, the residual of a polynomial of this degree counts as noise.


def _swings(proper_steps: Array, field: Array, dimension: float) -> Array:
    """Return a dimensionless amplitude for each sample, which does not grow from echo to echo."""
    if not dimension:
        return np.asarray(abs(field))
    lobes = np.cumsum(np.diff(np.sign(field), prepend=0) != 0)
    return np.asarray(np.bincount(lobes, abs(field) ** (1 / dimension) * proper_steps)[lobes])


def _without_alternation(periods: Array) -> Array:
    """Filter from each row of periods any alternating term that decays as T* − T.

    Such a term comes from terms in the equations that break both scale invariance and the symmetry
    under a change of the field's sign.
    """
    if periods.shape[1] < 6 or not (period := np.median(periods)) > 0:
        return periods
    ratio = math.exp(-period / 2)
    filtered = np.hstack([periods[:, :1], (periods[:, 1:] + ratio * periods[:, :-1]) / (1 + ratio)])
    before, after = (np.median(abs(np.diff(series))) for series in (periods, filtered))
    return filtered if after < before / 2 else periods


def peaks(proper_steps: Array, samples: Array) -> Array:
    """Return the extremum in each column of samples.

    The samples are interpolated in proper time, since the steps are uneven.
    """
    times = np.cumsum(abs(proper_steps) / abs(proper_steps).mean(axis=0) + 1e-12, axis=0)
    place = np.take_along_axis(times, abs(samples).argmax(axis=0)[None], 0)[0]

    def value(at: Array) -> Array:
        return np.asarray((lagrange_weights(times, at) * samples).sum(axis=0))

    for reach in (0.5, 0.1, 0.01):  # Each pass fits a parabola over a narrower range.
        before, middle, after = value(place - reach), value(place), value(place + reach)
        second_difference = 2 * middle - before - after
        place = place + reach * np.clip(
            (after - before) / np.where(second_difference, 2 * second_difference, np.inf), -2, 2
        )
    return value(place)


class Centre:
    """The echoing quantity at r = 0, as a function of proper time.

    Zeros and extrema are given as indices of steps.
    """

    def __init__(self, proper_steps: Array, field: Array, observable: Observable) -> None:
        if len(field) < 8:
            raise TooFewDataError("the run is too short to echo")
        self.name, self.dimension = observable.name, observable.dimension
        self.index = np.arange(len(field), dtype=float)
        self.before_end = np.append(np.cumsum(proper_steps[:0:-1])[::-1], 0)
        self.duration = float(self.before_end[0])
        self.steps, self.field = proper_steps, field
        self.swings = _swings(proper_steps, field, self.dimension)
        strong = np.flatnonzero(self.swings >= _STRONG * self.swings.max())
        # These samples precede a change of sign.
        last = np.flatnonzero((field[:-1] < 0) != (field[1:] < 0))
        roots = last + field[last] / (field[last] - field[last + 1])
        roots = roots[(strong[0] < roots) & (roots < strong[-1])]
        # If the lapse is negative, proper time runs backwards through a zero, which is then crossed
        # again forwards.
        is_backwards = np.interp(roots + 0.5, self.index, proper_steps) < 0
        self.zeros = roots[~(is_backwards | np.append(False, is_backwards)[:-1])]
        self.extrema = self._extrema(self.field)

    def _extrema(self, samples: Array) -> Indices:
        """Return the index of the largest sample between each two zeros."""
        lobes = pairwise(self.zeros.astype(int) + 1)
        return np.array([a + abs(samples[a : max(b, a + 1)]).argmax() for a, b in lobes], np.intp)

    def around(self, places: Indices) -> Indices:
        """Return the indices of the samples around each place, as `peaks` takes them."""
        return np.clip(places - 4, 0, len(self.field) - 8) + np.arange(8)[:, None]

    def crossing_times(self) -> Array:
        """Return the time from each zero to the end.

        Time is interpolated as a function of the field, which is smooth even if the steps are
        uneven.
        """
        times = []
        for zero in self.zeros:
            near = slice(max(int(zero) - 2, 0), int(zero) + 4)
            field, before_end = self.field[near], self.before_end[near]
            if (np.diff(field) * (field[-1] - field[0]) > 0).all():
                times.append(float(lagrange_weights(field, 0.0) @ before_end))
            else:
                times.append(float(np.interp(zero, self.index, self.before_end)))
        return np.array(times)

    def periods(self) -> Array:
        """Return the `unfiltered_periods`, without any part that alternates."""
        return np.asarray(_without_alternation(self.unfiltered_periods()[None])[0])

    def unfiltered_periods(self) -> Array:
        """Return Δ from the ratio of each interval between zeros to the next but one.

        A constant offset in the field cancels in this ratio.
        """
        intervals = -np.diff(self.crossing_times())
        if not (intervals > 0).all():
            raise TooFewDataError(f"the central {self.name} oscillates too fast for the time step")
        return np.asarray(np.log(intervals[:-2] / intervals[2:]))

    def _crossing_noise(self, near: Indices) -> float:
        """Return the uncertainty of a zero's time, from the scatter of the samples `near` it."""
        times = self.before_end[near] - self.before_end[near].mean()
        powers = np.vander(times / np.ptp(times), _SMOOTH_DEGREE + 1)
        fit = np.linalg.lstsq(powers, self.field[near], rcond=None)[0]
        scatter = np.linalg.norm(powers @ fit - self.field[near]) / math.sqrt(len(near) - len(fit))
        return float(scatter * np.ptp(times) / np.ptp(self.field[near]))

    def period_noise(self) -> Array:
        """Return the error that noise in the samples gives each of the `unfiltered_periods`."""
        noise = np.array([*map(self._crossing_noise, self.around(self.zeros.astype(int) + 1).T)])
        relative = np.hypot(noise[:-1], noise[1:]) / np.diff(self.crossing_times())
        return np.asarray(np.hypot(relative[:-2], relative[2:]))

    def similar(self, accumulation: float) -> Array:
        """Return the samples times (T* − T)^dimension, which is periodic in ln(T* − T).

        `accumulation` is T*, counted back from the end.
        """
        time_left = np.maximum(self.before_end - accumulation, 0)
        return np.asarray(self.field * time_left**self.dimension)

    def amplitudes(self, accumulation: float) -> Array:
        """Return half the range between successive extrema of `similar`."""
        similar = self.similar(accumulation)
        near = self.around(self._extrema(similar))
        return np.asarray(abs(np.diff(peaks(self.steps[near], similar[near]))) / 2)

    def accumulation(self, k: int, period: float) -> float:
        """Return T*, counted back from the end, from the full echo that ends at zero k."""
        times = self.crossing_times()
        return float(times[k] - (times[k - 2] - times[k]) / math.expm1(period))


class Echoes(NamedTuple):
    period: Estimate
    accumulation_time: Estimate
    amplitude: Estimate
    half_echoes: int


def echoes_between(subcritical: Centre, supercritical: Centre) -> Echoes:
    """Measure the echoes at the two ends of a bracket.

    The critical solution lies between the two runs, so their difference bounds the error.
    """
    centres = (subcritical, supercritical)
    count = min(len(c.zeros) for c in centres)
    pair = np.array([c.unfiltered_periods()[: max(count - 3, 0)] for c in centres])
    if pair.shape[1] < 2:
        raise TooFewDataError(
            f"the central {subcritical.name} crosses zero {count} times on both sides of the "
            "threshold, and Δ needs 5: lower search.tolerance"
        )
    unsteady = f"the oscillations of the central {subcritical.name} do not shrink in a steady ratio"
    if not (pair[:, 1:] > 0).all(axis=0).any():
        raise TooFewDataError(unsteady)
    values = (pair := _without_alternation(pair)).mean(axis=0)
    # The transient from the initial data decays at least as fast as the echoes shrink. Two
    # estimates can agree by chance, so each change is taken to be at least what the previous one
    # implies.
    halves = np.maximum(values[1:], 0.1) / 2
    changes = np.append(_FIRST_CHANGE * 2 * halves[0], abs(np.diff(values)))
    transient = np.maximum(changes[1:], changes[:-1] * np.exp(-halves)) / np.expm1(halves)
    noise = np.mean([c.period_noise()[1 : len(values)] for c in centres], axis=0)
    errors = np.linalg.norm([transient, np.ptp(pair, axis=0)[1:] / 2, noise], axis=0) + 1e-12
    reliable = np.flatnonzero(errors <= _SIGNIFICANCE * errors.min())
    value = float(np.average(values[reliable + 1], weights=errors[reliable] ** -2))
    spread = float(np.hypot(errors[reliable].max(), np.ptp(values[reliable + 1])))
    # Neighbouring estimates share zeros, so only half of them are independent.
    period = Estimate(value, spread / math.sqrt(max(len(reliable) / 2, 1)))

    if not period.value > max(_SIGNIFICANCE * period.error, 2 * _LEAST_SHRINKING / count):
        raise TooFewDataError(unsteady)

    last = int(errors.argmin()) + 4  # This is the last zero in the best estimate.
    times = [
        [c.duration - c.accumulation(k, value + sign * period.error) for k in (last - 1, last)]
        for c in centres
        for sign in (-1, 1)
    ]
    sizes = [c.amplitudes(c.accumulation(last, value))[last - 3 : last - 1] for c in centres]
    accumulation, amplitude = (
        Estimate(float(x[:, 1].mean()), float(np.ptp(x))) for x in map(np.array, (times, sizes))
    )
    return Echoes(period, accumulation, amplitude, count - 1)
