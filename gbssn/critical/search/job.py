"""The threshold search. Only whole runs from t = 0 end a bracket that is stored or reported."""

import math
import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import accumulate
from pathlib import Path

from ...errors import InputError
from ...execution.jobs import Progress, Timer, no_progress
from ...execution.workers import Workers, started_workers
from ...io.claims import claimed
from ...io.store.packing import stored_progress
from ...io.store.result import Result, save
from ...io.store.saving import Saver
from ...parameters.model import Parameters
from ...parameters.reading import load_parameters
from ..trials import Trial
from .family import Family, HeadStart, whole_run
from .phases import next_plan, why_it_stopped
from .resolutions import other_searches, with_grid_errors
from .spacetimes import as_sliced, family_of
from .starting import tuned_parameters
from .state import Guess, Plan, SearchState
from .thresholds import Threshold

# The time left assumes this many runs for the fits, until all of them are planned.
_USUAL_FIT_RUNS = 30
_FITS_SHARE = 0.33  # They take this share of the time on one grid.
# The search at each resolution usually starts and ends at these places on the progress bar.
_STAGES = {"": (0, 0.5), "coarser": (0.5, 0.76), "finer": (0.76, 1), "finest": (0.9, 1)}
_UNFINISHED = "unfinished: the same command resumes it"
_MOST_WAYS = 8  # More runs at once than this narrow a bracket little faster.


def _sample(family: Family, value: float, head: HeadStart | None) -> Trial:
    """Make one run for the fits, on a worker."""
    run = (head and family.continued(value, head)) or whole_run(family, value, False)
    return replace(run, summary={"first_step": 0} | run.summary)


def _plan(family: Family, search_state: SearchState, workers: Workers) -> Plan:
    return next_plan(
        family.with_minimum_run(search_state.minimum_run),
        search_state,
        replace(workers, count=search_state.ways),
    )


def _pending_runs(family: Family, search_state: SearchState, workers: Workers) -> Iterator[bool]:
    """Make the pending runs, and yield after each whether it was one for the fits."""
    family, values = family.with_minimum_run(search_state.minimum_run), list(search_state.pending)
    if is_sampling := search_state.is_sampling:
        heads = family.head_starts(values, search_state.trials, workers)
        runs = workers.completed(_sample, [(family, v, heads.get(v)) for v in values])
    else:
        runs = workers.completed(whole_run, [(family, v, True) for v in values])
    for _, finished in runs:
        search_state.add(finished)
        yield is_sampling


def _runs(family: Family, search_state: SearchState, workers: Workers) -> Iterator[bool]:
    """Make every run that the search needs, and yield as `_pending_runs` does."""
    while search_state.pending or search_state.adopt(_plan(family, search_state, workers)):
        yield from _pending_runs(family, search_state, workers)
    search_state.lighten(states={})


def _guess_on_coarse_grid(family: Family, search_state: SearchState, workers: Workers) -> None:
    """Find the first digits on a coarse grid. They are a guess, so no whole runs confirm them."""
    if not (quicker := family.coarsened()):
        return
    rough, error = quicker
    coarsened, tolerance, ends = SearchState(search_state.ways), rough.goal.tolerance, None
    while not ends and coarsened.adopt(plan := _plan(rough, coarsened, workers)):
        low, high = plan.values[0], plan.values[-1]
        if plan.restarted_width and 0 < high - low <= tolerance * abs(low):
            ends = low, high
        else:
            deque(_pending_runs(rough, coarsened, workers), 0)
    search_state.extra_steps += coarsened.steps
    if not ends and (found := coarsened.bracket) and found.delta <= tolerance:
        ends = found.low.value, found.high.value
    if ends:
        middle, half = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2
        search_state.guess = Guess(middle, half + error * abs(middle))


