"""Choose the angular resolution that axisymmetric data need."""

import math
from functools import lru_cache

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..numerics.polar.harmonics import FEW_RAYS
from .sections import MOST_ANGLES
from .shapes import Shape

Columns = tuple[tuple[float, ...], ...]

_ANGLES_A_STRETCH = 5.6
_SURVEYED_RADII, _SURVEYED_RAYS = 4000, 257
_RAYS_A_HARMONIC = 1.5  # Many rays have finite differences, which need more than a spectral method.
_LAST_HARMONIC = 1e-4  # A harmonic with this share of the largest holds 1e-8 of the energy.


def shape_on_rays(shape: Shape | Columns, stretch: float) -> tuple[Array, Array]:
    """Return radii, and a formula or a table at them, on rays from the axis to the equator."""
    extent, width = (
        (shape.extent, shape.width) if isinstance(shape, Shape) else (shape[0][-1] / 100,) * 2
    )
    r = np.geomspace(1e-3 * width, 1e4 * extent, _SURVEYED_RADII)
    theta = np.linspace(0, np.pi / 2, _SURVEYED_RAYS)[:, None]
    rho, z = r * np.sin(theta), r * np.cos(theta)
    radius = np.hypot(rho, z / stretch)
    if isinstance(shape, Shape):
        return r, np.nan_to_num(shape.at(radius, rho, z))
    return r, np.interp(radius, shape[0], shape[1], right=0)


@lru_cache(8)
def _rays_needed(shape: Shape | Columns, stretch: float) -> int:
    """Return how many rays resolve all the even harmonics in θ that matter in a pulse's shape."""
    values = shape_on_rays(shape, stretch)[1]
    spectrum = abs(np.fft.rfft(np.vstack([values, values[-2:0:-1]]), axis=0)).max(axis=1)
    count = int(np.flatnonzero(spectrum >= _LAST_HARMONIC * spectrum.max())[-1]) + 1
    return count if count <= FEW_RAYS else round(_RAYS_A_HARMONIC * count)


def usual_angles(fewest: float, shape: Shape | Columns | None, stretch: float) -> int:
    """Return enough angles for the data, whose `shape` is given if it depends on the angle."""
    least = max(math.ceil(fewest - 1e-9), _rays_needed(shape, stretch) if shape else 0)
    if least > MOST_ANGLES:
        raise InputError(
            f"the data vary so quickly with the angle that they need over {MOST_ANGLES} rays, "
            "which is the limit: widen them, or move them nearer to the origin"
        )
    # A strongly prolate pulse grows more so as it nears the threshold, until its centre splits.
    growth = min(max(stretch / math.sqrt(2), 1), 1.5)
    return max(least, math.ceil(_ANGLES_A_STRETCH * stretch * growth))
