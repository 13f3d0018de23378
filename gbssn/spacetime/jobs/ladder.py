"""Repeat a job on a ladder of resolutions, in parallel, until its numbers have converged."""

import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, ParameterWarning
from ...evolution.grids import RATIO, resolution
from ...execution.jobs import Timer
from ...execution.workers import Workers
from ...io.store.packing import packed, stored_progress
from ...io.store.result import Result
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...parameters.reading import changed
from ..kernels import KernelMismatchError, evolution_kernel, require_kernel
from ..rules.limits import LONGEST_STRETCH
from ..rules.remedies import Cause
from ..rules.slicings import change_of_slicing, fallback
from ..state import Scales, State
from ..symmetries import begin, rules_of
from ..waves.probes import Probes
from .estimates import Summary, has_failed, in_the_continuum, levels_wanted

_FIRST_LEVELS = (1, 0, -1)  # The longest run starts first.


class Paused(NamedTuple):
    """An unfinished run: its scales, its last slice, and what it has sampled on its world tube."""

    scales: Scales
    state: State
    tube: Array


# A task takes parameters, an unfinished run to continue, and the seconds after which to pause.
Task = Callable[[Parameters, Paused | None, float | None], Summary | Paused]


def unrecorded_run(
    p: Parameters, paused: Paused | None = None, seconds: float | None = None
) -> Summary | Paused:
    """Evolve without recording, and return the summary, or the state once the time is up."""
    if paused:
        spacetime, start = rules_of(p)(p, paused.scales), paused.state
    else:
        spacetime, start = begin(p)
    timer, probes = Timer(seconds), Probes(p, spacetime.scales)
    tube = list(paused.tube) if paused else []  # Each entry holds the time, and then the samples.

    def skip(state: State) -> State:
        return spacetime.stretch(state, state.step + LONGEST_STRETCH).state

    for state, reading, verdict in spacetime.history(start, None if p.records_infinity else skip):
        if timer.has_run_out and state.step > start.step and not verdict:
            return Paused(spacetime.scales, state, np.array(tube))
        if p.records_infinity:
            tube.append(np.insert(probes.on_tube(probes.sample(reading)), 0, state.time, axis=0))
        if verdict:
            summary = spacetime.summary(state, reading, verdict)
    if not p.records_infinity:
        return summary
    times, *samples = np.swapaxes(tube, 0, 1)
    found = dict(zip(probes.names, samples, strict=True))
    return spacetime.with_radiation(summary, times.reshape(len(tube), -1)[:, 0], found)[0]


def at_level(p: Parameters, level: int) -> Parameters:
    """Return the parameters of the same job on a grid that is √2^`level` times as fine."""
    steps = {"time.max_steps": min(math.ceil(p.time.max_steps * RATIO**level), 10**12)}
    return changed(p, resolution(p, RATIO**level) | steps) if level else p


def workers_for(p: Parameters, wanted: int | None) -> int | None:
    """Return the number of local workers. A Python function may be impossible to send to one."""
    return 1 if callable(p.gauge.lapse) else wanted


def _level_task(
    task: Task, p: Parameters, kernel: str, level: int, paused: Paused | None, seconds: float | None
) -> Summary | Paused | None:
    """Run one level, on a worker. Return None if there can be no such grid."""
    require_kernel(p, kernel)
    try:
        with warnings.catch_warnings(action="ignore", category=ParameterWarning):
            return task(at_level(p, level), paused, seconds)
    except KernelMismatchError:
        raise
    except InputError:
        return None


class _Progress(NamedTuple):
    """The state of the runs at other resolutions, as a run file stores it."""

    limits: tuple[float | None, int]  # These are time.end and time.max_steps.
    slicing_reason: str | None
    finished: dict[int, Summary | None]
    paused: dict[int, Paused]


