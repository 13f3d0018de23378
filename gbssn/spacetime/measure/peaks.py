"""Follow the largest central value of an observable, between the time steps too."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np


class Peak(NamedTuple):
    """The largest size of an observable so far, and its values on the last five slices."""

    largest: float = 0.0
    last: float = 0.0
    earlier: float = 0.0
    older: tuple[float, ...] = (0.0, 0.0, 0.0)  # The newest comes first.


def _maximum(values: Sequence[float], steps: Sequence[float], slice_number: int) -> float:
    """Return the size of the extremum near one slice, or zero if the values have none there.

    Both sequences run backwards in time. The extremum is that of the polynomial through them.
    """
    count = next((k for k, step in enumerate(steps) if not step), len(steps)) + 1
    if count < slice_number + 2:
        return 0.0
    after, middle, before = map(abs, values[slice_number - 1 : slice_number + 2])
    if not (before < middle > after and min(before, after) > middle / 2):
        return 0.0
    times = np.array([0, *accumulate(steps[: count - 1])]) / steps[slice_number]
    times -= times[slice_number]
    powers = np.linalg.solve(np.vander(times), values[:count])
    low, high = times[slice_number - 1], times[slice_number + 1]
    for _ in range(3):
        trials = np.linspace(low, high, 65)
        sizes = abs(np.vander(trials, count) @ powers)
        best = int(sizes.argmax())
        low, high = trials[max(best - 1, 0)], trials[min(best + 1, 64)]
    return float(sizes[best])


def raised_peak(peak: Peak, value: float, steps: Sequence[float], is_last: bool = False) -> Peak:
    """Return the peak after one more slice, on which the observable has `value`.

    `steps` are the last five time steps, the newest first, with zeros before the run began. An
    extremum is interpolated once two slices have followed it, or sooner if this slice `is_last`.
    """
    values = (value, peak.last, peak.earlier, *peak.older)
    largest = max(peak.largest, abs(value))
    for slice_number in (1, 2) if is_last else (2,):
        if abs(values[slice_number]) > max(abs(values[slice_number - 1]), largest / 2):
            largest = max(largest, _maximum(values, steps, slice_number))
    return Peak(largest, value, peak.last, values[2:5])
