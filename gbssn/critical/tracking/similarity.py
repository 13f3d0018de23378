"""Measure Δ, γ and how each variable repeats, along a track of the critical solution."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import TooFewDataError
from ...numerics.arrays import Array
from ...numerics.grids.extrapolation import Estimate
from ...numerics.grids.interpolation import resample
from ...spacetime.roles import Roles
from ..fits.continuous import Shrinking
from ..fits.periods import Centre, peaks
from .rounds import Track, central_series, profile_names

_TRANSIENT_HALF_ECHOES = 4  # After this many half echoes, little is left of the initial data.
_NEAR_ZONE = np.geomspace(0.05, 2, 60)  # Profiles are compared at these values of R/(T* − T).
_PERTURBATION = 1e-5  # A perturbation of this relative size is linear, yet far above round-off.
_NEGLIGIBLE_CHANGE = 0.02  # A relative change of shape or of ln(size) below this counts as none.


class Measures(NamedTuple):
    echo_period: Estimate
    gamma: Estimate
    central_amplitude: Estimate


def _late_time_mean(values: Array) -> Estimate:
    """Return the mean of the later values, with its error.

    The error covers the effect of dropping their first third, and twice the standard error. The
    values are differences, so the weights are those of a straight line through their running sum.
    """

    def mean(part: Array) -> float:
        rising = np.arange(1, len(part) + 1)
        return float(np.average(part, weights=rising * rising[::-1]))

    late = values[min(_TRANSIENT_HALF_ECHOES, len(values) - 2) :]
    scatter = 2 * late.std() / np.sqrt(len(late))
    later = mean(late[len(late) // 3 :])
    return Estimate(later, float(np.hypot(later - mean(late), scatter)))


def centre_of(track: Track, roles: Roles) -> Centre:
    steps, field, _ = central_series(track)[0]
    return Centre(steps, field, roles.echoing)


def _change_of_peaks(centre: Centre, mode: Array) -> Array:
    """Return how the unstable `mode` changes each extremum. A time shift changes none."""
    near = centre.around(centre.extrema)
    steps, field, change = centre.steps[near], centre.field[near], mode[:, near]
    size = _PERTURBATION * abs(field).max(axis=0) / abs(change[1]).max(axis=0)
    more, less = (peaks(steps + x * change[0], field + x * change[1]) for x in (size, -size))
    return np.asarray((more - less) / size)


def measures(track: Track, roles: Roles) -> Measures:
    """Return Δ, γ and the central amplitude of a discretely self-similar track."""
    centre, mode = centre_of(track, roles), central_series(track)[1]
    if len(centre.zeros) < 6:
        raise TooFewDataError(
            f"the central {centre.name} has {len(centre.zeros)} zeros, and the fits need 6"
        )
    period = _late_time_mean(centre.periods())
    growth = np.log(abs(_change_of_peaks(centre, mode)))
    rate = _late_time_mean(growth[2:] - growth[:-2] - centre.dimension * period.value)
    gamma = period.value / rate.value
    sizes = centre.amplitudes(centre.accumulation(len(centre.zeros) - 1, period.value))
    error = gamma * math.hypot(rate.error / rate.value, period.error / period.value)
    return Measures(period, Estimate(gamma, error), _late_time_mean(sizes))


def continuous_gamma(track: Track, shrinking: Shrinking) -> Estimate:
    """Return γ from the unstable mode, whose share of the density grows as (T* − T)^(−1/γ)."""
    series, mode = central_series(track)
    ends = np.cumsum([len(leg.subcritical) for leg in track.legs])[1:] - 1
    ends = ends[(shrinking.steps.start <= ends) & (ends < shrinking.steps.stop)]
    if len(ends) < 4:
        raise TooFewDataError("the track is too short: raise search.half_echoes")
    growth = np.diff(np.log(abs(mode[2] / series[2])[ends]))
    return _late_time_mean(np.diff(np.log(series[2][ends])) / (2 * growth))


def continuous_profiles(
    track: Track, roles: Roles, shrinking: Shrinking
) -> tuple[Array, dict[str, Array]]:
    """Return T* − T at the end of each late round, and the profiles there."""
    ends = np.cumsum([len(leg.subcritical) for leg in track.legs])[-len(track.late_snapshots) :] - 1
    density = central_series(track)[0][2]
    remaining = shrinking.time_left[-1] * np.sqrt(density[shrinking.steps][-1] / density[ends])
    return remaining, _tabulated(track.late_snapshots, roles, remaining)


def _tabulated(snapshots: Sequence[Array], roles: Roles, remaining: Array) -> dict[str, Array]:
    names = profile_names(roles)
    table = np.full((len(names), len(snapshots), max(s.shape[1] for s in snapshots)), np.nan)
    for k, snapshot in enumerate(snapshots):
        table[:, k, : snapshot.shape[1]] = snapshot
    profiles = dict(zip(names, table, strict=True))
    profiles |= {name: profiles[name] + offset for name, offset in roles.geometry.items()}
    return profiles | {"similarity_radius": profiles["areal_radius"] / remaining[:, None]}


def self_similar_profiles(
    track: Track, roles: Roles, period: float
) -> tuple[Array, dict[str, Array]]:
    """Return T* − T at each snapshot, and the profiles there. `similarity_radius` is R/(T* − T)."""
    centre = centre_of(track, roles)
    remaining = centre.crossing_times() - centre.accumulation(len(centre.zeros) - 1, period)
    # The last zero may have a snapshot and yet be too near the end to count.
    spare = np.count_nonzero(np.diff(np.sign(centre.field[int(centre.zeros[-1]) + 1 :])))
    snapshots = track.snapshots[: len(track.snapshots) - spare][-len(remaining) :]
    remaining = remaining[-len(snapshots) :]
    return remaining, _tabulated(snapshots, roles, remaining)


def _comparison(earlier: Array, later: Array, period: float) -> tuple[float, float]:
    """Return s and the relative mismatch, in the fit later = exp(−sΔ)·earlier."""
    factor = np.sqrt((later @ later) / (earlier @ earlier))
    mismatch = abs(later - factor * earlier).max() / abs(later).max()
    return float(-np.log(factor) / period), float(mismatch)


def repetition(
    profiles: dict[str, Array], roles: Roles, period: float
) -> dict[str, dict[str, str | float]]:
    """Return whether each variable is (T* − T)^exponent times a periodic function.

    Profiles that are a whole echo apart are compared near the centre, at equal R/(T* − T).
    """
    names = (roles.echoing.name, roles.lapse, *roles.geometry, roles.shift)
    compared = {name: profiles[name] for name in names}
    compared[f"exp_{roles.conformal_factor}"] = np.exp(profiles[roles.conformal_factor])
    verdicts: dict[str, dict[str, str | float]] = {}
    for name, rows in compared.items():
        if not np.nan_to_num(rows).any():
            continue
        near = [
            resample(np.log(x[x < 10]), row[x < 10], np.log(_NEAR_ZONE))
            for x, row in zip(
                np.nan_to_num(profiles["similarity_radius"], nan=np.inf), rows, strict=True
            )
        ]
        changes = [_comparison(a, b, period) for a, b in zip(near, near[2:], strict=False)][-6:]
        exponents, mismatches = np.array(changes).T
        exponent, spread = float(exponents[-2:].mean()), float(np.ptp(exponents))
        if mismatches[-2:].max() > _NEGLIGIBLE_CHANGE or spread * period > 5 * _NEGLIGIBLE_CHANGE:
            behaviour = "drifts"
        else:
            behaviour = "repeats" if abs(exponent) * period < _NEGLIGIBLE_CHANGE else "rescales"
        verdicts[name] = {
            "behaviour": behaviour,
            "exponent": exponent,
            "exponent_error": spread,
            "mismatch": float(mismatches[-2:].max()),
        }
    return verdicts
