"""The convergence test: three resolutions, and the order of everything that should converge."""

import math
import os
import time
from collections import deque
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.driver import Verdict
from ..evolution.state import State
from ..execution.jobs import Progress, no_progress
from ..execution.workers import Workers, started_workers
from ..io.claims import claimed, refuse_overwriting
from ..io.store.record import Variable, plain
from ..io.store.result import Result, save
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import derivative_weights
from ..parameters.model import Parameters
from ..parameters.reading import load_parameters
from ..spacetime.kernels import require_hash
from ..toolkit.setups import Setup
from .subjects.kinds import subject_of
from .subjects.subject import ConvergenceTest, Measured, Subject

_ROUND_OFF = 1e-12  # An error under this share of the largest field is round-off.
_SHORTFALL = 0.1  # An order may fall short of the design order by this share.
_SLOWER = 1.4  # The finest grid fits the cache less well, and the comparison takes time too.


class _Samples(NamedTuple):
    """One run of a convergence test, as measured at the test's times and places."""

    points: int
    steps: int
    seconds: float
    verdict: Verdict
    reached: int  # The run reached this many of the times.
    measured: Measured  # Each array has the time as its first axis.


def _fields_at(window: list[Any], moment: float) -> Array:
    """Interpolate the fields of some consecutive states to a time among them."""
    weights = derivative_weights([state.time for state in window], moment, 0)
    middle = window[len(window) // 2].u
    return middle + np.tensordot(weights, [state.u - middle for state in window], 1)


def _sampled(subject: Subject, kernel: str, times: Array, places: list[Array]) -> _Samples:
    """Evolve one resolution, on a worker, and measure it at those `times` and `places`."""
    require_hash(subject.kernel, kernel)
    began, (rules, start) = time.monotonic(), subject.begin()
    rows: list[Measured] = []
    recent: deque[State[Any]] = deque(maxlen=subject.window)
    waiting = deque(times.tolist())
    for state, _, verdict in rules.history(start):
        if verdict and verdict.outcome != "finished":
            break
        recent.append(state)
        middle = recent[-1 if verdict else len(recent) // 2]
        while waiting and len(recent) == recent.maxlen and waiting[0] <= middle.time:
            window = [rules.regridded(each, rules.grid_of(state)) for each in recent]
            now = state._replace(u=_fields_at(window, waiting[0]), time=waiting.popleft())
            rows.append(subject.measured(rules, start, now, window, places))
    assert verdict
    stacked = (
        {name: np.array([row[k][name] for row in rows]) for name in (rows[0][k] if rows else ())}
        for k in range(len(Measured._fields))
    )
    # The point at infinity of a radial grid does not count.
    points = math.prod(int(np.isfinite(a.r).sum()) for a in rules.grid(rules.grid_of(start)).axes)
    return _Samples(
        points, state.step, time.monotonic() - began, verdict, len(rows), Measured(*stacked)
    )


def _norms(values: Array) -> Array:
    return np.asarray(np.sqrt((values.reshape(len(values), -1) ** 2).mean(axis=1)))


def _errors(runs: list[Measured], count: int, refine: str) -> dict[str, tuple[Array, float]]:
    """Return each quantity's error, by level and time, and the size below which it is round-off."""
    errors = {}
    largest = max(_norms(values[:count]).max() for values in runs[0].fields.values())
    for name in runs[0].fields:
        coarse, middle, fine = (run.fields[name][:count] for run in runs)
        differences = [_norms(coarse - middle), _norms(middle - fine)]
        errors[name] = np.array([np.full(count, np.nan), *differences]), _ROUND_OFF * largest
    if refine != "time":  # Otherwise they stay at the level of the error in space.
        for group in ("residuals", "totals"):
            for name in getattr(runs[0], group):
                norms = np.array([_norms(getattr(run, group)[name][:count]) for run in runs])
                errors[name] = norms, _ROUND_OFF * largest * (group == "residuals")
    return errors


def _order(norms: Array) -> float:
    """Return the order between the two finest levels, in the norm over space and time."""
    return float(np.log2(np.linalg.norm(norms[1]) / (np.linalg.norm(norms[2]) + 1e-300)))


def _shortfall_time(norms: Array, times: Array, least: float) -> float:
    """Return the time from which the order, measured from the start, stays below `least`."""
    good = [
        k
        for k in range(len(times))
        if norms[1, : k + 1].any() and _order(norms[:, : k + 1]) >= least
    ]
    return float(times[min(good[-1] + 1, len(times) - 1)]) if good else 0.0


def _runs(test: ConvergenceTest, kernel: str, pool: Workers, progress: Progress) -> list[_Samples]:
    """Make the three runs. If they can run side by side, the longest starts first."""
    order, runs = (2, 0, 1) if pool.count > 1 else (0, 1, 2), dict[int, _Samples]()
    tasks = [(test.levels[level], kernel, test.times, test.places) for level in order]
    began = reported = time.monotonic()
    progress("3 runs to make", 0)
    for index, samples in pool.completed(_sampled, tasks):
        runs[order[index]], share, now = samples, float(len(runs) == 2), time.monotonic()
        if runs.keys() == {0, 1}:  # Each run has the same overhead, and work that grows.
            finest = runs[1].seconds + test.growth * max(runs[1].seconds - runs[0].seconds, 0)
            left = max(_SLOWER * finest - (now - began) * (pool.count > 1), finest / 10)
            # The time left is forecast from the progress since the last report of none.
            share = (now - reported) / (now - reported + left)
        reported = now
        progress(f"{len(runs)} of 3 runs done", share)
    return [runs[level] for level in range(3)]


def converge(
    parameters: Parameters | Setup | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    refine: str = "both",
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Measure the order of convergence of every field and residual, from three resolutions.

    Args:
        parameters: A spacetime, which runs at half, once and twice its resolution, or upwards from
            `grid.points` if that is set. A `Setup` runs as it is, and two and four times finer.
        refine: "both", or "time" to keep the grid and measure the integrator alone.

    The other arguments are as for `run`.

    Returns:
        A `Result` whose `orders` has the measured order of each quantity.

    Example:
        >>> gbssn.converge(gbssn.load_parameters()).orders["hamiltonian"]
    """
    p = parameters or load_parameters()
    if not isinstance(p, Parameters | Setup):
        raise InputError(f"converge takes Parameters or a Setup, not {type(p).__name__}")
    if refine not in ("both", "time"):
        raise InputError(f'refine is "both" or "time", not {refine!r}')
    with claimed(output) as path, started_workers(executor, workers) as pool:
        refuse_overwriting(path, force)
        subject = subject_of(p)
        test, kernel = subject.convergence_test(refine == "time"), subject.kernel
        design = test.time_order if refine == "time" else kernel.design_order
        runs = _runs(test, kernel.hash, pool, progress)
        summary, variables = _orders_and_errors(runs, test.times, design, refine)
        summary["kernel_hash"] = kernel.hash
        result = Result(
            "convergence", summary, test.recorded.values, None, variables, subject.notes
        )
        return save(result, path) if path else result


def _orders_and_errors(
    runs: list[_Samples], times: Array, design: int, refine: str
) -> tuple[dict[str, Any], dict[str, Variable]]:
    shortest = min(runs, key=lambda run: run.reached)
    if not (count := shortest.reached):
        raise NumericalError(
            f"the run on {shortest.points} points ended at once: {shortest.verdict.reason}"
        )
    least, reached = design * (1 - _SHORTFALL), times[:count]
    errors = _errors([run.measured for run in runs], count, refine)
    orders = {
        name: _order(norms) if norms[1].max() > floor else None
        for name, (norms, floor) in errors.items()
    }
    short = [name for name, order in orders.items() if order is not None and not order >= least]
    summary = {
        "orders": orders,
        "design_order": design,
        "falls_short_from": {
            name: _shortfall_time(errors[name][0], reached, least) for name in short
        },
        "time": reached[-1],
        "points": [run.points for run in runs],
        "steps": [run.steps for run in runs],
        "failed": any(run.verdict.outcome == "failed" for run in runs),
        "reason": "the end time was reached"
        if count == len(times)
        else f"the run on {shortest.points} points stopped early: {shortest.verdict.reason}",
    }
    variables = {
        name: Variable(("level", "time"), norms, "norm of the error")
        for name, (norms, _) in errors.items()
    }
    variables["time"] = Variable(("time",), reached)
    return plain(summary), variables
