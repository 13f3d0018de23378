"""Fit scaling laws in the distance from the threshold. No fit starts from a known exponent."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...errors import TooFewDataError
from ...numerics.arrays import Array
from ...numerics.grids.extrapolation import Estimate

_FEWEST_FOR_A_LINE = 4
_FEWEST_FOR_A_POWER = 7
_FEWEST_FOR_A_WIGGLE = 12


class Wiggle(NamedTuple):
    """The fit of ln R = c − 2γ x + f(x), where x = ln|p − p*| and f is the periodic wiggle."""

    gamma: Estimate
    period: Estimate
    threshold: Estimate
    coefficients: Array


def _windows(x: Array, fewest: int, shortest: float) -> Iterator[Array]:
    """Yield masks that select all the data, and then the data less up to 30% at either end."""
    for near in (0, 0.15, 0.3):
        for far in (0, 0.15, 0.3):
            inside = (x >= x.min() + near * np.ptp(x)) & (x <= x.max() - far * np.ptp(x))
            if not near + far or (inside.sum() >= fewest and np.ptp(x[inside]) >= shortest):
                yield inside


def _over_windows(estimates: list[Estimate]) -> Estimate:
    """Return the median, with an error that covers every window and the scatter within one."""
    values, errors = np.array(estimates).T
    middle = float(np.median(values))
    return Estimate(middle, float(abs(values - middle).max() + np.median(errors)))


def _standard_errors(jacobian: Array, residuals: Array) -> Array:
    variance = residuals @ residuals / max(len(residuals) - jacobian.shape[1], 1)
    return np.asarray(np.sqrt(variance * (np.linalg.pinv(jacobian) ** 2).sum(axis=1)))


def slope(x: Array, y: Array) -> Estimate:
    """Return the slope of a straight line, with an error that covers the choice of window."""
    if len(x) < _FEWEST_FOR_A_LINE or np.ptp(x) < 2:
        raise TooFewDataError(f"{len(x)} runs lie near the threshold: lower search.tolerance")
    estimates = []
    for inside in _windows(x, _FEWEST_FOR_A_LINE, 2):
        design = np.vander(x[inside], 2)
        line = np.linalg.lstsq(design, y[inside], rcond=None)[0]
        estimates.append(Estimate(line[0], _standard_errors(design, design @ line - y[inside])[0]))
    return _over_windows(estimates)


def wiggle_basis(x: Array, period: float, harmonics: int) -> Array:
    phases = np.outer(x, np.arange(1, harmonics + 1)) * 2 * np.pi / period
    return np.column_stack([-2 * x, np.ones_like(x), np.cos(phases), np.sin(phases)])


def _linear_part(x: Array, y: Array, period: float, harmonics: int) -> tuple[Array, Array]:
    basis = wiggle_basis(x, period, harmonics)
    coefficients = np.linalg.lstsq(basis, y, rcond=None)[0]
    return coefficients, basis @ coefficients - y


def _joint_fit(
    distances: Callable[[float], Array], y: Array, period: float, harmonics: int
) -> tuple[list[Estimate], Array]:
    """Fit γ, the period, and the threshold's position in its bracket together."""
    from scipy.optimize import least_squares

    def misfit(free: Array) -> Array:
        return wiggle_basis(distances(free[1]), free[0], harmonics) @ free[2:] - y

    start = np.array([period, 0.5, *_linear_part(distances(0.5), y, period, harmonics)[0]])
    lower, upper = np.full(len(start), -np.inf), np.full(len(start), np.inf)
    lower[:2], upper[:2] = (period / 1.3, 0), (period * 1.3, 1)
    fit = least_squares(misfit, start, bounds=(lower, upper))
    errors = _standard_errors(fit.jac, fit.fun)
    return [Estimate(fit.x[k], errors[k]) for k in (2, 0, 1)], fit.x[2:]


