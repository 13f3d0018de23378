"""Solve a user's own `System`, on the same kernels and integrators as a spacetime."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import InputError
from .io.claims import claimed, refuse_overwriting
from .io.result import Result, Variable
from .io.store import save
from .kernels.loading import build
from .numerics.arrays import Array
from .numerics.grid import Grid, grid_for
from .numerics.integrators import INTEGRATORS
from .numerics.interpolation import derivative_weights
from .numerics.kernel import Kernel
from .numerics.memory import require_memory
from .numerics.newton import solve_constraints
from .numerics.problem import Problem
from .parameters.model import MOST_POINTS, Parameters
from .spacetime.grids import layout_for


@dataclass(frozen=True)
class Interval:
    """`cells` equal cells from `start` to `stop`.

    A `map`, a sympy expression in one symbol, takes those to the coordinate of the equations.
    """

    start: float
    stop: float
    cells: int
    map: Any = None


def _grid(kernel: Kernel, domain: Interval | Parameters) -> Grid:
    if isinstance(domain, Parameters):
        layout = layout_for(
            domain, domain.initial.centre + 2 * domain.initial.width, domain.initial.width
        )
        grid = layout.grid(layout.size)
        if grid.mirrored != (kernel.left.ghosts == "parity") or kernel.map_derivatives > 2:
            raise InputError(
                "the log grid needs PARITY on the left, and the paper's grid needs conditions "
                "there; both take derivatives up to the second"
            )
        return grid
    if not isinstance(domain, Interval):
        raise InputError(f"the grid is an Interval or Parameters, not {type(domain).__name__}")
    whole = isinstance(domain.cells, int | np.integer)
    if not (
        -math.inf < domain.start < domain.stop < math.inf
        and whole
        and 4 <= domain.cells <= MOST_POINTS
    ):
        raise InputError(f"{domain} needs start < stop, and from 4 to {MOST_POINTS:,} cells")
    count = max(kernel.map_derivatives, 1)
    mapping: Any = lambda x: [x, 1.0, *[0.0] * (count - 1)]  # noqa: E731
    if domain.map is not None:
        from .kernels.compiler import numerical_map

        mapping = numerical_map(domain.map, count)
    grid = grid_for(kernel, float(domain.start), float(domain.stop), domain.cells, mapping)
    if not ((np.diff(grid.r) > 0).all() and (grid.slopes[0] > 0).all()):
        raise InputError(
            f"the map {domain.map} must rise throughout the interval, with a slope above 0"
        )
    return grid


def _by_name(values: Mapping[Any, Any] | None, known: Sequence[str], what: str) -> dict[str, Any]:
    named = {getattr(key, "name", key): value for key, value in (values or {}).items()}
    if unknown := sorted(map(str, named.keys() - set(known))):
        raise InputError(
            f"the system has no {what} {unknown[0]}; it has {', '.join(known) or 'none'}"
        )
    return named


def _on_grid(name: str, value: Any, grid: Grid, symbols: Mapping[str, Any]) -> Array:
    if hasattr(value, "free_symbols"):
        from .kernels.compiler import evaluated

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
    points = _grid(kernel, grid)
    steps, kept = _schedule(end, step, snapshots)
    require_memory(kernel, len(points))
    if any(entry.time_order for entry in kernel.inputs):
        raise InputError("this system holds time derivatives: evaluate it with gbssn.residuals")
    values = kernel.parameters | {
        k: float(v) for k, v in _by_name(parameters, list(kernel.parameters), "parameter").items()
    }
    data = _by_name(initial, [entry.name for entry in kernel.inputs], "field")
    for entry in (*kernel.inputs[: kernel.evolved], *kernel.inputs[len(kernel.fields) :]):
        if entry.name not in data:
            raise InputError(f"the field {entry.name} has no initial values")
    symbols = {**values, "t": 0.0, kernel.coordinate: points.r}
    offsets = np.array([[entry.offset] for entry in kernel.inputs], float)
    inputs = (
        np.array(
            [_on_grid(e.name, data.get(e.name, e.offset), points, symbols) for e in kernel.inputs]
        )
        - offsets
    )
    problem, given = Problem(kernel, points, values), inputs[len(kernel.fields) :]
    problem.give(given)

    with claimed(output) as path:
        refuse_overwriting(path, force)
        u, times, tables = solve_constraints(problem, inputs[: len(kernel.fields)]), [], []
        try:
            for k in range(steps + 1):
                time = end * k / max(steps, 1)
                if k in kept:
                    times.append(time)
                    tables.append(
                        np.vstack([np.vstack([u, given]) + offsets, problem.diagnostics(u, time)])
                    )
                if k < steps:
                    u = INTEGRATORS[integrator].step(problem, u, time, end / steps)
        finally:  # what was reached before a failure is stored
            names = [*(entry.name for entry in kernel.inputs), *kernel.diagnostics]
            rows = np.array(tables).transpose(1, 0, 2)
            variables = {
                "t": Variable(("t",), np.array(times)),
                kernel.coordinate: Variable((kernel.coordinate,), points.r),
                **{
                    n: Variable(("t", kernel.coordinate), row)
                    for n, row in zip(names, rows, strict=True)
                },
            }
            summary = {
                "finished": times[-1] == end * steps / max(steps, 1),
                "time": times[-1],
                "steps": k,
                "integrator": integrator,
                "coordinate": kernel.coordinate,
                "kernel_hash": kernel.hash,
            }
            result = Result("solution", summary, values, None, variables)
            result = save(result, path) if path else result
    return result


def residuals(
    system: Any,
    grid: Interval | Parameters,
    solution: Result,
    equations: Mapping[str, Any] | None = None,
) -> Result:
    """How well `solution` satisfies `equations`, by default those of `system`.

    The differences are two orders higher than the solver's, in space and across the snapshots,
    so keep every step: the snapshots' spacing sets the error of the time derivatives.
    """
    from .kernels.compiler import residual_system

    kernel = build(residual_system(system, equations))
    problem = Problem(kernel, points := _grid(kernel, grid), solution.parameters)
    times, fields = solution["t"], {entry.name: solution[entry.name] for entry in kernel.inputs}
    if not np.array_equal(points.r, solution[kernel.coordinate]):
        raise InputError("the solution belongs to another grid")
    highest = max(entry.time_order for entry in kernel.inputs)
    size = kernel.order + highest + 1 if highest else 1
    if len(times) < size:
        raise InputError(f"the time derivatives need {size} snapshots, and there are {len(times)}")
    tables = []
    for k, time in enumerate(times):
        window = slice(first := min(max(k - size // 2, 0), len(times) - size), first + size)
        problem.give(
            np.array(
                [
                    derivative_weights(times[window].tolist(), time, e.time_order)
                    @ fields[e.name][window]
                    if e.time_order
                    else fields[e.name][k] - e.offset
                    for e in kernel.inputs
                ]
            )
        )
        tables.append(problem.diagnostics(np.empty((0, len(points))), time))
    axes = ("t", kernel.coordinate)
    variables = {name: solution._variables[name] for name in axes}
    for name, rows in zip(kernel.diagnostics, np.array(tables).transpose(1, 0, 2), strict=True):
        variables[name.removeprefix("residual_")] = Variable(axes, rows)
    return Result("solution", solution.summary, solution.parameters, None, variables)
