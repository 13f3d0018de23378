"""A kernel of one dimension on a polar grid, which receives the derivatives across the rays."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array, Indices
from ..compiled.rays import Bands, Modes, Rays
from ..grids.grid import Grid, kernel_rows
from ..grids.interpolation import lagrange_weights
from ..kernel import Kernel
from ..line.pattern import ghost_table
from ..line.problem import LineProblem
from ..stepping.integrators import runge_kutta_step
from ..stepping.tableaus import ExplicitTableau
from .angles import Angles
from .harmonics import Harmonics, harmonics

# This is the largest l·dr/r that is evolved. The shortest radial wave has 2.5 at sixth order.
SHORTEST_WAVE = 3.0
_CONTINUED_FROM = 3  # A harmonic is continued towards the origin from this many shells.
_INNER_SHELLS = 8  # Within this many shells, l is limited by their own spacing and not the finest.


def harmonics_of(kernel: Kernel, name: str, angles: Angles) -> Harmonics:
    return harmonics(angles, kernel.roles["azimuthal"][name], name in kernel.roles["odd"])


def _continuation(degree: int, first: int) -> Array:
    """Return the weights [point, shell] that continue a harmonic from shell `first` inwards.

    It is taken as r^l times a polynomial in r², with as many terms as eighth order needs.
    """
    inner, shells = np.arange(first) + 0.5, np.arange(_CONTINUED_FROM) + first + 0.5
    terms = min(max(math.ceil(4 - degree / 2), 1), _CONTINUED_FROM)
    weights = np.zeros((first, _CONTINUED_FROM))
    weights[:, :terms] = lagrange_weights(shells[:terms] ** 2, inner**2).T
    return np.asarray(weights * (inner[:, None] / shells) ** degree)


def _bands(matrices: Sequence[Array]) -> Bands:
    """Return the band around the diagonal that holds the entries of all these `matrices`."""
    rows, columns = np.nonzero(np.any(matrices, axis=0))
    count, reach = len(matrices[0]), int(abs(rows - columns).max())
    width = min(2 * reach + 1, count)
    first = np.clip(np.arange(count) - reach, 0, count - width)
    window = np.arange(count)[:, None], first[:, None] + np.arange(width)
    return Bands(first, np.array([matrix[window] for matrix in matrices]))


class PolarProblem(LineProblem):
    """A problem whose rays run from the origin to infinity. A state is [field and ray, point].

    Near the origin a harmonic of high l would need a tiny step, and could grow. A regular field has
    it in proportion to r^l, so there it is not evolved, but continued from the shells further out.
    """

    def __init__(
        self, kernel: Kernel, grid: Grid, parameters: Mapping[str, float], angles: Angles
    ) -> None:
        self.kernel, self.grid, self.angles, self.count = kernel, grid, angles, angles.count
        self.shape = (len(kernel.fields) * self.count, len(grid))
        self._rates: Array = np.empty(0)
        by_angle, inputs = kernel.roles["by_angle"], kernel.inputs
        index = {(entry.name, entry.time_order): k for k, entry in enumerate(inputs)}
        self.loaded = [entry for entry in inputs if entry.name not in by_angle]
        # Each row holds the inputs for a field and its two derivatives, and its first matrix.
        table = np.full((len(self.loaded), 4), -1, np.intp)
        table[:, 0] = primary = [inputs.index(entry) for entry in self.loaded]
        kinds: dict[Harmonics, int] = {}
        for k, entry in enumerate(inputs):
            if entry.name in by_angle:
                source, times = by_angle[entry.name]
                kind = kinds.setdefault(harmonics_of(kernel, source, angles), len(kinds))
                table[primary.index(index[source, entry.time_order]), [times, 3]] = k, 2 * kind

        values = [parameters.get(*default) for default in kernel.parameters.items()]
        self._parameters = np.tile(values, (self.count, 1))
        self.set_parameters({"sine": np.sin(angles.theta), "cosine": np.cos(angles.theta)})
        self._rays = Rays(
            kernel.entry_points,
            len(inputs),
            max(len(kernel.fields), len(kernel.diagnostics)),
            kernel_rows(kernel.axes[0], grid)[:, kernel.reach : -kernel.reach],
            self._parameters,
            ghost_table(kernel, len(grid)),
            table,
            _bands([own.derivatives[times] for own in kinds for times in (1, 2)]),
        )

    def set_parameters(self, values: Mapping[str, Array | float]) -> None:
        """Change some of the kernel's parameters. An array has a value for each ray."""
        for name, value in values.items():
            self._parameters[:, list(self.kernel.parameters).index(name)] = value

    @cached_property
    def _kinds(self) -> tuple[list[Harmonics], Indices]:
        """The distinct harmonics of the fields, and the index of each field's among them."""
        by_field = [harmonics_of(self.kernel, name, self.angles) for name in self.kernel.fields]
        each = list(dict.fromkeys(by_field))
        return each, np.array([each.index(own) for own in by_field], np.intp)

    @cached_property
    def _highest_degrees(self) -> Array:
        """The largest √(l(l + 1)) that is evolved on each shell."""
        r, own = self.grid.r[:-1], np.arange(len(self.grid) - 1) + 0.5
        finest = np.where(own < _INNER_SHELLS, 0, r / self.grid.slopes[0, :-1].min())
        return np.asarray(SHORTEST_WAVE * np.maximum(own, finest))

    @cached_property
    def _modes(self) -> Modes:
        each, kinds = self._kinds
        degrees, forward, backward = map(np.array, zip(*(own.modes for own in each), strict=True))
        first_free = np.searchsorted(self._highest_degrees, np.sqrt(degrees * (degrees + 1)))
        weights = np.zeros((*degrees.shape, _CONTINUED_FROM, (first_free.max() + 7) // 8 * 8))
        for index, first in np.ndenumerate(first_free):
            weights[index][:, :first] = _continuation(int(degrees[index]), first).T
        return Modes(kinds, forward, np.ascontiguousarray(backward), first_free, weights)

    @cached_property
    def _dissipation(self) -> Bands:
        return _bands([own.dissipation for own in self._kinds[0]])

    @cached_property
    def _arcs(self) -> Array:
        """The distance between neighbouring rays, by ray and point."""
        return np.outer(self.angles.spacings, self.grid.r)

    @cached_property
    def cells(self) -> Array:
        """The size of each cell, as far as it limits an explicit step. It is [ray, point]."""
        evolved = np.append(SHORTEST_WAVE * self.grid.r[:-1] / self._highest_degrees, math.inf)
        return np.asarray(np.minimum(self.grid.slopes[0], np.maximum(self._arcs, evolved)))

    def by_ray(self, u: Array) -> Array:
        return u.reshape(-1, self.count, len(self.grid))

    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        out = np.empty(self.shape) if out is None else out
        self._rays.call("residual", self.by_ray(u), t, self.by_ray(out))
        return self.regularized(out)

    def diagnostics(self, u: Array, t: float) -> Array:
        """Return the diagnostics as [diagnostic, ray, point]. `u` holds the `loaded` inputs."""
        out = np.empty((len(self.kernel.diagnostics), self.count, len(self.grid)))
        self._rays.call("diagnostics", self.by_ray(u), t, out)
        return out

    def regularized(self, u: Array) -> Array:
        """Continue the harmonics of high l to the origin, in place, and return `u`."""
        self._modes.regularize(self.by_ray(u))
        return u

    def explicit_step(self, tableau: ExplicitTableau, u: Array, t: float, dt: float) -> Array:
        if len(self._rates) != tableau.stages:
            self._rates = np.empty((tableau.stages, *self.shape))
        return runge_kutta_step(tableau, self, u, t, dt, rates=self._rates)

    def damping(self, travel: Array) -> Array:
        """Return the strengths for `damped`. `travel` is ε·speed·dt, by ray and point."""
        return np.asarray(np.minimum(travel / self._arcs, 1))

    def damped(self, u: Array, strengths: Array) -> Array:
        """Return `u` after one step of Kreiss–Oliger dissipation across the rays."""
        out = np.empty(self.shape)
        self._dissipation.subtract(self._kinds[1], strengths, self.by_ray(u), self.by_ray(out))
        return self.regularized(out)
