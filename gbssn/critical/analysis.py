"""From the runs of a search to the critical exponents, and the further runs that they need."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..numerics.arrays import Array
from . import scaling
from .brackets import Bracket
from .periods import Centre, echoes_between
from .scaling import Estimate, TooFewDataError
from .trials import Trial

FURTHEST = 4e-3  # |p − p*|/p* beyond which the scaling laws are not trusted
NEAREST = 2  # bracket widths
_TYPE_I_SLOPE = 0.15  # of ln M against ln|p − p*|
_ESTIMATES = (
    "gamma",
    "wiggle_period",
    "p_star",
    "gamma_line",
    "gamma_mass",
    "echo_period",
    "accumulation_time",
    "central_amplitude",
    "lifetime_exponent",
    "threshold_mass",
)


def _side(bracket: Bracket, trials: Sequence[Trial], collapses: bool) -> tuple[Array, list[Trial]]:
    """The runs in the scaling range on one side, with their distances from that end."""
    end, other = (bracket.collapsing, bracket.quiet)[:: 1 if collapses else -1]
    outwards = math.copysign(1, end.value - other.value)
    nearest, furthest = 0.99 * (NEAREST - 1) * bracket.width, 1.01 * FURTHEST * bracket.scale
    runs = [t for t in trials if nearest <= outwards * (t.value - end.value) <= furthest]
    return np.array([outwards * (t.value - end.value) for t in runs]), runs


def _measured(
    bracket: Bracket, trials: Sequence[Trial], collapses: bool, name: str
) -> tuple[Array, Array]:
    offsets, runs = _side(bracket, trials, collapses)
    sound = np.array([t.collapses == collapses and t.summary[name] > 0 for t in runs], bool)
    return offsets[sound], np.array(
        [t.summary[name] for t, kept in zip(runs, sound, strict=True) if kept]
    )


def _slope(
    bracket: Bracket, trials: Sequence[Trial], collapses: bool, name: str, log: bool = True
) -> Estimate:
    offsets, values = _measured(bracket, trials, collapses, name)
    return scaling.slope(np.log(offsets + bracket.width / 2), np.log(values) if log else values)


def collapse_type(bracket: Bracket, trials: Sequence[Trial], has_scale: bool) -> str | None:
    """Type I if the horizon's mass levels off towards the threshold, type II if it shrinks.

    Only a field with a length scale of its own can have a least mass.
    """
    if not has_scale:
        return "II"
    offsets, masses = _measured(bracket, trials, True, "horizon_mass")
    x = np.log(offsets + bracket.width / 2)
    if len(x) < 4 or np.ptp(x) < 4.5:
        return None
    # The first horizon's mass depends on the phase at which it forms; medians ride that out.
    first, second = np.triu_indices(len(x), 1)
    apart = abs(x[first] - x[second]) > np.ptp(x) / 3
    slopes = np.log(masses[first] / masses[second])[apart] / (x[first] - x[second])[apart]
    return "I" if np.median(slopes) < _TYPE_I_SLOPE else "II"


def wanted_values(bracket: Bracket, trials: Sequence[Trial], has_scale: bool) -> list[float]:
    """Even in ln|p − p*|: first the collapsing side, whose masses tell if the other is needed."""
    span = math.log(FURTHEST / (NEAREST * bracket.delta))
    for collapses, count in ((True, min(span / 1.7, 11)), (False, min(max(span / 0.65, 15), 32))):
        if span < 2 or (not collapses and collapse_type(bracket, trials, has_scale) != "II"):
            break
        end = bracket.collapsing if collapses else bracket.quiet
        steps, spacing = np.linspace(0, span, max(int(count), 4) + 1, retstep=True)
        taken = np.log(_side(bracket, trials, collapses)[0] + bracket.width / 2)
        distances = [
            distance
            for distance in (NEAREST * bracket.width * np.exp(steps)).tolist()
            if not (abs(taken - math.log(distance)) < spacing / 2).any()
        ]
        values = {bracket.middle + math.copysign(d, end.value - bracket.middle) for d in distances}
        if values := values - {t.value for t in trials}:
            return sorted(values)
    return []


def nothing(reason: str) -> dict[str, Any]:
    """Every value is null, with the reason beside it."""
    values = {f"{name}{part}": None for name in _ESTIMATES for part in ("", "_error")}
    return {"type": None, "half_echoes": None, **values} | {
        f"{n}_reason": reason for n in _ESTIMATES
    }


def findings(bracket: Bracket | None, trials: Sequence[Trial], has_scale: bool) -> dict[str, Any]:
    if bracket is None:
        return nothing("there is no bracket")
    if (kind := collapse_type(bracket, trials, has_scale)) is None:
        return nothing("too few horizons lie near the threshold to tell type I from type II")
    found = nothing(f"it does not apply to type {kind} collapse")
    found["type"] = kind

    def attempt(names: Sequence[str], fit: Callable[[], Sequence[Estimate]]) -> None:
        try:
            for name, (value, error) in zip(names, fit(), strict=True):
                found.update({name: value, f"{name}_error": error})
                del found[f"{name}_reason"]
        except TooFewDataError as lack:
            found.update({f"{name}_reason": str(lack) for name in names})

    def scaled(estimate: Estimate, factor: float) -> list[Estimate]:
        return [Estimate(factor * estimate.value, abs(factor) * estimate.error)]

    def lifetime() -> list[Estimate]:
        if bracket.delta > FURTHEST / 1000:  # over less, a later bounce can pass for the threshold
            raise TooFewDataError("the runs span under three decades in |p − p*|")
        return scaled(_slope(bracket, trials, True, "time", log=False), -1)

    def threshold_mass() -> list[Estimate]:
        offsets, masses = _measured(bracket, trials, True, "horizon_mass")
        closest = masses[offsets <= np.median(offsets)]
        return [Estimate(float(closest.mean()), float(np.ptp(closest)))]

    def curvature() -> list[Estimate]:
        offsets, ricci = _measured(bracket, trials, False, "max_central_ricci")
        gamma, period, threshold, _ = scaling.wiggle(offsets, np.log(ricci), bracket.width)
        inwards = math.copysign(threshold.value, bracket.middle - bracket.quiet.value)
        return [gamma, period, Estimate(bracket.quiet.value + inwards, threshold.error)]

    def echoing() -> list[Estimate]:
        ends = (Centre(*end.centre.T) for end in (bracket.quiet, bracket.collapsing))
        *estimates, found["half_echoes"] = echoes_between(*ends)
        return list(estimates)

    if kind == "I":
        attempt(["lifetime_exponent"], lifetime)
        attempt(["threshold_mass"], threshold_mass)
        return found
    attempt(["gamma", "wiggle_period", "p_star"], curvature)
    attempt(
        ["gamma_line"], lambda: scaled(_slope(bracket, trials, False, "max_central_ricci"), -0.5)
    )
    attempt(["gamma_mass"], lambda: [_slope(bracket, trials, True, "horizon_mass")])
    attempt(["echo_period", "accumulation_time", "central_amplitude"], echoing)
    return found
