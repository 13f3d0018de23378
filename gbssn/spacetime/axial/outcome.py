"""The rules for an outcome that watch the angles, and that allow for a horizon finder."""

from ...parameters.model import Parameters
from ..measure.reading import Reading
from ..rules.outcome import OutcomeRules
from ..state import State
from .reading import AxialReading

# A run fails once the last harmonic of the curvature exceeds this share of its peak.
_UNRESOLVED = 0.1
_WORST_VIOLATION = 0.3  # It fails too once a constraint is violated by this share of its terms.
UNRESOLVED = "the collapse has left the region that the grid resolves"


def is_filled(p: Parameters, state: State) -> bool:
    """Return whether this is a first slice whose holes were filled in by hand.

    It is exact outside the horizons, however rough it is inside them.
    """
    return p.data.has_horizon and not state.step


class AxialOutcomeRules(OutcomeRules):
    def _under_resolution(self, state: State, reading: Reading) -> str | None:
        assert isinstance(reading, AxialReading)
        if is_filled(self.parameters, state):
            return None
        peak = max(reading.strength, state.memory.largest_density, self.scales.width**-2)
        violation = max(state.memory.violation.hamiltonian, state.memory.violation.momentum)
        is_sharp = reading.last_harmonic("strength").max() > _UNRESOLVED * peak
        if is_sharp or violation > _WORST_VIOLATION:
            _, rho, z = reading.largest("strength")
            count = reading.indices.problem.count
            sign = "too few for its curvature" if is_sharp else "and breaks a constraint"
            return f"{UNRESOLVED}: it is at ρ = {rho:.3g}, z = {z:.3g}, on {count} angles, {sign}"
        return super()._under_resolution(state, reading)

    def _gauge_shock(self, state: State, reading: Reading) -> str | None:
        return None if is_filled(self.parameters, state) else super()._gauge_shock(state, reading)

    def _false_horizon(self, state: State, reading: Reading) -> str | None:
        """A horizon that the finder loses again has still formed."""
        return super()._false_horizon(state, reading) if reading.horizon else None

    def _is_hole(self, state: State, reading: Reading, ended: bool) -> bool:
        """A run goes on for two slices after it finds a horizon, to tell when that formed."""
        earlier = len(state.memory.formation.approach or ())
        if earlier and not reading.horizon:
            return True
        return super()._is_hole(state, reading, ended) and (earlier > 1 or ended or not state.step)
