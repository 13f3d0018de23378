"""Follow the critical solution for many echoes, at two resolutions."""

import copy
import math
import os
import warnings
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ...errors import InputError, NumericalError, ParameterWarning, TooFewDataError
from ...evolution.grids import resolution
from ...execution.jobs import Progress, Timer, no_progress
from ...execution.workers import Workers, started_workers
from ...io.claims import claimed
from ...io.store.packing import packed, stored_progress
from ...io.store.record import Variable, plain
from ...io.store.result import Result
from ...io.store.saving import Saver
from ...numerics.grids.extrapolation import extrapolated
from ...parameters.model import Parameters
from ...parameters.reading import changed, load_parameters
from ...parameters.resuming import earlier_result
from ...parameters.writing import stored
from ...spacetime.kernels import evolution_kernel, job_notes, require_kernel
from ...spacetime.roles import Roles
from ...spacetime.rules.remedies import Cause
from ...spacetime.rules.slicings import change_of_slicing, fallback
from ..bisection import last_agreement
from ..brackets import guide
from ..fits.continuous import Shrinking, accumulation_time
from ..fits.findings import null_values
from ..search.family import whole_run
from ..search.job import complete
from ..search.spacetimes import Spacetimes, as_sliced, family_of, search_identity
from ..search.starting import tuned_parameters
from ..search.state import SearchState
from ..trials import blended_start
from . import similarity
from .rounds import (
    LARGEST_SEPARATION,
    GaugeShockError,
    RoundSeries,
    Track,
    central_series,
    next_round,
    shrinking_of,
)

_REFINEMENTS = {"coarse": 2.2, "fine": 2.8}  # The grid and the step are refined by these factors.
_RATIO = _REFINEMENTS["fine"] / _REFINEMENTS["coarse"]
# A longer track averages the noise down, so it gets finer grids to reduce the truncation error to
# match.
_USUAL_HALF_ECHOES, _FINEST = 20, 2.5
_FIRST_BRACKET = 1e-6  # At this δp the two ends separate only after the pulse has come in.
_WIDEST_BRACKET = 1e-5  # Tracking can still start from a bracket this wide.


@dataclass(frozen=True)
class _Level:
    """The state of the tracking at one resolution. After a failure it keeps its progress."""

    factor: float  # The grid is this much finer than the job's, and stays so if the job is resumed.
    opening: SearchState  # This search finds where the track starts.
    track: Track | None = None
    failure: str | None = None
    has_gauge_shock: bool = False


def _refined(p: Parameters, factor: float) -> Parameters:
    opening = {"search.tolerance": _FIRST_BRACKET, "search.fit": False}
    return changed(p, resolution(p, factor) | opening | {"output.wall_limit_seconds": None})


def _advance_opening_search(p: Parameters, level: _Level, kernel: str) -> _Level:
    """Make one more run of the opening search. After the last one, start the track."""
    search_state, family = copy.deepcopy(level.opening), family_of(p)
    require_kernel(family.typical, kernel)
    found = complete(family, search_state, Workers(None, 1), pause=True)
    if not found.finished:
        return replace(level, opening=search_state)
    return replace(
        level, opening=SearchState(ways=1), track=_first_track(family, search_state, found.reason)
    )


def _first_track(family: Spacetimes, search_state: SearchState, reason: str) -> Track:
    """Start a track from the two ends of a bracket, at the step where they begin to separate."""
    bracket = search_state.bracket and guide(search_state.bracket, search_state.trials)
    if not bracket or bracket.delta > _WIDEST_BRACKET:
        causes = [trial.summary.get("cause") for trial in search_state.trials]
        kind = GaugeShockError if Cause.GAUGE_SHOCK in causes else NumericalError
        raise kind(f"the threshold could not be approached: {reason}")
    subcritical, supercritical = (
        end if end.states else whole_run(family, end.value, True)
        for end in (bracket.subcritical, bracket.supercritical)
    )
    kernel = evolution_kernel(family.typical)
    step = last_agreement((subcritical, supercritical), kernel, LARGEST_SEPARATION) or 0
    scales = blended_start(subcritical, supercritical, step, bracket.middle).scales
    leg = RoundSeries(subcritical.centre[: step + 1], supercritical.centre[: step + 1], 0.0)
    pair = subcritical.states[step], supercritical.states[step]
    return Track(bracket.middle, scales, *pair, subcritical.compactness, (leg,))


