"""The state of a search. It is stored as it grows, and is all that resuming needs."""

import math
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple

from ...io.store.packing import packed
from ...io.store.record import columns, plain
from ...io.store.result import Result
from ...spacetime.rules.deadlines import NO_MINIMUM, MinimumRunTime
from .. import brackets
from ..brackets import Bracket
from ..trials import NO_SERIES, Trial
from .family import Family


class Phase(Enum):
    BRACKETING = auto()  # No two runs have different outcomes yet.
    NARROWING = auto()
    SAMPLING = auto()  # The runs lie outside the bracket, for the fits.


class Guess(NamedTuple):
    """The threshold on another grid, and how far from it to look first."""

    value: float
    reach: float


class Plan(NamedTuple):
    values: list[float]  # Each gets a run from t = 0.
    steps: int = 0  # Restarted runs took this many steps to choose them.
    restarted_width: float | None = None  # Restarts were tried on a bracket of this width.
    keeps_states: bool = False  # The runs are for the fits, but others are to start from them.


@dataclass
class SearchState:
    ways: int  # This many runs are made at once.
    pending: list[float] = field(default_factory=list)
    extra_steps: int = 0  # These are the steps of restarted runs and of the coarse grid.
    last_width: float = math.inf  # Restarts were last tried on a bracket of this width.
    minimum_run: MinimumRunTime = NO_MINIMUM
    guess: Guess | None = None
    trials: list[Trial] = field(default_factory=list)  # They are in order of their values.
    # These are the searches on other grids, if their errors are wanted.
    others: dict[str, "SearchState"] | None = None
    is_sampling: bool = False  # The pending runs were planned for the fits.

    def without_states(self) -> "SearchState":
        """Return a copy of what is stored of this search. Its runs' slices can be made again."""
        trials = [Trial(t.value, t.summary, t.compactness, t.centre) for t in self.trials]
        others = (
            None if self.others is None else {n: o.without_states() for n, o in self.others.items()}
        )
        return replace(self, pending=list(self.pending), trials=trials, others=others)

    @property
    def bracket(self) -> Bracket | None:
        return next(iter(brackets.crossings(self.trials)), None)

    @property
    def phase(self) -> Phase:
        """The phase that the pending runs belong to."""
        if (bracket := self.bracket) is None:
            return Phase.BRACKETING
        is_inside = any(bracket.low.value <= v <= bracket.high.value for v in self.pending)
        return Phase.NARROWING if is_inside else Phase.SAMPLING

    @property
    def steps(self) -> int:
        own = self.extra_steps + sum(t.steps for t in self.trials)
        return int(own + sum(other.steps for other in (self.others or {}).values()))

    def adopt(self, plan: Plan) -> bool:
        """Take on a plan, and return whether it has runs to make."""
        self.pending = list(plan.values)
        self.is_sampling = self.phase is Phase.SAMPLING and not plan.keeps_states
        self.extra_steps += plan.steps
        self.last_width = plan.restarted_width or self.last_width
        if bracket := self.bracket:
            self.minimum_run = MinimumRunTime._make(map(max, self.minimum_run, bracket.minimum_run))
        return bool(plan.values)

    def add(self, finished: Trial) -> None:
        self.pending.remove(finished.value)
        self.extra_steps += sum(t.steps for t in self.trials if t.value == finished.value)
        earlier = (t for t in self.trials if t.value != finished.value)
        self.trials = sorted([*earlier, finished], key=lambda t: t.value)
        if self.phase is Phase.SAMPLING:
            self.lighten(centre=NO_SERIES)

    def lighten(self, **emptied: Any) -> None:
        """Empty those parts of every run that neither ends a bracket nor may yet do so."""
        found = brackets.crossings(self.trials)
        ends = [t.value for b in found for t in (*b, *brackets.guide(b, self.trials))]
        self.trials = [t if t.value in ends else replace(t, **emptied) for t in self.trials]

    def result(self, family: Family, reason: str, findings: dict[str, Any] | None = None) -> Result:
        goal, bracket, found = family.goal, self.bracket, brackets.crossings(self.trials)
        fitted = findings or family.findings(None, [], "the search is unfinished")
        summary = {
            "parameter": goal.parameter,
            **{name: fitted[name] for name in ("threshold", "threshold_error")},
            "p_low": bracket and bracket.low.value,
            "p_high": bracket and bracket.high.value,
            "delta_p": bracket and bracket.delta,
            "collapse_side": bracket and ("low" if bracket.low.collapses else "high"),
            "bound_until": bracket and bracket.subcritical.bound_until,
            "converged": bool(bracket and bracket.is_valid and bracket.delta <= goal.tolerance),
            "finished": findings is not None,
            "reason": reason,
            "monotonic": len(found) <= 1,
            "other_crossings": [[b.low.value, b.high.value] for b in found[1:]],
            "evolutions": len(self.trials),
            "undecided": sum(t.collapses is None for t in self.trials),
            "steps": self.steps,
            **fitted,
            "kernel_hash": family.kernel_hash,
        }
        own = family.record(bracket)
        names = ("outcome", "reason", *own.columns)
        rows = [{"p": t.value} | {n: t.summary.get(n) for n in names} for t in self.trials]
        variables, (data, numbers) = (
            columns("run", rows) | own.variables,
            packed(self.without_states()),
        )
        notes, arrays = own.notes | {"progress": data}, {"progress": numbers}
        return Result("search", plain(summary), own.parameters, None, variables, notes, arrays)
