"""The rules by which a spacetime evolves: its step, its grid, and what it remembers."""

import copy
import math
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from ..evolution.driver import Evolution, Step, Verdict
from ..evolution.recording import UNFINISHED
from ..evolution.state import inner_part
from ..io.result import plain
from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.integrators import crank_nicolson
from ..numerics.newton import solve_constraints
from ..numerics.problem import HeldProblem, Problem
from ..numerics.zones import Stiffness, Zones
from ..parameters.keys import lacks_effect
from ..parameters.model import Parameters
from .bounces import after_step
from .charges import accreted, enclosed_charges
from .deadlines import Deadlines, Patience
from .estimates import Summary
from .excision import excised
from .exterior import Exterior, final_mass
from .formation import NEAR_HORIZON, Formation, after_slice
from .initial import InitialData, initial_data
from .kernels import evolution_kernel, kernel_parameters, scaled_options
from .monitor import doubt, field_size, strained
from .outcome import Judge
from .peaks import Peak, raised_peak
from .reading import Instruments, Reading
from .remedies import finer
from .roles import kernel_roles
from .state import WHOLE, Cut, Past, Scales, State, Strain, proper_step
from .waves import WaveZone

_STEP_ANGLE = {2: 0.03, 4: 0.1}  # radians of the fastest change a step, by the integrator's order
_WAVE_PACE = 2.2  # that of a pulse of unit width in flat space
_SHORTEST_WAVE = 2.5  # its frequency, in cells crossed, at sixth order
_MOST_PARTS = 4  # that a step is cut into, to make more of it explicit
_MOST_UNRECORDED = 8.5  # steps of the usual size; over more, a peak could be missed
_STEPS_A_LOOK = 4  # at the constraints, which change little in so few
_REACH = 2.5  # times the time that is left: how far off a grid is cut, for the fastest signal
_GUARD = 10  # points at the usual spacing, which a stencil's trace of that signal runs ahead
_LIGHTEST = 1e-6  # of the data's width: the mass that stands in for nearly empty space's


