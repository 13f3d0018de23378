"""The error of each number of a run, from the same run on two other grids."""

from collections import deque
from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..evolution.grids import RATIO, error_orders, resolution
from ..execution.jobs import Progress
from ..numerics.extrapolation import Estimate, continuum
from ..parameters.model import Parameters
from ..parameters.reading import changed
from .remedies import finer
from .spacetime import Spacetime

_ROUND_OFF = 1e-14


def final_summary(p: Parameters) -> dict[str, Any]:
    """Of a run that records nothing."""
    spacetime, start = Spacetime.begin(p)
    ((state, reading, verdict),) = deque(spacetime.history(start), 1)
    assert verdict
    return spacetime.summary(state, reading, verdict)


def _on_grid(p: Parameters, power: int) -> dict[str, Any]:
    try:
        return final_summary(changed(p, resolution(p, RATIO**power)))
    except InputError as error:
        return {"outcome": "failed", "reason": str(error)}


def errors_of(p: Parameters, summary: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    """NAME_error for each physical number: how far it may lie from the continuum's."""
    names = [n for n, v in summary.items() if isinstance(v, float) and n != "constraint_violation"]
    levels = {0: summary}
    for power in (-1, 1, 2):
        if len(levels) < 3:
            progress("other grids, for the errors", 0.99)
            other = _on_grid(p, power)
            if other["outcome"] == summary["outcome"]:
                levels[power] = other
            elif power > 0:
                cause = f"on a finer grid the outcome is {other['outcome']} ({other['reason']})"
                warning = f"these numbers belong to the grid, since {cause}: {finer(p).advice}"
                return {f"{name}_error": None for name in names} | {"warning": warning}

    def error(name: str) -> float | None:
        values = [levels[power][name] for power in sorted(levels)]
        if None in values:
            return None
        limit = continuum([Estimate(value, 0) for value in values], RATIO, error_orders(p))
        own = summary[name]
        distance = max(abs(own - limit.value) + limit.error, abs(own - levels[1][name]))
        return float(max(distance, _ROUND_OFF * abs(own)))

    return {f"{name}_error": error(name) for name in names}
