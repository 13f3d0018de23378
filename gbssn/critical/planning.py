"""Once there is a bracket: what a search tries next, and why it stops."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice

from ..spacetime.kernels import evolution_kernel
from ..workers import Workers
from . import brackets, restarts
from .brackets import Bracket
from .ledger import Ledger
from .trials import Family, Trial, trial

_LARGEST_GAIN = 1e5  # by restarts, between one pair of whole runs and the next
_SMALLEST_GAIN = 100  # that pays for them
_MARGIN = 4  # short of the tolerance, a wide margin costs little and makes a miss rare


def _by_restarts(family: Family, ledger: Ledger, bracket: Bracket, workers: Workers) -> list[float]:
    """Two values that should bracket the threshold closely, if restarts can find them."""
    if bracket.width > ledger.last_width / 2:  # they misled; plain sections always make progress
        return []
    lacking = [(family, end.value, True) for end in bracket if not end.states]  # after resuming
    again = {t.value: t for t in workers.map(trial, lacking)}
    low, high = (again.get(end.value, end) for end in bracket)
    common = sorted(low.states.keys() & high.states.keys())
    if not common or not low.leaning == bracket.low.leaning != high.leaning:
        return []

    tolerance = family.parameters.search.tolerance
    needed = 4 * bracket.delta / tolerance
    stages = math.ceil(math.log(needed) / math.log(_LARGEST_GAIN))
    gain = (needed * (1 + 2 * _MARGIN) ** (stages - 1)) ** (1 / stages)
    # Restarts pay only if they skip half of a run, and that limits their accuracy.
    rows, halfway = (
        restarts.compared_rows(evolution_kernel(family.parameters).fields),
        common[len(common) // 2],
    )
    gain = min(
        gain, 1 / max(restarts.separation(low.states[halfway], high.states[halfway], rows), 1e-300)
    )
    if not (is_last := gain >= 0.99 * needed) and gain < _SMALLEST_GAIN:
        return []

    wanted = bracket.width / gain
    first, last, spent = restarts.narrowed(family, low, high, rows, wanted, workers)
    ledger.extra_steps, ledger.last_width = ledger.extra_steps + spent, bracket.width
    reach = (last - first) / 2 + wanted * (0.5 if is_last else _MARGIN)
    reach = max(reach, 0.47 * tolerance * bracket.scale)
    return [first + (last - first) / 2 + side * reach for side in (-1, 1)]


def _outlives_time_limit(bracket: Bracket) -> bool:
    """Closer runs would be told apart by the time limit, not by their fate."""
    quiet, collapsing = bracket.quiet.summary, bracket.collapsing.summary
    return quiet["outcome"] == "time-limit" and collapsing["time"] > 0.8 * quiet["time"]


def closer_values(
    family: Family, ledger: Ledger, bracket: Bracket, workers: Workers
) -> list[float]:
    """None when the bracket is as narrow as it should or can be."""
    tolerance, trials = family.parameters.search.tolerance, ledger.trials
    if bracket.delta <= tolerance or _outlives_time_limit(bracket):
        return []
    if bracket.scale < 1e-20 * max(abs(t.value) for t in trials):  # the threshold is zero
        return []
    hint, tried = brackets.guide(bracket, trials), {t.value for t in trials}

    def new(values: Iterable[float], within: Bracket) -> list[float]:
        return sorted({v for v in values if within.low.value < v < within.high.value} - tried)

    values = []
    if failures := brackets.undecided_within(hint, trials):
        values = new(brackets.around_failures(hint, failures, tolerance), hint)
    elif hint.delta > tolerance / 10:  # within the tolerance, a run at another phase may survive
        if hint.delta > tolerance:
            values = new(_by_restarts(family, ledger, hint, workers), hint)
        values = values or new(brackets.evenly_within(hint, ledger.ways), hint)
    if values or hint.collapsing.collapses:
        return values
    return list(
        islice((v for v in brackets.beyond(hint, tolerance) if new([v], bracket)), ledger.ways)
    )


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
