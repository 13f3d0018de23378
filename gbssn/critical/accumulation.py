"""Find the accumulation point of one near-critical run, and its echoes along outgoing rays."""

import math
from typing import NamedTuple

import numpy as np

from ..errors import TooFewDataError
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import resample
from ..spacetime.measure.causal import CausalStructure
from ..spacetime.measure.history import History
from ..spacetime.roles import is_universe, stored_roles
from .fits.periods import Centre

# A run is near-critical once its radius of curvature is under this share of the data's width.
_SHRUNK = 0.01
_STEADY = 0.2  # Estimates of Δ count as echoes if they change by less than this share.
_SAMPLES = 48  # A ray is sampled at this many times.


class Focus(NamedTuple):
    proper_time: float  # This is the accumulation time T*.
    time: float
    length: float  # This is the least radius of curvature.
    period: float | None  # This is Δ. Without echoes it is None, and T* is when the density peaks.
    marks: Array  # These are T* − T at each half echo, or else at each e-fold.


class Echo(NamedTuple):
    """A quantity on an outgoing ray, from the centre to the past light cone of T*."""

    to_go: float  # This is T* − T when the ray leaves the centre.
    x: Array  # This is R/(T* − T).
    values: Array


def curvature_lengths(run: Result) -> Array:
    """Return the least radius of curvature on each slice."""
    curvature = np.nan_to_num(stored_roles(run).derived("curvature", run), posinf=0)
    return np.asarray(np.maximum(curvature, 1e-200) ** -0.5)


def _echoing(run: Result) -> tuple[float, float, Array] | None:
    """Return T*, Δ and the times of the zeros, up to where the estimates of Δ change least."""
    echoing = stored_roles(run).echoing
    centred = run["time"] < run.summary.get("excision_time", math.inf)
    if not np.isfinite(field := run[echoing.series][centred]).all() or not field.any():
        return None
    try:
        centre = Centre(run["proper_step"][centred], field, echoing)
        periods = centre.periods() if len(centre.zeros) > 4 else np.empty(0)
    except TooFewDataError:
        return None
    changes = np.where(periods[1:] > 0.1, abs(np.diff(periods) / periods[1:]), math.inf)
    if not changes.min(initial=math.inf) < _STEADY:
        return None
    best, end = int(changes.argmin()) + 1, float(run["proper_time"][centred][-1])
    accumulation = centre.accumulation(best + 3, period := float(periods[best]))
    return end - accumulation, period, end - centre.crossing_times()[: best + 4]


def focus(run: Result) -> Focus | None:
    """Return the accumulation point.

    A run that grows no finer than its data before it has a horizon has none. Nor has a universe,
    whose radius of curvature is least on its first slice.
    """
    if is_universe(run):
        return None
    lengths, width = curvature_lengths(run), run.notes["scales"]["width"]
    stop = np.append(run["horizon_mass"] > 0, True).argmax() + 1
    peak = int(
        lengths[
            : min(stop, len(lengths) - (run.summary.get("grid_outcome") == "failed")) or 1
        ].argmin()
    )
    if not (length := float(lengths[peak])) < _SHRUNK * width:
        return None
    proper, period = run["proper_time"], None
    if found := _echoing(run):
        accumulation, period, zeros = found
        marks = accumulation - zeros
    else:
        accumulation = float(proper[peak])
        marks = min(width, accumulation) * np.exp(-np.arange(1.0, 60))
    time = float(np.interp(accumulation, np.maximum.accumulate(proper), run["time"]))
    return Focus(accumulation, time, length, period, marks[marks > 3 * length])


def echoes_of(history: History, point: Focus, names: list[str]) -> dict[str, list[Echo]]:
    """Return each quantity along the rays that leave the centre at each half echo.

    Light rays are the same in every gauge, whereas the slices need not repeat as the solution does.
    """
    causal, found = CausalStructure(history), {name: list[Echo]() for name in names}
    cone = causal.light_cone(point.proper_time)
    for to_go in point.marks:
        start, stop = (causal.time_at(point.proper_time - to_go * share) for share in (1, 0.2))
        times = np.linspace(start, stop, _SAMPLES)
        ray = causal.rays(start, 0.0, times)
        inside = ray.r[:, 0] <= -resample(cone.time, cone.r[:, 0], times, 4)
        if inside.all() or inside.sum() < 4:  # The run ends before this ray meets the cone.
            continue
        for name in names:
            values = history.along(name, times[inside], ray.r[inside])[:, 0]
            found[name].append(Echo(to_go, ray.areal_radius[inside, 0] / to_go, values))
    return found
