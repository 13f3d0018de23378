"""What a search tries next in each phase, and why it stops. Nothing here changes the ledger."""

from collections.abc import Iterable, Sequence
from itertools import islice

from ...execution.workers import Workers
from .. import brackets
from ..bisection import sections
from ..brackets import Bracket
from ..fits.findings import wanted_values
from ..trials import Family, Trial
from . import restarts
from .ledger import Ledger, Plan

_LATE = 0.8  # of the time limit: a later collapse is too near it to be told from none
_ZERO = 1e-20  # of the largest value tried: a threshold below it is zero
_FINEST_HINT = 0.1  # tolerances; down to it, a run at another phase of the echoes may survive


def _bracketing(family: Family, ledger: Ledger) -> Plan:
    """Look further and further afield, until two runs have different fates."""
    wanted = family.parameters.search
    if not ledger.trials and wanted.low is not None and wanted.high is not None:
        return Plan([wanted.low, wanted.high])
    start, is_amplitude = family.typical[wanted.parameter], wanted.parameter == "initial.amplitude"
    values = brackets.further_afield(ledger.trials, start, is_amplitude)
    return Plan(sorted(set(values) - {t.value for t in ledger.trials}))


def _outlives_time_limit(bracket: Bracket) -> bool:
    """Closer runs would be told apart by the time limit, not by their fate."""
    quiet, collapsing = bracket.quiet.summary, bracket.collapsing.summary
    return bool(quiet["outcome"] == "time-limit" and collapsing["time"] > _LATE * quiet["time"])


def _narrowing(family: Family, ledger: Ledger, bracket: Bracket, workers: Workers) -> Plan:
    """By restarts where they help, else by sections. No values once it cannot be narrower."""
    tolerance, trials = family.parameters.search.tolerance, ledger.trials
    is_zero = bracket.scale < _ZERO * max(abs(t.value) for t in trials)
    if bracket.delta <= tolerance or _outlives_time_limit(bracket) or is_zero:
        return Plan([])
    hint, tried = brackets.guide(bracket, trials), {t.value for t in trials}

    def new(values: Iterable[float], within: Bracket) -> list[float]:
        return sorted({v for v in values if within.low.value < v < within.high.value} - tried)

    plan = Plan([])
    if failures := brackets.undecided_within(hint, trials):
        plan = Plan(new(brackets.around_failures(hint, failures, tolerance), hint))
    elif hint.delta > _FINEST_HINT * tolerance:
        # Restarts that did not halve the bracket have misled; sections always make progress.
        may_restart = hint.delta > tolerance and hint.width <= ledger.last_width / 2
        if may_restart and (found := restarts.estimate(family, hint, workers)):
            plan = Plan(new(found.values, hint), found.steps, hint.width)
        plan = plan._replace(values=plan.values or new(sections(hint, ledger.ways), hint))
    if plan.values or hint.collapsing.collapses:
        return plan
    # The hint's collapsing end only failed: look beyond it for a run that has a horizon.
    beyond = (v for v in brackets.beyond(hint, tolerance) if new([v], bracket))
    return plan._replace(values=list(islice(beyond, ledger.ways)))


def next_plan(family: Family, ledger: Ledger, workers: Workers) -> Plan:
    """Bracketing, then narrowing, then sampling for the fits. No values end the search."""
    if (bracket := ledger.bracket) is None:
        return _bracketing(family, ledger)
    plan = _narrowing(family, ledger, bracket, workers)
    if plan.values or not family.parameters.search.fit:
        return plan
    return plan._replace(values=wanted_values(bracket, ledger.trials, family.roles))


def _why_no_bracket(trials: Sequence[Trial]) -> str:
    failed = [t.summary["reason"] for t in trials if t.collapses is None]
    if len(failed) == len(trials):
        found = "no run was decided"
    else:
        fate = "collapsed" if any(t.collapses for t in trials) else "did not collapse"
        found = f"every sound run {fate}"
    if failed:
        found += f" ({len(failed)} undecided: {failed[0]})"
    span = f"{trials[0].value:.4g} and {trials[-1].value:.4g}"
    return f"no bracket between {span}: {found}; set search.low and search.high"


def why_it_stopped(ledger: Ledger, tolerance: float) -> str:
    if (bracket := ledger.bracket) is None:
        return _why_no_bracket(ledger.trials)
    if bracket.delta <= tolerance:
        return "the tolerance was reached"
    if _outlives_time_limit(bracket):
        return "closer runs would collapse after the time limit: raise time.end"
    if failures := brackets.undecided_within(bracket, ledger.trials):
        return f"closer runs cannot be decided: {failures[len(failures) // 2].summary['reason']}"
    return "double precision has run out; `gbssn echoes` goes further"
