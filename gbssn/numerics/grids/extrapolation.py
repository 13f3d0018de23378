"""Extrapolate values from several resolutions to the continuum, and estimate the error."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_SLOWEST = 0.75  # Successive differences are taken to shrink at least in this ratio.


class Estimate(NamedTuple):
    value: float
    error: float

    def times(self, factor: float) -> "Estimate":
        return Estimate(factor * self.value, abs(factor) * self.error)


def _two_terms(levels: Sequence[Estimate], ratio: float, orders: tuple[int, int]) -> Estimate:
    """Eliminate the error terms of both `orders` by Richardson extrapolation of three levels.

    The estimated error is the correction due to the smaller term. If the two terms have opposite
    signs, they can hide the higher orders, so the correction due to the larger term is used. The
    estimate is never less than half the change that the next order would make.
    """
    coarse, middle, fine = levels
    first, second = middle.value - coarse.value, fine.value - middle.value
    x, y = (ratio**-order for order in sorted(orders))
    of_second, of_first = (w / ((1 - x) * (1 - y)) for w in (x + y - x * y, -x * y))
    rest = of_second * second + of_first * first
    lower, higher, next_order = (second * z / (1 - z) for z in (x, y, y / ratio))
    smaller, larger = sorted((abs(rest - lower), abs(rest - higher)))
    least = abs(higher - next_order) / 2
    is_opposed = (rest - lower) * (rest - higher) > 0 and smaller > least
    noise = math.hypot(
        (1 + of_second) * fine.error, (of_first - of_second) * middle.error, of_first * coarse.error
    )
    return Estimate(fine.value + rest, math.hypot(larger if is_opposed else smaller, least, noise))


def continuum(
    levels: Sequence[Estimate], ratio: float, orders: tuple[int, int], irregular: float = 0.0
) -> Estimate:
    """Estimate the continuum value from two or more `levels`, each `ratio` times finer.

    The three finest levels are extrapolated if their differences shrink at a rate consistent with
    the `orders` of the two leading error terms. Otherwise the finest value is returned, and its
    error is the sum of all further differences at the observed rate. `irregular` is the fraction of
    the last difference that may be an error that does not vary smoothly with the resolution.
    """
    *_, middle, fine = levels
    design = ratio ** -min(orders)
    *earlier, last = (b.value - a.value for a, b in pairwise(levels))
    rate = last / earlier[-1] if earlier and earlier[-1] else _SLOWEST
    if ratio ** -(max(orders) + 2) <= rate <= design * ratio:
        value, error = _two_terms(levels[-3:], ratio, orders)
        error = max(error, irregular * abs(last) + fine.error)
    else:
        rate = min(max(abs(rate), design), _SLOWEST)
        # The last difference may be small by chance, so the one before it counts too.
        last = max(abs(last), design * abs(earlier[-1]) if earlier else 0)
        hidden = design * math.hypot(fine.error, middle.error)  # Noise may hide a difference.
        value, error = fine.value, last * max(rate / (1 - rate), 1) + hidden + fine.error
    return Estimate(value, error)


def extrapolated(
    coarse: Estimate, fine: Estimate, ratio: float, orders: tuple[int, int]
) -> Estimate:
    """Extrapolate two levels at the first of the `orders`.

    The estimated error also covers extrapolation at the second order in `orders`.
    """
    change = fine.value - coarse.value
    weight, other = (1 / (ratio**order - 1) for order in orders)
    noise = math.hypot((1 + weight) * fine.error, weight * coarse.error)
    return Estimate(fine.value + weight * change, math.hypot((other - weight) * change, noise))
