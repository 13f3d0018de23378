"""A kernel of two or three dimensions, bound to a mesh."""

import math
import weakref
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import UNSTABLE, InputError, NumericalError
from ..arrays import Array, Solver
from ..grids.grid import Mesh, picked
from ..grids.ranks import Ranks
from ..grids.reductions import Reducer, reducer
from ..kernel import Kernel
from ..linear.floating import BorderedSolver
from ..linear.singular import unknown_name
from ..problem import Problem
from ..stepping.tableaus import RK4, ExplicitTableau
from .tiles import Box, Tiles

if TYPE_CHECKING:
    from .assembly import BoxPattern

_LARGEST_CHANGE = 0.3  # A step that changes a field by this share of its size is tested.


class _PooledArray:
    """A borrowed array, which goes back to `spare` when the last view of it is gone."""

    def __init__(self, spare: list[Array], shape: tuple[int, ...]) -> None:
        array = spare.pop() if spare else np.empty(shape)
        self.__array_interface__ = array.__array_interface__
        weakref.finalize(self, spare.append, array)


class BoxStepper:
    """The compiled explicit steps of a problem whose boundary conditions are met point by point."""

    def __init__(self, tiles: Tiles) -> None:
        self._tiles = tiles
        self._spare: list[Array] = []  # A new array is slow to write for the first time.
        weakref.finalize(self, self._spare.clear)  # A result must not keep the spare arrays alive.
        self.sizes = self._departures = np.zeros(1)

    def steps(self, u: Array, t: float, dt: float, count: int) -> Array:
        for k in range(count):
            new = np.asarray(_PooledArray(self._spare, u.shape))
            found = self._tiles.step(u, t + k * dt, dt, new, k == count - 1)
            u = new
        assert found is not None
        self.sizes, self._departures = found
        if not np.isfinite(self.sizes).all():
            when = t + count * dt
            raise NumericalError(f"the solution stopped being finite at t = {when:.6g}{UNSTABLE}")
        return u

    def checked_step(self, u: Array, t: float, dt: float) -> Array:
        """Take one step. If its stages are far from linear in time, test it by two half steps."""
        new, size = self.steps(u, t, dt, 1), self.sizes.max()
        if (self._departures > _LARGEST_CHANGE * self.sizes + 1e-10 * size).any():
            gap = self.steps(u, t, dt / 2, 2)
            size = max(self.sizes.max(), 1e-300)
            largest = np.abs(np.subtract(gap, new, out=gap), out=gap).max()
            if max(self._tiles.mesh.ranks.everyone(largest)) > _LARGEST_CHANGE * size:
                raise NumericalError(
                    f"explicit steps of {dt:.3g} are unstable at t = {t:.6g}, or the solution "
                    "blows up there: lower the step"
                )
        return new


