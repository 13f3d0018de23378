"""Measure the frequency and the damping of a black hole's ring-down, with their errors."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...errors import TooFewDataError
from ...numerics.arrays import Array

Window = tuple[float, float]

FEWEST_SLICES = 16
_SAMPLES = 120  # The matrix pencil takes this many samples, evenly spaced in time.
# A term counts if its singular value exceeds this fraction of the largest. The second number limits
# how many terms there are.
_NOISE, _MOST_TERMS = 1e-9, 12
_WORST = 0.2  # A value that changes with the window by more than this share is not reported.


class Signal(NamedTuple):
    time: Array  # This is the run's coordinate time.
    # This is the time of an observer at rest there, normalised at infinity in a vacuum.
    clock: Array
    values: Array

    def within(self, start: float, stop: float) -> "Signal":
        inside = (start <= self.time) & (self.time <= stop)
        if inside.sum() < FEWEST_SLICES:
            raise TooFewDataError(f"only {inside.sum()} slices lie between {start:g} and {stop:g}")
        return Signal(*(row[inside] for row in self))

    def windows(self, window: Window) -> Iterator["Signal"]:
        """Yield the signal in that window, and in those with up to a quarter cut off each end."""
        (start, stop), cuts = window, np.array([0, 0.125, 0.25]) * (window[1] - window[0])
        return (self.within(start + a, stop - b) for a in cuts for b in cuts)


def _frequencies(signal: Signal) -> list[complex]:
    """Return the dominant complex frequency, from matrix-pencil fits of the three highest ranks.

    The terms that do not oscillate absorb the tail, which is not a pure power law at first.
    """
    from scipy.interpolate import make_interp_spline

    times, step = np.linspace(signal.clock[0], signal.clock[-1], _SAMPLES, retstep=True)
    samples = make_interp_spline(signal.clock, signal.values, k=5)(times)
    shifted = np.lib.stride_tricks.sliding_window_view(samples, _SAMPLES // 2)
    singular_vectors, singular_values, _ = np.linalg.svd(shifted, full_matrices=False)
    most, found = min(int((singular_values > _NOISE * singular_values[0]).sum()), _MOST_TERMS), []
    for count in range(max(most - 2, 2), most + 1):
        advance = np.linalg.lstsq(
            singular_vectors[:-1, :count], singular_vectors[1:, :count], rcond=None
        )[0]
        factors = np.linalg.eigvals(advance).astype(complex)
        factors = factors[(abs(factors) > 0) & (abs(factors) < 2)]
        terms = factors ** np.arange(_SAMPLES)[:, None]
        terms *= np.linalg.lstsq(terms, samples, rcond=None)[0]
        omega = 1j * np.log(factors) / step
        rings = (omega.real * step * _SAMPLES > 2) & (omega.real * step < 1) & (omega.imag < 0)
        if rings.any():
            strength = np.linalg.norm(terms[_SAMPLES // 4 :, rings], axis=0)
            found.append(complex(omega[rings][strength.argmax()]))
    if not found:
        raise TooFewDataError("there is no damped oscillation in the window")
    return found


def median_with_error(name: str, by_window: list[Any]) -> dict[str, float]:
    """Return the median, with an error that covers every window and the spread within one."""
    values = np.array([np.median(found) for found in by_window])
    middle = float(np.median(values))
    error = abs(values - middle).max() + np.median([np.ptp(found) for found in by_window])
    if not error < _WORST * abs(middle):
        raise TooFewDataError(f"the {name} changes by {error:.2g} with the window")
    return {name: middle, f"{name}_error": float(error)}


def ringdown(signal: Signal, window: Window) -> dict[str, float]:
    """Return the `frequency` and the `damping` of the strongest mode, each with its error."""
    omegas = list(map(_frequencies, signal.windows(window)))
    found = median_with_error("frequency", [np.real(own) for own in omegas])
    return found | median_with_error("damping", [-np.imag(own) for own in omegas])
