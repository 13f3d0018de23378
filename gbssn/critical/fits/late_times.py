"""Fit a wave at late times: the black hole's quasinormal ring-down, and the power-law tail."""

import math
import os
from typing import Any

import numpy as np

from ...errors import InputError, TooFewDataError
from ...io.store.result import Result, load
from ...spacetime.roles import is_axial, radius_of_mass, stored_roles
from ...spacetime.waves.probes import clock, spaced
from ...spacetime.waves.ringdown import FEWEST_SLICES, Signal, Window, median_with_error, ringdown

_GRAVITATIONAL = ("psi4_20", "psi4_40")  # An axisymmetric run has these harmonics of Ψ₄.
# These are the delay of the ring-down, its duration and the delay of the tail, in units of M.
_DELAY, _RINGING, _TAIL = 20, 80, 200


def _signal(run: Result, field: str, radius: float) -> Signal:
    if radius == math.inf:
        if f"{field}_at_infinity" not in run:
            raise InputError(f"the run has no {field} at infinity: set output.infinity = true")
        return Signal(run["retarded_time"], run["retarded_time"], run[f"{field}_at_infinity"])
    radii = run["radius"].tolist() if "clock_rate_at_radius" in run else []
    if radius not in radii:
        raise InputError(f"the run has no probe at R = {radius:g}: add it to output.radii")
    rows = (run[f"{name}_at_radius"][:, radii.index(radius)] for name in ("clock_rate", field))
    table = np.array([run["time"], *rows])
    table = table[:, spaced(table[0], 1e-3 * run.notes["scales"]["width"])]
    time, rate, values = table[:, np.isfinite(table).all(axis=0)]
    if len(time) < FEWEST_SLICES:
        raise InputError(f"only {len(time)} slices have R = {radius:g} outside the horizon")
    return Signal(time, time[0] + clock(time, rate, run.summary.get("excision_time")), values)


def _exponents(signal: Signal) -> list[float]:
    """Return p in ln|u| = a − p ln t + b/t + …, with two and with three powers of 1/t."""
    if signal.clock[0] <= 0 or not (signal.values * signal.values[0] > 0).all():
        raise TooFewDataError("the wave still passes through zero in the window")
    x, y = signal.clock[0] / signal.clock, np.log(abs(signal.values))
    designs = (np.column_stack([np.log(x), np.vander(x, 1 + powers)]) for powers in (2, 3))
    return [float(np.linalg.lstsq(design, y, rcond=None)[0][0]) for design in designs]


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
    if is_axial(run):  # An axisymmetric hole rings from the moment that one horizon encloses it.
        inner = run.summary.get("merger_time") or run.summary.get("horizon_time") or 0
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
        field: The field to fit. The default is "psi4_20" in axisymmetry, and otherwise the
            matter's first.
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
    gravitational = [
        n for n in _GRAVITATIONAL if f"{n}_at_radius" in run or f"{n}_at_infinity" in run
    ]
    if not (matter := (*gravitational, *stored_roles(run).matter)):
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
            return found | median_with_error(
                "exponent", list(map(_exponents, signal.windows(window)))
            )
        return found | ringdown(signal, window)
    except TooFewDataError as lack:
        for name in ("exponent",) if kind == "tail" else ("frequency", "damping"):
            found |= {name: None, f"{name}_error": None, f"{name}_reason": str(lack)}
        return found