class BoxProblem(Problem):
    """A problem on a mesh. A state is [field, point], with the points of this rank in C order."""

    grid: Mesh
    _stepper: BoxStepper | None = None

    def __init__(
        self, kernel: Kernel, grid: Mesh, parameters: Mapping[str, float], threads: int = 1
    ) -> None:
        for axis, n in zip(kernel.axes, grid.shape, strict=True):
            is_open = "extrapolated" in (axis.left.ghosts, axis.right.ghosts)
            is_closed = bool(axis.left.closures and axis.halo)  # It has a stable closure.
            if n < (needed := max(axis.reach, axis.depth + is_open + is_closed)):
                raise InputError(
                    f"these stencils need at least {needed} grid points in {axis.coordinate}, "
                    f"not {n}"
                )
        self.kernel, self.grid, self.shape = kernel, grid, (len(kernel.fields), len(grid))
        self._entries = kernel.part("steps", [axis.is_uniform for axis in grid.axes]).entry_points
        values = np.array([*(parameters.get(*p) for p in kernel.parameters.items()), 0.0])
        self._tiles_for = partial(Tiles, kernel, self._entries, grid, values, threads)
        self._tiles = self._tiles_for(RK4)

    @property
    def ranks(self) -> Ranks:
        return self.grid.ranks

    def explicit_stepper(self, tableau: ExplicitTableau) -> BoxStepper | None:
        if tableau is not self._tiles.tableau:  # The overlap of the tiles depends on the stages.
            given, self._tiles, self._stepper = self.given, self._tiles_for(tableau), None
            self.give(given)
        if self.kernel.is_explicit and not self._stepper:
            self._stepper = BoxStepper(self._tiles)
        return self._stepper

    @property
    def given(self) -> Array:
        return self._tiles.given

    def give(self, rows: Array) -> None:
        self._tiles.given = np.ascontiguousarray(rows, float)

    def with_boundary_values(self, u: Array, t: float) -> Array | None:
        return self._boundary_values_set(u, t) if self.kernel.is_explicit else None

    def _boundary_values_set(self, u: Array, t: float) -> Array:
        if not any(patch.is_algebraic for patch in self.kernel.patches):
            return u
        return self._tiles.apply(None, len(u), u, t, self.grid.own).reshape(self.shape)

    @cached_property
    def pattern(self) -> "BoxPattern":
        from .assembly import BoxPattern  # SciPy is slow to import, and only this needs it.

        return BoxPattern(self.kernel, self.grid)

    def _equations(self, entries: Mapping[str, object], name: str, u: Array, t: float) -> Array:
        out = self._tiles.apply(entries[name], len(u), u, t, self.grid.own)
        if name == "stage" and (leading := self.kernel.leading):
            out[leading] = self._tiles.apply(entries["lead"], len(u), u, t, self.grid.own)[leading]
        return out

    def interior_rates(self, u: Array, t: float) -> Array:
        return self._equations(self._entries, "stage", u, t).reshape(self.shape)

    def _combined(self, entries: Mapping[str, object], name: str, u: Array, t: float) -> Array:
        """Evaluate the equations, and then the rows of each patch."""
        out = self._equations(entries, name, u, t)
        for k, patch in enumerate(self.kernel.patches):
            face, rows = self.pattern.boxes(patch)
            values = self._tiles.apply(entries[f"{name}{k}"], len(u), u, t, face)
            place = picked(patch.fields, rows)
            out[place] = values[patch.fields] + (out[place] if patch.kind == "adds" else 0)
        if any(patch.displaced for patch in self.kernel.patches):
            corners, equations = self.pattern.corners
            out.flat[corners] = (equations @ u.ravel())[corners] if name == "stage" else 0
        return out.reshape(self.shape)

    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        values = self._combined(self._entries, "stage", u, t)
        if out is None:
            return values
        out[:] = values
        return out

    @cached_property
    def _linear(self) -> Kernel:
        return self.kernel.part("jacobian")

    def time_derivative(self, u: Array, t: float) -> Array | None:
        if "time_derivative" not in (entries := self._linear.entry_points):
            return None
        return self._combined(entries, "time_derivative", u, t)

    def jacobian(self, u: Array, t: float) -> list[tuple[list[list[int]], Array]]:
        """Return the places and values of the entries, for the equations and then each patch."""
        linear, parts = self._linear, []
        faces = (self.pattern.boxes(patch)[0] for patch in self.kernel.patches)
        for k, (places, box) in enumerate(
            zip((linear.entries, *linear.patch_entries), (self.grid.own, *faces), strict=True)
        ):
            entry = linear.entry_points[f"jacobian{k - 1 if k else ''}"]
            parts.append((places, self._tiles.apply(entry, len(places), u, t, box)))
        return parts

    @property
    def is_replaced(self) -> Array:
        return np.asarray(self.pattern.is_replaced.reshape(self.shape))

    def diagonal(self, u: Array, t: float) -> Array:
        return np.asarray(self.pattern.matrix(self.jacobian(u, t)).diagonal().reshape(self.shape))

    def factor(self, u: Array, t: float, shift: float) -> Solver:
        from ..linear.multigrid import KrylovSolver

        parts, namer = self.jacobian(u, t), partial(unknown_name, self.kernel, self.grid.axes)
        if not self.floating:
            return KrylovSolver(self.pattern, parts, shift, t, namer)
        (places, values), changes = parts[0], []
        for field in self.floating.fields:
            own = [field, field, *[0] * len(self.grid.axes)]
            entry = values[places.index(own)].reshape(-1) if own in places else np.zeros(len(u[0]))
            changes.append(-entry[self.floating.point])
            entry[self.floating.point] *= 2
        pinned = KrylovSolver(self.pattern, parts, shift, t, namer)
        return BorderedSolver(pinned, self.floating, np.array(changes))

    def relax(self, u: Array, t: float, weight: float, known: Array) -> None:
        """Make one Gauss–Seidel sweep over mass·u − weight·residual(u) = mass·known, in place.

        The faces are updated after the interior, and those that evolve by fixed-point iteration.
        """
        if not self.kernel.is_direct:
            raise InputError(
                "in several dimensions, Gauss–Seidel needs boundary conditions that are each "
                "linear in one field, with no derivative along the face"
            )
        entries, shape = self.kernel.part("relaxation").entry_points, (len(u), *self.grid.shape)
        fields, start, target = u.reshape(shape), known.reshape(shape), known.reshape(shape).copy()
        target[self.kernel.evolved :] = 0  # A constraint's known side is what its faces add.
        for k, patch in enumerate(self.kernel.patches):
            if not patch.is_algebraic:
                face = self.pattern.boxes(patch)[0]
                place = picked(patch.fields, face)
                rates = self._tiles.apply(self._entries[f"stage{k}"], len(u), u, t, face)
                before = target if patch.kind == "adds" else start
                weights = np.where(np.array(patch.fields) < self.kernel.evolved, weight, 1)
                target[place] = before[place] + (weights * rates[patch.fields].T).T
        relaxing = weight, target.reshape(self.shape)
        for k, box in enumerate(self.pattern.interiors):
            new = self._tiles.apply(entries[f"relax{k}"], len(u), u, t, box, None, relaxing)
            fields[picked(k, box)] = new[k]
        is_evolving = self.pattern.is_replaced & (self.pattern.mass.reshape(shape) == 1)
        fields[is_evolving] = target[is_evolving]
        u[:] = self._boundary_values_set(u, t)

    def _in_slabs(self, name: str, count: int, u: Array, t: float) -> Iterator[Array]:
        halo = self._tiles.halo(u) if count else self.given
        for planes in self.grid.slabs():
            box: Box = (planes, *self.grid.own[1:])
            yield self._tiles.apply(self._entries.get(name), count, u, t, box, halo)

    def diagnostic_slabs(self, u: Array, t: float) -> Iterator[Array]:
        """Yield the diagnostics as [diagnostic, x, y, …], a few planes at a time."""
        return self._in_slabs("diagnostics", len(self.kernel.diagnostics), u, t)

    def diagnostics(self, u: Array, t: float) -> Array:
        slabs = list(self.diagnostic_slabs(u, t))
        return np.concatenate(slabs, axis=1).reshape(-1, len(self.grid))

    @cached_property
    def _reducers(self) -> list[list[Reducer]]:
        axes = list(enumerate(zip(self.kernel.axes, self.grid.axes, strict=True)))
        return [
            [reducer(axis, grid, entry.along(a, len(axes))) for a, (axis, grid) in axes]
            for entry in self.kernel.reductions
        ]

    def series(self, u: Array, t: float) -> Array:
        """Return the series. Each plane is reduced alone, so that no sum depends on the ranks."""
        if not (count := len(self._reducers)):
            return np.empty(0)
        by_plane: list[Any] = []
        for densities in self._in_slabs("densities", count, u, t):
            rows = list(densities)
            for a in range(len(self.grid.axes) - 1, 0, -1):
                rows = [along[a](row) for along, row in zip(self._reducers, rows, strict=True)]
            by_plane.append(rows)
        rows = list(np.hstack(self.grid.ranks.everyone(np.hstack(by_plane))))
        out = np.full(count + len(self.kernel.series), math.nan)
        out[:count] = [along[0](row) for along, row in zip(self._reducers, rows, strict=True)]
        self._tiles.steppers[0].numbers(self._entries["series"], t, out)
        return out[count:]
