"""Plan what a search tries next, and say why it stops. Nothing here changes its state."""

from collections.abc import Iterable, Sequence
from itertools import islice

from ...execution.workers import Workers
from .. import brackets
from ..bisection import sections
from ..brackets import Bracket
from ..trials import Trial
from .family import Family
from .state import Plan, SearchState

_WIDENING = 16  # The range around a guess grows by this factor each time that it misses.
_LONGEST_WAIT = 4  # A search waits for collapses up to this many times its runs' first time limit.
_ZERO = 1e-20  # A threshold below this share of the largest value tried is zero.
_WIDEST_RESTART = 10  # The ends of a bracket with a larger δp have no common start to restart from.
# Down to this share of the tolerance, a run at another phase of the echoes may not fail.
_FINEST_HINT = 0.1


def _bracketing(family: Family, search_state: SearchState) -> Plan:
    """Look further and further from the start, until two runs have different outcomes."""
    wanted = family.goal
    tried = {t.value for t in search_state.trials}
    if search_state.guess:
        value, reach = search_state.guess
        has_failed = any(t.collapses is None for t in search_state.trials)
        if has_failed and (closer := {value - reach / 2, value, value + reach / 2} - tried):
            return Plan(sorted(closer))
        while reach < abs(value) / 2:
            if pair := {value - reach, value + reach} - tried:
                return Plan(sorted(pair))
            reach *= _WIDENING
    if not tried and wanted.low is not None and wanted.high is not None:
        return Plan([wanted.low, wanted.high])
    values = brackets.outward_values(search_state.trials, family.start, family.stronger_collapses)
    return Plan(sorted(set(values) - tried))


def _waiting(bracket: Bracket) -> Plan:
    """Run the bound end again for longer, unless the collapses come too late to wait for."""
    latest = bracket.supercritical.summary
    is_hopeless = latest["time"] > _LONGEST_WAIT * latest.get("search_limit", latest["time"])
    return Plan([] if is_hopeless else [bracket.subcritical.value])


def _is_at_zero(bracket: Bracket, trials: Sequence[Trial]) -> bool:
    return max(abs(end.value) for end in bracket) < _ZERO * max(abs(t.value) for t in trials)


def _narrowing(
    family: Family, search_state: SearchState, bracket: Bracket, workers: Workers
) -> Plan:
    """Narrow the bracket by restarts where they help, and else by cutting it into equal parts.

    The plan is empty once it cannot be narrower.
    """
    tolerance, trials = family.goal.tolerance, search_state.trials
    if bracket.delta <= tolerance or _is_at_zero(bracket, trials):
        return Plan([])
    hint, tried = brackets.guide(bracket, trials), {t.value for t in trials}

    def new(values: Iterable[float], within: Bracket) -> list[float]:
        return sorted({v for v in values if within.low.value < v < within.high.value} - tried)

    plan = Plan([])
    if failures := brackets.undecided_within(hint, trials):
        plan = Plan(new(brackets.around_failures(hint, failures, tolerance), hint))
    elif hint.delta > _FINEST_HINT * tolerance:
        # Restarts that did not halve the bracket have misled, whereas equal parts always make
        # progress.
        may_restart = (
            tolerance < hint.delta < _WIDEST_RESTART and hint.width <= search_state.last_width / 2
        )
        if may_restart and (found := family.shortcut(hint, workers)):
            plan = Plan(new(found.values, hint), found.steps, hint.width)
        plan = plan._replace(values=plan.values or new(sections(hint, search_state.ways), hint))
    if plan.values or hint.supercritical.collapses:
        return plan
    # The likely supercritical end only failed, so a run with a horizon is sought beyond it.
    beyond = (v for v in brackets.beyond(hint, tolerance) if new([v], bracket))
    return plan._replace(values=list(islice(beyond, search_state.ways)))


def next_plan(family: Family, search_state: SearchState, workers: Workers) -> Plan:
    """Plan the next runs: bracketing, then narrowing, then sampling for the fits.

    An empty plan ends the search.
    """
    if (bracket := search_state.bracket) is None:
        return _bracketing(family, search_state)
    if not bracket.is_valid:
        return _waiting(bracket)
    plan = _narrowing(family, search_state, bracket, workers)
    if plan.values or not family.goal.fit:
        return plan
    values = family.wanted_values(bracket, search_state.trials)
    outer = family.outer_values(bracket, values, search_state.trials)
    return plan._replace(values=outer or values, keeps_states=bool(outer))


def _why_no_bracket(trials: Sequence[Trial], advice: str) -> str:
    failed = [t.summary["reason"] for t in trials if t.collapses is None]
    if len(failed) == len(trials):
        found = "no run was decided"
    else:
        fate = "collapsed" if any(t.collapses for t in trials) else "did not collapse"
        found = f"every decided run {fate}"
    if failed:
        found += f" ({len(failed)} undecided: {failed[0]})"
    span = f"{trials[0].value:.4g} and {trials[-1].value:.4g}"
    remedy = "" if len(failed) == len(trials) else advice
    return f"no bracket between {span}: {found}{remedy}"


def why_it_stopped(family: Family, search_state: SearchState, workers: Workers) -> str:
    if (bracket := search_state.bracket) is None:
        return _why_no_bracket(search_state.trials, family.bracket_advice)
    if not bracket.is_valid:
        latest = bracket.supercritical.summary["time"]
        return (
            f"runs collapse ever later, the last at t = {latest:.4g}, "
            "so the bound run at the subcritical end may collapse too: raise time.end"
        )
    if bracket.delta <= family.goal.tolerance:
        return "the tolerance was reached"
    if failures := brackets.undecided_within(bracket, search_state.trials):
        remedy = family.why_undecided(failures[len(failures) // 2], workers)
        return f"closer runs cannot be decided: {remedy}"
    if _is_at_zero(bracket, search_state.trials):
        return "the threshold cannot be distinguished from zero"
    return f"the bracket has reached the limit of double precision{family.depth_advice}"
