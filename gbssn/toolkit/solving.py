"""Solve a `System`."""

import contextlib
import math
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, NumericalError
from ..evolution.driver import Verdict
from ..evolution.recording import recorded
from ..execution.jobs import Progress, no_progress
from ..execution.workers import core_count
from ..io.claims import claimed, refuse_overwriting
from ..io.result import Result, load
from ..numerics.ranks import ALONE, Ranks, launched
from .domains import Box, Domain
from .recorder import Recorder, restored_state
from .rules import Rules
from .setups import Setup, earlier
from .values import named, real

_A_THREAD = 2**16  # values: with fewer, another thread costs more than it saves


class _Job(NamedTuple):
    output: str | os.PathLike[str] | None
    force: bool
    resume: bool
    checkpoint_seconds: float | None
    wall_limit_seconds: float | None
    progress: Progress


def _setup(system: Any, options: dict[str, Any]) -> Setup:
    given = {name: value for name, value in options.items() if value is not None}
    if not isinstance(system, Setup):
        return Setup(system, given.pop("grid", None), **given)
    values = named(given.pop("parameters", None), "parameters")
    if given.keys() & {"step", "tolerance"}:
        given = {"step": None, "tolerance": None} | given
    return (replace(system, **given) if given else system).changed(values)


def _with_threads(setup: Setup, ranks: Ranks) -> Setup:
    """Unless they are chosen: our share of the cores, if the grid can keep them busy."""
    if setup.threads or not isinstance(setup.grid, Box):
        return setup
    values = math.prod(part.cells for part in setup.grid.intervals) * len(setup.kernel.inputs)
    most = min(core_count() // ranks.neighbours, values // (ranks.count * _A_THREAD))
    return setup.replaced({"threads": max(most, 1)})


def _evolved(setup: Setup, job: _Job, ranks: Ranks) -> tuple[Result, Verdict]:
    """Only the first of the `ranks` writes, and only its result is whole."""
    with ranks.together():
        rules = Rules(setup := _with_threads(setup, ranks), ranks=ranks)
    identity = setup.identity(ranks) if job.output or ranks.count > 1 else None
    if any(other != identity for other in ranks.everyone(identity)):
        raise InputError("the ranks share one run, so each must call solve with the same problem")
    with contextlib.ExitStack() as stack:
        with ranks.together():
            path = stack.enter_context(claimed(None if ranks.rank else job.output))
        with ranks.together():
            same = {key: value for key, value in (identity or {}).items() if key != "end"}
            if old := earlier(Path(job.output or "") if job.resume else None, "solution", same):
                _, step, time, _ = old._notes["state"]
                if setup.end < time:
                    raise InputError(
                        f"{job.output} has reached t = {time:g}, which is past the end"
                    )
                is_same_end = old._notes["identity"]["end"] == setup.end
                rules = Rules(setup, old._notes["origin"] if is_same_end else (step, time), ranks)
            else:
                refuse_overwriting(path, job.force)
            recorder = Recorder(rules, identity, old, path)
        starts = [restored_state(old, rules.grid(rules.layout.size)) if old else rules.begin()]
        if not (old or ranks.rank):
            setup.warn_of_doubts(stacklevel=5)
        return recorded(
            rules,
            starts.pop(),  # so that nothing here holds on to it
            recorder,
            path,
            expected_end=setup.end,
            checkpoint_seconds=job.checkpoint_seconds,
            wall_limit_seconds=job.wall_limit_seconds,
            progress=no_progress if ranks.rank else job.progress,
        )


def _shared(setup: Setup, job: _Job, ranks: Ranks) -> tuple[Result, Verdict]:
    """Equal explicit steps are split over the ranks, and all else is left to the first."""
    if ranks.count == 1:
        return _evolved(setup, job, ranks)
    found: Any = (None, None)
    if ranks.from_first(bool(setup.is_explicit and setup.step)):
        found = _evolved(setup, job, ranks)
    else:
        with ranks.together():
            found = found if ranks.rank else _evolved(setup, job, ALONE)
    result, verdict = ranks.from_first((None if job.output else found[0], found[1]))
    with ranks.together():  # before the first goes on, and perhaps replaces the file
        result = (result or load(job.output or "")) if ranks.rank else found[0]
    return result, verdict


def solve(
    system: Any,
    grid: Domain | None = None,
    initial: Mapping[Any, Any] | None = None,
    *,
    end: float | None = None,
    step: float | None = None,
    tolerance: float | None = None,
    integrator: str | None = None,
    parameters: Mapping[Any, float] | None = None,
    stop: Mapping[str, Any] | None = None,
    snapshots: int | None = None,
    threads: int | None = None,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    resume: bool = False,
    checkpoint_seconds: float | None = 60,
    wall_limit_seconds: float | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Solve the constraints of a `System`, its built kernel or a `Setup`, and evolve to `end`.

    `initial` maps fields to sympy expressions, numbers, arrays, or functions of the coordinates;
    for a constrained field it is the first guess. A `tolerance` in place of `step` chooses the
    steps. `stop` maps outcomes to comparisons, or to functions of a slice. The result has each
    field and diagnostic as an array [time, x, y, z], or with one value a step.
    """
    options: dict[str, Any] = {"grid": grid, "initial": initial, "end": end, "step": step}
    options |= {"integrator": integrator, "parameters": parameters, "stop": stop}
    options |= {"tolerance": tolerance, "snapshots": snapshots, "threads": threads}
    setup = _setup(system, options)
    if not callable(progress) or not isinstance(output, str | os.PathLike | None):
        raise InputError("progress must be a function of a text and a share, and output a path")
    if resume and (output is None or force):
        raise InputError("resume needs an output to go on from, and excludes force")
    checkpoint_seconds, wall_limit_seconds = (
        None if seconds is None else real(seconds, "a number of seconds")
        for seconds in (checkpoint_seconds, wall_limit_seconds)
    )
    job = _Job(output, force, resume, checkpoint_seconds, wall_limit_seconds, progress)
    ranks = launched() if isinstance(setup.grid, Box) else ALONE
    with ranks.guarded():
        result, verdict = _shared(setup, job, ranks)
    if verdict.outcome == "failed":  # what was reached before it is stored
        raise NumericalError(verdict.reason)
    return result
