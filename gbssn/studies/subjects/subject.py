"""The protocol through which convergence tests, sweeps and modes treat any problem alike."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, Self

from ...evolution.driver import Evolution
from ...evolution.state import State
from ...io.store.notes import Notes
from ...io.store.result import Result
from ...numerics.arrays import Array
from ...numerics.kernel import Kernel
from ...numerics.linear.mode_checks import FinerGrid
from ...numerics.problem import Problem

Axes = dict[str, list[Any]]
SAMPLED_TIMES = 64
FINER_FOR_MODES = 1.5, 1.25  # A second grid this much finer gives the errors, on a line or a box.


class ConvergenceTest(NamedTuple):
    levels: list["Subject"]  # Each has twice the resolution of the one before.
    times: Array
    places: list[Array]  # The solutions are compared at these points along each axis.
    time_order: int
    growth: float  # Each level costs this many times as much as the one before.
    recorded: "Subject"  # The result names its parameters.


class Measured(NamedTuple):
    """What a convergence test compares, at one time or stacked over all of them."""

    fields: dict[str, Any]
    residuals: dict[str, Any]  # These vanish in the continuum.
    totals: dict[str, Any]  # These are the changes of conserved quantities.


class Linearized(NamedTuple):
    """The equations of small perturbations about a first slice."""

    problem: Problem
    u: Array
    matrix: Any
    summary: dict[str, Any]
    # Unless a value is asked for, the fastest growth is sought: about the first of these rates,
    # and above the second.
    growth: tuple[float, float] | None = None


class Subject(ABC):
    """A problem with all its settings. It can be sent to a worker."""

    @property
    @abstractmethod
    def kernel(self) -> Kernel: ...

    @property
    @abstractmethod
    def values(self) -> dict[str, Any]:
        """The parameters that a result stores."""

    @property
    def notes(self) -> Notes:
        """What a stored result needs besides, to be read and drawn."""
        return {}

    @abstractmethod
    def changed(self, values: Mapping[str, Any]) -> Self:
        """Return the same problem with other values of some parameters."""

    @abstractmethod
    def begin(self) -> tuple[Evolution[Any, Any], State[Any]]:
        """Return the rules of an evolution that yields every step, and its first slice."""

    @abstractmethod
    def convergence_test(self, in_time_only: bool) -> ConvergenceTest: ...

    @property
    @abstractmethod
    def window(self) -> int:
        """The number of slices across which `measured` takes a time derivative."""

    @abstractmethod
    def measured(
        self, rules: Any, start: State[Any], now: State[Any], window: list[Any], places: list[Array]
    ) -> Measured:
        """Return the fields and the independent residuals `now`, which lies within the `window`."""

    @abstractmethod
    def linearized(self) -> Linearized: ...

    @abstractmethod
    def on_finer_grid(self, coarse: Linearized) -> FinerGrid:
        """Return the same linearized equations on a finer grid."""

    @abstractmethod
    def swept(self, over: Mapping[Any, Any], job: str) -> tuple[Axes, str]:
        """Check a sweep before it starts, and return its values by key, and its job."""

    @abstractmethod
    def earlier_sweep(self, path: Path | None, axes: Axes, job: str) -> tuple[Result | None, Notes]:
        """Return what is stored of this sweep, and the notes by which it is recognised later."""

    @abstractmethod
    def row(self, job: str, errors: bool) -> dict[str, Any]:
        """Run one member of a sweep, and return its summary."""

    @property
    def wall_limit_seconds(self) -> float | None:
        return None
