"""Solve a `System`."""

import contextlib
import math
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.driver import Verdict
from ..evolution.recording import recorded
from ..execution.jobs import Progress, no_progress
from ..execution.workers import core_count
from ..io.claims import claimed, refuse_overwriting
from ..io.signals import deferred_signals
from ..io.store.fingerprints import digest
from ..io.store.result import Result, load
from ..io.store.spool import Spool
from ..numerics.grids.ranks import ALONE, Ranks, joined_ranks
from .domains import Box, Domain
from .recorder import SolutionRecorder, broadcast, restored_state
from .rules import Rules
from .setups import Setup, stored_job
from .values import by_name, real

_VALUES_PER_THREAD = 2**16  # With fewer values, another thread costs more than it saves.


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
    values = by_name(given.pop("parameters", None), "parameters")
    if given.keys() & {"step", "tolerance"}:
        given = {"step": None, "tolerance": None} | given
    return (replace(system, **given) if given else system).changed(values)


def _with_threads(setup: Setup, ranks: Ranks) -> Setup:
    """Give a setup without `threads` this rank's share of the cores, if its grid is large."""
    if setup.threads or not isinstance(setup.grid, Box):
        return setup
    values = math.prod(part.cells for part in setup.grid.intervals) * len(setup.kernel.inputs)
    most = min(core_count() // ranks.core_sharers, values // (ranks.count * _VALUES_PER_THREAD))
    return setup.replaced({"threads": max(most, 1)})


def _require_same(ranks: Ranks, own: Mapping[str, Any], remedy: str) -> None:
    """Raise InputError on every rank if any entry of `own` differs between the ranks."""
    first, *others = ranks.everyone(own)
    for rank, theirs in enumerate(others, 1):
        for key in (key for key in first if first[key] != theirs[key]):
            raise InputError(f"ranks 0 and {rank} differ in their {key}: {remedy}")


def _require_same_file(ranks: Ranks, stored: Result | None, job: _Job) -> None:
    """Check that all ranks have opened the same file.

    Each rank opens the output for itself, and a node's local disk may hold another file of that
    name.
    """
    stamp = None
    with ranks.together():
        if stored and ranks.count > 1:
            state, count = stored.state_arrays["state"], ranks.count
            # Each read is only as large as the part that one rank holds.
            digests = [digest(state[k, j::count]) for k, j in np.ndindex(state.shape[0], count)]
            stamp = stored.notes["identity"], stored.notes["state"], digests
    remedy = "put it in a folder that all ranks share"
    _require_same(ranks, {f"copies of {job.output}": stamp}, remedy)


def _evolved(setup: Setup, job: _Job, ranks: Ranks) -> tuple[Result, Verdict]:
    """Run or resume the evolution. Only rank 0 writes, and only its result is complete."""
    with ranks.together():
        rules = Rules(setup := _with_threads(setup, ranks), ranks=ranks)
    identity = setup.identity(ranks) if job.output else None
    with contextlib.ExitStack() as stack:
        with ranks.together():
            path = stack.enter_context(claimed(None if ranks.rank else job.output))
        with ranks.together():
            same = {key: value for key, value in (identity or {}).items() if key != "end"}
            if old := stored_job(Path(job.output or "") if job.resume else None, "solution", same):
                _, step, time, _ = old.notes["state"]
                if setup.end < time:
                    raise InputError(
                        f"{job.output} has reached t = {time:g}, which is past the end"
                    )
                # A stop condition may end a run between two of its equal steps.
                keeps_step_times = old.notes["identity"]["end"] == setup.end and not old.finished
                rules = Rules(
                    setup, old.notes["origin"] if keeps_step_times else (step, time), ranks
                )
            else:
                refuse_overwriting(path, job.force)
            recorder = SolutionRecorder(rules, identity, old, path)
        _require_same_file(ranks, old, job)
        starts = [restored_state(old, rules.grid(rules.layout.size)) if old else rules.begin()]
        if not (old or ranks.rank):
            setup.warn_of_missing_values(stacklevel=5)
        return recorded(
            rules,
            starts.pop(),  # No reference is kept here, so that its memory can be freed.
            recorder,
            path,
            expected_end=setup.end,
            checkpoint_seconds=job.checkpoint_seconds,
            wall_limit_seconds=job.wall_limit_seconds,
            progress=no_progress if ranks.rank else job.progress,
        )


def _result_on_every_rank(found: Any, job: _Job, ranks: Ranks) -> Result:
    """Give every rank the result that rank 0 has `found`, from its file or by broadcast."""
    if job.output:
        with ranks.together():
            stored = load(job.output)
        # Do this before rank 0 continues, and perhaps replaces the file.
        _require_same_file(ranks, stored, job)
        return stored if ranks.rank else found
    outline = found and replace(
        found,
        variables={name: v._replace(values=None) for name, v in found.variables.items()},
        state_arrays=dict.fromkeys(found.state_arrays),
    )
    outline, buffer = ranks.from_first(outline), Spool(None)
    own = found or outline
    variables = {
        name: v._replace(values=broadcast(v.values, ranks, buffer))
        for name, v in own.variables.items()
    }
    arrays = {name: broadcast(values, ranks, buffer) for name, values in own.state_arrays.items()}
    return replace(own, variables=variables, state_arrays=arrays)


def _evolved_on_ranks(setup: Setup, job: _Job, ranks: Ranks) -> tuple[Result, Verdict]:
    """Share a run with fixed explicit steps among the ranks, and leave any other run to rank 0."""
    if ranks.count == 1:
        return _evolved(setup, job, ranks)
    with ranks.together():
        own = setup.definition() | {"output": job.output and os.fspath(job.output)}
    remedy = "they share one run, so each must call solve alike, or else pass communicator=False"
    _require_same(ranks, own | {"resume": bool(job.resume)}, remedy)
    found, verdict = None, None
    if setup.is_explicit and setup.step:
        found, verdict = _evolved(setup, job, ranks)
    else:
        # If a signal killed a waiting rank, the launcher would kill rank 0 before it had saved.
        with deferred_signals() if ranks.rank else contextlib.nullcontext(), ranks.together():
            try:
                if not ranks.rank:
                    found, verdict = _evolved(setup, job, ALONE)
            finally:
                ranks.wait()
    shared: Any = ranks.from_first(verdict)
    return _result_on_every_rank(None if ranks.rank else found, job, ranks), shared


def _checked_job(job: _Job) -> _Job:
    if not callable(job.progress) or not isinstance(job.output, str | os.PathLike | None):
        raise InputError("progress must be a function of a text and a fraction, and output a path")
    if job.resume and (job.output is None or job.force):
        raise InputError("resume needs an output to continue from, and excludes force")
    checkpoint, wall_limit = (
        None if seconds is None else real(seconds, "a number of seconds")
        for seconds in (job.checkpoint_seconds, job.wall_limit_seconds)
    )
    return job._replace(checkpoint_seconds=checkpoint, wall_limit_seconds=wall_limit)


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
    communicator: Any = None,
) -> Result:
    """Solve the constraints of a system, and evolve it in time.

    Args:
        system: A `System`, the kernel that `build` made of it, or a `Setup`. The other arguments
            override those of a `Setup`.
        grid: An `Interval`, a `Box`, a `Zoom`, or parameters that describe a spacetime's grid.
        initial: For each field, a sympy expression, a number, an array or a function of the
            coordinates. For a constrained field this is the initial guess.
        end: The final time. Without it, only the constraints are solved.
        step: The time step.
        tolerance: The error tolerance for adaptive time steps, in place of `step`.
        integrator: The name of the time integrator.
        parameters: Values that replace the defaults of the system's parameters.
        stop: For each named outcome, a comparison or a function of a slice that ends the run.
        snapshots: The number of slices to keep.
        threads: The number of threads that work on a `Box`.
        output: The file in which to store the result and its checkpoints.
        force: Whether to overwrite `output`.
        resume: Whether to continue from `output`, if it exists.
        checkpoint_seconds: The wall-clock time between checkpoints.
        wall_limit_seconds: The wall-clock time after which the run stops unfinished.
        progress: A function that is called with a description and the fraction that is done.
        communicator: The mpi4py communicator whose ranks share a run on a `Box`. By default all
            the launched ranks share it. With False, each process works alone.

    Returns:
        A result that holds each field and diagnostic as an array [time, x, y, z]. A diagnostic
        that is made of reductions has one value for each step.

    Example:
        >>> grid, initial = gbssn.Interval(0, 1, 50), {u: sympy.sin(sympy.pi * x)}
        >>> result = gbssn.solve(heat, grid, initial, end=1, tolerance=1e-6)
        >>> final = result["u"][-1]
    """
    options: dict[str, Any] = {"grid": grid, "initial": initial, "end": end, "step": step}
    options |= {"integrator": integrator, "parameters": parameters, "stop": stop}
    options |= {"tolerance": tolerance, "snapshots": snapshots, "threads": threads}
    job = _Job(output, force, resume, checkpoint_seconds, wall_limit_seconds, progress)
    domain = system.grid if grid is None and isinstance(system, Setup) else grid
    is_box = isinstance(domain, Box) and len(domain.intervals) > 1
    with joined_ranks(communicator if is_box else False) as ranks:
        with ranks.together():
            setup, job = _setup(system, options), _checked_job(job)
        result, verdict = _evolved_on_ranks(setup, job, ranks)
    if verdict.outcome == "failed":  # The evolution up to the failure has been stored.
        raise NumericalError(verdict.reason)
    return result
