"""The threshold search. Only whole runs from t = 0 are stored, counted or reported."""

import math
import os
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ..io.claims import claimed
from ..io.result import Result, Variable, columns, plain
from ..io.store import load, save
from ..jobs import Progress, Timer, no_progress
from ..parameters.model import Parameters
from ..parameters.reading import changed, load_parameters
from ..parameters.writing import deciding, require_same_job, stored, table_notes
from ..spacetime.kernels import evolution_kernel
from ..workers import Workers, hired
from . import analysis, brackets, restarts
from .brackets import Bracket
from .starting import starting_value, tuned_parameters
from .trials import Family, Trial, trial

_LARGEST_GAIN = 1e5  # by restarts, between one pair of whole runs and the next
_SCOUTED = 1e-4  # δp
_MOST_WAYS = 8  # more runs at once narrow a bracket little faster


def search_identity(parameters: Parameters) -> dict[str, Any]:
    """A search can be taken further, or given a fit, and still be the same search."""
    p = tuned_parameters(parameters)
    ignored = ["output", "search.tolerance", "search.fit", "search.half_echoes"]
    return deciding(p, ignored)


class Search:
    def __init__(
        self, p: Parameters, workers: Workers, path: Path | None, progress: Progress
    ) -> None:
        self.family = Family(p, evolution_kernel(p).hash)
        self.workers, self.path, self.progress = workers, path, progress
        self.start = starting_value(p)
        self.ways = min(workers.count, _MOST_WAYS)
        self.trials: list[Trial] = []
        self.pending: list[float] = []
        self.restart_steps = 0
        self.last_width = math.inf  # of the bracket that restarts were last tried on
        self.timer = Timer(p.output.wall_limit_seconds)

    @property
    def bracket(self) -> Bracket | None:
        return next(iter(brackets.crossings(self.trials)), None)

    def take_over(self, old: Result) -> None:
        require_same_job(old, "search", search_identity(self.family.parameters), self.family.kernel)
        notes = old._notes
        self.last_width = notes["last_width"]
        self.ways, self.pending, self.restart_steps = (
            notes["ways"],
            notes["pending"],
            notes["spent"],
        )
        self.trials = [
            Trial(value, about, compactness, old._arrays.get(f"centre_{k}", np.empty((0, 2))))
            for k, (value, about, compactness) in enumerate(notes["trials"])
        ]

    def result(self, reason: str, findings: dict[str, Any] | None = None) -> Result:
        p, found = self.family.parameters, brackets.crossings(self.trials)
        bracket = self.bracket
        summary = {
            "parameter": p.search.parameter,
            "p_low": bracket and bracket.low.value,
            "p_high": bracket and bracket.high.value,
            "delta_p": bracket and bracket.delta,
            "collapse_side": bracket and ("low" if bracket.low.collapses else "high"),
            "converged": bool(bracket and bracket.delta <= p.search.tolerance),
            "finished": findings is not None,
            "reason": reason,
            "monotonic": len(found) <= 1,
            "other_crossings": [[b.low.value, b.high.value] for b in found[1:]],
            "evolutions": len(self.trials),
            "undecided": sum(t.collapses is None for t in self.trials),
            "steps": self.restart_steps + sum(t.summary.get("steps", 0) for t in self.trials),
            **(findings or analysis.nothing("the search is unfinished")),
            "kernel_hash": self.family.kernel,
        }
        rows = [
            {"p": t.value} | {n: t.summary.get(n) for n in analysis.COLUMNS} for t in self.trials
        ]
        variables = columns("run", rows)
        if bracket:
            steps, field = bracket.quiet.centre.T
            variables["proper_step"] = Variable(("step",), steps, "of the last subcritical run")
            variables["central_Psi"] = Variable(("step",), field, "of the last subcritical run")
        notes = {
            "trials": [(t.value, t.summary, t.compactness) for t in self.trials],
            "pending": self.pending,
            "ways": self.ways,
            "last_width": self.last_width,
            "spent": self.restart_steps,
        }
        arrays = {f"centre_{k}": t.centre for k, t in enumerate(self.trials) if len(t.centre)}
        return Result(
            "search", plain(summary), stored(p), None, variables, notes | table_notes(p), arrays
        )

    def _run_pending(self, keep: bool, share: float, next_share: float) -> None:
        count = len(self.pending)
        tasks = [(self.family, value, keep) for value in self.pending]
        for _, finished in self.workers.completed(trial, tasks):
            self.pending.remove(finished.value)
            self.trials = sorted([*self.trials, finished], key=lambda t: t.value)
            found = brackets.crossings(self.trials)
            ends = [t.value for b in found for t in (*b, *brackets.guide(b, self.trials))]
            if ends and not (keep and self.pending):
                bare = {"states": {}, "centre": np.empty((0, 2))}
                self.trials = [t if t.value in ends else replace(t, **bare) for t in self.trials]  # type: ignore[arg-type]
            if self.path:
                save(self.result("unfinished: the same command resumes it"), self.path)
            done = 1 - len(self.pending) / count
            self.progress(self._status(keep), share + done * (next_share - share))
            if self.timer.has_run_out:
                return

    def _status(self, narrowing: bool) -> str:
        if (bracket := self.bracket) is None:
            return f"looking for a bracket, {len(self.trials)} runs"
        text = f"[{bracket.low.value!r}, {bracket.high.value!r}] δp = {bracket.delta:.1e}"
        return text if narrowing else f"{text}, {len(self.pending)} runs for the fits to go"

    def _by_restarts(self, bracket: Bracket, tolerance: float) -> list[float]:
        if bracket.width > self.last_width / 2:  # they misled; plain sections always make progress
            return []
        lacking = [(self.family, end.value, True) for end in bracket if not end.states]
        again = {t.value: t for t in self.workers.map(trial, lacking)}  # after resuming
        low, high = (again.get(end.value, end) for end in bracket)
        rows = restarts.compared_rows(evolution_kernel(self.family.parameters).fields)
        # Restarts pay only if they skip half of a run, and that limits their accuracy.
        common = sorted(low.states.keys() & high.states.keys())
        if not common or not low.leaning == bracket.low.leaning != high.leaning:
            return []
        halfway = common[len(common) // 2]
        gap = max(restarts.separation(low.states[halfway], high.states[halfway], rows), 1e-300)
        needed = 4 * bracket.delta / tolerance
        stages = math.ceil(math.log(needed) / math.log(_LARGEST_GAIN))
        gain = min((needed * 9 ** (stages - 1)) ** (1 / stages), 1 / gap)
        if gain < min(100, 0.99 * needed):
            return []
        wanted = bracket.width / gain
        workers = replace(self.workers, count=self.ways)
        first, last, spent = restarts.narrowed(self.family, low, high, rows, wanted, workers)
        self.restart_steps, self.last_width = self.restart_steps + spent, bracket.width
        # Short of the tolerance, a wide margin costs little and makes a miss rare.
        margin = wanted * (0.5 if gain >= 0.99 * needed else 4)
        reach = max((last - first) / 2 + margin, 0.47 * tolerance * bracket.scale)
        return [first + (last - first) / 2 + side * reach for side in (-1, 1)]

    def _scouted(self) -> list[float]:
        """At high order, a grid half as fine finds the first digits in a quarter of the time."""
        p = self.family.parameters
        if p.grid.map != "log" or p.grid.points or p.scheme.order < 6 or p.grid.spacing > 0.2:
            return []
        if p.search.tolerance > _SCOUTED / 100 or p.matter.has_potential or p.time.step:
            return []
        rough = {
            "grid.spacing": 2 * p.grid.spacing,
            "search.tolerance": _SCOUTED,
            "search.fit": False,
        }
        team = replace(self.workers, count=self.ways)
        found = Search(changed(p, rough), team, None, no_progress).complete()
        self.restart_steps += found.steps
        return (
            [found.p_low * (1 - _SCOUTED), found.p_high * (1 + _SCOUTED)] if found.converged else []
        )

    def _next_values(self) -> list[float]:
        search, bracket = self.family.parameters.search, self.bracket
        if bracket is None:
            if not self.trials and search.low is not None and search.high is not None:
                return [search.low, search.high]
            if not self.trials and (scouted := self._scouted()):
                return scouted
            is_amplitude = search.parameter == "initial.amplitude"
            tried = {t.value for t in self.trials}
            values = brackets.further_afield(self.trials, self.start, is_amplitude)
            return [value for value in values if value not in tried]
        if bracket.delta <= search.tolerance:
            return []

        hint, tried = brackets.guide(bracket, self.trials), {t.value for t in self.trials}

        def new(values: Iterable[float], within: Bracket) -> list[float]:
            return sorted({v for v in values if within.low.value < v < within.high.value} - tried)

        values = []
        if failures := brackets.undecided_within(hint, self.trials):
            values = new(brackets.around_failures(hint, failures, search.tolerance), hint)
        elif self._outlives_time_limit(bracket) or bracket.scale < 1e-20 * abs(self.start):
            return []
        elif hint.delta > search.tolerance:
            values = new(self._by_restarts(hint, search.tolerance), hint)
            values = values or new(brackets.evenly_within(hint, self.ways), hint)
        elif hint.delta > search.tolerance / 10:  # a run at another phase of the echoes may survive
            values = new(brackets.evenly_within(hint, self.ways), hint)
        if values or hint.collapsing.collapses:
            return values
        further = (v for v in brackets.beyond(hint, search.tolerance) if new([v], bracket))
        return list(islice(further, self.ways))

    @staticmethod
    def _outlives_time_limit(bracket: Bracket) -> bool:
        """Closer runs would be told apart by the time limit, not by their fate."""
        quiet, collapsing = bracket.quiet.summary, bracket.collapsing.summary
        return quiet["outcome"] == "time-limit" and collapsing["time"] > 0.8 * quiet["time"]

    def _why_it_stopped(self) -> str:
        if (bracket := self.bracket) is None:
            failed = [t.summary["reason"] for t in self.trials if t.collapses is None]
            sides = {
                "collapsed" if t.collapses else "did not collapse"
                for t in self.trials
                if t.collapses is not None
            }
            return (
                f"no bracket between {self.trials[0].value:.4g} and {self.trials[-1].value:.4g}: "
                + (f"every sound run {sides.pop()}" if sides else "no run was decided")
                + (f" ({len(failed)} undecided: {failed[0]})" if failed else "")
                + "; set search.low and search.high"
            )
        if bracket.delta <= self.family.parameters.search.tolerance:
            return "the tolerance was reached"
        if failures := brackets.undecided_within(bracket, self.trials):
            return (
                f"closer runs cannot be decided: {failures[len(failures) // 2].summary['reason']}"
            )
        if self._outlives_time_limit(bracket):
            return "closer runs would collapse after the time limit: raise time.end"
        return "double precision has run out; `gbssn echoes` goes further"

    def _share(self) -> float:
        p, bracket = self.family.parameters, self.bracket
        done = math.log(bracket.delta) / math.log(p.search.tolerance) if bracket else 0
        return min(max(done, 0), 1) * (0.4 if p.search.fit else 1)

    def complete(self) -> Result:
        p = self.family.parameters
        while not self.timer.has_run_out:
            self.pending = self.pending or self._next_values()
            narrowing = True
            if (bracket := self.bracket) and self.pending:
                narrowing = any(bracket.low.value < v < bracket.high.value for v in self.pending)
            elif bracket and p.search.fit:
                self.pending, narrowing = analysis.wanted_values(bracket, self.trials), False
            if not self.pending:
                findings = analysis.findings(self.bracket, self.trials)
                result = self.result(self._why_it_stopped(), findings)
                break
            self._run_pending(narrowing, self._share(), self._share() if narrowing else 1.0)
        else:
            result = self.result("the wall-time limit was reached: the same command resumes it")
        return save(result, self.path) if self.path else result


def search(
    parameters: Parameters | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Tune `search.parameter` to the threshold of collapse, and fit the critical exponents.

    An existing `output` is resumed, unless `force` says to start again.
    """
    p = tuned_parameters(parameters or load_parameters())
    with claimed(output) as path, hired(executor, workers) as team:
        job = Search(p, team, path, progress)
        if path and path.exists() and not force:
            job.take_over(load(path))
        return job.complete()
