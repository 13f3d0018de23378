"""What is measured on one slice, from the kernel's diagnostics."""

import math
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.interpolation import resample
from ..numerics.kernel import Kernel
from ..numerics.vectors import roughness, summarize
from .roles import kernel_roles

_EVEN_EXTRAPOLATION = np.array([150, -25, 3]) / 128  # from 1/2, 3/2 and 5/2 cells, to zero
_CORE_RADII, _CORE_LENGTHS = 3, 1 / 37  # what is left out of a log grid: the larger of these
_STENCIL, _MIDDLE, _HALVINGS = 8, 3.5, 36  # of the polynomial on which a horizon is found
_TO_POWERS = np.linalg.inv(np.vander(np.arange(_STENCIL) - _MIDDLE, increasing=True))


class Horizon(NamedTuple):
    point: int  # the last trapped one
    mass: float
    lapse: float
    place: float  # as a fractional index


class Instruments:
    """Where to find things on the slices of one grid."""

    def __init__(self, kernel: Kernel, grid: Grid, extent: float, core_share: float) -> None:
        self.grid, self.roles = grid, kernel_roles(kernel)
        self.field = {name: k for k, name in enumerate(kernel.fields)}
        self.row = {name: k for k, name in enumerate(kernel.diagnostics)}
        self.origin = _EVEN_EXTRAPOLATION if grid.mirrored else np.array([1.0, 0, 0])
        # Quantities with 1/r in them have no value at r = 0, and nothing has one at infinity.
        self.first, self.stop = int(not grid.mirrored), len(grid) - 1
        self.first_spacing = float(grid.slopes[0, 0])
        # Further out, the grid is meant to lose outgoing waves.
        self.near_zone = max(int(np.searchsorted(grid.r, 2 * extent)), 16)
        # In a log grid's core, terms in 1/r² magnify errors that change nothing further out.
        core = math.asinh(max(_CORE_RADII, _CORE_LENGTHS / core_share))
        self.beyond_core = round(core / grid.spacing) if grid.mirrored else self.first
        self.data_zone = max(int(np.searchsorted(grid.r, extent)), 16)
        first = self.row["hamiltonian"]  # then the momentum constraint, and the terms of each
        self.constraints = slice(first, first + 4)


class Reading:
    """The few numbers that every step needs are taken at once; the rest on request."""

    @np.errstate(all="ignore")  # a slice that has broken down is judged in words
    def __init__(self, instruments: Instruments, u: Array, rows: Array) -> None:
        self.instruments, self.u, self.rows = instruments, u, rows
        self._summaries = summarize(rows, instruments.first, instruments.stop)
        self._central_rows = (
            rows[:, :3].dot(instruments.origin).tolist()
            if instruments.first == 0
            else rows[:, 0].tolist()
        )
        self._central_fields = u[:, :3].dot(instruments.origin).tolist()
        self.horizon = self._outermost_horizon() if self.least("expansion") <= 0 else None

    def __getitem__(self, name: str) -> Array:
        """A diagnostic, or the stored values of a field, at every point."""
        where = self.instruments
        return self.rows[where.row[name]] if name in where.row else self.u[where.field[name]]

    def central(self, name: str) -> float:
        where = self.instruments
        if name in where.row:
            return self._central_rows[where.row[name]]
        return self._central_fields[where.field[name]]

    def least(self, name: str) -> float:
        return self._summaries[self.instruments.row[name]][0]

    def greatest(self, name: str) -> float:
        return self._summaries[self.instruments.row[name]][1]

    def norm(self, name: str) -> float:
        """The root mean square over the grid points."""
        return self._summaries[self.instruments.row[name]][2]

    @property
    def constraint_norms(self) -> tuple[list[float], list[float]]:
        """Of the two constraints and of their terms, outside any horizon, where the data were."""
        where = self.instruments
        start = min(
            max(self.horizon.point if self.horizon else 0, where.beyond_core), where.stop - 16
        )
        stop = min(max(where.data_zone, start + 16), where.stop)
        norms = [norm for _, _, norm in summarize(self.rows[where.constraints], start, stop)]
        return norms[:2], norms[2:]

    @property
    def incoming(self) -> float:
        """The range of the waves still on their way in: for a scalar, of its central value."""
        rows = self.instruments.roles.incoming
        return math.hypot(*(self.greatest(row) - self.least(row) for row in rows))

    def roughness(self, name: str, start: int = 0) -> float:
        where = self.instruments
        stop = min(max(where.near_zone, start + 16), where.stop)
        return roughness(self.u, where.field[name], min(start, stop - 8), stop)

    def integral(self, name: str, start: int | None = None, stop: int | None = None) -> float:
        """∫ dr over the cells of those points."""
        where = self.instruments
        cells = slice(where.first if start is None else start, stop or where.stop)
        return float(self[name][cells].dot(where.grid.slopes[0, cells]))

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
    def totals(self) -> dict[str, float]:
        """What the matter conserves, beside the mass."""
        names = self.instruments.roles.conserved
        return {name: self.integral(f"{name}_per_radius") for name in names}

    def enclosed(self, name: str) -> float:
        """∫ dr from the centre to the horizon."""
        from scipy.interpolate import make_interp_spline

        assert self.horizon
        where = self.instruments
        points = np.arange(where.first, min(self.horizon.point + 8, where.stop))
        shells = make_interp_spline(points, self[name][points] * where.grid.slopes[0, points], k=5)
        return float(shells.integrate(where.first / 2 - 0.5, self.horizon.place))

    def _outermost_horizon(self) -> Horizon:
        where = self.instruments
        expansion = self["expansion"][: where.stop]
        point = int(np.flatnonzero(expansion[where.first :] <= 0)[-1]) + where.first
        # R·Θ is smooth where Θ is not, and has the same zeros.
        first = max(min(point - _STENCIL // 2 + 1, where.stop - _STENCIL), where.first)
        near = slice(first, first + _STENCIL)
        radius, lapse = self["areal_radius"][near], self[where.roles.lapse][near]
        curves = _TO_POWERS @ np.column_stack([radius * expansion[near], radius, lapse])
        low, high = point - first - _MIDDLE, point - first - _MIDDLE + 1
        powers = curves[:, 0].tolist()
        for _ in range(_HALVINGS):  # at its birth the root is nearly double, which slows Newton
            middle = (low + high) / 2
            is_trapped = sum(c * middle**k for k, c in enumerate(powers)) <= 0
            low, high = (middle, high) if is_trapped else (low, middle)
        _, radius, lapse = low ** np.arange(_STENCIL) @ curves
        return Horizon(point, float(radius) / 2, float(lapse), first + _MIDDLE + low)

    def at_areal_radii(self, name: str, radii: Array) -> Array:
        """NaN for a radius inside the horizon, or one that the slice does not reach."""
        outside = slice(self.horizon.point if self.horizon else 0, self.instruments.stop)
        areal = np.maximum.accumulate(self["areal_radius"][outside])
        areal, distinct = np.unique(areal, return_index=True)
        values = resample(areal, self[name][outside][distinct], radii, 4)
        return np.where((areal[0] <= radii) & (radii <= areal[-1]), values, math.nan)
