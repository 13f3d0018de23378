"""Find the bracket among the runs so far, and the values to try next."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..spacetime.rules.deadlines import MinimumRunTime
from .trials import Trial

# A bound run must last this many times as long as its neighbour: with one more bounce, or without.
_AFTER_A_BOUNCE, _OUTLIVING = 1.1, 2
_FURTHEST = 2.0**12  # A bracket is sought within this factor of the start.
_MOST_UNDECIDED = 12  # A search gives up on a bracket that holds this many failed runs.
_CLOSEST_TO_FAILURE = 0.02  # The search for a bracket comes this near to failing data, in ln p.


class Bracket(NamedTuple):
    low: Trial
    high: Trial

    @property
    def width(self) -> float:
        return self.high.value - self.low.value

    @property
    def subcritical(self) -> Trial:
        return self.high if self.low.likely_collapses else self.low

    @property
    def supercritical(self) -> Trial:
        return self.low if self.low.likely_collapses else self.high

    @property
    def is_valid(self) -> bool:
        """Whether the subcritical end is known not to collapse as its neighbour does.

        An end that is still bound must have left the critical star the other way. Either it has
        bounced once more than its neighbour and outlived it, or it has lasted far longer, since
        lifetimes grow only as ln|p − p*|.
        """
        if (until := self.subcritical.bound_until) is None:
            return True
        factor = (
            _AFTER_A_BOUNCE if self.subcritical.bounces > self.supercritical.bounces else _OUTLIVING
        )
        return bool(until >= factor * self.supercritical.summary["time"])

    @property
    def minimum_run(self) -> MinimumRunTime:
        """The run time that confirms the subcritical end, with a margin for later collapses."""
        time = self.supercritical.summary.get("time", 0.0)
        return MinimumRunTime(_AFTER_A_BOUNCE**2 * time, self.supercritical.bounces)

    @property
    def middle(self) -> float:
        return self.low.value + self.width / 2

    @property
    def scale(self) -> float:
        """The value that δp is relative to: the smaller end, unless the bracket holds zero."""
        sizes = sorted((abs(self.low.value), abs(self.high.value)))
        return sizes[0] if self.low.value * self.high.value > 0 else sizes[1]

    @property
    def delta(self) -> float:
        return self.width / self.scale


def crossings(trials: Sequence[Trial]) -> list[Bracket]:
    """Return every change of outcome, the tightest first.

    More than one means that the family is not monotonic.
    """
    decided = sorted((t for t in trials if t.collapses is not None), key=lambda t: t.value)
    found = [Bracket(a, b) for a, b in pairwise(decided) if a.collapses != b.collapses]
    return sorted(found, key=lambda bracket: bracket.delta)


def guide(bracket: Bracket, trials: Sequence[Trial]) -> Bracket:
    """Return the part of `bracket` that is left if runs that nearly collapsed count as collapsing.

    It only chooses values, and is never reported.
    """
    hinted = [t for t in undecided_within(bracket, trials) if t.likely_collapses]
    if not hinted:
        return bracket
    return (
        Bracket(hinted[-1], bracket.high)
        if bracket.low.likely_collapses
        else Bracket(bracket.low, hinted[0])
    )


def beyond(hint: Bracket, tolerance: float) -> Iterator[float]:
    """Yield values on the supercritical side, from just within the tolerance outwards."""
    unit = max(0.99 * tolerance * hint.scale, hint.width)
    direction = math.copysign(unit, hint.supercritical.value - hint.subcritical.value)
    return (hint.subcritical.value + direction * 2.0**k for k in range(_MOST_UNDECIDED))


def outward_values(trials: Sequence[Trial], start: float, stronger_collapses: bool) -> list[float]:
    """Return the values to try while all runs agree, or none if no bracket can be found."""
    if not trials:
        return [start / 2, start] if stronger_collapses else [start / 2, 2 * start, start]
    sign = math.copysign(1, start)
    outcomes = {sign * t.value: t.collapses for t in trials if sign * t.value > 0}
    decided = [size for size, collapses in outcomes.items() if collapses is not None]
    factors = [0.5, 2.0]
    if stronger_collapses:  # Data that fail from the start are then too strong.
        factors = [2.0] if decided and not outcomes[decided[0]] else [0.5]
    sizes = []
    for factor in factors:
        edge = (max if factor > 1 else min)(decided or outcomes or [abs(start)])
        # A given end may lie near zero.
        edge = max(edge, abs(start) / _FURTHEST) if factor > 1 else edge
        failed = [size / edge for size in outcomes if (size - edge) * (factor - 1) > 0]
        if failed:
            nearest = min(failed, key=lambda ratio: abs(math.log(ratio)))
            sizes += (
                [edge * math.sqrt(nearest)] if abs(math.log(nearest)) > _CLOSEST_TO_FAILURE else []
            )
        else:
            sizes += [edge * factor**k for k in range(1, 4 - len(factors))]
    return [sign * size for size in sizes if 1 / _FURTHEST <= size / abs(start) <= _FURTHEST]


def undecided_within(bracket: Bracket, trials: Sequence[Trial]) -> list[Trial]:
    inside = (t for t in trials if bracket.low.value < t.value < bracket.high.value)
    return sorted(inside, key=lambda t: t.value)


def around_failures(bracket: Bracket, failures: Sequence[Trial], tolerance: float) -> list[float]:
    """Return values that approach the failed runs from both sides, or none if nothing is gained."""
    first, last = failures[0].value, failures[-1].value
    gaps = (first - bracket.low.value, bracket.high.value - last)
    span, room = last - first, tolerance * bracket.scale
    # This gap may be left on each side. If the failures nearly fill the tolerance, it cannot be
    # reached.
    enough = (room - span) / 2 if span < 0.8 * room else span / 2
    unit = span or min(gaps)
    values = []
    for edge, gap, direction in ((first, gaps[0], -1), (last, gaps[1], 1)):
        if gap > enough and len(failures) < _MOST_UNDECIDED:
            values.append(
                edge + direction * min(gap / 2, max(0.95 * enough, math.sqrt(gap * unit) / 2))
            )
    return values
