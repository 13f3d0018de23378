"""Count how often bound matter has contracted and then spread out again.

A run that leaves a type I critical star outwards bounces, and may collapse when it next falls back.
"""

from typing import NamedTuple

# The matter has spread out once 2m/R is below this share of its peak. A star's own oscillations
# stay above it.
SPREAD = 0.8


class Bounces(NamedTuple):
    total: int = 0
    is_out: bool = False  # The matter has bounced, and has not yet fallen back.
    extreme: float = 0.0  # This is the least 2m/R while it is out, and else the largest.
    spread_for: float = 0.0  # This is how long 2m/R has been low.


def after_step(past: Bounces, compactness: float, dt: float, period: float) -> Bounces:
    """Return the count after one more step.

    A dip that is shorter than the field's own `period` is an echo or a ripple, and is not counted.
    """
    if past.is_out:
        if SPREAD * compactness > past.extreme:
            return Bounces(past.total, False, compactness)
        return past._replace(extreme=min(past.extreme, compactness))
    if compactness > SPREAD * past.extreme:
        return Bounces(past.total, False, max(past.extreme, compactness))
    if past.spread_for < period:
        return past._replace(spread_for=past.spread_for + dt)
    return Bounces(past.total + 1, True, compactness)
