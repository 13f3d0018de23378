"""The causes for which a run fails, and the changes of parameters that may cure each."""

from enum import StrEnum
from typing import Any, NamedTuple

from ...evolution.grids import resolution
from ...parameters.model import Parameters


class Cause(StrEnum):
    """Why a run failed. Its summary holds this as `cause`."""

    UNDER_RESOLVED = "under-resolved"
    GAUGE_SHOCK = "gauge-shock"
    ILL_POSED = "ill-posed"
    SOLVER = "solver"
    STEP_LIMIT = "step-limit"


class Remedy(NamedTuple):
    advice: str
    changes: dict[str, Any]
    is_refinement: bool = False


def finer(p: Parameters) -> Remedy:
    """Return the remedy that doubles the resolution, in space and in time."""
    changes = resolution(p, 2)
    advice = "set " + " and ".join(f"{key} = {value:.6g}" for key, value in changes.items())
    return Remedy(advice, changes, is_refinement=True)


def other_slicing(p: Parameters) -> Remedy:
    """Return the remedy that takes the most robust slicing besides the present one.

    Maximal slicing forms no shock and keeps its lapse positive, but it needs spherical symmetry
    and a direct solver.
    """
    excluded = {p.gauge.lapse, "maximal" * (p.scheme.integrator == "gauss-seidel")}
    lapse = next(name for name in p.symmetry.robust_slicings if name not in excluded)
    if p.is_expanding and p.time.past_horizon:  # A hole's exterior continues only the usual slices.
        changes = {"gauge.lapse": lapse, "time.past_horizon": False}
        return Remedy(f"set gauge.lapse = {lapse} and time.past_horizon = false", changes)
    return Remedy(f"set gauge.lapse = {lapse}", {"gauge.lapse": lapse})


def remedies(p: Parameters, cause: str | None) -> list[Remedy]:
    """Return the remedies for a failure, the likeliest first."""
    if cause == Cause.ILL_POSED:
        return []
    found = [finer(p), other_slicing(p)]
    if cause == Cause.GAUGE_SHOCK or p.gauge.lapse == "harmonic":  # No grid removes a shock.
        found.reverse()
    if p.scheme.implicit == "core" and not p.is_explicit:
        found.append(Remedy("set scheme.implicit = everywhere", {"scheme.implicit": "everywhere"}))
    if not p.grid.refine and "grid.refine" not in dict(p.data.defaults):
        found.insert(0, Remedy("set grid.refine = true", {"grid.refine": True}))
    if p.time.step:
        found.insert(0, Remedy("set time.step = none", {"time.step": None}))
    elif p.time.step_scale > 1:
        found.insert(0, Remedy("set time.step_scale = 1", {"time.step_scale": 1}))
    return found
