"""Independent residuals of a solution."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..io.result import Result, Variable
from ..kernels.loading import build
from ..numerics.across_time import diagnostics_at
from ..numerics.kernel import Kernel
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from .domains import Interval, grid_of
from .values import joined, part, whole_name


def residual_kernel(system: Any, equations: Mapping[str, Any] | None = None) -> Kernel:
    from ..kernels.compiler import residual_system

    return build(residual_system(system, equations))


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
    if not isinstance(solution, Result) or solution.kind != "solution":
        raise InputError(f"residuals takes what solve returns, not {type(solution).__name__}")
    kernel = residual_kernel(system, equations)
    problem = Problem(kernel, points := grid_of(kernel, grid), solution.parameters)
    needed = (kernel.coordinate, *(whole_name(entry.name) for entry in kernel.inputs))
    if lacking := [name for name in needed if name not in solution]:
        raise InputError(f"the solution belongs to another system: it has no {lacking[0]}")
    times = solution["t"]
    fields = {e.name: part(e.name, solution[whole_name(e.name)]) for e in kernel.inputs}
    if not np.array_equal(points.r, solution[kernel.coordinate]):
        raise InputError("the solution belongs to another grid")
    highest = max(entry.time_order for entry in kernel.inputs)
    size = kernel.order + highest + 1 if highest else 1
    if len(times) < size:
        raise InputError(f"the time derivatives need {size} snapshots, and there are {len(times)}")
    tables = []
    for k, time in enumerate(times):
        window = slice(first := min(max(k - size // 2, 0), len(times) - size), first + size)
        nearby = {name: values[window] for name, values in fields.items()}
        tables.append(diagnostics_at(problem, time, times[window].tolist(), nearby))
    axes = ("t", kernel.coordinate)
    variables = {name: solution._variables[name] for name in axes}
    by_name = dict(zip(kernel.diagnostics, np.array(tables).transpose(1, 0, 2), strict=True))
    for name, rows in joined(by_name).items():
        variables[name.removeprefix("residual_")] = Variable(axes, rows)
    return Result("solution", solution.summary, solution.parameters, None, variables)
