"""The protocol through which convergence tests, sweeps and modes treat any problem alike."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, Self

from ...errors import InputError
from ...evolution.driver import Evolution
from ...evolution.state import State
from ...io.store.notes import Notes
from ...io.store.record import plain
from ...io.store.result import Result
from ...numerics.arrays import Array
from ...numerics.kernel import Kernel
from ...numerics.linear.mode_checks import FinerGrid
from ...numerics.problem import Problem
from ...parameters.model import MOST_MEMBERS

Axes = dict[str, list[Any]]
SAMPLED_TIMES = 64
FINER_FOR_MODES = 1.5, 1.25  # A second grid this much finer gives the errors, on a line or a box.


class ConvergenceTest(NamedTuple):
    levels: list["Subject"]  # Each has twice the resolution of the one before.
    times: Array
    places: list[Array]  # The solutions are compared at these points along each axis.
    time_order: int
    growth: float  # Each level costs this many times as much as the one before.
    recorded: "Subject"  # The result stores the parameters of this subject.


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
    # If this is set and no eigenvalue is asked for, the fastest-growing mode is sought. The pair is
    # a typical growth rate, and the smallest one that is significant.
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
        """The notes that a stored result needs in order to be read and drawn."""
        return {}

    @abstractmethod
    def changed(self, values: Mapping[str, Any]) -> Self:
        """Return the same problem with other values of some parameters."""

    @abstractmethod
    def begin(self) -> tuple[Evolution[Any, Any], State[Any]]:
        """Return the rules of an evolution that yields every step, and its first slice."""

    @abstractmethod
    def convergence_test(self, in_time_only: bool) -> ConvergenceTest:
        """Return three resolutions of the problem, and where to compare them."""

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
    def checked_sweep(self, over: Mapping[Any, Any], job: str) -> tuple[Axes, str]:
        """Check a sweep before it starts, and return its values by key, and its job."""

    @abstractmethod
    def earlier_sweep(self, path: Path | None, axes: Axes, job: str) -> tuple[Result | None, Notes]:
        """Return what is stored of this sweep, and the notes by which it is recognised later."""

    @abstractmethod
    def member_summary(self, job: str, errors: bool) -> dict[str, Any]:
        """Run one member of a sweep, and return its summary."""

    @property
    def wall_limit_seconds(self) -> float | None:
        return None


def checked_axes(axes: dict[str, Any], asked: int, tuned: str | None) -> Axes:
    """Check the values that a sweep goes over, and return those of each key as a list.

    `asked` counts the keys that the user gave, of which two may be names for the same parameter.
    """
    if not axes or len(axes) < asked:
        raise InputError("a sweep needs one list of values for each key: --over KEY=VALUES")
    for key, values in axes.items():
        if isinstance(values, str) or not hasattr(values, "__len__") or not len(values):
            raise InputError(f"{key} needs a list of values to sweep over")
        if key == tuned:
            raise InputError(f"{key} is what each search tunes, so it cannot be swept")
    if (count := math.prod(map(len, axes.values()))) > MOST_MEMBERS:
        raise InputError(f"the sweep has {count:,} members, beyond the limit of {MOST_MEMBERS:,}")
    return {key: list(plain(list(values))) for key, values in axes.items()}
