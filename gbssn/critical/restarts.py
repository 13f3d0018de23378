"""Narrowing a bracket without going back to t = 0.

Two runs that bracket the threshold agree for most of their length. A blend of their states, where
they differ by ε, continues as the run of the blended parameter would, to within ε of the bracket.
So the result is only an estimate, for two whole runs to confirm.
"""

import math

import numpy as np

from ..spacetime.state import State, blend
from ..workers import Workers
from .trials import Family, Hunch, Trial, trial

_THINNED = 0.15
_LOOSEST = 0.1  # the largest separation at which a blend is still nearly a solution


def separation(first: State, second: State, rows: list[int]) -> float:
    """The largest difference in the scalar field or the lapse, each against its own size."""
    if first.u.shape != second.u.shape:
        return math.inf
    *scalars, lapse = rows
    size = max(first.peak_field, abs(first.u[scalars]).max(), 1e-300)
    in_field = abs(first.u[scalars] - second.u[scalars]).max() / size
    sizes = abs(first.u[lapse]) + 1e-3
    return float(max(in_field, (abs(first.u[lapse] - second.u[lapse]) / sizes).max()))


def compared_rows(fields: tuple[str, ...]) -> list[int]:
    return [*(k for k, name in enumerate(fields) if name.startswith("Psi")), fields.index("alpha")]


def last_agreement(low: Trial, high: Trial, rows: list[int], allowed: float) -> int | None:
    """The last step kept by both before they first differ by more than `allowed`."""
    agreed = None
    for step in sorted(low.states.keys() & high.states.keys()):
        gap = separation(low.states[step], high.states[step], rows)
        if allowed < gap < math.inf:  # a regrid one step apart does not count
            break
        agreed = step if gap < math.inf else agreed
    return agreed


def narrowed(
    family: Family, low: Trial, high: Trial, rows: list[int], wanted: float, workers: Workers
) -> tuple[float, float, int]:
    """An interval of width `wanted` or a little less, if the runs allow; and the steps spent."""
    thinned = 0.0 if family.parameters.matter.effective_mass else _THINNED
    hunch = Hunch((high if low.leaning else low).compactness, thinned)
    spent = 0
    while (width := high.value - low.value) > wanted:
        step = last_agreement(low, high, rows, min(wanted / width, _LOOSEST))
        shares = np.arange(1, workers.count + 1) / (workers.count + 1)
        values = sorted(
            {low.value + float(share) * width for share in shares} - {low.value, high.value}
        )
        if step is None or not values:
            break
        starts = [
            blend(low.states[step], high.states[step], (v - low.value) / width) for v in values
        ]
        tasks = [(family, v, True, start, hunch) for v, start in zip(values, starts, strict=True)]
        for result in workers.map(trial, tasks):
            spent += result.summary.get("steps", step) - step
            if result.leaning == low.leaning and result.value < high.value:
                low = result
            elif result.leaning == high.leaning and result.value < high.value:
                high = result
        if high.value - low.value == width:
            break
    return low.value, high.value, spent
