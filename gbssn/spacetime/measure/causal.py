"""Trace light rays through a stored run, for event horizons, light cones and null coordinates.

A ray that falls in comes out again. With r negative on its way in, all rays obey one equation,
dr/dt = α/√γ_rr − β, which the classical Runge–Kutta method follows from profile to profile.
"""

import os
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...io.store.result import Result, load
from ...numerics.arrays import Array
from ...numerics.grids.interpolation import resample
from ..roles import is_axial, is_universe, radius_of_mass
from .history import History, checked_times

# A step longer than this many masses is taken implicitly. At a horizon RK4 is unstable beyond 11.
_LONGEST_EXPLICIT_STEP = 6


class Rays(NamedTuple):
    """Light rays, whose radii are indexed by time and ray.

    A radius is negative on the ray's way in, and NaN once the ray has been excised.
    """

    time: Array
    r: Array
    areal_radius: Array


class NullCoordinates(NamedTuple):
    """The null coordinates u and v, by time and r. Each ray is labelled by its radius at t = 0."""

    time: Array
    r: Array
    u: Array
    v: Array


def lacks_rays(run: Result) -> str | None:
    """Return why no light ray can be traced through a run, or None if one can."""
    if is_axial(run):
        return "it is not spherical"
    return "its background expands" if is_universe(run) else lacks_slices(run)


def lacks_slices(run: Result) -> str | None:
    """Return why a run cannot be interpolated in time, or None if it can."""
    is_short = len(run["snapshot"]) < 2 + (run.grid_outcome == "failed")
    return "it has only one valid slice" if is_short else None


