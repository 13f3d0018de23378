"""Evaluate the independent residuals of a solution."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ..errors import InputError
from ..io.store.notes import Notes
from ..io.store.record import Variable
from ..io.store.result import Result
from ..io.store.spool import Spool, Stack
from ..kernels.loading import build
from ..numerics.arrays import Array
from ..numerics.kernel import Kernel
from ..numerics.stepping.across_time import diagnostics_at
from ..parameters.model import Parameters
from .domains import Box, Interval, coordinates_on, grid_of, problem_on
from .values import as_complex, component, field_name, input_names


def residual_kernel(system: Any, equations: Mapping[str, Any] | None = None) -> Kernel:
    from ..kernels.compiler import residual_system

    return build(residual_system(system, equations))


def residuals(
    system: Any,
    grid: Interval | Box | Parameters,
    solution: Result,
    equations: Mapping[str, Any] | None = None,
) -> Result:
    """Measure how well a solution satisfies the equations, with an independent discretization.

    The differences are two orders more accurate than the solver's, both in space and across the
    snapshots. The spacing of the snapshots sets the error of the time derivatives, so the solution
    should keep every step.

    Args:
        system: The `System` that was solved.
        grid: The grid on which it was solved.
        solution: The result of `solve`.
        equations: Named expressions that should vanish. They may contain time derivatives of any
            order. By default they are the system's own equations, named after their fields.

    Returns:
        A result with one array [time, x, y, z] for each equation.

    Example:
        >>> grid, initial = gbssn.Interval(0, 1, 50), {u: sympy.sin(sympy.pi * x)}
        >>> solution = gbssn.solve(heat, grid, initial, end=0.1, step=0.002, snapshots=51)
        >>> largest = abs(gbssn.residuals(heat, grid, solution)["u"]).max()
    """
    if not isinstance(solution, Result) or solution.kind != "solution":
        raise InputError(f"residuals takes what solve returns, not {type(solution).__name__}")
    kernel = residual_kernel(system, equations)
    points = grid_of(kernel, grid)
    needed = (*kernel.coordinates, *input_names(kernel))
    if missing := [name for name in needed if name not in solution]:
        raise InputError(f"the solution belongs to another system: it has no {missing[0]}")
    axes, times = ("t", *kernel.coordinates), solution["t"]
    stored = {e.name: solution.variables[field_name(e.name)] for e in kernel.inputs}
    if any(variable.dimensions != axes for variable in stored.values()) or not all(
        np.array_equal(r, solution[x]) for x, r in coordinates_on(kernel, points).items()
    ):
        raise InputError("the solution belongs to another grid")
    highest = max(entry.time_order for entry in kernel.inputs)
    size = kernel.order + highest + 1 if highest else 1
    if len(times) < size:
        raise InputError(f"the time derivatives need {size} snapshots, and there are {len(times)}")

    @lru_cache(size)
    def snapshot(k: int) -> dict[str, Array]:
        return {name: component(name, v.values[k : k + 1]).ravel() for name, v in stored.items()}

    problem, buffer = problem_on(kernel, points, solution.parameters), Spool(None)
    tables = defaultdict(list)
    for k, time in enumerate(times):
        window = range(first := min(max(k - size // 2, 0), len(times) - size), first + size)
        nearby = {name: np.array([snapshot(j)[name] for j in window]) for name in stored}
        rows = diagnostics_at(problem, time, times[window].tolist(), nearby)
        rows = rows.reshape(-1, *map(len, points.axes))
        for name, values in as_complex(dict(zip(kernel.diagnostics, rows, strict=True))).items():
            tables[name.removeprefix("residual_")].append(buffer.put_whole(values))
    variables = {name: solution.variables[name] for name in axes}
    variables |= {name: Variable(axes, Stack(table)) for name, table in tables.items()}
    notes = Notes(is_polar=kernel.is_polar)
    return Result("solution", solution.summary, solution.parameters, None, variables, notes)
