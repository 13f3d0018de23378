"""Do tensor calculus on arrays of sympy expressions, with contractions written by `einsum`."""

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
    """Return a diagonal tensor of rank two.

    Args:
        *entries: The components on the diagonal.

    Returns:
        A square NumPy array of sympy expressions.

    Example:
        >>> polar = diagonal(1, r**2)
    """
    return tensor(Matrix.diag(*entries).tolist())


def expanded(T: Tensor) -> Tensor:
    return np.vectorize(expand, otypes=[object])(T)


def symmetrized(T: Tensor) -> Tensor:
    return (T + T.T) / 2


def times(a: Expr, b: Expr) -> Expr:
    """Return a·b. If one is zero, sympy would spend long in asking whether the other is finite."""
    return S.Zero if a == 0 or b == 0 else a * b


def scaled(T: Tensor, factor: Expr) -> Tensor:
    return np.vectorize(lambda entry: times(entry, factor), otypes=[object])(T)


def _contracted(matrix: Tensor, T: Tensor, slot: int) -> Tensor:
    """Return matrix[a, b] T[… b …], with the index a in the place of b."""
    return np.moveaxis(np.tensordot(matrix, T, (1, slot)), 0, slot)


@dataclass(frozen=True, eq=False)
class Metric:
    """A metric g_ij, with its inverse, connection, curvature and differential operators.

    Where a method takes `indices`, one letter for each index says whether it is up or down, as in
    "ud".

    Args:
        down: The components g_ij, as a NumPy array of sympy expressions.
        coordinates: The coordinates, in the order of the indices.

    Example:
        >>> r, phi = sympy.symbols("r phi")
        >>> Metric(diagonal(1, r**2), (r, phi)).laplacian(r**2)
        4
    """

    down: Tensor
    coordinates: tuple[Symbol, ...]

    @property
    def dimension(self) -> Expr:
        return S(len(self.coordinates))

    def contract(self, subscripts: str, *tensors: Tensor) -> Any:
        """Contract tensors of this space, with the subscripts of `numpy.einsum`."""
        return einsum(subscripts, *tensors)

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
        """The Christoffel symbols Γ^i_jk."""
        d = self.partial(self.down)
        lowered = (einsum("jlk->ljk", d) + einsum("klj->ljk", d) - d) / 2
        return expanded(einsum("il,ljk->ijk", self.up, lowered))

    @cached_property
    def ricci(self) -> Tensor:
        """The Ricci tensor R_ij."""
        G, dG = self.christoffel, self.partial(self.christoffel)
        return expanded(
            einsum("kkij->ij", dG)
            - einsum("jkik->ij", dG)
            + einsum("kkl,lij->ij", G, G)
            - einsum("kjl,lik->ij", G, G)
        )

    def determinant_over(self, reference: "Metric") -> Expr:
        return self.determinant / reference.determinant

    def volume_over(self, reference: "Metric") -> Expr:
        """Return the scalar √|g / g_reference|, which is the ratio of the volume elements."""
        return sqrt(abs(self.determinant_over(reference)))

    def partial(self, T: Tensor | Expr) -> Tensor:
        """Return the partial derivative ∂_k T, with k as the first index."""
        along = np.vectorize(derivative, otypes=[object])
        return tensor([along(T, x).tolist() for x in self.coordinates])

    def nabla(self, T: Tensor, indices: str) -> Tensor:
        """Return the covariant derivative ∇_k T, with k as the first index."""
        result = self.partial(T)
        for k in range(len(self.coordinates)):
            connection = self.christoffel[:, k, :]
            for slot, position in enumerate(indices):
                result[k] += _contracted(connection if position == "u" else -connection.T, T, slot)
        return result

    def lie(self, vector: Tensor, T: Tensor | Expr, indices: str = "") -> Any:
        """Return the Lie derivative along `vector` of a tensor that has no density weight."""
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
        return self.contract("ii->", self.nabla(vector, "u"))

    def raised(self, T: Tensor) -> Tensor:
        """Raise every index of a tensor whose indices are all down."""
        for slot in range(T.ndim):
            T = _contracted(self.up, T, slot)
        return T

    def trace(self, T: Tensor) -> Expr:
        return self.contract("ij,ij->", self.up, T)

    def trace_free(self, T: Tensor) -> Tensor:
        return T - scaled(self.down, self.trace(T)) / self.dimension

    def square(self, T: Tensor) -> Expr:
        """Return T_i… T^i… for a tensor whose indices are all down."""
        indices = "ijklmn"[: T.ndim]
        return self.contract(f"{indices},{indices}->", T, self.raised(T))
