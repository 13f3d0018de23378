"""Steps that are implicit only where they must be, on a grid whose finest cells come first."""

import math
import threading
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..compiled.stages import Rosenbrock, around_core, unstable_points
from ..grids.grid import Grid
from ..kernel import Kernel
from ..linear import direct as linear
from ..stepping.integrators import RODAS, finite, rodas
from .problem import HeldProblem, LineProblem

_STABLE = 2.4  # the largest rate times an RK4 step; its limit is 2.6 or more in any direction
_IMPLICIT_COST, _OVERHEAD = 20, 600  # a point of RODAS, and a step's calls, in points of RK4
_OVERLAP = 2  # stencils, within which the trace of the core's cut end dies away
_BLEND = 5  # points, at the usual spacing; a sharp seam would show in the constraints
_ROUNDING = 1.125  # the ratio between sizes of the core, so that few are ever set up


class Stiffness(NamedTuple):
    """speed·wave/cell + decay bounds the Jacobian's eigenvalues, but for those near the origin."""

    speed: Array
    decay: Array
    wave: float  # the frequency of the shortest, in cells crossed
    margin: float  # by which the parts of a step are shorter than they need be
    most_parts: int


@lru_cache(32)
def _core(kernel: Kernel, n: int, thread: int) -> Rosenbrock:
    """It is slow to set up, and takes its grid anew at each step. So runs share it."""
    points = np.arange(n) + 0.5
    grid = Grid(points, 1.0, points, np.ones((kernel.axes[0].map_derivatives, n)), True)
    problem = LineProblem(kernel, grid, {})
    return Rosenbrock(problem.evaluator, problem.pattern, RODAS, linear.TOLERANCE)


class Zones:
    """RK4 wherever it is stable, and RODAS on the core, where it is not. Both are of order 4.

    The left end must be a mirror, and the conditions at the right must keep the last point fixed.
    """

    def __init__(self, values: Mapping[str, float], coarseness: float) -> None:
        self._values, self._coarseness = values, coarseness
        ramp = np.linspace(0, np.pi, math.ceil(_BLEND / coarseness) + 2)[1:-1]
        self._shares = (1 + np.cos(ramp)) / 2  # the core's, beyond the seam
        self._rates: Array = np.empty((0, 0))

    def _cheapest(self, unstable: list[int], size: int, reach: int) -> tuple[int, int]:
        """The parts to cut a step into, and the seam.

        Costs are those at the usual spacing, so that all grids cut their steps alike.
        """
        size_cost = size * self._coarseness
        best = (_IMPLICIT_COST * size_cost, 1, size)
        for parts, count in enumerate(unstable, 1):
            core = count * self._coarseness + _BLEND + (1 + _OVERLAP) * reach
            cost = parts * (_IMPLICIT_COST * core + size_cost + _OVERHEAD)
            best = min(best, (cost, parts, count + reach))
        return best[1:]

    def _inner(self, problem: LineProblem, u: Array, t: float, dt: float, n: int) -> Array:
        kernel, new = problem.kernel, np.empty((len(u), n))
        if "time_derivative" not in kernel.entry_points and _core(
            kernel, n, threading.get_ident()
        ).step(problem.evaluator, u, dt, new):
            return new
        core = HeldProblem(kernel, problem.grid.first(n), self._values)
        return rodas(core, np.ascontiguousarray(u[:, :n]), t, dt)

    def step(
        self,
        problem: LineProblem,
        u: Array,
        t: float,
        dt: float,
        stiffness: Stiffness,
        dropped: int = 0,
    ) -> Array:
        """A grid that has `dropped` outer points takes the same parts and seam as the whole."""
        (fields, size), reach = u.shape, problem.kernel.reach
        speed, decay, wave, margin, most_parts = stiffness
        cells, length = problem.grid.slopes[0], dt * margin / _STABLE
        unstable = unstable_points(speed, cells, decay, wave, length, most_parts)
        parts, seam = self._cheapest(unstable, size + dropped, reach)
        needed = seam + len(self._shares) + _OVERLAP * reach
        n = math.ceil(_ROUNDING ** math.ceil(math.log(needed, _ROUNDING)))
        if n >= size:
            return rodas(problem, u, t, dt)
        if self._rates.shape != (4 * fields, size):
            self._rates = np.empty((4 * fields, size))
        part = dt / parts
        for k in range(parts):
            now = t + k * part
            inner = self._inner(problem, u, now, part, n)
            # What an unstable step does to the core spreads by only one stencil a stage.
            u = around_core(problem.evaluator, u, now, part, inner, seam, self._shares, self._rates)
        return finite(u, t + dt)
