"""Tells a numerical instability from growth that the equations have.

A solution that has grown, and whose peak is only a few cells wide, is suspect. It is evolved a
little further beside a perturbed copy. It is unstable if their difference grows exponentially, on
the scale of the grid, and faster than the terms without derivatives could make it.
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

Steps = Callable[[Array, float, int], Array]  # takes so many steps from a state and its time

_SHARP = 0.5  # the second difference at a suspect peak, over its height
_ROUGH = 1.2  # the second differences of a mode of the grid, over its values: 5.4 points a wave
_NUDGE = 2.0**-20
_LOOKS = 8  # in each of the four quarters of a probe
_GROWING = 1.4  # the least growth in a quarter


def _shaped(problem: Problem, u: Array) -> Array:
    return u.reshape(len(u), -1, *map(len, problem.grid.axes[1:]))


def _largest(problem: Problem, u: Array) -> float:
    return max(problem.ranks.everyone(max(magnitudes(u))))


def _peak(problem: Problem, u: Array) -> tuple[float, str]:
    """Return the relative second difference at the largest value of all, and where that is."""
    fields = _shaped(problem, u)
    flat = max(u.argmax(), u.argmin(), key=lambda k: abs(u.flat[k]))
    field, *point = map(int, np.unravel_index(flat, fields.shape))
    height, bend = abs(u.flat[flat]), 0.0
    for axis, k in enumerate(point):
        line = np.moveaxis(fields[field], axis, -1)[tuple(point[:axis] + point[axis + 1 :])]
        first = min(max(k - 1, 0), len(line) - 3)
        bend = max(bend, abs(np.diff(line[first : first + 3], 2)[0]))
    if isinstance(problem, BoxProblem):
        point[0] += problem.grid.planes.start
    index = int(np.ravel_multi_index(point, [*map(len, problem.grid.axes)]))
    name = unknown_name(problem.kernel, problem.grid.axes, field, index)
    height, bend, name = max(problem.ranks.everyone((height, bend, name)))
    return bend / (height or 1), name


def _roughness(problem: Problem, u: Array) -> float:
    """Return the size of the second differences over that of the values, on the roughest axis."""
    fields = _shaped(problem, u)
    sums = [(np.diff(fields, 2 * bool(axis), axis) ** 2).sum() for axis in range(fields.ndim)]
    values, *bends = np.sum(problem.ranks.everyone(sums), axis=0)
    return math.sqrt(max(bends) / values)


def _local_rate(problem: Problem, u: Array, t: float) -> float:
    """Return a bound on the growth rate that the terms without derivatives can give."""
    count, nudge = problem.kernel.evolved, _NUDGE * _largest(problem, u)
    rates, links = problem.interior_rates(u, t)[:count], np.empty((count, count))
    for field in range(count):
        (nudged := u.copy())[field] += nudge
        links[field] = magnitudes(problem.interior_rates(nudged, t)[:count] - rates)
    links = np.max(problem.ranks.everyone(links), axis=0) / nudge
    return float(abs(np.linalg.eigvals(links)).max()) if np.isfinite(links).all() else math.inf


def _growth_rate(
    problem: Problem, steps: Steps, u: Array, t: float, dt: float, count: int
) -> float:
    """Return the rate at which a mode of the grid grows from `u`, or 0 if none does."""
    other, stride = solve_constraints(problem, u * (1 + _NUDGE), t), count // (4 * _LOOKS) + 1
    local, sizes = _local_rate(problem, u, t), []
    for quarter in range(4):
        sizes.append(1e-300)
        for _ in range(_LOOKS):
            u, other, t = steps(u, t, stride), steps(other, t, stride), t + stride * dt
            sizes[-1] = max(sizes[-1], _largest(problem, other - u))
        if quarter and sizes[-1] < _GROWING * sizes[-2]:
            return 0.0
        if quarter and sizes[-1] > 1e6 * sizes[0]:  # before it overflows
            break
    ratios = np.divide(sizes[1:], sizes[:-1])
    rate = math.log(ratios[-1]) / (_LOOKS * stride * dt)
    is_exponential = math.log(ratios[-1]) > 0.75 * math.log(ratios[-2:][0])  # a power law slows
    is_unexplained = rate > 2 * max(local, _local_rate(problem, u, t))
    return (
        rate if is_exponential and is_unexplained and _roughness(problem, other - u) > _ROUGH else 0
    )


def require_stable(
    problem: Problem, steps: Steps, u: Array, t: float, dt: float, count: int
) -> bool:
    """Raise NumericalError if `u` has gone unstable, and return whether it had to be probed.

    The probe takes about `count` steps of `dt`.
    """
    sharpness, place = _peak(problem, u)
    if sharpness < _SHARP:
        return False
    try:
        rate = _growth_rate(problem, steps, u, t, dt, count)
    except NumericalError:  # the solution itself ends soon, which the run will find if it matters
        return True
    if rate:
        raise NumericalError(
            f"the run has gone unstable by t = {t:.6g}: a mode on the scale of the grid grows at "
            f"the rate {rate:.2g}, and is largest in {place}. Check that the equations and their "
            "boundary conditions are well posed; else use more cells, a shorter step or a lower "
            "order"
        )
    return True
