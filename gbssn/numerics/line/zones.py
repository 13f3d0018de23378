"""Steps that are implicit only in the core, on a grid whose finest cells come first."""

import math
import threading
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..compiled.stages import OuterStepper, Rosenbrock, unstable_points
from ..grids.grid import separate_points
from ..kernel import Kernel
from ..linear import direct as linear
from ..stepping.integrators import finite, rosenbrock_step
from ..stepping.tableaus import RK4, RODAS
from .problem import HeldProblem, LineProblem

# This is the largest |λ|·dt for RK4, which is stable up to 2.6 anywhere in the left half plane.
_STABLE = 2.4
# These are the costs of one point of RODAS, and of a step's calls, in points of RK4.
_IMPLICIT_COST, _OVERHEAD = 20, 600
_OVERLAP = 2  # The error from the core's cut end dies away within this many stencils.
# The two solutions are blended over this many points, at the usual spacing. A sharp seam would show
# in the constraints.
_BLEND = 5
_ROUNDING = 1.125  # The core's size is a power of this, so that few sizes are ever set up.


class Stiffness(NamedTuple):
    """speed·wave/cell + decay bounds the Jacobian's eigenvalues, except those near the origin."""

    speed: Array
    decay: Array
    wave: float  # This is the frequency of the shortest wave, per cell crossed.
    margin: float  # The substeps are shorter than stability requires by this factor.
    most_parts: int


@lru_cache(32)
def _core(kernel: Kernel, n: int, thread: int) -> Rosenbrock:
    """Return the stepper for a core of `n` points.

    It is slow to set up, and it copies its grid at each step, so the runs of a thread share it.
    """
    problem = LineProblem(kernel, separate_points(n, kernel.map_derivatives, True), {})
    return Rosenbrock(
        problem.evaluator, problem.jacobian_entry, problem.pattern, RODAS, linear.TOLERANCE
    )


class Zones:
    """Steps by RK4 wherever it is stable, and by RODAS in the core. Both are of order 4.

    The left end must be a mirror, and the conditions at the right must keep the last point fixed.
    """

    def __init__(self, values: Mapping[str, float], coarseness: float) -> None:
        self._values, self._coarseness = values, coarseness
        ramp = np.linspace(0, np.pi, math.ceil(_BLEND / coarseness) + 2)[1:-1]
        self._outer, self._blended = OuterStepper(RK4, (1 + np.cos(ramp)) / 2), len(ramp)

    def _cheapest(self, unstable: list[int], size: int, reach: int) -> tuple[int, int]:
        """Return the number of substeps, and the point at which the core ends.

        Costs are those at the usual spacing, so that all resolutions take the same substeps.
        """
        points, margin = size * self._coarseness, _BLEND + (1 + _OVERLAP) * reach
        least, best = _IMPLICIT_COST * points, (1, size)
        for parts, count in enumerate(unstable, 1):
            core = count * self._coarseness + margin
            if (cost := parts * (_IMPLICIT_COST * core + points + _OVERHEAD)) < least:
                least, best = cost, (parts, count + reach)
        return best

    def _inner(self, problem: LineProblem, u: Array, t: float, dt: float, n: int) -> Array:
        kernel, new = problem.kernel, np.empty((len(u), n))
        if "time_derivative" not in kernel.entry_points and _core(
            kernel, n, threading.get_ident()
        ).step(problem.evaluator, u, dt, new):
            return new
        core = HeldProblem(kernel, problem.grid.first(n), self._values)
        return rosenbrock_step(RODAS, core, np.ascontiguousarray(u[:, :n]), t, dt)[0]

    def step(
        self,
        problem: LineProblem,
        u: Array,
        t: float,
        dt: float,
        stiffness: Stiffness,
        dropped: int = 0,
    ) -> Array:
        """Return the next state. The substeps are chosen as if no outer points were `dropped`."""
        size, reach = u.shape[1], problem.kernel.reach
        speed, decay, wave, margin, most_parts = stiffness
        cells, length = problem.grid.slopes[0], dt * margin / _STABLE
        unstable = unstable_points(speed, cells, decay, wave, length, most_parts)
        parts, seam = self._cheapest(unstable, size + dropped, reach)
        needed = seam + self._blended + _OVERLAP * reach
        n = math.ceil(_ROUNDING ** math.ceil(math.log(needed, _ROUNDING)))
        if n >= size:
            return rosenbrock_step(RODAS, problem, u, t, dt)[0]
        part = dt / parts
        for k in range(parts):
            now = t + k * part
            inner = self._inner(problem, u, now, part, n)
            # The explicit step is unstable in the core, but that spreads only one stencil a stage.
            u = self._outer.step(problem.evaluator, u, now, part, inner, seam)
        return finite(u, t + dt)
