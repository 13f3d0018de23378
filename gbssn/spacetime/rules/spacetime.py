"""The evolution of a spacetime: its time step, its regridding, and what it keeps of its past."""

import copy
import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ...evolution.driver import Evolution, Step, Verdict
from ...evolution.recording import UNFINISHED
from ...evolution.state import inner_part
from ...io.store.record import plain
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.line.problem import HeldProblem, LineProblem
from ...numerics.line.zones import Stiffness, Zones
from ...numerics.stepping.integrators import crank_nicolson
from ...numerics.stepping.newton import solve_constraints
from ...parameters.keys import lacks_effect
from ...parameters.model import Parameters
from ..data.initial import InitialData, initial_data
from ..holes.charges import accreted, enclosed_charges
from ..holes.excision import excised
from ..holes.exterior import Exterior, final_mass
from ..holes.formation import NEAR_HORIZON, Formation, after_slice
from ..jobs.estimates import Summary
from ..kernels import evolution_kernel, kernel_parameters, scaled_options
from ..measure.bounces import after_step
from ..measure.peaks import Peak, raised_peak
from ..measure.reading import Reading, SliceIndices
from ..roles import kernel_roles
from ..state import WHOLE, ConstraintViolation, DroppedPoints, RunMemory, Scales, State, proper_step
from ..waves.zone import WaveZone
from .deadlines import Deadlines, MinimumRunTime
from .monitor import field_size, sign_of_under_resolution, worst_violation
from .outcome import OutcomeRules
from .remedies import finer

# The fastest change advances by this many radians in a step, for each order of the integrator.
_STEP_ANGLE = {2: 0.03, 4: 0.1}
_WAVE_PACE = 2.2  # This is the frequency of a pulse of unit width in flat space.
_SHORTEST_WAVE = 2.5  # This is the frequency of the shortest wave at sixth order, per cell crossed.
_MOST_PARTS = 4  # A step is cut into at most this many parts, to make more of it explicit.
# At most this many steps of the usual size are recorded as one, or a peak could be missed.
_MOST_UNRECORDED = 8.5
_STEPS_A_LOOK = 4  # The constraints change slowly, so they are measured once in this many steps.
_REACH = 2.5  # A grid is cut where the fastest signal needs this many times the remaining time.
# A stencil carries a trace of that signal this many points ahead of it, at the usual spacing.
_GUARD = 10
_LIGHTEST = 1e-6  # Nearly empty space is given this share of the data's width as its mass.


@dataclass(frozen=True)
class RunOptions:
    """How a job wants a run to be made, apart from its parameters."""

    # A run that only narrows a search's bracket reports nothing, so it measures little.
    skip_diagnostics: bool = False
    may_outrun_clock: bool = False
    follows_exterior: bool = True  # Otherwise the run ends where a hole would be excised.
    splits_steps: bool = True  # A step may be cut into parts, to make more of it explicit.


