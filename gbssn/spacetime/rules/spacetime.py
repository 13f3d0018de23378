"""The evolution of a spacetime: its time step, its regridding, and what it keeps of its past."""

import copy
import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from ...evolution.driver import Evolution, GridKey, Step, Verdict
from ...evolution.recording import UNFINISHED
from ...io.store.record import Variable, plain
from ...numerics.arrays import Array
from ...numerics.line.stretches import StepRule
from ...parameters.keys import lacks_effect
from ...parameters.model import Parameters
from ..data.initial import InitialData
from ..holes.charges import accreted
from ..holes.formation import Formation
from ..jobs.estimates import Summary, with_physical_units
from ..kernels import evolution_kernel, kernel_parameters, scaled_options
from ..measure.peaks import Peak, raised_peak
from ..measure.reading import Reading, SliceIndices
from ..measure.running import proper_steps, running_values
from ..roles import kernel_roles
from ..state import WHOLE, ConstraintViolation, DroppedPoints, RunMemory, Scales, State
from ..waves.zone import WaveZone
from .deadlines import Deadlines, MinimumRunTime
from .limits import Limit, Stretch
from .monitor import field_size, sign_of_under_resolution, worst_violation
from .outcome import OutcomeRules
from .remedies import finer

# The fastest change advances by this many radians in a step, for each order of the integrator.
_STEP_ANGLE = {2: 0.03, 4: 0.1}
_WAVE_PACE = 2.2  # This is the frequency of a pulse of unit width in flat space.
# At most this many steps of the usual size are recorded as one, or a peak could be missed.
_MOST_UNRECORDED = 8.5
STEPS_A_LOOK = 4  # The constraints change slowly, so they are measured once in this many steps.


@dataclass(frozen=True)
class RunOptions:
    """How a job wants a run to be made, apart from its parameters."""

    # A run that only narrows a search's bracket reports nothing, so it measures little.
    skip_diagnostics: bool = False
    may_outrun_clock: bool = False
    follows_exterior: bool = True  # Otherwise the run ends where a hole would be excised.
    splits_steps: bool = True  # A step may be cut into parts, to make more of it explicit.


