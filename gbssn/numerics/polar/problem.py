"""A kernel of one dimension on a polar grid: differences along each ray, and spectral across."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from ..arrays import Array
from ..compiled.rays import Modes, Rays
from ..grids.grid import Grid, kernel_rows
from ..grids.interpolation import lagrange_weights
from ..kernel import Kernel
from ..line.pattern import ghost_table
from ..line.problem import LineProblem
from ..stepping.integrators import runge_kutta_step
from ..stepping.tableaus import ExplicitTableau
from .harmonics import Harmonics, angles, harmonics

# This is the largest l·dr/r that is evolved. The shortest radial wave has 2.5 at sixth order.
SHORTEST_WAVE = 3.0
_CONTINUED_FROM = 3  # A harmonic is continued towards the origin from this many shells.
# The damping grows as this power of l, so it spares all but the last harmonics.
_DAMPING_POWER = 16


def harmonics_of(kernel: Kernel, name: str, count: int) -> Harmonics:
    return harmonics(count, kernel.roles["azimuthal"][name], name in kernel.roles["odd"])


def _continuation(degree: int, first: int) -> Array:
    """Return the weights [point, shell] that continue a harmonic from shell `first` inwards.

    It is taken as r^l times a polynomial in r², with as many terms as eighth order needs.
    """
    inner, shells = np.arange(first) + 0.5, np.arange(_CONTINUED_FROM) + first + 0.5
    terms = min(max(math.ceil(4 - degree / 2), 1), _CONTINUED_FROM)
    weights = np.zeros((first, _CONTINUED_FROM))
    weights[:, :terms] = lagrange_weights(shells[:terms] ** 2, inner**2).T
    return np.asarray(weights * (inner[:, None] / shells) ** degree)


@cache
def _modes(kernel: Kernel, count: int) -> Modes:
    by_field = [harmonics_of(kernel, name, count) for name in kernel.fields]
    each = list(dict.fromkeys(by_field))  # Fields share their matrices, to spare the cache.
    degrees = np.array([own.degrees for own in each])
    first_free = np.ceil(np.sqrt(degrees * (degrees + 1)) / SHORTEST_WAVE - 0.5).astype(np.intp)
    weights = np.zeros((*degrees.shape, _CONTINUED_FROM, (first_free.max() + 7) // 8 * 8))
    for index, first in np.ndenumerate(first_free):
        weights[index][:, :first] = _continuation(int(degrees[index]), first).T
    damping = [
        own.backward * np.minimum(own.degrees / (2 * count), 1) ** _DAMPING_POWER @ own.forward
        for own in each
    ]
    forward, backward = (
        np.array(m) for m in zip(*((o.forward, o.backward) for o in each), strict=True)
    )
    kinds = np.array([each.index(own) for own in by_field], np.intp)
    backward = np.ascontiguousarray(backward)
    return Modes(kinds, forward, backward, np.array(damping), first_free, weights)


class PolarProblem(LineProblem):
    """A problem whose rays run from the origin to infinity. A state is [field and ray, point].

    Near the origin a harmonic of high l would need a tiny step, and could grow. A regular field has
    it in proportion to r^l, so there it is not evolved, but continued from the shells further out.
    """

    def __init__(
        self, kernel: Kernel, grid: Grid, parameters: Mapping[str, float], count: int
    ) -> None:
        self.kernel, self.grid, self.count = kernel, grid, count
        self.shape = (len(kernel.fields) * count, len(grid))
        self._rates: Array = np.empty(0)
        by_angle, inputs = kernel.roles["by_angle"], kernel.inputs
        index = {(entry.name, entry.time_order): k for k, entry in enumerate(inputs)}
        self.loaded = [entry for entry in inputs if entry.name not in by_angle]
        primary = np.array([inputs.index(entry) for entry in self.loaded], np.intp)
        derived = []
        matrices: dict[tuple[Harmonics, int], int] = {}
        unused = kernel.roles["only_measured"]
        for k, entry in sorted(enumerate(inputs), key=lambda pair: pair[1].name in unused):
            if entry.name in by_angle:
                source, times = by_angle[entry.name]
                key = harmonics_of(kernel, source, count), times
                matrix = matrices.setdefault(key, len(matrices))
                derived.append((k, index[source, entry.time_order], matrix))

        values = [parameters.get(*default) for default in kernel.parameters.items()]
        self._parameters = np.tile(values, (count, 1))
        self.set_on_rays(sine=np.sin(theta := angles(count).theta), cosine=np.cos(theta))
        ghosts = ghost_table(kernel, len(grid))
        self._rays = Rays(
            {
                name: (entry, len(derived) - len(unused) * (name == "residual"))
                for name, entry in kernel.entry_points.items()
            },
            max(len(kernel.fields), len(kernel.diagnostics)),
            kernel_rows(kernel.axes[0], grid)[:, kernel.reach : -kernel.reach],
            self._parameters,
            tuple(column[np.isin(ghosts[0], primary)] for column in ghosts),
            primary,
            np.array(derived, np.intp),
            np.array([own.derivatives[times] for own, times in matrices], order="C"),
        )

    def set_on_rays(self, **values: Array | float) -> None:
        for name, value in values.items():
            self._parameters[:, list(self.kernel.parameters).index(name)] = value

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
        _modes(self.kernel, self.count).regularize(self.by_ray(u))
        return u

    def explicit_step(self, tableau: ExplicitTableau, u: Array, t: float, dt: float) -> Array:
        if len(self._rates) != tableau.stages:
            self._rates = np.empty((tableau.stages, *self.shape))
        return runge_kutta_step(tableau, self, u, t, dt, rates=self._rates)

    def damped(self, u: Array, travel: Array) -> Array:
        """Damp the highest harmonics in place, as Kreiss–Oliger dissipation does along a ray.

        `travel` is ε·speed·dt at each radius.
        """
        points = (len(self.grid) - 1) // 8 * 8
        strengths = np.minimum(travel[:points] * (2 * self.count) / self.grid.r[:points], 1)
        _modes(self.kernel, self.count).damp(self.by_ray(u), strengths)
        return self.regularized(u)