def wiggle(offsets: Array, log_peaks: Array, bracket: float, longest: float = np.inf) -> Wiggle:
    """Fit the scaling law with its periodic wiggle.

    `offsets` are distances from the near end of the bracket around p*, whose width is `bracket`.
    The threshold is also returned as a distance from that end. The search for the period goes up to
    `longest`.
    """
    x = np.log(offsets + bracket / 2)
    if len(x) < _FEWEST_FOR_A_WIGGLE:
        raise TooFewDataError(
            f"{len(x)} runs on that side lie near the threshold, and the fit needs "
            f"{_FEWEST_FOR_A_WIGGLE}: lower search.tolerance, with search.fit = true"
        )
    periods = np.geomspace(2.5 * np.ptp(x) / len(x), np.ptp(x), 400)
    periods = periods[periods <= longest] if longest > periods[0] else periods
    period = min(periods, key=lambda period: np.sum(_linear_part(x, log_peaks, period, 1)[1] ** 2))
    if np.ptp(x) < 1.4 * period:
        raise TooFewDataError("the runs span too little of the wiggle: lower search.tolerance")
    fits = []
    for inside in _windows(x, _FEWEST_FOR_A_WIGGLE - 2, 1.2 * period):
        harmonics = min(3, int(inside.sum() - 4) // 4)

        def distances(place: float, inside: Array = inside) -> Array:
            return np.log(offsets[inside] + place * bracket)

        fits.append(_joint_fit(distances, log_peaks[inside], period, harmonics))
    gamma, length, place = (_over_windows([fit[k] for fit, _ in fits]) for k in range(3))
    threshold = Estimate(place.value * bracket, min(place.error, 1) * bracket)
    return Wiggle(gamma, length, threshold, fits[0][1])


class PowerLaw(NamedTuple):
    """The fit of y = `constant` − 2γ ln|p − p*|."""

    gamma: Estimate
    threshold: Estimate
    constant: Estimate


def _power_basis(distances: Array, decay: float) -> Array:
    return np.column_stack(
        [wiggle_basis(np.log(distances), 1, 0), (distances / distances.max()) ** decay]
    )


def _power_fit(
    offsets: Array, y: Array, bracket: float, rough: float, slowest: float
) -> list[Estimate]:
    """Fit γ, the constant and the threshold's position in its bracket, given a `rough` γ."""
    from scipy.optimize import least_squares

    def linear(free: Array) -> tuple[Array, Array]:
        basis = _power_basis(offsets + free[0] * bracket, free[1] * rough)
        return basis, np.linalg.lstsq(basis, y, rcond=None)[0]

    def misfit(free: Array) -> Array:
        return np.asarray(np.matmul(*linear(free)) - y)

    free = least_squares(misfit, (0.5, 1.5), bounds=((0, slowest), (1, 3)), gtol=1e-14).x
    (basis, (gamma, constant, _)), place = linear(free), free[0]
    by_place = -2 * gamma * bracket / (offsets + place * bracket)
    errors = _standard_errors(np.column_stack([basis, by_place]), misfit(free))
    return list(map(Estimate, (gamma, constant, place), errors[[0, 1, 3]]))


def power_law(offsets: Array, y: Array, bracket: float, slowest: float = 1.0) -> PowerLaw:
    """Fit the scaling law of a continuously self-similar solution, which has no wiggle.

    The arguments are as for `wiggle`. Far from the threshold the line is bent by the slowest
    decaying mode, which is fitted as a power of the solution's least length, from `slowest` to 3.
    """
    x = np.log(offsets + bracket / 2)
    if len(x) < _FEWEST_FOR_A_POWER or np.ptp(x) < 2:
        raise TooFewDataError(f"{len(x)} runs lie near the threshold: lower search.tolerance")
    rough = max(-np.polyfit(x, y, 1)[0] / 2, 0.01)
    windows = _windows(x, _FEWEST_FOR_A_POWER, 2)
    fits = [_power_fit(offsets[inside], y[inside], bracket, rough, slowest) for inside in windows]
    gamma, constant, place = (_over_windows([fit[k] for fit in fits]) for k in range(3))
    return PowerLaw(gamma, Estimate(place.value * bracket, min(place.error, 1) * bracket), constant)