class Spacetime(Evolution[RunMemory, Reading]):
    """The rules that every symmetry shares. The folder of each symmetry completes them."""

    outcome_rules_type: ClassVar[type[OutcomeRules]]
    deadlines_type: ClassVar[type[Deadlines]] = Deadlines
    # A run in this symmetry also records these, which are given with their meanings.
    own_series: ClassVar[Mapping[str, str]] = {}
    own_profiles: ClassVar[Mapping[str, str]] = {}
    # These are stored with each snapshot too, and have dimensions of their own.
    own_snapshots: ClassVar[Mapping[str, Variable]] = {}
    options = RunOptions()

    def __init__(
        self,
        parameters: Parameters,
        scales: Scales,
        minimum_run: MinimumRunTime | None = None,
        cut: DroppedPoints = WHOLE,
    ) -> None:
        self.parameters, self.scales, self.cut = parameters, scales, cut
        self.scaled_options = scaled_options(parameters, scales.adm_mass, scales.width)
        kernel = evolution_kernel(parameters)
        self.waves = WaveZone(parameters, scales)
        values = kernel_parameters(parameters, kernel, self.scaled_options | self.waves.sponge)
        super().__init__(kernel, parameters.scheme.integrator, values)
        self.roles, self.slicing = kernel_roles(kernel), parameters.page("lapse").name
        self.deadlines = self.deadlines_type(parameters, scales, minimum_run)
        self.outcome_rules = self.outcome_rules_type(parameters, scales, self.deadlines)
        self.curvature_per_density = self.outcome_rules.curvature_per_density
        self._peaked = self.roles.peaked
        self.field_period = 2 * math.pi / mass if (mass := parameters.field_mass) else None
        self._indices: dict[GridKey, Any] = {}
        is_whole = parameters.is_explicit or lacks_effect(parameters, "time.substeps")
        wanted = 1 if is_whole else parameters.time.substeps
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
    @abstractmethod
    def initial_data(p: Parameters) -> InitialData: ...

    @abstractmethod
    def first_fields(self, fields: dict[str, Array]) -> Array:
        """Return the fields of the first slice, from those that the initial data give."""

    @abstractmethod
    def indices(self, key: GridKey) -> SliceIndices: ...

    @abstractmethod
    def x_of(self, r: Array, key: GridKey) -> Array:
        """Return the coordinate in which that grid is uniform, at these radii."""

    @abstractmethod
    def with_radiation(
        self, summary: Summary, time: Array, tube: Mapping[str, Array]
    ) -> tuple[Summary, dict[str, Variable]]:
        """Return a summary with the radiated energy, and the variables at infinity.

        `tube` holds what the probes sampled far out.
        """

    @abstractmethod
    def _formation(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Formation:
        """Return what is known of the birth of a horizon, with this slice."""

    @abstractmethod
    def independent_residuals(self, time: float, window: list[State]) -> dict[str, Array]:
        """Return the covariant residuals, with time derivatives taken across the `window`."""

    @abstractmethod
    def snapshot_stride(self, step: int, density: float, now: State) -> int:
        """Return the steps between the snapshots that are kept `now`, near an earlier `step`.

        It is a power of two. `density` was the largest on that earlier slice.
        """

    def stored_points(self, r: Array) -> int:
        """Return how many of a grid's points a snapshot holds, from the centre outwards."""
        return len(r) - 1

    def comparable(self, name: str, values: Array, key: GridKey) -> Array:
        """Return a field's values in a form that every resolution shares."""
        return values

    def own_values(self, reading: Reading) -> Sequence[float]:
        """Return the value of each of `own_series` that is not among the usual ones."""
        return ()

    def own_summary(self, reading: Reading) -> Summary:
        """Return the numbers of a first or last slice that only this symmetry has."""
        return {}

    def own_snapshot(self, reading: Reading) -> dict[str, Array]:
        """Return the value of each of `own_snapshots`."""
        return {}

    def own_variables(
        self, recorded: Mapping[str, Variable], reading: Reading, summary: Summary
    ) -> dict[str, Variable]:
        """Return what a result holds of the last slice in this symmetry alone."""
        return {}

    @property
    def usual_duration(self) -> float:
        """The time at which a run without time.end is likely to stop, for its progress bar."""
        return max(1.5 * self.deadlines.crossing, self.deadlines.passage)

    @property
    def recorded_fields(self) -> Sequence[str]:
        return self.kernel.fields

    def trimmed(self, state: State, duration: float) -> tuple[Self, State]:
        """Drop any outer points from which no signal comes near the centre within `duration`."""
        return self, state

    def first_state(self, fields: dict[str, Array]) -> State:
        return State(self.first_fields(fields), RunMemory((Peak(),) * len(self._peaked)))

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        if (
            self.options.skip_diagnostics
            and state.step % STEPS_A_LOOK
            and state.time < self.deadlines.end
        ):
            return None
        return self.outcome_rules.verdict(state, reading)

    def failure(self, state: State, reading: Reading, cause: str) -> Verdict:
        return self.outcome_rules.failure(state, reading, cause)

    def proper_width(self, reading: Reading) -> float:
        """Return the width of the data, as it would be now if they had no gravity of their own."""
        return self.scales.width

    def step_rule(self, width: float) -> StepRule:
        # A Rosenbrock step is stable only while its Jacobian stays nearly true.
        drift_share = 0.25 * bool(self.integrator.rosenbrock)
        fixed = self.parameters.time.step or 0.0
        return StepRule(fixed, self._angle, (_WAVE_PACE / width) ** 2, drift_share)

    def time_step(self, reading: Reading) -> float:
        fixed, angle, least_pace, drift_share = self.step_rule(self.proper_width(reading))
        pace = reading.greatest("pace_squared") + least_pace
        if drift_share:
            pace += reading.greatest("drift_squared") * drift_share
        return fixed or angle / math.sqrt(pace)

    def stretch(
        self, state: State, last_step: int, keep_every: int = 0, limits: Sequence[Limit] = ()
    ) -> Stretch:
        """Pass quickly over slices on which no rule applies, if this evolution has a way to.

        It stops at `last_step`, or before a slice that is outside the further `limits`. The states
        are those that single steps would give. `keep_every` is a multiple of `STEPS_A_LOOK`.
        """
        return Stretch(state)

    def next_step(self, state: State, reading: Reading) -> Step:
        return self.deadlines.step(state.time, self.time_step(reading))

    def advance(self, state: State, reading: Reading, key: GridKey = None) -> State:
        self._latest = reading
        return super().advance(state, reading, key)

    def _is_due(self, state: State, steps: int) -> bool:
        """Return whether it is time for work that is done once in so many `steps`."""
        return state.step * self._parts % steps < self._parts

    def _peaks(self, state: State, reading: Reading, is_last: bool = False) -> tuple[Peak, ...]:
        steps = (state.time_step, state.memory.earlier_step, *state.memory.older_steps)
        return tuple(
            raised_peak(peak, reading.peak(observable), steps, is_last)
            for peak, observable in zip(state.memory.peaks, self._peaked, strict=True)
        )

    def _largest(self, peaks: tuple[Peak, ...]) -> dict[str, float]:
        return {o.peak: peak.largest for o, peak in zip(self._peaked, peaks, strict=True)}

    def _violation(self, state: State, reading: Reading) -> ConstraintViolation:
        return worst_violation(state, reading, self.scales.width)

    def _warning(self, violation: ConstraintViolation, spoilt: float | None) -> str | None:
        if cause := sign_of_under_resolution(violation, self.parameters.scheme.order):
            return (
                f"these results are under-resolved, since {cause}: {finer(self.parameters).advice}"
            )
        # A star on its own sends out no wave to speak of.
        is_quiet = self.parameters.is_stationary and len(self.parameters.parts) == 1
        return self.waves.warning(None if is_quiet else spoilt)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> RunMemory:
        past, where = state.memory, self.indices(self.grid_of(state._replace(u=u)))
        largest_density = max(past.largest_density, reading.strength)
        if self.options.skip_diagnostics:
            return past._replace(largest_density=largest_density)
        lapses = reading.central(self.roles.lapse), where.at_origin(u, self.roles.lapse)
        elapsed, compactness = proper_steps(state, [dt], lapses), [reading.greatest("compactness")]
        peaks, is_look = self._peaks(state, reading), self._is_due(state, STEPS_A_LOOK)
        return past._replace(
            **running_values(state, [dt], elapsed, lapses, compactness, self.field_period),
            peaks=peaks,
            largest_density=largest_density,
            largest_field=field_size(state, reading),
            dispersal_time=self.outcome_rules.dispersal_time(state, reading),
            horizon_time=min(past.horizon_time, state.time if reading.horizon else math.inf),
            violation=self._violation(state, reading) if is_look else past.violation,
            heaviest_horizon=max(
                past.heaviest_horizon, reading.horizon.mass if reading.horizon else 0
            ),
            formation=self._formation(state, reading, peaks),
            accretion=accreted(past.accretion, reading, state.time_step),
            added_mass=max(past.added_mass, reading.added_mass),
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
        if p.puncture:
            reason = "r = 0 is a black hole's puncture, and not a point of the slice"
            for name in (o.peak for o in self._peaked if o.is_central):
                values |= {name: None, f"{name}_reason": reason}
        if spoilt is not None:
            values["spoilt_from"] = spoilt
        if self.outcome_rules.mass:
            values["bounces"] = past.bounces.total
        if self.scales.star_frequency is not None:
            values["star_frequency"] = self.scales.star_frequency
        for key, value in self.scaled_options.items():
            values.setdefault(key.partition(".")[2], value)
        if self.roles.fluid_fields:
            values["added_mass"] = past.added_mass
        return with_physical_units(p, dict(plain(values)))
