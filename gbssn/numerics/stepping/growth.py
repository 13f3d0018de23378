"""Distinguish a numerical instability from growth that the continuum equations have.

A solution is suspect if it has grown and its peak is only a few cells wide. It is then evolved a
little further, together with a perturbed copy. It is unstable if their difference grows
exponentially, on the scale of the grid, and faster than the terms without derivatives can explain.
"""

import math
from collections.abc import Callable

import numpy as np

from ...errors import NumericalError
from ..arrays import Array
from ..box.problem import BoxProblem
from ..compiled.vectors import magnitudes
from ..linear.singular import unknown_name
from ..problem import Problem
from .newton import solve_constraints

# This takes a number of steps from a state and its time.
Steps = Callable[[Array, float, int], Array]

_SHARP = 0.5  # a peak is suspect if its second difference exceeds this fraction of its height
_ROUGH = 1.2  # this is the ratio of second differences to values for a wavelength of 5.4 points
_PERTURBATION = 2.0**-20
_SAMPLES = 8  # the difference is sampled this often in each quarter of the trial evolution
_LEAST_GROWTH = 1.4  # an unstable mode grows by at least this factor in each quarter


def _shaped(problem: Problem, u: Array) -> Array:
    return u.reshape(len(u), -1, *map(len, problem.grid.axes[1:]))


def _largest(problem: Problem, u: Array) -> float:
    return max(problem.ranks.everyone(max(magnitudes(u))))


def _peak(problem: Problem, u: Array) -> tuple[float, str]:
    """Return the relative second difference at the largest value of any field, and its location."""
    fields = _shaped(problem, u)
    flat = max(u.argmax(), u.argmin(), key=lambda k: abs(u.flat[k]))
    field, *point = map(int, np.unravel_index(flat, fields.shape))
    height, second_difference = abs(u.flat[flat]), 0.0
    for axis, k in enumerate(point):
        line = np.moveaxis(fields[field], axis, -1)[tuple(point[:axis] + point[axis + 1 :])]
        first = min(max(k - 1, 0), len(line) - 3)
        second_difference = max(second_difference, abs(np.diff(line[first : first + 3], 2)[0]))
    if isinstance(problem, BoxProblem):
        point[0] += problem.grid.planes.start
    index = int(np.ravel_multi_index(point, [*map(len, problem.grid.axes)]))
    name = unknown_name(problem.kernel, problem.grid.axes, field, index)
    height, second_difference, name = max(problem.ranks.everyone((height, second_difference, name)))
    return second_difference / (height or 1), name


def _roughness(problem: Problem, u: Array) -> float:
    """Return the ratio of the norms of the second differences and the values, on the worst axis."""
    fields = _shaped(problem, u)
    sums = [(np.diff(fields, 2 * bool(axis), axis) ** 2).sum() for axis in range(fields.ndim)]
    values, *second_differences = np.sum(problem.ranks.everyone(sums), axis=0)
    return math.sqrt(max(second_differences) / values)


def _local_rate(problem: Problem, u: Array, t: float) -> float:
    """Return a bound on the growth rate that the terms without derivatives can give."""
    count, perturbation = problem.kernel.evolved, _PERTURBATION * _largest(problem, u)
    rates, links = problem.interior_rates(u, t)[:count], np.empty((count, count))
    for field in range(count):
        (perturbed := u.copy())[field] += perturbation
        links[field] = magnitudes(problem.interior_rates(perturbed, t)[:count] - rates)
    links = np.max(problem.ranks.everyone(links), axis=0) / perturbation
    return float(abs(np.linalg.eigvals(links)).max()) if np.isfinite(links).all() else math.inf


def _growth_rate(
    problem: Problem, steps: Steps, u: Array, t: float, dt: float, count: int
) -> float:
    """Return the growth rate of a grid-scale perturbation of `u`, or 0 if none grows."""
    other = solve_constraints(problem, u * (1 + _PERTURBATION), t)
    stride = count // (4 * _SAMPLES) + 1
    local, sizes = _local_rate(problem, u, t), []
    for quarter in range(4):
        sizes.append(1e-300)
        for _ in range(_SAMPLES):
            u, other, t = steps(u, t, stride), steps(other, t, stride), t + stride * dt
            sizes[-1] = max(sizes[-1], _largest(problem, other - u))
        if quarter and sizes[-1] < _LEAST_GROWTH * sizes[-2]:
            return 0.0
        if quarter and sizes[-1] > 1e6 * sizes[0]:  # stop before it overflows
            break
    ratios = np.divide(sizes[1:], sizes[:-1])
    rate = math.log(ratios[-1]) / (_SAMPLES * stride * dt)
    # The rate of a power law would fall.
    is_exponential = math.log(ratios[-1]) > 0.75 * math.log(ratios[-2:][0])
    is_unexplained = rate > 2 * max(local, _local_rate(problem, u, t))
    return (
        rate if is_exponential and is_unexplained and _roughness(problem, other - u) > _ROUGH else 0
    )


def require_stable(
    problem: Problem, steps: Steps, u: Array, t: float, dt: float, count: int
) -> bool:
    """Raise NumericalError if `u` is unstable, and return whether a trial evolution was needed.

    The trial evolution takes about `count` steps of `dt`.
    """
    sharpness, place = _peak(problem, u)
    if sharpness < _SHARP:
        return False
    try:
        rate = _growth_rate(problem, steps, u, t, dt, count)
    except NumericalError:
        # The solution itself blows up soon, which the run will find if it gets there.
        return True
    if rate:
        raise NumericalError(
            f"the run has gone unstable by t = {t:.6g}: a mode on the scale of the grid grows at "
            f"the rate {rate:.2g}, and is largest in {place}. Check that the equations and their "
            "boundary conditions are well posed; else use more cells, a shorter step or a lower "
            "order"
        )
    return True