class CausalStructure:
    """The radial light rays of a spherical run, and the surfaces that they define."""

    def __init__(self, history: History) -> None:
        self._history, self._run = history, history.run
        names = ("light_speed", history.roles.shift)
        self._speeds = np.stack([history.table(name) for name in names], axis=1)
        if "excision_time" in self._run.summary:
            radii = radius_of_mass(self._run, np.nan_to_num(self._run["horizon_mass"]))
            self._masses = self._run["time"], radii / 2

    def _odd(self, values: Array, r: Array) -> Array:
        """Extend values taken at |r| as an odd function, linear inside the first point."""
        return values * np.clip(r / self._history.r[0], -1, 1)

    def _step(self, r: Array, start: float, stop: float) -> Array:
        history, dt = self._history, stop - start
        first, middle, last = (
            history.between(self._speeds, time, start + dt / 2)
            for time in (start, start + dt / 2, stop)
        )

        def velocity(speeds: Array, r: Array) -> Array:
            light, shift = history.across(speeds, abs(r))
            return np.asarray(light - self._odd(shift, r))

        a = velocity(first, r)
        b = velocity(middle, r + dt / 2 * a)
        c = velocity(middle, r + dt / 2 * b)
        new = r + dt / 6 * (a + 2 * b + 2 * c + velocity(last, r + dt * c))
        if start + dt / 2 < history.excision:
            return new
        if dt > 0:
            edge = history.edges[history.times <= stop][-1]
            return np.where(new * np.sign(r) < edge, np.nan, new)
        if -dt < _LONGEST_EXPLICIT_STEP * np.interp(stop, *self._masses):
            return new
        # Traced backwards, outgoing rays converge on the horizon within such a step, so it is taken
        # implicitly.
        origins = np.maximum.accumulate(history.r - dt * velocity(last, history.r))
        return np.where((r > 0) & (r < -3 * dt), np.interp(r, origins, history.r), new)

    def rays(
        self,
        time: Array | Sequence[float] | float,
        radii: Array | Sequence[float] | float,
        times: Array | Sequence[float] | None = None,
    ) -> Rays:
        """Trace light rays both forwards and backwards in time.

        Args:
            time: When the rays pass through the `radii`: one time, or one for each ray.
            radii: Their coordinate radii then. A negative radius means an ingoing ray.
            times: When to return their radii. The default is at every stored profile.

        Example:
            >>> gbssn.causal_structure("run.h5").rays(0, [-5, 5]).areal_radius
        """
        stored = self._history.times
        wanted = stored if times is None else checked_times(self._run, stored, times)
        starts = checked_times(self._run, stored, time)
        starts, radii = map(np.ravel, np.broadcast_arrays(starts, radii))
        if not (len(radii) and np.isfinite(radii).all()):
            raise InputError("rays need finite radii")
        stops = np.union1d(wanted, starts)
        stops = np.union1d(stops, stored[(stops[0] < stored) & (stored < stops[-1])])
        r = np.tile(radii.astype(float), (len(stops), 1))
        for way in (1, -1):
            for k, following in pairwise(range(len(stops))[::way]):
                if (begun := way * starts <= way * stops[k]).any():
                    r[following, begun] = self._step(r[k, begun], stops[k], stops[following])
        r = r[np.searchsorted(stops, wanted)]
        return Rays(wanted, r, self._odd(self._history.along("areal_radius", wanted, abs(r)), r))

    def event_horizon(self) -> Rays:
        """Return two rays that enclose the event horizon, and converge on it backwards in time.

        On the last slice the first lies on the apparent horizon, and the second at R = 2 M_ADM.
        """
        history = self._history
        mass = self._run["horizon_mass"][history.steps[-1]]
        if not mass > 0:
            raise InputError("the run ends with no horizon")
        bounds = radius_of_mass(self._run, np.array([mass, max(mass, self._run.adm_mass)]))
        return self.rays(history.times[-1], history.radius_of(bounds, -1))

    def time_at(self, proper_time: float) -> float:
        """Return the first coordinate time with that central proper time, or else the last time."""
        proper, first = np.unique(np.maximum.accumulate(self._run["proper_time"]), True)
        at = np.clip([proper_time], proper[0], proper[-1])
        times = resample(proper, self._run["time"][first], at, 4)
        return float(np.clip(times[0], *self._history.times[[0, -1]]))

    def light_cone(self, proper_time: float) -> Rays:
        """Return the ray that reaches the centre at that proper time.

        If the run ends sooner, the remaining time is crossed as in flat space.
        """
        history = self._history
        left = proper_time - self._run["proper_time"][history.steps[-1]]
        radius = history.radius_of(np.array([left]), -1) if left > 0 else 0.0
        return self.rays(self.time_at(proper_time), -radius)

    def double_null(self) -> NullCoordinates:
        """Return the null coordinates.

        In flat space they are t − r and t + r, and u = v at r = 0.
        """
        history = self._history
        line = np.concatenate([-history.r[::-1], history.r])
        origins = [line]
        for earlier, later in pairwise(history.times):
            before = self._step(line, later, earlier)
            moved = resample(line, origins[-1] - line, np.clip(before, line[0], line[-1]), 6)
            # Inside a horizon the labels crowd together, and must not overshoot their neighbours.
            ends, k = np.r_[-np.inf, origins[-1], np.inf], np.searchsorted(line, before)
            origins.append(np.clip(before + moved, ends[k], ends[k + 1]))
        v, u = np.hsplit(-np.array(origins), 2)
        return NullCoordinates(history.times, history.r, u, v[:, ::-1])


def causal_structure(run: Result | str | os.PathLike[str]) -> CausalStructure:
    """Return the light rays, horizons and null coordinates of a spherical run.

    Args:
        run: A run, or the path of its file.

    Returns:
        A `CausalStructure`, whose methods trace light rays through the stored profiles.

    Example:
        >>> gbssn.causal_structure("run.h5").event_horizon().areal_radius
    """
    run = run if isinstance(run, Result) else load(run)
    if reason := "it is not a run" if run.kind != "run" else lacks_rays(run):
        raise InputError(f"no light ray can be traced through {run.path or run.kind}: {reason}")
    return CausalStructure(History(run))
