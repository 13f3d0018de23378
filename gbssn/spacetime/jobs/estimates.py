"""Extrapolate the runs of one job at several resolutions to the continuum, with errors.

A *level* n is the resolution that is √2ⁿ times as fine as the one that the parameters give.
"""

from collections.abc import Mapping
from itertools import takewhile
from typing import Any

from ...evolution.grids import RATIO, error_orders
from ...numerics.grids.extrapolation import Estimate, continuum
from ...parameters.model import Parameters
from ..rules.remedies import Cause, remedies

Summary = dict[str, Any]
Levels = Mapping[int, Summary]

TOLERANCE = 0.01  # A larger relative error in one of the main numbers calls for a finer grid.
# Near a threshold the main numbers are powers of the distance from it. If they are known this well,
# so is that distance, and the continuum lies on the same side. In type I collapse it is the time
# of the outcome that depends on the distance, and only logarithmically.
_DECISIVE, _DECISIVE_TIME = 0.1, 0.02
# Values are interpolated between points and steps, which may leave this share of the last
# difference between two grids.
_IRREGULAR = 0.5
_ROUND_OFF = 1e-12  # A run's many steps leave at least this relative error.
_WEAK_FIELD = 0.1  # A spacetime whose 2m/R stays below this is far from any threshold.
_MAIN = (
    "adm_mass",
    "max_central_density",
    "max_central_contrast",
    "max_kretschmann",
    "horizon_mass",
    "final_mass",
)
WORST_BALANCE = 1e-3  # This share of the mass may be missing at null infinity.
# These describe a grid's run and not the spacetime. The first ones only serve the decisions here.
_PRIVATE = ("largest_compactness", "lapse_turned_negative")
_OF_THE_GRID = (
    *_PRIVATE,
    "constraint_violation",
    "spoilt_from",
    "excision_time",
    "added_mass",
    "epsilon",
)
_OF_THE_LAST_SLICE = ("time", "time_ms", "proper_time", "bondi_mass")
_OF_THE_STORED_RUN = (
    "grid_outcome",
    "proper_time_reason",
    "steps",
    "angles",
    "kernel_hash",
    "instruction_set",
)
_OF_THE_DATA = ("adm_mass", "star_frequency", "compaction", "peak_radius", "shape_parameter")
_PHYSICAL_UNITS = {"radius": "km", "time": "ms", "horizon_time": "ms"}


def has_failed(run: Summary) -> bool:
    return run.get("outcome") == "failed"


def with_physical_units(p: Parameters, summary: Summary) -> Summary:
    """Return the summary with lengths and times in km and ms too, if masses are in solar masses."""
    if not (units := p.physical_units):
        return summary
    more = {
        f"{name}_{unit}{ending}": units[unit] * summary[name + ending]
        for name, unit in _PHYSICAL_UNITS.items()
        for ending in ("", "_error")
        if summary.get(name + ending) is not None
    }
    return summary | more | {"mass_unit": "solar mass"}


def _physical_names(run: Summary) -> list[str]:
    numbers = (name for name, value in run.items() if isinstance(value, float))
    return [name for name in numbers if name not in _OF_THE_GRID and not name.endswith("_error")]


def _agreeing(levels: Levels) -> list[Summary]:
    """Return the finest consecutive runs that have one outcome, the coarsest first.

    A failure of the finest alone is passed over.
    """
    runs = [levels[level] for level in sorted(levels, reverse=True)]
    if len(runs) > 1 and has_failed(runs[0]) and not has_failed(runs[1]):
        runs = runs[1:]
    return list(takewhile(lambda run: run.get("outcome") == runs[0].get("outcome"), runs))[::-1]


def _estimate(p: Parameters, runs: list[Summary], name: str, own_errors: bool) -> Estimate | None:
    """Return the continuum's value, if at least the two finest of the `runs` have that number."""
    having = list(takewhile(lambda run: run.get(name) is not None, runs[::-1]))[::-1]
    values = [Estimate(run[name], own_errors * (run.get(f"{name}_error") or 0)) for run in having]
    if len(values) < 2:
        return None
    found = continuum(values, RATIO, error_orders(p), _IRREGULAR)
    return found._replace(error=max(found.error, _ROUND_OFF * abs(found.value)))


def _worst_error(p: Parameters, runs: list[Summary]) -> float:
    """Return the largest relative truncation error of the main numbers."""
    found = (_estimate(p, runs, name, False) for name in _MAIN)
    return max((each.error / abs(each.value) for each in found if each and each.value), default=0)


def _time_converges(runs: list[Summary]) -> bool:
    """Return whether the two finest runs reach their outcome at nearly the same time."""
    name = "time" if any(run.get("horizon_time") is None for run in runs[-2:]) else "horizon_time"
    (first, first_step), (second, second_step) = (
        (run[name], run.get(f"{name}_error") or 0) for run in runs[-2:]
    )
    return bool(abs(first - second) <= _DECISIVE_TIME * second + first_step + second_step)


