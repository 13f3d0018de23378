"""Solve a `System`."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.driver import Evolution, Step, Verdict
from ..evolution.recording import recorded
from ..evolution.state import State
from ..io.claims import claimed, refuse_overwriting
from ..io.result import Result, Variable
from ..kernels.loading import build
from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.integrators import INTEGRATORS, rk4
from ..numerics.kernel import Kernel
from ..numerics.memory import require_memory
from ..numerics.newton import solve_constraints
from ..numerics.problem import Problem
from ..numerics.stepping import checked_step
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


class _EqualSteps(Evolution[None, None]):
    def __init__(
        self,
        kernel: Kernel,
        integrator: str,
        values: Mapping[str, float],
        grid: Grid,
        end: float,
        steps: int,
    ) -> None:
        super().__init__(kernel, integrator, values)
        self._grid, self.end, self.steps = grid, end, steps

    def grid(self, size: int) -> Grid:
        return self._grid

    def read(self, state: State[None]) -> None:
        """These rules ask nothing of a slice."""

    def verdict(self, state: State[None], reading: None) -> Verdict | None:
        return Verdict("finished", "the end was reached") if state.step == self.steps else None

    def next_step(self, state: State[None], reading: None) -> Step:
        return Step(self.end / self.steps, self.end * ((state.step + 1) / self.steps))

    def stepped(self, problem: Problem, u: Array, time: float, dt: float) -> Array:
        step = self.integrator.step
        return checked_step(step, problem, u, time, dt, is_explicit=step is rk4)


class _Snapshots:
    """Every field and diagnostic, after the steps that are `kept`."""

    def __init__(
        self, evolution: _EqualSteps, given: Array, kept: set[int], integrator: str
    ) -> None:
        self._evolution, self._given, self._kept = evolution, given, kept
        self._integrator = integrator
        self._slices: dict[float, Array] = {}

    def record(self, state: State[None], reading: None) -> None:
        if state.step in self._kept:
            problem = self._evolution.problem(state.u.shape[1])
            fields = np.vstack([state.u, self._given]) + _offsets(problem.kernel)
            self._slices[state.time] = np.vstack([fields, problem.diagnostics(state.u, state.time)])

    def result(self, state: State[None], reading: None, verdict: Verdict) -> Result:
        kernel, slices = self._evolution.kernel, self._slices
        axes = ("t", kernel.coordinate)
        names = [*(entry.name for entry in kernel.inputs), *kernel.diagnostics]
        variables = {"t": Variable(axes[:1], np.array(list(slices)))}
        variables[kernel.coordinate] = Variable(axes[1:], self._evolution.grid(0).r)
        for name, rows in zip(names, np.stack(list(slices.values()), axis=1), strict=True):
            variables[name] = Variable(axes, rows)
        about = {
            "finished": verdict.outcome == "finished",
            "steps": state.step,
            "integrator": self._integrator,
            "time": max(slices),
            "coordinate": kernel.coordinate,
            "kernel_hash": kernel.hash,
        }
        return Result("solution", about, dict(self._evolution.values), None, variables)


def _offsets(kernel: Kernel) -> Array:
    return np.array([[entry.offset] for entry in kernel.inputs], float)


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
    inputs = _inputs(kernel, points, initial, values) - _offsets(kernel)
    u, given = np.split(inputs, [len(kernel.fields)])
    evolution = _EqualSteps(kernel, integrator, values, points, end, steps)
    (problem := evolution.problem(len(points))).give(given)

    with claimed(output) as path:
        refuse_overwriting(path, force)
        start = State(solve_constraints(problem, u), None)
        recorder = _Snapshots(evolution, given, kept, integrator)
        result, verdict = recorded(evolution, start, recorder, path, expected_end=end)
    if verdict.outcome == "failed":  # what was reached before it is stored
        raise NumericalError(verdict.reason)
    return result
