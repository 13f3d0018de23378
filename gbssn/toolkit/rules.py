"""The rules by which a user's own problem evolves: its steps, its grid, and when it stops."""

import bisect
import math
from collections import deque
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.driver import Evolution, Step, Verdict
from ..evolution.state import State
from ..numerics.arrays import Array
from ..numerics.box.problem import BoxStepper
from ..numerics.compiled.vectors import magnitudes
from ..numerics.grids.grid import Grid, Mesh
from ..numerics.grids.ranks import ALONE, Ranks
from ..numerics.linear.solvability import floating_fields, require_solution
from ..numerics.memory import require_memory, require_snapshot_memory
from ..numerics.problem import Problem
from ..numerics.stepping.control import checked_step, controlled_step, first_step, pulse_response
from ..numerics.stepping.growth import require_stable
from ..numerics.stepping.newton import solve_constraints
from ..numerics.stepping.switches import Switches, margin
from ..numerics.stepping.tableaus import COURANT
from .domains import ZoomLayout, problem_on, require_smooth_walls
from .setups import LENGTH, Setup
from .slices import Slice

_MOST_STEPS = 1e15
_BATCH = 2**22  # One call takes at most about this many explicit steps times values.
_STOP_PRECISION = 1e-6  # A stop condition is located to this share of a fixed step.
_LARGEST_COURANT = 1.4  # A conservation law is allowed no larger Courant number.
_FIRST_COURANT_STEP = 1e-6  # The first step is at most this share of the run, and then it doubles.
_MOST_RETRIES = 12


class Memory(NamedTuple):
    """What the evolution carries from one step to the next, besides the fields."""

    step: float  # This is the length of the next step, when a tolerance chooses it.
    peaks: dict[str, float]  # Each max_NAME is the largest size of a series on earlier slices.
    # For each field that starts at zero, this is its largest size so far, or the size that a pulse
    # will give it. Errors are measured against it, or the steps would follow a tail to 1e-300.
    scales: dict[str, float] = {}  # noqa: RUF012
    least_size: float = 0.0  # This is the smallest max norm that the solution has had.
    tested_size: float = 0.0  # This was its max norm when a stability test was last due.
    tested_step: int = 0  # At this step its stability was last tested.


