"""The evolution of an axisymmetric spacetime, where it differs from that of a spherical one."""

import math
from typing import Any

import numpy as np

from ...evolution.driver import Verdict
from ...evolution.grids import LogLayout
from ...numerics.arrays import Array
from ...numerics.line.problem import LineProblem
from ...numerics.polar.problem import PolarProblem
from ...numerics.stepping.integrators import finite
from ...parameters.model import Parameters
from ..data.initial import InitialData
from ..holes.formation import Formation, extrapolated_birth
from ..measure.peaks import Peak
from ..measure.reading import Reading
from ..rules.outcome import OutcomeRules
from ..rules.spacetime import Spacetime
from ..state import ConstraintViolation, State
from .initial import initial_data
from .reading import AxialReading, AxialSliceIndices

# A step may last this many crossings of a cell, and this many e-folds of damping.
_COURANT, _LONGEST_DECAY = 0.7, 1.5
# A horizon is sought once in so many steps, since that can cost as much as they do.
_STEPS_A_SEARCH = 16
# The core shrinks by so many e-folds at once. Any excess would shorten the explicit steps.
_REFINEMENT = 0.7
# Curvature that lies more than this many of its own lengths from the centre gains nothing from a
# smaller core.
_OFF_CENTRE = 3
# A run fails once the last harmonic of the curvature exceeds this share of its peak.
_UNRESOLVED = 0.1
_WORST_VIOLATION = 0.3  # It fails too once a constraint is violated by this share of its terms.
UNRESOLVED = "the collapse has left the region that the grid resolves"


def _is_filled(p: Parameters, state: State) -> bool:
    """Return whether this is a first slice whose holes were filled in by hand.

    It is exact outside the horizons, however rough it is inside them.
    """
    return p.data.has_horizon and not state.step


class AxialOutcomeRules(OutcomeRules):
    dispersal_rule = "dispersed_axial_share"

    def _under_resolution(self, state: State, reading: Reading) -> str | None:
        assert isinstance(reading, AxialReading)
        if _is_filled(self.parameters, state):
            return None
        peak = max(reading.strength, state.memory.largest_density, self.scales.width**-2)
        violation = max(state.memory.violation.hamiltonian, state.memory.violation.momentum)
        is_sharp = reading.last_harmonic("strength").max() > _UNRESOLVED * peak
        if is_sharp or violation > _WORST_VIOLATION:
            _, rho, z = reading.largest("strength")
            count = reading.indices.problem.count
            sign = "too few for its curvature" if is_sharp else "and breaks a constraint"
            return f"{UNRESOLVED}: it is at ρ = {rho:.3g}, z = {z:.3g}, on {count} angles, {sign}"
        return super()._under_resolution(state, reading)

    def _gauge_shock(self, state: State, reading: Reading) -> str | None:
        return None if _is_filled(self.parameters, state) else super()._gauge_shock(state, reading)

    def _false_horizon(self, state: State, reading: Reading) -> str | None:
        """A horizon that the finder loses again has still formed."""
        return super()._false_horizon(state, reading) if reading.horizon else None

    def _is_hole(self, state: State, reading: Reading, ended: bool) -> bool:
        """A run goes on for two slices after it finds a horizon, to tell when that formed."""
        earlier = len(state.memory.formation.approach or ())
        if earlier and not reading.horizon:
            return True
        return super()._is_hole(state, reading, ended) and (earlier > 1 or ended or not state.step)

    def _waves_have_passed(self, reading: Reading) -> bool:
        """Return True, since Hawking's mass cannot tell whether they have.

        In flat space it vanishes only on round spheres.
        """
        return True

    def _unsupported(self, reading: Reading) -> str | None:
        """Return None, since waves alone can form a horizon with no matter inside it."""
        return None


