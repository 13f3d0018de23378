"""The outermost apparent horizon that every ray from the origin crosses once."""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Array
from ...numerics.harmonics import angles, harmonics
from ...numerics.interpolation import lagrange_weights
from ...numerics.polar import PolarProblem

_STRIDE = 0.15  # in ln r: how far a surface flows in one step
_MOST_STEPS, _TOLERANCE, _NUDGE, _POINTS = 40, 1e-9, 1e-6, 8
_JAGGED = 0.05  # the last harmonics of its element of area, as a share of the mean
_ROWS = ("expansion", "expansion_by_lean", "expansion_by_bend", "area")


class Shape(NamedTuple):
    r: Array  # on each ray
    area: float


def on_surface(maps: Array, r: Array, surface: Array) -> Array:
    """[…, ray], from […, ray, point]."""
    first = np.clip(np.searchsorted(r, surface) - _POINTS // 2, 0, len(r) - 1 - _POINTS)
    window = first + np.arange(_POINTS)[:, None]
    values = maps[..., np.arange(len(surface)), window]
    return np.asarray((values * lagrange_weights(r[window], surface)).sum(axis=-2))


def _resolved(h: Array, area: Array) -> Shape | None:
    """`area` is over the solid angle. Too few rays can make a jagged surface seem marginal."""
    last = harmonics(len(h), 0, False).forward[-2:] @ area
    if abs(last).max() > _JAGGED * (mean := float(angles(len(h)).weights @ area)):
        return None
    return Shape(h, 4 * np.pi * mean)


@np.errstate(all="ignore")
def outermost(problem: PolarProblem, u: Array, is_trapped: Array) -> Shape | None:
    """`is_trapped` marks the coordinate spheres that are trapped somewhere.

    A horizon touches one of those from inside, so a surface that flows in from the last of them,
    as fast as its expansion, stops there or passes them all. Its steps turn into Newton's.
    """
    r, by_angle = problem.grid.r, harmonics(problem.count, 0, False).derivatives
    rows, trapped = list(map(problem.kernel.diagnostics.index, _ROWS)), np.flatnonzero(is_trapped)
    height = np.full(problem.count, np.log(r[min(trapped[-1] + 1, len(r) - 2)]))
    try:
        for _ in range(_MOST_STEPS):
            if (
                not r[max(trapped[0] - 1, 0)] < (h := np.exp(height)).max() < r[-2]
                or h.min() < r[1]
            ):
                return None
            problem.set_on_rays(lean=by_angle[1] @ height, bend=by_angle[2] @ height)
            maps = problem.diagnostics(u, 0)[rows]
            expansion, by_lean, by_bend, area = on_surface(maps, r, h)
            further = on_surface(maps[0], r, h * (1 + _NUDGE)) * (1 + _NUDGE)
            defect = -expansion / by_bend  # on a sphere in flat space it is 2
            if (size := abs(defect).max()) < _TOLERANCE:
                return _resolved(h, area)
            jacobian = np.diag((further - expansion) / _NUDGE) + by_lean[:, None] * by_angle[1]
            jacobian = -jacobian / by_bend[:, None] - by_angle[2]
            step = np.linalg.solve(jacobian + np.eye(problem.count) * size / _STRIDE, defect)
            height -= step * min(_STRIDE / abs(step).max(), 1)
    except np.linalg.LinAlgError:
        pass
    finally:
        problem.set_on_rays(lean=0.0, bend=0.0)
    return None
