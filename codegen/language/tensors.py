"""Tensor calculus on arrays of sympy expressions. Contractions are written with `einsum`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy import einsum
from sympy import Expr, Matrix, S, Symbol, cancel, expand, factor, sqrt

from ..algebra.trees import derivative

Tensor = np.ndarray[Any, Any]


def tensor(components: Any) -> Tensor:
    return np.array(components, dtype=object) + S.Zero


def diagonal(*entries: Expr) -> Tensor:
    return tensor(Matrix.diag(*entries).tolist())


def expanded(T: Tensor) -> Tensor:
    return np.vectorize(expand, otypes=[object])(T)


def symmetrized(T: Tensor) -> Tensor:
    return (T + T.T) / 2


def _contracted(matrix: Tensor, T: Tensor, slot: int) -> Tensor:
    """matrix[a, b] T[… b …], with a in the place of b."""
    return np.moveaxis(np.tensordot(matrix, T, (1, slot)), 0, slot)


@dataclass(frozen=True, eq=False)
class Metric:
    """A metric g_ij, with everything that follows from it.

    Where a method takes `indices`, a letter for each index says whether it is up or down: "ud".
    """

    down: Tensor
    coordinates: tuple[Symbol, ...]

    @cached_property
    def up(self) -> Tensor:
        matrix = Matrix(self.down)
        if matrix.is_diagonal():
            return diagonal(*(1 / entry for entry in matrix.diagonal()))
        return expanded(tensor((matrix.adjugate() / self.determinant).applyfunc(cancel).tolist()))

    @cached_property
    def determinant(self) -> Expr:
        return factor(expand(Matrix(self.down).det(method="berkowitz")))

    @cached_property
    def christoffel(self) -> Tensor:
        """Γ^i_jk."""
        d = self.partial(self.down)
        lowered = (einsum("jlk->ljk", d) + einsum("klj->ljk", d) - d) / 2
        return expanded(einsum("il,ljk->ijk", self.up, lowered))

    @cached_property
    def ricci(self) -> Tensor:
        """R_ij."""
        G, dG = self.christoffel, self.partial(self.christoffel)
        return expanded(
            einsum("kkij->ij", dG)
            - einsum("jkik->ij", dG)
            + einsum("kkl,lij->ij", G, G)
            - einsum("kjl,lik->ij", G, G)
        )

    def volume_over(self, reference: "Metric") -> Expr:
        """√|g / g_reference|, a scalar."""
        return sqrt(abs(self.determinant / reference.determinant))

    def partial(self, T: Tensor | Expr) -> Tensor:
        """∂_k T, with k first."""
        along = np.vectorize(derivative, otypes=[object])
        return tensor([along(T, x).tolist() for x in self.coordinates])

    def nabla(self, T: Tensor, indices: str) -> Tensor:
        """∇_k T, with k first."""
        result = self.partial(T)
        for k in range(len(self.coordinates)):
            connection = self.christoffel[:, k, :]
            for slot, position in enumerate(indices):
                result[k] += _contracted(connection if position == "u" else -connection.T, T, slot)
        return result

    def lie(self, vector: Tensor, T: Tensor | Expr, indices: str = "") -> Any:
        """The Lie derivative of a true tensor along `vector`."""
        result = einsum("k,k...->...", vector, self.partial(T))
        slope = self.partial(vector)
        for slot, position in enumerate(indices):
            result = result + _contracted(-slope.T if position == "u" else slope, T, slot)
        return result

    def hessian(self, scalar: Expr) -> Tensor:
        return self.nabla(self.partial(scalar), "d")

    def laplacian(self, scalar: Expr) -> Expr:
        return self.trace(self.hessian(scalar))

    def divergence(self, vector: Tensor) -> Expr:
        return einsum("ii", self.nabla(vector, "u"))

    def raised(self, T: Tensor) -> Tensor:
        """A tensor with all indices down → all up."""
        for slot in range(T.ndim):
            T = _contracted(self.up, T, slot)
        return T

    def trace(self, T: Tensor) -> Expr:
        return einsum("ij,ij", self.up, T)

    def trace_free(self, T: Tensor) -> Tensor:
        return T - self.down * self.trace(T) / len(self.coordinates)

    def square(self, T: Tensor) -> Expr:
        """T_i… T^i…, for a tensor with all indices down."""
        return (T * self.raised(T)).sum()
