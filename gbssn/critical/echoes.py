"""Follow the critical solution for many echoes, at two resolutions."""

import math
import os
from concurrent.futures import Executor
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, NumericalError
from ..io.claims import claimed
from ..io.result import Result, Variable, plain
from ..io.store import save
from ..jobs import Progress, Timer, no_progress
from ..parameters.model import Parameters
from ..parameters.reading import changed, load_parameters
from ..parameters.writing import earlier_result, stored, table_notes
from ..spacetime import checkpoint
from ..spacetime.evolution import Spacetime
from ..spacetime.kernels import evolution_kernel, require_kernel
from ..workers import Workers, hired
from . import restarts, similarity
from .brackets import guide
from .ledger import Ledger
from .periods import Centre
from .scaling import TooFewDataError
from .search import complete, search_identity
from .starting import tuned_parameters
from .tracking import APART, Leg, Track, central_series, next_round
from .trials import Family, trial

_REFINEMENTS = (2.2, 2.8)  # of the grid and the step; the first only gives the error
_FIRST_BRACKET = 1e-8


def _refined(p: Parameters, factor: float) -> Parameters:
    finer = (
        {"grid.points": round(p.grid.points * factor)}
        if p.grid.points
        else {"grid.spacing": p.grid.spacing / factor}
    )
    return changed(
        p,
        finer
        | {
            "search.tolerance": _FIRST_BRACKET,
            "search.fit": False,
            "output.wall_limit_seconds": None,
        },
    )


def _first_track(p: Parameters, kernel: str) -> Track:
    """A task for a worker: the two ends of a bracket, where they begin to part."""
    require_kernel(p, kernel)
    job, family = Ledger(ways=1), Family(p, kernel)
    found = complete(p, job, Workers(None, 1))
    if (
        job.bracket is None
        or (bracket := guide(job.bracket, job.trials)).delta > 1000 * _FIRST_BRACKET
    ):
        raise NumericalError(f"the threshold could not be approached: {found.reason}")
    quiet, collapsing = (
        end if end.states else trial(family, end.value, True)
        for end in (bracket.quiet, bracket.collapsing)
    )
    rows = restarts.compared_rows(evolution_kernel(p).fields)
    step = restarts.last_agreement(quiet, collapsing, rows, APART) or 0
    scales = Spacetime.begin(family.member(bracket.middle))[0].scales
    leg = Leg(quiet.centre[: step + 1], collapsing.centre[: step + 1], 0.0)
    return Track(scales, quiet.states[step], collapsing.states[step], quiet.compactness, (leg,))


def _advanced(p: Parameters, kernel: str, track: Track | None) -> Track | str:
    """A failure is returned, so that what was reached before it is kept."""
    try:
        return _first_track(p, kernel) if track is None else next_round(p, kernel, track)
    except NumericalError as error:
        return str(error)


def _half_echoes(track: Track | None) -> int:
    try:
        return max(len(Centre(*central_series(track)[:2]).zeros) - 1, 0) if track else 0
    except TooFewDataError:
        return 0


def _packed(track: Track, name: str) -> tuple[dict[str, Any], dict[str, Any]]:
    notes = {
        "scales": asdict(track.scales),
        "states": [checkpoint.state_notes(state) for state in (track.quiet, track.collapsing)],
        "compactness": track.compactness,
        "legs": [(len(leg.quiet), leg.log_scale, leg.share) for leg in track.legs],
        "snapshots": [snapshot.shape[1] for snapshot in track.snapshots],
    }
    arrays = {
        f"{name}_pair": np.array([track.quiet.u, track.collapsing.u]),
        f"{name}_legs": np.vstack([np.hstack([leg.quiet, leg.collapsing]) for leg in track.legs]),
        f"{name}_snapshots": np.hstack(track.snapshots) if track.snapshots else np.empty((0, 0)),
    }
    return notes, arrays


def _unpacked(p: Parameters, old: Result, name: str) -> Track | None:
    if (notes := old._notes.get(name)) is None:
        return None
    quiet, collapsing = map(checkpoint.restored_state, old._arrays[f"{name}_pair"], notes["states"])
    parts = np.split(old._arrays[f"{name}_legs"], np.cumsum([leg[0] for leg in notes["legs"]]))
    legs = tuple(
        Leg(rows[:, :2], rows[:, 2:], *leg[1:])
        for rows, leg in zip(parts, notes["legs"], strict=False)
    )
    snapshots = np.split(
        old._arrays[f"{name}_snapshots"], np.cumsum(notes["snapshots"], dtype=int), axis=1
    )[:-1]
    scales = checkpoint.restored_scales(p, notes["scales"])
    return Track(scales, quiet, collapsing, notes["compactness"], legs, tuple(snapshots))


