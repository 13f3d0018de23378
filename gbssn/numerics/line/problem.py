"""A kernel of one dimension, bound to a grid and to values of its parameters."""

from collections.abc import Mapping
from functools import cached_property, partial

import numpy as np

from ...errors import InputError
from ..arrays import Array
from ..compiled.banded import LARGEST_BLOCK
from ..compiled.evaluator import Evaluator
from ..compiled.stages import Trapezoid
from ..grids.grid import Grid, kernel_rows
from ..grids.reductions import Reducer, reducer
from ..kernel import Kernel
from ..linear import direct
from ..linear.direct import LinearSolver
from ..linear.floating import BorderedSolver
from ..linear.singular import unknown_name
from ..problem import Problem
from ..stepping import newton
from ..stepping.integrators import INTEGRATORS
from ..stepping.tableaus import ExplicitTableau
from .pattern import Pattern, ghost_table, mass_diagonal, pattern
from .windows import Windows

_TILE = 8  # A kernel with roles takes this many points at once.


class LineProblem(Problem):
    grid: Grid
    is_held = False
    _windows: Windows | None = None

    def __init__(self, kernel: Kernel, grid: Grid, parameters: Mapping[str, float]) -> None:
        n, reach = len(grid), kernel.reach
        widest = max(kernel.left.points, kernel.right.points)
        needed = max(2 * reach, 2 * kernel.left.degree, 2 * kernel.right.degree, widest) + 2
        if n < (needed := max(needed, _TILE * bool(kernel.roles))):
            raise InputError(f"these stencils need at least {needed} grid points, not {n}")
        self.kernel, self.grid = kernel, grid
        self.shape = (len(kernel.fields), n)
        # The spare slot carries the Gauss–Seidel weight.
        self._parameters = np.array([*(parameters.get(*p) for p in kernel.parameters.items()), 0.0])
        self.grid_rows = kernel_rows(kernel.axes[0], grid)
        self._given = np.zeros((len(kernel.inputs) - len(kernel.fields), n))
        self.evaluator = self.evaluator_of(n)

    def evaluator_of(self, points: int) -> Evaluator:
        """Return an evaluator of the kernel on the first `points` of the grid."""
        kernel = self.kernel
        return Evaluator(
            kernel.entry_points,
            len(kernel.inputs),
            self.grid_rows[:, : points + 2 * kernel.reach],
            self._parameters,
            kernel.reach,
            ghost_table(kernel, points),
        )

    def explicit_stepper(self, tableau: ExplicitTableau) -> Windows | None:
        is_pinned = self.kernel.rows and self.kernel.left.ghosts == "periodic"
        if is_pinned or self.kernel.evolved < self.shape[0]:
            return None
        if not (self._windows and self._windows.tableau is tableau):
            self._windows = Windows(self, tableau, self.grid_rows, self.evaluator_of)
        return self._windows

    @cached_property
    def pattern(self) -> Pattern:
        return pattern(self.kernel.part("jacobian"), len(self.grid))

    @cached_property
    def mass(self) -> Array:
        return mass_diagonal(self.kernel, len(self.grid))

    @cached_property
    def jacobian_entry(self) -> object:
        return self.kernel.part("jacobian").entry_points["jacobian"]

    @cached_property
    def _values(self) -> Array:
        return np.zeros((1, self.pattern.values))

    @cached_property
    def solver(self) -> LinearSolver:
        return LinearSolver(self.pattern, partial(unknown_name, self.kernel, self.grid.axes))

    @cached_property
    def _trapezoid(self) -> Trapezoid | None:
        if self.shape[0] > LARGEST_BLOCK:
            return None
        tolerances = newton.TOLERANCE, newton.OWN_TOLERANCE, direct.TOLERANCE
        return Trapezoid(
            self.evaluator, self.jacobian_entry, self.pattern, self.is_held, tolerances
        )

    def shared_steps(self, u: Array, t: float, dt: float, count: int) -> Array:
        """Take `count` Crank–Nicolson steps, with one Jacobian if Newton's method allows that.

        The grid must have two ends, and is best if its finest cells come first.
        """
        new = self._trapezoid.steps(u, t, dt, count) if self._trapezoid else None
        return INTEGRATORS["crank-nicolson"].steps(self, u, t, dt, count) if new is None else new

    @property
    def given(self) -> Array:
        return self._given

    def give(self, rows: Array) -> None:
        self._given = np.ascontiguousarray(rows, float)
        self.evaluator.load(self.given, self.shape[0])

    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        if out is None:
            out = np.empty(self.shape)
        elif out.shape != self.shape:
            raise ValueError("the output belongs to another kernel or grid")
        self.evaluator.load(u)
        self.evaluator.call(self.kernel.entry_points["residual"], t, out)
        return out

    def time_derivative(self, u: Array, t: float) -> Array | None:
        if "time_derivative" not in self.kernel.entry_points:
            return None
        self.evaluator.load(u)
        self.evaluator.call(
            self.kernel.entry_points["time_derivative"], t, out := np.empty(self.shape)
        )
        return out

    def diagnostics(self, u: Array, t: float) -> Array:
        out = np.empty((len(self.kernel.diagnostics), self.shape[1]))
        if len(out):
            self.evaluator.load(u)
            self.evaluator.call(self.kernel.entry_points["diagnostics"], t, out)
        return out

    @cached_property
    def _reducers(self) -> list[Reducer]:
        return [reducer(self.kernel.axes[0], self.grid, entry) for entry in self.kernel.reductions]

    def series(self, u: Array, t: float) -> Array:
        if not (count := len(self._reducers)):
            return np.empty(0)
        self.evaluator.load(u)
        self.evaluator.call(
            self.kernel.entry_points["densities"], t, rows := np.empty((count, self.shape[1]))
        )
        out = np.empty((1, count + len(self.kernel.series)))
        out[0, :count] = [reduce(row) for reduce, row in zip(self._reducers, rows, strict=True)]
        self.evaluator.call(self.kernel.entry_points["series"], t, out)
        return out[0, count:]

    def jacobian(self, u: Array, t: float) -> Array:
        self.evaluator.load(u)
        self.evaluator.call(self.jacobian_entry, t, self._values)
        return self._values[0]

    @property
    def is_replaced(self) -> Array:
        found = np.zeros(self.shape, bool)
        for row in self.kernel.rows:
            found[row.field, row.depth if row.side == "left" else -1 - row.depth] = True
        return found

    def interior_rates(self, u: Array, t: float) -> Array:
        return np.where(self.is_replaced, 0, self.residual(u, t))

    def diagonal(self, u: Array, t: float) -> Array:
        terms, found = self.pattern.terms(), np.zeros(self.shape)
        values = terms.weight * self.jacobian(u, t)[terms.source]
        own = (terms.row == terms.column) & (terms.offset == 0)
        np.add.at(found, (terms.row[own], terms.point[own]), values[own])
        return found

    def factor(self, u: Array, t: float, shift: float) -> LinearSolver | BorderedSolver:
        values, changes = self.jacobian(u, t), []
        if not self.floating:
            self.solver.factor(values, shift, t)
            return self.solver
        for field in self.floating.fields:
            entry = self.pattern.diagonal_source(field, self.floating.point)
            changes.append(-values[entry].sum())
            values[entry] *= 2
        self.solver.factor(values, shift, t)
        return BorderedSolver(self.solver, self.floating, np.array(changes))

    def relax(self, u: Array, t: float, weight: float, known: Array) -> None:
        self._parameters[-1] = weight
        self.evaluator.load(u)
        self.evaluator.call(
            self.kernel.part("relaxation").entry_points["relax"], t, known.reshape(self.shape)
        )
        u[:] = self.evaluator.loaded()[: len(u)]


class HeldProblem(LineProblem):
    """A problem on the inner part of a grid, with the values at its last point held fixed."""

    is_held = True

    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        out = super().residual(u, t, out)
        out[:, -1] = 0
        return out
