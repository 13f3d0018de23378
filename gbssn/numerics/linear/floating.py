"""Handle constrained fields that are fixed only up to a constant, which are called floating.

Poisson's equation on a torus is an example. Such a field is given zero mean. Its equation gets a
Lagrange multiplier, which is a uniform source that absorbs the truncation error in the solvability
condition.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from ...errors import NumericalError
from ..arrays import Array, Solver
from ..grids.grid import Grid
from ..kernel import Axis


def _quadrature(axis: Axis, grid: Grid) -> Array:
    """Return the quadrature weights along one axis, with Gregory's end corrections at a wall."""
    from scipy.special import bernoulli

    weights, powers = np.ones(len(grid)), np.arange(axis.order - 1)
    remainders = bernoulli(axis.order)[1:-1] / (powers + 1)
    corrections = np.linalg.solve(np.vander(powers, increasing=True).T, remainders)
    for end, ordered in zip(axis.ends, (weights, weights[::-1]), strict=True):
        ordered[: len(powers)] += corrections * (end.ghosts == "extrapolated")
    return np.asarray(weights * np.nan_to_num(grid.slopes[0], posinf=0))


class FloatingFields:
    """The floating fields of one problem, with the weights and sources that fix their means."""

    def __init__(
        self, axes: Sequence[Axis], grids: Sequence[Grid], fields: list[int], is_replaced: Array
    ) -> None:
        self.fields, shape = fields, tuple(map(len, grids))
        weights = reduce(np.multiply.outer, map(_quadrature, axes, grids)).ravel()
        self.weights = weights / weights.sum()
        self.point = int(np.ravel_multi_index([n // 2 for n in shape], shape))
        # The multiplier acts on the field's own equation, and not on its boundary conditions.
        self.sources = np.zeros((len(fields), *is_replaced.shape))
        for source, field in zip(self.sources, fields, strict=True):
            source[field] = ~is_replaced[field]

    def means(self, u: Array) -> Array:
        return np.asarray((u[self.fields] * self.weights).sum(axis=1))

    def centred(self, u: Array) -> Array:
        """Return a copy of `u` in which each floating field has zero mean."""
        u = u.copy()
        u[self.fields] -= self.means(u)[:, None]
        return u


class BorderedSolver:
    """A solver for updates of zero mean. It also solves for the multipliers, and discards them.

    `pinned` solves with a modified matrix, which is regular because each floating field has a
    larger diagonal entry at one point. The solution is corrected for that modification.
    """

    def __init__(self, pinned: Solver, floating: FloatingFields, changes: Array) -> None:
        self._pinned, self._floating, self._changes = pinned, floating, changes
        count = len(floating.fields)
        pins = np.zeros(floating.sources.shape)
        pins[np.arange(count), floating.fields, floating.point] = 1
        self._responses = np.concatenate([floating.sources, pins])
        for response in self._responses:
            pinned.solve(response)
        self._border = np.transpose([self._measured(response) for response in self._responses])
        self._border[count:, count:] -= np.eye(count)

    def _measured(self, x: Array) -> Any:
        at_pins = x[self._floating.fields, self._floating.point]
        return np.concatenate([self._floating.means(x), self._changes * at_pins])

    def solve(self, x: Array) -> None:
        """Overwrite the right-hand side `x` with the solution."""
        self._pinned.solve(x)
        try:
            amounts = np.linalg.solve(self._border, self._measured(x))
        except np.linalg.LinAlgError:
            raise NumericalError("the Jacobian is singular by more than free constants") from None
        for amount, response in zip(amounts, self._responses, strict=True):
            x -= amount * response
