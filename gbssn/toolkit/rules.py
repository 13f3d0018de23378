"""The rules by which a user's own problem evolves: its steps, its grid, and when it stops."""

import bisect
import math
from collections import deque
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.driver import Evolution, Step, Verdict
from ..evolution.state import State
from ..numerics.arrays import Array
from ..numerics.boxes import BoxProblem
from ..numerics.grid import Grid, Mesh
from ..numerics.integrators import rk4
from ..numerics.memory import require_memory
from ..numerics.newton import Bound, solve_constraints
from ..numerics.ranks import ALONE, Ranks
from ..numerics.stepping import checked_step, controlled_step, first_step
from .domains import ZoomLayout, problem_on
from .setups import LENGTH, Setup, stop_series
from .values import joined

_MOST_STEPS = 1e15
_BATCH = 2**22  # values times steps: the explicit work that is done between two looks


class Memory(NamedTuple):
    step: float  # the length of the next, when a tolerance chooses it
    peaks: dict[str, float]  # by max_NAME: the largest size of each series on earlier slices


class Slice(Mapping[str, Any]):
    """By name: the time `t`, the coordinates, the fields, the diagnostics and the peaks so far."""

    def __init__(self, problem: Bound, state: State[Memory]) -> None:
        self.problem, self._u, self._time = problem, state.u, state.time
        values = problem.series(state.u, state.time).tolist()
        self.series = joined(dict(zip(problem.kernel.series, values, strict=True)))
        self.peaks = {
            f"max_{name}": max(abs(value), state.memory.peaks.get(f"max_{name}", 0.0))
            for name, value in self.series.items()
        }

    @property
    def axes(self) -> dict[str, Array]:
        names, grids = self.problem.kernel.coordinates, self.problem.grid.axes
        return {name: grid.r for name, grid in zip(names, grids, strict=True)}

    def slabs(self) -> Iterator[dict[str, Array]]:
        """The fields and the diagnostics, on a few of this process's planes at a time."""
        problem, kernel, done = self.problem, self.problem.kernel, 0
        if isinstance(problem, BoxProblem):
            slabs = problem.diagnostic_slabs(self._u, self._time)
        else:
            slabs = iter([problem.diagnostics(self._u, self._time)])
        for diagnostics in slabs:
            shape = diagnostics.shape[1:]
            points = slice(done, done := done + math.prod(shape))
            stored = zip(kernel.inputs, (*self._u, *problem.given), strict=True)
            rows = {entry.name: row[points].reshape(shape) + entry.offset for entry, row in stored}
            yield joined(rows | dict(zip(kernel.diagnostics, diagnostics, strict=True)))

    @cached_property
    def rows(self) -> dict[str, Array]:
        """On the whole grid. The coordinates have the shapes that broadcast over it."""
        ranks = self.problem.grid.ranks if isinstance(self.problem, BoxProblem) else ALONE
        slabs = [slab for some in ranks.everyone(list(self.slabs())) for slab in some]
        axes = dict(zip(self.axes, np.ix_(*self.axes.values()), strict=True))
        return axes | {name: np.concatenate([slab[name] for slab in slabs]) for name in slabs[0]}

    def __getitem__(self, name: Any) -> Any:
        if (name := getattr(name, "name", name)) == "t":
            return self._time
        numbers = self.series if name in self.series else self.peaks
        return numbers[name] if name in numbers else self.rows[name]

    def __iter__(self) -> Iterator[str]:
        return iter(("t", *self.rows, *self.series, *self.peaks))

    def __len__(self) -> int:
        return 1 + len(self.rows) + 2 * len(self.series)


