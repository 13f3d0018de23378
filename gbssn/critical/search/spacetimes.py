"""A family of spacetimes, at the threshold of black holes."""

import math
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...errors import InputError, ParameterWarning
from ...evolution.grids import PAPER_POINTS, error_orders, resolution
from ...execution.workers import Workers
from ...generated.relations import mass_power
from ...io.store.record import Variable
from ...io.store.result import Result, load
from ...parameters.model import Parameters
from ...parameters.presets import PRESETS
from ...parameters.reading import changed, load_parameters
from ...parameters.resuming import deciding, earlier_result
from ...parameters.writing import stored
from ...spacetime.cosmology.initial import peak_numbers, start_epsilon
from ...spacetime.kernels import evolution_kernel, job_notes, require_kernel
from ...spacetime.roles import Roles, kernel_roles
from ...spacetime.rules.deadlines import NO_MINIMUM, MinimumRunTime
from ...spacetime.rules.remedies import Cause, remedies
from ...spacetime.rules.slicings import as_stored, change_of_slicing, fallback
from ...spacetime.rules.spacetime import Spacetime
from ...spacetime.symmetries import begin, rules_of
from ..brackets import Bracket, undecided_within
from ..fits.findings import findings, nothing, null_values, wanted_values
from ..trials import Start, Trial, follow
from . import restarts, sampling
from .family import Family, Goal, HeadStart, Record, Rough, Shortcut, whole_run
from .starting import starting_value, tuned_parameters

_COLUMNS = ("horizon_mass", "adm_mass", "time", "proper_time", "steps", "first_step", "bounces")
# A bracket with a smaller δp is worth more than a new start in another slicing.
_WORTH_KEEPING = 1e-4
_COARSE_DEPTH = 1e-4  # Down to this δp, a coarse grid has nearly the same threshold.
_COARSEST_SPACING = 0.2  # That no longer holds above this spacing.
_PAPER_ERROR = 3e-3  # The paper's grid seldom moves a threshold by more than this share.


def search_identity(parameters: Parameters) -> dict[str, Any]:
    """Return the values that identify a search.

    It stays the same when it is taken further or given a fit.
    """
    p = tuned_parameters(parameters)
    ignored = ["output", "search.tolerance", "search.fit", "search.half_echoes"]
    return deciding(p, ignored)


