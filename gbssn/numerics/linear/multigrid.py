"""Solve (shift·mass − J) x = b in several dimensions by GMRES, preconditioned with multigrid.

Multigrid works on a compact approximation to each field's diagonal block, which couples only
nearest neighbours, whatever the order of the scheme. If the iteration fails, a sparse direct solver
takes over.
"""

import warnings
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, csr_matrix, diags_array
from scipy.sparse.linalg import LinearOperator, gmres

from ...errors import NumericalError
from ..arrays import Array
from ..box.assembly import BoxPattern, Entries
from ..grids.grid import picked
from ..memory import memory_limit
from .blas import one_blas_thread
from .singular import Namer, diagnosis
from .sparse import scaled_lu

_MOST_FOR_DIRECT = 1500  # Up to this many unknowns, a direct solver is faster.
_GMRES_TOLERANCE = 1e-10  # This is relative to the solution.
_TOLERANCE = 1e-8  # The residual of an accepted solution is at most this share of a row's terms.
_RESTART, _ROUNDS = 30, 5
# Relaxation alone suffices if the off-diagonal sum is below this share of the diagonal.
_DOMINANT = 0.7
_FILL = {2: (60, 1.1), 3: (12, 1.45)}  # A factorization takes about c·pointsᵖ numbers.


def _moments(places: Sequence[Sequence[int]], values: Array, field: int) -> Array | None:
    """Return the coefficients of u, ∂u and ∂²u in u's own equation, as [1 + 2·axes, x, y, …]."""
    table = np.array(places, int).reshape(len(values), 1 + values.ndim)
    if not (is_own := (table[:, :2] == field).all(axis=1)).any():
        return None
    offsets = table[is_own, 2:].T
    return np.tensordot(np.vstack([offsets[:1] ** 0, offsets, offsets**2]), values[is_own], 1)


def _compact(pattern: BoxPattern, parts: Entries) -> Entries:
    """Return nearest-neighbour stencils with the same terms in u, ∂u and ∂²u, with upwinding.

    The terms that a face adds to the equations are merged into them first.
    """
    kernel, units = pattern.kernel, np.eye(len(pattern.shape), dtype=int)
    compact: list[tuple[list[list[int]], list[Array]]] = [([], []) for _ in parts]
    for field in range(len(kernel.fields)):
        moments = [_moments(*part, field) for part in parts]
        for k, patch in enumerate(kernel.patches, 1):
            if patch.kind == "adds" and moments[0] is not None and moments[k] is not None:
                moments[0][picked(slice(None), pattern.boxes(patch)[0])] += moments[k]
                moments[k] = None
        for face, own, (places, values) in zip(
            (None, *kernel.patches), moments, compact, strict=True
        ):
            if own is None:
                continue
            centre, (advection, diffusion) = own[0], np.split(own[1:], 2)
            sign = 1 if field < kernel.evolved else np.where(diffusion.sum(axis=0) < 0, -1, 1)
            for a, unit in enumerate(units):
                if face is None:
                    spread = sign * np.maximum(sign * diffusion[a], abs(advection[a]))
                    neighbours = {by: (spread + by * advection[a]) / 2 for by in (-1, 1)}
                else:
                    by = 1 if face.side == "left" else -1
                    neighbours = {by: by * advection[a]} if a == face.axis else {}
                for by, weight in neighbours.items():
                    places.append([field, field, *by * unit])
                    values.append(weight)
                    centre = centre - weight
            places.append([field, field, *0 * units[0]])
            values.append(centre)
    return [(places, np.array(values)) for places, values in compact]


def _cycle(matrix: csr_array) -> Callable[[Array], Array]:
    """Return a function that applies an approximate inverse of the matrix."""
    from pyamg import ruge_stuben_solver
    from pyamg.relaxation.relaxation import gauss_seidel

    matrix = csr_matrix(matrix)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    matrix.eliminate_zeros()
    if (abs(matrix) @ np.ones(matrix.shape[0]) <= (1 + _DOMINANT) * abs(matrix.diagonal())).all():

        def relaxed(right: Array) -> Array:
            gauss_seidel(matrix, x := np.zeros(len(right)), right, sweep="symmetric")
            return x

        return relaxed
    levels = ruge_stuben_solver(matrix, max_coarse=200, coarse_solver="splu")
    return levels.aspreconditioner().matvec


class _Block:
    """The preconditioner for one field. It first eliminates the points with boundary conditions."""

    def __init__(self, matrix: csr_array, is_edge: Array) -> None:
        self._edge, self._inner = np.flatnonzero(is_edge), np.flatnonzero(~is_edge)
        self._rules, inside = matrix[self._edge], matrix[self._inner]
        self._diagonal, self._outward = matrix.diagonal()[self._edge], inside[:, self._edge]
        through = self._outward @ diags_array(1 / self._diagonal) @ self._rules[:, self._inner]
        reduced = inside[:, self._inner] - through
        self._signs = np.sign(reduced.diagonal())
        if not (self._signs.all() and np.isfinite(reduced.data).all()):
            raise ZeroDivisionError
        self._cycle = _cycle(diags_array(self._signs) @ reduced)

    def __call__(self, right: Array) -> Array:
        x, on_edge = np.empty(len(right)), right[self._edge]
        x[self._edge] = on_edge / self._diagonal
        x[self._inner] = self._cycle(
            self._signs * (right[self._inner] - self._outward @ x[self._edge])
        )
        for _ in range(3):  # The three passes reach the faces, the edges and the corners.
            x[self._edge] += (on_edge - self._rules @ x) / self._diagonal
        return x


