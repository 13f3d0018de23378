"""Recognise continuous self-similarity, in which the central density is C/(T* − T)² exactly."""

import math
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Array
from ...numerics.grids.extrapolation import Estimate

_STEADY = 0.1  # The rate at which the centre shrinks may vary by this share.
_LONGEST_STEP = 0.25  # More e-folds than this in one step show a zero of the density.
_FEWEST_E_FOLDS = 2  # An echo changes that rate by much more within this many e-folds of length.


class Shrinking(NamedTuple):
    """The longest stretch of a run over which ρ^−½ at the centre falls linearly in proper time."""

    steps: slice
    e_folds: float
    time_left: Array  # This is T* − T on each of those steps.


def steady_shrinking(proper_steps: Array, density: Array) -> Shrinking | None:
    """Return that stretch, or None if the run has none that shows continuous self-similarity."""
    with np.errstate(all="ignore"):
        length = np.asarray(density**-0.5)
        rates = np.log(-np.diff(length) / proper_steps[1:])
        rates[-np.diff(np.log(length)) > _LONGEST_STEP] = np.nan
    best, start = (0.0, 0, 0), 0
    for stop in range(len(rates)):
        while start <= stop and not np.ptp(rates[start : stop + 1]) <= _STEADY:
            start += 1
        if start <= stop:
            best = max(best, (math.log(length[start] / length[stop + 1]), start, stop + 1))
    e_folds, start, stop = best
    if e_folds < _FEWEST_E_FOLDS:
        return None
    rate = math.exp(np.median(rates[start:stop]))
    return Shrinking(slice(start, stop + 1), e_folds, length[start : stop + 1] / rate)


def accumulation_time(proper_steps: Array, shrinking: Shrinking) -> Estimate:
    """Return T*, from the later half of the stretch."""
    times = np.cumsum(proper_steps)[shrinking.steps] + shrinking.time_left
    late = times[len(times) // 2 :]
    return Estimate(float(np.median(late)), float(np.ptp(late)))