def _status(family: Family, search_state: SearchState, sampled: int) -> tuple[str, float]:
    goal = family.goal
    if (bracket := search_state.bracket) is None:
        return f"looking for a bracket, {len(search_state.trials)} runs", 0.0
    text = f"[{bracket.low.value!r}, {bracket.high.value!r}] δp = {bracket.delta:.1e}"
    if sampled:
        wanted = max(sampled + len(search_state.pending), _USUAL_FIT_RUNS)
        return f"{text}, runs for the fits", 1 - _FITS_SHARE * (1 - sampled / wanted)
    done = min(max(math.log(bracket.delta) / math.log(goal.tolerance), 0), 1)
    return text, (0.1 + 0.9 * done) ** family.cost_power * (1 - _FITS_SHARE * goal.fit)


def _stages(
    family: Family, search_state: SearchState, workers: Workers
) -> Iterator[tuple[str, float]]:
    """Make every run on this grid and on the others, and yield the progress after each."""

    def stage(name: str, level: Family, own: SearchState) -> Iterator[tuple[str, float]]:
        start, end = _STAGES[name]
        if name and "coarser" not in (search_state.others or {}):  # That search was left out.
            start = _STAGES["coarser"][0]
        for sampled in accumulate(_runs(level, own, workers)):
            text, share = _status(level, own, sampled)
            yield f"{name} grid: {text}" if name else text, start + (end - start) * share

    if not search_state.trials and not search_state.pending:
        _guess_on_coarse_grid(family, search_state, workers)
    yield from stage("", family, search_state)
    for other in other_searches(family, search_state):
        yield from stage(*other)


def complete(
    family: Family,
    search_state: SearchState,
    workers: Workers,
    path: Path | None = None,
    progress: Progress = no_progress,
    pause: bool = False,
) -> Result:
    """Run until the search is complete, or the wall time is up. With `pause`, make only one run."""
    timer = Timer(family.goal.wall_limit_seconds)
    with Saver(path, workers.count) as saver:
        for status in _stages(family, search_state, workers):
            unfinished = partial(search_state.without_states().result, family, _UNFINISHED)
            if pause or timer.has_run_out:
                return saver.store(unfinished())
            saver.offer(unfinished)
            progress(*status)
    reason = why_it_stopped(family, search_state, workers)
    result = search_state.result(family, reason, with_grid_errors(family, search_state))
    return save(result, path) if path else result


def search(
    parameters: Parameters | Threshold | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Find the threshold of collapse, and return it with the critical exponents and their errors.

    Args:
        parameters: The family of spacetimes, whose `search.parameter` is tuned. A `Threshold`
            does the same for a user's own setup.
        output: The result file. If it exists, the search continues from it.
        force: Start again, and overwrite `output`.
        executor: Where the runs are made. By default they get local processes.
        workers: How many runs are made at once. The default is one for each core.
        progress: A function that is called with a line of text and the share that is done.

    Returns:
        A `Result` with the `threshold`, the bracket, the fits, and a table of the runs.

    Example:
        >>> found = gbssn.search(gbssn.load_parameters(overrides={"initial.centre": 0}))
        >>> round(found.threshold, 6)
        0.303351
    """
    if not isinstance(parameters, Parameters | Threshold | None):
        raise InputError(f"search takes Parameters or a Threshold, not {type(parameters).__name__}")
    family: Family
    if isinstance(parameters, Threshold):
        family = parameters.checked()
    else:
        p = as_sliced(parameters or load_parameters(), None if force else output)
        family = family_of(tuned_parameters(p))
    with claimed(output) as path, started_workers(executor, workers) as team:
        old = family.earlier(path, force)
        search_state = (
            stored_progress(SearchState, old) if old else SearchState(min(team.count, _MOST_WAYS))
        )
        search_state.others = search_state.others or {}
        found = complete(family, search_state, team, path, progress)
        if found.finished and (
            successor := family.successor(search_state.bracket, search_state.trials)
        ):
            return complete(
                successor, SearchState(search_state.ways, others={}), team, path, progress
            )
        return found
