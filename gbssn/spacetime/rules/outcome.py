"""Decide the outcome of a run on one grid, and whether that grid still resolves the solution."""

import math

from ...evolution.driver import Verdict
from ...numerics.line.stretches import Kind
from ...parameters.model import Parameters
from ..measure.reading import Reading, SliceIndices
from ..state import Scales, State
from ..waves.zone import furthest_radius, tube_radius
from .deadlines import Deadlines
from .hyperbolicity import ill_posedness, loss_of_hyperbolicity
from .limits import INSIDE, Limit
from .monitor import field_size
from .remedies import Cause, remedies

# This is the roughness of a wave with the field's full size and 7 points per period.
_ROUGHEST_FIELD = 0.03
# The limit on 8πρ·cell² at the centre corresponds to about 7 points per period too.
_MOST_CURVED = 4
_ROUGHEST_METRIC = 0.05  # The lapse may be rougher, since its steep fronts pass without harm.
_ROUGHEST_EXTERIOR = 0.005  # This limit applies outside the horizon of a moving puncture.
_FEWEST_HORIZON_POINTS = 4
# A run fails if its horizon loses this share of its mass. That of a moving puncture, or on the
# coarse grid around a hole in a universe, fluctuates more than an excised one's.
_AREA_LOSS = {True: 1e-4, False: 2e-3}
_NO_LAPSE = 1e-4  # Where the lapse has collapsed, truncation errors of this size have either sign.


