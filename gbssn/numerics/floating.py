"""Constrained fields that the equations fix only up to a constant, as Poisson's does on a torus.

Such a field is given zero mean. Its equation gets a Lagrange multiplier, a uniform source that
takes up the truncation error by which the differences miss the condition for a solution to exist.
"""

import math
from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import NumericalError
from .arrays import Array
from .grid import Grid
from .kernel import Axis

if TYPE_CHECKING:
    from .newton import Bound, Solver

_MOST_IMBALANCE = 0.1  # of the sources' size: no truncation error is taken to be larger
_ROUND_OFF = 1e-10


def _quadrature(axis: Axis, grid: Grid) -> Array:
    """Return the weights of an integral along one axis: Gregory's at a wall."""
    from scipy.special import bernoulli

    weights, powers = np.ones(len(grid)), np.arange(axis.order - 1)
    lacking = bernoulli(axis.order)[1:-1] / (powers + 1)
    corrections = np.linalg.solve(np.vander(powers, increasing=True).T, lacking)
    for end, ordered in zip(axis.ends, (weights, weights[::-1]), strict=True):
        ordered[: len(powers)] += corrections * (end.ghosts == "extrapolated")
    return np.asarray(weights * np.nan_to_num(grid.slopes[0], posinf=0))


def _floats(problem: "Bound", field: int) -> bool:
    """Tell whether no algebraic equation feels a constant that is added to the field.

    A uniform field shows the weakest dependence, and a random one any that is nonlinear.
    """
    u, is_algebraic = (
        np.random.default_rng(0).uniform(1, 2, problem.shape),
        problem.pattern.mass == 0,
    )

    def residual(values: Array | float, t: float) -> Array:
        changed = u.copy()
        changed[field] = values
        return np.asarray(np.nan_to_num(problem.residual(changed, t)[is_algebraic]))

    uniform = residual(0.0, 0.0)
    if not all(
        np.allclose(residual(c, 0.0), uniform, 1e-14, 0) for c in (1.0, 2.0**20, -(2.0**20))
    ):
        return False
    first, second = residual(u[field], math.e), residual(u[field] + 1, math.e)
    is_involved = (first != residual(0.0, math.e)).any()
    return bool(is_involved and abs(second - first).max() <= _ROUND_OFF * abs(first).max())


def _mean_difference(values: Array, weights: Array, order: int) -> float:
    """Return the mean size of the weighted differences of that order, summed over the axes."""
    total = 0.0
    for axis in (axis for axis, n in enumerate(values.shape) if n > order):
        sizes = abs(np.diff(values, order, axis))
        total += (sizes * weights.take(np.arange(sizes.shape[axis]) + order // 2, axis)).mean()
    return total


class FloatingFields:
    """The fields of one problem that float, with what its solvers need to hold them."""

    def __init__(self, problem: "Bound", fields: list[int]) -> None:
        axes, self.fields = problem.grid.axes, fields
        self._shape = tuple(map(len, axes))
        weights = reduce(np.multiply.outer, map(_quadrature, problem.kernel.axes, axes)).ravel()
        self.weights = weights / weights.sum()
        self.point = int(np.ravel_multi_index([n // 2 for n in self._shape], self._shape))
        # Where the multiplier acts: on the field's own equation, and not on its conditions.
        self.sources = np.zeros((len(fields), *problem.shape))
        for source, field in zip(self.sources, fields, strict=True):
            source[field] = ~problem.is_replaced[field]

    def means(self, u: Array) -> Array:
        return np.asarray((u[self.fields] * self.weights).sum(axis=1))

    def centred(self, u: Array) -> Array:
        """Return a copy of `u` in which each floating field has zero mean."""
        u = u.copy()
        u[self.fields] -= self.means(u)[:, None]
        return u

    def require_solution(self, problem: "Bound", u: Array, t: float) -> None:
        """Refuse sources that are out of balance by more than the truncation error can explain."""
        left, order = problem.residual(u, t), problem.kernel.order
        (bare := u.copy())[self.fields] = 0
        sources, diagonals = problem.residual(bare, t), abs(problem.diagonal(u, t))
        # The source may be a small difference of evolved fields, each with its own error.
        terms = abs(problem.residual(bare * (1 + 2.0**-10), t) - sources) * 2.0**10
        for field in self.fields:
            is_edge = problem.is_replaced[field]
            multiplier, diagonal = left[field, ~is_edge].mean(), diagonals[field]
            inside = np.where(is_edge, 0, diagonal)
            # A boundary value acts as a source, larger by the ratio of the rows' scales.
            scale = np.median(diagonal[~is_edge]) / np.maximum(diagonal[is_edge], 1e-300)
            through_walls = abs(sources[field, is_edge] * scale).sum() / len(diagonal)
            size = abs(sources[field, ~is_edge]).mean() + through_walls
            core = tuple(
                slice(*(1 if axis.left.ghosts == "extrapolated" else 0, -1))
                for axis in problem.kernel.axes
            )
            source = sources[field].reshape(self._shape)[core]
            by_source = _mean_difference(source, np.ones(source.shape), order) / 4
            by_field = _mean_difference(
                u[field].reshape(self._shape), inside.reshape(self._shape), order + 2
            )
            estimate = min(by_field / 4, by_source + _MOST_IMBALANCE * through_walls)
            least = (math.pi / min(self._shape)) ** order
            allowed = min(estimate, _MOST_IMBALANCE * size) + least * size
            allowed += (least if t else _ROUND_OFF) * abs(terms[field, ~is_edge]).mean()
            if abs(multiplier) > allowed:
                name = problem.kernel.fields[field]
                raise NumericalError(
                    f"the equation for {name} has no solution at t = {t:.6g}: it fixes {name} only "
                    "up to a constant, so its source must balance the flux through the boundary, "
                    f"and its mean is off by {multiplier:.3g}. Subtract that from the source, or "
                    f"fix the value of {name} at an end"
                )


def floating_fields(problem: "Bound") -> FloatingFields | None:
    """Return the constrained fields of `problem` that have a free constant, if there are any."""
    constrained = range(problem.kernel.evolved, problem.shape[0])
    with np.errstate(all="ignore"):
        fields = [field for field in constrained if _floats(problem, field)]
    return FloatingFields(problem, fields) if fields else None


class BorderedSolver:
    """Solves for updates of zero mean, and for the multipliers, which it discards.

    `pinned` solves with the matrix in which each floating field has a larger diagonal entry at one
    point, and which is therefore regular. The answer is corrected for that change.
    """

    def __init__(self, pinned: "Solver", floating: FloatingFields, changes: Array) -> None:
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
