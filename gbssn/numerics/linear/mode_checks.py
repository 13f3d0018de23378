"""Distinguish physical eigenmodes from spurious grid modes, and estimate their errors."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array

from ..arrays import Array
from ..grids.grid import Grid
from ..grids.interpolation import resample
from ..problem import Problem
from .spectrum import ShiftedInverse

_ROUGH = 2.8  # This is the ratio of second differences to values for a wavelength of 3.2 points.
_ON_WALL = 0.7  # A mode with more of its squared norm on the end points is a boundary artefact.
_LEAST_OVERLAP = 0.7  # A true mode overlaps its counterpart on a finer grid by at least this.
_SAFETY = 1.2


def interpolated(values: Array, problem: Problem, finer: Sequence[Grid]) -> Array:
    """Interpolate `values`, an array [row, point] on the problem's grid, to a finer grid."""
    values = values.reshape(len(values), *map(len, problem.grid.axes))
    for axis, old, new in zip(problem.kernel.axes, problem.grid.axes, finer, strict=True):
        values = np.moveaxis(values, 1, -1)  # Each axis in turn becomes the last.
        if axis.left.ghosts == "periodic":
            points = np.arange(-len(old), 2 * len(old))
            nodes, at = old.x[0] + old.spacing * points, new.x
            values = values[..., points % len(old)]
        else:
            nodes = old.r[np.isfinite(old.r)]
            at, values = np.where(np.isfinite(new.r), new.r, nodes[-1]), values[..., : len(nodes)]
        values = resample(nodes, values, at, axis.order + 2)
    return values.reshape(len(values), -1)


def smooth_modes(problem: Problem, modes: Array) -> Array:
    """Return those combinations of one eigenvalue's modes that the grid resolves.

    With a centred first derivative, a long wave has the same eigenvalue as a sawtooth, so the
    computed modes mix the two. The eigenvectors of a measure of roughness separate them.
    """
    modes = modes / np.linalg.norm(modes * problem.mass, axis=(1, 2), keepdims=True)
    shape = (len(modes), problem.kernel.evolved, *map(len, problem.grid.axes))
    fields = modes[:, : problem.kernel.evolved].reshape(shape)

    def products(values: Array) -> Array:
        rows = values.reshape(len(modes), -1)
        return np.asarray(rows.conj() @ rows.T)

    measures = []  # Each measure is 1 for a mode at the limit of acceptable roughness.
    for a, axis in enumerate(problem.kernel.axes, 2):
        if axis.left.ghosts == "periodic":
            second_differences = np.roll(fields, 1, a) - 2 * fields + np.roll(fields, -1, a)
        else:
            second_differences = np.diff(fields, 2, a)
        walls = [-side for side, end in enumerate(axis.ends) if end.ghosts == "extrapolated"]
        measures += [
            products(second_differences) / _ROUGH**2,
            products(fields.take(walls, a)) / _ON_WALL,
        ]
    overlaps = products(fields)
    # If the modes are linearly dependent, the repeated eigenvalue is defective.
    is_defective = np.linalg.eigvalsh(overlaps)[0] < 1e-10
    mixes = np.eye(len(modes)) if is_defective else eigh(sum(measures), overlaps)[1]
    norms, *shares = ((mixes.conj() * (m @ mixes)).sum(axis=0).real for m in (overlaps, *measures))
    return np.tensordot(mixes.T[np.max(shares, axis=0) < norms], modes, 1)


class FinerGrid:
    """The same linear problem on a finer grid, on which a true mode changes little."""

    def __init__(self, problem: Problem, finer: Problem, matrix: csc_array, ratio: float) -> None:
        """Store the `finer` problem, which has `ratio` times the cells, and its Jacobian."""
        self._problem, self._finer, self._matrix = problem, finer, matrix
        # A boundary closure may lose two orders of accuracy, so the estimate assumes that it does.
        self._factor = _SAFETY / (1 - ratio ** -max(problem.kernel.order - 2, 2))
        self._last: tuple[complex, ShiftedInverse] | None = None

    def _inverse(self, value: complex, round_off: float) -> ShiftedInverse:
        """Return the shifted inverse near `value`, which a repeated eigenvalue reuses.

        The shift is perturbed so that it is not exactly an eigenvalue.
        """
        perturbation = 100 * round_off + 1e-13 * abs(value) + 1e-100
        while not (self._last and self._last[0] == value):
            try:
                mass = self._finer.mass
                self._last = value, ShiftedInverse(self._matrix, mass, value + perturbation)
            except RuntimeError:
                if not (perturbation := 1e3 * perturbation) < np.inf:
                    raise
        return self._last[1]

    def compared(self, value: complex, mode: Array) -> tuple[float, bool]:
        """Return the error of an eigenvalue, and whether its mode persists on the finer grid.

        Inverse iteration from the interpolated mode finds its counterpart on that grid.
        """
        seed = interpolated(mode, self._problem, self._finer.grid.axes)
        mass = self._finer.mass
        sizes, weights = abs(seed).T.ravel(), (abs(seed) * mass).T.ravel()
        padded = np.pad(sizes, (0, self._matrix.shape[0] - mass.size))
        terms = (abs(self._matrix) @ padded)[: mass.size]
        round_off = float(np.finfo(float).eps * (weights * terms).sum() / (weights**2).sum())
        inverse = self._inverse(value, round_off)
        first = inverse(start := inverse.vector(seed))
        first /= np.linalg.norm(first)
        finer = inverse.shift + 1 / np.vdot(first, inverse(first))
        persists = abs(np.vdot(start, first)) > _LEAST_OVERLAP * np.linalg.norm(start)
        return float(self._factor * abs(finer - value) + round_off), bool(persists)
