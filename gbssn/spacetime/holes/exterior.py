"""The evolution outside an excised hole: its inner boundary, its steps, and when it has settled."""

import math
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ...evolution.driver import Evolution, Step, Verdict
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.line.problem import LineProblem
from ...parameters.model import Parameters
from ..kernels import exterior_kernel, kernel_parameters, scaled_options
from ..measure.reading import Reading, SliceIndices
from ..rules.courant import CourantSteps
from ..rules.monitor import worst_violation
from ..rules.outcome import OutcomeRules
from ..state import RunMemory, State
from ..waves.zone import WaveZone
from . import excision
from .charges import accreted

_STEP_ANGLE = 0.1  # The fastest change advances by this many radians in a step.
# A step crosses this many of the finest cells that can still send anything to the hole.
_CELLS_A_STEP = 1.3
_LAG = 0.35  # What reaches the hole comes from at least this share of the elapsed time away.
_LOOK_BACK = 1.5  # The mass is noted at ages that are in this ratio.
_SETTLED = 1e-6  # A hole has settled once less than this share of its mass is yet to come.
# A charged hole's growth has a floor of numerical error, which is below this share of its mass.
_CHARGED_FLOOR = 3e-4
_RINGING = 200  # For this many of its masses, a hole's ring-down may make its growth uneven.
_UNSETTLED = 1e-2  # With more than this share yet to come, no final mass is given.
_CLOUD = 10  # A massive field within this many tube radii may yet fall in.


class Exterior(Evolution[RunMemory, Reading]):
    """The phase of a run after its excision.

    The last row of a state is the areal radius, which never changes.
    """

    reading_type: ClassVar[type[Reading]] = Reading
    lattice, excised = staticmethod(excision.lattice), staticmethod(excision.excised)
    # The first number of points is kept inside the horizon. The excision boundary moves outwards
    # once the second number lie inside.
    points_inside = (8, 16)

    def __init__(self, outcome_rules: OutcomeRules, start: State) -> None:
        p, scales, hole = outcome_rules.parameters, outcome_rules.scales, start.memory.hole
        assert hole
        self._outcome_rules, self._parameters, self._scales = outcome_rules, p, scales
        kernel = exterior_kernel(p)
        own = WaveZone(p, scales).sponge | {"excision.mass": hole.mass}
        own |= scaled_options(p, scales.adm_mass, scales.width)
        super().__init__(kernel, "rodas", kernel_parameters(p, kernel, own))
        self._courant, self._crossings = CourantSteps(p) if p.is_explicit else None, 0.0
        self._lattice, self._areal = self.lattice(p, scales, hole), start.u[-1]
        # This is the smallest cell in R from each point outwards, at the default resolution.
        cells = np.diff(self._areal) * excision.SPACING / self._lattice.spacing
        self._cells = np.minimum.accumulate(cells[::-1])[::-1]
        self._indices: dict[int, SliceIndices] = {}

    def grid(self, size: int) -> Grid:
        whole = self._lattice
        return replace(whole, x=whole.x[-size:], r=whole.r[-size:], slopes=whole.slopes[:, -size:])

    def bound(self, size: int) -> LineProblem:
        problem = super().bound(size)
        problem.give(self._areal[None, -size:])
        return problem

    def read(self, state: State) -> Reading:
        problem = self.problem(size := state.u.shape[1])
        if size not in self._indices:
            own = SliceIndices(self.kernel, problem.grid, self._scales.extent, interior="excised")
            self._indices = {size: own}
        rows = problem.diagnostics(state.u[:-1], state.time)
        return self.reading_type(self._indices[size], state.u, rows)

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        if self._courant:
            new = self._courant.step(problem, u[:-1], time, dt, self._crossings)
            return np.vstack([new, u[-1]])
        return np.vstack([super().stepped(problem, u[:-1], time, dt), u[-1]])

    def grid_for(self, state: State, reading: Reading) -> int:
        """Move the inner boundary outwards with the horizon, and keep it in the trapped region."""
        assert reading.horizon
        point, size = reading.horizon.point, int(state.u.shape[1])
        trapped_from = reading.surfaces[1].point + 1 if len(reading.surfaces) > 1 else 0
        kept, most = self.points_inside
        if point >= max(trapped_from + kept, most):
            return size - (point - kept)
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
        if self._courant:
            dt = self._courant.limited(dt, reading)
            self._crossings = self._courant.crossings(reading)
        return self._outcome_rules.deadlines.step(state.time, p.time.step or dt)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> RunMemory:
        past, hole, horizon = state.memory, state.memory.hole, reading.horizon
        assert hole
        assert horizon
        if (age := state.time - hole.time) >= _LOOK_BACK * hole.noted_age:
            hole = hole._replace(growth=(*hole.growth[-2:], (state.time, horizon.mass)))
            hole = hole._replace(noted_age=age, noted_mass=horizon.mass, earlier=hole.noted_mass)
        return past._replace(
            hole=hole,
            proper_step=0.0,
            accretion=accreted(past.accretion, reading, state.time_step),
            added_mass=max(past.added_mass, reading.added_mass),
            heaviest_horizon=max(past.heaviest_horizon, horizon.mass),
            violation=worst_violation(state, reading, self._scales.width),
        )

    def failure(self, state: State, reading: Reading, cause: str) -> Verdict:
        return self._outcome_rules.failure(state, reading, cause)

    def has_settled(self, state: State, reading: Reading) -> bool:
        return _has_settled(self._outcome_rules, state, reading)

    def verdict(self, state: State, reading: Reading) -> Verdict | None:
        outcome_rules = self._outcome_rules
        if failure := outcome_rules.failure_on(state, reading):
            return failure
        born = f"a horizon appeared at t = {state.memory.horizon_time:.6g}"
        if state.time >= outcome_rules.deadlines.end:
            return Verdict("black-hole", born)
        if self._parameters.time.end is None and self.has_settled(state, reading):
            return Verdict("black-hole", f"{born}, and had settled by t = {state.time:.6g}")
        return outcome_rules.out_of_steps(state)


