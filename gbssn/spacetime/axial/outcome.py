"""Decide the outcome of an axisymmetric run, and check its angular resolution and horizons."""

import math

from ...evolution.driver import Verdict
from ..measure.reading import Reading
from ..rules.outcome import OutcomeRules
from ..state import Holes, State
from .reading import AxialReading

# A run fails once the curvature's shortest wave across the rays exceeds this share of its peak.
_UNRESOLVED = 0.1
_WORST_VIOLATION = 0.3  # It fails too once a constraint is violated by this share of its terms.
UNRESOLVED = "the collapse has left the region that the grid resolves"
_LONGEST_LOSS = 10  # A run fails if it cannot find its holes for a time of this many masses.
_AREA_LOSS = 0.01  # It fails too if a horizon loses this share of its mass.
# These are ages of the common horizon, in units of its mass. At the first its ringing has died
# away, by the second that ringing has been recorded, and after the third a run gives up waiting.
QUIET_AGE, RINGING_AGE, _OLDEST = 50, 80, 500
SETTLED = 1e-3  # A hole has settled if it has grown by less than this share since its ring-down.


def holes_of(state: State) -> Holes:
    assert state.memory.holes
    return state.memory.holes


class AxialOutcomeRules(OutcomeRules):
    def _under_resolution(self, state: State, reading: Reading) -> str | None:
        assert isinstance(reading, AxialReading)
        peak = max(reading.strength, state.memory.largest_density, self.scales.width**-2)
        violation = max(state.memory.violation.hamiltonian, state.memory.violation.momentum)
        is_sharp = not reading.hidden and reading.angular_roughness("strength") > _UNRESOLVED * peak
        if is_sharp or violation > _WORST_VIOLATION:
            _, rho, z = reading.largest("strength")
            count = reading.indices.problem.count
            sign = "too few for its curvature" if is_sharp else "and breaks a constraint"
            return f"{UNRESOLVED}: it is at ρ = {rho:.3g}, z = {z:.3g}, on {count} angles, {sign}"
        return super()._under_resolution(state, reading)

    def _false_horizon(self, state: State, reading: Reading) -> str | None:
        """A horizon that the finder loses again has still formed."""
        return super()._false_horizon(state, reading) if reading.horizon else None

    def _is_hole(self, state: State, reading: Reading, ended: bool) -> bool:
        """A run goes on for two slices after it finds a horizon, to tell when that formed."""
        earlier = len(state.memory.formation.approach or ())
        if earlier and not reading.horizon:
            return True
        return super()._is_hole(state, reading, ended) and (earlier > 1 or ended or not state.step)


class PunctureOutcomeRules(AxialOutcomeRules):
    """The rules for a run that follows its holes until they merge, or until the remnant settles."""

    def _gauge_shock(self, state: State, reading: Reading) -> str | None:
        return None  # The gauge is singular at a puncture, and the constraints show any harm.

    def _false_horizon(self, state: State, reading: Reading) -> str | None:
        assert isinstance(reading, AxialReading)
        holes = holes_of(state)
        if reading.surface is None:
            is_lost = state.time - holes.seen > _LONGEST_LOSS * holes.surface.mass
            return f"no horizon has been found since t = {holes.seen:.6g}" if is_lost else None
        if (mass := reading.surface.mass) > self.heaviest:
            return f"a trapped surface of mass {mass:.4g} exceeds the ADM mass"
        heaviest = state.memory.heaviest_horizon
        if reading.horizon and mass < (1 - _AREA_LOSS) * heaviest:
            return f"the horizon has lost area: its mass was {heaviest:.5g}"
        return None

    def recorded_age(self, state: State) -> float:
        """Return the common horizon's age in masses, as it is seen from the furthest sphere."""
        holes = holes_of(state)
        mass, radius = holes.surface.mass, self.furthest_radius
        delay = radius + self.parameters.far_field("light_delay", radius=radius, mass=mass)
        return (state.time - holes.common_from - delay) / mass

    def growth(self, state: State) -> float:
        """Return how much the hole's mass has changed since its ring-down ended."""
        holes = holes_of(state)
        return abs(holes.surface.mass - holes.noted_mass) if holes.noted_mass else math.inf

    def _is_finished(self, state: State, reading: Reading) -> bool:
        holes = holes_of(state)
        time = self.parameters.time
        if not time.past_horizon:
            return self._is_hole(state, reading, False)
        is_settled = self.growth(state) < SETTLED * holes.surface.mass
        wanted = RINGING_AGE if is_settled else _OLDEST
        return time.end is None and self.recorded_age(state) > wanted

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        if failure := self.failure_on(state, reading):
            return failure
        if not (self._is_finished(state, reading) or state.time >= self.deadlines.end):
            return self.out_of_steps(state)
        first = min(state.memory.horizon_time, state.time if reading.horizon else math.inf)
        if first == math.inf:
            return Verdict("time-limit", f"the holes are still apart at t = {state.time:.6g}")
        return Verdict("black-hole", f"a horizon appeared at t = {first:.6g}")