@dataclass(frozen=True)
class Spacetimes(restarts.RestartableFamily):
    """A family of spacetimes.

    Its `typical` member decides the kernel, since a value of zero may leave terms out of that.
    """

    parameters: Parameters
    typical: Parameters
    kernel: str
    minimum_run: MinimumRunTime = NO_MINIMUM

    bracket_advice = "; set search.low and search.high"
    depth_advice = "; `gbssn echoes` goes further"

    @classmethod
    def around(cls, parameters: Parameters, value: float) -> "Spacetimes":
        typical = changed(parameters, {parameters.search.parameter: value})
        return cls(parameters, typical, evolution_kernel(typical).hash)

    @property
    def roles(self) -> Roles:
        return kernel_roles(evolution_kernel(self.typical))

    @property
    def goal(self) -> Goal:
        wanted, seconds = self.parameters.search, self.parameters.output.wall_limit_seconds
        return Goal(
            wanted.parameter, wanted.low, wanted.high, wanted.tolerance, wanted.fit, seconds
        )

    @property
    def start(self) -> float:
        return float(self.typical[self.goal.parameter])

    @property
    def stronger_collapses(self) -> bool:
        return self.goal.parameter == "initial.amplitude"

    @property
    def has_restarts(self) -> bool:
        """A wave has none, since between two implosions it looks as if it were dispersing."""
        return not self.parameters.data.is_metric

    @property
    def cost_power(self) -> int:
        """Without restarts, each further digit needs longer runs than the last."""
        return 1 if self.has_restarts else 2

    @property
    def kernel_hash(self) -> str:
        return self.kernel

    @property
    def error_orders(self) -> tuple[int, int]:
        return error_orders(self.parameters)

    def member(self, value: float) -> Parameters:
        return changed(self.parameters, {self.goal.parameter: value})

    def run(self, value: float, keep: bool) -> Trial:
        require_kernel(self.typical, self.kernel)
        try:
            with warnings.catch_warnings(action="ignore", category=ParameterWarning):
                member = self.member(value)
                spacetime, start = begin(member, self.minimum_run)
        except InputError as error:
            return Trial(value, {"outcome": "failed", "reason": str(error)})
        return follow(spacetime, start, value, keep=keep)

    def restarted(self, value: float, start: Start) -> Spacetime:
        require_kernel(self.typical, self.kernel)
        return rules_of(self.typical)(self.member(value), start.scales, self.minimum_run, start.cut)

    def _finer(self, factor: float, tolerance: float, fit: bool) -> Parameters:
        depth = {"search.tolerance": tolerance, "search.fit": fit}
        depth["search.masses"] = fit and self.parameters.search.masses
        return changed(self.parameters, resolution(self.parameters, factor) | depth)

    def refined(self, factor: float, tolerance: float, fit: bool) -> Family:
        return self.around(self._finer(factor, tolerance, fit), self.start)

    def with_minimum_run(self, minimum_run: MinimumRunTime) -> Family:
        return replace(self, minimum_run=minimum_run)

    def coarsened(self) -> Rough | None:
        """Return the family on a coarse log grid, which finds the first digits quickly."""
        p = self.parameters
        is_deep = p.search.low is None and p.search.tolerance <= _COARSE_DEPTH / 100
        if not is_deep or self.typical.field_mass or p.time.step:
            return None
        if p.grid.map == "paper":
            return _in_the_quickest_scheme(p)
        if p.grid.points or p.grid.spacing > _COARSEST_SPACING or p.scheme.order < 6:
            return None
        halvings = 1 + int(math.log2(_COARSEST_SPACING / p.grid.spacing))
        return Rough(family_of(self._finer(0.5**halvings, _COARSE_DEPTH, False)), _COARSE_DEPTH)

    def shortcut(self, bracket: Bracket, workers: Workers) -> Shortcut | None:
        return restarts.estimate(self, bracket, workers) if self.has_restarts else None

    def outer_values(
        self, bracket: Bracket, values: Sequence[float], trials: Sequence[Trial]
    ) -> list[float]:
        return sampling.outer_values(bracket, values, trials) if self.has_restarts else []

    def head_starts(
        self, values: Sequence[float], trials: Sequence[Trial], workers: Workers
    ) -> dict[float, HeadStart]:
        return sampling.head_starts(self, values, trials, workers)

    def continued(self, value: float, head: HeadStart) -> Trial | None:
        return sampling.continued(self, value, head)

    def successor(self, bracket: Bracket | None, trials: Sequence[Trial]) -> Family | None:
        """Return the family in another slicing, if gauge shocks surround the threshold.

        No grid removes a shock, and the threshold is the same in any slicing.
        """
        other = fallback(self.parameters)
        if not other or (bracket and bracket.delta < _WORTH_KEEPING):
            return None
        within = undecided_within(bracket, trials) if bracket else trials
        shocks = [t.summary for t in within if t.summary.get("cause") == Cause.GAUGE_SHOCK]
        if not shocks:
            return None
        message = f"near this threshold {change_of_slicing(shocks[0], other)}"
        warnings.warn(message, ParameterWarning, stacklevel=3)
        return self.around(other, self.start)

    def why_undecided(self, failure: Trial, workers: Workers) -> str:
        """Return why a run failed, with a remedy that was tried and seen to help."""
        cause, p = failure.summary["reason"], self.parameters
        # In axisymmetry, one run on a finer grid may cost more than the whole search.
        if failure.summary.get("cause") in (None, Cause.ILL_POSED) or p.symmetry.has_angles:
            return str(cause)
        tried, plain = remedies(p, failure.summary.get("cause")), cause.partition("; ")[0]
        for remedy in tried:
            try:
                other = self.around(changed(p, remedy.changes), self.start)
            except InputError:
                continue
            if workers.map(whole_run, [(other, failure.value, False)])[0].collapses is not None:
                return f"{plain}; that run is decided if you {remedy.advice}"
        return f"{plain}; it does not help to {' or '.join(r.advice for r in tried)}"

    def wanted_values(self, bracket: Bracket, trials: Sequence[Trial]) -> list[float]:
        return wanted_values(bracket, trials, self.roles)

    def findings(
        self, bracket: Bracket | None, trials: Sequence[Trial], lack: str
    ) -> dict[str, Any]:
        return findings(bracket, trials, self.roles) if bracket else nothing(lack)

    @property
    def data_error(self) -> float:
        """The growing mode in a universe leaves out terms of relative size ε²."""
        return start_epsilon(self.parameters) ** 2 if self.parameters.is_expanding else 0.0

    def with_derived(self, found: dict[str, Any]) -> dict[str, Any]:
        """Turn the masses' exponents into γ. In a universe, add δc and the shape parameter."""
        for name in ("gamma_mass", "gamma_final_mass"):
            for key in (name, f"{name}_error") if found[name] is not None else ():
                found = found | {key: found[key] / mass_power(self.parameters.gravity.dimension)}
        if not self.parameters.is_expanding:
            return found
        if found["threshold"] is None:
            return found | null_values(["compaction_threshold"], found["threshold_reason"])
        at, beside = (
            peak_numbers(self.member(found["threshold"] + k * found["threshold_error"]))
            for k in (0, 1)
        )
        error = abs(beside["compaction"] - at["compaction"]) + at["compaction_error"]
        shape = {name: value for name, value in at.items() if name.startswith("shape_parameter")}
        return (
            found
            | shape
            | {"compaction_threshold": at["compaction"], "compaction_threshold_error": error}
        )

    def record(self, bracket: Bracket | None) -> Record:
        series = bracket.subcritical.centre.T if bracket else ()
        variables = {
            name: Variable(("step",), values, "of the closest run without collapse")
            for name, values in zip(
                ("proper_step", self.roles.echoing.series), series, strict=False
            )
        }
        names = (*(observable.peak for observable in self.roles.peaked), *_COLUMNS)
        names += tuple(f"horizon_{name}" for name in self.roles.conserved)
        names += ("compaction",) * self.parameters.is_expanding
        names += ("aged_mass",) * self.parameters.search.masses
        notes = job_notes(self.parameters, evolution_kernel(self.typical))
        return Record(stored(self.parameters), names, variables, notes)

    def earlier(self, path: Path | None, force: bool) -> Result | None:
        p = self.parameters
        return earlier_result(path, force, "search", p, search_identity(p), self.kernel)


def _in_the_quickest_scheme(p: Parameters) -> Rough | None:
    """Return a family on the paper's grid in the scheme of `deep`, at twice its spacing."""
    deep = load_parameters()
    changes = {key: deep[key] for key in (*PRESETS["paper"], "grid.points")}
    changes |= resolution(deep, 0.5) | {"search.tolerance": _PAPER_ERROR / 4, "search.fit": False}
    coarseness = PAPER_POINTS / (p.grid.points or PAPER_POINTS)
    try:
        with warnings.catch_warnings(action="ignore", category=ParameterWarning):
            family = family_of(changed(p, changes | {"search.masses": False}))
    except InputError:
        return None
    return Rough(family, min(_PAPER_ERROR * coarseness**2, 0.25))


def as_sliced(p: Parameters, output: str | os.PathLike[str] | None) -> Parameters:
    """Return `p` in the slicing that a stored search has already turned to."""
    return as_stored(p, load(output).parameters) if output and os.path.isfile(output) else p


def family_of(p: Parameters) -> Spacetimes:
    """Return the family for parameters that `tuned_parameters` has checked."""
    return Spacetimes.around(p, starting_value(p))
