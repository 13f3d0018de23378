"""Interpolate fields and their gradients from a polar grid to any points of the half plane."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..grids.interpolation import lagrange_weights
from .harmonics import interpolation
from .problem import PolarProblem, harmonics_of

_RADIAL_REACH, _ANGULAR_REACH = 4, 5  # These are the half-widths of the stencils.
_TINY = 1e-30


def _weights(nodes: Array, at: Array) -> Array:
    """Return the weights of the value and of the derivative, which a complex step gives."""
    weights = lagrange_weights(nodes, at + _TINY * 1j)
    return np.array([weights.real, weights.imag / _TINY])


def at_points(problem: PolarProblem, u: Array, names: Sequence[str], rho: Array, z: Array) -> Array:
    """Return the stored values of these fields, and their derivatives by ρ and by z.

    The result is indexed by derivative, field and point.
    """
    r, theta, radii = np.hypot(rho, z), np.arctan2(rho, z), problem.grid.r[:-1]
    first = np.clip(np.searchsorted(radii, r) - _RADIAL_REACH, 0, len(radii) - 2 * _RADIAL_REACH)
    shells = first + np.arange(2 * _RADIAL_REACH)[:, None]
    signs = [harmonics_of(problem.kernel, name, problem.angles).signs for name in names]
    stencils = {s: interpolation(problem.angles.theta, theta, s, _ANGULAR_REACH) for s in {*signs}}
    places, rays, _ = stencils[signs[0]]
    fields = u.reshape(len(problem.kernel.fields), -1)
    cells = rays[:, None] * len(problem.grid) + shells
    values = np.array([fields[problem.kernel.fields.index(name)].take(cells) for name in names])
    along_rays = np.einsum("dsp,fasp->dfap", _weights(radii[shells], r), values)
    along_rays *= np.array([stencils[each].signs for each in signs])
    (value, by_theta), (by_r, _) = np.einsum("eap,dfap->defp", _weights(places, theta), along_rays)
    by_theta = by_theta / r
    return np.array([value, (rho * by_r + z * by_theta) / r, (z * by_r - rho * by_theta) / r])
