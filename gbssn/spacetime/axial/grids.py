"""The polar grids of a run, whose points and rays can crowd round one place on the axis."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...evolution.grids import LogLayout
from ...generated import maps
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.kernel import Kernel
from ...numerics.polar.angles import Angles, crowding_span
from ...numerics.polar.problem import harmonics_of
from ..state import Focus

_angles = lru_cache(8)(Angles)  # Each instance remembers its rays.
_WIDTHS = 8  # A focus reaches this many widths past the origin, and over the log grid's core.


@dataclass(frozen=True, kw_only=True)
class _FocusedLayout(LogLayout):
    """The log grids with points `added` round a focus. A size counts those points too."""

    focus: Focus
    added: int

    def core(self, size: int) -> float:
        return super().core(size - self.added)

    def _mapped(self, r: Array, size: int) -> Array:
        z, width, weight = self.focus
        reach = width * math.exp(self.added * self.spacing / (2 * weight))
        return np.asarray(super()._mapped(r, size) + maps.focus(r, z, width, reach, weight))

    def _trial_radii(self, least: float, most: float) -> Array:
        z, width, _ = self.focus
        near = z + width * np.sinh(np.linspace(-1, 1, 1001) * math.asinh(z / width))[1:]
        return np.union1d(super()._trial_radii(least - 30, most), np.log(near[near > 0]))


class PolarGrid(NamedTuple):
    """One of a run's grids: the log grid of that `size` on so many `rays`, and any focus."""

    layout: LogLayout
    size: int
    rays: int
    focus: Focus | None = None

    @lru_cache(8)  # noqa: B019
    def holding(self, points: int, rays: int | None, focus: Focus | None) -> "PolarGrid":
        """Return the grid of this layout that has that `focus`, and with it so many `points`."""
        grid = self._replace(rays=rays or self.rays, focus=focus)
        return grid._replace(size=points - grid.added)

    @property
    def added(self) -> int:
        """The number of points that the focus adds to each ray."""
        if not self.focus:
            return 0
        z, width, weight = self.focus
        reach = max(z + _WIDTHS * width, self.layout.core(self.layout.size))
        return math.ceil(2 * weight * math.log(reach / width) / self.layout.spacing)

    def _layout(self, finer: int = 1) -> LogLayout:
        layout = replace(self.layout, spacing=self.layout.spacing / finer)
        if not self.focus:
            return layout
        return _FocusedLayout(**vars(layout), focus=self.focus, added=finer * self.added)

    def radial(self, finer: int = 1) -> Grid:
        """Return the points of a ray. A grid that is `finer` by an odd factor holds them all."""
        return self._layout(finer).grid(finer * (self.size + self.added) - finer // 2)

    @property
    def angles(self) -> Angles:
        """The rays. Those of a focus make its cells as wide as they are long."""
        if not (self.focus and self.focus.z):
            return _angles(self.rays)
        width = self.focus.width / self.focus.z
        added = math.ceil(self.focus.weight * crowding_span(width) / self.layout.spacing)
        return _angles(self.rays + added, added / (self.rays + added), width)

    def x_of(self, r: Array) -> Array:
        return self._layout().x_of(r, self.size + self.added)

    def interpolated(self, kernel: Kernel, u: Array, new: "PolarGrid") -> Array:
        """Return the fields `u` of the `kernel` on a `new` grid."""
        fields = u.reshape(len(kernel.fields), self.angles.count, -1)
        if new.angles != self.angles:
            kinds = [harmonics_of(kernel, name, self.angles) for name in kernel.fields]
            matrices = {own: own.towards(new.angles.theta) for own in set(kinds)}
            fields = np.array([matrices[own] for own in kinds]) @ fields
        signs = [-1.0 if name in kernel.roles["odd"] else 1.0 for name in kernel.fields]
        rows = fields.reshape(-1, fields.shape[2])
        places, parities = self.x_of(new.radial().r[:-1]), np.repeat(signs, new.angles.count)
        inner = self.radial().interpolate(rows, places, parities)
        return np.ascontiguousarray(np.hstack([inner, rows[:, -1:]]))
