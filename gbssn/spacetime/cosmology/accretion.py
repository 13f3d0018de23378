"""The phase in which a primordial black hole accretes, and the estimate of its final mass."""

import math
from typing import Any

from ...numerics.grids.extrapolation import Estimate
from ..holes.exterior import Exterior
from ..measure.reading import Reading
from ..state import Excision, State
from .outcome import ExpandingReading

# The flow onto a hole is steady once the universe is this many times older than at its birth.
_STEADY = math.e**2
_YOUNGEST = 100  # A small hole has swallowed what collapsed with it at this age, in its masses.
_SETTLED = 3e-3  # A run ends when the final mass is known to this share.
_UNSETTLED = 0.05  # With a larger error, no final mass is given.


def _extrapolated(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Return the limit of 1/M = 1/M_∞ + c/t through two times and masses (Zel'dovich & Novikov)."""
    (t0, m0), (t1, m1) = first, second
    inverse = (t1 / m1 - t0 / m0) / (t1 - t0)
    return 1 / inverse if inverse > 0 else math.inf


def final_estimate(hole: Excision, time: float, reading: Reading) -> Estimate:
    """Return the mass that a hole will reach, from the masses that were noted as it grew."""
    assert reading.horizon
    mass, notes = reading.horizon.mass, [*hole.growth]
    if len(notes) < 3:
        return Estimate(mass, math.inf)
    if notes[-1][0] >= _STEADY * hole.time:
        earlier, later = _extrapolated(*notes[-3:-1]), _extrapolated(*notes[-2:])
        return Estimate(later, 2 * abs(later - earlier) if later < math.inf else math.inf)
    # A small hole sits in a void, and later accretes at most what steady flow would bring.
    to_come = mass * reading.surfaces[0].of(reading["accretion_share"]) + abs(mass - notes[-2][1])
    is_old = time - hole.time >= _YOUNGEST * mass
    return Estimate(mass + to_come / 2, to_come / 2 if is_old else math.inf)


class Accretion(Exterior):
    reading_type = ExpandingReading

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
