"""Solve a `System`."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, NumericalError
from ..evolution.recording import recorded
from ..execution.jobs import Progress, no_progress
from ..io.claims import claimed, refuse_overwriting
from ..io.result import Result
from .domains import Domain
from .recorder import Recorder, restored_state
from .rules import Rules
from .setups import Setup, earlier
from .values import named, real


def _setup(system: Any, options: dict[str, Any]) -> Setup:
    given = {name: value for name, value in options.items() if value is not None}
    if not isinstance(system, Setup):
        return Setup(system, given.pop("grid", None), **given)
    values = named(given.pop("parameters", None), "parameters")
    if given.keys() & {"step", "tolerance"}:
        given = {"step": None, "tolerance": None} | given
    return (replace(system, **given) if given else system).changed(values)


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
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    resume: bool = False,
    checkpoint_seconds: float | None = 60,
    wall_limit_seconds: float | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Solve the constraints of a `System`, its built kernel or a `Setup`, and evolve to `end`.

    `initial` maps fields to sympy expressions, numbers, arrays, or functions of the coordinate;
    for a constrained field it is the first guess. A `tolerance` in place of `step` chooses the
    steps. `stop` maps outcomes to comparisons, or to functions of a slice. The result has each
    field and diagnostic as an array [time, point], or with one value a step.
    """
    options: dict[str, Any] = {"grid": grid, "initial": initial, "end": end, "step": step}
    options |= {"integrator": integrator, "parameters": parameters, "stop": stop}
    setup = _setup(system, options | {"tolerance": tolerance, "snapshots": snapshots})
    if not callable(progress) or not isinstance(output, str | os.PathLike | None):
        raise InputError("progress must be a function of a text and a share, and output a path")
    if resume and (output is None or force):
        raise InputError("resume needs an output to go on from, and excludes force")
    checkpoint_seconds, wall_limit_seconds = (
        None if seconds is None else real(seconds, "a number of seconds")
        for seconds in (checkpoint_seconds, wall_limit_seconds)
    )
    rules, identity = Rules(setup), None if output is None else setup.identity()
    with claimed(output) as path:
        same = {key: value for key, value in (identity or {}).items() if key != "end"}
        if old := earlier(path if resume else None, "solution", same):
            start, is_same_end = restored_state(old), old._notes["identity"]["end"] == setup.end
            if setup.end < start.time:
                raise InputError(f"{path} has reached t = {start.time:g}, which is past the end")
            rules = Rules(setup, old._notes["origin"] if is_same_end else (start.step, start.time))
        else:
            refuse_overwriting(path, force)
            start = rules.begin()
            setup.warn_of_doubts()
        result, verdict = recorded(
            rules,
            start,
            Recorder(rules, identity, old),
            path,
            expected_end=setup.end,
            checkpoint_seconds=checkpoint_seconds,
            wall_limit_seconds=wall_limit_seconds,
            progress=progress,
        )
    if verdict.outcome == "failed":  # what was reached before it is stored
        raise NumericalError(verdict.reason)
    return result
