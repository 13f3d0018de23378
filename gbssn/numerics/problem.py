"""A kernel bound to a grid and to values of its parameters: mass·du/dt = residual(u, t)."""

from collections.abc import Mapping
from functools import cached_property
from typing import Protocol

import numpy as np

from ..errors import InputError, NumericalError
from .arrays import Array
from .banded import LARGEST_BLOCK, BandedSolver
from .evaluator import Evaluator
from .grid import Grid
from .kernel import Kernel
from .pattern import Pattern, ghost_table, pattern


class Solver(Protocol):
    def factor(self, values: Array, shift: float) -> bool: ...
    def solve(self, x: Array) -> None: ...


class Problem:
    """States are arrays [field, point] of stored values: each field less its offset."""

    def __init__(self, kernel: Kernel, grid: Grid, parameters: Mapping[str, float]) -> None:
        n, reach = len(grid), kernel.reach
        if n < (needed := 2 * max(reach, kernel.left.degree, kernel.right.degree) + 2):
            raise InputError(f"these stencils need at least {needed} grid points, not {n}")
        self.kernel, self.grid = kernel, grid
        self.shape = (len(kernel.fields), n)
        damped = np.ones(n)
        # Dissipation acts only where its stencil sees real or exactly known values.
        if kernel.left.ghosts == "extrapolated":
            damped[: kernel.order // 2 + 1] = 0
        if kernel.right.ghosts == "extrapolated":
            damped[n - kernel.order // 2 - 1 :] = 0
        # The spare slot carries the Gauss–Seidel weight.
        self._parameters = np.array([*(parameters.get(*p) for p in kernel.parameters.items()), 0.0])
        self._evaluator = Evaluator(
            kernel.entry_points,
            len(kernel.inputs),
            np.vstack([grid.r, damped, grid.slopes[: kernel.map_derivatives]]),
            self._parameters,
            reach,
            ghost_table(kernel, n),
        )

    @cached_property
    def pattern(self) -> Pattern:
        return pattern(self.kernel, len(self.grid))

    @cached_property
    def _values(self) -> Array:
        return np.zeros((1, self.pattern.values))

    @cached_property
    def _solver(self) -> Solver:
        if self.kernel.left.ghosts == "periodic" or self.shape[0] > LARGEST_BLOCK:
            return self._sparse_solver()
        return BandedSolver(self.pattern)

    def _sparse_solver(self) -> Solver:
        from .sparse import SparseSolver  # scipy is slow to import, and seldom needed

        return SparseSolver(self.pattern)

    def give(self, rows: Array) -> None:
        """Set the inputs that follow the unknowns."""
        self._evaluator.load(np.ascontiguousarray(rows, float), self.shape[0])

    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        if out is None:
            out = np.empty(self.shape)
        elif out.shape != self.shape:
            raise ValueError("the output belongs to another kernel or grid")
        self._evaluator.load(u)
        self._evaluator.call("residual", t, out)
        return out

    def time_derivative(self, u: Array, t: float) -> Array | None:
        """∂residual/∂t at fixed u, or None if time does not appear in the equations."""
        if "time_derivative" not in self.kernel.entry_points:
            return None
        self._evaluator.load(u)
        self._evaluator.call("time_derivative", t, out := np.empty(self.shape))
        return out

    def diagnostics(self, u: Array, t: float) -> Array:
        out = np.empty((len(self.kernel.diagnostics), self.shape[1]))
        if len(out):
            self._evaluator.load(u)
            self._evaluator.call("diagnostics", t, out)
        return out

    def jacobian(self, u: Array, t: float) -> Array:
        """The values that `pattern` refers to. The next call overwrites them."""
        self._evaluator.load(u)
        self._evaluator.call("jacobian", t, self._values)
        return self._values[0]

    def factor(self, u: Array, t: float, shift: float) -> Solver:
        """A solver for shift·mass − J(u), good until the next call."""
        values = self.jacobian(u, t)
        if self._solver.factor(values, shift):
            return self._solver
        if (solver := self._sparse_solver()).factor(values, shift):
            return solver
        raise NumericalError(f"the Jacobian is singular or not finite at t = {t:.6g}")

    def relax(self, u: Array, t: float, weight: float, known: Array) -> None:
        """One Gauss–Seidel sweep over mass·u − weight·residual(u) = mass·known, in place."""
        if "relax" not in self.kernel.entry_points:
            raise InputError("Gauss–Seidel needs a kernel from build(system, relaxation=True)")
        self._parameters[-1] = weight
        self._evaluator.load(u)
        self._evaluator.call("relax", t, known.reshape(self.shape))
        u[:] = self._evaluator.loaded()[: len(u)]
