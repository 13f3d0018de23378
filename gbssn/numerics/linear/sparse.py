"""Provide a general sparse solver, for matrices that the block-banded solver cannot handle."""

import numpy as np
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import splu

from ..arrays import Array
from ..line.pattern import Pattern
from .blas import one_blas_thread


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
        # Rows of different scales would mislead the pivoting.
        self.rows = 1 / np.maximum(abs(matrix).max(axis=1).toarray().ravel(), 1e-300)
        try:
            with one_blas_thread():
                self.factors = splu(csc_array(diags_array(self.rows) @ matrix))
        except RuntimeError:
            return False
        return True

    def solve(self, x: Array) -> None:
        with one_blas_thread():
            x[:] = self.factors.solve(self.rows * x.T.ravel()).reshape(-1, len(x)).T
