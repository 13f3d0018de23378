"""A family of a user's own runs, at the threshold between two of their outcomes."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from typing import Any

from ...errors import InputError, NumericalError
from ...io.store.notes import Notes
from ...io.store.record import plain
from ...io.store.result import Result
from ...numerics.stepping.integrators import INTEGRATORS
from ...toolkit.rules import Rules
from ...toolkit.setups import Setup, stored_job
from ...toolkit.values import name_of, real, require_known
from ..brackets import Bracket
from ..fits.findings import peak_findings, peak_values
from ..trials import Trial
from .family import Family, Goal, Record


@dataclass(frozen=True)
class Threshold(Family):
    """The value of a parameter at which a setup begins to give an outcome, for `search` to find.

    Args:
        setup: The runs to make.
        parameter: The parameter to tune, between `low` and `high`.
        outcome: The name of one of the setup's stop conditions. The other outcome is any other
            stop, or if there is none, reaching the end.
        tolerance: The relative width of the final bracket.
        scaling: A series and its dimension d. If its peak in a run without that outcome goes as
            |p − p*|^(−dγ), the search fits γ.
        wall_limit_seconds: The time after which the search is stored and stops.

    Example:
        >>> gbssn.search(gbssn.Threshold(setup, "amplitude", 1, 8, outcome="blow-up")).threshold
    """

    setup: Setup
    parameter: Any
    low: float
    high: float
    _: KW_ONLY
    outcome: str
    tolerance: float = 1e-6
    scaling: tuple[str, float] | None = None
    wall_limit_seconds: float | None = None

    bracket_advice = "; choose another low and high"

    def __post_init__(self) -> None:
        if not isinstance(self.setup, Setup):
            raise InputError(f"a Threshold needs a Setup, not {type(self.setup).__name__}")
        numbers = ["low", "high", "tolerance"] + ["wall_limit_seconds"] * (
            self.wall_limit_seconds is not None
        )
        vars(self).update({name: real(getattr(self, name), name) for name in numbers})
        vars(self).update(parameter=name_of(self.parameter))
        if not (self.low < self.high and 0 < self.tolerance < 1):
            raise InputError("a Threshold needs low < high, and a tolerance between 0 and 1")
        require_known([str(self.outcome)], self.setup.stop, "stop condition")
        if self.scaling is not None:
            if not (isinstance(self.scaling, tuple | list) and len(self.scaling) == 2):
                raise InputError("scaling is a pair: the name of a series, and its dimension")
            if not (dimension := real(self.scaling[1], "the dimension of the scaling series")):
                raise InputError("the scaling series cannot have the dimension 0")
            vars(self).update(scaling=(name_of(self.scaling[0]), dimension))

    def checked(self) -> "Threshold":
        """Build the kernel and check the names, so that mistakes show before any worker starts."""
        require_known([self.parameter], self.setup.parameter_names, "parameter")
        require_known((self.scaling or ())[:1], self.setup.series, "series")
        self.identity()
        self.member(self.start).warn_of_missing_values()
        return self

    def member(self, value: float) -> Setup:
        return self.setup.changed({self.parameter: value})

    def identity(self) -> dict[str, Any]:
        own = {"tuned parameter": self.parameter, "outcome": self.outcome, "low": self.low}
        return own | self.member(self.high).identity()

    @property
    def goal(self) -> Goal:
        fit = self.scaling is not None
        return Goal(
            self.parameter, self.low, self.high, self.tolerance, fit, self.wall_limit_seconds
        )

    @property
    def start(self) -> float:
        return max(self.low, self.high, key=abs)

    @property
    def kernel_hash(self) -> str:
        return self.setup.kernel.hash

    @property
    def error_orders(self) -> tuple[int, int]:
        space = self.setup.kernel.design_order
        time = space if self.setup.tolerance else INTEGRATORS[self.setup.method].order
        return (space, time) if space != time else (space, space + 1)

    def run(self, value: float, keep: bool) -> Trial:
        try:
            about = Rules(self.member(value)).outcome()
        except NumericalError as error:
            about = {"outcome": "failed", "reason": str(error), "steps": 0}
        quiet = self.setup.stop.keys() - {self.outcome} or {"finished"}
        if about["outcome"] == "finished" and "finished" not in quiet:
            about["reason"] = f"no stop condition held by t = {about['time']:g}: raise the end"
        is_decided = about["outcome"] in {self.outcome, *quiet}
        fate = about["outcome"] == self.outcome if is_decided else None
        return Trial(value, plain(about) | {"collapses": fate})

    def refined(self, factor: float, tolerance: float, fit: bool) -> Family:
        setup, scaling = self.setup.refined(factor), self.scaling if fit else None
        return replace(self, setup=setup, tolerance=tolerance, scaling=scaling)

    def wanted_values(self, bracket: Bracket, trials: Sequence[Trial]) -> list[float]:
        return peak_values(bracket, trials)

    def findings(
        self, bracket: Bracket | None, trials: Sequence[Trial], lack: str
    ) -> dict[str, Any]:
        if self.scaling is None:
            return peak_findings(None, trials, "", 1, "no scaling was asked for")
        return peak_findings(bracket, trials, f"max_{self.scaling[0]}", self.scaling[1], lack)

    def record(self, bracket: Bracket | None) -> Record:
        names = ("time", "steps", *(f"max_{name}" for name in self.setup.series))
        values = {name: v for name, v in self.setup.values.items() if name != self.parameter}
        notes = Notes(identity=self.identity(), outcome=self.outcome, scaling=self.scaling)
        return Record(values, names, {}, notes)

    def earlier(self, path: Path | None, force: bool) -> Result | None:
        return stored_job(None if force else path, "search", self.identity())
