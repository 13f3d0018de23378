"""The echoes of the central field. Times are counted back from the end, to keep their digits."""

import math
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Array
from ..numerics.interpolation import lagrange_weights
from .scaling import Estimate, TooFewDataError


class Centre:
    """Ψ(0) against proper time, as smooth functions of the step's index."""

    def __init__(self, proper_steps: Array, field: Array) -> None:
        from scipy.interpolate import PPoly, make_interp_spline

        if len(field) < 8:
            raise TooFewDataError("the run is too short to echo")
        self.index = np.arange(len(field), dtype=float)
        self.before_end = np.append(np.cumsum(proper_steps[:0:-1])[::-1], 0)
        self.duration = float(self.before_end[0])
        self._samples = field
        self.field = PPoly.from_spline(make_interp_spline(self.index, field, k=5))
        strong = np.flatnonzero(abs(field) >= 0.25 * abs(field).max())
        self.zeros = self._within(self.field.roots(extrapolate=False), strong)
        self.extrema = np.array(
            [self._extremum(*pair) for pair in zip(self.zeros, self.zeros[1:], strict=False)]
        )

    @staticmethod
    def _within(roots: Array, strong: Array) -> Array:
        roots = np.unique(roots.round(9))
        return roots[(strong[0] < roots) & (roots < strong[-1])]

    def _extremum(self, start: float, stop: float) -> float:
        from scipy.optimize import minimize_scalar

        found = minimize_scalar(
            lambda index: -abs(self.field(index)), bounds=(start, stop), options={"xatol": 1e-8}
        )
        return float(found.x)

    def crossing_times(self) -> Array:
        """Before the end. Time is taken as a function of Ψ, which uneven steps leave smooth."""
        times = []
        for zero in self.zeros:
            near = slice(max(int(zero) - 2, 0), int(zero) + 4)
            field, before_end = self._samples[near], self.before_end[near]
            if (np.diff(field) * (field[-1] - field[0]) > 0).all():
                times.append(float(lagrange_weights(field, 0.0) @ before_end))
            else:
                times.append(float(np.interp(zero, self.index, self.before_end)))
        return np.array(times)

    def periods(self) -> Array:
        """Δ from each interval between zeros and the next but one. An offset in Ψ cancels."""
        intervals = -np.diff(self.crossing_times())
        return np.log(intervals[:-2] / intervals[2:])

    def amplitudes(self) -> Array:
        """Half the range between successive extrema."""
        return np.asarray(abs(np.diff(self.field(self.extrema))) / 2)

    def accumulation(self, k: int, period: float) -> float:
        """T*, as a time before the end, from the full echo that ends at zero k."""
        times = self.crossing_times()
        return float(times[k] - (times[k - 2] - times[k]) / math.expm1(period))


class Echoes(NamedTuple):
    period: Estimate
    accumulation_time: Estimate
    amplitude: Estimate
    half_echoes: int


def echoes_between(quiet: Centre, collapsing: Centre) -> Echoes:
    """From the ends of a bracket. The critical run lies between them, so they bound the error."""
    count = min(len(quiet.zeros), len(collapsing.zeros))
    pair = np.array([centre.periods()[: max(count - 3, 0)] for centre in (quiet, collapsing)])
    if pair.shape[1] < 2 or not (pair[:, 1:] > 0).all(axis=0).any():
        raise TooFewDataError(
            f"Ψ(0) crosses zero {count} times on both sides of the threshold, and Δ needs 5: "
            "lower search.tolerance"
        )
    values = pair.mean(axis=0)
    # What is left of the initial data shrinks at least as fast as the echoes do.
    transient = abs(np.diff(values)) / np.expm1(np.maximum(values[1:], 0.1) / 2)
    errors = np.hypot(transient, np.ptp(pair, axis=0)[1:]) + 1e-12
    sound = np.flatnonzero(errors <= 3 * errors.min())
    value = float(np.average(values[sound + 1], weights=errors[sound] ** -2))
    period = Estimate(value, float(np.hypot(errors[sound].max(), np.ptp(values[sound + 1]))))

    if not period.value > 3 * period.error:
        raise TooFewDataError("the oscillations of Ψ(0) do not shrink in a steady ratio")

    last = int(errors.argmin()) + 4  # the last zero in the best estimate
    centres = (quiet, collapsing)
    times = [
        [c.duration - c.accumulation(k, value + sign * period.error) for k in (last - 1, last)]
        for c in centres
        for sign in (-1, 1)
    ]
    sizes = [c.amplitudes()[last - 3 : last - 1] for c in centres]
    accumulation, amplitude = (
        Estimate(float(x[:, 1].mean()), float(np.ptp(x))) for x in map(np.array, (times, sizes))
    )
    return Echoes(period, accumulation, amplitude, count - 1)