class Spacetime(Evolution[Past, Reading]):
    judging = Judge
    # A run that only steers a search reports nothing, so it remembers little and is seldom judged.
    only_steers = False

    def __init__(
        self,
        parameters: Parameters,
        scales: Scales,
        patience: Patience | None = None,
        cut: Cut = WHOLE,
    ) -> None:
        self.parameters, self.scales, self.cut = parameters, scales, cut
        mass = max(scales.adm_mass, _LIGHTEST * scales.width)
        self.scaled_options = scaled_options(parameters, adm_mass=mass, width=scales.width)
        kernel = evolution_kernel(parameters)
        self.waves = WaveZone(parameters, scales)
        values = kernel_parameters(parameters, kernel, self.scaled_options | self.waves.sponge)
        super().__init__(kernel, parameters.scheme.integrator, values)
        self.roles, self.slicing = kernel_roles(kernel), parameters.page("lapse").name
        self.deadlines = Deadlines(parameters, scales, patience)
        self.judge = self.judging(parameters, scales, self.deadlines)
        self.goes_outside = parameters.excises  # else its history ends where a hole is excised
        self._peaked = self.roles.peaked
        self._instruments: dict[int, Instruments] = {}
        has_zones = parameters.scheme.implicit == "core" and kernel.evolved == len(kernel.fields)
        has_zones &= not lacks_effect(parameters, "scheme.implicit")
        self.most_parts = 1 if parameters.time.step else _MOST_PARTS
        self._zones = Zones(values, scales.layout.coarseness) if has_zones else None
        self._shortest_wave = math.hypot(_SHORTEST_WAVE, parameters.scheme.dissipation)
        self._margin = 1 / min(parameters.time.step_scale, 1)  # so that it shortens the parts too
        wanted = 1 if lacks_effect(parameters, "time.substeps") else parameters.time.substeps
        self._parts = max(min(wanted, int(_MOST_UNRECORDED / scales.layout.coarseness)), 1)
        self._angle = (
            _STEP_ANGLE[self.integrator.order]
            * self._parts
            * scales.layout.coarseness
            * parameters.time.step_scale
        )

    @staticmethod
    def initial_data(parameters: Parameters) -> InitialData:
        return initial_data(parameters)

    def settled(self, fields: dict[str, Array]) -> Array:
        """The first state, from the fields that the data give."""
        nothing = np.zeros(self.scales.layout.size)
        u = np.array([fields.get(name, nothing) for name in self.kernel.fields])
        return solve_constraints(self.problem(u.shape[1]), u)

    @classmethod
    def begin(cls, parameters: Parameters, patience: Patience | None = None) -> tuple[Self, State]:
        data = cls.initial_data(parameters)
        spacetime = cls(parameters, data.scales, patience)
        peaks = tuple(Peak() for _ in spacetime.roles.peaked)
        return spacetime, State(spacetime.settled(data.fields), Past(peaks))

    def grid(self, size: int) -> Grid:
        whole = self.scales.layout.grid(size + self.cut.dropped)
        return whole.first(size) if self.cut.dropped else whole

    def bound(self, size: int) -> Problem:
        kind = HeldProblem if self.cut.dropped else Problem
        return kind(self.kernel, self.grid(size), self.values)

    def trimmed(self, state: State, duration: float) -> tuple[Self, State]:
        """Without the points from which no signal comes near the centre within that time."""
        if not self._zones:  # an elliptic equation ties all points together
            return self, state
        reading = self.read(state)
        cells = reading.instruments.grid.slopes[0, :-1]
        crossings = np.cumsum(cells / reading["fastest_speed"][:-1])
        needed, kept = np.searchsorted(crossings, [duration, _REACH * duration]).tolist()
        guard = round(_GUARD / self.scales.layout.coarseness)
        if (count := len(cells) - kept - 2 * guard) <= 0:
            return self, state
        outside = self.cut.dropped + len(cells) - needed - guard
        rules = copy.copy(self)
        rules.cut, rules._problems, rules._instruments = (
            Cut(self.cut.dropped + count, outside),
            {},
            {},
        )
        return rules, inner_part(state, count)

    def instruments(self, size: int) -> Instruments:
        if size not in self._instruments:
            p, extent = self.parameters, self.scales.extent
            interior: Any = "ignored" if p.time.past_horizon else "trusted"
            own = Instruments(self.kernel, self.grid(size), extent, p.grid.core, interior)
            own.stop -= self.cut.spoilt - self.cut.dropped
            self._instruments[size] = own
        return self._instruments[size]

    def read(self, state: State) -> Reading:
        size = state.u.shape[1]
        rows = self.problem(size).diagnostics(state.u, state.time)
        self._latest = Reading(self.instruments(size), state.u, rows)
        return self._latest

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        if self.only_steers and state.step % _STEPS_A_LOOK and state.time < self.deadlines.end:
            return None
        return self.judge.verdict(state, reading)

    def failure(self, state: State, reading: Reading, cause: str) -> Verdict:
        return self.judge.failure(state, reading, cause)

    def history(self, state: State) -> Iterator[tuple[State, Reading, Verdict | None]]:
        return self._with_exterior(state) if self.goes_outside else super().history(state)

    def _with_exterior(self, state: State) -> Iterator[tuple[State, Reading, Verdict | None]]:
        for now, reading, verdict in () if state.memory.hole else super().history(state):
            if verdict and verdict.outcome == "black-hole" and now.time < self.deadlines.end:
                state = excised(self.parameters, self.scales, now, reading)
            else:
                yield now, reading, verdict
        if state.memory.hole:
            yield from Exterior(self.judge, state).history(state)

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
        """The inside of a horizon is left unresolved on purpose."""
        if reading.horizon or not self.parameters.grid.refine:
            return int(state.u.shape[1])
        curvature = self.judge.curvature_per_density * reading.greatest("density")
        curvature = max(curvature, self.scales.width**-2)
        length = curvature**-0.5 / max(reading.central("radial_scale"), 1e-100)
        dropped = self.cut.dropped
        return self.scales.layout.size_for(state.u.shape[1] + dropped, length) - dropped

    def time_step(self, reading: Reading) -> float:
        pace = reading.greatest("pace_squared") + (_WAVE_PACE / self.scales.width) ** 2
        if self.integrator.is_linearized:  # stable only while its Jacobian stays nearly true
            pace += reading.greatest("drift_squared") / 4
        return self.parameters.time.step or self._angle / math.sqrt(pace)

    def next_step(self, state: State, reading: Reading) -> Step:
        return self.deadlines.step(state.time, self.time_step(reading))

    def advance(self, state: State, reading: Reading, size: int | None = None) -> State:
        self._latest = reading
        return super().advance(state, reading, size)

    def stepped(self, problem: Problem, u: Array, time: float, dt: float) -> Array:
        if self._parts > 1:
            return crank_nicolson(problem, u, time, dt, self._parts)
        if not self._zones:
            return super().stepped(problem, u, time, dt)
        reading = self._latest if self._latest.u is u else self.read(State(u, Past(()), 0, time))
        speed, decay = reading["fastest_speed"], reading["fastest_decay"]
        stiffness = Stiffness(speed, decay, self._shortest_wave, self._margin, self.most_parts)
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

    def _strain(self, state: State, reading: Reading) -> Strain:
        return strained(state, reading, self.scales.width)

    def _warning(self, strain: Strain, spoilt: float | None) -> str | None:
        if cause := doubt(strain, self.parameters.scheme.order):
            return (
                f"these results are under-resolved, since {cause}: {finer(self.parameters).advice}"
            )
        # A star sends out no wave to speak of.
        return self.waves.doubt(None if self.parameters.is_stationary else spoilt)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> Past:
        past, where = state.memory, self.instruments(u.shape[1])
        largest_density = max(past.largest_density, reading.strength)
        if self.only_steers:
            return past._replace(largest_density=largest_density)
        lapse = reading.central(self.roles.lapse)
        new_lapse = where.at_origin(u, self.roles.lapse)
        elapsed = proper_step(state, dt, lapse, new_lapse)
        bounces, is_look = past.bounces, state.step * self._parts % _STEPS_A_LOOK < self._parts
        if mass := self.judge.mass:
            bounces = after_step(bounces, reading.greatest("compactness"), dt, 2 * math.pi / mass)
        return Past(
            peaks := self._peaks(state, reading),
            proper_time=past.proper_time + elapsed,
            proper_step=elapsed,
            earlier_step=state.time_step,
            last_lapse=lapse,
            earlier_lapse=past.last_lapse,
            largest_density=largest_density,
            largest_field=field_size(state, reading),
            dispersal_time=self.judge.dispersal_time(state, reading),
            horizon_time=min(past.horizon_time, state.time if reading.horizon else math.inf),
            strain=self._strain(state, reading) if is_look else past.strain,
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
        strain = past.strain if has_failed else self._strain(state, reading)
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
            "constraint_violation": max(strain.hamiltonian, strain.momentum),
            "warning": self._warning(strain, spoilt),
            "largest_compactness": max(past.largest_compactness, reading.greatest("compactness")),
            "lapse_turned_negative": past.least_lapse < 0
            and not (self.roles.lapse_keeps_sign or p.puncture),
        }
        if not has_failed and (reading.horizon or past.horizon_time < math.inf):
            values |= self._at_the_horizon(state, reading, peaks)
        if spoilt is not None:
            values["spoilt_from"] = spoilt
        if p.time.past_horizon or p.output.infinity:
            values |= final_mass(self.judge, state, reading, verdict.outcome)
        if past.hole:
            values["excision_time"] = past.hole.time
            values["horizon_mass_error"] = 0.0 if is_on_time else values["final_mass_error"]
        if self.judge.mass:
            values["bounces"] = past.bounces.total
        if self.scales.star_frequency is not None:
            values["star_frequency"] = self.scales.star_frequency
        for key, value in self.scaled_options.items():
            values.setdefault(key.partition(".")[2], value)
        return dict(plain(values))
