"""One run of a convergence test: fields, constraints and residuals at given times and radii."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..evolution.driver import Evolution, Verdict
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import derivative_weights, resample
from ..numerics.line.problem import LineProblem
from ..numerics.polar.problem import PolarProblem, harmonics_of
from ..numerics.stepping.across_time import diagnostics_at, inputs_at
from ..parameters.model import Parameters
from ..spacetime.kernels import einstein_kernel, kernel_parameters, require_kernel
from ..spacetime.measure.reading import Reading
from ..spacetime.rules.spacetime import Spacetime
from ..spacetime.state import State
from ..spacetime.symmetries import rules_of
from ..toolkit.domains import problem_on
from ..toolkit.residuals import residual_kernel
from ..toolkit.rules import Rules
from ..toolkit.setups import Setup

_DIRECTIONS = np.linspace(0.1, 1.5, 5)


@dataclass(frozen=True)
class Samples:
    points: int
    steps: int
    verdict: Verdict
    fields: dict[str, Array]  # [time, radius]
    residuals: dict[str, Array]  # [time, radius]; they vanish in the continuum
    totals: dict[str, Array]  # [time]; they are conserved

    @property
    def count(self) -> int:
        """Of the times that the run reached."""
        return max(map(len, self.fields.values()), default=0)


def _windows(
    evolution: Evolution[Any, Any],
    start: Any,
    times: Array,
    size: int,
    ending: list[tuple[Any, Verdict]],
) -> Iterator[tuple[float, list[Any]]]:
    """Each time that the run reaches, with the slices around it, all on one grid."""
    recent: deque[Any] = deque(maxlen=size)
    waiting = deque(times.tolist())
    for state, _, verdict in evolution.history(start):
        if verdict:
            ending.append((state, verdict))
            if verdict.outcome != "finished":
                return
        recent.append(state)
        middle = -1 if verdict else size // 2
        while waiting and len(recent) == size and waiting[0] <= recent[middle].time:
            yield waiting.popleft(), [evolution.regridded(s, state.u.shape[1]) for s in recent]


def _between(window: list[Any], time: float) -> Array:
    weights = derivative_weights([state.time for state in window], time, 0)
    middle = window[len(window) // 2].u
    return middle + np.tensordot(weights, [state.u - middle for state in window], 1)


def _stacked(rows: list[dict[str, Array]] | list[dict[str, float]]) -> dict[str, Array]:
    return {name: np.array([row[name] for row in rows]) for name in (rows[0] if rows else ())}


def _einstein_residuals(
    spacetime: Spacetime, time: float, window: list[State]
) -> tuple[LineProblem, Array]:
    """From the four-metric and the field alone, with time derivatives taken across the window."""
    p, readings = spacetime.parameters, [spacetime.read(state) for state in window]
    kernel, grid = einstein_kernel(p), readings[0].indices.grid
    absent = {spacetime.roles.shift} - {*spacetime.kernel.fields}
    fields = {name: np.zeros((len(window), len(grid))) for name in absent}
    for name in {entry.name for entry in kernel.inputs} - absent:
        fields[name] = np.array([reading[name] for reading in readings])
    problem = LineProblem(kernel, grid, kernel_parameters(p, kernel, spacetime.scaled_options))
    return problem, diagnostics_at(problem, time, [state.time for state in window], fields)


def _axial_residuals(
    spacetime: Spacetime, time: float, window: list[State]
) -> tuple[LineProblem, Array]:
    p, grid = spacetime.parameters, spacetime.grid(window[0].u.shape[1])
    values = kernel_parameters(p, kernel := einstein_kernel(p), spacetime.scaled_options)
    problem, names = PolarProblem(kernel, grid, values, p.angles), spacetime.kernel.fields
    stored = np.array([state.u.reshape(len(names), -1) for state in window])
    fields = {
        e.name: stored[:, k] + e.offset for k, e in enumerate(spacetime.kernel.inputs[: len(names)])
    }
    inputs = inputs_at(problem.loaded, time, [state.time for state in window], fields)
    return problem, problem.diagnostics(inputs, time)


def _compared(spacetime: Spacetime, name: str, values: Array) -> Array:
    """A field, in directions that every resolution shares."""
    if not (p := spacetime.parameters).is_axial:
        return values
    return harmonics_of(spacetime.kernel, name, p.angles).towards(_DIRECTIONS) @ values


def _totals(reading: Reading) -> dict[str, float]:
    """In axisymmetry the mass is taken far out, where nothing happens to it."""
    is_summed = "mass_per_radius" in reading.indices.row
    return {"adm_mass": reading.adm_mass, **reading.totals} if is_summed else {}


def sampled(p: Parameters, kernel: str, times: Array, radii: Array) -> Samples:
    """A task for a worker."""
    require_kernel(p, kernel)
    spacetime, start = rules_of(p).begin(p)
    # Each grid would begin the exterior's gauge at a time of its own. A change in the number of a
    # step's parts puts a kink into the error, which ∂²/∂t² magnifies.
    spacetime = spacetime.with_options(follows_exterior=False, splits_steps=False)
    initial = _totals(spacetime.read(start))
    independent = _axial_residuals if p.is_axial else _einstein_residuals
    fields, residuals, totals = [], [], []
    ending: list[tuple[State, Verdict]] = []
    for time, window in _windows(spacetime, start, times, p.scheme.order + 3, ending):
        u = _between(window, time)
        reading = spacetime.read(start._replace(u=u, time=time))
        problem, covariant = independent(spacetime, time, window)
        own = (*spacetime.kernel.fields, *spacetime.roles.constraints)
        rows = np.array([*map(reading.profile, own), *covariant])
        x, grid = spacetime.scales.layout.x_of(radii, u.shape[1]), problem.grid
        values = resample(grid.x, np.nan_to_num(rows), x)
        found = dict(zip((*own, *problem.kernel.diagnostics), values, strict=True))
        fields.append({n: _compared(spacetime, n, found.pop(n)) for n in spacetime.kernel.fields})
        residuals.append(found)
        totals.append({name: total - initial[name] for name, total in _totals(reading).items()})

    state, verdict = ending[0]
    return Samples(
        start.u.shape[1] - 1, state.step, verdict, *map(_stacked, (fields, residuals, totals))
    )


def sampled_setup(setup: Setup, times: Array, places: list[Array]) -> Samples:
    """A task for a worker, with `places` along each axis.

    The residuals keep clear of the rows that conditions replace.
    """
    rules, kernel = Rules(setup), residual_kernel(setup.system)
    rules.is_watched, start = True, rules.begin()
    fields, residuals, layout = [], [], setup.layout(kernel)
    ending: list[tuple[Any, Verdict]] = []
    margins = (
        min(axis.reach + 1, len(r) // 4) for axis, r in zip(kernel.axes, places, strict=True)
    )
    inner = [slice(margin, len(r) - margin) for margin, r in zip(margins, places, strict=True)]
    size = kernel.order + 1 if setup.end else 1
    for time, window in _windows(rules, start, times, size, ending):
        problem, u = rules.problem(window[0].u.shape[1]), _between(window, time)
        slices = np.array([np.vstack([state.u, problem.given]) for state in window])
        stored = {e.name: slices[:, k] + e.offset for k, e in enumerate(rules.kernel.inputs)}
        grid = layout.grid(u.shape[1])
        left = np.empty((0, len(grid)))
        if setup.end or not rules.kernel.evolved:
            moments = [state.time for state in window]
            left = diagnostics_at(problem_on(kernel, grid, rules.values), time, moments, stored)
        rows = np.vstack([u, left]).reshape(-1, *map(len, grid.axes))
        for along, at in zip(grid.axes, places, strict=True):  # each axis in turn becomes the last
            finite = np.isfinite(along.r)
            rows = resample(
                along.r[finite], np.moveaxis(rows[:, finite], 1, -1), at, kernel.order + 2
            )
        names = [name.replace("/", "_") for name in (*rules.kernel.fields, *kernel.diagnostics)]
        fields.append(dict(zip(names, rows[: len(u)], strict=False)))
        residuals.append(dict(zip(names[len(u) :], rows[len(u) :, *inner], strict=False)))
    state, verdict = ending[0]
    return Samples(start.u.shape[1], state.step, verdict, _stacked(fields), _stacked(residuals), {})


def smooth_until(p: Parameters) -> float:
    """A time up to which the solution has nothing much finer than the initial data."""
    spacetime, start = rules_of(p).begin(p)
    spacetime, limit = spacetime.with_options(follows_exterior=False), 0.0
    for state, reading, verdict in spacetime.history(start):
        curvature = spacetime.outcome_rules.curvature_per_density * reading.strength
        limit = limit or max(16 / spacetime.scales.width**2, 4 * curvature)
        if verdict or curvature > limit or state.time > 1.2 * spacetime.deadlines.crossing:
            break
    return state.time * (0.9 if verdict and verdict.outcome in ("black-hole", "failed") else 1)
