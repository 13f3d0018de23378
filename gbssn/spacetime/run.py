"""The main job: one evolution, recorded, and checkpointed in its own run file."""

import contextlib
import os
import warnings
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import InputError, ParameterWarning
from ..io.claims import claimed, refuse_overwriting
from ..io.result import Result, plain
from ..io.store import load, save, write_failure
from ..jobs import Progress, Timer, deferred_signals, no_progress
from ..numerics.vectors import instruction_set
from ..parameters.model import Parameters
from ..parameters.reading import load_parameters
from ..parameters.writing import deciding, require_same_job, restored, stored, table_notes
from . import checkpoint
from .evolution import Spacetime
from .kernels import evolution_kernel
from .outcome import Verdict
from .reading import Reading
from .recorder import Recorder
from .state import State, peak_ricci

_MAY_CHANGE_ON_RESUMING = (
    "search",
    "time.end",
    "time.max_steps",
    "output.checkpoint_seconds",
    "output.wall_limit_seconds",
)
_UNFINISHED = Verdict("time-limit", "stopped early; --resume continues it")


def summary(
    spacetime: Spacetime, state: State, reading: Reading, verdict: Verdict
) -> dict[str, Any]:
    horizon = reading.horizon if verdict.outcome != "failed" else None
    values = {
        "outcome": verdict.outcome,
        "reason": verdict.reason,
        "finished": verdict is not _UNFINISHED,
        "bound": verdict.bound,
        "adm_mass": spacetime.scales.adm_mass,
        "max_central_ricci": peak_ricci(state, reading.central("ricci")),
        "time": state.time,
        "proper_time": state.proper_time,
        "steps": state.step,
        "horizon_mass": horizon.mass if horizon else None,
    }
    if spacetime.scales.star_frequency is not None:
        values["star_frequency"] = spacetime.scales.star_frequency
    if spacetime.parameters.gauge.shift != "zero":
        values["eta"] = spacetime.eta
    return dict(plain(values))


def _result(
    spacetime: Spacetime, recorder: Recorder, state: State, reading: Reading, verdict: Verdict
) -> Result:
    recorder.record_profiles(state, reading)
    provenance = {"kernel_hash": spacetime.kernel.hash, "instruction_set": instruction_set()}
    notes = {"state": checkpoint.state_notes(state), "scales": asdict(spacetime.scales)}
    return Result(
        "run",
        summary(spacetime, state, reading, verdict) | provenance,
        stored(spacetime.parameters),
        _variables=recorder.variables(state.step),
        _notes=notes | table_notes(spacetime.parameters),
        _arrays={"state": state.u},
    )


def _resumed(parameters: Parameters, old: Result) -> tuple[Spacetime, State]:
    values = deciding(parameters, _MAY_CHANGE_ON_RESUMING)
    kernel, release = evolution_kernel(parameters).hash, old._notes["gbssn_version"]
    # Within a release another kernel means edited equations; across releases, only other rounding.
    require_same_job(old, "run", values, kernel if release == __version__ else None)
    if kernel != old.kernel_hash:
        message = (
            f"gbssn {release} wrote {old.path} with another kernel: it goes on, not bit for bit"
        )
        warnings.warn(message, ParameterWarning, stacklevel=3)
    state = checkpoint.restored_state(old._arrays["state"], old._notes["state"])
    if parameters.time.end is not None and parameters.time.end < state.time:
        raise InputError(f"{old.path} has reached t = {state.time:g}, which is past time.end")
    return Spacetime(
        parameters, checkpoint.restored_scales(parameters, old._notes["scales"])
    ), state


def _evolved(
    spacetime: Spacetime, start: State, recorder: Recorder, path: Path | None, progress: Progress
) -> Result:
    output, end = spacetime.parameters.output, spacetime.parameters.time.end
    expected = end or 1.5 * spacetime.judge.crossing
    wall_limit, next_checkpoint = Timer(output.wall_limit_seconds), Timer(0)
    with deferred_signals() as signals:
        for state, reading, verdict in spacetime.history(start):
            recorder.record(state, reading)
            if signals or (wall_limit.has_run_out and state is not start):
                verdict = verdict or _UNFINISHED
            if verdict or (path and next_checkpoint.has_run_out):
                result = _result(spacetime, recorder, state, reading, verdict or _UNFINISHED)
                if path:
                    save(result, path)
                next_checkpoint = Timer(output.checkpoint_seconds)
            if verdict:
                break
            if state.step % 16 == 0:
                progress(
                    f"t = {state.time:.4f}, step {state.step}", min(state.time / expected, 0.99)
                )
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
    progress: Progress = no_progress,
) -> Result:
    """Evolve one spacetime. A numerical failure is an outcome, and raises nothing.

    With `resume`, continue from `output` if it exists; `parameters` then default to its own.
    """
    if resume and (output is None or force):
        raise InputError("--resume needs the name of the run file, and excludes --force")
    with claimed(output) as path:
        old = load(path) if path and resume and (path.exists() or parameters is None) else None
        if old:
            spacetime, state = _resumed(parameters or restored(old), old)
        else:
            refuse_overwriting(path, force, ", or --resume to continue it")
            spacetime, state = Spacetime.begin(parameters or load_parameters())
        try:
            with contextlib.closing(Recorder(spacetime, path)) as recorder:
                if old:
                    recorder.take_over(old, state.step)
                return _evolved(spacetime, state, recorder, path, progress)
        except OSError as error:
            raise write_failure(path or Path("the temporary folder"), error) from None
