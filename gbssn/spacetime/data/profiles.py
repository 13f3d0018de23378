"""The matter's fields at t = 0, as functions of r."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import InputError, ParameterWarning
from ...evolution.grids import Zone, covering
from ...kernels.catalogue import MatterField
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from .curves import Curve, singular_radius
from .survey import overall_zone, radial_changes, zones
from .tables import fitted

_NEGLIGIBLE = 1e-6
# Within this many widths of the origin, a shape that is negligible there is tapered to zero.
_TAPER = 0.1


class Star(NamedTuple):
    conformal_factor: Curve  # This is ψ − 1.
    lapse: Curve  # This is α − 1.
    frequency: float | None
    potentials: Mapping[str, Curve]  # This holds Φ for each vector, by the vector's name.
    # These are known better than any grid can measure them, such as a fluid star's radius.
    numbers: Mapping[str, float] = {}
    surface: float | None = None  # A fluid star ends at this r.


@dataclass(frozen=True)
class Profile:
    """The regular fields and their rates Π, by the field's name. `scale` multiplies them all."""

    fields: Mapping[str, Curve]
    rates: Mapping[str, Curve]
    scale: float
    zones: tuple[Zone, ...]
    star: Star | None = None

    @property
    def extent(self) -> float:
        """The radius that holds nearly all of the energy."""
        return max(zone.extent for zone in self.zones)

    @property
    def width(self) -> float:
        """The shortest length over which the field varies."""
        return min(zone.width for zone in covering(self.zones))


