"""Fit a wave at late times: the black hole's quasinormal ring-down, and the power-law tail."""

import math
import os
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...io.store.result import Result, load
from ...numerics.arrays import Array
from ...spacetime.roles import radius_of_mass, stored_roles
from ...spacetime.waves.probes import clock, spaced
from .scaling import TooFewDataError

Window = tuple[float, float]

_FEWEST_SLICES = 16
_SAMPLES = 120  # The matrix pencil takes this many samples, evenly spaced in time.
# A term counts if its singular value exceeds this fraction of the largest. The second number limits
# how many terms there are.
_NOISE, _MOST_TERMS = 1e-9, 12
# These are the delay of the ring-down, its duration and the delay of the tail, in units of M.
_DELAY, _RINGING, _TAIL = 20, 80, 200
_WORST = 0.2  # A value that changes with the window by more than this share is not reported.


class _Signal(NamedTuple):
    time: Array  # This is the run's coordinate time.
    # This is the time of an observer at rest there, normalised at infinity in a vacuum.
    clock: Array
    values: Array

    def within(self, start: float, stop: float) -> "_Signal":
        inside = (start <= self.time) & (self.time <= stop)
        if inside.sum() < _FEWEST_SLICES:
            raise TooFewDataError(f"only {inside.sum()} slices lie between {start:g} and {stop:g}")
        return _Signal(*(row[inside] for row in self))

    def windows(self, window: Window) -> Iterator["_Signal"]:
        """Yield the signal in that window, and in those with up to a quarter cut off each end."""
        (start, stop), cuts = window, np.array([0, 0.125, 0.25]) * (window[1] - window[0])
        return (self.within(start + a, stop - b) for a in cuts for b in cuts)


def _signal(run: Result, field: str, radius: float) -> _Signal:
    if radius == math.inf:
        if f"{field}_at_infinity" not in run:
            raise InputError(f"the run has no {field} at infinity: set output.infinity = true")
        return _Signal(run["retarded_time"], run["retarded_time"], run[f"{field}_at_infinity"])
    radii = run["radius"].tolist() if "clock_rate_at_radius" in run else []
    if radius not in radii:
        raise InputError(f"the run has no probe at R = {radius:g}: add it to output.radii")
    rows = (run[f"{name}_at_radius"][:, radii.index(radius)] for name in ("clock_rate", field))
    table = np.array([run["time"], *rows])
    table = table[:, spaced(table[0], 1e-3 * run.notes["scales"]["width"])]
    time, rate, values = table[:, np.isfinite(table).all(axis=0)]
    if len(time) < _FEWEST_SLICES:
        raise InputError(f"only {len(time)} slices have R = {radius:g} outside the horizon")
    return _Signal(time, time[0] + clock(time, rate, run.summary.get("excision_time")), values)