class Spacetime(Evolution[RunMemory, Reading]):
    outcome_rules_type = OutcomeRules
    options = RunOptions()

    def __init__(
        self,
        parameters: Parameters,
        scales: Scales,
        minimum_run: MinimumRunTime | None = None,
        cut: DroppedPoints = WHOLE,
    ) -> None:
        self.parameters, self.scales, self.cut = parameters, scales, cut
        mass = max(scales.adm_mass, _LIGHTEST * scales.width)
        self.scaled_options = scaled_options(parameters, adm_mass=mass, width=scales.width)
        kernel = evolution_kernel(parameters)
        self.waves = WaveZone(parameters, scales)
        values = kernel_parameters(parameters, kernel, self.scaled_options | self.waves.sponge)
        super().__init__(kernel, parameters.scheme.integrator, values)
        self.roles, self.slicing = kernel_roles(kernel), parameters.page("lapse").name
        self.deadlines = Deadlines(parameters, scales, minimum_run)
        self.outcome_rules = self.outcome_rules_type(parameters, scales, self.deadlines)
        self._peaked = self.roles.peaked
        self._indices: dict[int, SliceIndices] = {}
        has_zones = parameters.scheme.implicit == "core" and kernel.evolved == len(kernel.fields)
        has_zones &= not lacks_effect(parameters, "scheme.implicit")
        self._zones = Zones(values, scales.layout.coarseness) if has_zones else None
        self._shortest_wave = math.hypot(_SHORTEST_WAVE, parameters.scheme.dissipation)
        # A smaller step shortens its parts too.
        self._margin = 1 / min(parameters.time.step_scale, 1)
        wanted = 1 if lacks_effect(parameters, "time.substeps") else parameters.time.substeps
        self._parts = max(min(wanted, int(_MOST_UNRECORDED / scales.layout.coarseness)), 1)
        self._angle = (
            _STEP_ANGLE[self.integrator.order]
            * self._parts
            * scales.layout.coarseness
            * parameters.time.step_scale
        )

    def with_options(self, **changes: bool) -> Self:
        """Return the same rules with some of their `RunOptions` changed."""
        rules = copy.copy(self)
        rules.options = replace(self.options, **changes)
        return rules

    @property
    def may_outrun_clock(self) -> bool:
        return self.options.may_outrun_clock

    @staticmethod
    def initial_data(parameters: Parameters) -> InitialData:
        return initial_data(parameters)

    def first_fields(self, fields: dict[str, Array]) -> Array:
        """Return the fields of the first slice, with the boundary and elliptic equations solved."""
        nothing = np.zeros(self.scales.layout.size)
        u = np.array([fields.get(name, nothing) for name in self.kernel.fields])
        return solve_constraints(self.problem(u.shape[1]), u)

    @classmethod
    def begin(
        cls, parameters: Parameters, minimum_run: MinimumRunTime | None = None
    ) -> tuple[Self, State]:
        data = cls.initial_data(parameters)
        spacetime = cls(parameters, data.scales, minimum_run)
        peaks = tuple(Peak() for _ in spacetime.roles.peaked)
        return spacetime, State(spacetime.first_fields(data.fields), RunMemory(peaks))

    def grid(self, size: int) -> Grid:
        whole = self.scales.layout.grid(size + self.cut.dropped)
        return whole.first(size) if self.cut.dropped else whole

    def bound(self, size: int) -> LineProblem:
        kind = HeldProblem if self.cut.dropped else LineProblem
        return kind(self.kernel, self.grid(size), self.values)

    def trimmed(self, state: State, duration: float) -> tuple[Self, State]:
        """Drop the outer points from which no signal comes near the centre within `duration`."""
        if not self._zones:  # An elliptic equation ties all points together.
            return self, state
        reading = self.read(state)
        cells = reading.indices.grid.slopes[0, :-1]
        crossings = np.cumsum(cells / reading["fastest_speed"][:-1])
        needed, kept = np.searchsorted(crossings, [duration, _REACH * duration]).tolist()
        guard = round(_GUARD / self.scales.layout.coarseness)
        if (count := len(cells) - kept - 2 * guard) <= 0:
            return self, state
        outside = self.cut.dropped + len(cells) - needed - guard
        rules = copy.copy(self)
        rules.cut, rules._problems, rules._indices = (
            DroppedPoints(self.cut.dropped + count, outside),
            {},
            {},
        )
        return rules, inner_part(state, count)

    def indices(self, size: int) -> SliceIndices:
        if size not in self._indices:
            p, extent = self.parameters, self.scales.extent
            interior: Any = "ignored" if p.time.past_horizon else "trusted"
            own = SliceIndices(self.kernel, self.grid(size), extent, p.grid.core, interior)
            own.stop -= self.cut.spoilt - self.cut.dropped
            self._indices[size] = own
        return self._indices[size]

    def read(self, state: State) -> Reading:
        size = state.u.shape[1]
        rows = self.problem(size).diagnostics(state.u, state.time)
        self._latest = Reading(self.indices(size), state.u, rows)
        return self._latest

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        if (
            self.options.skip_diagnostics
            and state.step % _STEPS_A_LOOK
            and state.time < self.deadlines.end
        ):
            return None
        return self.outcome_rules.verdict(state, reading)

    def failure(self, state: State, reading: Reading, cause: str) -> Verdict:
        return self.outcome_rules.failure(state, reading, cause)

    def phase_of(self, state: State) -> Evolution[RunMemory, Reading]:
        return Exterior(self.outcome_rules, state) if state.memory.hole else self

    def start_of_next_phase(self, state: State, reading: Reading, verdict: Verdict) -> State | None:
        """A run that goes past the horizon continues outside the excised hole."""
        goes_on = self.parameters.excises and self.options.follows_exterior
        if goes_on and verdict.outcome == "black-hole" and state.time < self.deadlines.end:
            return excised(self.parameters, self.scales, state, reading)
        return None

    def regridded(self, state: State, size: int) -> State:
        if size == state.u.shape[1]:
            return state
        old, new = self.grid(state.u.shape[1]), self.grid(size)
        fields = self.kernel.inputs[: len(self.kernel.fields)]
        signs = [-1.0 if entry.parity == "odd" else 1.0 for entry in fields]
        parities = np.repeat(signs, len(state.u) // len(fields))
        places = self.scales.layout.x_of(new.r[:-1], len(old) + self.cut.dropped)
        inner = old.interpolate(state.u, places, parities)
        return state._replace(u=np.ascontiguousarray(np.hstack([inner, state.u[:, -1:]])))

    def size_for(self, state: State, reading: Reading) -> int:
        """Return the size of grid that the curvature needs.

        The inside of a horizon is left unresolved on purpose.
        """
        if reading.horizon or not self.parameters.grid.refine:
            return int(state.u.shape[1])
        curvature = self.outcome_rules.curvature_per_density * reading.greatest("density")
        curvature = max(curvature, self.scales.width**-2)
        length = curvature**-0.5 / max(reading.central("radial_scale"), 1e-100)
        dropped = self.cut.dropped
        return self.scales.layout.size_for(state.u.shape[1] + dropped, length) - dropped

    def time_step(self, reading: Reading) -> float:
        pace = reading.greatest("pace_squared") + (_WAVE_PACE / self.scales.width) ** 2
        # Such a step is stable only while its Jacobian stays nearly true.
        if self.integrator.is_linearized:
            pace += reading.greatest("drift_squared") / 4
        return self.parameters.time.step or self._angle / math.sqrt(pace)

    def next_step(self, state: State, reading: Reading) -> Step:
        return self.deadlines.step(state.time, self.time_step(reading))

    def advance(self, state: State, reading: Reading, size: int | None = None) -> State:
        self._latest = reading
        return super().advance(state, reading, size)

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        if self._parts > 1:
            return crank_nicolson(problem, u, time, dt, self._parts)
        if not self._zones:
            return super().stepped(problem, u, time, dt)
        reading = (
            self._latest if self._latest.u is u else self.read(State(u, RunMemory(()), 0, time))
        )
        speed, decay = reading["fastest_speed"], reading["fastest_decay"]
        most_parts = (
            _MOST_PARTS if self.options.splits_steps and not self.parameters.time.step else 1
        )
        stiffness = Stiffness(speed, decay, self._shortest_wave, self._margin, most_parts)
        return self._zones.step(problem, u, time, dt, stiffness, self.cut.dropped)

    def _peaks(self, state: State, reading: Reading, is_last: bool = False) -> tuple[Peak, ...]:
        steps = (state.time_step, state.memory.earlier_step, *state.memory.older_steps)
        return tuple(
            raised_peak(peak, reading.peak(observable), steps, is_last)
            for peak, observable in zip(state.memory.peaks, self._peaked, strict=True)
        )

    def _largest(self, peaks: tuple[Peak, ...]) -> dict[str, float]:
        return {o.peak: peak.largest for o, peak in zip(self._peaked, peaks, strict=True)}

    def _formation(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Formation:
        """Return what is known of the birth of a horizon, with this slice."""
        if state.memory.horizon_time < math.inf:
            return state.memory.formation
        if not reading.greatest("compactness") > NEAR_HORIZON:
            return Formation()
        sphere, least = reading.nearest_to_trapped()
        values = {
            "horizon_time": state.time,
            "horizon_mass": sphere.of(reading["areal_radius"]) / 2,
        }
        charges = enclosed_charges(reading, sphere.place)
        values |= self._largest(peaks) | {f"horizon_{name}": each for name, each in charges.items()}
        return after_slice(state.memory.formation, least, values)

    def _violation(self, state: State, reading: Reading) -> ConstraintViolation:
        return worst_violation(state, reading, self.scales.width)

    def _warning(self, violation: ConstraintViolation, spoilt: float | None) -> str | None:
        if cause := sign_of_under_resolution(violation, self.parameters.scheme.order):
            return (
                f"these results are under-resolved, since {cause}: {finer(self.parameters).advice}"
            )
        # A star sends out no wave to speak of.
        return self.waves.warning(None if self.parameters.is_stationary else spoilt)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> RunMemory:
        past, where = state.memory, self.indices(u.shape[1])
        largest_density = max(past.largest_density, reading.strength)
        if self.options.skip_diagnostics:
            return past._replace(largest_density=largest_density)
        lapse = reading.central(self.roles.lapse)
        new_lapse = where.at_origin(u, self.roles.lapse)
        elapsed = proper_step(state, dt, lapse, new_lapse)
        bounces, is_look = past.bounces, state.step * self._parts % _STEPS_A_LOOK < self._parts
        if mass := self.outcome_rules.mass:
            bounces = after_step(bounces, reading.greatest("compactness"), dt, 2 * math.pi / mass)
        return RunMemory(
            peaks := self._peaks(state, reading),
            proper_time=past.proper_time + elapsed,
            proper_step=elapsed,
            earlier_step=state.time_step,
            last_lapse=lapse,
            earlier_lapse=past.last_lapse,
            largest_density=largest_density,
            largest_field=field_size(state, reading),
            dispersal_time=self.outcome_rules.dispersal_time(state, reading),
            horizon_time=min(past.horizon_time, state.time if reading.horizon else math.inf),
            violation=self._violation(state, reading) if is_look else past.violation,
            bounces=bounces,
            heaviest_horizon=max(
                past.heaviest_horizon, reading.horizon.mass if reading.horizon else 0
            ),
            least_lapse=min(past.least_lapse, new_lapse),
            older_steps=(past.earlier_step, *past.older_steps[:2]),
            largest_compactness=max(past.largest_compactness, reading.greatest("compactness")),
            formation=self._formation(state, reading, peaks),
            accretion=accreted(past.accretion, reading, state.time_step),
        )

    def _at_the_horizon(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Summary:
        """Return the numbers of a run that has a horizon, at its birth unless the run went on."""
        p, horizon = self.parameters, reading.horizon
        values = {"horizon_time": min(state.memory.horizon_time, state.time)}
        values |= self._formation(state, reading, peaks).values or {}
        is_born = "horizon_mass" in values and not p.time.past_horizon
        if horizon and not is_born:
            values["horizon_mass"] = horizon.mass
            if accretion := accreted(state.memory.accretion, reading, state.time_step):
                values |= {f"horizon_{name}": total for name, total in accretion.charges.items()}
        return values

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> Summary:
        """Return the numbers of one grid's run. Their errors leave out the truncation error."""
        p, past, has_failed = self.parameters, state.memory, verdict.outcome == "failed"
        peaks = self._peaks(state, reading, is_last=True)
        violation = past.violation if has_failed else self._violation(state, reading)
        spoilt = self.waves.spoilt_from(state.time, past.hole.time if past.hole else state.time)
        is_on_time = state.time >= self.deadlines.end
        values = {
            "outcome": verdict.outcome,
            "reason": verdict.reason,
            "cause": verdict.cause and str(verdict.cause),
            "finished": verdict is not UNFINISHED,
            "bound": verdict.bound,
            "slicing": self.slicing,
            "adm_mass": self.scales.adm_mass,
            **self._largest(peaks),
            "time": state.time,
            "time_error": 0.0 if is_on_time else state.time_step,
            "proper_time": past.proper_time,
            "proper_time_error": 0.0 if is_on_time else abs(past.proper_step),
            "steps": state.step,
            **dict.fromkeys(f"horizon_{name}" for name in ("time", "mass", *self.roles.conserved)),
            "constraint_violation": max(violation.hamiltonian, violation.momentum),
            "warning": self._warning(violation, spoilt),
            "largest_compactness": max(past.largest_compactness, reading.greatest("compactness")),
            "lapse_turned_negative": past.least_lapse < 0
            and not (self.roles.lapse_keeps_sign or p.puncture),
        }
        if not has_failed and (reading.horizon or past.horizon_time < math.inf):
            values |= self._at_the_horizon(state, reading, peaks)
        if spoilt is not None:
            values["spoilt_from"] = spoilt
        if p.time.past_horizon or p.output.infinity:
            values |= final_mass(self.outcome_rules, state, reading, verdict.outcome)
        if past.hole:
            values["excision_time"] = past.hole.time
            values["horizon_mass_error"] = 0.0 if is_on_time else values["final_mass_error"]
        if self.outcome_rules.mass:
            values["bounces"] = past.bounces.total
        if self.scales.star_frequency is not None:
            values["star_frequency"] = self.scales.star_frequency
        for key, value in self.scaled_options.items():
            values.setdefault(key.partition(".")[2], value)
        return dict(plain(values))
