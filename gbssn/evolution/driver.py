"""Advance any kernel. Each step is a continuous function of the state, and of nothing else."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from ..errors import NumericalError
from ..numerics.arrays import Array
from ..numerics.grids.ranks import ALONE
from ..numerics.kernel import Kernel
from ..numerics.line.problem import LineProblem
from ..numerics.stepping.integrators import INTEGRATORS
from .state import Memory, State

Reading = TypeVar("Reading")
GridKey = Any  # This names one of an evolution's grids. By default it is the number of points.


class Verdict(NamedTuple):
    """Why an evolution ends. The outcome "failed" says that its last slice cannot be trusted."""

    outcome: str
    reason: str
    bound: bool = False  # At a time limit, this says that the matter is still held together.
    cause: str | None = None  # A failure says which kind it is.


class Step(NamedTuple):
    length: float
    until: float


class Evolution(ABC, Generic[Memory, Reading]):
    """A subclass gives the rules: what to measure, which step and grid to take, when to stop."""

    ranks = ALONE  # These processes share each slice.

    def __init__(self, kernel: Kernel, integrator: str, values: Mapping[str, float]) -> None:
        self.kernel, self.integrator, self.values = kernel, INTEGRATORS[integrator], values
        self._problems: dict[GridKey, Any] = {}

    @abstractmethod
    def grid(self, key: GridKey) -> Any:
        """Return that `Grid`, or a `Mesh` for rules that use a `BoxProblem`."""

    @abstractmethod
    def read(self, state: State[Memory]) -> Reading:
        """Return the measurements of a slice that the other rules need."""

    @abstractmethod
    def verdict(self, state: State[Memory], reading: Reading) -> Verdict | None: ...

    @abstractmethod
    def next_step(self, state: State[Memory], reading: Reading) -> Step: ...

    def grid_of(self, state: State[Memory]) -> GridKey:
        """Return the key of the grid that a state is on."""
        return int(state.u.shape[1])

    def grid_for(self, state: State[Memory], reading: Reading) -> GridKey:
        """Return the key of the grid that the next step needs."""
        return self.grid_of(state)

    def regridded(self, state: State[Memory], key: GridKey) -> State[Memory]:
        """Return the state on that grid. By default the grid never changes."""
        return state

    def remembered(self, state: State[Memory], reading: Reading, u: Array, dt: float) -> Memory:
        """Return the memory that goes with `u`, one step after `state`."""
        return state.memory

    def failure(self, state: State[Memory], reading: Reading, cause: str) -> Verdict:
        """Return the verdict for a step from `state` that could not be taken."""
        return Verdict("failed", cause)

    def phase_of(self, state: State[Memory]) -> "Evolution[Memory, Reading]":
        """Return the rules for the phase of the run that `state` belongs to."""
        return self

    def start_of_next_phase(
        self, state: State[Memory], reading: Reading, verdict: Verdict
    ) -> State[Memory] | None:
        """Return this slice as the next phase needs it, or None if the verdict ends the run."""
        return None

    def bound(self, key: GridKey) -> Any:
        return LineProblem(self.kernel, self.grid(key), self.values)

    def problem(self, key: GridKey) -> Any:
        if key not in self._problems:
            if len(self._problems) > 1:  # Each holds a factorization, so few are kept.
                del self._problems[next(iter(self._problems))]
            self._problems[key] = self.bound(key)
        return self._problems[key]

    @property
    def may_outrun_clock(self) -> bool:
        """Whether steps may go on when they are too short to change the time they start from."""
        return False

    def require_progress(self, time: float, dt: float) -> None:
        if not (0 < dt < math.inf and (time + dt > time or self.may_outrun_clock)):
            raise NumericalError(f"the clock has stopped at t = {time:.10g}: the step is {dt:.2g}")

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        return self.integrator.step(problem, u, time, dt)

    def advance(self, state: State[Memory], reading: Reading, key: GridKey = None) -> State[Memory]:
        """Take one step, on the grid with that `key` if one is given."""
        dt, until = self.next_step(state, reading)
        self.require_progress(state.time, dt)
        start = self.regridded(state, key or self.grid_for(state, reading))
        u = self.stepped(self.problem(self.grid_of(start)), start.u, state.time, dt)
        return State(u, self.remembered(state, reading, u, dt), state.step + 1, until, dt)

    def history(
        self, state: State[Memory], skip: Callable[[State[Memory]], State[Memory]] | None = None
    ) -> Iterator[tuple[State[Memory], Reading, Verdict | None]]:
        """Yield every slice from `state` on. The last one, and only that, comes with a verdict.

        After each step, `skip` may return a later state to go on from.
        """
        phase = self.phase_of(state)
        while True:
            reading = phase.read(state)
            verdict = phase.verdict(state, reading)
            if verdict and (start := phase.start_of_next_phase(state, reading, verdict)):
                phase, state = self.phase_of(start), start
                continue
            if verdict is None:
                try:
                    following = phase.advance(state, reading)
                except NumericalError as error:
                    verdict = phase.failure(state, reading, str(error))
            yield state, reading, verdict
            if verdict:
                return
            state = skip(following) if skip else following
