"""One run of a convergence test: fields, constraints and residuals at given times and radii."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..evolution.driver import Verdict
from ..numerics.across_time import diagnostics_at
from ..numerics.arrays import Array
from ..numerics.interpolation import derivative_weights
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from ..spacetime.kernels import einstein_kernel, kernel_parameters, require_kernel
from ..spacetime.reading import Reading
from ..spacetime.spacetime import Spacetime
from ..spacetime.state import State


@dataclass(frozen=True)
class Samples:
    points: int
    steps: int
    verdict: Verdict
    fields: dict[str, Array]  # [time, radius]
    residuals: dict[str, Array]  # [time, radius]; they vanish in the continuum
    totals: dict[str, Array]  # [time]; they are conserved


def _windows(
    spacetime: Spacetime, start: State, times: Array, size: int, ending: list[tuple[State, Verdict]]
) -> Iterator[tuple[float, list[State]]]:
    """Each time that the run reaches, with the slices around it, all on one grid."""
    recent: deque[State] = deque(maxlen=size)
    waiting = deque(times.tolist())
    for state, _, verdict in spacetime.history(start):
        if verdict:
            ending.append((state, verdict))
            return
        recent.append(state)
        while waiting and len(recent) == size and waiting[0] <= recent[size // 2].time:
            yield waiting.popleft(), [spacetime.regridded(s, state.u.shape[1]) for s in recent]


def _einstein_residuals(
    spacetime: Spacetime, time: float, window: list[State]
) -> tuple[Problem, Array]:
    """From the four-metric and the field alone, with time derivatives taken across the window."""
    p, readings = spacetime.parameters, [spacetime.read(state) for state in window]
    kernel, grid = einstein_kernel(p), readings[0].instruments.grid
    absent = {spacetime.roles.shift} - {*spacetime.kernel.fields}
    fields = {name: np.zeros((len(window), len(grid))) for name in absent}
    for name in {entry.name for entry in kernel.inputs} - absent:
        fields[name] = np.array([reading[name] for reading in readings])
    problem = Problem(kernel, grid, kernel_parameters(p, kernel, spacetime.scaled_options))
    return problem, diagnostics_at(problem, time, [state.time for state in window], fields)


def _totals(reading: Reading) -> dict[str, float]:
    return {"adm_mass": reading.adm_mass, **reading.totals}


def sampled(p: Parameters, kernel: str, times: Array, radii: Array) -> Samples:
    """A task for a worker."""
    require_kernel(p, kernel)
    spacetime, start = Spacetime.begin(p)
    initial = _totals(spacetime.read(start))
    fields, residuals, totals = [], [], []
    ending: list[tuple[State, Verdict]] = []
    for time, window in _windows(spacetime, start, times, p.scheme.order + 3, ending):
        weights = derivative_weights([state.time for state in window], time, 0)
        middle = window[len(window) // 2].u
        u = middle + np.tensordot(weights, [state.u - middle for state in window], 1)
        reading = spacetime.read(start._replace(u=u, time=time))
        problem, covariant = _einstein_residuals(spacetime, time, window)
        rows = np.vstack([u, *(reading[name] for name in spacetime.roles.constraints), covariant])
        x, grid = spacetime.scales.layout.x_of(radii, u.shape[1]), problem.grid
        # The radii keep clear of the origin, so no parity is needed.
        values = grid.interpolate(np.nan_to_num(rows), x, np.ones(len(rows)))
        fields.append(dict(zip(spacetime.kernel.fields, values, strict=False)))
        names = (*spacetime.roles.constraints, *problem.kernel.diagnostics)
        residuals.append(dict(zip(names, values[len(u) :], strict=True)))
        totals.append({name: total - initial[name] for name, total in _totals(reading).items()})

    def stacked(rows: list[dict[str, Array]] | list[dict[str, float]]) -> dict[str, Array]:
        return {name: np.array([row[name] for row in rows]) for name in (rows[0] if rows else ())}

    state, verdict = ending[0]
    return Samples(
        start.u.shape[1] - 1, state.step, verdict, *map(stacked, (fields, residuals, totals))
    )


def smooth_until(p: Parameters) -> float:
    """A time up to which the solution has nothing much finer than the initial data."""
    spacetime, start = Spacetime.begin(p)
    limit = 0.0
    for state, reading, verdict in spacetime.history(start):
        curvature = 8 * math.pi * reading.greatest("density")
        limit = limit or max(16 / spacetime.scales.width**2, 4 * curvature)
        if verdict or curvature > limit or state.time > 1.2 * spacetime.judge.crossing:
            break
    return state.time * (0.9 if verdict and verdict.outcome in ("black-hole", "failed") else 1)