class Rules(Evolution[Memory, Slice]):
    """The evolution of a `Setup`."""

    def __init__(
        self,
        setup: Setup,
        origin: tuple[int, float] = (0, 0.0),
        ranks: Ranks = ALONE,
        *,
        every_step: bool = False,
    ) -> None:
        """Set up the evolution. Fixed steps count from the step and the time of `origin`.

        With `every_step`, the history holds each slice, even if no series or stop needs it.
        """
        super().__init__(setup.kernel, setup.method, setup.values)
        self.setup, self.origin, self.ranks = setup, origin, ranks
        self.layout = setup.layout(ranks=ranks)
        self.is_zooming = isinstance(self.layout, ZoomLayout)
        count = (setup.end - origin[1]) / setup.step if setup.step else 0.0
        if count > _MOST_STEPS:
            raise InputError(f"a step of {setup.step:g} is too short to reach t = {setup.end:g}")
        self._count = math.ceil(count * (1 - 1e-12))
        self._every_step = bool(every_step or self.kernel.series or setup.stop)
        # A step may have read its new slice already, to test the stop conditions.
        self._next_reading: Slice | None = None
        last = origin[0] + self._count if setup.step else setup.end
        count = min(setup.snapshots, last + 1) if setup.step else setup.snapshots if last else 1
        require_snapshot_memory(count)
        # A snapshot is due at these times, or with fixed steps at these step numbers.
        marks = np.linspace(0, last, int(count))
        self._snapshot_marks = (marks.round() if setup.step else marks).tolist()
        self.snapshots = len(set(self._snapshot_marks))

    def grid(self, size: int) -> Grid | Mesh:
        return self.layout.grid(size)

    def bound(self, size: int) -> Problem:
        if len(self.kernel.axes) == 1:
            require_memory(self.kernel, size)
        problem = problem_on(self.kernel, self.grid(size), self.values, self.setup.threads or 1)
        problem.give(self.setup.inputs(problem.grid, len(self.kernel.fields)))
        require_smooth_walls(problem)
        problem.floating = floating_fields(problem)
        return problem

    def _switches(self, problem: Problem) -> Switches:
        return Switches(self.kernel, problem.grid.axes, self.values)

    def begin(self) -> State[Memory]:
        """Return the first slice. The data are evaluated on finer grids until one resolves them."""
        size = self.layout.size
        while True:
            with self.ranks.together():
                problem = self.problem(size)
                u = self.setup.inputs(problem.grid, 0, len(self.kernel.fields))
            u = solve_constraints(problem, u)
            require_solution(problem, u, 0)
            sizes = np.max(self.ranks.everyone(magnitudes(u)), axis=0).tolist() if len(u) else []
            scales = {f: 0.0 for f, size in zip(self.kernel.fields, sizes, strict=True) if not size}
            largest = max(sizes, default=0.0)
            state = State(u, Memory(first_step(self.setup.end), {}, scales, largest, largest))
            if (size := self.grid_for(state, self.read(state))) == u.shape[1]:
                return state

    def read(self, state: State[Memory]) -> Slice:
        ahead, self._next_reading = self._next_reading, None
        if ahead is not None and ahead.u is state.u:
            return ahead
        return Slice(self.problem(state.u.shape[1]), state.u, state.time, state.memory.peaks)

    def is_due(self, state: State[Memory]) -> bool:
        """Tell whether a snapshot is due."""
        now = state.step if self.setup.step else state.time
        return self._snapshot_marks[bisect.bisect_right(self._snapshot_marks, now) - 1] == now

    def verdict(self, state: State[Memory], reading: Slice) -> Verdict | None:
        if (outcome := reading.outcome(self.setup.stop)) is not None:
            return Verdict(outcome, f"its condition held at t = {state.time:.10g}")
        return Verdict("finished", "the end was reached") if state.time >= self.setup.end else None

    def grid_for(self, state: State[Memory], reading: Slice) -> int:
        if not (length := reading.series.get(LENGTH, math.inf)) > 1e-100:
            raise NumericalError(f"{LENGTH} is {length:.3g} at t = {state.time:.10g}")
        return self.layout.size_for(state.u.shape[1], length)

    def regridded(self, state: State[Memory], size: int) -> State[Memory]:
        if size == (old := state.u.shape[1]):
            return state
        assert isinstance(self.layout, ZoomLayout)
        parities = np.array([-1.0 if e.parity == "odd" else 1.0 for e in self.kernel.inputs])
        problem = self.problem(size)
        places = self.layout.x_of(problem.grid.r, old)
        u = self.layout.grid(old).interpolate(state.u, places, parities[: len(state.u)])
        return state._replace(u=solve_constraints(problem, np.ascontiguousarray(u), state.time))

    def _time_of(self, step: int) -> float:
        (first, start), end = self.origin, self.setup.end
        share = (step - first) / self._count
        return end if share == 1 else start + (end - start) * share

    def next_step(self, state: State[Memory], reading: Slice) -> Step:
        courant_rate = reading.series.get("courant_rate", 0.0) if self.kernel.has_laws else 0.0
        if self.setup.step:
            dt = (self.setup.end - self.origin[1]) / self._count
            if dt * courant_rate > _LARGEST_COURANT:
                raise NumericalError(
                    f"at t = {state.time:.6g} a step of {dt:.3g} breaks the Courant condition: "
                    f"lower it to {COURANT / courant_rate:.3g}, or leave it out"
                )
            return Step(dt, self._time_of(state.step + 1))
        until = self._snapshot_marks[bisect.bisect_right(self._snapshot_marks, state.time)]
        dt = state.memory.step if self.setup.tolerance else math.inf
        dt = min(dt, COURANT / courant_rate) if courant_rate else dt
        if self.kernel.has_laws:  # Data at rest do not show how fast their waves will be.
            dt = min(dt, max(state.time, _FIRST_COURANT_STEP * self.setup.end))
        if state.time + 1.05 * dt < until:
            until = state.time + dt
        else:
            dt = until - state.time
        if self.kernel.switches:
            switch = self._switches(reading.problem).first(state.time, until)
            return Step(dt, until) if switch == until else Step(switch - state.time, switch)
        return Step(dt, until)

    def remembered(self, state: State[Memory], reading: Slice, u: Array, dt: float) -> Memory:
        return state.memory._replace(peaks=reading.peaks)

    def stepped(self, problem: Problem, u: Array, time: float, dt: float) -> Array:
        if self.kernel.has_laws:  # A shock is a sudden change, and no sign of an instability.
            return self.integrator.step(problem, u, time, dt)
        return checked_step(self.integrator, problem, u, time, dt)

    def _batched_steps(self, state: State[Memory], dt: float) -> State[Memory]:
        """Take the explicit steps before the next snapshot in one call, all but the last."""
        mark = int(self._snapshot_marks[bisect.bisect_right(self._snapshot_marks, state.step)])
        # The count is that of the whole grid, so that every rank takes the same steps.
        values = len(state.u) * math.prod(map(len, self.grid(state.u.shape[1]).axes))
        if (count := min(mark - state.step, _BATCH // values + 32) - 1) < 1:
            return state
        u = self.integrator.steps(self.problem(state.u.shape[1]), state.u, state.time, dt, count)
        return State(u, state.memory, state.step + count, self._time_of(state.step + count), dt)

    def _error_scales(self, state: State[Memory], problem: Problem) -> dict[str, float]:
        """Return the memory's `scales`, raised to cover this slice and any coming pulse."""
        if not (scales := state.memory.scales):
            return scales
        sizes, switches = magnitudes(state.u), self._switches(problem)
        if self.kernel.switches and (not state.step or switches.is_at(state.time)):
            peak = switches.first(state.time, self.setup.end)
            if switches.is_at(peak, only_peaks=True):
                coming = pulse_response(self.integrator, problem, state.u, state.time, peak)
                sizes = list(map(max, sizes, coming))
        return {
            name: max(old, sizes[self.kernel.fields.index(name)]) for name, old in scales.items()
        }

    def _past_switch(self, problem: Problem, u: Array, time: float) -> tuple[Array, float]:
        """Return the state from which a step starts, and its time: after any jump at `time`."""
        if self.setup.tolerance and self.kernel.switches and self._switches(problem).is_at(time):
            return solve_constraints(problem, u, time + margin(time)), time + margin(time)
        return u, time

    def _adaptive_step(self, state: State[Memory], reading: Slice) -> State[Memory]:
        """Take a step that meets the tolerance, without crossing a discontinuity in time."""
        setup, problem = self.setup, self.problem(state.u.shape[1])
        assert setup.tolerance
        (dt, until), scales = self.next_step(state, reading), self._error_scales(state, problem)
        u, start = self._past_switch(problem, state.u, state.time)
        is_switching = bool(self.kernel.switches) and self._switches(problem).is_at(until)
        if is_switching or start > state.time:
            dt = until - is_switching * margin(until) - start
        taken, following = dt, state.memory.step
        if dt > 0 or not is_switching:  # Two switches may be closer than round-off.
            floors = [scales.get(name, 0.0) for name in self.kernel.fields]
            u, taken, following = controlled_step(
                self.integrator, problem, u, start, dt, setup.tolerance, setup.end, floors
            )
        if taken < dt:
            until = start + taken
        elif dt < state.memory.step:  # It was cut short for a snapshot or a switch.
            following = max(following, state.memory.step)
        memory = state.memory._replace(step=following, peaks=reading.peaks, scales=scales)
        return State(u, memory, state.step + 1, until, taken)

    def _courant_step(self, state: State[Memory], reading: Slice) -> State[Memory]:
        """Take a step that keeps the Courant condition at its end too, since a source may act."""
        (dt, until), problem = self.next_step(state, reading), self.problem(state.u.shape[1])
        memory = state.memory._replace(peaks=reading.peaks)
        for _ in range(_MOST_RETRIES):
            self.require_progress(state.time, dt)
            u = self.integrator.step(problem, state.u, state.time, dt)
            self._next_reading = self.read(new := State(u, memory, state.step + 1, until, dt))
            if dt * self._next_reading.series["courant_rate"] <= _LARGEST_COURANT:
                return new
            dt, until = dt / 4, state.time + dt / 4
        raise NumericalError(f"at t = {state.time:.6g} no step keeps the Courant condition")

    def _located_stop(self, old: State[Memory], new: State[Memory]) -> State[Memory]:
        """Return `new`, or else the earliest state in its step at which a stop condition holds."""
        problem, reading = self.problem(new.u.shape[1]), self.read(new)
        if reading.outcome(self.setup.stop) is not None:
            u, start = self._past_switch(problem, old.u, old.time)
            low, precision = start, (self.setup.tolerance or _STOP_PRECISION) * new.time_step
            while new.time - low > max(precision, 2 * margin(new.time)):
                dt = (middle := (low + new.time) / 2) - start
                trial = new._replace(
                    u=self.integrator.step(problem, u, start, dt), time=middle, time_step=dt
                )
                if (seen := self.read(trial)).outcome(self.setup.stop) is None:
                    low = middle
                else:
                    new, reading = trial, seen
        self._next_reading = reading
        return new

    def _with_stability_check(self, state: State[Memory]) -> State[Memory]:
        """Fail if the solution has gone unstable, or if a solvability condition is violated.

        A stability test is due whenever the solution has trebled, and at the end if it has
        doubled. A test is costly, so the next one waits for four times as many steps.
        """
        problem, memory, u = self.problem(state.u.shape[1]), state.memory, state.u
        if problem.floating and self.is_due(state):
            require_solution(problem, u, state.time)
        if not (len(u) and self.kernel.evolved and state.time_step > 0):
            return state
        tableau = self.integrator.explicit
        stepper = problem.explicit_stepper(tableau) if tableau else None
        size = float(max(stepper.sizes if isinstance(stepper, BoxStepper) else magnitudes(u)))
        memory = memory._replace(least_size=min(memory.least_size, size))
        has_trebled = size > 3 * memory.tested_size and state.step >= 4 * memory.tested_step
        if has_trebled or (state.time >= self.setup.end and size > 2 * memory.least_size):
            # An adaptive step may be at the very limit of an explicit method's stability.
            dt = state.time_step / (1 if self.setup.step else 2)

            def steps(u: Array, time: float, count: int) -> Array:
                return self.integrator.steps(problem, u, time, dt, count)

            if require_stable(problem, steps, u, state.time, dt, state.step // 4):
                memory = memory._replace(tested_step=state.step)
            memory = memory._replace(tested_size=size)
        return state._replace(memory=memory)

    def advance(
        self, state: State[Memory], reading: Slice, size: int | None = None
    ) -> State[Memory]:
        if self.setup.step and self.integrator.explicit and not self._every_step:
            state = self._batched_steps(state, self.next_step(state, reading).length)
        state = self.regridded(state, size := size or self.grid_for(state, reading))
        if self.setup.tolerance:
            new = self._adaptive_step(state, reading)
        elif self.kernel.has_laws and not self.setup.step:
            new = self._courant_step(state, reading)
        else:
            new = super().advance(state, reading, size)
        new = self._with_stability_check(new)
        return self._located_stop(state, new) if self.setup.stop else new

    def outcome(self) -> dict[str, Any]:
        """Evolve, and keep only the verdict and each series' last value and largest size."""
        ((state, reading, verdict),) = deque(self.history(self.begin()), 1)
        assert verdict
        numbers: dict[str, Any] = {}
        for name in self.setup.series:
            value = reading.series[name]
            parts = {f"{name}_re": value.real, f"{name}_im": value.imag}
            numbers |= parts if isinstance(value, complex) else {name: value}
            numbers[f"max_{name}"] = reading.peaks[f"max_{name}"]
        about = {"outcome": verdict.outcome, "reason": verdict.reason}
        return numbers | about | {"time": state.time, "steps": state.step}
