"""Find the outermost apparent horizon that every ray from the origin crosses once."""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Array
from ...numerics.grids.interpolation import lagrange_weights
from ...numerics.polar.harmonics import angles, harmonics
from ...numerics.polar.problem import PolarProblem

_STRIDE = 0.15  # A surface flows at most this far in ln r in one iteration.
_MOST_STEPS, _TOLERANCE, _PERTURBATION, _POINTS = 40, 1e-9, 1e-6, 8
# A surface is unresolved if the last harmonics of its area element exceed this share of the mean.
_JAGGED = 0.05
_ROWS = ("expansion", "expansion_by_dlnh_dtheta", "expansion_by_d2lnh_dtheta2", "area")


class Shape(NamedTuple):
    r: Array  # This holds the coordinate radius on each ray.
    area: float


def on_surface(maps: Array, r: Array, surface: Array) -> Array:
    """Interpolate values that are indexed by […, ray, point] to the surface on each ray."""
    first = np.clip(np.searchsorted(r, surface) - _POINTS // 2, 0, len(r) - 1 - _POINTS)
    window = first + np.arange(_POINTS)[:, None]
    values = maps[..., np.arange(len(surface)), window]
    return np.asarray((values * lagrange_weights(r[window], surface)).sum(axis=-2))


def _resolved(h: Array, area: Array) -> Shape | None:
    """Return the surface, or None if the rays do not resolve it.

    `area` is its area per solid angle. With too few rays a jagged surface can seem marginal.
    """
    last = harmonics(len(h), 0, False).forward[-2:] @ area
    if abs(last).max() > _JAGGED * (mean := float(angles(len(h)).weights @ area)):
        return None
    return Shape(h, 4 * np.pi * mean)


@np.errstate(all="ignore")
def outermost(problem: PolarProblem, u: Array, is_trapped: Array) -> Shape | None:
    """Return the outermost apparent horizon, or None if none is found.

    `is_trapped` marks the coordinate spheres that are trapped somewhere. A horizon touches one of
    those from inside. So a surface that flows inwards from the last of them, at a speed given by
    its expansion, either stops at the horizon or passes them all. Near the horizon the flow turns
    into Newton's method.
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
            problem.set_on_rays(
                dlnh_dtheta=by_angle[1] @ height, d2lnh_dtheta2=by_angle[2] @ height
            )
            maps = problem.diagnostics(u, 0)[rows]
            expansion, by_dlnh, by_d2lnh, area = on_surface(maps, r, h)
            further = on_surface(maps[0], r, h * (1 + _PERTURBATION)) * (1 + _PERTURBATION)
            defect = -expansion / by_d2lnh  # This is 2 on a sphere in flat space.
            if (size := abs(defect).max()) < _TOLERANCE:
                return _resolved(h, area)
            jacobian = (
                np.diag((further - expansion) / _PERTURBATION) + by_dlnh[:, None] * by_angle[1]
            )
            jacobian = -jacobian / by_d2lnh[:, None] - by_angle[2]
            step = np.linalg.solve(jacobian + np.eye(problem.count) * size / _STRIDE, defect)
            height -= step * min(_STRIDE / abs(step).max(), 1)
    except np.linalg.LinAlgError:
        pass
    finally:
        problem.set_on_rays(dlnh_dtheta=0.0, d2lnh_dtheta2=0.0)
    return None