def _findings(
    coarse: Track | None, fine: Track | None
) -> tuple[dict[str, Any], dict[str, Variable]]:
    names = similarity.Measures._fields
    try:
        if coarse is None or fine is None:
            raise TooFewDataError("the critical solution has not been reached")
        rough, best = similarity.measures(coarse), similarity.measures(fine)
    except TooFewDataError as lack:
        parts = {"": None, "_error": None, "_reason": str(lack)}
        return {name + part: value for name in names for part, value in parts.items()}, {}
    found: dict[str, Any] = {}
    for name, first, second in zip(names, rough, best, strict=True):
        found |= {
            name: second.value,
            f"{name}_error": math.hypot(second.error, second.value - first.value),
        }
    remaining, profiles = similarity.self_similar_profiles(fine, best.echo_period.value)
    if len(remaining) >= 4:
        found["repetition"] = similarity.repetition(profiles, best.echo_period.value)
    steps, field, _ = central_series(fine)
    centre = Centre(steps, field)
    to_go = centre.before_end - centre.accumulation(len(centre.zeros) - 1, best.echo_period.value)
    found["accumulation_time"] = float(to_go[0])
    variables = {
        "time_to_accumulation": Variable(("step",), to_go, "T* − T"),
        "central_Psi": Variable(("step",), field),
        "crossing": Variable(("crossing",), remaining, "T* − T at a zero of Ψ(0)"),
        **{name: Variable(("crossing", "point"), rows) for name, rows in profiles.items()},
    }
    return found, variables


def _result(
    p: Parameters, tracks: dict[str, Track | None], reason: str, finished: bool, path: Path | None
) -> Result:
    found, variables = _findings(*tracks.values())
    reached = min(map(_half_echoes, tracks.values()))
    summary = {
        "half_echoes": reached,
        "converged": reached >= p.search.half_echoes,
        "finished": finished,
        "reason": reason,
        **found,
        "kernel_hash": evolution_kernel(p).hash,
    }
    notes = table_notes(p)
    arrays: dict[str, Any] = {}
    for name, track in tracks.items():
        if track:
            notes[name], packed = _packed(track, name)
            arrays |= packed
    result = Result("echoes", plain(summary), stored(p), None, variables, notes, arrays)
    return save(result, path) if path else result


def echoes(
    parameters: Parameters | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Track the critical solution for `search.half_echoes`. The default preset here is deep.

    An existing `output` is continued, unless `force` says to start again.
    """
    p = tuned_parameters(parameters or load_parameters(preset="deep"))
    if p.grid.map != "log":
        raise InputError("the echoes outrun any fixed grid: use --preset deep")
    if p.time.step or p.time.end is not None:
        raise InputError("the echoes need steps that follow them: unset time.step and time.end")
    kernel, timer = evolution_kernel(p).hash, Timer(p.output.wall_limit_seconds)
    levels = dict(zip(("coarse", "fine"), (_refined(p, f) for f in _REFINEMENTS), strict=True))
    tracks: dict[str, Track | None] = dict.fromkeys(levels)
    failures: dict[str, str] = {}
    with claimed(output) as path, hired(executor, workers) as team:
        if old := earlier_result(path, force, "echoes", search_identity(p), kernel):
            tracks = {name: _unpacked(p, old, name) for name in levels}
        unfinished = "unfinished: the same command resumes it"
        while going := [
            name
            for name, track in tracks.items()
            if name not in failures and _half_echoes(track) < p.search.half_echoes
        ]:
            if timer.has_run_out:
                return _result(p, tracks, unfinished, False, path)
            tasks = [(levels[name], kernel, tracks[name]) for name in going]
            for name, outcome in zip(going, team.map(_advanced, tasks), strict=True):
                if isinstance(outcome, str):
                    failures[name] = outcome
                else:
                    tracks[name] = outcome
            reached = _result(p, tracks, unfinished, False, path).half_echoes
            progress(f"{reached} half echoes", reached / p.search.half_echoes)
        reason = next(iter(failures.values()), "the echoes asked for were reached")
        return _result(p, tracks, reason, True, path)
