"""Find the length scales of initial data, so that the grid can resolve every part that matters."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import InputError
from ...evolution.grids import Zone
from ...numerics.arrays import Array
from .curves import Curve

_ENCLOSED = 0.9995  # A zone's extent encloses this share of its energy.
_NEGLIGIBLE = 1e-9  # A part of the data with a smaller share changes no quoted digit.
_FEWEST_SAMPLES = 3  # A narrower peak of the second derivative is a kink, which has no width.
_WIDTH_PER_PEAK = 1.5  # This is the ratio of a Gaussian's σ to the width of those peaks.
_ORDER = 6  # A part with a small share may be resolved less, by this root of the share.
_WASTE = 3  # One zone serves for all unless it needs this many times more points than any part.
_COMPETING = 0.01  # A part that may reach this share of the largest central density is awaited.


def radial_changes(fields: Mapping[str, Curve], rates: Mapping[str, Curve], r: Array) -> Array:
    """Return the slope of each field and the value of each rate, which carry the energy."""
    return np.array([*(c(r)[1] for c in fields.values()), *(c(r)[0] for c in rates.values())])


def _moments(changes: Array, r: Array) -> tuple[Array, Array, float]:
    """Return the flat-space energy in each cell, the same for the changes' slopes, and a unit."""
    unit = float(np.ldexp(1.0, np.frexp(np.max(np.abs(changes)))[1]))  # It rounds nothing.
    scaled, volume = changes / unit, r**2 * np.gradient(r)
    bending = (np.gradient(scaled, r, axis=1) ** 2).sum(axis=0) * volume
    if not bending.sum() > 0:
        raise InputError("the profile is flat; for empty space, set initial.amplitude = 0")
    return (scaled**2).sum(axis=0) * volume, bending, unit


def _enclosing(cells: Array, r: Array) -> float:
    return float(np.interp(_ENCLOSED * cells.sum(), np.cumsum(cells), r))


def overall_zone(changes: Array, r: Array) -> Zone:
    """Return one extent and width for all the data. A Gaussian shell gives about r₀ + 2σ and σ."""
    energy, bending, _ = _moments(changes, r)
    width = float(np.sqrt(3 * energy.sum() / bending.sum()))
    return Zone(max(_enclosing(energy, r), 2 * width), width)


def zones(changes: Array, r: Array) -> tuple[Zone, ...]:
    """Return the zones of data whose `radial_changes` were sampled at the radii `r`.

    Each peak of the second derivative is one part of the data, with a width of its own. So a shell
    is found however faint or far it is, and also where it lies on top of a wider pulse.
    """
    energy, bending, unit = _moments(changes, r)
    density = bending / np.gradient(r)
    is_trough = (density[1:-1] < density[:-2]) & (density[1:-1] <= density[2:])
    starts = np.append(0, np.flatnonzero(is_trough) + 1)
    totals, stops = np.add.reduceat(bending, starts), np.append(starts[1:], len(r))
    is_smooth = totals > _FEWEST_SAMPLES * np.maximum.reduceat(bending, starts)
    overall = overall_zone(changes, r)
    if not is_smooth.any():
        return (overall,)
    widths = _WIDTH_PER_PEAK * totals[is_smooth] / np.maximum.reduceat(density, starts)[is_smooth]
    starts, stops, totals = starts[is_smooth], stops[is_smooth], totals[is_smooth]
    focusing = totals / widths
    shares = np.maximum(totals * widths**2 / 3 / energy.sum(), focusing / focusing.max())
    parts = []
    for k in np.flatnonzero(shares > _NEGLIGIBLE):
        cells = slice(starts[k], stops[k])
        extent = max(_enclosing(bending[cells], r[cells]), 2 * widths[k])
        width = widths[k] * min(shares[k], 1) ** (-1 / _ORDER)
        parts.append(Zone(float(extent), float(width), float(focusing[k] * unit * unit)))
    is_wasteful = overall.widths > _WASTE * max(part.widths for part in parts)
    return (*parts,) if is_wasteful else (overall, *parts)


def last_arrival(found: Sequence[Zone]) -> float:
    """Return the largest radius from which a wave may set the largest central density."""
    strongest = max(zone.focusing for zone in found)
    return max(zone.extent for zone in found if zone.focusing >= _COMPETING * strongest)
