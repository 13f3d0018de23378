"""Solve (shift·mass − J) x = b by the fastest direct method that is accurate enough."""

from functools import cached_property
from typing import TYPE_CHECKING, Protocol

import numpy as np

from ...errors import NumericalError
from ..arrays import Array
from ..compiled.banded import LARGEST_BLOCK, BandedSolver
from ..compiled.residual_check import ResidualCheck
from ..line.pattern import Interior, Pattern, Terms
from .singular import Namer, diagnosis

if TYPE_CHECKING:
    from .sparse import SparseSolver

TOLERANCE = 1e-8  # this is relative to a row's terms; healthy runs of G-BSSN reach 1e-9
_REFINED = 1e-13  # iterative refinement aims for this residual
_REFINEMENTS = 2
_WIDEST_BAND = 32  # this counts points to each side


class Method(Protocol):
    def factor(self, values: Array, shift: float) -> bool: ...
    def solve(self, x: Array) -> None: ...


class FoldedSolver:
    """A banded solver for a periodic grid.

    Folding the grid in half, so that each point shares a block with the one opposite, turns the
    cyclic matrix into a banded one.
    """

    def __init__(self, pattern: Pattern) -> None:
        (fields, n), terms = pattern.mass.shape, pattern.terms()
        self._half = half = (n + 1) // 2
        self._folded = np.ones((2 * fields, half))  # an odd number of points leaves one spare slot

        def placed(point: Array, field: Array) -> tuple[Array, Array]:
            return np.minimum(point, n - 1 - point), field + fields * (point >= half)

        point, row = placed(terms.point, terms.row)
        other, column = placed(terms.point + terms.offset, terms.column)
        order = np.argsort(point, kind="stable")
        parts = (point, row, column, other - point, terms.source, terms.weight)
        edge, interior = Terms(*(part[order] for part in parts)), Interior(*[point[:0]] * 3)
        mass = self._fold(pattern.mass).copy()
        self._band = BandedSolver(
            Pattern(mass, interior, edge, np.arange(half), pattern.tile, pattern.values)
        )
        self._folded[:] = 0

    def _fold(self, x: Array) -> Array:
        self._folded[: len(x)] = x[:, : self._half]
        self._folded[len(x) :, : x.shape[1] - self._half] = x[:, : self._half - 1 : -1]
        return self._folded

    def factor(self, values: Array, shift: float) -> bool:
        return self._band.factor(values, shift)

    def solve(self, x: Array) -> None:
        self._band.solve(self._fold(x))
        x[:, : self._half] = self._folded[: len(x)]
        x[:, : self._half - 1 : -1] = self._folded[len(x) :, : x.shape[1] - self._half]


class LinearSolver:
    """A direct solver in one dimension, which checks its own accuracy.

    The banded solver never exchanges rows between points, so it can lose accuracy without warning.

    The first solution from each factorization is therefore checked. If it is poor, every solution
    is checked and iteratively refined. If that fails too, a sparse solver with full row pivoting
    takes over.
    """

    def __init__(self, pattern: Pattern, namer: Namer = "field {} at point {}".format) -> None:
        self._pattern, self._check, self._namer = pattern, ResidualCheck(pattern), namer
        (fields, n), edge = pattern.mass.shape, pattern.edge
        # This is the distance to the opposite point.
        across = abs(n - 1 - 2 * edge.point - edge.offset)
        self._banded: Method | None = None
        if fields <= LARGEST_BLOCK and (abs(edge.offset) <= min(_WIDEST_BAND, n // 2)).all():
            self._banded = BandedSolver(pattern)
        elif (
            2 * fields <= LARGEST_BLOCK
            and (np.minimum(abs(edge.offset), across) <= _WIDEST_BAND).all()
        ):
            self._banded = FoldedSolver(pattern)

    @cached_property
    def _sparse(self) -> "SparseSolver":
        from .sparse import SparseSolver  # scipy is slow to import, and seldom needed

        return SparseSolver(self._pattern)

    def factor(self, values: Array, shift: float, time: float) -> None:
        """Factorize shift·mass − J.

        `values` must not change until the last solve. `time` is used only in messages.
        """
        self._values, self._shift, self._time = values, shift, time
        self._is_verified = self._needs_refinement = False
        if self._banded and self._banded.factor(values, shift):
            self._method: Method = self._banded
        else:
            self._pivot()

    def _pivot(self) -> None:
        self._method = self._sparse
        if not self._sparse.factor(self._values, self._shift):
            raise self._failure(f"the Jacobian is singular or not finite at t = {self._time:.6g}")

    def _failure(self, what: str) -> NumericalError:
        matrix, fields = self._sparse.matrix(self._values, self._shift), len(self._pattern.mass)
        cause = diagnosis(matrix, lambda k: self._namer(k % fields, k // fields))
        return NumericalError(f"{what}: {cause}")

    def _is_solved(self, x: Array, right: Array) -> bool:
        self._method.solve(x)
        for _ in range(_REFINEMENTS):
            tolerance = _REFINED if self._needs_refinement else TOLERANCE
            if self._check.is_small(self._values, self._shift, x, right, tolerance):
                return True
            self._needs_refinement = True
            self._method.solve(correction := self._check.last())
            with np.errstate(invalid="ignore", over="ignore"):
                x += correction
        return self._check.is_small(self._values, self._shift, x, right, TOLERANCE)

    def solve(self, x: Array) -> None:
        """Overwrite the right-hand side `x` with the solution."""
        if self._is_verified:
            self._method.solve(x)
            return
        right = x.copy()
        while not self._is_solved(x, right):
            if not np.isfinite(right).all():  # the caller can report this more precisely
                return
            if self._method is not self._banded:
                raise self._failure(
                    f"the linear equations at t = {self._time:.6g} are too near to singular to be "
                    "solved in double precision"
                )
            x[:] = right
            self._pivot()
        self._is_verified = not self._needs_refinement and bool(right[:, ::16].any() or right.any())
