"""Measurements on one axisymmetric slice. A row holds the mean over each coordinate sphere."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from ...numerics.arrays import Array
from ...numerics.compiled.vectors import roughness, summarize
from ...numerics.polar.harmonics import harmonics
from ...numerics.polar.problem import PolarProblem
from ...numerics.polar.sampling import at_points
from ..measure.reading import Horizon, Reading, SliceIndices
from ..roles import Observable
from ..state import ClosedSurface
from .horizons import confirmed, curve, flowed, meridian, radii_towards, relative_radii, sphere

# These are properties of whole spheres. The mass is Hawking's, which in spherical symmetry is that
# of Misner and Sharp. The harmonics of Ψ₄ follow them.
_OF_SPHERES = ("areal_radius", "compactness", "misner_sharp_mass")
# The shells within this range of ln r are left out of norms, since terms in 1/r² magnify harmless
# errors there.
_CORE = 0.5
# In the data of black holes at rest, every term of a constraint vanishes. So the terms count as at
# least this number over the mass squared, which is roughly their size once the slice has settled.
_LEAST_TERMS = 0.02
_LAST_SPHERE = -8  # Further out than this point, the stencils reach past infinity.
# Round-off leaves up to a tenth of this in the curvature times the first cell squared.
_ROUND_OFF = 2e-14


class AxialSliceIndices(SliceIndices):
    def __init__(self, problem: PolarProblem, extent: float) -> None:
        super().__init__(problem.kernel, problem.grid, extent)
        self.problem, self.beyond_core = problem, round(_CORE / problem.grid.spacing)
        waves = dict(problem.kernel.roles["harmonics"])
        self.of_spheres = (*_OF_SPHERES, *(f"psi4_{degree}0" for degree in waves))
        self.row |= {name: k for k, name in enumerate(self.of_spheres, len(self.row))}
        theta, self.weights = problem.angles.theta, problem.angles.weights
        self.scalar = harmonics(problem.angles, 0, False)
        # A peak is likely to lie on the axis or on the equator.
        self.directions = np.array([0, *theta, math.pi / 2])
        self.to_mirrors = self.scalar.towards(self.directions[[0, -1]])
        self.wave_weights = self.weights * [polyval(np.cos(theta), each) for each in waves.values()]
        near = problem.grid.r[: self.near_zone]
        # These are the coordinates of the near zone's points.
        self.rho, self.z = np.outer(np.sin(theta), near), np.outer(np.cos(theta), near)

    def at_origin(self, u: Array, name: str) -> float:
        return float(self.weights @ self.problem.by_ray(u)[self.field[name], :, :3] @ self.origin)


class HorizonSearch(NamedTuple):
    """How horizons are sought on a slice."""

    points: int  # A surface has this many points from pole to pole.
    is_due: bool  # Otherwise they are sought only if a coordinate sphere is trapped on average.
    last: ClosedSurface | None = None  # A run that follows its holes has found this one before.
    counts_pair: bool = True  # Separate horizons count as formed, unless the data held them.


class AxialReading(Reading):
    indices: AxialSliceIndices

    @np.errstate(all="ignore")  # A slice that has broken down is reported with a message.
    def __init__(self, indices: AxialSliceIndices, state: Array, search: HorizonSearch) -> None:
        where, self.indices, self.state, self._search = indices, indices, state, search
        self.fields, self.maps = where.problem.by_ray(state), where.problem.diagnostics(state, 0)
        self.maps[:, :, -1] = self.maps[:, :, -2]
        self._largest: dict[str, tuple[float, float, float]] = {}
        self.surface = self._outermost_surface()
        # The inside of a hole that is followed as a puncture is not resolved, and is not measured.
        self.hidden = search.last and (self.surface or search.last)
        if self.hidden:
            self.relative_radii = relative_radii(self.hidden, where.rho, where.z)
            self._inside = self.relative_radii < 1
            for name in (
                *where.roles.constraints,
                "hamiltonian_terms",
                "momentum_terms",
                "strength",
            ):
                self.map(name)[:, : where.near_zone][self._inside] = 0
        means = where.weights @ self.maps
        means[where.constraints] = np.sqrt(where.weights @ self.maps[where.constraints] ** 2)
        radius, compactness = np.sqrt(means[where.row["area"]]), means[where.row["trapping"]]
        waves = where.wave_weights @ self.map("psi4")
        rows = np.vstack([means, radius, compactness, radius * compactness / 2, waves])
        super().__init__(where, where.weights @ self.fields, rows)
        self.first_trusted = self.last_inside if self.hidden else 0

    def _summarized(self) -> list[tuple[float, float, float]]:
        everywhere = self.maps.reshape(len(self.maps), -1)
        of_spheres = summarize(self.rows[len(self.maps) :], 0, self.indices.near_zone)
        return summarize(everywhere, 0, everywhere.shape[1]) + of_spheres

    def map(self, name: str) -> Array:
        """Return a diagnostic, or the stored values of a field, by ray and point."""
        where = self.indices
        return self.maps[where.row[name]] if name in where.row else self.fields[where.field[name]]

    def profile(self, name: str) -> Array:
        """A field that only a later phase of the run evolves is zero until then."""
        where = self.indices
        if name == "r" or name in where.of_spheres:
            return super().profile(name)
        if name not in where.row and name not in where.field:
            return np.zeros(self.maps.shape[1:])
        return self.map(name) + where.offsets.get(name, 0)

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
        values = self.map(name)[:, : where.stop]
        if self.hidden:
            sizes = np.where(self._inside, 0, abs(values[:, : where.near_zone]))
            k = sizes.argmax()
            return float(sizes.flat[k]), float(where.rho.flat[k]), float(where.z.flat[k])
        on_axis, on_equator = where.to_mirrors @ values
        sizes = abs(np.vstack([on_axis, values, on_equator]))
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
        where, start = self.indices, self.first_trusted
        values, stop = self.map(name), min(max(where.near_zone, start + 16), where.stop)
        return max(roughness(values, ray, start, stop) for ray in range(len(values)))

    def angular_roughness(self, name: str) -> float:
        """Return the size of a scalar's shortest wave across the rays, in the near zone."""
        where = self.indices
        return float(abs(where.scalar.dissipation @ self.map(name)[:, : where.near_zone]).max())

    def mass_within(self, stop: int) -> float:
        return float(self["misner_sharp_mass"][stop - 1])

    @property
    def adm_mass(self) -> float:
        return self.mass_within(_LAST_SPHERE)

    @property
    def last_inside(self) -> int:
        """The last coordinate sphere that reaches into a horizon, or else zero."""
        if not (surface := self.hidden or self.surface):
            return 0
        return int(np.searchsorted(self.indices.grid.r, np.hypot(*curve(surface)).max()))

    @property
    def _constrained_points(self) -> tuple[int, int]:
        """Spheres that pass through a puncture's horizon count too, without the part inside."""
        start, stop = super()._constrained_points
        return self.indices.beyond_core if self.hidden else start, stop

    @property
    def constraint_norms(self) -> tuple[list[float], list[float]]:
        violations, terms = super().constraint_norms
        least = _LEAST_TERMS / self.hidden.mass**2 if self.hidden else 0.0
        return violations, [max(norm, least) for norm in terms]

    def _outermost_surface(self) -> ClosedSurface | None:
        """Return the common horizon if there is one, and otherwise the upper one of a pair.

        A horizon touches, from inside, a coordinate sphere that is trapped at that place. So each
        search starts from the last such sphere, unless it can start from an earlier horizon.
        """
        where, (points, is_due, last, _) = self.indices, self._search
        problem, r, expansion = where.problem, where.grid.r, self.map("expansion")[:, : where.stop]
        if not (is_due or (where.weights @ expansion).min() <= 0):
            return None
        if not len(trapped := np.flatnonzero(expansion.min(axis=0) <= 0)):
            return None
        first, outside = r[max(trapped[0] - 1, 0)], r[min(trapped[-1] + 1, len(r) - 2)]
        starts = [last] if last and not last.centre else []
        # Holes that are far apart for their size have no common horizon.
        if not last or last.centre < 2 * max(last.radii):
            starts.append(sphere(0, outside, points))
        starts += [last] if last and last.centre else []
        on_axis = np.flatnonzero(expansion[0] <= 0)
        if len(on_axis) and (last is None or last.centre):
            centre = last.centre if last else r[self.map("strength")[0, : on_axis[-1] + 1].argmax()]
            starts.append(sphere(centre, min(0.9 * centre, r[on_axis[-1] + 1] - centre), points))
        for start in starts:
            found = flowed(problem, self.state, start, first) if start.radii[0] > 0 else None
            if found and (start is last or confirmed(problem, self.state, found)):
                return found
        return None

    @property
    def separate_horizon(self) -> tuple[float, float] | None:
        """The mass and the height of the upper one of two separate horizons, if there are two."""
        if not (self.surface and self.surface.centre):
            return None
        top, bottom = radii_towards(self.surface, np.array([0, math.pi])).tolist()
        return self.surface.mass, self.surface.centre + (top - bottom) / 2

    def _horizon(self) -> Horizon | None:
        where, surface = self.indices, self.surface
        if surface is None or (surface.centre and not self._search.counts_pair):
            return None
        r = np.hypot(*(points := curve(surface)))
        weights, innermost = meridian(len(r)).weights, r.max() if surface.centre else r.min()
        place = float(np.interp(innermost, where.grid.r[:-1], np.arange(where.stop)))
        lapse = at_points(where.problem, self.state, [where.roles.lapse], *points)[0, 0]
        return Horizon(int(place), place, float(weights @ r), surface.mass, float(weights @ lapse))
