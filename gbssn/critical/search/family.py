"""The interface between a search and its runs, which are spacetimes or a user's own setups."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...execution.workers import Workers
from ...io.store.notes import Notes
from ...io.store.record import Variable
from ...io.store.result import Result
from ...spacetime.rules.deadlines import MinimumRunTime
from ..brackets import Bracket
from ..trials import Start, Trial


class Goal(NamedTuple):
    parameter: str
    low: float | None
    high: float | None
    tolerance: float
    fit: bool
    wall_limit_seconds: float | None


class Shortcut(NamedTuple):
    values: list[float]  # These two should bracket the threshold closely.
    steps: int  # Finding them took this many steps.


class Rough(NamedTuple):
    family: "Family"
    error: float  # Its threshold should differ from the true family's by less than this share.


class HeadStart(NamedTuple):
    start: Start
    outcome: str  # This is the outcome of the whole runs that it was interpolated from.


class Record(NamedTuple):
    """The part of a search's result that depends on the family."""

    parameters: dict[str, Any]
    columns: Sequence[str]  # These entries of each run's summary are stored.
    variables: dict[str, Variable]
    notes: Notes


class Family(ABC):
    """Runs that differ in one parameter. One of their two outcomes is called collapse."""

    # These tell a user how to give a bracket, and how to go beyond double precision.
    bracket_advice, depth_advice = "", ""

    @property
    @abstractmethod
    def goal(self) -> Goal: ...

    @property
    @abstractmethod
    def start(self) -> float:
        """The size of the first values to try."""

    @property
    @abstractmethod
    def kernel_hash(self) -> str: ...

    @property
    @abstractmethod
    def error_orders(self) -> tuple[int, int]:
        """The orders of a run's two leading errors. The first is that in space."""

    @abstractmethod
    def run(self, value: float, keep: bool) -> Trial:
        """Make one run from t = 0.

        With `keep`, the trial holds the states that `shortcut` needs.
        """

    @abstractmethod
    def refined(self, factor: float, tolerance: float, fit: bool) -> "Family":
        """Return the family on a grid that is `factor` times finer, and with that goal."""

    @abstractmethod
    def wanted_values(self, bracket: Bracket, trials: Sequence[Trial]) -> list[float]:
        """Return the values that the fits still need."""

    @abstractmethod
    def findings(
        self, bracket: Bracket | None, trials: Sequence[Trial], lack: str
    ) -> dict[str, Any]:
        """Return the results of the fits.

        Without a bracket all are null, and `lack` is the reason.
        """

    @abstractmethod
    def record(self, bracket: Bracket | None) -> Record: ...

    @abstractmethod
    def earlier(self, path: Path | None, force: bool) -> Result | None:
        """Return the same search as far as it has been stored, or None."""

    @property
    def stronger_collapses(self) -> bool:
        """Whether collapse is known to lie towards larger sizes of the parameter."""
        return False

    @property
    def cost_power(self) -> int:
        """The time that a bracket takes grows as this power of its number of digits."""
        return 1

    def with_minimum_run(self, minimum_run: MinimumRunTime) -> "Family":
        """Return the family whose bound runs are followed for at least that long."""
        return self

    def coarsened(self) -> Rough | None:
        """Return a family that finds the first digits more cheaply, if there is one."""
        return None

    def shortcut(self, bracket: Bracket, workers: Workers) -> Shortcut | None:
        """Return a narrow bracket that was found more quickly than by whole runs, if possible."""
        return None

    def outer_values(
        self, bracket: Bracket, values: Sequence[float], trials: Sequence[Trial]
    ) -> list[float]:
        """Return values whose whole runs would let the fits' runs at `values` start later."""
        return []

    def head_starts(
        self, values: Sequence[float], trials: Sequence[Trial], workers: Workers
    ) -> dict[float, HeadStart]:
        """Return later starts for runs that only the fits need, interpolated from the `trials`."""
        return {}

    def continued(self, value: float, head: HeadStart) -> Trial | None:
        """Finish a run from its later start.

        Return None if it must be made from t = 0 after all.
        """
        return None

    def successor(self, bracket: Bracket | None, trials: Sequence[Trial]) -> "Family | None":
        """Return a family with the same threshold, to turn to if failed runs surround that."""
        return None

    @property
    def data_error(self) -> float:
        """The threshold's relative error from an approximation in the initial data."""
        return 0.0

    def with_derived(self, found: dict[str, Any]) -> dict[str, Any]:
        """Return the findings, with any that follow from the threshold."""
        return found

    def why_undecided(self, failure: Trial, workers: Workers) -> str:
        return str(failure.summary["reason"])


def whole_run(family: Family, value: float, keep: bool) -> Trial:
    """Make one run from t = 0, on a worker."""
    return family.run(value, keep)
