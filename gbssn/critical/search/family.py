"""What a search needs of the runs that it tunes: those of spacetimes, or of a user's setup."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...execution.workers import Workers
from ...io.result import Result, Variable
from ...spacetime.deadlines import Patience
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
    values: list[float]  # two that should bracket the threshold closely
    steps: int  # that it took


class HeadStart(NamedTuple):
    start: Start
    outcome: str  # that of the whole runs that it was taken from


class Record(NamedTuple):
    """A family's own part of the result."""

    parameters: dict[str, Any]
    columns: Sequence[str]  # of each run's summary
    variables: dict[str, Variable]
    notes: dict[str, Any]


class Family(ABC):
    """Runs that differ in one parameter. One of their two fates is called collapse."""

    # The words for a user who is to give a bracket, or to go further than double precision.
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
        """Of the two leading errors of a run; the first is that in space."""

    @abstractmethod
    def run(self, value: float, keep: bool) -> Trial:
        """From t = 0. With `keep`, the trial holds what `shortcut` needs."""

    @abstractmethod
    def refined(self, factor: float, tolerance: float, fit: bool) -> "Family":
        """On a grid that is `factor` times finer, and with that goal."""

    @abstractmethod
    def wanted_values(self, bracket: Bracket, trials: Sequence[Trial]) -> list[float]:
        """Those that the fits still need."""

    @abstractmethod
    def findings(
        self, bracket: Bracket | None, trials: Sequence[Trial], lack: str
    ) -> dict[str, Any]:
        """Of the fits. Without a bracket all are null, and `lack` is the reason."""

    @abstractmethod
    def record(self, bracket: Bracket | None) -> Record: ...

    @abstractmethod
    def earlier(self, path: Path | None, force: bool) -> Result | None:
        """The same search, as far as it has been stored."""

    @property
    def stronger_collapses(self) -> bool:
        """Whether it is known that collapse lies towards the larger sizes of the parameter."""
        return False

    def patient(self, patience: Patience) -> "Family":
        """With runs that are still bound followed for at least that long."""
        return self

    def scouting(self) -> "Family | None":
        """One that finds the first digits more cheaply."""
        return None

    def shortcut(self, bracket: Bracket, workers: Workers) -> Shortcut | None:
        """A quicker way to a narrow bracket than whole runs."""
        return None

    def head_starts(
        self, values: Sequence[float], trials: Sequence[Trial], workers: Workers
    ) -> dict[float, HeadStart]:
        """For runs that only the fits need, where the `trials` have done their first part."""
        return {}

    def continued(self, value: float, head: HeadStart) -> Trial | None:
        """None if the run must be a whole one after all."""
        return None

    def successor(self, bracket: Bracket | None, trials: Sequence[Trial]) -> "Family | None":
        """One with the same threshold, to turn to if failures have walled that off."""
        return None

    def why_undecided(self, failure: Trial, workers: Workers) -> str:
        return str(failure.summary["reason"])


def whole_run(family: Family, value: float, keep: bool) -> Trial:
    """A task for a worker."""
    return family.run(value, keep)
