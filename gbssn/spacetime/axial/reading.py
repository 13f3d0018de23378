"""Measurements on one axisymmetric slice. A row holds the mean over each coordinate sphere."""

import math
from functools import cached_property

import numpy as np

from ...numerics.arrays import Array
from ...numerics.compiled.vectors import roughness, summarize
from ...numerics.polar.harmonics import angles, harmonics
from ...numerics.polar.problem import PolarProblem
from ..measure.reading import Horizon, Reading, SliceIndices
from ..roles import Observable
from .horizons import Shape, on_surface, outermost

# These are properties of whole spheres. The mass is Hawking's, which in spherical symmetry is that
# of Misner and Sharp.
OF_SPHERES = ("areal_radius", "compactness", "misner_sharp_mass", "psi4_20")
# The shells within this range of ln r are left out of norms, since terms in 1/r² magnify harmless
# errors there.
_CORE = 0.5
_LAST_SPHERE = -8  # Further out than this point, the stencils reach past infinity.
# Round-off leaves up to a tenth of this in the curvature times the first cell squared.
_ROUND_OFF = 2e-14


class AxialSliceIndices(SliceIndices):
    def __init__(self, problem: PolarProblem, extent: float) -> None:
        super().__init__(problem.kernel, problem.grid, extent)
        self.problem, self.beyond_core = problem, round(_CORE / problem.grid.spacing)
        self.row |= {name: k for k, name in enumerate(OF_SPHERES, len(self.row))}
        theta, self.weights = angles(problem.count)
        scalar = harmonics(problem.count, 0, False)
        self.last_harmonic = scalar.forward[-1]
        # A peak is likely to lie on the axis or on the equator.
        self.directions = np.array([0, *theta, math.pi / 2])
        self.towards = scalar.towards(self.directions)
        # These weights give ∮ … dΩ with the harmonic of spin −2, l = 2 and m = 0.
        self.quadrupole = math.sqrt(7.5 * math.pi) * self.weights * np.sin(theta) ** 2

    def at_origin(self, u: Array, name: str) -> float:
        return float(self.weights @ self.problem.by_ray(u)[self.field[name], :, :3] @ self.origin)


class AxialReading(Reading):
    indices: AxialSliceIndices

    @np.errstate(all="ignore")  # A slice that has broken down is reported with a message.
    def __init__(self, indices: AxialSliceIndices, state: Array, seeks_horizon: bool) -> None:
        where, self.state, self._seeks_horizon = indices, state, seeks_horizon
        self.fields, self.maps = where.problem.by_ray(state), where.problem.diagnostics(state, 0)
        self.maps[:, :, -1] = self.maps[:, :, -2]
        self.shape: Shape | None = None
        self._largest: dict[str, tuple[float, float, float]] = {}
        means = where.weights @ self.maps
        means[where.constraints] = np.sqrt(where.weights @ self.maps[where.constraints] ** 2)
        radius, compactness = np.sqrt(means[where.row["area"]]), means[where.row["trapping"]]
        wave = where.quadrupole @ self.maps[where.row["psi4"]]
        rows = np.vstack([means, radius, compactness, radius * compactness / 2, wave])
        super().__init__(where, where.weights @ self.fields, rows)

    def _summarized(self) -> list[tuple[float, float, float]]:
        everywhere = self.maps.reshape(len(self.maps), -1)
        of_spheres = summarize(self.rows[len(self.maps) :], 0, self.indices.near_zone)
        return summarize(everywhere, 0, everywhere.shape[1]) + of_spheres

    def map(self, name: str) -> Array:
        """Return a diagnostic, or the stored values of a field, by ray and point."""
        where = self.indices
        return self.maps[where.row[name]] if name in where.row else self.fields[where.field[name]]

    def profile(self, name: str) -> Array:
        if name == "r" or name in OF_SPHERES:
            return super().profile(name)
        return self.map(name) + self.indices.offsets.get(name, 0)

    @property
    def strength(self) -> float:
        """The largest density or Weyl curvature, unless the latter is lost in round-off."""
        is_noise = self.greatest("strength") * self.indices.first_spacing**2 < _ROUND_OFF
        return self.greatest("density" if is_noise else "strength")

    def largest(self, name: str) -> tuple[float, float, float]:
        """Return the largest size of a diagnostic between the points, with its ρ and z."""
        if name not in self._largest:
            self._largest[name] = self._sought(name)
        return self._largest[name]

    def _sought(self, name: str) -> tuple[float, float, float]:
        where = self.indices
        sizes = abs(where.towards @ self.map(name)[:, : where.stop])
        ray, point = np.unravel_index(sizes.argmax(), sizes.shape)
        peak, r = float(sizes[ray, point]), float(where.grid.r[point]) * bool(point)
        if 0 < point < where.stop - 1:
            inner, outer = sizes[ray, [point - 1, point + 1]].tolist()
            peak += (outer - inner) ** 2 / (8 * (2 * peak - inner - outer) + 1e-300)
        angle = where.directions[ray]
        return max(peak, abs(self.central(name))), r * math.sin(angle), r * math.cos(angle)

    def peak(self, observable: Observable) -> float:
        return (
            super().peak(observable) if observable.is_central else self.largest(observable.name)[0]
        )

    @property
    def incoming(self) -> float:
        near = (self.map(n)[:, : self.indices.near_zone] for n in self.indices.roles.incoming)
        return math.hypot(*map(np.ptp, near))

    @cached_property
    def field_size(self) -> float:
        sizes = (float(abs(self.map(name)).max()) for name in self.indices.roles.matter)
        return max(sizes, default=0.0)

    def roughness(self, name: str) -> float:
        values, stop = self.map(name), min(self.indices.near_zone, self.indices.stop)
        return max(roughness(values, ray, 0, stop) for ray in range(len(values)))

    def last_harmonic(self, name: str) -> Array:
        """Return the size of a scalar's highest harmonic on each sphere of the near zone."""
        where = self.indices
        return np.asarray(abs(where.last_harmonic @ self.map(name)[:, : where.near_zone]))

    def mass_within(self, stop: int) -> float:
        return float(self["misner_sharp_mass"][stop - 1])

    @property
    def adm_mass(self) -> float:
        return self.mass_within(_LAST_SPHERE)

    def _horizon(self) -> Horizon | None:
        where, r = self.indices, self.indices.grid.r
        # A sphere that is trapped on average makes a horizon likely, so the search cannot wait.
        if self._seeks_horizon or self["expansion"][: where.stop].min() <= 0:
            self.shape = outermost(where.problem, self.state, self.map("expansion").min(0) <= 0)
        if self.shape is None:
            return None
        place = float(np.interp(self.shape.r.min(), r[:-1], np.arange(where.stop)))
        lapse = on_surface(self.map(where.roles.lapse), r, self.shape.r)
        mean_r = float(where.weights @ self.shape.r)
        mass = float(where.roles.derived("irreducible_mass", {"area": self.shape.area}))
        return Horizon(int(place), place, mean_r, mass, float(where.weights @ lapse))
