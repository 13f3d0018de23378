"""Measurements on one slice, from the kernel's diagnostics."""

import math
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ...numerics.arrays import Array
from ...numerics.compiled.vectors import leading_sums, magnitudes, roughness, summarize
from ...numerics.grids.grid import Grid
from ...numerics.grids.shells import shell_weights
from ...numerics.kernel import Kernel
from ..holes.horizons import Surface, least_expansion, marginal_surfaces
from ..roles import Observable, kernel_roles

# These weights extrapolate an even function from 1/2, 3/2 and 5/2 cells to the origin.
_EVEN_EXTRAPOLATION = np.array([150, -25, 3]) / 128
# Norms on a log grid leave out the larger of these: core radii, or smallest lengths.
_CORE_RADII, _CORE_LENGTHS = 3, 1 / 37


class Horizon(NamedTuple):
    """The apparent horizon, which is the outermost marginal surface."""

    point: int  # This is the last trapped grid point.
    place: float  # This is its position as a fractional index.
    r: float
    mass: float
    lapse: float


class SliceIndices:
    """The rows of the diagnostics, and the ranges of points that are measured on one grid."""

    def __init__(
        self,
        kernel: Kernel,
        grid: Grid,
        extent: float,
        core_share: float = 1.0,
        interior: Literal["trusted", "ignored", "excised"] = "trusted",
        dimension: float = 4,
    ) -> None:
        """`interior` says how the inside of a horizon is treated."""
        self.grid, self.roles, self.interior = grid, kernel_roles(kernel), interior
        self.offsets = {entry.name: entry.offset for entry in kernel.inputs}
        self.field = {name: k for k, name in enumerate(kernel.fields)}
        self.row = {name: k for k, name in enumerate(kernel.diagnostics)}
        self.origin = _EVEN_EXTRAPOLATION if grid.mirrored else np.array([1.0, 0, 0])
        # Quantities with 1/r in them have no value at r = 0, and nothing has one at infinity.
        self.first, self.stop = int(not grid.mirrored), len(grid) - 1
        if interior == "excised":
            self.origin, self.first = np.full(3, math.nan), 0
        self.shell_weights = shell_weights(grid, dimension - 2)
        self.first_spacing = float(grid.slopes[0, 0])
        # Beyond the near zone, the grid is meant to lose outgoing waves.
        self.near_zone = max(int(np.searchsorted(grid.r, 2 * extent)), 16)
        # In a log grid's core, terms in 1/r² magnify errors that change nothing further out.
        core = math.asinh(max(_CORE_RADII, _CORE_LENGTHS / core_share))
        self.beyond_core = round(core / grid.spacing) if grid.mirrored else self.first
        self.data_zone = max(int(np.searchsorted(grid.r, extent)), 16)
        # The momentum constraint follows, and then the terms of each.
        first = self.row["hamiltonian"]
        self.constraints = slice(first, first + 4)

    def constrained_points(self, last_inside: int) -> tuple[int, int]:
        """Return the range of points outside any horizon, and within the data's radius."""
        start = min(max(last_inside, self.beyond_core), self.stop - 16)
        return start, min(max(self.data_zone, start + 16), self.stop)

    def smooth_points(self, first_trusted: int) -> tuple[int, int]:
        """Return the range of points on which the fields must be smooth."""
        stop = min(max(self.near_zone, first_trusted + 16), self.stop)
        return min(first_trusted, stop - 8), stop

    def at_origin(self, u: Array, name: str) -> float:
        return leading_sums(u, self.origin)[self.field[name]]


