"""The phase in which a primordial black hole accretes, and the estimate of its final mass."""

import math
from typing import Any

import numpy as np

from ...generated import maps
from ...generated.relations import inverse_final_mass
from ...numerics.grids.extrapolation import Estimate
from ...numerics.grids.grid import Grid
from ...numerics.grids.interpolation import resample
from ...parameters.model import Parameters
from ..holes.excision import deepest_point, outer_grid, outside
from ..holes.exterior import Exterior
from ..kernels import exterior_kernel
from ..measure.reading import Reading
from ..state import Excision, Scales, State
from .outcome import ExpandingReading

# The flow onto a hole is steady once the universe is this many times older than at its birth.
_STEADY = math.e**2
_YOUNGEST = 100  # A small hole has swallowed what collapsed with it at this age, in its masses.
_FAR = 3000  # The grid ends at this multiple of the Hubble radius at the excision.
_SETTLED = 5e-3  # A run ends when the final mass is known to this share.
_UNSETTLED = 0.05  # With a larger error, no final mass is given.


def _extrapolated(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Return the mass that steady accretion leads to, from two pairs of a time and a mass."""
    inverse = inverse_final_mass(*first, *second)
    return 1 / inverse if inverse > 0 else math.inf


def final_estimate(hole: Excision, time: float, reading: Reading) -> Estimate:
    """Return the mass that a hole will reach, from the masses that were noted as it grew."""
    assert reading.horizon
    mass, notes = reading.horizon.mass, [*hole.growth]
    if len(notes) < 3:
        return Estimate(mass, math.inf)
    if notes[-1][0] >= _STEADY * hole.time:
        earlier, later = _extrapolated(*notes[-3:-1]), _extrapolated(*notes[-2:])
        if later == math.inf:
            return Estimate(mass, math.inf)
        # The law is the first term of a series in the share that is yet to come.
        return Estimate(later, abs(later - earlier) + 2 * later * (1 - mass / later) ** 2)
    # A small hole sits in a void, and later accretes at most what steady flow would bring.
    to_come = mass * reading.surfaces[0].of(reading["accretion_share"]) + abs(mass - notes[-2][1])
    is_old = time - hole.time >= _YOUNGEST * mass
    return Estimate(mass + to_come / 2, to_come / 2 if is_old else math.inf)


class Accretion(Exterior):
    """The exterior in a universe, where r is the areal radius over the scale factor at excision."""

    reading_type, points_inside = ExpandingReading, (3, 5)

    @staticmethod
    def lattice(p: Parameters, scales: Scales, hole: Excision) -> Grid:
        """Return points that are uniform in ln r, and that crowd together just outside the pole."""
        last = hole.edge * _FAR * hole.time / hole.mass
        return outer_grid(lambda r: maps.accretion(r, hole.pole), scales, hole, last)

    @staticmethod
    def excised(p: Parameters, scales: Scales, state: State, reading: Reading) -> State:
        assert reading.horizon
        scale = reading["scale_factor"][0] * scales.entry_scale
        outer = slice(deepest_point(reading), -1)
        names, old = exterior_kernel(p).fields, reading["areal_radius"][outer] / scale
        hole = Excision(
            state.time, reading.horizon.mass, old[0], old[0] / 2 + reading.horizon.mass / scale
        )
        rows = np.array([reading[name][outer] for name in names])
        # A fluid's fields hold the volume element, which changes with the coordinate.
        volume = reading["radial_scale"][outer] * reading["angular_scale"][outer] ** 2
        is_fluid = np.isin(names, reading.indices.roles.fluid_fields)
        rows[is_fluid] *= scale**3 / (volume * reading["areal_slope"][outer])
        r = Accretion.lattice(p, scales, hole).r
        points = np.arange(len(old), dtype=float)  # Beyond the last of them the slice is uniform.
        u = resample(points, rows, resample(np.log(old), points, np.log(np.minimum(r, old[-1])), 4))
        return outside(state, reading, hole, np.vstack([u, scale * r]))

    def has_settled(self, state: State, reading: Reading) -> bool:
        assert state.memory.hole
        mass, error = final_estimate(state.memory.hole, state.time, reading)
        return error < _SETTLED * mass * self._scales.layout.coarseness


def final_mass(hubble_mass: float, state: State, reading: Reading, outcome: str) -> dict[str, Any]:
    """Return the final mass, also in units of the horizon mass, or why there is none."""
    found, reason = Estimate(0.0, 0.0), None
    if outcome == "black-hole":
        hole = state.memory.hole
        found = final_estimate(hole, state.time, reading) if hole else Estimate(1, math.inf)
        if not found.error < _UNSETTLED * found.value:
            reason = f"at t = {state.time:.6g} the hole is still growing: raise time.end"
    elif outcome != "dispersed":
        reason = "the run neither formed a black hole nor dispersed"
    values: dict[str, Any] = {}
    for name, unit in (("final_mass", 1), ("mass_over_horizon_mass", hubble_mass)):
        values[name], values[f"{name}_error"] = (None, None) if reason else found.times(1 / unit)
        values |= {f"{name}_reason": reason} if reason else {}
    return values
