"""Narrow a bracket without going back to t = 0.

Two runs that bracket the threshold agree for most of their length. Where they differ by ε, a state
that is interpolated between them continues as the run of the interpolated parameter would, to
within ε of the bracket. So the result is only an estimate, which two whole runs must confirm.
"""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from ...execution.workers import Workers
from ...parameters.model import Parameters
from ...spacetime.kernels import evolution_kernel
from ...spacetime.rules.spacetime import Spacetime
from ..bisection import bisected, last_agreement, restart_separation, separation
from ..brackets import Bracket
from ..trials import NO_SERIES, EarlySigns, Start, Trial, blended_start, follow
from .family import Family, Shortcut, whole_run

# Restarts narrow the bracket by at most this factor between two pairs of whole runs.
_LARGEST_GAIN = 1e5
_SMALLEST_GAIN = 100  # They pay only if they gain at least this factor.
_MARGIN = 4  # Short of the tolerance, a wide margin costs little and makes a miss rare.
# The last estimate is this much finer than the tolerance, so that its pair holds the threshold.
_SHARPNESS = 4
# That pair lies this many tolerances to each side, which rounding still leaves within one.
_LAST_REACH = 0.47


class RestartableFamily(Family):
    """A family of spacetimes whose runs can begin from a later slice."""

    parameters: Parameters
    typical: Parameters

    @abstractmethod
    def restarted(self, value: float, start: Start) -> Spacetime:
        """Return the rules of the run of `value`, on the grid of `start`."""


def restarted_run(
    family: RestartableFamily, value: float, start: Start, signs: EarlySigns, end: float
) -> Trial:
    """Make one restarted run, on a worker.

    It drops the points that cannot affect the centre by about the time `end`.
    """
    spacetime, state = family.restarted(value, start), start.state
    if signs.dispersing:  # Otherwise matter may fall back long after that.
        spacetime, state = spacetime.trimmed(state, end - state.time)
        spacetime = spacetime.with_options(skip_diagnostics=True)
    return replace(follow(spacetime, state, value, keep=True, signs=signs), centre=NO_SERIES)


def with_states(family: RestartableFamily, runs: Sequence[Trial], workers: Workers) -> list[Trial]:
    """Return the runs with their states. Stored runs keep none, so they are made again."""
    lacking = [(family, run.value, True) for run in runs if not run.states]
    again = {run.value: run for run in workers.map(whole_run, lacking)}
    return [again.get(run.value, run) for run in runs]


def _restartable(family: RestartableFamily, bracket: Bracket, workers: Workers) -> Bracket | None:
    low, high = with_states(family, bracket, workers)
    is_same = low.likely_collapses == bracket.low.likely_collapses != high.likely_collapses
    return Bracket(low, high) if is_same and low.states.keys() & high.states.keys() else None


def _narrowed(
    family: RestartableFamily, bracket: Bracket, width: float, workers: Workers
) -> tuple[Bracket, int]:
    """Return the bracket narrowed to that `width` if the runs allow, and the steps spent."""
    kernel = evolution_kernel(family.typical)
    signs = EarlySigns.of(
        family.typical, bracket.subcritical.compactness, not family.typical.field_mass
    )

    def restarted(ends: Bracket, values: list[float]) -> list[Trial]:
        step = last_agreement(ends, kernel, restart_separation(width, ends))
        if step is None:
            return []
        latest = max(end.summary["time"] for end in ends)
        tasks = [(family, v, blended_start(*ends, step, v), signs, latest) for v in values]
        return workers.map(restarted_run, tasks)

    narrower, runs = bisected(bracket, width, workers.count, restarted)
    return narrower, sum(run.steps for run in runs)


def estimate(family: RestartableFamily, bracket: Bracket, workers: Workers) -> Shortcut | None:
    """Return two values that should bracket the threshold, or None if restarts cannot help."""
    if (ends := _restartable(family, bracket, workers)) is None:
        return None
    tolerance = family.parameters.search.tolerance
    needed = _SHARPNESS * bracket.delta / tolerance
    stages = math.ceil(math.log(needed) / math.log(_LARGEST_GAIN))
    gain = (needed * (1 + 2 * _MARGIN) ** (stages - 1)) ** (1 / stages)
    # Restarts pay only if they skip half of a run, and that limits their accuracy.
    common = sorted(ends.low.states.keys() & ends.high.states.keys())
    low, high = (end.states[common[len(common) // 2]] for end in ends)
    gain = min(gain, 1 / max(separation(low, high, evolution_kernel(family.typical)), 1e-300))
    if not (is_last := gain >= 0.99 * needed) and gain < _SMALLEST_GAIN:
        return None

    width = bracket.width / gain
    found, steps = _narrowed(family, ends, width, workers)
    reach = found.width / 2 + width * (0.5 if is_last else _MARGIN)
    reach = max(reach, _LAST_REACH * tolerance * bracket.scale)
    return Shortcut([found.middle - reach, found.middle + reach], steps)