def _frequencies(signal: _Signal) -> list[complex]:
    """Return the dominant complex frequency, from matrix-pencil fits of the three highest ranks.

    The terms that do not oscillate absorb the tail, which is not a pure power law at first.
    """
    from scipy.interpolate import make_interp_spline

    times, step = np.linspace(signal.clock[0], signal.clock[-1], _SAMPLES, retstep=True)
    samples = make_interp_spline(signal.clock, signal.values, k=5)(times)
    shifted = np.lib.stride_tricks.sliding_window_view(samples, _SAMPLES // 2)
    singular_vectors, singular_values, _ = np.linalg.svd(shifted, full_matrices=False)
    most, found = min(int((singular_values > _NOISE * singular_values[0]).sum()), _MOST_TERMS), []
    for count in range(max(most - 2, 2), most + 1):
        advance = np.linalg.lstsq(
            singular_vectors[:-1, :count], singular_vectors[1:, :count], rcond=None
        )[0]
        factors = np.linalg.eigvals(advance).astype(complex)
        factors = factors[(abs(factors) > 0) & (abs(factors) < 2)]
        terms = factors ** np.arange(_SAMPLES)[:, None]
        terms *= np.linalg.lstsq(terms, samples, rcond=None)[0]
        omega = 1j * np.log(factors) / step
        rings = (omega.real * step * _SAMPLES > 2) & (omega.real * step < 1) & (omega.imag < 0)
        if rings.any():
            strength = np.linalg.norm(terms[_SAMPLES // 4 :, rings], axis=0)
            found.append(complex(omega[rings][strength.argmax()]))
    if not found:
        raise TooFewDataError("there is no damped oscillation in the window")
    return found


def _exponents(signal: _Signal) -> list[float]:
    """Return p in ln|u| = a − p ln t + b/t + …, with two and with three powers of 1/t."""
    if signal.clock[0] <= 0 or not (signal.values * signal.values[0] > 0).all():
        raise TooFewDataError("the wave still passes through zero in the window")
    x, y = signal.clock[0] / signal.clock, np.log(abs(signal.values))
    designs = (np.column_stack([np.log(x), np.vander(x, 1 + powers)]) for powers in (2, 3))
    return [float(np.linalg.lstsq(design, y, rcond=None)[0][0]) for design in designs]


def _median_with_error(name: str, by_window: list[Any]) -> dict[str, float]:
    """Return the median, with an error that covers every window and the spread within one."""
    values = np.array([np.median(found) for found in by_window])
    middle = float(np.median(values))
    error = abs(values - middle).max() + np.median([np.ptp(found) for found in by_window])
    if not error < _WORST * abs(middle):
        raise TooFewDataError(f"the {name} changes by {error:.2g} with the window")
    return {name: middle, f"{name}_error": float(error)}


def _valid_until(run: Result, kind: str, last: float) -> tuple[float, str]:
    """Return the time when the grid starts to affect the signal, and advice on how to delay it."""
    limits = [run.summary.get("spoilt_from"), run.notes.get("tail_until") if kind == "tail" else 0]
    end = min(filter(None, limits), default=last)
    return (end, "add a larger radius to output.radii") if end < last else (last, "raise time.end")


def _default_window(run: Result, kind: str, radius: float, mass: float, end: float) -> Window:
    """Return the default window of the fit.

    It starts after signals from the edge of the initial data and from the formation of the hole
    have reached the observer.
    """
    scales = run.notes["scales"]
    inner = max(scales.get("envelope", 0), scales["extent"], run.summary.get("excision_time", 0))
    seen = inner + (radius if radius < math.inf else 0)
    if kind == "ringdown":
        return seen + _DELAY * mass, min(seen + (_DELAY + _RINGING) * mass, end)
    return max(4 * seen, seen + _TAIL * mass, end / 5), end


def fit(
    run: Result | str | os.PathLike[str],
    kind: str,
    *,
    radius: float | None = None,
    field: str | None = None,
    window: Window | None = None,
) -> dict[str, Any]:
    """Fit a ring-down or a tail to the waves of a run, and return the values with their errors.

    Args:
        run: A run, or the path of its file.
        kind: "ringdown" fits exp(−damping·t) cos(frequency·t + …), and "tail" fits t^−exponent.
        radius: One of output.radii, or `math.inf`. The default is the furthest that was recorded.
        field: The field to fit. The default is the matter's first.
        window: The first and the last time of the fit.

    Returns:
        A dict with `frequency` and `damping`, or with `exponent`, each with its `NAME_error`. A
        value that cannot be fitted is None, and `NAME_reason` says why. The dict also holds the
        `field`, `radius`, `window` and `mass` that were used.

    Example:
        >>> gbssn.fit("hole.h5", "ringdown")["frequency"]
    """
    run = run if isinstance(run, Result) else load(run)
    if kind not in ("ringdown", "tail"):
        raise InputError(f'a fit is "ringdown" or "tail", not {kind!r}')
    if run.kind != "run" or not ("radius" in run or "retarded_time" in run):
        raise InputError("a fit needs a finished run with output.radii or output.infinity")
    if not (matter := stored_roles(run).matter):
        raise InputError("a fit needs a field that radiates, and this run has none")
    if (field := field or next(iter(matter), "")) not in matter:
        raise InputError(f'the run has no field "{field}"; it has {", ".join(matter)}')
    if radius is None:
        radius = math.inf if "retarded_time" in run else float(run["radius"].max())
    if window is not None and not (len(window) == 2 and window[0] < window[1] < math.inf):
        raise InputError("a window is two finite times, the earlier first")
    signal = _signal(run, field, radius)
    # In another dimension, half the horizon's radius takes the place of the mass.
    mass = radius_of_mass(run, run.summary.get("final_mass") or run.horizon_mass or 0.0) / 2
    end, remedy = _valid_until(run, kind, float(signal.time[-1]))
    start, stop = window or _default_window(run, kind, radius, mass, end)
    window = (max(start, float(signal.time[0])), min(stop, end))
    found: dict[str, Any] = {"field": field, "radius": radius if radius < math.inf else "infinity"}
    found |= {"window": list(window), "mass": mass or None}
    try:
        if not window[0] < window[1]:
            raise TooFewDataError(f"the signal is reliable only until {end:.4g}: {remedy}")
        if kind == "tail":
            return found | _median_with_error(
                "exponent", list(map(_exponents, signal.windows(window)))
            )
        omegas = list(map(_frequencies, signal.windows(window)))
        found |= _median_with_error("frequency", [np.real(own) for own in omegas])
        return found | _median_with_error("damping", [-np.imag(own) for own in omegas])
    except TooFewDataError as lack:
        for name in ("exponent",) if kind == "tail" else ("frequency", "damping"):
            found |= {name: None, f"{name}_error": None, f"{name}_reason": str(lack)}
        return found
