"""The earliest and the latest times at which a run may stop."""

import math
from functools import partial
from typing import NamedTuple

from ...evolution.driver import Step
from ...parameters.model import Parameters
from ..state import Scales, State
from ..waves.zone import furthest_radius

_ROOM = 2  # A search follows a run that does not bounce for this many times its minimum run time.
# A hole is given at least this many masses of time to settle. The second is for a massive field,
# which keeps the steps short.
_SETTLING, _MASSIVE_SETTLING = 20_000, 500


class MinimumRunTime(NamedTuple):
    """A search stops a bound run once it has lasted `time`, and has bounced more than `bounces`."""

    time: float = 0.0
    bounces: int = 0


NO_MINIMUM = MinimumRunTime()


class Deadlines:
    def __init__(
        self, p: Parameters, scales: Scales, minimum_run: MinimumRunTime | None = None
    ) -> None:
        """In a search, time.end is no limit, and a bound run lasts at least twice as long."""
        extent, field_mass = scales.extent, p.field_mass
        mass = max(p.mass_length(scales.adm_mass), 1e-30)
        self.crossing = extent * math.hypot(1, field_mass * scales.width)
        usual = 100 * extent if field_mass * extent < 1 else 4 * self.crossing + 600 / field_mass
        # By the time `passage`, the waves have passed the furthest radius at which they are
        # recorded.
        furthest, light_delay = (
            furthest_radius(p, scales),
            partial(p.far_field, "light_delay", mass=mass),
        )
        delay = extent + 2 * light_delay(radius=furthest) if furthest > extent else 0
        self.passage = furthest + extent + delay if furthest else 0.0
        # No dispersal is declared before this time.
        self.soonest = self.passage if p.time.end is None else p.time.end
        # By this time every wave that may set the largest central density has reached the centre.
        self.arrival = scales.arrival + light_delay(radius=scales.arrival)
        self.end = p.time.end or 0.0
        if p.time.end is None:
            settling = (_MASSIVE_SETTLING if field_mass else _SETTLING) * mass
            self.end = max(usual, 1.5 * self.passage, settling * p.time.past_horizon)
        self._minimum_run, self._wait = minimum_run, 2 * (p.time.end or 0.0)
        self.search_limit = max(usual, self._wait)
        if minimum_run:
            self.end = max(self.search_limit, _ROOM * minimum_run.time)

    def step(self, time: float, dt: float) -> Step:
        """Return a step of `dt`, cut short if it would pass the end."""
        if time + dt * (1 + 1e-9) >= self.end:
            return Step(self.end - time, self.end)
        return Step(dt, time + dt)

    def earliest_stop(self, state: State) -> float:
        """Return when a bound run will have lasted long enough, unless it bounces again."""
        if self._minimum_run is None or state.memory.bounces.total <= self._minimum_run.bounces:
            return math.inf
        return max(self._minimum_run.time, self._wait, self.crossing)

    def has_bounced_enough(self, state: State) -> bool:
        return state.time >= self.earliest_stop(state)