class Reading:
    """The measurements of one slice.

    Those that every step needs are taken at once, and the rest on request.
    """

    @np.errstate(all="ignore")  # A slice that has broken down is reported with a message.
    def __init__(self, indices: SliceIndices, u: Array, rows: Array) -> None:
        self.indices, self.u, self.rows = indices, u, rows
        self._summaries = self._summarized()
        self._central_rows = leading_sums(rows, indices.origin)
        self._central_fields = leading_sums(u, indices.origin)
        self.surfaces: list[Surface] = []
        self.horizon = self._horizon() if self.least("expansion") <= 0 else None
        is_ignored = self.horizon and indices.interior != "trusted"
        self.first_trusted = self.horizon.point if self.horizon and is_ignored else 0

    @property
    def last_inside(self) -> int:
        """The last point that lies inside a horizon, or else zero."""
        return self.horizon.point if self.horizon else 0

    def _summarized(self) -> list[tuple[float, float, float]]:
        return summarize(self.rows, self.indices.first, self.indices.stop)

    def __getitem__(self, name: str) -> Array:
        """Return a diagnostic, or the stored values of a field, at every point."""
        where = self.indices
        return self.rows[where.row[name]] if name in where.row else self.u[where.field[name]]

    def profile(self, name: str) -> Array:
        """Return the true values of r, a diagnostic or a field, or NaN if this kernel lacks it."""
        where = self.indices
        if name in where.row or name in where.field:
            return self[name] + where.offsets.get(name, 0)
        if name == "r":
            return where.grid.r
        return np.full(len(where.grid), 0.0 if name == where.roles.shift else math.nan)

    def central(self, name: str) -> float:
        where = self.indices
        if name in where.row:
            return self._central_rows[where.row[name]]
        return self._central_fields[where.field[name]]

    def peak(self, observable: Observable) -> float:
        """Return the value of an observable whose maximum over the run is reported."""
        return self.central(observable.name)

    @property
    def strength(self) -> float:
        """The largest energy density on the slice. In axisymmetry the Weyl curvature counts too."""
        return self.greatest(self.density_row)

    @property
    def density_row(self) -> str:
        """The name of the density that sets the radius of curvature."""
        return self.indices.roles.density_row

    def least(self, name: str) -> float:
        return self._summaries[self.indices.row[name]][0]

    def greatest(self, name: str) -> float:
        return self._summaries[self.indices.row[name]][1]

    def norm(self, name: str) -> float:
        """Return the root mean square over the grid points, or NaN if this kernel lacks the row."""
        row = self.indices.row.get(name)
        return math.nan if row is None else self._summaries[row][2]

    @property
    def _constrained_points(self) -> tuple[int, int]:
        return self.indices.constrained_points(self.last_inside)

    @property
    def constraint_norms(self) -> tuple[list[float], list[float]]:
        """The norms of the two constraints, and those of their terms."""
        rows = self.rows[self.indices.constraints]
        norms = [norm for _, _, norm in summarize(rows, *self._constrained_points)]
        return norms[:2], norms[2:]

    @property
    def incoming(self) -> float:
        """The strength of the ingoing waves.

        For a scalar it is the range of its future central value.
        """
        rows = self.indices.roles.incoming
        return math.hypot(*(self.greatest(row) - self.least(row) for row in rows))

    @cached_property
    def field_size(self) -> float:
        sizes = (magnitudes(self[name][None])[0] for name in self.indices.roles.matter)
        return max(sizes, default=0.0)

    @cached_property
    def matter_roughness(self) -> list[float]:
        return [self.roughness(name) for name in self.indices.roles.matter]

    def roughness(self, name: str) -> float:
        where = self.indices
        return roughness(self.u, where.field[name], *where.smooth_points(self.first_trusted))

    def integral(self, name: str, start: int | None = None, stop: int | None = None) -> float:
        """Return ∫ dr of a diagnostic, over the cells of those points."""
        where = self.indices
        cells = slice(where.first if start is None else start, stop or where.stop)
        return float(self[name][cells].dot(where.shell_weights[cells]))

    def mass_within(self, stop: int) -> float:
        """Return the mass of the matter within the first `stop` points."""
        return self.integral("mass_per_radius", stop=stop)

    @property
    def adm_mass(self) -> float:
        """The Misner–Sharp mass at infinity, summed outwards from the centre or the horizon."""
        if self.horizon is None:
            return self.integral("mass_per_radius")
        point = self.horizon.point
        half_cell = self.integral("mass_per_radius", point, point + 1) / 2
        inside = float(self["misner_sharp_mass"][point])
        return inside + self.integral("mass_per_radius", point) - half_cell

    @property
    def added_mass(self) -> float:
        """The energy that a fluid's primitive variables hold beyond its evolved ones."""
        return self.integral("added_mass_per_radius") if self.indices.roles.fluid_fields else 0.0

    @property
    def totals(self) -> dict[str, float]:
        """The conserved totals of the matter, apart from the mass."""
        names = self.indices.roles.conserved
        return {name: self.integral(f"{name}_per_radius") for name in names}

    def enclosed(self, name: str, place: float) -> float:
        """Return ∫ dr of a diagnostic, from the centre to a fractional index."""
        from scipy.interpolate import make_interp_spline

        where = self.indices
        points = np.arange(where.first, min(int(place) + 8, where.stop))
        shells = make_interp_spline(points, self[name][points] * where.grid.slopes[0, points], k=5)
        return float(shells.integrate(where.first / 2 - 0.5, place))

    def nearest_to_trapped(self) -> tuple[Surface, float]:
        """Return the sphere on which RΘ is least, and that value."""
        where, radius, expansion = self.indices, self["areal_radius"], self["expansion"]
        inside = slice(where.first, min(where.near_zone, where.stop))
        point = where.first + int((radius[inside] * expansion[inside]).argmin())
        sphere = least_expansion(expansion, radius, point, where.first, where.stop)
        return sphere, float((radius[sphere.near] * expansion[sphere.near]) @ sphere.weights)

    def _horizon(self) -> Horizon | None:
        where, radius = self.indices, self["areal_radius"]
        self.surfaces = marginal_surfaces(self["expansion"], radius, where.first, where.stop)
        if not self.surfaces:  # The whole slice is trapped.
            return None
        outer = self.surfaces[0]
        lapse = outer.of(self[where.roles.lapse])
        return Horizon(
            outer.point,
            outer.place,
            outer.of(where.grid.r),
            outer.of(self["misner_sharp_mass"]),
            lapse,
        )
