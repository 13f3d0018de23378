"""Find apparent horizons round the origin, or round another point of the axis."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Array
from ...numerics.grids.grid import separate_points
from ...numerics.line.problem import LineProblem
from ...numerics.polar.problem import PolarProblem
from ...numerics.polar.sampling import at_points
from ..kernels import surface_kernel
from ..roles import kernel_roles
from ..state import ClosedSurface

_STRIDE = 0.25  # A surface flows at most this far in ln r in one iteration.
_MOST_STEPS, _TOLERANCE, _PERTURBATION = 50, 1e-7, 1e-6
# A surface is unresolved if the last harmonics of its area element exceed this share of the mean.
_JAGGED = 0.05
_NEAR = 0.05  # Below this defect, the flow turns into Newton's method.
_CONFIRMED = 2e-3  # More points may change a new horizon's mass by this share.
_OFF_CENTRE = 0.1  # A surface gets a new centre once its poles' distances differ by this share.
_FEWEST_CELLS = 3  # A horizon must be at least this many cells from its centre on average.


class _Meridian(NamedTuple):
    """Evenly spaced angles from pole to pole, with the operators of a cosine series on them."""

    theta: Array
    forward: Array  # This matrix takes values to the amplitudes of the series.
    first: Array  # These two give the derivatives by θ.
    second: Array
    weights: Array  # These give the mean over the sphere.


@cache
def meridian(count: int) -> _Meridian:
    theta, k = (np.arange(count) + 0.5) * math.pi / count, np.arange(count)
    cosines = np.cos(np.outer(theta, k))
    forward = cosines.T * np.where(k, 2, 1)[:, None] / count
    first, second = -k * np.sin(np.outer(theta, k)) @ forward, -(k**2) * cosines @ forward
    return _Meridian(theta, forward, first, second, 1 / (1 - k[::2] ** 2) @ forward[::2])


def sphere(centre: float, radius: float, count: int) -> ClosedSurface:
    """Return a coordinate sphere, from which a search can start."""
    return ClosedSurface(float(centre), (float(radius),) * count, 0.0)


def radii_towards(surface: ClosedSurface, theta: Array) -> Array:
    """Return a surface's distance from its centre at any angles from the axis."""
    amplitudes = meridian(len(surface.radii)).forward @ np.log(surface.radii)
    return np.asarray(np.exp(np.cos(np.outer(theta, np.arange(len(amplitudes)))) @ amplitudes))


def curve(surface: ClosedSurface) -> tuple[Array, Array]:
    """Return ρ and z along a surface, from its upper pole to its lower one."""
    theta, radii = meridian(len(surface.radii)).theta, np.array(surface.radii)
    return radii * np.sin(theta), surface.centre + radii * np.cos(theta)


def relative_radii(surface: ClosedSurface, rho: Array, z: Array) -> Array:
    """Return each point's distance from a surface's centre, over the surface's own."""
    own, height = meridian(len(surface.radii)).theta, z - surface.centre
    return np.asarray(
        np.hypot(rho, height) / np.interp(np.arctan2(rho, height), own, surface.radii)
    )


def _recentred(surface: ClosedSurface) -> ClosedSurface:
    """Return a surface with its centre midway between its poles, unless it is nearly so."""
    top, bottom = surface.radii[0], surface.radii[-1]
    if not surface.centre or abs(top - bottom) < _OFF_CENTRE * (top + bottom):
        return surface
    (rho, z), centre = curve(surface), surface.centre + (top - bottom) / 2
    theta, radii = np.arctan2(rho, z - centre), np.hypot(rho, z - centre)
    order, wanted = theta.argsort(), meridian(len(rho)).theta
    return ClosedSurface(centre, tuple(np.interp(wanted, theta[order], radii[order]).tolist()), 0.0)


@cache
def _pointwise(count: int) -> LineProblem:
    """Return the kernel of surfaces, bound to so many points that have no neighbours."""
    return LineProblem(surface_kernel(), separate_points(count, 2), {})


