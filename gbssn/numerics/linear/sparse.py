"""Provide a general sparse solver, for matrices that the block-banded solver cannot handle."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import splu

from ..arrays import Array
from ..line.pattern import Pattern
from .blas import one_blas_thread


def scaled_lu(matrix: Any, row_sizes: Array | None = None) -> Callable[[Array], Array]:
    """Factorize a sparse matrix, and return the function that solves with it.

    Rows of different scales would mislead the pivoting, so each is first divided by its size, which
    by default is its largest entry. A singular matrix raises a `RuntimeError`.
    """
    sizes = abs(matrix).max(axis=1).toarray().ravel() if row_sizes is None else row_sizes
    scales = 1 / np.maximum(sizes, 1e-300)
    factors = splu(csc_array(diags_array(scales) @ matrix))
    return lambda right: factors.solve((scales * right.T).T)


class SparseSolver:
    """A sparse LU solver. It numbers the unknowns point by point, which keeps the matrix banded."""

    def __init__(self, pattern: Pattern) -> None:
        self.mass = pattern.mass
        self.terms = pattern.terms()

    def matrix(self, values: Array, shift: float) -> csc_array:
        """Return the matrix shift·mass − J."""
        terms, fields = self.terms, len(self.mass)
        rows = terms.point * fields + terms.row
        columns = (terms.point + terms.offset) * fields + terms.column
        shape = (self.mass.size, self.mass.size)
        jacobian = csc_array((terms.weight * values[terms.source], (rows, columns)), shape=shape)
        return csc_array(diags_array(shift * self.mass.T.ravel()) - jacobian)

    def factor(self, values: Array, shift: float) -> bool:
        matrix = self.matrix(values, shift)
        if not np.isfinite(matrix.data).all():
            return False
        try:
            with one_blas_thread():
                self._inverse = scaled_lu(matrix)
        except RuntimeError:
            return False
        return True

    def solve(self, x: Array) -> None:
        with one_blas_thread():
            x[:] = self._inverse(x.T.ravel()).reshape(-1, len(x)).T
