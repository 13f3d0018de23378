"""The evolution of a fluctuation in an expanding universe, whose scales are comoving."""

import math
from typing import Any

from ...evolution.driver import Verdict
from ...numerics.arrays import Array
from ..holes.formation import Formation
from ..jobs.estimates import Summary
from ..measure.peaks import Peak
from ..measure.reading import Reading
from ..spherical.spacetime import SphericalSpacetime
from ..state import RunMemory, State
from .accretion import Accretion, final_mass
from .initial import initial_data
from .outcome import ExpandingDeadlines, ExpandingOutcomeRules, ExpandingReading

_REBOUND = 0.5  # The centre has rebounded once its density is this share of its peak, or less.
_WEAK = 0.2  # After that, the grid follows only a collapse whose 2m/R exceeds this.


class ExpandingSpacetime(SphericalSpacetime):
    outcome_rules_type, deadlines_type = ExpandingOutcomeRules, ExpandingDeadlines
    reading_type, exterior_type = ExpandingReading, Accretion
    own_series = {  # noqa: RUF012
        "hubble_rate": "H of the universe",
        "scale_factor": "a of the universe",
        "max_compaction": "largest size of the compaction function",
    }

    initial_data = staticmethod(initial_data)

    def own_values(self, reading: Reading) -> list[float]:
        assert isinstance(reading, ExpandingReading)
        return [reading.greatest("hubble_rate"), self._scale_factor(reading), reading.compaction]

    def _scale_factor(self, reading: Reading) -> float:
        return float(reading["scale_factor"][0]) * self.scales.entry_scale

    def proper_width(self, reading: Reading) -> float:
        return self.scales.width * self._scale_factor(reading)

    def smallest_length(self, state: State, reading: Reading) -> float:
        """The emptied centre is refilled by a shock, which no grid could follow to its focus."""
        if state.memory.has_rebounded and reading.greatest("compactness") < _WEAK:
            return math.inf
        return super().smallest_length(state, reading)

    def _peaks(self, state: State, reading: Reading, is_last: bool = False) -> tuple[Peak, ...]:
        """Only the first peak of the central density obeys the scaling law."""
        past = state.memory
        return past.peaks if past.has_rebounded else super()._peaks(state, reading, is_last)

    def _formation(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Formation:
        assert isinstance(reading, ExpandingReading)
        is_new = state.memory.horizon_time == math.inf
        if is_new and reading.surfaces and (not reading.horizon or reading.is_born_at_throat):
            return Formation()
        return super()._formation(state, reading, peaks)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> RunMemory:
        assert isinstance(reading, ExpandingReading)
        past, contrast = state.memory, reading.central("contrast")
        return (super().remembered(state, reading, u, dt))._replace(
            has_rebounded=past.has_rebounded or contrast < min(_REBOUND * past.peaks[0].largest, 1),
            horizon_type=self._horizon_type(state, reading),
        )

    def _horizon_type(self, state: State, reading: Any) -> str | None:
        return state.memory.horizon_type or reading.horizon_type

    def start_of_next_phase(self, state: State, reading: Reading, verdict: Verdict) -> State | None:
        memory = state.memory._replace(horizon_type=self._horizon_type(state, reading))
        return super().start_of_next_phase(state._replace(memory=memory), reading, verdict)

    def _final_mass(self, state: State, reading: Reading, outcome: str) -> dict[str, Any]:
        return final_mass(self.parameters.initial.hubble_mass, state, reading, outcome)

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> Summary:
        values = super().summary(state, reading, verdict) | (self.scales.numbers or {})
        del values["adm_mass"]
        if state.memory.hole:  # The hole is still growing when the run ends.
            values["horizon_mass_error"] = 0.0
            if state.time < self.deadlines.end:  # A finer grid follows the hole for longer.
                values["time_error"] = None
            values |= self._at_birth(state)
        return values | {"horizon_type": self._horizon_type(state, reading)}

    def _at_birth(self, state: State) -> Summary:
        assert state.memory.hole
        first = state.memory.formation.values or {}
        return {"horizon_mass": first.get("horizon_mass", state.memory.hole.mass)}


RULES = ExpandingSpacetime
