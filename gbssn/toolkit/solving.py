"""Solve a `System`."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..io.claims import claimed, refuse_overwriting
from ..io.result import Result, Variable
from ..io.store import save
from ..kernels.loading import build
from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.integrators import INTEGRATORS
from ..numerics.kernel import Kernel
from ..numerics.memory import require_memory
from ..numerics.newton import solve_constraints
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from .domains import Interval, grid_of


def _by_name(values: Mapping[Any, Any] | None, known: Sequence[str], what: str) -> dict[str, Any]:
    named = {getattr(key, "name", key): value for key, value in (values or {}).items()}
    if unknown := sorted(map(str, named.keys() - set(known))):
        raise InputError(
            f"the system has no {what} {unknown[0]}; it has {', '.join(known) or 'none'}"
        )
    return named


def _on_grid(name: str, value: Any, grid: Grid, symbols: Mapping[str, Any]) -> Array:
    if hasattr(value, "free_symbols"):
        from ..kernels.compiler import evaluated

        value = evaluated(value, symbols)
    elif callable(value):
        value = value(grid.r)
    if (
        np.shape(value) not in ((), grid.r.shape)
        or not np.isfinite(value).all()
        or np.iscomplexobj(value)
    ):
        raise InputError(
            f"the values of {name} must be real and finite, at each of {len(grid)} points"
        )
    return np.broadcast_to(value, grid.r.shape).astype(float)


def _schedule(end: float, step: float | None, snapshots: int) -> tuple[int, set[int]]:
    """The number of equal steps, and those after which to keep the solution."""
    if not (0 <= end < math.inf and (not end or (step and 0 < step < math.inf)) and snapshots >= 2):
        raise InputError("an evolution needs end ≥ 0, step > 0, and at least 2 snapshots")
    steps = math.ceil(end / step * (1 - 1e-12)) if end and step else 0
    return steps, set(np.linspace(0, steps, min(snapshots, steps + 1)).round().astype(int).tolist())


def _inputs(
    kernel: Kernel, grid: Grid, initial: Mapping[Any, Any] | None, values: Mapping[str, float]
) -> Array:
    if any(entry.time_order for entry in kernel.inputs):
        raise InputError("this system holds time derivatives: evaluate it with gbssn.residuals")
    data = _by_name(initial, [entry.name for entry in kernel.inputs], "field")
    for entry in (*kernel.inputs[: kernel.evolved], *kernel.inputs[len(kernel.fields) :]):
        if entry.name not in data:
            raise InputError(f"the field {entry.name} has no initial values")
    symbols = {**values, "t": 0.0, kernel.coordinate: grid.r}
    rows = [_on_grid(e.name, data.get(e.name, e.offset), grid, symbols) for e in kernel.inputs]
    return np.array(rows)


def _result(
    problem: Problem, slices: Mapping[float, Array], about: dict[str, Any], values: dict[str, float]
) -> Result:
    kernel, axes = problem.kernel, ("t", problem.kernel.coordinate)
    names = [*(entry.name for entry in kernel.inputs), *kernel.diagnostics]
    variables = {"t": Variable(axes[:1], np.array(list(slices)))}
    variables[kernel.coordinate] = Variable(axes[1:], problem.grid.r)
    for name, rows in zip(names, np.stack(list(slices.values()), axis=1), strict=True):
        variables[name] = Variable(axes, rows)
    about = about | {
        "time": max(slices),
        "coordinate": kernel.coordinate,
        "kernel_hash": kernel.hash,
    }
    return Result("solution", about, values, None, variables)


def solve(
    system: Any,
    grid: Interval | Parameters,
    initial: Mapping[Any, Any] | None = None,
    *,
    end: float = 0.0,
    step: float | None = None,
    integrator: str = "crank-nicolson",
    parameters: Mapping[Any, float] | None = None,
    snapshots: int = 50,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
) -> Result:
    """Solve the constraints of a `System`, or of its built kernel, and evolve it to `end`.

    `initial` maps fields to sympy expressions, numbers, arrays, or functions of the coordinate;
    for a constrained field it is the first guess. As `grid`, `Parameters` give their radial grid.
    The result has each field and diagnostic as an array [time, point].
    """
    if integrator not in INTEGRATORS:
        raise InputError(f"the integrator is one of {', '.join(INTEGRATORS)}, not {integrator!r}")
    kernel = (
        system
        if isinstance(system, Kernel)
        else build(system, relaxation=integrator == "gauss-seidel")
    )
    points = grid_of(kernel, grid)
    steps, kept = _schedule(end, step, snapshots)
    require_memory(kernel, len(points))
    values = kernel.parameters | _by_name(parameters, list(kernel.parameters), "parameter")
    values = {name: float(value) for name, value in values.items()}
    offsets = np.array([[entry.offset] for entry in kernel.inputs], float)
    u, given = np.split(_inputs(kernel, points, initial, values) - offsets, [len(kernel.fields)])
    problem = Problem(kernel, points, values)
    problem.give(given)

    with claimed(output) as path:
        refuse_overwriting(path, force)
        u, slices = solve_constraints(problem, u), {}
        try:
            for k in range(steps + 1):
                time = end * (k / max(steps, 1))
                if k in kept:
                    fields = np.vstack([u, given]) + offsets
                    slices[time] = np.vstack([fields, problem.diagnostics(u, time)])
                if k < steps:
                    u = INTEGRATORS[integrator].step(problem, u, time, end / steps)
        finally:  # what was reached before a failure is stored
            about = {"finished": max(slices) == end, "steps": k, "integrator": integrator}
            result = _result(problem, slices, about, values)
            result = save(result, path) if path else result
    return result