class AxialSpacetime(Spacetime):
    outcome_rules_type = AxialOutcomeRules

    @staticmethod
    def initial_data(parameters: Parameters) -> InitialData:
        return initial_data(parameters)

    def bound(self, size: int) -> LineProblem:
        return PolarProblem(self.kernel, self.grid(size), self.values, self.parameters.angles)

    def _polar(self, size: int) -> PolarProblem:
        problem = self.problem(size)
        assert isinstance(problem, PolarProblem)
        return problem

    def first_fields(self, fields: dict[str, Array]) -> Array:
        u = np.concatenate([fields[name] for name in self.kernel.fields])
        return self._polar(u.shape[1]).regularized(u)

    def indices(self, size: int) -> AxialSliceIndices:
        if not isinstance(own := self._indices.get(size), AxialSliceIndices):
            own = self._indices[size] = AxialSliceIndices(self._polar(size), self.scales.extent)
        return own

    def read(self, state: State) -> AxialReading:
        is_due = state.step * self._parts % _STEPS_A_SEARCH < self._parts
        is_due |= state.time >= self.deadlines.end or state.memory.horizon_time < math.inf
        self._latest = reading = AxialReading(self.indices(state.u.shape[1]), state.u, is_due)
        return reading

    def regridded(self, state: State, size: int) -> State:
        if size != state.u.shape[1]:
            state = super().regridded(state, size)
            self._polar(size).regularized(state.u)
        return state

    def size_for(self, state: State, reading: Reading) -> int:
        assert isinstance(reading, AxialReading)
        size, layout = state.u.shape[1], self.scales.layout
        assert isinstance(layout, LogLayout)
        if reading.horizon or not self.parameters.grid.refine:
            return int(size)
        # Lengths are taken from the volume element, because a wave can stretch one direction
        # fivefold without any detail along it.
        curvature = self.outcome_rules.curvature_per_density * reading.map("strength").max(axis=0)
        curvature *= np.exp(4 * reading[self.roles.conformal_factor])
        places = reading.indices.grid.r / _OFF_CENTRE
        length = np.hypot(np.maximum(curvature, 1e-200) ** -0.5, places).min()
        return layout.size_for(size, min(length, self.scales.width), _REFINEMENT)

    def time_step(self, reading: Reading) -> float:
        assert isinstance(reading, AxialReading)
        crossings = (reading.map("fastest_speed") / reading.indices.grid.slopes[0]).max()
        rate = crossings / _COURANT + reading.greatest("fastest_decay") / _LONGEST_DECAY
        stable = self._parts * self.parameters.time.step_scale / float(rate)
        return self.parameters.time.step or min(stable, super().time_step(reading))

    def advance(self, state: State, reading: Reading, size: int | None = None) -> State:
        """Take one step.

        An explicit step is chosen after any regridding, since it depends on the grid.
        """
        if (size := size or self.size_for(state, reading)) != state.u.shape[1]:
            reading = self.read(state := self.regridded(state, size))
        return super().advance(state, reading, size)

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        assert isinstance(problem, PolarProblem)
        part = dt / self._parts
        travel = self._latest["fastest_speed"] * (self.parameters.scheme.dissipation * part)
        for k in range(self._parts):
            u = problem.damped(problem.rk4(u, time + k * part, part), travel)
        return finite(u, time + dt)

    def _violation(self, state: State, reading: Reading) -> ConstraintViolation:
        return (
            ConstraintViolation()
            if _is_filled(self.parameters, state)
            else super()._violation(state, reading)
        )

    def _formation(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Formation:
        """Only a horizon that has formed can be found, so its birth is extrapolated backwards."""
        rows = state.memory.formation.approach or []
        if not (reading.horizon and state.step) or len(rows) > 2:
            return state.memory.formation
        rows = [*rows, (state.time, {"horizon_mass": reading.horizon.mass} | self._largest(peaks))]
        unwatched = _STEPS_A_SEARCH * state.time_step / self._parts
        return Formation(rows, extrapolated_birth(rows, unwatched))

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> dict[str, Any]:
        values = super().summary(state, reading, verdict)
        mass, error = values["horizon_mass"], values.get("horizon_mass_error", 0)
        return values | {
            "horizon_area": mass and 16 * math.pi * mass**2,
            "horizon_area_error": mass and 32 * math.pi * mass * error,
            "angles": self.parameters.angles,
        }
