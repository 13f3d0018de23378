"""The evolution of a spherical spacetime: its steps, its regridding and its excision."""

import copy
import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from ...evolution.driver import Evolution, Verdict
from ...evolution.grids import LogLayout
from ...io.store.record import Variable, plain
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.line.problem import HeldProblem, LineProblem
from ...numerics.line.stretches import Course, Kind
from ...numerics.line.zones import Splitting, Zones
from ...numerics.stepping.across_time import diagnostics_at
from ...numerics.stepping.newton import solve_constraints
from ...parameters.keys import lacks_effect
from ...parameters.model import Parameters
from ..data.initial import initial_data
from ..holes.charges import enclosed_charges
from ..holes.excision import exterior_matter
from ..holes.exterior import Exterior, final_mass
from ..holes.formation import NEAR_HORIZON, Formation, after_slice
from ..jobs.estimates import Summary
from ..kernels import einstein_kernel, kernel_parameters
from ..measure.bounces import SPREAD
from ..measure.peaks import Peak
from ..measure.reading import Reading, SliceIndices
from ..rules.courant import CourantSteps
from ..rules.limits import INSIDE, Limit, Stretch
from ..rules.spacetime import Spacetime
from ..state import DroppedPoints, RunMemory, Scales, State, inner_part
from ..waves.infinity import with_radiation
from .outcome import SphericalOutcomeRules
from .stretches import Measures, passed

_SHORTEST_WAVE = 2.5  # This is the frequency of the shortest wave at sixth order, per cell crossed.
_MOST_PARTS = 4  # A step is cut into at most this many parts, to make more of it explicit.
_REACH = 2.5  # A grid is cut where the fastest signal needs this many times the remaining time.
# A stencil carries a trace of that signal this many points ahead of it, at the usual spacing.
_GUARD = 10
_FEWEST_TRUSTED = 17  # The constraints are measured on at least 16 points beyond the origin.
_MOST_PROFILES = 128
# Light rays are traced through the profiles, and need more of them where gravity is strong.
_MOST_STRONG_POINTS = 2**19


