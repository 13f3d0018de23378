"""From the runs so far to the bracket, and to the values to try next."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..spacetime.deadlines import Patience
from .trials import Trial

_AFTER_A_BOUNCE, _OUTLIVING = 1.1, 2  # how much longer than its neighbour a bound run must last
_FURTHEST = 2.0**12  # from the start, as a factor
_MOST_UNDECIDED = 12  # failed runs in a bracket, after which a search gives up on it
_CLOSEST_TO_FAILURE = 0.02  # in ln p: how near to failing data the hunt for a bracket goes


class Bracket(NamedTuple):
    low: Trial
    high: Trial

    @property
    def width(self) -> float:
        return self.high.value - self.low.value

    @property
    def quiet(self) -> Trial:
        return self.high if self.low.likely_collapses else self.low

    @property
    def collapsing(self) -> Trial:
        return self.low if self.low.likely_collapses else self.high

    @property
    def is_sound(self) -> bool:
        """A quiet end that is still bound must have left the critical star the other way.

        Either it has bounced once more than its neighbour, and outlived it; or, since lifetimes
        grow only as ln|p − p*|, it has lasted far longer.
        """
        if (until := self.quiet.bound_until) is None:
            return True
        factor = _AFTER_A_BOUNCE if self.quiet.bounces > self.collapsing.bounces else _OUTLIVING
        return bool(until >= factor * self.collapsing.summary["time"])

    @property
    def patience(self) -> Patience:
        """Enough for the quiet end, and to spare for the later collapses of closer runs."""
        time = self.collapsing.summary.get("time", 0.0)
        return Patience(_AFTER_A_BOUNCE**2 * time, self.collapsing.bounces)

    @property
    def middle(self) -> float:
        return self.low.value + self.width / 2

    @property
    def scale(self) -> float:
        """What δp is relative to: the end nearer to zero, unless the bracket touches zero."""
        sizes = sorted((abs(self.low.value), abs(self.high.value)))
        return sizes[0] if self.low.value * self.high.value > 0 else sizes[1]

    @property
    def delta(self) -> float:
        return self.width / self.scale


def crossings(trials: Sequence[Trial]) -> list[Bracket]:
    """Every change of outcome, the tightest first. More than one means it is not monotonic."""
    decided = sorted((t for t in trials if t.collapses is not None), key=lambda t: t.value)
    found = [Bracket(a, b) for a, b in pairwise(decided) if a.collapses != b.collapses]
    return sorted(found, key=lambda bracket: bracket.delta)


def guide(bracket: Bracket, trials: Sequence[Trial]) -> Bracket:
    """The part of `bracket` that the hints point to. It chooses values, and is never reported."""
    hinted = [t for t in undecided_within(bracket, trials) if t.likely_collapses]
    if not hinted:
        return bracket
    return (
        Bracket(hinted[-1], bracket.high)
        if bracket.low.likely_collapses
        else Bracket(bracket.low, hinted[0])
    )


def beyond(hint: Bracket, tolerance: float) -> Iterator[float]:
    """Values on the collapsing side, from just within the tolerance outwards."""
    unit = max(0.99 * tolerance * hint.scale, hint.width)
    direction = math.copysign(unit, hint.collapsing.value - hint.quiet.value)
    return (hint.quiet.value + direction * 2.0**k for k in range(_MOST_UNDECIDED))


def further_afield(trials: Sequence[Trial], start: float, stronger_collapses: bool) -> list[float]:
    """Values to try when all runs so far agree; none when the hunt is hopeless."""
    if not trials:
        return [start / 2, start] if stronger_collapses else [start / 2, 2 * start, start]
    sign = math.copysign(1, start)
    outcomes = {sign * t.value: t.collapses for t in trials if sign * t.value > 0}
    decided = [size for size, collapses in outcomes.items() if collapses is not None]
    factors = [0.5, 2.0]
    if stronger_collapses:  # and data that fail from the start are too strong
        factors = [2.0] if decided and not outcomes[decided[0]] else [0.5]
    sizes = []
    for factor in factors:
        edge = (max if factor > 1 else min)(decided or outcomes or [abs(start)])
        edge = max(edge, abs(start) / _FURTHEST) if factor > 1 else edge  # from one given near zero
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
    """Close in on the failed runs from both sides; none when no more is to be gained."""
    first, last = failures[0].value, failures[-1].value
    gaps = (first - bracket.low.value, bracket.high.value - last)
    span, room = last - first, tolerance * bracket.scale
    # The gap to leave on each side. Failures that nearly fill the tolerance make it hopeless.
    enough = (room - span) / 2 if span < 0.8 * room else span / 2
    unit = span or min(gaps)
    values = []
    for edge, gap, direction in ((first, gaps[0], -1), (last, gaps[1], 1)):
        if gap > enough and len(failures) < _MOST_UNDECIDED:
            values.append(
                edge + direction * min(gap / 2, max(0.95 * enough, math.sqrt(gap * unit) / 2))
            )
    return values
