"""The stored profiles of a run, as functions of time and radius."""

import math
from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...io.store.result import Result
from ...numerics.arrays import Array
from ...numerics.grids.interpolation import resample
from ..roles import stored_roles

_POINTS = 6  # Each interpolation, in time or in radius, uses this many points.
# If the last two profiles are closer in time than this fraction of the previous gap, interpolation
# would amplify their noise, so the earlier one is dropped.
_SMALLEST_GAP_RATIO = 0.2
_DERIVED = ("compactness", "light_speed")  # These profiles follow from the stored ones.


def checked_times(run: Result, stored: Array, times: Array | Sequence[float] | float) -> Array:
    """Return `times` as an array. Raise an `InputError` if one lies outside the `stored` times."""
    (first, last), checked = stored[[0, -1]], np.asarray(times, float)
    if not ((first <= checked) & (checked <= last)).all():
        where = run.path or "the run"
        raise InputError(f"{where} covers only the times from {first:g} to {last:.15g}")
    return checked


class History:
    """The profiles of a run, all interpolated to the finest points that it had, `r`.

    Inside an excised hole, a table repeats its value at the excision boundary.
    """

    def __init__(self, run: Result) -> None:
        self.run, self.roles = run, stored_roles(run)
        times = run["snapshot"]
        kept = np.flatnonzero(np.diff(times, prepend=-math.inf) > 0)
        if run.summary.get("grid_outcome") == "failed" and len(kept) > 1:
            kept = kept[:-1]
        if len(gaps := np.diff(times[kept])) > 1 and gaps[-1] < _SMALLEST_GAP_RATIO * gaps[-2]:
            kept = np.delete(kept, -2)
        self._kept, self.times, self.steps = kept, times[kept], run["snapshot_step"][kept]
        self._grids = run["r"][kept]
        # The gauge changes at an excision, so nothing is interpolated across it.
        self.excision = run.summary.get("excision_time", math.inf)
        self._first_outside = first = int(np.searchsorted(self.times, self.excision))
        inner, outer = self._grids[[max(first - 1, 0), min(first, len(kept) - 1)]]
        outer = outer[(outer > 0) & (outer <= np.nanmax(inner))]
        self.r = np.concatenate([inner[(inner > 0) & (inner < outer[0])], outer])
        self.edges = np.where(self.times < self.excision, 0, self._grids[:, 0])
        self._tables: dict[str, Array] = {}

    def _stored(self, name: str) -> Array:
        """Return a profile on each slice's own grid."""
        run, roles = self.run, self.roles
        if name in _DERIVED:
            return np.asarray(roles.derived(name, run))
        if name == roles.shift and name not in run:
            return np.zeros_like(run["r"])
        stored = [n for n, v in run.variables.items() if v.dimensions == ("snapshot", "point")]
        if name not in stored:
            where, names = run.path or "the run", ", ".join([*stored, *_DERIVED])
            raise InputError(f'{where} has no profile "{name}"; there are {names}')
        return np.asarray(run[name])

    def table(self, name: str) -> Array:
        """Return a profile, indexed by `times` and `r`."""
        if name not in self._tables:
            with np.errstate(all="ignore"):
                stored, sizes = self._stored(name)[self._kept], (self._grids > 0).sum(axis=1)
                table = self._tables[name] = np.empty((len(self.times), len(self.r)))
                sizes[self._first_outside :] *= -1
                for size in np.unique(sizes):
                    grid = self._grids[row := np.argmax(rows := sizes == size)]
                    own = stored[rows][:, grid > 0]
                    at = np.clip(self.r, self.edges[row], np.nanmax(grid))
                    is_same = np.array_equal(grid[grid > 0], self.r)
                    table[rows] = own if is_same else resample(grid[grid > 0], own, at, _POINTS)
        return self._tables[name]

    def visible(self, name: str) -> Array:
        """Return the same as `table`, with NaN where the hole was excised."""
        return np.where(self.r < self.edges[:, None], np.nan, self.table(name))

    def between(self, table: Array, time: float, gauge_time: float | None = None) -> Array:
        """Interpolate a table to any time, from the slices with the gauge at `gauge_time`."""
        first = self._first_outside
        is_outside = (time if gauge_time is None else gauge_time) >= self.excision and first < len(
            self.times
        )
        rows = slice(first, None) if is_outside or not first else slice(first)
        return resample(self.times[rows], table[rows].T, np.array([time]), _POINTS)[..., 0].T

    def across(self, rows: Array, r: Array) -> Array:
        """Interpolate profiles to any radii. Beyond the first and last points they are constant."""
        return resample(self.r, rows, np.clip(r, self.r[0], self.r[-1]), _POINTS)

    def along(self, name: str, times: Array, r: Array) -> Array:
        """Return a profile along curves, which are given by a row of radii for each time."""
        table = self.table(name)
        return np.array(
            [self.across(self.between(table, t), row) for t, row in zip(times, r, strict=True)]
        )

    def radius_of(self, areal: Array, row: int) -> Array:
        """Return the outermost r with each of these areal radii, on one slice.

        Inside a throat the same R occurs again.
        """
        radii = self.table("areal_radius")[row]
        outside = np.flatnonzero(np.diff(radii, prepend=math.inf) <= 0)[-1]
        within = np.clip(areal, radii[outside], radii[-1])
        return resample(radii[outside:], self.r[outside:], within, _POINTS)
