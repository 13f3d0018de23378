"""Runs for the fits, which need not start at t = 0.

Between two whole runs with one fate, a blend of their states where they differ by ε errs by about ε
of its own distance from the threshold. A fit cannot feel that.
"""

from bisect import bisect
from collections.abc import Sequence

from ...execution.workers import Workers
from ...spacetime.kernels import evolution_kernel
from ..bisection import last_agreement
from ..trials import Trial, blended_start, follow
from .family import HeadStart
from .restarts import RestartableFamily, with_states

_APART = 3e-4


def head_starts(
    family: RestartableFamily, values: Sequence[float], trials: Sequence[Trial], workers: Workers
) -> dict[float, HeadStart]:
    """For those `values` that can have one. No sample serves another, so their order is free."""
    whole = [t for t in trials if "first_step" not in t.summary]
    places = {v: bisect(whole, v, key=lambda t: t.value) for v in values}
    # The higher of each two. A run that is still bound may yet have another fate.
    gaps = {
        k
        for k in places.values()
        if 0 < k < len(whole)
        and whole[k - 1].summary["outcome"] == whole[k].summary["outcome"]
        and whole[k].summary["outcome"] in ("dispersed", "black-hole")
    }
    needed = sorted({*gaps, *(k - 1 for k in gaps)})
    runs = dict(zip(needed, with_states(family, [whole[k] for k in needed], workers), strict=True))
    kernel = evolution_kernel(family.typical)
    steps = {k: last_agreement(runs[k - 1], runs[k], kernel, _APART) for k in gaps}
    return {
        v: HeadStart(blended_start(runs[k - 1], runs[k], step, v), runs[k].summary["outcome"])
        for v, k in places.items()
        if (step := steps.get(k))
    }


def continued(family: RestartableFamily, value: float, head: HeadStart) -> Trial | None:
    """None if it does not end as its neighbours did: only a whole run may say so."""
    run = follow(family.restarted(value, head.start), head.start.state, value, keep=False)
    return run if run.summary["outcome"] == head.outcome else None
