"""The main job: one recorded evolution, with the runs at other resolutions that give its errors."""

import os
import time
import warnings
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from pathlib import Path

from ...errors import InputError, ParameterWarning
from ...evolution.driver import Verdict
from ...evolution.grids import RATIO
from ...evolution.recording import checkpoint_timer, recorded
from ...execution.jobs import Progress, Timer, no_progress
from ...execution.workers import Workers, started_workers
from ...io.claims import claimed, refuse_overwriting
from ...io.store.result import Result, load, save
from ...parameters.model import Parameters
from ...parameters.reading import load_parameters
from ...parameters.resuming import deciding, require_same_job, restored
from ..kernels import built_ahead, evolution_kernel
from ..measure.reading import Reading
from ..measure.recorder import RunRecorder
from ..rules.slicings import as_stored, fallback, has_gauge_trouble, in_a_regular_slicing
from ..rules.spacetime import Spacetime
from ..state import State
from ..symmetries import begin, resume
from .estimates import Summary, has_failed, on_one_grid
from .ladder import Ladder, unrecorded_run, with_errors, workers_for

_MAY_CHANGE_ON_RESUMING = (
    "search",
    "time.end",
    "time.max_steps",
    "output.checkpoint_seconds",
    "output.wall_limit_seconds",
)
_WITHOUT_ERRORS = {
    "outcome": "time-limit",
    "reason": "stopped before the other resolutions had finished; --resume continues them",
    "finished": False,
}
_OWN_SHARE = 0.5  # The recorded run takes about this share of a job's time.


def _resumed(p: Parameters, old: Result) -> tuple[Spacetime, State]:
    values = deciding(p, _MAY_CHANGE_ON_RESUMING)
    require_same_job(old, "run", p, values, evolution_kernel(p).hash)
    spacetime, state = resume(p, old)
    if p.time.end is not None and p.time.end < state.time:
        raise InputError(f"{old.path} has reached t = {state.time:g}, which is past time.end")
    return spacetime, state


class _RunFile(RunRecorder):
    """A recorder whose results also hold the other resolutions, as far as they have come."""

    def __init__(
        self, spacetime: Spacetime, path: Path | None, ladder: Ladder | None, remarks: Summary
    ) -> None:
        super().__init__(spacetime, path)
        self._ladder, self._remarks = ladder, remarks

    def result(self, state: State, reading: Reading, verdict: Verdict) -> Result:
        own = super().result(state, reading, verdict)
        summary = on_one_grid(own.summary) | self._remarks
        summary |= _WITHOUT_ERRORS if self._ladder and summary["finished"] else {}
        notes = own.notes | {"grid_summary": own.summary}
        return self.with_ladder(replace(own, summary=summary, notes=notes))

    def with_ladder(self, result: Result) -> Result:
        if not self._ladder:
            return result
        notes, numbers = self._ladder.stored()
        arrays = {"state": result.state_arrays["state"], "progress": numbers}
        return replace(result, notes=result.notes | {"progress": notes}, state_arrays=arrays)


