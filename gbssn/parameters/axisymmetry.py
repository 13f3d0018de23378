"""What axisymmetry asks of the other keys."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from .sections import MOST_ANGLES
from .shapes import Shape

if TYPE_CHECKING:
    from .model import Parameters

Columns = tuple[tuple[float, ...], ...]

_NEEDED = {
    "grid.map": "log",
    "scheme.integrator": "rk4",
    "scheme.constraints": "free",
    "time.past_horizon": False,
    "output.infinity": False,
    "search.masses": False,
    "initial.direction": "time-symmetric",
    "initial.frequency": 0,
}
PRESET = {
    "grid.symmetry": "axial",
    "grid.core": 0.5,
    "scheme.integrator": "rk4",
    "scheme.implicit": "everywhere",
    "scheme.constraints": "free",
    "time.substeps": 1,
    "initial.centre": 0.0,
    "initial.amplitude": 0.28,
    "search.tolerance": 1e-10,
}
_ANGLES_A_STRETCH = 5.6
_SURVEYED_RADII, _SURVEYED_RAYS = 4000, 257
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
def _harmonics_needed(shape: Shape | Columns, stretch: float) -> int:
    """Return how many even harmonics in θ hold all of a pulse's shape that matters."""
    values = shape_on_rays(shape, stretch)[1]
    spectrum = abs(np.fft.rfft(np.vstack([values, values[-2:0:-1]]), axis=0)).max(axis=1)
    return int(np.flatnonzero(spectrum >= _LAST_HARMONIC * spectrum.max())[-1]) + 1


def usual_angles(p: "Parameters") -> int:
    """Return enough angles for the data, and for what usually becomes of them."""
    least, stretch = math.ceil(p.data_values("scales")["angles"] - 1e-9), p.initial.stretch
    if p.data.is_pulse and (p.data.is_typed or p.data.is_axial or p.initial.eccentricity):
        shape = tuple(map(tuple, p.table.columns.values())) if p.table else p.shape
        least = max(least, _harmonics_needed(shape, stretch))
    if least > MOST_ANGLES:
        raise InputError(
            f"the data vary so quickly with the angle that they need over {MOST_ANGLES} rays, "
            "which is the limit: widen them, or move them nearer to the origin"
        )
    return max(least, math.ceil(_ANGLES_A_STRETCH * stretch))


def symmetry_conflicts(p: "Parameters") -> Iterator[str]:
    if not p.is_axial:
        for key, is_axial in (
            ("initial.profile", p.data.is_axial),
            ("initial.eccentricity", p.initial.eccentricity),
            ("scheme.integrator", p.scheme.integrator == "rk4"),
        ):
            if is_axial:
                yield f"{key} = {p[key]} needs --preset axisymmetric"
        return
    for key, value in _NEEDED.items():
        if p[key] != value:
            yield f"in axisymmetry {key} must be {str(value).lower()}"
    if not (p.data.is_pulse or p.data.is_metric):
        yield f"initial.profile = {p.initial.profile} needs spherical symmetry"
    if p.initial.radius == "areal":
        yield "initial.radius = areal needs spherical symmetry"
