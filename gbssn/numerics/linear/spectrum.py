"""Solve J v = λ·mass·v by shift-invert Arnoldi iteration on (J − σ·mass)⁻¹·mass."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.linalg import orth
from scipy.sparse import block_array, csc_array, diags_array
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigs

from ...errors import InputError, NumericalError
from ..arrays import Array, Indices
from ..box.problem import BoxProblem
from ..problem import Problem
from .sparse import SparseSolver, scaled_lu

_DENSE = 120  # With up to this many evolved values, a dense solver finds all the eigenvalues.
_INFINITE = 1e-11  # If 1/(λ − σ) is below this fraction of the largest, λ is due to a constraint.
# Eigenvalues are equal if they differ by this fraction of their distance from σ.
_DEGENERATE = 1e-7
_MOST_COPIES = 100  # At most this many degenerate modes are added to those requested.
_WIDEST = 16  # The search covers at most this many times the requested number of modes.
# A filter takes an eigenvalue and all its modes, and returns the modes that are to be kept.
ModeFilter = Callable[[complex, Array], Array]


def jacobian_matrix(problem: Problem, u: Array, t: float = 0.0) -> csc_array:
    """Return the Jacobian, with the unknowns numbered point by point.

    Each floating field adds one more unknown, its multiplier, and one equation, for its mean.
    """
    if isinstance(problem, BoxProblem):
        order = np.arange(u.size).reshape(u.shape).T.ravel()
        matrix = csc_array(problem.pattern.matrix(problem.jacobian(u, t))[order][:, order])
    else:
        matrix = -SparseSolver(problem.pattern).matrix(problem.jacobian(u, t), 0)
    if not (floating := problem.floating):
        return matrix
    means = np.eye(len(u))[floating.fields][:, :, None] * floating.weights
    right, below = (
        csc_array(a.swapaxes(1, 2).reshape(len(a), -1)) for a in (floating.sources, means)
    )
    return csc_array(block_array([[matrix, right.T], [below, None]]))


class ShiftedInverse:
    """The operator (J − σ·mass)⁻¹·mass, whose eigenvalues are 1/(λ − σ).

    It acts only on the evolved values. The constraints are satisfied, and add no eigenvalues.
    """

    def __init__(self, matrix: csc_array, mass: Array, shift: complex) -> None:
        flat = np.pad(mass.T.ravel(), (0, matrix.shape[0] - mass.size))
        self.shift, self._mass, self._evolved = shift, mass, np.flatnonzero(flat)
        shifted = matrix - diags_array((shift if shift.imag else shift.real) * flat)
        self._solve, self._unknowns = scaled_lu(shifted), len(flat)
        self.size, self.dtype = len(self._evolved), shifted.dtype

    def _solved(self, part: Array) -> Array:
        right = np.zeros((self._unknowns, *part.shape[1:]), part.dtype)
        right[self._evolved] = part
        if np.iscomplexobj(right) and not self.shift.imag:
            return np.asarray(self._solve(right.real) + 1j * self._solve(right.imag))
        return self._solve(right)

    def __call__(self, part: Array) -> Array:
        return self._solved(part)[self._evolved]

    def vector(self, mode: Array) -> Array:
        """Return the evolved values of a mode [field, point]."""
        return mode.T.ravel()[self._evolved]

    def modes(self, vectors: Array) -> Array:
        """Return the modes [mode, field, point] whose evolved values are the columns."""
        if not (count := vectors.shape[1]):
            return np.empty((0, *self._mass.shape), complex)
        whole = self._solved(vectors.astype(complex))[: self._mass.size]
        return whole.T.reshape(count, *self._mass.shape[::-1]).transpose(0, 2, 1)


def _largest_eigenpairs(
    operator: Callable[[Array], Array], size: int, dtype: Any, count: int, restarts: int, seed: int
) -> tuple[Array, Array]:
    """Return those of the `count` largest eigenvalues that converge, and their vectors."""
    if size <= max(_DENSE, 2 * count + 2):
        values, vectors = np.linalg.eig(operator(np.eye(size)))
        count = size
    else:
        try:
            values, vectors = eigs(
                LinearOperator((size, size), operator, dtype=dtype),
                count,
                v0=np.random.default_rng(seed).normal(size=size),
                ncv=min(size, 2 * count + 40),
                maxiter=restarts,
                tol=1e-12,
            )
        except ArpackNoConvergence as partial:
            values, vectors = partial.eigenvalues, partial.eigenvectors
    order = np.argsort(-abs(values), kind="stable")[:count]
    order = order[abs(values[order]) > _INFINITE * abs(values).max(initial=0)]
    return values[order].astype(complex), vectors[:, order].astype(complex)


def _with_degenerate_modes(
    inverse: ShiftedInverse, values: Array, vectors: Array
) -> tuple[Array, Array]:
    """Add the remaining eigenvectors of each degenerate eigenvalue.

    In exact arithmetic, Arnoldi's method finds only one of them. It is therefore restarted from
    another vector, with the known eigenvectors projected out, until it finds no more.
    """
    basis, most = orth(vectors), len(values) + _MOST_COPIES

    def deflated(v: Array) -> Array:
        v = inverse(v - basis @ (basis.conj().T @ v))
        return np.asarray(v - basis @ (basis.conj().T @ v))

    while len(values) < most and basis.shape[1] < inverse.size:
        found, others = _largest_eigenpairs(deflated, inverse.size, complex, 6, 300, len(values))
        is_copy = np.isclose(found[:, None], values, _DEGENERATE, 0).any(axis=1)
        if not is_copy.any():
            break
        found, others = found[is_copy], others[:, is_copy]
        known, couplings = (basis.conj().T @ inverse(part) for part in (basis, others))
        lifted = [  # An eigenvector of the deflated operator lacks its part within the basis.
            np.linalg.lstsq(value * np.eye(len(known)) - known, coupling, 10 * _DEGENERATE)[0]
            for value, coupling in zip(found, couplings.T, strict=True)
        ]
        values = np.concatenate([values, found])
        vectors = np.hstack([vectors, others + basis @ np.transpose(lifted)])
        basis = orth(np.hstack([basis, others]))
    return values, vectors


def _clusters(inverses: Array, distances: Array) -> Iterator[Indices]:
    """Yield the indices of each cluster of equal eigenvalues, in order of their `distances`."""
    left = np.lexsort((inverses.imag, distances.astype(np.float32)))
    while len(left):
        is_copy = np.isclose(inverses[left], inverses[left[0]], _DEGENERATE, 0)
        yield left[is_copy]
        left = left[~is_copy]


def _eigenpairs_near(
    matrix: csc_array, mass: Array, count: int, near: complex
) -> tuple[ShiftedInverse, Array, Array]:
    """Return an operator with a shift close to `near`, and at least `count` of its eigenpairs."""
    # A shift that equals an eigenvalue, as zero often does, ruins the accuracy of the others. In
    # that case the shift is displaced.
    shift, displacement = near, 1e-12 * (abs(matrix).max() or 1)
    for _ in range(5):
        try:
            inverse = ShiftedInverse(matrix, mass, shift)
            values, vectors = _largest_eigenpairs(
                inverse, inverse.size, inverse.dtype, count + 2, 300, 0
            )
        except RuntimeError:
            values = np.empty(0)
        if len(values) >= count and abs(values[count - 1]) > 1e-4 * abs(values[0]):
            return inverse, values, vectors
        displacement = (
            1e-3 / abs(values[: count + 2][-1]) if len(values) >= count else 1e3 * displacement
        )
        shift = near + displacement
    raise NumericalError(
        f"{count} eigenvalues near {near:.4g} could not be told apart: "
        "ask for fewer, or move `near` towards those that you want"
    )


def nearest_modes(
    matrix: csc_array, mass: Array, count: int, near: complex, mode_filter: ModeFilter
) -> tuple[Array, Array]:
    """Return the `count` eigenvalues nearest to `near` that pass a filter, and their modes.

    A degenerate eigenvalue is repeated for each of its modes. Fewer than `count` are returned if
    too few pass the filter.
    """
    if count > (size := int(mass.sum())):
        raise InputError(f"this grid has only {size} modes, and {count} are asked for")
    if not np.isfinite(matrix.data).all():
        raise NumericalError("the Jacobian is not finite on this background")
    sought = count
    while True:
        inverse, inverses, vectors = _eigenpairs_near(matrix, mass, sought, near)
        if not (is_complete := size <= max(_DENSE, 2 * sought + 6)):
            inverses, vectors = _with_degenerate_modes(inverse, inverses, vectors)
        values, kept = inverse.shift + 1 / inverses, []
        for copies in _clusters(inverses, abs(values - near)):
            value = complex(values[copies].mean())
            kept += [
                (value, mode) for mode in mode_filter(value, inverse.modes(vectors[:, copies]))
            ]
            if len(kept) >= count:
                break
        if len(kept) >= count or is_complete or sought >= _WIDEST * count:
            found, modes = ([pair[k] for pair in kept[:count]] for k in (0, 1))
            return np.array(found, complex), np.reshape(modes, (-1, *mass.shape))
        sought = min(2 * sought + 2, size)


def fastest_growing(
    matrix: csc_array, mass: Array, rate: float, least: float = 0.0
) -> tuple[Array, Array]:
    """Return at most one growing mode, with a rate from `rate`/1000 to 60·`rate`.

    Only modes that oscillate slowly are found. Any eigenvalue that is nearer to a positive shift
    than zero is must have a positive real part, so the shift is lowered in stages. A growth rate
    below `least` is ignored.
    """
    for shift in 30 * rate / 3.0 ** np.arange(10):
        inverse = ShiftedInverse(matrix, mass, complex(shift))
        inverses, vectors = _largest_eigenpairs(inverse, inverse.size, inverse.dtype, 1, 2, 0)
        values, shapes = shift + 1 / inverses[:1], inverse.modes(vectors[:, :1])
        if len(values) and abs(values[0] - shift) < 0.9 * shift:
            return (values, shapes) if values[0].real > least else (values[:0], shapes[:0])
    return values[:0], shapes[:0]
