"""A whole axisymmetric run, which goes over to moving punctures once it has black holes."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...evolution.driver import Verdict
from ...io.store.record import plain
from ...numerics.arrays import Array
from ..jobs.estimates import Summary
from ..measure.reading import Reading
from ..rules.spacetime import Spacetime
from ..state import Holes, State
from .horizons import sphere
from .initial import first_focus, holes_of_data
from .outcome import RINGING_AGE
from .punctures import Punctures
from .reading import AxialReading
from .spacetime import AxialSpacetime

_LEAST_LAPSE = 0.05  # When the gauge changes, the lapse is raised to this value at least.


class AxialRun(AxialSpacetime):
    @cached_property
    def _punctures(self) -> Punctures:
        return Punctures(self.parameters, self.scales)

    def phase_of(self, state: State) -> Spacetime:
        return self._punctures if state.memory.holes else self

    def read(self, state: State) -> AxialReading:
        return self._punctures.read(state) if state.memory.holes else super().read(state)

    @property
    def usual_duration(self) -> float:
        ringing = RINGING_AGE * self.scales.adm_mass * self.parameters.time.past_horizon
        return super().usual_duration + ringing

    @property
    def recorded_fields(self) -> Sequence[str]:
        goes_on = self.parameters.time.past_horizon or self.parameters.data.has_horizon
        later = self._punctures.kernel.fields if goes_on else ()
        return list(dict.fromkeys((*self.kernel.fields, *later)))

    def first_state(self, fields: dict[str, Array]) -> State:
        state = super().first_state(fields)
        memory = state.memory._replace(focus=first_focus(self.parameters, self.plain_grid))
        state = self._regularized(state._replace(memory=memory))
        if not (holes := holes_of_data(self.parameters)):
            return state
        z, mass = holes
        # An isolated hole's horizon has this radius. The finder starts from there.
        guess = sphere(z if z > mass / 2 else 0, mass / 2, self._surface_points)
        return self._as_punctures(state, Holes(0.0, mass, guess._replace(mass=mass), 0.0))

    def _as_punctures(self, state: State, holes: Holes) -> State:
        """Return a slice with the fields of the punctures' gauge, in which a new shift is zero."""
        own, u, roles = self.kernel.fields, state.u, self.roles
        if self._punctures.is_new_gauge:
            fields = dict(zip(own, np.split(u, len(own)), strict=True))
            fields = {n: values for n, values in fields.items() if not n.startswith(roles.shift)}
            lapse = np.hypot(fields[roles.lapse], _LEAST_LAPSE) / math.hypot(1, _LEAST_LAPSE)
            fields[roles.lapse], names = lapse, self._punctures.kernel.fields
            u = np.concatenate([fields.get(name, np.zeros_like(lapse)) for name in names])
        return state._replace(u=u, memory=state.memory._replace(holes=holes))

    def start_of_next_phase(self, state: State, reading: Reading, verdict: Verdict) -> State | None:
        assert isinstance(reading, AxialReading)
        goes_on = self.parameters.time.past_horizon and self.options.follows_exterior
        goes_on &= verdict.outcome == "black-hole" and state.time < self.deadlines.end
        if not (goes_on and reading.surface):
            return None
        peaks = self._peaks(state, reading, is_last=True)
        formation = self._formation(state, reading, peaks)
        state = state._replace(memory=state.memory._replace(peaks=peaks, formation=formation))
        holes = Holes(state.time, reading.surface.mass, reading.surface, state.time)
        return self._as_punctures(state, holes)

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> Summary:
        p, holes = self.parameters, state.memory.holes
        values = super().summary(state, reading, verdict)
        if holes:
            reason = "the centre lies inside a black hole"
            values |= {"proper_time": None, "proper_time_error": None, "proper_time_reason": reason}
        if holes and holes.since < holes.common_from < math.inf:
            values |= {"merger_time": holes.common_from, "merger_time_error": state.time_step}
        if p.data.has_horizon:
            for name in (observable.peak for observable in self._peaked):
                values |= {name: None, f"{name}_reason": "the data hold black holes"}
        if verdict.outcome == "dispersed" and p.records_infinity:
            values |= {"final_mass": 0.0, "final_mass_error": 0.0}
        elif holes and p.time.past_horizon and verdict.outcome == "black-hole":
            values |= self._punctures.final_mass(state, reading)
            values["horizon_mass_error"] = values["final_mass_error"] or 0.0
        elif p.records_infinity:
            reason = "no black hole was followed past its horizon"
            values |= {"final_mass": None, "final_mass_error": None, "final_mass_reason": reason}
        return dict(plain(values))


RULES = AxialRun