@dataclass
class _Job:
    path: Path | None
    old: Result | None  # The first attempt continues this.
    errors: bool
    executor: Executor | None
    workers: int | None
    wall_limit: Timer
    progress: Progress

    def attempt(self, p: Parameters, slicing_reason: str | None) -> Result:
        """Make the recorded run in one slicing, and then its errors."""
        old, self.old = self.old, None
        slicing_reason = slicing_reason or (old.summary.get("slicing_reason") if old else None)
        remarks = {"slicing_reason": slicing_reason} if slicing_reason else {}
        seconds = min(p.output.checkpoint_seconds, self.wall_limit.seconds_left)
        ladder = Ladder(p, unrecorded_run, seconds) if self.errors else None
        count = workers_for(p, self.workers) if ladder else 1
        with (
            built_ahead(p, workers_for(p, self.workers)),
            started_workers(self.executor, count) as team,
        ):
            spacetime, start = _resumed(p, old) if old else begin(p)
            file = _RunFile(spacetime, self.path, ladder, remarks)
            if old:
                file.take_over(old, start.step)
            if ladder and old and "progress" in old.notes:
                ladder.restore(old)
            if ladder:
                ladder.start(team)
            result = self._recorded(spacetime, start, file)
            own = result.notes["grid_summary"]
            if ladder and own["finished"] and not (has_gauge_trouble(own) and fallback(p)):
                result = self._with_errors(result, file, ladder, team)
            return load(self.path) if self.path else result

    def _recorded(self, spacetime: Spacetime, start: State, file: _RunFile) -> Result:
        p, share = spacetime.parameters, _OWN_SHARE if self.errors else 1
        return recorded(
            spacetime,
            start,
            file,
            self.path,
            expected_end=p.time.end or spacetime.usual_duration,
            checkpoint_seconds=p.output.checkpoint_seconds,
            wall_limit_seconds=self.wall_limit.seconds_left,
            progress=lambda text, done: self.progress(text, share * done),
        )[0]

    def _with_errors(self, result: Result, file: _RunFile, ladder: Ladder, team: Workers) -> Result:
        own, interval = (
            result.notes["grid_summary"],
            result.parameters["output.checkpoint_seconds"],
        )
        next_checkpoint, left = Timer(interval), 1 - _OWN_SHARE
        try:
            for level in ladder.climb(team, own):
                left /= 2 if level > 0 else 1  # A coarser run ends long before the others.
                self.progress(f"a grid {RATIO**level:.2g} times as fine, for the errors", 1 - left)
                if self.wall_limit.has_run_out and not ladder.is_complete:
                    break
                if self.path and next_checkpoint.has_run_out:
                    began = time.monotonic()
                    save(file.with_ladder(result), self.path)
                    next_checkpoint = checkpoint_timer(interval, began)
            else:
                remarks = {n: v for n, v in result.summary.items() if n == "slicing_reason"}
                result = replace(result, summary=ladder.summary(own) | remarks)
        finally:
            result = file.with_ladder(result)
            result = save(result, self.path) if self.path else result
        return result


def unrecorded_summary(p: Parameters, errors: bool) -> Summary:
    """Return the summary that `run` would give, from runs in this process that record nothing."""

    def attempt(p: Parameters, slicing_reason: str | None) -> tuple[Parameters, Summary, Summary]:
        own = unrecorded_run(p)
        assert isinstance(own, dict)
        return p, own, {"slicing_reason": slicing_reason} if slicing_reason else {}

    p, own, remarks = in_a_regular_slicing(p, attempt, lambda found: found[1])
    found = with_errors(p, unrecorded_run, own, Workers(None, 1)) if errors else on_one_grid(own)
    return found | remarks


def run(
    parameters: Parameters | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    resume: bool = False,
    errors: bool = True,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Evolve one spacetime, and return its outcome, its numbers and its recorded arrays.

    Each physical number is the best estimate of its continuum value, and has a `NAME_error`. A
    numerical failure is an outcome, and raises nothing.

    Args:
        parameters: What `load_parameters` returned. The default is the paper's pulse.
        output: The run file. Without one, the result is kept in memory only.
        force: Overwrite an existing `output`.
        resume: Continue from `output` if it exists. The `parameters` then default to its own.
        errors: Repeat the run at other resolutions. If false, the numbers are those of one grid.
        executor: Where those runs are made. By default they get local processes.
        workers: How many of them are made at once. The default is one for each core.
        progress: A function that is called with a line of text and the share that is done.

    Returns:
        A `Result`. Its summary has the outcome and the numbers, and its arrays are those of the
        grid that the parameters give.

    Example:
        >>> result = gbssn.run(gbssn.load_parameters(overrides={"initial.amplitude": 0.02}))
        >>> result.outcome, round(result.max_central_ricci, 1)
        ('dispersed', 17.4)
    """
    if resume and (output is None or force):
        raise InputError("--resume needs the name of the run file, and excludes --force")
    with claimed(output) as path:
        old = load(path) if path and resume and (path.exists() or parameters is None) else None
        if old:
            p = as_stored(parameters, old.parameters) if parameters else restored(old)
        else:
            refuse_overwriting(path, force, ", or --resume to continue it")
            p = parameters or load_parameters()
        wall_limit = Timer(p.output.wall_limit_seconds)
        job = _Job(path, old, errors, executor, workers, wall_limit, progress)
        result = in_a_regular_slicing(p, job.attempt, lambda r: r.notes["grid_summary"])
    for name in ("slicing_reason", "warning"):
        if result.summary.get(name) and not has_failed(result.summary):
            warnings.warn(result.summary[name], ParameterWarning, stacklevel=2)
    return result
