"""Extrapolate values from several resolutions to the continuum, with an error."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_SLOWEST = 0.75  # Successive differences are taken to shrink at least in this ratio.
_UNMODELLED = 0.5  # Terms of other orders may leave an error of this share of the last difference.
_ROUND_OFF = 1e-12


class Estimate(NamedTuple):
    value: float
    error: float

    def times(self, factor: float) -> "Estimate":
        return Estimate(factor * self.value, abs(factor) * self.error)


def continuum(levels: Sequence[Estimate], ratio: float, orders: tuple[int, int]) -> Estimate:
    """Each level is `ratio` times finer than the last; `orders` are the two leading error terms'.

    Both terms are removed. The error is what the second changes, and is larger where the
    differences do not shrink as the orders say.
    """
    coarse, middle, fine = levels
    first, second = middle.value - coarse.value, fine.value - middle.value
    x, y = (ratio**-order for order in sorted(orders))
    of_second, of_first = (w / ((1 - x) * (1 - y)) for w in (x + y - x * y, -x * y))
    rest = of_second * second + of_first * first
    by_one_term = [second * z / (1 - z) for z in (x, y)]
    truncation = max(abs(rest - guess) for guess in by_one_term)
    noise = math.hypot(
        (1 + of_second) * fine.error, (of_first - of_second) * middle.error, of_first * coarse.error
    )
    return Estimate(fine.value + rest, math.hypot(truncation, noise))


def best_estimate(levels: Sequence[Estimate], ratio: float, orders: tuple[int, int]) -> Estimate:
    """Return the continuum's value from two or more `levels`, each `ratio` times finer.

    The three finest are extrapolated if their differences shrink as the `orders` say. Otherwise the
    finest value stands, and its error is the sum of all further differences at the observed rate.
    """
    *_, fine = levels
    design = ratio ** -min(orders)
    *earlier, last = (b.value - a.value for a, b in pairwise(levels))
    rate = last / earlier[-1] if earlier and earlier[-1] else _SLOWEST
    if ratio ** -(max(orders) + 2) <= rate <= design * ratio:
        value, error = continuum([Estimate(v, 0) for v, _ in levels[-3:]], ratio, orders)
        error = max(error, _UNMODELLED * abs(last))
    else:
        rate = min(max(abs(rate), design), _SLOWEST)
        # The last difference may be small by chance, so the one before it counts too.
        last = max(abs(last), design * abs(earlier[-1]) if earlier else 0)
        value, error = fine.value, last * max(rate / (1 - rate), 1)
    return Estimate(value, max(error + fine.error, _ROUND_OFF * abs(value)))


def extrapolated(
    coarse: Estimate, fine: Estimate, ratio: float, orders: tuple[int, int]
) -> Estimate:
    """Extrapolate two levels at the first of the `orders`.

    The error also covers extrapolation at the second.
    """
    change = fine.value - coarse.value
    weight, other = (1 / (ratio**order - 1) for order in orders)
    noise = math.hypot((1 + weight) * fine.error, weight * coarse.error)
    return Estimate(fine.value + weight * change, math.hypot((other - weight) * change, noise))