def _measured(problem: PolarProblem, u: Array, surface: ClosedSurface) -> dict[str, Array]:
    """Return the kernel's diagnostics by name, on a surface and on a slightly larger one."""
    angles, height = meridian(len(surface.radii)), np.log(surface.radii)
    given = {
        "sine": np.sin(angles.theta),
        "cosine": np.cos(angles.theta),
        "dlnh_dtheta": angles.first @ height,
        "d2lnh_dtheta2": angles.second @ height,
    }
    given = {name: np.tile(values, 2) for name, values in given.items()}
    h = given["h"] = np.exp(np.concatenate([height, height + _PERTURBATION]))
    kernel = (pointwise := _pointwise(len(h))).kernel
    names = sorted({name for name, _ in kernel.roles["sampled"].values()})
    sampled = at_points(problem, u, names, h * given["sine"], surface.centre + h * given["cosine"])
    for entry, (name, derivative) in kernel.roles["sampled"].items():
        given[entry] = sampled[derivative, names.index(name)]
    pointwise.give(np.array([given[entry.name] for entry in kernel.inputs]))
    rows = pointwise.diagnostics(np.empty(pointwise.shape), 0)
    return dict(zip(kernel.diagnostics, rows.reshape(len(rows), 2, -1), strict=True))


def _weighed(problem: PolarProblem, surface: ClosedSurface, area: Array) -> ClosedSurface | None:
    """Return a marginal surface with its mass, or None if it is not resolved.

    `area` is its area per solid angle. On too few points a jagged surface can seem marginal.
    """
    angles = meridian(len(area))
    if abs(angles.forward[-4:] @ area).max() > _JAGGED * (mean := float(angles.weights @ area)):
        return None
    mass = kernel_roles(problem.kernel).derived("irreducible_mass", {"area": 4 * np.pi * mean})
    return surface._replace(mass=float(mass))


@np.errstate(all="ignore")
def flowed(
    problem: PolarProblem, u: Array, surface: ClosedSurface, least_top: float = 0.0
) -> ClosedSurface | None:
    """Return the apparent horizon to which a `surface` flows, or None if it finds none.

    Each point moves inwards at a speed given by the expansion, and near a horizon the flow turns
    into Newton's method. A horizon must reach further from the origin than `least_top`.
    """
    r, cells, angles = problem.grid.r, problem.grid.slopes[0], meridian(len(surface.radii))
    for _ in range(_MOST_STEPS):
        surface = _recentred(surface)
        (rho, z), h = curve(surface), np.array(surface.radii)
        cell = np.interp(surface.centre, r[:-1], cells[:-1])
        is_sound = least_top < np.hypot(rho, z).max() < r[-2] and h.min() > cell
        is_apart = not surface.centre or z.min() > -surface.centre / 2
        if not (is_sound and is_apart and h.mean() > _FEWEST_CELLS * cell):
            return None
        found = _measured(problem, u, surface)
        (expansion, further), scale = found["expansion"], -found["expansion_by_d2lnh_dtheta2"][0]
        defect = expansion / scale  # This is 2 on a sphere in flat space.
        is_marginal = (size := abs(defect).max()) < _TOLERANCE
        by_height = (further * (1 + _PERTURBATION) - expansion) / _PERTURBATION / scale
        # Far from a horizon, no term may turn a point against its own expansion.
        damped = np.maximum(by_height, 0) + (abs(defect) + abs(defect).mean()) / (2 * _STRIDE)
        jacobian = (found["expansion_by_dlnh_dtheta"][0] / scale)[:, None] * angles.first
        jacobian += np.diag(damped if size > _NEAR else by_height + size / _STRIDE) - angles.second
        try:
            step = np.linalg.solve(jacobian, np.ones(len(h)) if is_marginal else defect)
        except np.linalg.LinAlgError:
            return None
        if is_marginal:
            # Only the outermost marginal surface can be moved outwards into untrapped space.
            if step.min() > 0:
                return _weighed(problem, surface, found["area"][0])
            step = -abs(step) / abs(step).max()
        step = step if surface.centre else (step + step[::-1]) / 2
        h *= np.exp(-step * min(_STRIDE / abs(step).max(), 1))
        surface = surface._replace(radii=tuple(h.tolist()))
    return None


def confirmed(problem: PolarProblem, u: Array, surface: ClosedSurface) -> bool:
    """Return whether a surface with more points finds the same horizon."""
    radii = radii_towards(surface, meridian(3 * len(surface.radii) // 2).theta)
    finer = flowed(problem, u, surface._replace(radii=tuple(radii.tolist())))
    return finer is not None and abs(finer.mass - surface.mass) < _CONFIRMED * surface.mass