class SphericalSpacetime(Spacetime):
    outcome_rules_type = SphericalOutcomeRules
    reading_type: ClassVar[type[Reading]] = Reading
    exterior_type: ClassVar[type[Exterior]] = Exterior

    def __init__(self, parameters: Parameters, scales: Scales, *more: Any) -> None:
        super().__init__(parameters, scales, *more)
        has_zones = parameters.scheme.implicit == "core" and self.kernel.evolved == len(
            self.kernel.fields
        )
        has_zones &= not lacks_effect(parameters, "scheme.implicit")
        wave, coarseness = (
            math.hypot(_SHORTEST_WAVE, parameters.scheme.dissipation),
            scales.layout.coarseness,
        )
        self._zones = Zones(self.kernel, self.values, coarseness, wave) if has_zones else None
        self._courant = CourantSteps(parameters) if parameters.is_explicit else None
        self._measures: Measures | None = None

    initial_data = staticmethod(initial_data)

    def first_fields(self, fields: dict[str, Array]) -> Array:
        """Return the fields of the first slice, with the boundary and elliptic equations solved."""
        nothing = np.zeros(self.scales.layout.size)
        u = np.array([fields.get(name, nothing) for name in self.kernel.fields])
        problem = self.problem(u.shape[1])
        if not problem.residual(u, 0)[problem.mass == 0].any():  # Then no Jacobian is needed.
            return u
        return solve_constraints(problem, u)

    def _whole(self, size: int) -> int:
        """Return the size of a grid before its outer points were dropped."""
        return self.scales.layout.whole_size(size, self.cut.dropped)

    def grid(self, size: int) -> Grid:
        whole = self.scales.layout.grid(self._whole(size))
        return whole.first(size) if self.cut.dropped else whole

    def x_of(self, r: Array, size: int) -> Array:
        return self.scales.layout.x_of(r, self._whole(size))

    def regridded(self, state: State, size: int) -> State:
        if size == state.u.shape[1]:
            return state
        old, new = self.grid(state.u.shape[1]), self.grid(size)
        fields = self.kernel.inputs[: len(self.kernel.fields)]
        parities = np.array([-1.0 if entry.parity == "odd" else 1.0 for entry in fields])
        places = self.x_of(new.r[:-1], len(old))
        inner = old.interpolate(state.u, places, parities)
        return state._replace(u=np.ascontiguousarray(np.hstack([inner, state.u[:, -1:]])))

    def bound(self, size: int) -> LineProblem:
        kind = HeldProblem if self.cut.dropped else LineProblem
        return kind(self.kernel, self.grid(size), self.values)

    def trimmed(self, state: State, duration: float) -> tuple[Self, State]:
        p, layout, size = self.parameters, self.scales.layout, self._whole(state.u.shape[1])
        # An elliptic equation ties all points together. Two kinds of step cannot hold the new end.
        is_tied = self.kernel.evolved < len(self.kernel.fields)
        if is_tied or self._courant or p.scheme.integrator == "gauss-seidel":
            return self, state
        reading = self.read(state)
        cells = reading.indices.grid.slopes[0, :-1]
        crossings = np.cumsum(cells / reading["fastest_speed"][:-1])
        needed, reached = np.searchsorted(crossings, [duration, _REACH * duration]).tolist()
        guard = round(_GUARD / layout.coarseness)
        trusted = max(needed + guard, _FEWEST_TRUSTED) + 1
        if (kept := max(reached + guard + 1, trusted) + guard) > len(cells):
            return self, state
        cut = DroppedPoints(layout.dropped(size, kept), layout.dropped(size, trusted))
        if cut.dropped <= self.cut.dropped:
            return self, state
        rules = copy.copy(self)
        rules.cut, rules._problems, rules._indices = cut, {}, {}
        return rules, inner_part(state, layout, self.cut.dropped, cut.dropped)

    def indices(self, size: int) -> SliceIndices:
        if size not in self._indices:
            p, extent = self.parameters, self.scales.extent
            interior: Any = "ignored" if p.time.past_horizon else "trusted"
            own = SliceIndices(
                self.kernel, self.grid(size), extent, p.grid.core, interior, p.gravity.dimension
            )
            own.stop = self.scales.layout.kept(self._whole(size), self.cut.spoilt) - 1
            self._indices[size] = own
        return self._indices[size]

    def read(self, state: State) -> Reading:
        size = state.u.shape[1]
        rows = self.problem(size).diagnostics(state.u, state.time)
        self._latest = self.reading_type(self.indices(size), state.u, rows)
        return self._latest

    def phase_of(self, state: State) -> Evolution[RunMemory, Reading]:
        return self.exterior_type(self.outcome_rules, state) if state.memory.hole else self

    def start_of_next_phase(self, state: State, reading: Reading, verdict: Verdict) -> State | None:
        """A run that goes past the horizon continues outside the excised hole."""
        goes_on = self.parameters.excises and self.options.follows_exterior
        if goes_on and verdict.outcome == "black-hole" and state.time < self.deadlines.end:
            # The horizon may have formed in the last step.
            formation = self._formation(state, reading, self._peaks(state, reading))
            state = state._replace(memory=state.memory._replace(formation=formation))
            return self.exterior_type.excised(self.parameters, self.scales, state, reading)
        return None

    def smallest_length(self, state: State, reading: Reading) -> float:
        """Return the least radius of curvature, in the coordinate at the centre."""
        curvature = self.curvature_per_density * reading.greatest(reading.density_row)
        curvature = max(curvature, self.proper_width(reading) ** -2)
        return float(curvature**-0.5 / max(reading.central("radial_scale"), 1e-100))

    def grid_for(self, state: State, reading: Reading) -> int:
        """Return the size of grid that the curvature needs.

        The inside of a horizon is left unresolved on purpose.
        """
        if reading.horizon or not self.parameters.grid.refine:
            return int(state.u.shape[1])
        length = self.smallest_length(state, reading)
        layout, size, dropped = self.scales.layout, state.u.shape[1], self.cut.dropped
        if self._courant and isinstance(layout, LogLayout):
            return layout.nearest_size(size, length)
        return layout.kept(layout.size_for(self._whole(size), length), dropped)

    def time_step(self, reading: Reading) -> float:
        dt = super().time_step(reading)
        is_limited = self._courant and not self.parameters.time.step
        return self._courant.limited(dt, reading) if self._courant and is_limited else dt

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        if self._parts > 1:
            return problem.shared_steps(u, time, dt / self._parts, self._parts)
        if not (self._zones or self._courant):
            return super().stepped(problem, u, time, dt)
        reading = (
            self._latest if self._latest.u is u else self.read(State(u, RunMemory(()), 0, time))
        )
        if self._courant:
            return self._courant.step(problem, u, time, dt, self._courant.crossings(reading))
        assert self._zones
        speed, decay = reading["fastest_speed"], reading["fastest_decay"]
        return self._zones.step(problem, u, time, dt, speed, decay, self._splitting)

    @property
    def _splitting(self) -> Splitting:
        time = self.parameters.time
        most_parts = _MOST_PARTS if self.options.splits_steps and not time.step else 1
        # A smaller step shortens its parts too.
        return Splitting(1 / min(time.step_scale, 1), most_parts, self.cut.dropped)

    def _limits(self, state: State, where: SliceIndices) -> list[Limit]:
        """Return limits within which a slice has no verdict, no near horizon and no new grid."""
        limits, layout = self.outcome_rules.quiet_limits(state, where), self.scales.layout
        # Bound matter cannot bounce before its 2m/R has fallen.
        share, peak = SPREAD / INSIDE * bool(self.field_period), state.memory.bounces.extreme
        limits.append(Limit(Kind.GREATEST, "compactness", -math.inf, NEAR_HORIZON, share, peak))
        if self.parameters.grid.refine:
            assert isinstance(layout, LogLayout)
            length = layout.shortest_length(self._whole(len(where.grid))) / INSIDE
            most = 1 / (self.curvature_per_density * length**2)
            limits += [
                Limit(Kind.GREATEST, self.roles.density_row, high=most, scale="radial_scale"),
                Limit(Kind.CENTRE, "radial_scale", high=self.scales.width / length),
            ]
        return limits

    def stretch(
        self, state: State, last_step: int, keep_every: int = 0, limits: Sequence[Limit] = ()
    ) -> Stretch:
        past, p, size = state.memory, self.parameters, state.u.shape[1]
        has_events = min(past.horizon_time, past.dispersal_time) < math.inf or past.bounces.is_out
        # In a universe the rules depend on the scale factor.
        if not self._zones or has_events or past.hole or p.is_expanding or last_step <= state.step:
            return Stretch(state)
        where = self.indices(size)
        if not (measures := self._measures) or measures.where is not where:
            measures = self._measures = Measures(where)
        watch = measures.watch([*self._limits(state, where), *limits])
        course = Course(
            state.step,
            state.time,
            min(last_step, p.time.max_steps),
            min(self.deadlines.end, self.deadlines.earliest_stop(state)),
            keep_every,
            self.step_rule(self.scales.width),
            self.may_outrun_clock,
        )
        table, slices = self._zones.stretch(
            self.problem(size), state.u, watch, course, self._splitting
        )
        return passed(self, measures, state, table, slices, keep_every) if table else Stretch(state)

    def _formation(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Formation:
        if state.memory.horizon_time < math.inf:
            return state.memory.formation
        if not reading.greatest("compactness") > NEAR_HORIZON:
            return Formation()
        sphere, least = reading.nearest_to_trapped()
        values = {
            "horizon_time": state.time,
            "horizon_mass": sphere.of(reading["misner_sharp_mass"]),
        }
        charges = enclosed_charges(reading, sphere.place)
        values |= self._largest(peaks) | {f"horizon_{name}": each for name, each in charges.items()}
        return after_slice(state.memory.formation, least, values)

    @property
    def recorded_fields(self) -> Sequence[str]:
        """There is a shift outside an excised hole, and the matter has other momenta there."""
        p = self.parameters
        return [
            *self.kernel.fields,
            *((self.roles.shift, *exterior_matter(p)) if p.excises else ()),
        ]

    def snapshot_stride(self, step: int, density: float, now: State) -> int:
        stride = max(4, 1 << (now.step // _MOST_PROFILES).bit_length())
        if self.curvature_per_density * density * self.scales.width**2 > 1:
            points = now.step * self.scales.layout.size
            stride = min(stride, 1 << (points // _MOST_STRONG_POINTS).bit_length())
        return stride

    def independent_residuals(self, time: float, window: list[State]) -> dict[str, Array]:
        p, readings = self.parameters, list(map(self.read, window))
        kernel, grid = einstein_kernel(p), readings[0].indices.grid
        absent = {self.roles.shift} - {*self.kernel.fields}
        fields = {name: np.zeros((len(window), len(grid))) for name in absent}
        for name in {entry.name for entry in kernel.inputs} - absent:
            fields[name] = np.array([reading[name] for reading in readings])
        problem = LineProblem(kernel, grid, kernel_parameters(p, kernel, self.scaled_options))
        rows = diagnostics_at(problem, time, [state.time for state in window], fields)
        return dict(zip(kernel.diagnostics, rows, strict=True))

    def with_radiation(
        self, summary: Summary, time: Array, tube: Mapping[str, Array]
    ) -> tuple[Summary, dict[str, Variable]]:
        return with_radiation(self.parameters, self.scales, summary, time, tube)

    def _final_mass(self, state: State, reading: Reading, outcome: str) -> dict[str, Any]:
        return final_mass(self.outcome_rules, state, reading, outcome)

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> Summary:
        p, values = self.parameters, super().summary(state, reading, verdict)
        if p.time.past_horizon or p.output.infinity:
            values |= self._final_mass(state, reading, verdict.outcome)
        if hole := state.memory.hole:
            is_on_time = state.time >= self.deadlines.end
            values["excision_time"] = hole.time
            # The centre's clock stopped at the excision, which is known only to within a step.
            values["proper_time_error"] = abs(state.memory.last_lapse * state.memory.earlier_step)
            values["horizon_mass_error"] = 0.0 if is_on_time else values["final_mass_error"]
        return dict(plain(values))


RULES = SphericalSpacetime
