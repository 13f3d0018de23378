"""Cutting the inside out of a black hole: when, where, and the slice that is left."""

import math
from collections.abc import Sequence

import numpy as np

from ..evolution.grids import Zone, reaching, with_zones
from ..generated import maps
from ..numerics.arrays import Array
from ..numerics.grid import Grid, mapped_grid
from ..numerics.interpolation import resample
from ..parameters.model import Parameters
from .charges import accreted
from .kernels import exterior_kernel
from .reading import Reading
from .state import Hole, Scales, State
from .waves import furthest_radius

SPACING = 0.17  # in x, at the default resolution
_DEPTH = 0.002  # the 2m/R − 1 inside a horizon at which there is room for an edge
_INFALL = 0.05  # and the square of dR/ds along ingoing light, which the exterior's lapse divides by
_THROAT = 0.2  # of the horizon's dR/dr: with less, the exterior's cells would be too uneven in R
_FAR = 1e5  # knees; nothing comes back from the outer end in less time


def deepest_point(reading: Reading) -> int | None:
    """Where 2m/R stops rising inwards from the horizon, or a throat begins, once that is deep."""
    assert reading.horizon
    inside = slice(first := reading.instruments.first, reading.horizon.point + 1)
    compactness = reading["compactness"][inside]
    rise = np.diff(reading["areal_radius"][inside]) / np.diff(reading.instruments.grid.r[inside])
    turns = (np.diff(compactness) >= 0) | (rise <= _THROAT * abs(rise[-1]))
    deepest = int(np.flatnonzero(np.append(True, turns))[-1])
    depth = compactness[deepest] - 1
    infall = depth + 2 * reading["tilt"][first + deepest]
    return first + deepest if depth >= _DEPTH and infall >= _INFALL else None


def exterior_matter(p: Parameters) -> list[str]:
    return [name for name in exterior_kernel(p).fields if name not in ("mass", "tilt")]


def _zones(p: Parameters, scales: Scales) -> list[Zone]:
    of_data = scales.zones or (Zone(scales.extent, scales.width),)
    return reaching(of_data, furthest_radius(p, scales))


def lattice(p: Parameters, scales: Scales, hole: Hole) -> Grid:
    """Return every point outside the first edge. Later grids leave out the innermost."""
    *inner, outermost = (zone.term for zone in _zones(p, scales))
    spacing = SPACING * scales.layout.coarseness

    def mapped(r: Array) -> Sequence[Array]:
        return with_zones(maps.exterior(r, hole.pole, *outermost), r, inner)

    gaps = np.exp(np.arange(math.log(hole.edge - hole.pole), math.log(_FAR * outermost[0]), 0.01))
    reached = mapped(hole.pole + gaps)[0]
    x = np.arange(reached[0], reached[-1], spacing)
    r = hole.pole + np.interp(x, reached, gaps)
    for _ in range(4):  # Newton's method
        reached, slope, curvature = mapped(r)
        r = r + (x - reached) * slope
    return mapped_grid(x, spacing, lambda _: (r, slope, curvature), False)


def _mass(reading: Reading) -> Array:
    """Summed from the horizon. The metric's own keeps the energy of waves that were damped."""
    from scipy.interpolate import make_interp_spline

    where, horizon = reading.instruments, reading.horizon
    assert horizon
    points = np.arange(where.first, where.stop)
    shells = reading["mass_per_radius"][points] * where.grid.slopes[0, points]
    summed = make_interp_spline(points, shells, k=7).antiderivative()
    return np.asarray(horizon.mass + summed(np.arange(where.stop + 1)) - summed(horizon.place))


def excised(p: Parameters, scales: Scales, state: State, reading: Reading) -> State:
    """The same slice, in the same r, as the exterior's fields and then its areal radius."""
    where, horizon = reading.instruments, reading.horizon
    assert horizon
    pole = float(where.grid.r[deepest_point(reading)])
    hole = Hole(state.time, horizon.mass, pole, (pole + horizon.r) / 2)
    r, knee = lattice(p, scales, hole).r, _zones(p, scales)[-1].extent

    names = [*exterior_kernel(p).fields, "angular_scale"]
    rows = np.array([_mass(reading) if name == "mass" else reading[name] for name in names])
    for name in names[1:]:  # nothing is measured at infinity
        rows[names.index(name), -1] = name in ("tilt", "angular_scale")
    # With its fall-off taken out, or noise near infinity would be given unbounded energy.
    is_matter = np.isin(names, exterior_matter(p))[:, None]
    powers = max(where.roles.wave_powers, default=1) * is_matter
    rows[:, :-1] *= np.hypot(1, where.grid.r[:-1] / knee) ** powers
    old = slice(where.first, None)
    u = resample(np.arctan(where.grid.r[old] / knee), rows[:, old], np.arctan(r / knee))
    u /= np.hypot(1, r / knee) ** powers
    u[-1] *= r
    first_seen = min(state.memory.horizon_time, state.time)
    # A flux is measured in coordinate time, which changes its pace with the gauge.
    accretion = accreted(state.memory.accretion, reading, state.time_step)
    accretion = accretion and accretion._replace(rates=None)
    memory = state.memory._replace(hole=hole, horizon_time=first_seen, accretion=accretion)
    return state._replace(u=np.ascontiguousarray(u), memory=memory)