class KrylovSolver:
    """An iterative solver that checks every solution against the full matrix.

    `time` and `namer` are used only in messages.
    """

    def __init__(
        self, pattern: BoxPattern, parts: Entries, shift: float, time: float, namer: Namer
    ) -> None:
        self._pattern, self._time, self._namer = pattern, time, namer
        diagonal = diags_array(shift * pattern.mass.ravel())
        self._matrix = csr_array(diagonal - pattern.matrix(parts))
        if not np.isfinite(self._matrix.data).all():
            raise self._failure(f"the Jacobian is not finite at t = {time:.6g}")
        self._sizes, self._blocks = abs(self._matrix), []
        is_second_order = max(axis.map_derivatives for axis in pattern.kernel.axes) <= 2
        if pattern.mass.size > _MOST_FOR_DIRECT and is_second_order:
            with (
                np.errstate(all="ignore"),
                one_blas_thread(),
                warnings.catch_warnings(action="ignore"),
            ):
                approximate = csr_array(diagonal - pattern.matrix(_compact(pattern, parts), True))
                self._blocks = self._by_field(approximate)

    def _failure(self, what: str) -> NumericalError:
        n = self._pattern.mass.shape[1]
        cause = diagnosis(self._matrix, lambda k: self._namer(k // n, k % n))
        return NumericalError(f"{what}: {cause}")

    def _by_field(self, approximate: csr_array) -> list[tuple[slice, csr_array, _Block]]:
        """Return each field's unknowns, its coupling to earlier fields, and its preconditioner."""
        n, blocks = self._pattern.mass.shape[1], []
        for k, is_edge in enumerate(self._pattern.is_replaced):
            own = slice(k * n, (k + 1) * n)
            try:
                block = _Block(approximate[own, own], is_edge.ravel())
            except (ZeroDivisionError, RuntimeError, ValueError):  # The block alone is singular.
                return []
            blocks.append((own, self._matrix[own, : own.start], block))
        return blocks

    def _preconditioned(self, right: Array) -> Array:
        x = np.empty(len(right))
        for own, earlier, block in self._blocks:
            x[own] = block(right[own] - earlier @ x[: own.start] if own.start else right[own])
        return x

    def _scales(self, x: Array) -> Array:
        """Return the largest magnitude of each field, with a floor set by the largest field."""
        sizes = abs(x).reshape(self._pattern.mass.shape).max(axis=1)
        return np.repeat(sizes + 1e-6 * sizes.max(), self._pattern.mass.shape[1])

    def _has_small_residual(self, x: Array, right: Array) -> bool:
        allowed = _TOLERANCE * (self._sizes @ self._scales(x) + abs(right))
        return bool((abs(right - self._matrix @ x) <= allowed).all())

    def _iterated(self, right: Array) -> Array | None:
        """Solve by GMRES, or return None if it fails.

        GMRES minimizes the preconditioned residual, which is close to the error.
        """
        scales = self._scales(guess := self._preconditioned(right))
        if not (np.isfinite(guess).all() and scales.all()):
            return None

        def product(y: Array) -> Array:
            return np.asarray(self._preconditioned(self._matrix @ (scales * y)) / scales)

        operator, y = LinearOperator(self._matrix.shape, product, dtype=float), None
        for round in range(_ROUNDS):
            aim = _TOLERANCE if round else _GMRES_TOLERANCE  # Round-off may forbid the tighter one.
            y, failure = gmres(operator, guess / scales, y, rtol=aim, restart=_RESTART, maxiter=1)
            if not failure and self._has_small_residual(scales * y, right):
                return np.asarray(scales * y)
        return None

    @cached_property
    def _direct(self) -> Callable[[Array], Array]:
        (fields, n), (factor, power) = self._pattern.mass.shape, _FILL[len(self._pattern.shape)]
        reach = max(axis.halo for axis in self._pattern.kernel.axes)
        if 12 * factor * n**power * (fields * reach) ** 2 > memory_limit():
            raise NumericalError(
                f"multigrid cannot solve the linear equations at t = {self._time:.6g}, and there "
                "is too little memory to solve them directly: use a shorter step, or fewer points"
            )
        try:
            return scaled_lu(self._matrix, self._sizes @ np.ones(fields * n))
        except RuntimeError:
            raise self._failure(f"the Jacobian is singular at t = {self._time:.6g}") from None

    def solve(self, x: Array) -> None:
        """Overwrite the right-hand side `x` with the solution."""
        right = x.ravel()
        # Zero needs no solve, and the caller reports values that are not finite.
        if not (right.any() and np.isfinite(right).all()):
            return
        with np.errstate(all="ignore"), one_blas_thread():
            try:
                found = self._iterated(right) if self._blocks else None
            except RuntimeError:  # The coarsest grid is singular.
                found = None
            if found is None:
                self._blocks, found = [], self._direct(right)
                found += self._direct(right - self._matrix @ found)
                if not self._has_small_residual(found, right):
                    raise self._failure(
                        f"the linear equations at t = {self._time:.6g} are too near to singular "
                        "to be solved in double precision"
                    )
        x[:] = found.reshape(x.shape)
