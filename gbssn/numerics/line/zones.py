"""Steps that are implicit only in the core, on a grid whose finest cells come first."""

import math
import threading
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..compiled.stages import Rosenbrock, ZoneStepper
from ..grids.grid import separate_points
from ..kernel import Kernel
from ..linear import direct as linear
from ..stepping.integrators import finite, rosenbrock_step
from ..stepping.tableaus import RK4, RODAS
from .problem import HeldProblem, LineProblem
from .stretches import Course, Watch

# This is the largest |λ|·dt for RK4, which is stable up to 2.6 anywhere in the left half plane.
_STABLE = 2.4
# The two solutions are blended over this many points, at the usual spacing. A sharp seam would show
# in the constraints.
_BLEND = 5


class Splitting(NamedTuple):
    """How a step is cut into substeps."""

    margin: float  # They are shorter than stability requires by this factor.
    most_parts: int
    dropped: int  # They are chosen as if the grid had not lost this many outer points.


@lru_cache(32)
def _core(kernel: Kernel, thread: int, n: int) -> Rosenbrock:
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

    def __init__(
        self, kernel: Kernel, values: Mapping[str, float], coarseness: float, wave: float
    ) -> None:
        """speed·wave/cell + decay must bound the eigenvalues, except those near the origin."""
        self._values, self._is_autonomous = values, "time_derivative" not in kernel.entry_points
        shares = (1 + np.cos(np.linspace(0, np.pi, math.ceil(_BLEND / coarseness) + 2)[1:-1])) / 2
        self._stepper = ZoneStepper(RK4, shares, _BLEND, coarseness, wave, kernel.reach)

    def _inner(self, problem: LineProblem, u: Array, t: float, dt: float, n: int) -> Array:
        kernel, new = problem.kernel, np.empty((len(u), n))
        core_of = partial(_core, kernel, threading.get_ident())
        if self._is_autonomous and core_of(n).step(problem.evaluator, u, dt, new):
            return new
        core = HeldProblem(kernel, problem.grid.first(n), self._values)
        return rosenbrock_step(RODAS, core, np.ascontiguousarray(u[:, :n]), t, dt)[0]

    def step(
        self,
        problem: LineProblem,
        u: Array,
        t: float,
        dt: float,
        speed: Array,
        decay: Array,
        splitting: Splitting,
    ) -> Array:
        length, cells = dt * splitting.margin / _STABLE, problem.grid.slopes[0]
        parts, seam, n = self._stepper.plan(speed, decay, cells, length, *splitting[1:])
        if n >= u.shape[1]:
            return rosenbrock_step(RODAS, problem, u, t, dt)[0]
        part = dt / parts
        for k in range(parts):
            now = t + k * part
            inner = self._inner(problem, u, now, part, n)
            # The explicit step is unstable in the core, but that spreads only one stencil a stage.
            u = self._stepper.step(problem.evaluator, u, now, part, inner, seam)
        return finite(u, t + dt)

    def stretch(
        self, problem: LineProblem, u: Array, watch: Watch, course: Course, splitting: Splitting
    ) -> tuple[list[list[float]], list[Array]]:
        """Take the steps that `step` would, in one call.

        Return the measures and the step of each slice that was passed; and the states that were to
        be kept, followed by the last.
        """
        if not self._is_autonomous:
            return [], [u]
        core_of = partial(_core, problem.kernel, threading.get_ident())
        cells = problem.grid.slopes[0]
        return self._stepper.stretch(
            problem.evaluator, u, cells, core_of, watch, course, splitting, _STABLE
        )