def _outside(reading: Reading, radius: float) -> float:
    """Return the mass between the horizon and that areal radius, less the hole's own field."""
    masses = reading["hole_mass"]
    inner = reading.surfaces[0].of(masses)
    return abs(float(np.interp(radius, reading["areal_radius"], masses)) - inner)


def _to_come(outcome_rules: OutcomeRules, state: State, reading: Reading) -> float:
    """Estimate the mass that the hole has yet to accrete, as what it has accreted recently."""
    hole, radius = state.memory.hole, outcome_rules.tube_radius
    if not (hole and reading.horizon):
        return math.inf
    recent = abs(reading.horizon.mass - hole.earlier)
    if state.time < hole.time + 2 * radius:  # Some of the data may still be on their way in.
        return recent + _outside(reading, math.inf)
    return recent + (_outside(reading, _CLOUD * radius) if outcome_rules.mass else 0.0)


def _is_discharging(p: Parameters, state: State, reading: Reading) -> bool:
    """Return whether the hole is charged, and its growth has begun to speed up again.

    Where the outer grid absorbs charged waves, their electric field stays behind. It feeds a
    spurious mode that slowly discharges the hole, so a longer run would only be less accurate.
    """
    hole, horizon = state.memory.hole, reading.horizon
    if not (hole and horizon) or state.time < hole.time + _RINGING * p.mass_length(horizon.mass):
        return False
    gains = np.abs(np.diff([mass for _, mass in hole.growth]))
    in_field = reading.surfaces[0].of(reading["hole_mass"]) / horizon.mass - 1
    return len(gains) > 1 and gains[-1] > gains[-2] and in_field > _CHARGED_FLOOR


def _has_settled(outcome_rules: OutcomeRules, state: State, reading: Reading) -> bool:
    assert reading.horizon
    if state.time < outcome_rules.deadlines.passage:
        return False
    is_discharging = _is_discharging(outcome_rules.parameters, state, reading)
    share = _CHARGED_FLOOR if is_discharging else _SETTLED
    if _to_come(outcome_rules, state, reading) > share * reading.horizon.mass:
        return False
    furthest = outcome_rules.furthest_radius
    return not furthest or _outside(reading, furthest) < share * outcome_rules.scales.adm_mass


def final_mass(
    outcome_rules: OutcomeRules, state: State, reading: Reading, outcome: str
) -> dict[str, Any]:
    """Return the final mass, or why there is none.

    Its error here is only the mass that may yet be accreted, and the other resolutions add the
    truncation error.
    """
    if outcome == "dispersed":
        return {"final_mass": 0.0, "final_mass_error": 0.0}
    if outcome != "black-hole":
        reason = "the run neither formed a black hole nor dispersed"
    elif not outcome_rules.parameters.excises:
        reason = "it needs time.past_horizon and grid.excise, as in --preset puncture"
    elif (
        to_come := _to_come(outcome_rules, state, reading)
    ) < _UNSETTLED * state.memory.heaviest_horizon:
        mass = reading.surfaces[0].of(reading["hole_mass"])
        return {"final_mass": mass, "final_mass_error": to_come}
    else:
        reason = f"at t = {state.time:.6g} the hole may still be growing: raise time.end"
    return {"final_mass": None, "final_mass_error": None, "final_mass_reason": reason}