class OutcomeRules:
    _is_gas = False  # A fluid with rest mass may stay bound, as a massive field may.

    def __init__(self, parameters: Parameters, scales: Scales, deadlines: Deadlines) -> None:
        self.parameters, self.scales, self.deadlines = parameters, scales, deadlines
        self.mass, self._excises = parameters.field_mass, parameters.excises
        self.thinned, self._weak_wave = map(
            parameters.far_field, (parameters.symmetry.dispersal_rule, "weak_wave")
        )
        self.curvature_per_density = parameters.far_field("curvature_per_density")
        self._is_gas = any(page.has_rest_mass for page in parameters.equations_of_state)
        self.heaviest = 1.02 * scales.adm_mass  # No true horizon has more mass.
        self.furthest_radius = furthest_radius(parameters, scales)
        self.tube_radius = tube_radius(parameters, scales)

    def failure(
        self, state: State, reading: Reading, what: str, cause: Cause = Cause.SOLVER
    ) -> Verdict:
        """Return the verdict that says `what` went wrong on a slice, and what the user can try."""
        if in_the_matter := ill_posedness(reading):
            what, cause = f"at t = {state.time:.6g}, {in_the_matter}", Cause.ILL_POSED
        advice = ", or else ".join(each.advice for each in remedies(self.parameters, cause)[:2])
        return Verdict("failed", f"{what}; {advice}" if advice else what, cause=cause)

    def dispersal_time(self, state: State, reading: Reading) -> float:
        """Return when the matter was first seen to have dispersed, or infinity if it has not."""
        density = reading.strength
        if reading.horizon or state.memory.horizon_time < math.inf:
            return math.inf
        if density > self.thinned * state.memory.largest_density:
            # Matter that gathers again had not dispersed.
            return (
                state.memory.dispersal_time
                if density < 10 * self.thinned * state.memory.largest_density
                else math.inf
            )
        if self.mass or self._is_gas:
            # The remaining matter must have had time to show that it is too thin to stay bound.
            crossing = self.deadlines.crossing
            unbound = self.parameters.far_field("unbound", density=density, time=state.time)
            gone = state.time > crossing and unbound > 0
            gone = gone or (0 < self.mass * crossing < 1 and self._no_wave_to_come(state, reading))
        else:
            gone = self._no_wave_to_come(state, reading)
        return min(state.memory.dispersal_time, state.time if gone else math.inf)

    def _no_wave_to_come(self, state: State, reading: Reading) -> bool:
        return state.time >= self.deadlines.arrival and reading.incoming <= self._weak_wave

    def _under_resolution(self, state: State, reading: Reading) -> str | None:
        start, where = reading.first_trusted, reading.indices
        if not reading.norm("expansion") + reading.norm("pace_squared") < math.inf:
            return "the metric is no longer finite and positive"
        allowed, roles = _ROUGHEST_FIELD * field_size(state, reading), where.roles
        for name, roughness in zip(roles.matter, reading.matter_roughness, strict=True):
            if roughness > allowed:
                return f"the grid no longer resolves {name}"
        if where.interior == "excised":  # It has no centre.
            return None
        # A shift can pull the centre between two grid points, and leave the field there smooth.
        cell = reading.central("radial_scale") * where.first_spacing
        curvature = self.curvature_per_density * reading.central(reading.density_row)
        if not start and curvature * cell * cell > _MOST_CURVED:
            return "the radius of curvature at the centre is under half a grid cell"
        return None

    def _gauge_shock(self, state: State, reading: Reading) -> str | None:
        start, roles = reading.first_trusted, reading.indices.roles
        if reading.indices.interior == "excised":
            return None
        if roles.lapse_keeps_sign and reading[roles.lapse][start:].min() < -_NO_LAPSE:
            return "the lapse has turned negative, which its equation forbids"
        allowed = _ROUGHEST_EXTERIOR if start and not self._excises else _ROUGHEST_METRIC
        for name in (roles.lapse, roles.conformal_factor):
            if reading.roughness(name) > allowed:
                return f"the coordinates have become singular: {name} jumps between grid points"
        return None

    def _false_horizon(self, state: State, reading: Reading) -> str | None:
        """Return why a horizon cannot be physical, or None.

        An instability can trap light too, but its horizon does not have the mass of the matter
        inside.
        """
        p, horizon = self.parameters, reading.horizon
        seen_before = state.memory.horizon_time < math.inf
        if reading.indices.roles.has_ghosts and horizon:  # The area theorem does not hold.
            return None if seen_before or p.puncture else self._unsupported(reading)
        if horizon is None:
            return "the horizon has vanished" if seen_before else None
        if horizon.mass > self.heaviest:
            return f"a trapped surface of mass {horizon.mass:.4g} exceeds the ADM mass"
        loss = _AREA_LOSS[self._excises and not p.is_expanding]
        if p.time.past_horizon and horizon.mass < (1 - loss) * state.memory.heaviest_horizon:
            return f"the horizon has lost area: its mass was {state.memory.heaviest_horizon:.5g}"
        if p.puncture or (seen_before and p.time.past_horizon):
            return None
        return self._unsupported(reading)

    def _unsupported(self, reading: Reading) -> str | None:
        """Return why the matter inside cannot account for a horizon, if the symmetry can tell."""
        return None

    def failure_on(self, state: State, reading: Reading) -> Verdict | None:
        """Return the failure that a slice shows, if it shows one."""
        if what := loss_of_hyperbolicity(reading):
            cause = Cause.ILL_POSED
        elif what := self._under_resolution(state, reading):
            cause = Cause.UNDER_RESOLVED
        elif what := self._gauge_shock(state, reading):
            cause = Cause.GAUGE_SHOCK
        elif what := self._false_horizon(state, reading):
            cause = Cause.UNDER_RESOLVED
        else:
            return None
        return self.failure(state, reading, f"at t = {state.time:.6g}, {what}", cause)

    def quiet_limits(self, state: State, where: SliceIndices) -> list[Limit]:
        """Return limits within which a slice shows no failure, no horizon and no dispersal.

        They serve a run that has seen none of these so far. Every rule above needs its limit here.
        """
        roles, past = where.roles, state.memory
        allowed = _ROUGHEST_FIELD * max(past.largest_field, 1e-30)
        most_curved = INSIDE * _MOST_CURVED / (self.curvature_per_density * where.first_spacing**2)
        density, thinned = roles.density_row, self.thinned / INSIDE
        limits = [
            Limit(Kind.LEAST, "expansion", low=0),
            Limit(Kind.NORM, "expansion"),
            Limit(Kind.NORM, "pace_squared"),
            Limit(Kind.CENTRE, density, high=most_curved, scale="radial_scale"),
            Limit(Kind.ROUGHNESS, roles.lapse, high=_ROUGHEST_METRIC),
            Limit(Kind.ROUGHNESS, roles.conformal_factor, high=_ROUGHEST_METRIC),
            *(Limit(Kind.ROUGHNESS, name, high=allowed) for name in roles.matter),
            Limit(Kind.GREATEST, density, share=thinned, peak=past.largest_density),
        ]
        limits += [Limit(Kind.LEAST, roles.lapse, low=-_NO_LAPSE)] * roles.lapse_keeps_sign
        return limits + [Limit(Kind.LEAST, "hyperbolicity", low=0)] * ("hyperbolicity" in where.row)

    def out_of_steps(self, state: State) -> Verdict | None:
        if state.step < (most := self.parameters.time.max_steps):
            return None
        reason = f"time.max_steps = {most} was reached at t = {state.time:.6g}"
        return Verdict("failed", f"{reason}; raise time.max_steps", cause=Cause.STEP_LIMIT)

    def _is_hole(self, state: State, reading: Reading, ended: bool) -> bool:
        """Return whether there is a black hole that this phase need not follow further."""
        return reading.horizon is not None and reading.horizon.point >= _FEWEST_HORIZON_POINTS

    def _waves_have_passed(self, reading: Reading) -> bool:
        """Return False if the symmetry can tell that waves have yet to pass the detectors."""
        return True

    def _dispersed(self, time: float) -> Verdict:
        reason = f"by t = {time:.6g} the density had fallen to {self.thinned:.1%} of its peak"
        return Verdict("dispersed", f"{reason}, and no strong ingoing wave was left")

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        if failure := self.failure_on(state, reading):
            return failure
        deadlines = self.deadlines
        ended = state.time >= deadlines.end
        if self._is_hole(state, reading, ended):
            first = min(state.memory.horizon_time, state.time)
            return Verdict("black-hole", f"a horizon appeared at t = {first:.6g}")
        thinned = (
            self.dispersal_time(state, reading) if state.time >= deadlines.soonest else math.inf
        )
        if thinned < math.inf and (ended or self._waves_have_passed(reading)):
            return self._dispersed(thinned)
        if deadlines.has_bounced_enough(state):
            reason = f"it has bounced, and at t = {state.time:.6g} it may yet fall back"
            return Verdict("time-limit", reason, bound=True)
        is_slow = (self.mass or self._is_gas) and state.time > deadlines.crossing
        if ended and (self.parameters.is_stationary or is_slow):
            reason = f"at t = {state.time:.6g} there is no horizon, and matter may still be bound"
            return Verdict("time-limit", reason, bound=True)
        if ended:
            return Verdict("time-limit", f"the outcome is still open at t = {state.time:.6g}")
        return self.out_of_steps(state)
