"""Solutions of J v = λ·mass·v, by Arnoldi's method on (J − σ·mass)⁻¹·mass."""

import numpy as np
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigs, splu

from ..errors import InputError, NumericalError
from .arrays import Array
from .boxes import BoxProblem
from .newton import Bound
from .sparse import SparseSolver

_DENSE = 120  # evolved values; up to so many, all eigenvalues are found at once
_INFINITE = 1e-11  # of the largest 1/(λ − σ): below it, λ belongs to a constraint


def jacobian_matrix(problem: Bound, u: Array, t: float = 0.0) -> csc_array:
    """Unknowns are numbered point by point."""
    if isinstance(problem, BoxProblem):
        order = np.arange(u.size).reshape(u.shape).T.ravel()
        return csc_array(problem.pattern.matrix(problem.jacobian(u, t))[order][:, order])
    return -SparseSolver(problem.pattern).matrix(problem.jacobian(u, t), 0)


def _about(
    matrix: csc_array, mass: Array, count: int, shift: complex, restarts: int
) -> tuple[Array, Array]:
    """Those of the `count` nearest that converge. The modes are [mode, field, point]."""
    evolved = np.flatnonzero(flat := mass.T.ravel())
    shifted = matrix - diags_array((shift if shift.imag else shift.real) * flat)
    rows = 1 / np.maximum(abs(shifted).max(axis=1).toarray().ravel(), 1e-300)
    factors = splu(csc_array(diags_array(rows) @ shifted))

    def solved(part: Array) -> Array:
        """All fields, from the evolved ones: the constraints hold, and add no eigenvalue."""
        right = np.zeros((len(flat), *part.shape[1:]), part.dtype)
        right[evolved] = (rows[evolved] * part.T).T
        if np.iscomplexobj(right) and not shift.imag:
            return np.asarray(
                factors.solve(right.real.copy()) + 1j * factors.solve(right.imag.copy())
            )
        return np.asarray(factors.solve(right))

    size = len(evolved)
    if size <= max(_DENSE, 2 * count + 2):
        inverses, vectors = np.linalg.eig(solved(np.eye(size))[evolved])
    else:
        operator = LinearOperator((size, size), lambda v: solved(v)[evolved], dtype=shifted.dtype)
        start = np.random.default_rng(0).normal(size=size)
        try:
            inverses, vectors = eigs(
                operator,
                count,
                v0=start,
                ncv=min(size, 2 * count + 40),
                maxiter=restarts,
                tol=1e-12,
            )
        except ArpackNoConvergence as partial:
            inverses, vectors = partial.eigenvalues, partial.eigenvectors
    order = np.argsort(-abs(inverses), kind="stable")[:count]
    order = order[abs(inverses[order]) > _INFINITE * abs(inverses).max(initial=0)]
    whole = solved(vectors[:, order].astype(complex)) if len(order) else np.empty((len(flat), 0))
    shapes = whole.T.reshape(len(order), *mass.shape[::-1]).transpose(0, 2, 1)
    return shift + 1 / inverses[order].astype(complex), shapes


def nearest_modes(matrix: csc_array, mass: Array, count: int, near: complex) -> tuple[Array, Array]:
    if count > mass.sum():
        raise InputError(f"this grid has only {int(mass.sum())} modes, and {count} are asked for")
    if not np.isfinite(matrix.data).all():
        raise NumericalError("the Jacobian is not finite on this background")
    # A shift at an eigenvalue, as zero often is, costs the others their digits: so step aside.
    shift, aside = near, 1e-12 * (abs(matrix).max() or 1)
    for _ in range(5):
        try:
            values, shapes = _about(matrix, mass, min(count + 2, int(mass.sum())), shift, 300)
        except RuntimeError:
            values = np.empty(0)
        gaps = abs(values - shift)
        if len(values) >= count and gaps[0] > 1e-4 * gaps[count - 1]:
            order = np.lexsort((-values.imag, abs(values - near).astype(np.float32)))[:count]
            return values[order], shapes[order]
        aside = 1e-3 * gaps[-1] if len(values) >= count else 1e3 * aside
        shift = near + aside
    raise NumericalError(
        f"{count} eigenvalues near {near:.4g} could not be told apart: "
        "ask for fewer, or move `near` towards those that you want"
    )


def fastest_growing(
    matrix: csc_array, mass: Array, rate: float, least: float = 0.0
) -> tuple[Array, Array]:
    """One mode or none, of those that grow at from `rate`/1000 to 60·`rate`, with little turning.

    Whatever is nearer to a real shift than zero is must grow, so the shift comes down by stages.
    A growth rate under `least` does not count.
    """
    for shift in 30 * rate / 3.0 ** np.arange(10):
        values, shapes = _about(matrix, mass, 1, complex(shift), 2)
        if len(values) and abs(values[0] - shift) < 0.9 * shift:
            return (values, shapes) if values[0].real > least else (values[:0], shapes[:0])
    return values[:0], shapes[:0]
