"""Bisect between parameters or between states, and measure how far apart two runs are."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from ..numerics.kernel import Kernel
from ..spacetime.roles import kernel_roles
from ..spacetime.state import State
from .brackets import Bracket
from .trials import Trial

# A run that fails at one phase of the echoes may pass at these other places.
_OFF_CENTRE = (0.3, 0.7)
_LOOSEST = 0.1  # An interpolated state is still nearly a solution up to this separation.
# Below this share of its largest value, relative changes of the lapse no longer count.
_COLLAPSED_LAPSE = 1e-3


def sections(bracket: Bracket, count: int) -> list[float]:
    """Return the values that cut the bracket into `count` + 1 equal parts."""
    return [bracket.low.value + bracket.width * k / (count + 1) for k in range(1, count + 1)]


def _narrower(bracket: Bracket, runs: Sequence[Trial]) -> Bracket:
    """Return the bracket at the first change of outcome among `runs`, which are in order."""
    low, high = bracket
    for run in runs:
        if run.value < high.value and run.likely_collapses is not None:
            is_low = run.likely_collapses == low.likely_collapses
            low, high = (run, high) if is_low else (low, run)
    return Bracket(low, high)


def bisected(
    bracket: Bracket, width: float, ways: int, run: Callable[[Bracket, list[float]], list[Trial]]
) -> tuple[Bracket, list[Trial]]:
    """Return a bracket of that `width` or less if the runs allow, and the runs that it took."""
    runs: list[Trial] = []
    while bracket.width > width:
        spares = ([bracket.low.value + share * bracket.width] for share in _OFF_CENTRE)
        for values in (sections(bracket, ways), *spares):
            inside = sorted({v for v in values if bracket.low.value < v < bracket.high.value})
            finished = run(bracket, inside) if inside else []
            runs += [Trial(t.value, t.summary) for t in finished]
            if (narrower := _narrower(bracket, finished)).width < bracket.width:
                break
        else:
            break
        bracket = narrower
    return bracket, runs


def separation(first: State, second: State, kernel: Kernel) -> float:
    """Return the largest relative difference between two states, in the matter or the lapse."""
    if first.u.shape != second.u.shape or first.memory.focus != second.memory.focus:
        return math.inf
    roles = kernel_roles(kernel)
    *matter, lapse = map(kernel.fields.index, (*roles.matter, roles.lapse))
    u, v = (state.u.reshape(len(kernel.fields), -1) for state in (first, second))
    size = max(first.memory.largest_field, abs(u[matter]).max(initial=0), 1e-300)
    in_matter = abs(u[matter] - v[matter]).max(initial=0) / size
    if fluid := list(map(kernel.fields.index, roles.fluid_fields)):
        in_matter = max(in_matter, abs(u[fluid] - v[fluid]).max() / (abs(u[fluid]).max() or 1))
    sizes = abs(u[lapse]) + _COLLAPSED_LAPSE * abs(u[lapse]).max()
    return float(max(in_matter, (abs(u[lapse] - v[lapse]) / sizes).max()))


def restart_separation(width: float, ends: Bracket) -> float:
    """Return the largest separation at which a restart still finds the threshold to `width`."""
    return min(width / ends.width, _LOOSEST)


def last_agreement(runs: Sequence[Trial], kernel: Kernel, allowed: float) -> int | None:
    """Return the last step that all runs kept before they first differ by more than `allowed`."""
    cut = max(run.cut.spoilt for run in runs)

    def gap(step: int) -> float:
        return max(separation(a, b, kernel) for a, b in pairwise(r.state(step, cut) for r in runs))

    agreed = None
    for step in sorted(set.intersection(*(set(run.states) for run in runs))):
        # Two runs may regrid one step apart, which is no disagreement.
        if allowed < (apart := gap(step)) < math.inf:
            break
        agreed = step if apart < math.inf else agreed
    return agreed
