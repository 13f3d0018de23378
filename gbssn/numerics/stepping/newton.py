"""Newton's method on the whole grid at once."""

import math
from collections.abc import Callable

import numpy as np

from ...errors import NumericalError
from ..arrays import Array, Solver
from ..compiled.vectors import magnitudes
from ..linear.singular import place_name
from ..problem import Problem

# This is tight enough that a change in the number of iterations cannot move a threshold.
TOLERANCE = 1e-9
_ROUND_OFF = 1e-6  # An update below this that has stopped shrinking is round-off.
OWN_TOLERANCE = 1e-7  # This tolerance is relative to each field's own size, however small.
_MOST_ITERATIONS = 40
_FROZEN = 1e60  # With a shift this large, the evolved fields stay fixed.


def field_scales(u: Array) -> list[float]:
    """Return the sizes to measure an update against. A field that is zero takes the others'."""
    sizes = magnitudes(u)
    return [size + 1e-3 * min(1.0, max(sizes)) + 1e-300 for size in sizes]


def relative_size(update: Array, scales: list[float]) -> float:
    return max(size / scale for size, scale in zip(magnitudes(update), scales, strict=True))


def stalled(method: str, problem: Problem, t: float, update: Array, u: Array) -> NumericalError:
    relative = np.nan_to_num(abs(update) / np.array(field_scales(u))[:, None], nan=np.inf)
    if relative.max() < _ROUND_OFF:  # Then a small field is the cause.
        relative = abs(update) / (np.array(magnitudes(u))[:, None] + 1e-300)
    field, point = np.unravel_index(relative.argmax(), relative.shape)
    place = place_name(problem.kernel, problem.grid.axes, int(point))
    return NumericalError(
        f"{method} stalled at t = {t:.6g}, {place} (field {problem.kernel.fields[field]}, "
        f"relative update {relative.max():.0e})"
    )


def own_sizes(update: Array, u: Array, start: Array) -> Array:
    """Return each field's update over its own size, or its first size if it tends to zero."""
    sizes = np.array(magnitudes(u)) + 1e-16 * np.array(magnitudes(start)) + 1e-300
    return np.array(magnitudes(update)) / sizes


def _is_noise(solver: Solver, u: Array, update: Array, defect: Callable[[Array], Array]) -> Array:
    """Return, for each field, whether a small part of `update` is lost in round-off."""
    nudge = update / 64
    response = defect(u + nudge) - defect(u)
    solver.solve(response)
    return np.array(magnitudes(response + nudge)) > np.array(magnitudes(nudge)) / 4


def newton(
    problem: Problem,
    start: Array,
    t: float,
    shift: float,
    defect: Callable[[Array], Array],
) -> Array:
    """Solve defect(u) = 0, whose Jacobian is J − shift·mass.

    The factorization is reused while it gives fast convergence. When the large fields have
    converged, each small one must converge too, or have only round-off left.
    """
    u = start.copy()
    solver = problem.factor(u, t, shift)
    previous = previous_own = math.inf
    for iteration in range(_MOST_ITERATIONS):
        update = defect(u)
        solver.solve(update)
        u += update
        if iteration == 0 or shift == _FROZEN:
            scales = field_scales(u)
        size = relative_size(update, scales)
        if size < TOLERANCE or previous / 2 < size < _ROUND_OFF:
            own = own_sizes(update, u, start)
            if not (unconverged := own > max(OWN_TOLERANCE, 2 * size)).any():
                return u
            if own.max() > previous_own / 10 or shift == _FROZEN:
                solver = problem.factor(u, t, shift)
                if _is_noise(solver, u, update, defect)[unconverged].all():
                    return u
            previous_own = own.max()
        elif not size < 1e6:
            break
        elif size > previous / 10 or shift == _FROZEN:
            solver = problem.factor(u, t, shift)
        previous = size
    raise stalled("Newton", problem, t, update, u if size < _ROUND_OFF else start)


def solve_constraints(problem: Problem, u: Array, t: float = 0.0) -> Array:
    """Satisfy every algebraic row, boundary rules included, and leave the evolved values alone."""
    if (direct := problem.with_boundary_values(u, t)) is not None:
        return direct
    evolved = problem.mass == 1
    if evolved.all():
        return u.copy()
    if problem.floating:
        u = problem.floating.centred(u)
    solved = newton(problem, u, t, _FROZEN, lambda v: np.where(evolved, 0, problem.residual(v, t)))
    return np.where(evolved, u, solved)