class Ladder:
    """The runs of one job at other resolutions, and if they all fail, in another slicing."""

    def __init__(self, p: Parameters, task: Task, seconds: float | None = None) -> None:
        """Each run of the `task` pauses after so many `seconds`, so that it can be stored."""
        self._own, self._p, self._task, self._seconds = p, p, task, seconds
        self._finished: dict[int, Summary | None] = {}
        self._paused: dict[int, Paused] = {}
        self._running: tuple[list[int], Iterator[tuple[int, Summary | Paused | None]]] | None = None
        self._slicing_reason: str | None = None

    @property
    def _levels(self) -> dict[int, Summary]:
        return {level: run for level, run in self._finished.items() if run}

    def _wanted(self) -> list[int]:
        if missing := [level for level in _FIRST_LEVELS if level not in self._finished]:
            return missing
        top = max(self._finished)
        last = self._p.symmetry.finest_level
        if gaps := [level for level in range(top) if level not in self._finished]:
            return gaps
        if not self._finished[top]:
            return []
        return list(range(min(top + levels_wanted(self._p, self._levels), last), top, -1))

    @property
    def is_complete(self) -> bool:
        return not self._wanted() and not self._fallback()

    def _submit(self, team: Workers, levels: list[int]) -> None:
        p, kernel = self._p, evolution_kernel(self._p).hash
        tasks = [(self._task, p, kernel, n, self._paused.get(n), self._seconds) for n in levels]
        self._running = levels, team.completed(_level_task, tasks)

    def start(self, team: Workers) -> None:
        """Let the workers begin on other levels, while the caller makes the job's own run."""
        self._submit(team, [n for n in _FIRST_LEVELS if n and n not in self._finished])

    def _fallback(self) -> Parameters | None:
        """Return the job in another slicing, if that may cure a failure that refining did not."""
        finest = self._levels[max(self._levels)]
        is_curable = has_failed(finest) and finest["cause"] not in (
            Cause.ILL_POSED,
            Cause.STEP_LIMIT,
        )
        return fallback(self._p) if is_curable else None

    def climb(self, team: Workers, own: Summary) -> Iterator[int]:
        """Make the runs that are still needed, and yield the level of each one as it returns.

        `own` is the summary of the job's own run.
        """
        if self._p is self._own:
            self._finished[0] = own
        while self._running or not self.is_complete:
            if not self._running:
                if not self._wanted() and (other := self._fallback()):
                    self._slicing_reason = change_of_slicing(self._levels[max(self._levels)], other)
                    self._p, self._finished = other, {}
                self._submit(team, self._wanted())
            assert self._running
            levels, results = self._running
            for index, found in results:
                if isinstance(found, Paused):
                    self._paused[levels[index]] = found
                else:
                    self._finished[levels[index]] = found
                    self._paused.pop(levels[index], None)
                yield levels[index]
            self._running = None

    def summary(self, own: Summary) -> Summary:
        """Return the job's summary, once `climb` has ended."""
        found = in_the_continuum(self._p, own, self._levels)
        return found | ({"slicing_reason": self._slicing_reason} if self._slicing_reason else {})

    def stored(self) -> tuple[Any, Array]:
        """Return the plain data and the numbers from which `restore` continues."""
        limits = self._p.time.end, self._p.time.max_steps
        return packed(_Progress(limits, self._slicing_reason, self._finished, self._paused))

    def restore(self, run: Result) -> None:
        """Take over what `stored` gave, unless those runs had another end."""
        old = stored_progress(_Progress, run)
        p = fallback(self._p) if old.slicing_reason else self._p
        if p and old.limits == (p.time.end, p.time.max_steps):
            self._p, self._slicing_reason = p, old.slicing_reason
            self._finished, self._paused = old.finished, old.paused


def with_errors(p: Parameters, task: Task, own: Summary, team: Workers) -> Summary:
    """Run the other resolutions without checkpoints, and return the summary with its errors."""
    ladder = Ladder(p, task)
    for _ in ladder.climb(team, own):
        pass
    return ladder.summary(own)