class Rules(Evolution[Memory, Slice]):
    def __init__(
        self, setup: Setup, origin: tuple[int, float] = (0, 0.0), ranks: Ranks = ALONE
    ) -> None:
        """Equal steps run from the step and the time of `origin`."""
        super().__init__(setup.kernel, setup.method, setup.values)
        self.setup, self.origin, self.ranks = setup, origin, ranks
        self.layout = setup.layout(ranks=ranks)
        self.is_zooming = isinstance(self.layout, ZoomLayout)
        count = (setup.end - origin[1]) / setup.step if setup.step else 0.0
        if count > _MOST_STEPS:
            raise InputError(f"a step of {setup.step:g} is too short to reach t = {setup.end:g}")
        self._count = math.ceil(count * (1 - 1e-12))
        self.is_watched = bool(self.kernel.series or setup.stop)
        # The times, or with equal steps the steps, at which a snapshot is due.
        self._marks = np.linspace(0, setup.end, setup.snapshots).tolist()
        if setup.step:
            last = origin[0] + self._count
            self._marks = np.linspace(0, last, min(setup.snapshots, last + 1)).round().tolist()
        self.snapshots = len(set(self._marks))

    def grid(self, size: int) -> Grid | Mesh:
        return self.layout.grid(size)

    def bound(self, size: int) -> Bound:
        if len(self.kernel.axes) == 1:
            require_memory(self.kernel, size)
        problem = problem_on(self.kernel, self.grid(size), self.values, self.setup.threads or 1)
        problem.give(self.setup.inputs(problem.grid, len(self.kernel.fields)))
        return problem

    def begin(self) -> State[Memory]:
        """The data are taken afresh on finer grids, until one is fine enough for them."""
        size = self.layout.size
        while True:
            with self.ranks.together():
                problem = self.problem(size)
                u = self.setup.inputs(problem.grid, 0, len(self.kernel.fields))
            state = State(solve_constraints(problem, u), Memory(first_step(self.setup.end), {}))
            if (size := self.size_for(state, self.read(state))) == u.shape[1]:
                return state

    def read(self, state: State[Memory]) -> Slice:
        return Slice(self.problem(state.u.shape[1]), state)

    def is_due(self, state: State[Memory]) -> bool:
        """For a snapshot."""
        now = state.step if self.setup.step else state.time
        return self._marks[bisect.bisect_right(self._marks, now) - 1] == now

    def _holds(self, outcome: str, rule: Any, reading: Slice) -> bool:
        if stop_series(outcome) in reading.series:
            return bool(reading.series[stop_series(outcome)])
        try:
            return bool(rule(reading))
        except Exception as error:
            raise InputError(
                f'the stop "{outcome}" must take a slice, which has {", ".join(reading)}, and '
                f"say True or False: {error!r}"
            ) from error

    def verdict(self, state: State[Memory], reading: Slice) -> Verdict | None:
        for outcome, rule in self.setup.stop.items():
            if self._holds(outcome, rule, reading):
                return Verdict(outcome, f"its condition held at t = {state.time:.10g}")
        return Verdict("finished", "the end was reached") if state.time >= self.setup.end else None

    def size_for(self, state: State[Memory], reading: Slice) -> int:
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
        if self.setup.step:
            return Step(
                (self.setup.end - self.origin[1]) / self._count, self._time_of(state.step + 1)
            )
        mark = self._marks[bisect.bisect_right(self._marks, state.time)]
        if state.time + 1.05 * state.memory.step >= mark:
            return Step(mark - state.time, mark)
        return Step(state.memory.step, state.time + state.memory.step)

    def remembered(self, state: State[Memory], reading: Slice, u: Array, dt: float) -> Memory:
        return state.memory._replace(peaks=reading.peaks)

    def stepped(self, problem: Bound, u: Array, time: float, dt: float) -> Array:
        step = self.integrator.step
        return checked_step(step, problem, u, time, dt, is_explicit=step is rk4)

    def _hurried(self, state: State[Memory], dt: float) -> State[Memory]:
        """Explicit steps that nobody looks at are taken in one call, all but the last."""
        mark = int(self._marks[bisect.bisect_right(self._marks, state.step)])
        # Of the whole grid, so that every rank takes the same steps.
        values = len(state.u) * math.prod(map(len, self.grid(state.u.shape[1]).axes))
        if (count := min(mark - state.step, _BATCH // values + 32) - 1) < 1:
            return state
        u = rk4(self.problem(state.u.shape[1]), state.u, state.time, dt, count)
        return State(u, state.memory, state.step + count, self._time_of(state.step + count), dt)

    def advance(
        self, state: State[Memory], reading: Slice, size: int | None = None
    ) -> State[Memory]:
        dt, until = self.next_step(state, reading)
        if not self.setup.tolerance:
            if self.integrator.step is rk4 and not self.is_watched:
                state = self._hurried(state, dt)
            return super().advance(state, reading, size)
        u = self.regridded(state, size or self.size_for(state, reading)).u
        problem, setup = self.problem(u.shape[1]), self.setup
        u, taken, following = controlled_step(
            self.integrator, problem, u, state.time, dt, self.setup.tolerance, setup.end
        )
        if taken < dt:
            until = state.time + taken
        elif dt < state.memory.step:  # it was cut short for a snapshot
            following = max(following, state.memory.step)
        return State(u, Memory(following, reading.peaks), state.step + 1, until, taken)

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
