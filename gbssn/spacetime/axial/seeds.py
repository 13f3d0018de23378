"""The free data of an axisymmetric slice, and the grid that they need."""

import math

import numpy as np

from ...errors import InputError
from ...evolution.grids import Zone, reaching
from ...numerics.arrays import Array
from ...parameters.angles import shape_on_rays
from ...parameters.model import Parameters
from ..data import survey
from ..data.profiles import pulse

_CHECKED = (0.05, math.pi / 4, 1.5)  # A formula is checked for jumps along these angles.


def _depends_on_angle(p: Parameters) -> bool:
    return p.data.is_typed or p.data.is_axial


def _pulse_zones(p: Parameters) -> list[Zone]:
    stretch = p.initial.stretch
    if _depends_on_angle(p) and p.data.is_surveyed:
        r, shape = shape_on_rays(p.shape, stretch)
        sizes, theta = abs(shape).max(axis=1), np.linspace(0, math.pi / 2, len(shape))
        for angle in (*_CHECKED, theta[sizes.argmax()]):
            if np.interp(angle, theta, sizes) >= 1e-6 * sizes.max():
                pulse(p, angle)
        return list(survey.zones(np.gradient(shape, r, axis=1), r))
    if (profile := pulse(p)).rates:
        raise InputError(f"{p.initial.file} gives a rate, but axisymmetric data are at rest")
    return [
        zone._replace(extent=zone.extent * stretch, width=zone.width * stretch**0.5)
        for zone in profile.zones
    ]


def zones(p: Parameters) -> list[Zone]:
    """Return the extent and the width of each part of the data."""
    if p.data.is_metric or not p.parts:
        return [Zone(p.shape.extent, p.shape.width)]
    return [zone for part in p.parts for zone in _pulse_zones(part)]


def grid_zones(p: Parameters, of_data: list[Zone]) -> list[Zone]:
    """Return the zones that the grid is to resolve. They reach as far as waves are recorded."""
    if "grid_extent" in (scales := p.data_values("scales")):
        of_data = [Zone(float(scales["grid_extent"]), float(scales["grid_shortest"]))]
    return reaching(of_data, max(p.output.radii, default=0))


def _matter(p: Parameters, rho: Array, z: Array) -> dict[str, Array]:
    radius = np.hypot(rho, z / p.initial.stretch)
    if not _depends_on_angle(p):
        profile = pulse(p)
        curves = profile.fields.items()
        return {n: profile.scale * c(radius.ravel())[0].reshape(rho.shape) for n, c in curves}
    values = np.nan_to_num((shape := p.shape).at(radius, rho, z))
    for name, mirrored in (("rho", (-rho, z)), ("z", (rho, -z))):
        if (
            abs(np.nan_to_num(shape.at(radius, *mirrored)) - values).max()
            > 1e-12 * abs(values).max()
        ):
            raise InputError(f"the formula {shape.text!r} must be even in {name}")
    return {p.fields[0].name: p["initial.amplitude"] * values}


def free_data(p: Parameters, rho: Array, z: Array) -> dict[str, Array]:
    """Return the stored values of the fields that the data give. The others are zero."""
    if p.data.is_metric:
        return p.data_values("metric", r=np.hypot(rho, z), rho=rho, z=z)
    return {name: field for part in p.parts for name, field in _matter(part, rho, z).items()}
