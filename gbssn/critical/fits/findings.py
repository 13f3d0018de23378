"""Fit the critical exponents to the runs of a search, and plan the further runs that this needs."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import TooFewDataError
from ...numerics.arrays import Array
from ...numerics.grids.extrapolation import Estimate
from ...spacetime.roles import Roles
from ..brackets import Bracket
from ..trials import Trial
from . import scaling
from .continuous import Shrinking, accumulation_time, steady_shrinking
from .periods import Centre, Echoes, echoes_between
from .types import collapse_type

FURTHEST = 4e-3  # The scaling laws are trusted up to this |p − p*|/p*.
NEAREST = 2  # Within this many bracket widths, the distance from p* is too uncertain.


class _Sampling(NamedTuple):
    spacing: float  # This is the step in ln|p − p*|.
    fewest: int
    most: int

    def count(self, span: float) -> int:
        return min(max(int(span / self.spacing), self.fewest), self.most)


# The masses need only a straight-line fit. The periodic fine structure ("wiggle") in the scaling of
# the curvature needs several runs per period.
_MASSES, _PEAKS = _Sampling(1.7, 4, 11), _Sampling(0.65, 15, 32)
_POWERS = _Sampling(1.2, 8, 16)  # A power law without a wiggle needs fewer.
_RUNS_PER_WIGGLE, _LONGEST_WIGGLE = 4, 1.5
# A central peak is taken on the run's slices, whose lapse collapses. So its corrections to the
# power law may fall as slowly as this power of the least length.
_SLOWEST_DECAY = 0.6
_MOST_RUNS = 128  # This is the limit on each side of the threshold.
ESTIMATES = (
    "threshold",
    "gamma",
    "wiggle_period",
    "p_star",
    "gamma_line",
    "gamma_mass",
    "gamma_charge",
    "gamma_final_mass",
    "mass_wiggle_period",
    "mass_prefactor",
    "echo_period",
    "accumulation_time",
    "central_amplitude",
    "lifetime_exponent",
    "threshold_mass",
)
_PERIODIC = ("wiggle_period", "mass_wiggle_period", "echo_period", "central_amplitude")


def _runs_on_side(
    bracket: Bracket, trials: Sequence[Trial], collapses: bool
) -> tuple[Array, list[Trial]]:
    """Return the runs in the scaling range on one side, with their distances from the bracket."""
    end, other = (bracket.supercritical, bracket.subcritical)[:: 1 if collapses else -1]
    outwards = math.copysign(1, end.value - other.value)
    nearest, furthest = 0.99 * (NEAREST - 1) * bracket.width, 1.01 * FURTHEST * bracket.scale
    runs = [t for t in trials if nearest <= outwards * (t.value - end.value) <= furthest]
    return np.array([outwards * (t.value - end.value) for t in runs]), runs


def _measurements(
    bracket: Bracket, trials: Sequence[Trial], collapses: bool, name: str
) -> tuple[Array, Array]:
    offsets, runs = _runs_on_side(bracket, trials, collapses)
    sizes = np.array([abs(t.summary.get(name) or 0) * (t.collapses == collapses) for t in runs])
    return offsets[sizes > 0], sizes[sizes > 0]


def _slope(
    bracket: Bracket, trials: Sequence[Trial], collapses: bool, name: str, log: bool = True
) -> Estimate:
    offsets, values = _measurements(bracket, trials, collapses, name)
    return scaling.slope(np.log(offsets + bracket.width / 2), np.log(values) if log else values)


def _runs_of_same_bounce(bracket: Bracket, trials: Sequence[Trial]) -> list[Trial]:
    """Leave out runs that collapse at an earlier bounce, which lie beyond another threshold."""
    return [t for t in trials if not t.collapses or t.bounces == bracket.supercritical.bounces]


def _type(bracket: Bracket, trials: Sequence[Trial]) -> dict[str, Any]:
    offsets, runs = _runs_on_side(bracket, _runs_of_same_bounce(bracket, trials), True)
    horizons = [(0.0, bracket.supercritical), *zip(offsets, runs, strict=True)]
    rows = [
        (math.log(offset + bracket.width / 2), t.summary["horizon_mass"], t.summary["proper_time"])
        for offset, t in horizons
        if t.collapses
    ]
    try:
        return {"type": collapse_type(*np.array(rows).T), "type_reason": None}
    except TooFewDataError as lack:
        return {"type": None, "type_reason": str(lack)}


def _is_charged(bracket: Bracket) -> bool:
    return bool(bracket.supercritical.summary.get("horizon_charge"))


def _echoes(bracket: Bracket, roles: Roles) -> Echoes:
    subcritical, supercritical = (
        Centre(end.centre[:, 0], end.centre[:, 1], roles.echoing)
        for end in (bracket.subcritical, bracket.supercritical)
    )
    return echoes_between(subcritical, supercritical)


def _shrinking(bracket: Bracket) -> Shrinking | None:
    """Return the continuously self-similar stretch of the closest subcritical run, if any."""
    steps, _, density = bracket.subcritical.centre.T
    return steady_shrinking(steps, density)


def _straight_line_gamma(bracket: Bracket, trials: Sequence[Trial], roles: Roles) -> Estimate:
    """Return γ from a straight line through the peaks of the observable that scales."""
    return _slope(bracket, trials, False, roles.scaling.peak).times(-1 / roles.scaling.dimension)


def _is_undersampled(
    bracket: Bracket, trials: Sequence[Trial], roles: Roles, spacing: float
) -> bool:
    """Tell whether this `spacing` would alias a wiggle of period Δ/2γ, as this search finds it."""
    try:
        period, gamma = _echoes(bracket, roles).period, _straight_line_gamma(bracket, trials, roles)
    except TooFewDataError:
        return False
    return 2 * gamma.value * spacing * _RUNS_PER_WIGGLE > period.value


def _missing_values(
    bracket: Bracket, trials: Sequence[Trial], collapses: bool, span: float, count: int
) -> list[float]:
    """Return the parameter values on one side that still need a run.

    They are taken from `count` equal steps in ln|p − p*|.
    """
    end = bracket.supercritical if collapses else bracket.subcritical
    steps, spacing = np.linspace(0, span, count + 1, retstep=True)
    taken = np.log(_runs_on_side(bracket, trials, collapses)[0] + bracket.width / 2)
    distances = [
        distance
        for distance in (NEAREST * bracket.width * np.exp(steps)).tolist()
        if not (abs(taken - math.log(distance)) < spacing / 2).any()
    ]
    values = {bracket.middle + math.copysign(d, end.value - bracket.middle) for d in distances}
    return sorted(values - {t.value for t in trials})


def wanted_values(bracket: Bracket, trials: Sequence[Trial], roles: Roles) -> list[float]:
    """Return the values that the fits still need, evenly spaced in ln|p − p*|.

    The supercritical side comes first, since its masses tell whether the subcritical side is
    needed.
    """
    span = math.log(FURTHEST / (NEAREST * bracket.delta))
    if span < 2:
        return []
    # Dense sampling is needed for the charge, which scatters more than the mass of the first
    # horizon, and for the late-time masses, whose wiggle must be resolved.
    is_dense = _is_charged(bracket) or "aged_mass" in bracket.supercritical.summary
    peaks = _POWERS if _shrinking(bracket) else _PEAKS
    horizons = peaks if is_dense else _MASSES
    values = _missing_values(bracket, trials, True, span, horizons.count(span))
    if values or _type(bracket, trials)["type"] != "II":
        return values
    count = peaks.count(span)
    while not (values := _missing_values(bracket, trials, False, span, count)) and peaks is _PEAKS:
        if 2 * count > _MOST_RUNS or not _is_undersampled(bracket, trials, roles, span / count):
            break
        count *= 2
    return values


def null_values(names: Sequence[str], reason: str) -> dict[str, Any]:
    values = {f"{name}{part}": None for name in names for part in ("", "_error")}
    return values | {f"{name}_reason": reason for name in names}


def nothing(reason: str) -> dict[str, Any]:
    """Return findings in which every value is None, with the reason beside it."""
    kinds = {"type": None, "type_reason": reason, "half_echoes": None}
    kinds |= {"self_similarity": None, "self_similarity_reason": reason}
    return kinds | null_values(ESTIMATES, reason)


def _try_fit(
    found: dict[str, Any], names: Sequence[str], fit: Callable[[], Sequence[Estimate]]
) -> None:
    try:
        for name, (value, error) in zip(names, fit(), strict=True):
            found.update({name: value, f"{name}_error": error})
            del found[f"{name}_reason"]
    except TooFewDataError as lack:
        found.update({f"{name}_reason": str(lack) for name in names})


def _fit_peaks(
    found: dict[str, Any], bracket: Bracket, trials: Sequence[Trial], peak: str, dimension: float
) -> None:
    offsets, peaks = _measurements(bracket, trials, False, peak)
    as_curvature = np.log(peaks) * (2 / dimension)

    def p_star(distance: Estimate) -> Estimate:
        inwards = math.copysign(distance.value, bracket.middle - bracket.subcritical.value)
        return Estimate(bracket.subcritical.value + inwards, distance.error)

    def power() -> list[Estimate]:
        gamma, threshold, _ = scaling.power_law(
            offsets, as_curvature, bracket.width, _SLOWEST_DECAY
        )
        return [gamma, p_star(threshold)]

    def curvature() -> list[Estimate]:
        longest = math.inf
        if found.get("echo_period") and (line := found["gamma_line"] or 0) > 0:
            # The period is limited by this search's own Δ/2γ, since a slow drift can outweigh a
            # faint wiggle.
            longest = _LONGEST_WIGGLE * found["echo_period"] / (2 * line)
        gamma, period, threshold, _ = scaling.wiggle(offsets, as_curvature, bracket.width, longest)
        return [gamma, period, p_star(threshold)]

    _try_fit(
        found, ["gamma_line"], lambda: [_slope(bracket, trials, False, peak).times(-1 / dimension)]
    )
    if found.get("self_similarity") == "continuous":
        _try_fit(found, ["gamma", "p_star"], power)
    else:
        _try_fit(found, ["gamma", "wiggle_period", "p_star"], curvature)


def peak_values(bracket: Bracket, trials: Sequence[Trial]) -> list[float]:
    """Return the parameter values at which `peak_findings` still needs runs."""
    span = math.log(FURTHEST / (NEAREST * bracket.delta))
    return _missing_values(bracket, trials, False, span, _PEAKS.count(span)) if span >= 2 else []


def peak_findings(
    bracket: Bracket | None, trials: Sequence[Trial], peak: str, dimension: float, lack: str
) -> dict[str, Any]:
    """Fit the scaling law to the peaks of one quantity, in runs of any system.

    `lack` is the reason that is reported if there is no bracket.
    """
    found = null_values(ESTIMATES[:5], lack)
    if bracket:
        _fit_peaks(found, bracket, trials, peak, dimension)
    return found


def findings(bracket: Bracket | None, trials: Sequence[Trial], roles: Roles) -> dict[str, Any]:
    """Return the type of collapse and every critical exponent that the runs of a search give."""
    if bracket is None:
        return nothing("there is no bracket")
    kind = _type(bracket, trials)
    found = (
        nothing(kind["type_reason"] or f"it does not apply to type {kind['type']} collapse") | kind
    )

    def lifetime() -> list[Estimate]:
        runs = _runs_of_same_bounce(bracket, trials)
        return [_slope(bracket, runs, True, "time", log=False).times(-1)]

    def threshold_mass() -> list[Estimate]:
        if (star := bracket.supercritical.summary.get("star_mass")) is None:
            raise TooFewDataError("the closest run did not measure it: lower search.tolerance")
        return [Estimate(*star)]

    def mass_law() -> Sequence[Estimate]:
        if "aged_mass" not in bracket.supercritical.summary:
            raise TooFewDataError("it needs search.masses = true")
        offsets, masses = _measurements(bracket, trials, True, "aged_mass")
        if shrinking:
            return scaling.power_law(offsets, -2 * np.log(masses), bracket.width)[:1]
        return scaling.wiggle(offsets, -2 * np.log(masses), bracket.width)[:2]

    def prefactor() -> list[Estimate]:
        """Fit M/M_H = 𝒦 (δ − δc)^γ, in which δ is the compaction."""
        if not ({"aged_mass", "compaction"} <= bracket.supercritical.summary.keys() and shrinking):
            raise TooFewDataError("it needs a fluid in a universe, and search.masses = true")
        runs = [t for t in _runs_on_side(bracket, trials, True)[1] if t.summary.get("aged_mass")]
        offsets, masses = _measurements(bracket, trials, True, "aged_mass")
        law = scaling.power_law(offsets, -2 * np.log(masses), bracket.width)
        middle, end = runs[len(runs) // 2], bracket.supercritical
        slope = (middle.summary["compaction"] - end.summary["compaction"]) / (
            middle.value - end.value
        )
        value = math.exp(-law.constant.value / 2) / abs(slope) ** law.gamma.value
        return [Estimate(value, value * law.constant.error / 2)]

    def echoing() -> list[Estimate]:
        *estimates, found["half_echoes"] = _echoes(bracket, roles)
        return list(estimates)

    if found["type"] == "I":
        _try_fit(found, ["lifetime_exponent"], lifetime)
        _try_fit(found, ["threshold_mass"], threshold_mass)
        return found
    if shrinking := _shrinking(bracket):
        found |= null_values(_PERIODIC, "the critical solution is continuously self-similar")
        steps = bracket.subcritical.centre[:, 0]
        _try_fit(found, ["accumulation_time"], lambda: [accumulation_time(steps, shrinking)])
    else:
        _try_fit(found, ["echo_period", "accumulation_time", "central_amplitude"], echoing)
    if shrinking or found["echo_period"]:
        found["self_similarity"] = "continuous" if shrinking else "discrete"
        del found["self_similarity_reason"]
    else:
        found["self_similarity_reason"] = found["echo_period_reason"]
    if found["type"] == "II":
        _fit_peaks(found, bracket, trials, roles.scaling.peak, roles.scaling.dimension)
        _try_fit(found, ["gamma_mass"], lambda: [_slope(bracket, trials, True, "horizon_mass")])
        _try_fit(
            found, ["gamma_final_mass", "mass_wiggle_period"][: 1 if shrinking else 2], mass_law
        )
        _try_fit(found, ["mass_prefactor"], prefactor)
        found["gamma_charge_reason"] = "the horizons have no charge"
        if _is_charged(bracket):
            charge = "horizon_charge"
            _try_fit(found, ["gamma_charge"], lambda: [_slope(bracket, trials, True, charge)])
    return found
