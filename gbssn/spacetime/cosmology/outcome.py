"""Tell a black hole's horizon from a cosmological one, and decide the outcome of a fluctuation."""

import math

import numpy as np

from ...evolution.driver import Verdict
from ...parameters.model import Parameters
from ..holes.excision import deepest_point
from ..measure.reading import Horizon, Reading
from ..rules.deadlines import Deadlines, MinimumRunTime
from ..spherical.outcome import SphericalOutcomeRules
from ..state import Scales, State

_FORMATION = 30  # A hole usually forms within this many horizon masses of time.
_DEPTH = 0.03  # A hole is excised once 2m/R − 1 reaches this, which leaves room for coarse cells.
_STRONG = 0.5  # Dispersal is judged as if δ were at most this.
_LATEST = 3e4  # By default a run without a hole ends after this many horizon masses of time.


class ExpandingReading(Reading):
    @property
    def strength(self) -> float:
        return self.greatest("contrast")

    @property
    def density_row(self) -> str:
        return "excess_density"

    @property
    def adm_mass(self) -> float:
        return math.nan

    @property
    def added_mass(self) -> float:
        """Further out, round-off would be multiplied by a volume without limit."""
        is_fluid = bool(self.indices.roles.fluid_fields)
        return (
            self.integral("added_mass_per_radius", stop=self.indices.near_zone) if is_fluid else 0.0
        )

    @property
    def compaction(self) -> float:
        """The largest size of the compaction function, where the grid is meant to resolve it."""
        return float(abs(self["compaction"][: self.indices.near_zone]).max())

    def _horizon(self) -> Horizon | None:
        """Return the outermost marginal surface, if the ingoing light converges there too."""
        horizon = super()._horizon()
        return horizon if horizon and self.surfaces[0].of(self["ingoing_expansion"]) < 0 else None

    @property
    def is_born_at_throat(self) -> bool:
        """Whether the horizon was born where both expansions vanished, which is called type B.

        Then the outgoing light still converges just inside the trapped region.
        """
        assert self.horizon
        inside = slice(self.horizon.point + 1)
        is_trapped = np.maximum(self["expansion"], self["ingoing_expansion"])[inside] <= 0
        last_open = np.flatnonzero(~is_trapped)[-1:]
        return bool((self["expansion"][last_open] < 0).any())

    @property
    def horizon_type(self) -> str | None:
        return ("B" if self.is_born_at_throat else "A") if self.horizon else None


class ExpandingDeadlines(Deadlines):
    def __init__(
        self, p: Parameters, scales: Scales, minimum_run: MinimumRunTime | None = None
    ) -> None:
        self.crossing, self.passage, self.arrival = _FORMATION * p.initial.hubble_mass, 0.0, 0.0
        self.soonest, self._minimum_run = p.time.end or 0.0, None
        self.search_limit = max(_LATEST * p.initial.hubble_mass, p.time.end or 0)
        self.end = self.search_limit if p.time.end is None or minimum_run else p.time.end


class ExpandingOutcomeRules(SphericalOutcomeRules):
    def __init__(self, parameters: Parameters, scales: Scales, deadlines: Deadlines) -> None:
        self.parameters, self.scales, self.deadlines = parameters, scales, deadlines
        self.mass, self._excises, self.heaviest = 0.0, parameters.excises, math.inf
        self.thinned = parameters.far_field("dispersed_share")
        self.curvature_per_density = parameters.far_field("curvature_per_density")
        numbers = scales.numbers or {}
        # In type II, δ falls again as the amplitude rises.
        is_capped = numbers["fluctuation_type"] == "II" or abs(numbers["compaction"]) > _STRONG
        self._faint = self.thinned * (_STRONG if is_capped else abs(numbers["compaction"]))

    def dispersal_time(self, state: State, reading: Reading) -> float:
        assert isinstance(reading, ExpandingReading)
        past = state.memory
        if reading.surfaces or past.horizon_time < math.inf or reading.compaction >= self._faint:
            return math.inf
        return min(past.dispersal_time, state.time)

    def _dispersed(self, time: float) -> Verdict:
        reason = f"by t = {time:.6g} the compaction had fallen below {self._faint:.2g} everywhere"
        return Verdict("dispersed", reason)

    def _is_hole(self, state: State, reading: Reading, ended: bool) -> bool:
        if not super()._is_hole(state, reading, ended):
            return False
        return ended or not self._excises or deepest_point(reading, _DEPTH) is not None

    def _waves_have_passed(self, reading: Reading) -> bool:
        return True

    def _unsupported(self, reading: Reading) -> str | None:
        assert isinstance(reading, ExpandingReading)
        return None if reading.is_born_at_throat else super()._unsupported(reading)
