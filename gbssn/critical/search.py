"""The threshold search. Only whole runs from t = 0 are stored, counted or reported."""

import math
import os
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..io.claims import claimed
from ..io.result import Result
from ..io.store import save
from ..jobs import Progress, Timer, no_progress
from ..parameters.model import Parameters
from ..parameters.reading import changed, load_parameters
from ..parameters.writing import deciding, earlier_result
from ..spacetime.kernels import evolution_kernel
from ..workers import Workers, hired
from . import analysis, planning
from .brackets import further_afield
from .ledger import Ledger
from .starting import starting_value, tuned_parameters
from .trials import Family, trial

_SCOUTED = 1e-4  # δp
_USUAL_FIT_RUNS = 30  # for the time left, before all of them are planned
_MOST_WAYS = 8  # more runs at once narrow a bracket little faster


def search_identity(parameters: Parameters) -> dict[str, Any]:
    """A search can be taken further, or given a fit, and still be the same search."""
    p = tuned_parameters(parameters)
    ignored = ["output", "search.tolerance", "search.fit", "search.half_echoes"]
    return deciding(p, ignored)


def _scouted(p: Parameters, ledger: Ledger, workers: Workers) -> list[float]:
    """At high order, a grid half as fine finds the first digits in a quarter of the time."""
    is_fine = p.grid.map == "log" and not p.grid.points and p.grid.spacing <= 0.2
    is_usual = p.scheme.order >= 6 and not (p.matter.has_potential or p.time.step)
    if not (is_fine and is_usual and p.search.tolerance <= _SCOUTED / 100):
        return []
    rough = {"grid.spacing": 2 * p.grid.spacing, "search.tolerance": _SCOUTED, "search.fit": False}
    found = complete(changed(p, rough), Ledger(ledger.ways), workers)
    ledger.extra_steps += found.steps
    margin = _SCOUTED * abs(found.p_low or 0)
    return [found.p_low - margin, found.p_high + margin] if found.converged else []


def _next_values(family: Family, ledger: Ledger, start: float, workers: Workers) -> list[float]:
    p, bracket = family.parameters, ledger.bracket
    workers = replace(workers, count=ledger.ways)
    if bracket:
        values = planning.closer_values(family, ledger, bracket, workers)
        if values or not p.search.fit:
            return values
        return analysis.wanted_values(bracket, ledger.trials, p.matter.effective_mass > 0)
    if not ledger.trials and p.search.low is not None and p.search.high is not None:
        return [p.search.low, p.search.high]
    if not ledger.trials and (scouted := _scouted(p, ledger, workers)):
        return scouted
    values = further_afield(ledger.trials, start, p.search.parameter == "initial.amplitude")
    return sorted(set(values) - {t.value for t in ledger.trials})


def _status(p: Parameters, ledger: Ledger, for_fits: int) -> tuple[str, float]:
    if (bracket := ledger.bracket) is None:
        return f"looking for a bracket, {len(ledger.trials)} runs", 0.0
    text = f"[{bracket.low.value!r}, {bracket.high.value!r}] δp = {bracket.delta:.1e}"
    if for_fits:
        wanted = max(for_fits + len(ledger.pending), _USUAL_FIT_RUNS)
        return f"{text}, runs for the fits", 0.5 + 0.5 * for_fits / wanted
    done = min(max(math.log(bracket.delta) / math.log(p.search.tolerance), 0), 1)
    return text, (0.1 + 0.9 * done) * (0.5 if p.search.fit else 1)


def complete(
    p: Parameters,
    ledger: Ledger,
    workers: Workers,
    path: Path | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Run until the ledger needs nothing more, or the wall time is up."""
    family, start = Family(p, evolution_kernel(p).hash), starting_value(p)
    timer, for_fits = Timer(p.output.wall_limit_seconds), 0
    while pending := ledger.pending or _next_values(family, ledger, start, workers):
        ledger.pending = pending
        narrowing = ledger.is_narrowing
        for _, finished in workers.completed(trial, [(family, v, narrowing) for v in pending]):
            ledger.add(finished)
            unfinished = ledger.result(family, "unfinished: the same command resumes it")
            if path:
                unfinished = save(unfinished, path)
            for_fits += not narrowing
            progress(*_status(p, ledger, for_fits))
            if timer.has_run_out:
                return unfinished
    reason = planning.why_it_stopped(ledger, p.search.tolerance)
    found = analysis.findings(ledger.bracket, ledger.trials, p.matter.effective_mass > 0)
    result = ledger.result(family, reason, found)
    return save(result, path) if path else result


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
        old = earlier_result(path, force, "search", search_identity(p), evolution_kernel(p).hash)
        ledger = Ledger.restored(old) if old else Ledger(min(team.count, _MOST_WAYS))
        return complete(p, ledger, team, path, progress)
