"""The free data of an axisymmetric slice, and the grid that they need."""

import math

import numpy as np

from ...errors import InputError
from ...evolution.grids import Zone, reaching
from ...generated import seeds
from ...io import formula
from ...numerics.arrays import Array
from ...parameters.axisymmetry import shape_on_rays
from ...parameters.model import Parameters
from ...parameters.sections import FILLING, VACUUM_WAVES
from .. import survey
from ..profiles import pulse

_WAVE_EXTENT, _WAVE_DETAIL = 3.0, 1.0  # in widths
_CHECKED = (0.05, math.pi / 4, 1.5)  # A formula is checked for jumps along these angles.
# In widths. A strong Brill wave steepens near ρ = 1.1, and errors made there focus on the axis.
_BRILL_GRID = Zone(1.55, 0.5)


def _pulse_zones(p: Parameters) -> list[Zone]:
    if p.initial.profile == "formula":
        r, shape = shape_on_rays(p.initial, ())
        sizes, theta = abs(shape).max(axis=1), np.linspace(0, math.pi / 2, len(shape))
        for angle in (*_CHECKED, theta[sizes.argmax()]):
            if np.interp(angle, theta, sizes) >= 1e-6 * sizes.max():
                pulse(p, angle)
        return list(survey.zones(np.gradient(shape, r, axis=1), r))
    profile, stretch = pulse(p), p.initial.stretch
    if profile.rates:
        raise InputError(f"{p.initial.file} gives a rate, but axisymmetric data are at rest")
    return [
        zone._replace(extent=zone.extent * stretch, width=zone.width * stretch**0.5)
        for zone in profile.zones
    ]


def zones(p: Parameters) -> list[Zone]:
    """Return the extent and the width of each part of the data."""
    initial = p.initial
    if initial.profile == "brill-lindquist":
        mass = initial.black_hole_mass
        return [Zone((initial.separation + 2) * mass, 6 * FILLING * mass)]
    if initial.profile in VACUUM_WAVES or not p.parts:
        return [Zone(_WAVE_EXTENT * initial.width, _WAVE_DETAIL * initial.width)]
    return [zone for part in p.parts for zone in _pulse_zones(part)]


def grid_zones(p: Parameters, of_data: list[Zone]) -> list[Zone]:
    """Return the zones that the grid is to resolve. They reach as far as waves are recorded."""
    if p.initial.profile == "brill":
        of_data = [Zone(*(p.initial.width * length for length in _BRILL_GRID))]
    return reaching(of_data, max(p.output.radii, default=0))


def _formula(p: Parameters, rho: Array, z: Array, radius: Array) -> Array:
    text, sizes = p["initial.formula"], {"centre": p.initial.centre, "width": p.initial.width}
    tree = formula.parse(text, p.formula_variables)

    def at(rho: Array, z: Array) -> Array:
        values = formula.evaluate(tree, {"r": radius, "rho": rho, "z": z, **sizes})
        return np.nan_to_num(np.broadcast_to(values, rho.shape))

    values = at(rho, z)
    for name, mirrored in (("rho", at(-rho, z)), ("z", at(rho, -z))):
        if abs(mirrored - values).max() > 1e-12 * abs(values).max():
            raise InputError(f"the formula {text!r} must be even in {name}")
    return values


def _matter(p: Parameters, rho: Array, z: Array) -> dict[str, Array]:
    radius = np.hypot(rho, z / p.initial.stretch)
    if p.initial.profile == "formula":
        return {p.fields[0].name: p.initial.amplitude * _formula(p, rho, z, radius)}
    profile = pulse(p)
    curves = profile.fields.items()
    return {n: profile.scale * curve(radius.ravel())[0].reshape(rho.shape) for n, curve in curves}


def free_data(p: Parameters, rho: Array, z: Array) -> dict[str, Array]:
    """Stored values. A field that is missing is zero."""
    initial = p.initial
    if initial.profile == "brill-lindquist":
        mass = initial.black_hole_mass
        values = seeds.brill_lindquist(rho / mass, z / mass, initial.separation, FILLING)
    elif initial.profile in VACUUM_WAVES:
        wave = getattr(seeds, initial.profile)
        values = wave(rho / initial.width, z / initial.width, initial.amplitude)
    else:
        return {name: field for part in p.parts for name, field in _matter(part, rho, z).items()}
    return dict(zip(seeds.FIELDS, values, strict=True))