def _advanced(parameters: Parameters, level: _Level, kernel: str) -> _Level:
    """Advance one resolution by a run or a round, on a worker."""
    p, track = _refined(parameters, level.factor), level.track
    try:
        if track is None:
            return _advance_opening_search(p, level, kernel)
        member = changed(p, {p.search.parameter: track.value})
        return replace(level, track=next_round(member, kernel, track))
    except NumericalError as error:
        return replace(
            level, failure=str(error), has_gauge_shock=isinstance(error, GaugeShockError)
        )


def _half_echoes(track: Track | None, roles: Roles) -> int:
    """Count the half echoes, or for a continuously self-similar solution its e-folds of length."""
    if track and track.late_snapshots:
        density = central_series(track)[0][2]
        return int(math.log(density[-1] / density[len(track.legs[0].subcritical) - 1]) / 2)
    try:
        return max(len(similarity.centre_of(track, roles).zeros) - 1, 0) if track else 0
    except TooFewDataError:
        return 0


def _continuous_findings(
    tracks: Sequence[Track], stretches: Sequence[Shrinking], roles: Roles, orders: tuple[int, int]
) -> tuple[dict[str, Any], dict[str, Variable]]:
    found = null_values(
        similarity.Measures._fields, "the critical solution is continuously self-similar"
    )
    coarse, fine = map(similarity.continuous_gamma, tracks, stretches)
    found["gamma"], found["gamma_error"] = extrapolated(coarse, fine, _RATIO, orders)
    del found["gamma_reason"]
    (steps, field, _), shrinking = central_series(tracks[1])[0], stretches[1]
    found |= {"self_similarity": "continuous"}
    found["accumulation_time"] = accumulation_time(steps, shrinking).value
    remaining, profiles = similarity.continuous_profiles(tracks[1], roles, shrinking)
    return found, {
        "time_to_accumulation": Variable(("step",), shrinking.time_left, "T* − T"),
        roles.echoing.series: Variable(("step",), field[shrinking.steps]),
        "crossing": Variable(("crossing",), remaining, "T* − T at the end of a round"),
        **{name: Variable(("crossing", "point"), rows) for name, rows in profiles.items()},
    }


def _findings(
    coarse: Track | None, fine: Track | None, roles: Roles, orders: tuple[int, int]
) -> tuple[dict[str, Any], dict[str, Variable]]:
    names = similarity.Measures._fields
    try:
        if coarse is None or fine is None:
            raise TooFewDataError("the critical solution has not been reached")
        if len(stretches := list(filter(None, map(shrinking_of, (coarse, fine))))) == 2:
            return _continuous_findings((coarse, fine), stretches, roles, orders)
        coarse_measures, fine_measures = (similarity.measures(t, roles) for t in (coarse, fine))
    except TooFewDataError as lack:
        return null_values(names, str(lack)) | {"self_similarity": None}, {}
    found: dict[str, Any] = {"self_similarity": "discrete"}
    for name, first, second in zip(names, coarse_measures, fine_measures, strict=True):
        found[name], found[f"{name}_error"] = extrapolated(first, second, _RATIO, orders)
    period = fine_measures.echo_period.value
    remaining, profiles = similarity.self_similar_profiles(fine, roles, period)
    if len(remaining) >= 4:
        found["repetition"] = similarity.repetition(profiles, roles, period)
    centre, field = similarity.centre_of(fine, roles), central_series(fine)[0][1]
    time_left = centre.before_end - centre.accumulation(len(centre.zeros) - 1, period)
    found["accumulation_time"] = float(time_left[0])
    variables = {
        "time_to_accumulation": Variable(("step",), time_left, "T* − T"),
        roles.echoing.series: Variable(("step",), field),
        "crossing": Variable(("crossing",), remaining, f"T* − T at a zero of {centre.name}"),
        **{name: Variable(("crossing", "point"), rows) for name, rows in profiles.items()},
    }
    return found, variables


