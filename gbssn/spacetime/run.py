"""The main job: one evolution, recorded, and checkpointed in its own run file."""

import contextlib
import os
import warnings
from dataclasses import replace
from pathlib import Path

from ..errors import InputError, ParameterWarning
from ..evolution.recording import recorded
from ..execution.jobs import Progress, no_progress
from ..io.claims import claimed, refuse_overwriting
from ..io.files import write_failure
from ..io.result import Result
from ..io.store import load, save
from ..parameters.model import Parameters
from ..parameters.reading import load_parameters
from ..parameters.resuming import as_begun, deciding, require_same_job, restored
from . import checkpoint
from .accuracy import errors_of, hole_errors
from .kernels import evolution_kernel
from .recorder import Recorder
from .spacetime import Spacetime
from .state import State
from .symmetries import rules_of

_MAY_CHANGE_ON_RESUMING = (
    "search",
    "time.end",
    "time.max_steps",
    "output.checkpoint_seconds",
    "output.wall_limit_seconds",
)


def _resumed(p: Parameters, old: Result) -> tuple[Spacetime, State]:
    values = deciding(p, _MAY_CHANGE_ON_RESUMING)
    require_same_job(old, "run", p, values, evolution_kernel(p).hash)
    state = checkpoint.restored_state(old._arrays["state"], old._notes["state"])
    if p.time.end is not None and p.time.end < state.time:
        raise InputError(f"{old.path} has reached t = {state.time:g}, which is past time.end")
    return rules_of(p)(p, checkpoint.restored_scales(p, old._notes["scales"])), state


def _evolved(
    spacetime: Spacetime,
    start: State,
    recorder: Recorder,
    path: Path | None,
    errors: bool,
    progress: Progress,
) -> Result:
    p = spacetime.parameters
    result, _ = recorded(
        spacetime,
        start,
        recorder,
        path,
        expected_end=p.time.end or 1.5 * spacetime.deadlines.crossing,
        checkpoint_seconds=p.output.checkpoint_seconds,
        wall_limit_seconds=p.output.wall_limit_seconds,
        progress=progress,
    )
    if (
        result.finished
        and result.outcome != "failed"
        and (errors or result.summary.get("final_mass"))
    ):
        found = (errors_of if errors else hole_errors)(p, result.summary, progress)
        result = replace(result, summary=result.summary | found)
        result = save(result, path) if path else result
    if result.warning and result.outcome != "failed":
        warnings.warn(result.warning, ParameterWarning, stacklevel=3)
    if path:
        return load(path)
    in_memory = {name: v._replace(values=v.values[:]) for name, v in result._variables.items()}
    return replace(result, _variables=in_memory)


def run(
    parameters: Parameters | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    resume: bool = False,
    errors: bool = False,
    progress: Progress = no_progress,
) -> Result:
    """Evolve one spacetime. A numerical failure is an outcome, and raises nothing.

    With `resume`, continue from `output` if it exists; `parameters` then default to its own.
    With `errors`, two more runs give NAME_error for each physical number.
    """
    if resume and (output is None or force):
        raise InputError("--resume needs the name of the run file, and excludes --force")
    with claimed(output) as path:
        old = load(path) if path and resume and (path.exists() or parameters is None) else None
        if old:
            spacetime, state = _resumed(
                as_begun(parameters, path) if parameters else restored(old), old
            )
        else:
            refuse_overwriting(path, force, ", or --resume to continue it")
            p = parameters or load_parameters()
            spacetime, state = rules_of(p).begin(p)
        try:
            with contextlib.closing(Recorder(spacetime, path)) as recorder:
                if old:
                    recorder.take_over(old, state.step)
                return _evolved(spacetime, state, recorder, path, errors, progress)
        except OSError as error:
            raise write_failure(path or Path("the temporary folder"), error) from None
