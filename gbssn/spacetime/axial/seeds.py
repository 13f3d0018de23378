"""The free data of an axisymmetric slice, and the grid that they need."""

import math
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...generated import seeds
from ...io import formula
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...parameters.sections import FILLING, VACUUM_WAVES
from ..profiles import pulse

_WAVE_EXTENT, _WAVE_DETAIL = 3.0, 1.0  # in widths
_SURVEYED = (0.05, math.pi / 4, 1.5)  # the angles along which a formula's lengths are taken


class Lengths(NamedTuple):
    extent: float
    width: float


# In widths. A strong Brill wave steepens near ρ = 1.1, and errors made there focus on the axis.
_BRILL_GRID = Lengths(1.55, 0.5)


def _pulse_lengths(p: Parameters) -> list[Lengths]:
    found = []
    for angle in _SURVEYED if p.initial.profile == "formula" else _SURVEYED[:1]:
        profile = pulse(p, angle)
        if profile.rates:
            raise InputError(f"{p.initial.file} gives a rate, but axisymmetric data are at rest")
        found.append(
            Lengths(profile.extent * p.initial.stretch, profile.width * p.initial.stretch**0.5)
        )
    return found


def lengths(p: Parameters) -> Lengths:
    initial = p.initial
    if initial.profile == "brill-lindquist":
        mass = initial.black_hole_mass
        return Lengths((initial.separation + 2) * mass, 6 * FILLING * mass)
    if initial.profile in VACUUM_WAVES or not p.parts:
        return Lengths(_WAVE_EXTENT * initial.width, _WAVE_DETAIL * initial.width)
    each = [found for part in p.parts for found in _pulse_lengths(part)]
    return Lengths(max(found.extent for found in each), min(found.width for found in each))


def grid_lengths(p: Parameters, of_data: Lengths) -> Lengths:
    """How far the evenly spaced part of the grid reaches, and the detail that it is to hold."""
    is_brill = p.initial.profile == "brill"
    extent, width = (p.initial.width * length for length in _BRILL_GRID) if is_brill else of_data
    return Lengths(max([extent, *p.output.radii]), width)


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