def _result(family: Spacetimes, levels: dict[str, _Level], reason: str, finished: bool) -> Result:
    p, roles = family.parameters, family.roles
    found, variables = _findings(
        levels["coarse"].track, levels["fine"].track, roles, family.error_orders
    )
    reached = min(_half_echoes(level.track, roles) for level in levels.values())
    summary = {
        "half_echoes": reached,
        "converged": reached >= p.search.half_echoes,
        "finished": finished,
        "reason": reason,
        **found,
        "kernel_hash": family.kernel,
    }
    without_states = {
        n: replace(each, opening=each.opening.without_states()) for n, each in levels.items()
    }
    data, numbers = packed(without_states)
    notes = job_notes(p, evolution_kernel(family.typical)) | {"progress": data}
    arrays = {"progress": numbers}
    return Result("echoes", plain(summary), stored(p), None, variables, notes, arrays)


def _tracked(
    family: Spacetimes,
    levels: dict[str, _Level],
    workers: Workers,
    saver: Saver,
    progress: Progress,
) -> Result:
    """Advance both resolutions until they have enough half echoes, fail or run out of time."""
    p, unfinished = family.parameters, "unfinished: the same command resumes it"
    timer, wanted = Timer(p.output.wall_limit_seconds), p.search.half_echoes
    while active := [
        name
        for name, level in levels.items()
        if not level.failure and _half_echoes(level.track, family.roles) < wanted
    ]:
        if timer.has_run_out:
            return saver.store(_result(family, levels, unfinished, False))
        tasks = [(p, levels[name], family.kernel) for name in active]
        for index, level in workers.completed(_advanced, tasks):
            levels[active[index]] = level
            # This result cannot be built later, since a round in this process changes its level.
            so_far = _result(family, levels, unfinished, False)
            saver.offer(partial(replace, so_far))
            progress(f"{so_far.half_echoes} half echoes", so_far.half_echoes / wanted)
        if any(level.has_gauge_shock for level in levels.values()) and (other := fallback(p)):
            shocked = {"cause": Cause.GAUGE_SHOCK, "slicing": p.gauge.lapse}
            warnings.warn(change_of_slicing(shocked, other), ParameterWarning, stacklevel=3)
            fresh = {n: _Level(level.factor, SearchState(ways=1)) for n, level in levels.items()}
            return _tracked(family_of(other), fresh, workers, saver, progress)
    failures = (level.failure for level in levels.values() if level.failure)
    reason = next(failures, "the echoes asked for were reached")
    return saver.store(_result(family, levels, reason, True))


def echoes(
    parameters: Parameters | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Follow the critical solution through many echoes, and measure Δ and γ with their errors.

    Args:
        parameters: What `load_parameters` returned. They must use the log grid and adaptive time
            steps. The key `search.half_echoes` says how far to go.
        output: The result file. If it holds an unfinished job, that job is resumed.
        force: Whether to overwrite `output` and start again.
        executor: Where the two resolutions are run. By default they get local processes.
        workers: How many runs are made at once. The default is one for each core.
        progress: A function that is called with a line of text and the fraction that is done.

    Returns:
        A result with `echo_period`, `gamma` and `central_amplitude`, each with its `NAME_error`,
        and with the self-similar profiles as arrays.

    Example:
        >>> round(gbssn.echoes().echo_period, 4)
        3.4455
    """
    p = tuned_parameters(as_sliced(parameters or load_parameters(), None if force else output))
    p.require_spherical("echoes")
    if p.is_expanding:
        raise InputError("echoes needs flat space at infinity: in a universe, use search")
    if p.grid.map != "log":
        raise InputError("no fixed grid resolves the echoes: use --preset deep")
    if p.time.step or p.time.end is not None:
        raise InputError("the echoes need adaptive time steps: unset time.step and time.end")
    family = family_of(p)
    with claimed(output) as path, started_workers(executor, workers) as pool:
        old = earlier_result(path, force, "echoes", p, search_identity(p), family.kernel)
        fineness = min(max(p.search.half_echoes / _USUAL_HALF_ECHOES, 1), _FINEST)
        levels = {n: _Level(f * fineness, SearchState(ways=1)) for n, f in _REFINEMENTS.items()}
        levels = stored_progress(dict[str, _Level], old) if old else levels
        with Saver(path, len(levels)) as saver:
            return _tracked(family, levels, pool, saver, progress)
