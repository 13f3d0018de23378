"""The conserved charges inside a horizon, whose interior may have been excised."""

import math
from typing import NamedTuple

from ..measure.reading import Reading


class Accretion(NamedTuple):
    """The charges inside a horizon, and what was measured on it on the last slice."""

    charges: dict[str, float]
    r: float
    rates: dict[str, tuple[float, float]] | None = None  # Each is a density in r, and a flux.


def enclosed_charges(reading: Reading, place: float) -> dict[str, float]:
    """Return the charges inside a fractional index, on a slice that has a regular centre."""
    names = reading.indices.roles.conserved
    return {name: reading.enclosed(f"{name}_per_radius", place) for name in names}


def accreted(before: Accretion | None, reading: Reading, dt: float) -> Accretion | None:
    """Return the charges inside a slice's horizon, from those one step of `dt` earlier.

    Gauss's law gives a gauged charge. Any other changes by its flux through the horizon.
    """
    where, horizon = reading.indices, reading.horizon
    if not (horizon and where.roles.conserved):
        return before
    surface = reading.surfaces[0]
    rates = {
        name: (surface.of(reading[f"{name}_per_radius"]), surface.of(reading[f"{name}_flux"]))
        for name in where.roles.conserved
    }
    charges = dict(before.charges) if before else enclosed_charges(reading, horizon.place)
    for name, (density, flux) in rates.items():
        gauss = f"{name}_within"
        if gauss in where.row and math.isfinite(within := surface.of(reading[gauss])):
            charges[name] = within
        elif before and before.rates:
            last_density, last_flux = before.rates[name]
            charges[name] += (density + last_density) / 2 * (horizon.r - before.r)
            charges[name] -= (flux + last_flux) / 2 * dt
    return Accretion(charges, horizon.r, rates)
