"""Excise the inside of a black hole: decide when and where, and build the remaining slice."""

import math
from collections.abc import Callable

import numpy as np

from ...evolution.grids import Zone, even_zones, reaching
from ...generated import maps
from ...generated.relations import extra_falloff
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid, inverse_map, mapped_grid
from ...numerics.grids.interpolation import resample
from ...parameters.model import Parameters
from ..kernels import exterior_kernel
from ..measure.reading import Reading
from ..state import Excision, Scales, State
from ..waves.zone import furthest_radius
from .charges import accreted

SPACING = 0.17  # This is the step in x at the default resolution.
# There is room for an excision boundary once 2m/R − 1 reaches this inside the horizon.
_DEPTH = 0.002
# (dR/ds)² along ingoing light must reach this too, since the exterior's lapse divides by it.
_INFALL = 0.05
# Where dR/dr is under this share of the horizon's, the exterior's cells would be too uneven in R.
_THROAT = 0.2
_FAR = 1e5  # The grid ends at this multiple of its knee, from where nothing returns during a run.


def deepest_point(reading: Reading, least_depth: float = _DEPTH) -> int | None:
    """Return the point inside the horizon at which 2m/R peaks or a throat begins.

    Return None while that point is not yet deep enough for an excision.
    """
    assert reading.horizon
    inside = slice(first := reading.indices.first, reading.horizon.point + 1)
    compactness = reading["compactness"][inside]
    rise = np.diff(reading["areal_radius"][inside]) / np.diff(reading.indices.grid.r[inside])
    turns = (np.diff(compactness) >= 0) | (rise <= _THROAT * abs(rise[-1]))
    deepest = int(np.flatnonzero(np.append(True, turns))[-1])
    depth = compactness[deepest] - 1
    infall = depth + 2 * reading["tilt"][first + deepest]
    return first + deepest if depth >= least_depth and infall >= _INFALL else None


def exterior_matter(p: Parameters) -> list[str]:
    geometry = ("mass", "tilt", "peculiar_rate", "areal_slope", "alpha")
    return [name for name in exterior_kernel(p).fields if name not in geometry]


def _zones(p: Parameters, scales: Scales) -> list[Zone]:
    of_data = scales.zones or (Zone(scales.extent, scales.width),)
    return reaching(of_data, furthest_radius(p, scales))


def outer_grid(x_of: Callable[[Array], Array], scales: Scales, hole: Excision, last: float) -> Grid:
    """Return the grid of that map, from a hole's first edge out to about the radius `last`."""
    spacing = SPACING * scales.layout.coarseness
    trials = hole.pole + np.exp(np.arange(math.log(hole.edge - hole.pole), math.log(last), 0.01))
    start, stop = x_of(trials[[0, -1]])[0]
    x = np.arange(start, stop, spacing)
    return mapped_grid(x, spacing, lambda x: inverse_map(x_of, x, trials), False)


def lattice(p: Parameters, scales: Scales, hole: Excision) -> Grid:
    """Return every point outside the first edge. Later grids leave out the innermost."""
    terms = [zone.term for zone in _zones(p, scales)]

    def x_of(r: Array) -> Array:
        return np.asarray(maps.exterior(r, hole.pole) + even_zones(r, terms))

    return outer_grid(x_of, scales, hole, _FAR * terms[-1][0])


def _mass(reading: Reading) -> Array:
    """Return the Misner–Sharp mass, summed outwards from the horizon over the matter.

    The metric's own mass would still hold the energy of waves that the dissipation has removed.
    """
    from scipy.interpolate import make_interp_spline

    where, horizon = reading.indices, reading.horizon
    assert horizon
    points = np.arange(where.first, where.stop)
    shells = reading["mass_per_radius"][points] * where.grid.slopes[0, points]
    summed = make_interp_spline(points, shells, k=7).antiderivative()
    return np.asarray(horizon.mass + summed(np.arange(where.stop + 1)) - summed(horizon.place))


def excised(p: Parameters, scales: Scales, state: State, reading: Reading) -> State:
    """Return the slice as the exterior's fields, followed by its areal radius, in the same r."""
    where, horizon = reading.indices, reading.horizon
    assert horizon
    pole = float(where.grid.r[deepest_point(reading)])
    hole = Excision(state.time, horizon.mass, pole, (pole + horizon.r) / 2)
    r, knee = lattice(p, scales, hole).r, _zones(p, scales)[-1].extent

    names = [*exterior_kernel(p).fields, "angular_scale"]
    rows = np.array([_mass(reading) if name == "mass" else reading[name] for name in names])
    for name in names[1:]:  # Nothing is measured at infinity, so the flat values are put there.
        rows[names.index(name), -1] = name in ("tilt", "angular_scale")
    # The fields are interpolated without their fall-off, or noise near infinity would gain
    # unbounded energy.
    is_matter = np.isin(names, exterior_matter(p))[:, None]
    powers = (
        max(where.roles.wave_powers, default=1) + extra_falloff(p.gravity.dimension)
    ) * is_matter
    rows[:, :-1] *= np.hypot(1, where.grid.r[:-1] / knee) ** powers
    old = slice(where.first, None)
    u = resample(np.arctan(where.grid.r[old] / knee), rows[:, old], np.arctan(r / knee))
    u /= np.hypot(1, r / knee) ** powers
    u[-1] *= r
    return outside(state, reading, hole, u)


def outside(state: State, reading: Reading, hole: Excision, u: Array) -> State:
    """Return the state that has the exterior's fields `u`."""
    first_seen = min(state.memory.horizon_time, state.time)
    # A flux is measured in coordinate time, which changes its pace with the gauge.
    accretion = accreted(state.memory.accretion, reading, state.time_step)
    accretion = accretion and accretion._replace(rates=None)
    memory = state.memory._replace(hole=hole, horizon_time=first_seen, accretion=accretion)
    return state._replace(u=np.ascontiguousarray(u), memory=memory)
