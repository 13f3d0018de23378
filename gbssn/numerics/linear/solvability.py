"""Find the fields that have a free constant, and check that their equations have a solution."""

import math

import numpy as np

from ...errors import NumericalError
from ..arrays import Array
from ..problem import Problem
from .floating import FloatingFields

_MOST_IMBALANCE = 0.1  # Truncation error is assumed to be at most this fraction of the source.
_ROUND_OFF = 1e-10


def _has_free_constant(problem: Problem, field: int) -> bool:
    """Tell whether adding a constant to the field leaves every algebraic equation unchanged.

    A uniform field reveals even a weak dependence, and a random field reveals a nonlinear one.
    """
    u = np.random.default_rng(0).uniform(1, 2, problem.shape)
    is_algebraic = problem.mass == 0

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


def floating_fields(problem: Problem) -> FloatingFields | None:
    """Return the constrained fields of `problem` that have a free constant, if there are any."""
    constrained = range(problem.kernel.evolved, problem.shape[0])
    with np.errstate(all="ignore"):
        fields = [field for field in constrained if _has_free_constant(problem, field)]
    if not fields:
        return None
    return FloatingFields(problem.kernel.axes, problem.grid.axes, fields, problem.is_replaced)


def require_solution(problem: Problem, u: Array, t: float) -> None:
    """Raise NumericalError if the solvability condition fails by more than truncation error."""
    if not problem.floating:
        return
    shape = tuple(map(len, problem.grid.axes))
    left, order = problem.residual(u, t), problem.kernel.order
    (bare := u.copy())[problem.floating.fields] = 0
    sources, diagonals = problem.residual(bare, t), abs(problem.diagonal(u, t))
    # The source may be a small difference of evolved fields, each with its own error.
    terms = abs(problem.residual(bare * (1 + 2.0**-10), t) - sources) * 2.0**10
    for field in problem.floating.fields:
        is_edge = problem.is_replaced[field]
        multiplier, diagonal = left[field, ~is_edge].mean(), diagonals[field]
        inside = np.where(is_edge, 0, diagonal)
        # A boundary value acts as a source, multiplied by the ratio of the rows' scales.
        scale = np.median(diagonal[~is_edge]) / np.maximum(diagonal[is_edge], 1e-300)
        through_walls = abs(sources[field, is_edge] * scale).sum() / len(diagonal)
        size = abs(sources[field, ~is_edge]).mean() + through_walls
        core = tuple(
            slice(*(1 if axis.left.ghosts == "extrapolated" else 0, -1))
            for axis in problem.kernel.axes
        )
        source = sources[field].reshape(shape)[core]
        by_source = _mean_difference(source, np.ones(source.shape), order) / 4
        by_field = _mean_difference(u[field].reshape(shape), inside.reshape(shape), order + 2)
        estimate = min(by_field / 4, by_source + _MOST_IMBALANCE * through_walls)
        least = (math.pi / min(shape)) ** order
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
