"""Steps that are implicit only where they must be, on a grid whose finest cells come first."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .arrays import Array
from .grid import Grid
from .integrators import finite, masked_rk4, rodas
from .kernel import Kernel
from .problem import Problem

_STABLE = 2.4  # the largest rate times an RK4 step; its limit is 2.6 or more in any direction
_IMPLICIT_COST, _OVERHEAD = 20, 600  # a point of RODAS, and a step's calls, in points of RK4
_OVERLAP = 2  # stencils, within which the trace of the core's cut end dies away
_BLEND = 5  # points, at the usual spacing; a sharp seam would show in the constraints
_ROUNDING = 1.125  # the ratio between sizes of the core, so that few are ever set up


class _Core(Problem):
    """The first points of a grid. The last of them is held where it is."""

    def __init__(self, kernel: Kernel, grid: Grid, values: Mapping[str, float], n: int) -> None:
        self.whole = grid
        cut = replace(grid, x=grid.x[:n], r=grid.r[:n], slopes=grid.slopes[:, :n])
        super().__init__(kernel, cut, values)

    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        out = super().residual(u, t, out)
        out[:, -1] = 0
        return out


def _cheapest(need: Array, reach: int, coarseness: float, most: int) -> tuple[int, int]:
    """The parts to cut a step into, and the seam. `need` is in stable steps.

    Costs are those at the usual spacing, so that all grids cut their steps alike.
    """
    size, parts = len(need), range(1, most + 1)
    stable = np.maximum.accumulate(need[::-1]).searchsorted(parts, "right").tolist()
    choices = [(_IMPLICIT_COST * size * coarseness, 1, size)]
    for repeats, count in zip(parts, stable, strict=True):
        core = (size - count) * coarseness + _BLEND + (1 + _OVERLAP) * reach
        cost = repeats * (_IMPLICIT_COST * core + size * coarseness + _OVERHEAD)
        choices.append((cost, repeats, size - count + reach))
    return min(choices)[1:]


class Zones:
    """RK4 wherever it is stable, and RODAS on the core, where it is not. Both are of order 4.

    The left end must be a mirror, and the conditions at the right must keep the last point fixed.
    """

    def __init__(self, values: Mapping[str, float], coarseness: float, most_parts: int) -> None:
        self._values, self._coarseness, self._most_parts = values, coarseness, most_parts
        ramp = np.linspace(0, np.pi, math.ceil(_BLEND / coarseness) + 2)[1:-1]
        self._shares = (1 + np.cos(ramp)) / 2  # the core's, beyond the seam
        self._cores: dict[int, _Core] = {}
        self._moving: Array = np.empty((0, 0))

    def _core(self, problem: Problem, n: int) -> _Core:
        if (old := self._cores.get(n)) is None or old.whole is not problem.grid:
            self._cores[n] = _Core(problem.kernel, problem.grid, self._values, n)
            if old:  # a solver is slow to set up, and depends only on the size
                self._cores[n].solver = old.solver
        return self._cores[n]

    def step(self, problem: Problem, u: Array, t: float, dt: float, rates: Array) -> Array:
        """`rates` bound the Jacobian's eigenvalues at each point, but for those near the origin."""
        need, reach = rates * (dt / _STABLE), problem.kernel.reach
        repeats, seam = _cheapest(need, reach, self._coarseness, self._most_parts)
        both = slice(seam, seam + len(self._shares))
        n = math.ceil(_ROUNDING ** math.ceil(math.log(both.stop + _OVERLAP * reach, _ROUNDING)))
        if n >= u.shape[1]:
            return rodas(problem, u, t, dt)
        if self._moving.shape != u.shape:
            self._moving = np.ones(u.shape)
            self._moving[:, -1] = 0
        core, dt = self._core(problem, n), dt / repeats
        for k in range(repeats):
            inner = rodas(core, np.ascontiguousarray(u[:, :n]), t + k * dt, dt)
            # What an unstable step does to the core spreads by only one stencil a stage.
            u = masked_rk4(problem, u, t + k * dt, dt, self._moving)
            u[:, :seam] = inner[:, :seam]
            u[:, both] += self._shares * (inner[:, both] - u[:, both])
        return finite(u, t + repeats * dt)
