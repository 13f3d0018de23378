"""Start the runs that only the fits need later than t = 0.

Take two whole runs with one outcome, where they differ by ε. A state that is interpolated between
them errs by about ε of its own distance from the threshold, which does not affect a fit.
"""

from bisect import bisect
from collections.abc import Sequence

from ...execution.workers import Workers
from ...spacetime.kernels import evolution_kernel
from ..bisection import last_agreement
from ..trials import Trial, blended_start, follow
from .family import HeadStart
from .restarts import RestartableFamily, with_states

_APART = 3e-4  # Two runs may differ by at most this ε where a start is interpolated between them.


def head_starts(
    family: RestartableFamily, values: Sequence[float], trials: Sequence[Trial], workers: Workers
) -> dict[float, HeadStart]:
    """Return a later start for those `values` that can have one.

    These starts come only from whole runs, so the later runs can be made in any order.
    """
    whole = [t for t in trials if "first_step" not in t.summary]
    places = {v: bisect(whole, v, key=lambda t: t.value) for v in values}
    # Each gap is named by the higher of its two runs. A run that is still bound may yet have
    # another outcome.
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
    """Finish a run from its later start.

    Return None if it does not end as its neighbours did, since only a whole run may show that.
    """
    run = follow(family.restarted(value, head.start), head.start.state, value, keep=False)
    return run if run.summary["outcome"] == head.outcome else None
