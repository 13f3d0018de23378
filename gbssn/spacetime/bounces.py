"""Counting how often bound matter has drawn together and then spread out again.

A run that leaves a type I critical star outwards bounces, and may collapse when it next falls back.
"""

from typing import NamedTuple

_SPREAD = 0.8  # of the largest 2m/R since the last bounce; a star's own ringing stays above it


class Bounces(NamedTuple):
    total: int = 0
    is_out: bool = False  # it has bounced, and not yet fallen back
    extreme: float = 0.0  # of 2m/R: the least while it is out, else the largest
    spread_for: float = 0.0  # how long it has been below that share of the largest


def after_step(past: Bounces, compactness: float, dt: float, period: float) -> Bounces:
    """A dip that is shorter than the field's own `period` is an echo or a ripple."""
    if past.is_out:
        if _SPREAD * compactness > past.extreme:
            return Bounces(past.total, False, compactness)
        return past._replace(extreme=min(past.extreme, compactness))
    if compactness > _SPREAD * past.extreme:
        return Bounces(past.total, False, max(past.extreme, compactness))
    if past.spread_for < period:
        return past._replace(spread_for=past.spread_for + dt)
    return Bounces(past.total + 1, True, compactness)
