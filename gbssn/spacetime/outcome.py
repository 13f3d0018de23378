"""Deciding what became of a spacetime, and whether the grid can be believed about it."""

import math
from typing import NamedTuple

import numpy as np

from ..evolution.driver import Verdict
from ..parameters.model import Parameters
from .reading import Reading
from .remedies import SINGULAR, remedies
from .roles import Roles
from .state import Scales, State

_THINNED = 0.003  # of the peak density
_WEAK_WAVE = 0.2  # a sixth of the critical solution's
_ROUGHEST_FIELD = 0.03  # as for a wave of the field's full size with 7 points a period
_MOST_CURVED = 4  # 8πρ·cell² at the centre, which is about 7 points a period too
_ROUGHEST_METRIC = 0.05  # the lapse has steep fronts that pass without harm
_ROUGHEST_EXTERIOR = 0.005  # outside a puncture's horizon
_FEWEST_HORIZON_POINTS = 4
_ROOM = 2  # a search follows a run that does not bounce for this many times its least time
_AREA_LOSS = 2e-3  # of the mass; no true horizon loses any, and a sound run under 1e-4
_FEWEST_CELLS_A_WAVE = 4  # in its width; with fewer it is damped within a few widths
_NO_LAPSE = 1e-4  # where it has collapsed, truncation errors of this size have either sign


class Patience(NamedTuple):
    """A search stops a bound run once it has lasted this long, and has bounced more often."""

    time: float = 0.0
    bounces: int = 0


NO_PATIENCE = Patience()