def _is_decided(p: Parameters, runs: list[Summary]) -> bool:
    if len(runs) < 2:
        return False
    if runs[-1].get("largest_compactness", 0) < _WEAK_FIELD:
        return True
    if p.is_explicit:  # A shock's peak at the centre has no order of convergence to go by.
        pairs = ([run.get(name) or 0 for run in runs[-2:]] for name in _MAIN)
        return all(abs(a - b) <= 2 * _DECISIVE * abs(b) for a, b in pairs) and _time_converges(runs)
    return _worst_error(p, runs) <= _DECISIVE and _time_converges(runs)


def _loses_energy(run: Summary) -> bool:
    return bool(
        (run.get("radiated_energy_error") or 0) > WORST_BALANCE * abs(run.get("adm_mass", 0)) > 0
    )


def levels_wanted(p: Parameters, levels: Levels) -> int:
    """Return how many finer runs to make next: none, one, or two if one cannot be enough."""
    runs = _agreeing(levels)
    if has_failed(runs[-1]):
        # These causes lie in the equations, or else a finer grid only makes them worse.
        lasting = (Cause.GAUGE_SHOCK, Cause.ILL_POSED, Cause.STEP_LIMIT)
        return 0 if len(runs) > 1 and all(run["cause"] in lasting for run in runs[-2:]) else 2
    if len(runs) < 3:
        return 3 - len(runs)
    if (error := _worst_error(p, runs)) > TOLERANCE:
        return 1 + (error > TOLERANCE * RATIO ** min(error_orders(p)))
    return int(not _is_decided(p, runs) or _loses_energy(runs[-1]))


def _withdrawn(name: str, reason: str) -> Summary:
    return {name: None, f"{name}_error": None, f"{name}_reason": reason}


def on_one_grid(run: Summary) -> Summary:
    """Return a run's summary as it is shown without other resolutions, and so without errors."""
    shown = {n: v for n, v in run.items() if n not in _PRIVATE and not n.endswith("_error")}
    if run.get("lapse_turned_negative"):
        reason = f"the central lapse turned negative, as {run['slicing']} slicing allows"
        shown |= {"proper_time": None, "proper_time_reason": reason}
    return shown | ({"grid_outcome": run["outcome"]} if "outcome" in run else {})


def _failure(p: Parameters, levels: Levels, finest: Summary) -> str:
    """Return the reason of a failure, without the advice to refine, which has been tried."""
    if finest["cause"] in (Cause.ILL_POSED, Cause.STEP_LIMIT):
        return str(finest["reason"])
    tried = f"; it fails on a grid {RATIO ** max(levels):.3g} times as fine too" * (max(levels) > 0)
    others = [each.advice for each in remedies(p, finest["cause"]) if not each.is_refinement]
    return finest["reason"].partition("; ")[0] + tried + "".join(f"; {a}" for a in others[:1])


def _indecision(levels: Levels) -> str:
    outcomes = ", ".join(levels[level]["outcome"] for level in sorted(levels))
    return (
        f"the data lie within the truncation error of a threshold: grids from "
        f"{RATIO ** min(levels):.2g} to {RATIO ** max(levels):.2g} times as fine give {outcomes}, "
        "and their numbers do not converge yet"
    )


def in_the_continuum(p: Parameters, stored: Summary, levels: Levels) -> Summary:
    """Return the best estimate of each physical number, with its error, and of the outcome.

    `stored` is the summary of the run that is kept, and `levels` are those of the runs of `p`.
    """
    runs, own = _agreeing(levels), on_one_grid(stored)
    finest = on_one_grid(runs[-1])
    kept = (*_OF_THE_GRID, *_OF_THE_LAST_SLICE, *_OF_THE_STORED_RUN)
    result = {name: value for name, value in finest.items() if name not in kept}
    result |= {name: value for name, value in own.items() if name in kept}

    lack = None
    if has_failed(finest):
        lack, result["reason"] = "the run failed", _failure(p, levels, finest)
    elif "outcome" in finest and not _is_decided(p, runs):
        lack = "the outcome is undecided"
        result |= {"outcome": "undecided", "reason": _indecision(levels), "warning": None}
    elif own.get("outcome") == finest.get("outcome") and "reason" in own:
        result["reason"] = (
            own["reason"] if own["slicing"] == finest["slicing"] else finest["reason"]
        )
    is_alike = all(own.get(name) == result.get(name) for name in ("outcome", "slicing"))

    everything = [levels[level] for level in sorted(levels)]
    for name in _physical_names(result):
        found = _estimate(p, everything if name in _OF_THE_DATA else runs, name, True)
        if name in _OF_THE_LAST_SLICE:
            has_limit = is_alike and stored.get(f"{name}_error", 0) is not None
            error = abs(result[name] - found.value) + found.error if found and has_limit else None
            result[f"{name}_error"] = error
        elif lack and name not in _OF_THE_DATA:
            result |= _withdrawn(name, lack)
        elif found:
            result |= {name: found.value, f"{name}_error": found.error}
        else:
            result |= _withdrawn(name, "only one grid could measure it")
    if not lack and _loses_energy(runs[-1]):
        result |= _withdrawn("radiated_energy", finest["warning"]) | {"warning": None}
    return result | {"finest_resolution": round(RATIO ** max(levels), 2)}
