"""The convergence test: three resolutions, and the order of everything that should converge."""

import os
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.grids import PAPER_POINTS
from ..execution.jobs import Progress, no_progress
from ..execution.workers import Workers, started_workers
from ..io.claims import claimed, refuse_overwriting
from ..io.store.record import Variable, plain
from ..io.store.result import Result, save
from ..numerics.arrays import Array
from ..numerics.stepping.integrators import INTEGRATORS
from ..parameters.model import Parameters
from ..parameters.reading import changed, load_parameters
from ..parameters.writing import stored
from ..spacetime.kernels import einstein_kernel, evolution_kernel, job_notes
from ..spacetime.symmetries import rules_of
from ..toolkit.residuals import residual_kernel
from ..toolkit.rules import Rules
from ..toolkit.setups import Setup
from .samples import Samples, sampled, sampled_setup, smooth_until

_SAMPLES = 64
_INNERMOST = 0.05  # Within this many widths of the origin, terms in 1/r² magnify round-off.
_OUTERMOST = 1.5  # Beyond this many extents, the grid is meant to lose outgoing waves.
_ROUND_OFF = 1e-12  # An error under this share of the largest field is round-off.
_SHORTFALL = 0.1  # An order may fall short of the design order by this share.


def _coarsest(p: Parameters, refine: str) -> Parameters:
    if p.grid.points or refine == "time":
        return p
    if p.grid.map == "paper":
        return changed(p, {"grid.points": PAPER_POINTS // 2})
    return changed(p, {"grid.spacing": min(2 * p.grid.spacing, 1)})


def _levels(p: Parameters, refine: str) -> list[Parameters]:
    """Return the three resolutions.

    Where space has the higher order, the step shrinks faster, so that both errors keep pace.
    """
    space = 1 if refine == "time" else 2
    time = 2 ** max(1, p.scheme.order / INTEGRATORS[p.scheme.integrator].order) if space > 1 else 2
    levels = []
    for k in range(3):
        if p.grid.points:
            finer: dict[str, Any] = {"grid.points": p.grid.points * space**k}
        else:
            finer = {"grid.spacing": p.grid.spacing / space**k}
        if p.is_axial and space > 1:  # The angles grow enough for their error to stay the smaller.
            finer["grid.angles"] = round(p.angles * (1 + k / 2))
        if p.time.step:
            finer["time.step"] = p.time.step / time**k
        else:  # The step follows the spacing by itself.
            finer["time.step_scale"] = p.time.step_scale * (space / time) ** k
        levels.append(changed(p, finer))
    return levels


def _norms(values: Array) -> Array:
    return np.asarray(np.sqrt((values.reshape(len(values), -1) ** 2).mean(axis=1)))


def _errors(runs: list[Samples], count: int, refine: str) -> dict[str, tuple[Array, float]]:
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


def _short_from(norms: Array, times: Array, least: float) -> float:
    """Return the time from which the order, measured from the start, stays below `least`."""
    good = [
        k
        for k in range(len(times))
        if norms[1, : k + 1].any() and _order(norms[:, : k + 1]) >= least
    ]
    return float(times[min(good[-1] + 1, len(times) - 1)]) if good else 0.0


def _runs(
    task: Callable[..., Samples], tasks: list[tuple[Any, ...]], team: Workers, progress: Progress
) -> list[Samples]:
    """Make the three runs. The finest is started first, since it takes longest."""
    finished: dict[int, Samples] = {}
    for index, samples in team.completed(task, tasks[::-1]):
        finished[index] = samples
        progress(f"{len(finished)} of 3 runs done", (0.05, 0.25, 1)[len(finished) - 1])
    return [finished[k] for k in (2, 1, 0)]


def _of_spacetime(p: Parameters, refine: str, team: Workers, progress: Progress) -> Result:
    # The residuals take their time derivatives across the steps, and so they need every one.
    coarsest = changed(_coarsest(p, refine), {"time.substeps": 1})
    spacetime, start = rules_of(p).begin(coarsest)
    progress("choosing an end time", 0)
    end = smooth_until(coarsest) if p.time.end is None else p.time.end
    # A few more steps keep the time derivatives centred up to the end.
    margin = (p.scheme.order + 3) * spacetime.time_step(spacetime.read(start))
    if end < margin:
        raise InputError(f"there is nothing to measure: the run ends at t = {end:.3g}")
    times = np.linspace(max(end / _SAMPLES, margin / 2), end, _SAMPLES)
    scales, r = spacetime.scales, spacetime.grid(start.u.shape[1]).r
    radii = r[(r > _INNERMOST * scales.width) & (r < _OUTERMOST * scales.extent)]
    einstein_kernel(p)  # It is compiled once, before the workers need it.
    levels = _levels(changed(coarsest, {"time.end": end + margin}), refine)
    tasks = [(level, spacetime.kernel.hash, times, radii) for level in levels]
    design = INTEGRATORS[p.scheme.integrator].order if refine == "time" else p.scheme.order
    summary, variables = _findings(_runs(sampled, tasks, team, progress), times, design, refine)
    p, summary["kernel_hash"] = changed(p, {"time.end": end}), spacetime.kernel.hash
    notes = job_notes(p, evolution_kernel(p))
    return Result("convergence", summary, stored(p), None, variables, notes)


def _of_setup(setup: Setup, refine: str, team: Workers, progress: Progress) -> Result:
    design, levels = setup.kernel.order, [setup.refined(2**k) for k in range(3)]
    if refine == "time":
        if not (setup.step and setup.end):
            raise InputError('refine="time" needs a setup with a step and an end')
        design = INTEGRATORS[setup.method].order
        levels = [setup.changed({"step": setup.step / 2**k}) for k in range(3)]
    if setup.step and 0 < setup.end < (fewest := setup.kernel.order + 2) * setup.step:
        raise InputError(f"there is nothing to measure: the run needs at least {fewest} steps")
    rules = Rules(setup)
    levels[-1].layout()  # This refuses a grid that the memory cannot hold.
    places = [along.r for along in rules.grid(rules.begin().u.shape[1]).axes]
    setup.warn_of_doubts()
    residual_kernel(setup.system)  # It is compiled once, before the workers need it.
    # A slice of several dimensions has enough points for fewer times.
    count = _SAMPLES // len(places) ** 2
    times = np.linspace(0, setup.end, count + 1)[1:] if setup.end else np.zeros(1)
    runs = _runs(sampled_setup, [(level, times, places) for level in levels], team, progress)
    summary, variables = _findings(runs, times, design, refine)
    summary["kernel_hash"] = setup.kernel.hash
    return Result("convergence", summary, setup.values, None, variables)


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

    Parameters run at half, once and twice their resolution, or upwards from `grid.points` if that
    is set. A `Setup` runs as it is, and two and four times finer. `refine` is "both", or "time" to
    keep the grid and measure the integrator alone. The other arguments are as for `run`.

    Example:
        >>> gbssn.converge(gbssn.load_parameters()).orders["hamiltonian"]
    """
    p = parameters or load_parameters()
    if not isinstance(p, Parameters | Setup):
        raise InputError(f"converge takes Parameters or a Setup, not {type(p).__name__}")
    if refine not in ("both", "time"):
        raise InputError(f'refine is "both" or "time", not {refine!r}')
    with claimed(output) as path, started_workers(executor, workers) as team:
        refuse_overwriting(path, force)
        if isinstance(p, Setup):
            result = _of_setup(p, refine, team, progress)
        else:
            result = _of_spacetime(p, refine, team, progress)
        return save(result, path) if path else result


def _findings(
    runs: list[Samples], times: Array, design: int, refine: str
) -> tuple[dict[str, Any], dict[str, Variable]]:
    shortest = min(runs, key=lambda run: run.count)
    if not (count := shortest.count):
        raise NumericalError(
            f"the run on {shortest.points} points ended at once: {shortest.verdict.reason}"
        )
    least, reached = design * (1 - _SHORTFALL), times[:count]
    errors = _errors(runs, count, refine)
    orders = {
        name: _order(norms) if norms[1].max() > floor else None
        for name, (norms, floor) in errors.items()
    }
    short = [name for name, order in orders.items() if order is not None and not order >= least]
    summary = {
        "orders": orders,
        "design_order": design,
        "falls_short_from": {name: _short_from(errors[name][0], reached, least) for name in short},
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