class Judge:
    def __init__(
        self, parameters: Parameters, scales: Scales, roles: Roles, patience: Patience | None = None
    ) -> None:
        """With a `patience`, time.end is no limit: a bound run lasts at least twice as long."""
        self.parameters, self.scales, self.roles = parameters, scales, roles
        extent, width = scales.extent, scales.width
        self.mass = parameters.field_mass
        self.crossing = extent * math.hypot(1, self.mass * width)
        usual = 100 * extent if self.mass * extent < 1 else 4 * self.crossing + 600 / self.mass
        asked = parameters.time.end
        self.soonest_dispersal, self.end = asked or 0.0, usual if asked is None else asked
        # When the waves have passed the furthest of output.radii.
        furthest, mass = max(parameters.output.radii, default=0.0), max(scales.adm_mass, 1e-30)
        delay = extent + 4 * mass * math.log1p(furthest / mass) if furthest > extent else 0
        self.passage = furthest + extent + delay if furthest else 0.0
        if asked is None:
            self.end = max(self.end, 1.1 * self.passage)
        self.patience, self.search_limit = patience, max(usual, 2 * self.soonest_dispersal)
        if patience:
            self.end = max(self.search_limit, _ROOM * patience.time)

    def failure(self, cause: str) -> Verdict:
        first, second, *_ = remedies(self.parameters, cause)
        return Verdict("failed", f"{cause}; {first.advice}, or else {second.advice}")

    def lost_waves(self) -> str | None:
        """Says so if the grid does not carry them to the furthest of output.radii."""
        furthest, layout = max(self.parameters.output.radii, default=0.0), self.scales.layout
        r = layout.grid(layout.size).r[:-1]
        too_wide = np.diff(r, append=np.inf) * _FEWEST_CELLS_A_WAVE > self.scales.width
        if furthest <= max(reach := r[too_wide.argmax()], self.scales.extent):
            return None
        remedy = "use --preset deep, and leave grid.points unset"
        return f"this grid loses the waves beyond r = {reach:.3g}, short of output.radii: {remedy}"

    def field_size(self, state: State, reading: Reading) -> float:
        sizes = (float(abs(reading[name]).max()) for name in self.roles.matter)
        return max(state.memory.largest_field, *sizes, 0.0)

    def dispersal_time(self, state: State, reading: Reading) -> float:
        """When the matter was first seen to have left for good; infinite if it has not."""
        density = reading.greatest("density")
        if reading.horizon or state.memory.horizon_time < math.inf:
            return math.inf
        if density > _THINNED * state.memory.largest_density:
            # Matter that gathers again was not gone.
            return (
                state.memory.dispersal_time
                if density < 10 * _THINNED * state.memory.largest_density
                else math.inf
            )
        if self.mass:
            # What is left must have had time to show that it is too thin to hold together.
            gone = state.time > self.crossing and 8 * math.pi / 3 * density * state.time**2 < 0.3
            gone = gone or (self.mass * self.crossing < 1 and self._no_wave_to_come(reading))
        else:
            gone = self._no_wave_to_come(reading)
        return min(state.memory.dispersal_time, state.time if gone else math.inf)

    def _no_wave_to_come(self, reading: Reading) -> bool:
        return reading.incoming <= min(_WEAK_WAVE, 0.6 * self.scales.incoming)

    def _first_trusted(self, reading: Reading) -> int:
        return reading.horizon.point if reading.horizon and self.parameters.time.past_horizon else 0

    def roughness(self, state: State, reading: Reading) -> float:
        """Of the matter's fields, as a share of their size."""
        start, size = self._first_trusted(reading), max(self.field_size(state, reading), 1e-30)
        return max((reading.roughness(n, start) for n in self.roles.matter), default=0.0) / size

    def _pathology(self, state: State, reading: Reading) -> str | None:
        start = self._first_trusted(reading)
        if not reading.norm("expansion") + reading.norm("pace_squared") < math.inf:
            return "the metric is no longer finite and positive"
        size = max(self.field_size(state, reading), 1e-30)
        for name in self.roles.matter:
            if reading.roughness(name, start) > _ROUGHEST_FIELD * size:
                return f"the grid no longer resolves {name}"
        if self.roles.lapse_keeps_sign and reading[self.roles.lapse][start:].min() < -_NO_LAPSE:
            return "the lapse has turned negative, which its equation forbids"
        # A shift can pull the centre between two grid points and leave the field there smooth.
        cell = reading.central("radial_scale") * reading.instruments.first_spacing
        if not start and 8 * math.pi * reading.central("density") * cell * cell > _MOST_CURVED:
            return "the radius of curvature at the centre is under half a grid cell"
        for name in (self.roles.lapse, self.roles.conformal_factor):
            if reading.roughness(name, start) > (_ROUGHEST_EXTERIOR if start else _ROUGHEST_METRIC):
                return f"{SINGULAR}: {name} jumps between grid points"
        return None

    def _false_horizon(self, state: State, reading: Reading) -> str | None:
        """An instability can trap light too, but not with the mass of the matter inside."""
        p, horizon = self.parameters, reading.horizon
        seen_before = state.memory.horizon_time < math.inf
        if horizon is None:
            return "the horizon has vanished" if seen_before else None
        if horizon.mass > 1.02 * self.scales.adm_mass:
            return f"a trapped surface of mass {horizon.mass:.4g} outweighs the whole spacetime"
        if p.time.past_horizon and horizon.mass < (1 - _AREA_LOSS) * state.memory.heaviest_horizon:
            return f"the horizon has lost area: its mass was {state.memory.heaviest_horizon:.5g}"
        if p.initial.profile == "schwarzschild" or (seen_before and p.time.past_horizon):
            return None
        enclosed = reading.integral("mass_per_radius", stop=horizon.point + 1)
        if horizon.mass / 2 < enclosed < 2 * horizon.mass:
            return None
        return f"a trapped surface of mass {horizon.mass:.3g} encloses matter of {enclosed:.3g}"

    def _has_bounced_enough(self, state: State) -> bool:
        if self.patience is None or state.memory.bounces.total <= self.patience.bounces:
            return False
        return state.time >= max(self.patience.time, 2 * self.soonest_dispersal, self.crossing)

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        p = self.parameters
        if cause := self._pathology(state, reading) or self._false_horizon(state, reading):
            return self.failure(f"at t = {state.time:.6g}, {cause}")

        resolved = reading.horizon is not None and reading.horizon.point >= _FEWEST_HORIZON_POINTS
        ended = state.time >= self.end
        if resolved and (ended or not p.time.past_horizon):
            first = min(state.memory.horizon_time, state.time)
            return Verdict("black-hole", f"a horizon appeared at t = {first:.6g}")
        may_disperse = state.time >= (self.passage if p.time.end is None else p.time.end)
        if may_disperse and (thinned := self.dispersal_time(state, reading)) < math.inf:
            reason = f"by t = {thinned:.6g} the density had fallen to {_THINNED:.1%} of its peak"
            return Verdict("dispersed", f"{reason}, and nothing strong was on its way in")
        if self._has_bounced_enough(state):
            reason = f"it has bounced, and at t = {state.time:.6g} it may yet fall back"
            return Verdict("time-limit", reason, bound=True)
        if ended and self.mass and state.time > self.crossing:
            reason = f"at t = {state.time:.6g} there is no horizon, and matter may still be bound"
            return Verdict("time-limit", reason, bound=True)
        if ended:
            return Verdict("time-limit", f"the outcome is still open at t = {state.time:.6g}")
        if state.step >= p.time.max_steps:
            reason = f"time.max_steps = {p.time.max_steps} was reached at t = {state.time:.6g}"
            return Verdict("failed", f"{reason}; raise time.max_steps")
        return None