def _regular_part(p: Parameters, shape: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """Return the regular field, for a `shape` that is rⁿ times it. Both take complex radii."""
    entry, (_, _, extent, width, _) = p.fields[0], p.shape
    if not (order := entry.power + entry.is_odd):
        return shape
    inner, outer = abs(shape(np.array([1e-4, 1e-3]) * width + 0j))
    if inner <= 2 * outer * 0.1**order:
        return lambda r: shape(r) / r**entry.power
    everywhere = abs(shape(np.geomspace(1e-3 * width, 1e3 * extent, 10_000) + 0j))
    if outer > _NEGLIGIBLE * np.nanmax(everywhere):
        raise InputError(
            f"the profile of {p.matter.model} must vanish as r^{order} at r = 0: choose "
            f"initial.profile = r{order if order > 1 else ''}-gaussian, or move it further out"
        )
    return lambda r: shape(r) * np.tanh(r / (_TAPER * width)) ** (2 * order) / r**entry.power


def _formula_profile(p: Parameters, angle: float) -> Profile:
    given, amplitude = p.shape, p["initial.amplitude"] * p.density_unit
    text, extent, width = given.text, given.extent, given.width

    def written(r: Array) -> Array:
        return given.at(r, r * np.sin(angle), r * np.cos(angle))

    regular = _regular_part(p, written)
    # A quotient has no value at r = 0, and one such as (1 − exp(−r²))/r² has few digits near it.
    nearest = 0 if regular is written else (1e-4 if p.data.is_surveyed else 1e-7) * width

    def shape(r: Array) -> tuple[Array, Array]:
        step = 1e-30 * width  # A complex step gives the slope to round-off.
        with np.errstate(all="ignore"):
            values = regular(np.maximum(r, nearest) + 1j * step)
        # Far out, 1/cosh and the like overflow on their way to zero.
        values = np.where(np.isnan(values) & (r > extent + 100 * width), 0, values)
        if not (
            sound := np.isfinite(values) & (abs(values.imag) < 1e-15 * (1 + abs(values)))
        ).all():
            raise InputError(f"the formula {text!r} has no real value at r = {r[~sound][0]:.4g}")
        return values.real, values.imag / step

    curves = {p.fields[0].name: shape}
    if not p.data.is_surveyed:
        zone = Zone(extent, width, ((extent - width) / width**2) ** 2)
        return Profile(curves, {}, amplitude, (zone,))
    r = np.geomspace(max(1e-6 * width, 10 * nearest), 1e6 * extent, 200_000)
    size = abs(shape(r)[0])
    if size[-1] > 100 * _NEGLIGIBLE * size.max():
        raise InputError(f"the formula {text!r} must fall to zero as r → ∞")
    if size[0] > 2 * size[len(r) // 20] + _NEGLIGIBLE * size.max():
        raise InputError(f"the formula {text!r} is singular at r = 0")
    if (where := singular_radius(shape, r)) is not None:
        raise InputError(
            f"the formula {text!r} jumps or has an infinite slope at r = {where:.4g}, "
            "which no grid resolves: smooth it"
        )
    changes = radial_changes(curves, {}, r)
    if overall_zone(changes[:, ::16], r[::16]).width > 2 * overall_zone(changes, r).width:
        message = f"the formula {text!r} has a kink or a very thin layer, so it converges slowly"
        warnings.warn(message, ParameterWarning, stacklevel=2)
    return Profile(curves, {}, amplitude, zones(changes, r))


def _table_profile(p: Parameters) -> Profile:
    assert p.table
    columns = {name: np.array(values) for name, values in p.table.columns.items()}
    r, name = columns.pop(next(iter(columns))), p.initial.file
    for entry in p.page("matter").fields:
        given = [column for column in (entry.column, entry.rate_column) if column in columns]
        if given and entry.when and entry not in p.fields:
            choice = " = ".join(entry.when)
            raise InputError(f"{name} has the column {given[0]}: set matter.{choice}")
    if (rate := p.fields[0].rate_column) in columns and p.initial.direction == "ingoing":
        raise InputError(f"{name} gives {rate}, so initial.direction cannot be ingoing")
    for column, values in columns.items():
        small = _NEGLIGIBLE * abs(values).max()
        if r[0] > 2 * (r[1] - r[0]) and abs(values[0]) > 100 * small:
            raise InputError(
                f"{name} leaves a gap: it starts at r = {r[0]:g}, where {column} is not yet zero"
            )
        if abs(values[-1]) > 100 * small:
            raise InputError(
                f"{name} ends at r = {r[-1]:g}, where {column} jumps from {values[-1]:g} to 0, "
                "which no grid resolves: continue the table until it has fallen to zero"
            )

    def curve(entry: MatterField, column: str) -> Curve:
        values = columns[column]
        if entry.power and r[0] == 0 and abs(values[0]) > _NEGLIGIBLE * abs(values).max():
            raise InputError(f"{name}: for {p.matter.model}, {column} must vanish at r = 0")
        fit = fitted(r, values, entry.power, entry.is_odd)
        for caution in fit.cautions:
            warnings.warn(f"{name}: {column} {caution}", ParameterWarning, stacklevel=2)
        return fit.curve

    fields = {f.name: curve(f, f.column) for f in p.fields if f.column in columns}
    rates = {f.name: curve(f, f.rate_column) for f in p.fields if f.rate_column in columns}
    between = np.interp(np.arange(4 * len(r) - 3) / 4, np.arange(len(r)), r)
    found = zones(radial_changes(fields, rates, between), between)
    return Profile(fields, rates, p["initial.amplitude"] * p.density_unit, found)


def pulse(p: Parameters, angle: float = 0.0) -> Profile:
    """Return the profile of a pulse. A formula in ρ and z is taken along the ray at `angle`."""
    return _table_profile(p) if p.data.is_table else _formula_profile(p, angle)


def _ingoing_rate(value: Array, slope: Array, r: Array, power: float, width: float) -> Array:
    """Return the rate for which r^`power` times the field is a function of r + t."""
    if abs(value[0]) > _NEGLIGIBLE * abs(value).max():
        raise InputError("an ingoing pulse must vanish at r = 0: move it further out")
    # The negligible value at the origin is subtracted, so that it is not divided by zero.
    return np.asarray(slope + power * (value - value[0] * (r < width)) / np.maximum(r, 1e-300))


def matter_data(p: Parameters, profile: Profile, powers: Sequence[float], r: Array) -> list[Array]:
    """Return the values, slopes, rate Π and potential of each field, at the radii `r`.

    The weak waves of each field fall off with its entry of `powers`.
    """
    nothing = (np.zeros_like(r),) * 2
    samples = {f.name: c(r) if (c := profile.fields.get(f.name)) else nothing for f in p.fields}
    turning = {}
    if p.is_complex and not profile.star:
        real, imaginary = p.page("matter").phase
        turning = {real: -samples[imaginary][0], imaginary: samples[real][0]}
    rows = []
    for k, entry in enumerate(p.fields):
        value, slope = samples[entry.name]
        if (
            entry.is_positive
            and (profile.scale * value).min() < -_NEGLIGIBLE * abs(profile.scale * value).max()
        ):
            raise InputError(f"the {entry.name.replace('_', ' ')} of these data is negative")
        curve, near_origin = profile.fields.get(entry.name), np.array([1e-6 * profile.width])
        if curve and not entry.is_odd and abs(curve(near_origin)[1][0]) > 0.01 * abs(slope).max():
            message = f"{entry.name} has a slope at r = 0, so it is not smooth and converges slowly"
            warnings.warn(message, ParameterWarning, stacklevel=2)
        rate = profile.rates[entry.name](r)[0] if entry.name in profile.rates else nothing[0]
        if p.initial.direction == "ingoing" and not profile.star and value.any():
            rate = rate + _ingoing_rate(value, slope, r, powers[k], profile.width)
        rate = rate + p.initial.frequency * turning.get(entry.name, 0)
        potential = profile.star and profile.star.potentials.get(entry.name)
        rows.append(np.array([value, slope, rate, potential(r)[0] if potential else nothing[0]]))
    return [profile.scale * each for each in rows]
