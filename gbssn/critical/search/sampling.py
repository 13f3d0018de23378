"""Start the runs that only the fits need later than t = 0.

Take two whole runs with one outcome, where they differ by ε. A state that is interpolated between
them errs by about ε of its own distance from the threshold, which does not affect a fit. With a
third run as near, it errs by ε², and so may be taken later.
"""

import math
from bisect import bisect
from collections.abc import Sequence

from ...evolution.state import blend
from ...execution.workers import Workers
from ...numerics.kernel import Kernel
from ...spacetime.kernels import evolution_kernel
from ..bisection import last_agreement
from ..brackets import Bracket
from ..trials import Start, Trial, blended_start, follow
from .family import HeadStart
from .restarts import RestartableFamily, with_states

_APART = 3e-4  # An interpolated start may err by this share of its distance from the threshold.


def _whole(trials: Sequence[Trial]) -> list[Trial]:
    return [t for t in trials if "first_step" not in t.summary]


def outer_values(bracket: Bracket, values: Sequence[float], trials: Sequence[Trial]) -> list[float]:
    """Return the furthest of the `values` and its mirror image, if others could start from them."""
    whole = _whole(trials)
    beyond = [v for v in values if not whole[0].value < v < whole[-1].value]
    if len(beyond) < 2:
        return []
    furthest = max(beyond, key=lambda v: abs(v - bracket.middle))
    pair = {furthest, 2 * bracket.middle - furthest} - {t.value for t in trials}
    return sorted(v for v in pair if not whole[0].value < v < whole[-1].value)


def _nodes(whole: Sequence[Trial], k: int) -> list[int]:
    """Return the two runs round gap `k`, and any whose distance is most like the gap's width."""
    low, high = whole[k - 1].value, whole[k].value

    def mismatch(j: int) -> float:
        return abs(math.log(max(low - whole[j].value, whole[j].value - high) / (high - low)))

    others = (j for j, t in enumerate(whole) if j not in (k - 1, k) and t.collapses is not None)
    return [k - 1, k, *sorted(others, key=mismatch)[:1]]


def _latest_start(runs: Sequence[Trial], kernel: Kernel) -> tuple[int, Sequence[Trial]]:
    """Return the latest step at which to interpolate, and the two or three `runs` to use there."""
    linear = last_agreement(runs[:2], kernel, _APART) or 0
    if len(runs) > 2:
        step = last_agreement(runs, kernel, math.sqrt(_APART))
        if step and step > linear:
            return step, runs
    return linear, runs[:2]


def _interpolated(runs: Sequence[Trial], step: int, value: float) -> Start:
    """Return the start on the line or the parabola through the `runs`, by Neville's rule."""
    start = blended_start(runs[0], runs[1], step, value)
    if len(runs) == 2:
        return start
    share = (value - runs[0].value) / (runs[2].value - runs[0].value)
    return blend(start, blended_start(runs[1], runs[2], step, value), share)


def head_starts(
    family: RestartableFamily, values: Sequence[float], trials: Sequence[Trial], workers: Workers
) -> dict[float, HeadStart]:
    """Return a later start for those `values` that can have one.

    These starts come only from whole runs, so the later runs can be made in any order.
    """
    whole = _whole(trials)
    places = {v: bisect(whole, v, key=lambda t: t.value) for v in values}
    # Each gap is named by the higher of its two runs. A run that is still bound may yet have
    # another outcome.
    gaps = {
        k: _nodes(whole, k)
        for k in places.values()
        if 0 < k < len(whole)
        and whole[k - 1].summary["outcome"] == whole[k].summary["outcome"]
        and whole[k].summary["outcome"] in ("dispersed", "black-hole")
    }
    needed = sorted({j for nodes in gaps.values() for j in nodes})
    runs = dict(zip(needed, with_states(family, [whole[j] for j in needed], workers), strict=True))
    kernel, heads = evolution_kernel(family.typical), {}
    for k, nodes in gaps.items():
        step, used = _latest_start([runs[j] for j in nodes], kernel)
        for v in (v for v in values if places[v] == k and step):
            heads[v] = HeadStart(_interpolated(used, step, v), runs[k].summary["outcome"])
    return heads


def continued(family: RestartableFamily, value: float, head: HeadStart) -> Trial | None:
    """Finish a run from its later start.

    Return None if it does not end as its neighbours did, since only a whole run may show that.
    """
    run = follow(family.restarted(value, head.start), head.start.state, value, keep=False)
    return run if run.summary["outcome"] == head.outcome else None
