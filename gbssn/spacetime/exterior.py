"""The rules outside an excised hole: its edge, its steps, and when it has settled."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..evolution.driver import Evolution, Step, Verdict
from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.problem import Problem
from .charges import accreted
from .excision import SPACING, lattice
from .kernels import exterior_kernel, kernel_parameters
from .monitor import strained
from .outcome import Judge
from .reading import Instruments, Reading
from .state import Past, State
from .waves import WaveZone

_STEP_ANGLE = 0.1  # radians of the fastest change a step
_CELLS_A_STEP = 1.3  # of the finest that can still send anything to the hole
_LAG = 0.35  # what arrives has been at least this share of the elapsed time away
_INSIDE = 8  # points to keep within the horizon; the edge moves once there are twice as many
_LOOK_BACK = 1.5  # the ratio between the ages at which the mass is noted
_SETTLED = 1e-6  # of the mass
_UNSETTLED = 1e-2  # with more than this share to come, there is no final mass
_CLOUD = 10  # times the data's radius: within it, a massive field may yet fall in


class Exterior(Evolution[Past, Reading]):
    """The last row of a state is the areal radius, which never changes."""

    def __init__(self, judge: Judge, start: State) -> None:
        p, scales, hole = judge.parameters, judge.scales, start.memory.hole
        assert hole
        self._judge, self._parameters, self._scales = judge, p, scales
        kernel = exterior_kernel(p)
        own = WaveZone(p, scales).sponge | {"excision.mass": hole.mass}
        super().__init__(kernel, "rodas", kernel_parameters(p, kernel, own))
        self._lattice, self._areal = lattice(p, scales, hole), start.u[-1]
        # The least cell from each point outwards, in R and at the default resolution.
        cells = np.diff(self._areal) * SPACING / self._lattice.spacing
        self._cells = np.minimum.accumulate(cells[::-1])[::-1]
        self._instruments: dict[int, Instruments] = {}

    def grid(self, size: int) -> Grid:
        whole = self._lattice
        return replace(whole, x=whole.x[-size:], r=whole.r[-size:], slopes=whole.slopes[:, -size:])

    def bound(self, size: int) -> Problem:
        problem = super().bound(size)
        problem.give(self._areal[None, -size:])
        return problem

    def read(self, state: State) -> Reading:
        problem = self.problem(size := state.u.shape[1])
        if size not in self._instruments:
            own = Instruments(self.kernel, problem.grid, self._scales.extent, interior="excised")
            self._instruments = {size: own}
        rows = problem.diagnostics(state.u[:-1], state.time)
        return Reading(self._instruments[size], state.u, rows)

    def stepped(self, problem: Problem, u: Array, time: float, dt: float) -> Array:
        return np.vstack([super().stepped(problem, u[:-1], time, dt), u[-1]])

    def size_for(self, state: State, reading: Reading) -> int:
        """The edge follows the horizon out, and stays in the trapped region just inside it."""
        assert reading.horizon
        point, size = reading.horizon.point, int(state.u.shape[1])
        trapped_from = reading.surfaces[1].point + 1 if len(reading.surfaces) > 1 else 0
        if point - _INSIDE >= max(trapped_from, _INSIDE):
            return size - (point - _INSIDE)
        is_exposed = reading["expansion"][0] > 0 and trapped_from + 2 < point
        return size - trapped_from - 1 if is_exposed else size

    def regridded(self, state: State, size: int) -> State:
        return state._replace(u=np.ascontiguousarray(state.u[:, -size:]))

    def next_step(self, state: State, reading: Reading) -> Step:
        assert state.memory.hole
        p, source = self._parameters, state.u[-1, 0] + _LAG * (state.time - state.memory.hole.time)
        crossing = _CELLS_A_STEP * float(np.interp(source, self._areal[:-1], self._cells))
        pace = reading.greatest("pace_squared") + reading.greatest("drift_squared")
        dt = (pace / _STEP_ANGLE**2 + crossing**-2) ** -0.5
        dt *= self._scales.layout.coarseness * p.time.step_scale
        return self._judge.deadlines.step(state.time, p.time.step or dt)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> Past:
        past, hole, horizon = state.memory, state.memory.hole, reading.horizon
        assert hole
        assert horizon
        if (age := state.time - hole.time) >= _LOOK_BACK * hole.noted_age:
            hole = hole._replace(noted_age=age, noted_mass=horizon.mass, earlier=hole.noted_mass)
        return past._replace(
            hole=hole,
            proper_step=0.0,
            accretion=accreted(past.accretion, reading, state.time_step),
            heaviest_horizon=max(past.heaviest_horizon, horizon.mass),
            strain=strained(state, reading, self._scales.width),
        )

    def failure(self, state: State, reading: Reading, cause: str) -> Verdict:
        return self._judge.failure(state, reading, cause)

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        judge = self._judge
        if failure := judge.flaw(state, reading):
            return failure
        born = f"a horizon appeared at t = {state.memory.horizon_time:.6g}"
        if state.time >= judge.deadlines.end:
            return Verdict("black-hole", born)
        if self._parameters.time.end is None and _has_settled(judge, state, reading):
            return Verdict("black-hole", f"{born}, and had settled by t = {state.time:.6g}")
        return judge.out_of_steps(state)


def _outside(reading: Reading, radius: float) -> float:
    """The mass between the horizon and that areal radius, less the hole's own field."""
    masses = reading["hole_mass"]
    inner = reading.surfaces[0].of(masses)
    return abs(float(np.interp(radius, reading["areal_radius"], masses)) - inner)


def _to_come(judge: Judge, state: State, reading: Reading) -> float:
    """An estimate of what the hole has yet to swallow: as much again as it did of late."""
    hole, radius = state.memory.hole, judge.tube_radius
    if not (hole and reading.horizon):
        return math.inf
    recent = abs(reading.horizon.mass - hole.earlier)
    if state.time < hole.time + 2 * radius:  # some of the data may be on their way
        return recent + _outside(reading, math.inf)
    return recent + (_outside(reading, _CLOUD * radius) if judge.mass else 0.0)


def _has_settled(judge: Judge, state: State, reading: Reading) -> bool:
    assert reading.horizon
    if state.time < judge.deadlines.passage:
        return False
    if _to_come(judge, state, reading) > _SETTLED * reading.horizon.mass:
        return False
    furthest = judge.furthest_radius
    return not furthest or _outside(reading, furthest) < _SETTLED * judge.scales.adm_mass


def final_mass(judge: Judge, state: State, reading: Reading, outcome: str) -> dict[str, Any]:
    """Its error is only what may be yet to come. Other grids add the rest."""
    if outcome == "dispersed":
        return {"final_mass": 0.0, "final_mass_error": 0.0}
    if outcome != "black-hole":
        reason = "the run did not end in a black hole, nor disperse"
    elif not judge.parameters.excises:
        reason = "it takes time.past_horizon and grid.excise, as in --preset puncture"
    elif (to_come := _to_come(judge, state, reading)) < _UNSETTLED * state.memory.heaviest_horizon:
        mass = reading.surfaces[0].of(reading["hole_mass"])
        return {"final_mass": mass, "final_mass_error": to_come}
    else:
        reason = f"at t = {state.time:.6g} the hole may still be growing: raise time.end"
    return {"final_mass": None, "final_mass_error": None, "final_mass_reason": reason}
