"""The evolution of an axisymmetric spacetime: its explicit steps and its regridding."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from ...evolution.driver import Verdict
from ...evolution.grids import LogLayout
from ...io.store.record import Variable
from ...numerics.arrays import Array
from ...numerics.line.problem import LineProblem
from ...numerics.polar.harmonics import angles
from ...numerics.polar.problem import PolarProblem, harmonics_of
from ...numerics.stepping.across_time import inputs_at
from ...numerics.stepping.integrators import finite
from ...parameters.model import Parameters
from ..holes.formation import Formation, extrapolated_birth
from ..kernels import einstein_kernel, kernel_parameters
from ..measure.peaks import Peak
from ..measure.reading import Reading
from ..rules.spacetime import Spacetime
from ..state import ConstraintViolation, Scales, State
from .initial import initial_data
from .outcome import AxialOutcomeRules, is_filled
from .reading import AxialReading, AxialSliceIndices

# A step may last this many crossings of a cell, and this many e-folds of damping.
_COURANT, _LONGEST_DECAY = 0.7, 1.5
# A horizon is sought at least once in so many steps. One search can cost as much as they do.
_STEPS_A_SEARCH = 16
# The core shrinks by so many e-folds at once. Any excess would shorten the explicit steps.
_REFINEMENT = 0.7
# Curvature that lies more than this many of its own lengths from the centre gains nothing from a
# smaller core.
_OFF_CENTRE = 3
_DIRECTIONS = np.linspace(0.1, 1.5, 5)  # Resolutions are compared at these angles.


class AxialSpacetime(Spacetime):
    outcome_rules_type = AxialOutcomeRules

    own_series: ClassVar = {
        "adm_mass": "Hawking mass far out",
        "max_kretschmann": "largest size of the Kretschmann scalar on the slice",
        "peak_rho": "ρ of that peak",
        "peak_z": "z of that peak",
    }
    own_profiles: ClassVar = {
        "misner_sharp_mass": "Hawking mass of the coordinate sphere",
        "kretschmann": "Kretschmann scalar",
        "psi4": "Ψ₄",
    }
    initial_data = staticmethod(initial_data)

    def __init__(self, parameters: Parameters, scales: Scales, *more: Any) -> None:
        super().__init__(parameters, scales, *more)
        self.rays = parameters.angles

    def bound(self, size: int) -> LineProblem:
        return PolarProblem(self.kernel, self.grid(size), self.values, self.rays)

    def _polar(self, size: int) -> PolarProblem:
        problem = self.problem(size)
        assert isinstance(problem, PolarProblem)
        return problem

    def first_fields(self, fields: dict[str, Array]) -> Array:
        u = np.concatenate([fields[name] for name in self.kernel.fields])
        return self._polar(u.shape[1]).regularized(u)

    def indices(self, size: int) -> AxialSliceIndices:
        if size not in self._indices:
            self._indices[size] = AxialSliceIndices(self._polar(size), self.scales.extent)
        return self._indices[size]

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
        curvature = self.curvature_per_density * reading.map("strength").max(axis=0)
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
        assert self.integrator.explicit
        part, tableau = dt / self._parts, self.integrator.explicit
        travel = self._latest["fastest_speed"] * (self.parameters.scheme.dissipation * part)
        for k in range(self._parts):
            u = problem.damped(problem.explicit_step(tableau, u, time + k * part, part), travel)
        return finite(u, time + dt)

    def _violation(self, state: State, reading: Reading) -> ConstraintViolation:
        return (
            ConstraintViolation()
            if is_filled(self.parameters, state)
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

    def independent_residuals(self, time: float, window: list[State]) -> dict[str, Array]:
        p, grid, names = self.parameters, self.grid(window[0].u.shape[1]), self.kernel.fields
        values = kernel_parameters(p, kernel := einstein_kernel(p), self.scaled_options)
        problem = PolarProblem(kernel, grid, values, self.rays)
        stored = np.array([state.u.reshape(len(names), -1) for state in window])
        entries = enumerate(self.kernel.inputs[: len(names)])
        fields = {entry.name: stored[:, k] + entry.offset for k, entry in entries}
        inputs = inputs_at(problem.loaded, time, [state.time for state in window], fields)
        return dict(zip(kernel.diagnostics, problem.diagnostics(inputs, time), strict=True))

    def comparable(self, name: str, values: Array) -> Array:
        return harmonics_of(self.kernel, name, self.rays).towards(_DIRECTIONS) @ values

    def own_values(self, reading: Reading) -> Sequence[float]:
        assert isinstance(reading, AxialReading)
        return reading.largest("kretschmann")

    def own_variables(self, reading: Reading, summary: dict[str, Any]) -> dict[str, Variable]:
        assert isinstance(reading, AxialReading)
        found = {"angle": Variable(("angle",), angles(self.rays).theta, "θ, from the axis")}
        if reading.shape and summary["horizon_mass"]:
            found["horizon_r"] = Variable(("angle",), reading.shape.r, "on the last slice")
        return found

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> dict[str, Any]:
        values = super().summary(state, reading, verdict)
        mass, error = values["horizon_mass"], values.get("horizon_mass_error", 0)
        area = mass and float(self.roles.derived("horizon_area", values))
        return values | {
            "horizon_area": area,
            "horizon_area_error": area and 2 * area * error / mass,
            "angles": self.rays,
        }


RULES = AxialSpacetime
