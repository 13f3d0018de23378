"""The error of each number of a run, from the same run on two other grids."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..evolution.grids import RATIO, error_orders, resolution
from ..execution.jobs import Progress
from ..numerics.extrapolation import Estimate, continuum
from ..parameters.model import Parameters
from ..parameters.reading import changed
from .infinity import with_radiation
from .probes import Probes
from .remedies import finer
from .symmetries import rules_of

_ROUND_OFF = 1e-14
_OF_THE_RUN = ("constraint_violation", "spoilt_from", "excision_time")  # and not of the spacetime


def final_summary(p: Parameters) -> dict[str, Any]:
    """Of a run that records nothing."""
    spacetime, start = rules_of(p).begin(p)
    probes, times, tube = Probes(p, spacetime.scales), [], []
    for state, reading, verdict in spacetime.history(start):
        if p.output.infinity:
            times.append(state.time)
            tube.append(probes.sample(reading)[:, -1])
        if verdict:
            summary = spacetime.summary(state, reading, verdict)
    if not p.output.infinity:
        return summary
    found = dict(zip(probes.names, np.transpose(tube), strict=True))
    return with_radiation(p, spacetime.scales, summary, np.array(times), found)[0]


def _on_grid(p: Parameters, power: int) -> dict[str, Any]:
    try:
        return final_summary(changed(p, resolution(p, RATIO**power)))
    except InputError as error:
        return {"outcome": "failed", "reason": str(error)}


def hole_errors(p: Parameters, summary: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    """Cautious ones for a hole's mass and its radiation, from one other grid.

    Nothing in the run itself shows how far its grid has moved the threshold.
    """
    progress("another grid, for the error of the mass", 0.99)
    names = [name for name in ("final_mass", "radiated_energy") if summary.get(name) is not None]
    for power, factor in ((-1, 1), (1, 2)):
        other = _on_grid(p, power)
        if other.get("final_mass") and all(other[name] is not None for name in names):
            gaps = {n: max(abs(summary[n] - other[n]), _ROUND_OFF * summary[n]) for n in names}
            return {f"{n}_error": summary[f"{n}_error"] + factor * gaps[n] for n in names}
    return _of_the_grid(p, names, other)


def _of_the_grid(p: Parameters, names: list[str], finer_run: Mapping[str, Any]) -> dict[str, Any]:
    cause = f"on a finer grid the outcome is {finer_run['outcome']} ({finer_run['reason']})"
    warning = f"these numbers belong to the grid, since {cause}: {finer(p).advice}"
    return {f"{name}_error": None for name in names} | {"warning": warning}


def errors_of(p: Parameters, summary: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    """NAME_error for each physical number: how far it may lie from the continuum's."""
    names = [n for n, v in summary.items() if isinstance(v, float)]
    names = [name for name in names if name not in _OF_THE_RUN and not name.endswith("_error")]
    levels = {0: summary}
    for power in (-1, 1, 2):
        if len(levels) < 3:
            progress("other grids, for the errors", 0.99)
            other = _on_grid(p, power)
            if other["outcome"] == summary["outcome"]:
                levels[power] = other
            elif power > 0:
                return _of_the_grid(p, names, other)

    def error(name: str) -> float | None:
        values: list[Any] = [levels[power].get(name) for power in sorted(levels)]
        if None in values:
            return None
        limit = continuum([Estimate(value, 0) for value in values], RATIO, error_orders(p))
        own = summary[name]
        distance = max(abs(own - limit.value) + limit.error, abs(own - levels[1][name]))
        return float(max(distance, _ROUND_OFF * abs(own), summary.get(f"{name}_error") or 0))

    return {f"{name}_error": error(name) for name in names}
