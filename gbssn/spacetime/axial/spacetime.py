"""The evolution of an axisymmetric spacetime: its explicit steps and its regridding."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...evolution.driver import Verdict
from ...evolution.grids import LogLayout
from ...io.store.record import Variable, plain
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.line.problem import LineProblem
from ...numerics.polar.problem import PolarProblem, harmonics_of
from ...numerics.stepping.across_time import inputs_at
from ...numerics.stepping.integrators import finite
from ...parameters.model import Parameters
from ..holes.formation import Formation, extrapolated_birth
from ..jobs.estimates import Summary
from ..kernels import einstein_kernel, kernel_parameters
from ..measure.peaks import Peak
from ..measure.reading import Reading
from ..rules.spacetime import Spacetime
from ..state import ConstraintViolation, RunMemory, Scales, State
from .focus import on_curvature
from .grids import PolarGrid
from .horizons import curve, radii_towards
from .initial import initial_data
from .outcome import AxialOutcomeRules
from .radiation import with_radiation
from .reading import AxialReading, AxialSliceIndices, HorizonSearch

# A step may last this many crossings of a cell, and this many e-folds of damping.
_COURANT, _LONGEST_DECAY = 0.7, 1.5
# A horizon is sought at least once in so many steps. One search can cost as much as they do.
_STEPS_A_SEARCH = 16
_STEPS_A_FOCUS = 4  # The focus is chosen once in so many steps.
_FEWEST_SURFACE_RAYS = 32  # A horizon has at least this many points between a pole and its equator.
_KEPT_RAYS = 0.6  # A focus that returns to the centre leaves at least this share of the rays.
_WIDER = 1.5  # A focus counts as wider if its cells are larger by this factor.
_STORED_CELLS = 2**20  # The snapshots hold about this many cells in all.
_DIRECTIONS = np.linspace(0.1, 1.5, 5)  # Resolutions are compared at these angles.


class AxialSpacetime(Spacetime):
    """The rules up to the first horizon. Those that follow holes further extend them."""

    outcome_rules_type: ClassVar[type[AxialOutcomeRules]] = AxialOutcomeRules

    own_series: ClassVar = {
        "adm_mass": "Hawking mass far out",
        "horizon_mass": "irreducible mass of the outermost apparent horizon that has formed",
        "max_kretschmann": "largest size of the Kretschmann scalar on the slice",
        "peak_rho": "ρ of that peak",
        "peak_z": "z of that peak",
        "separate_horizon_mass": "irreducible mass of each of two separate horizons",
        "separate_horizon_z": "z midway between the poles of the upper one",
    }
    own_profiles: ClassVar = {
        "misner_sharp_mass": "Hawking mass of the coordinate sphere",
        "kretschmann": "Kretschmann scalar",
        "psi4": "Ψ₄",
    }
    own_snapshots: ClassVar = {
        "theta": Variable(("snapshot", "angle"), None, "θ of each ray, from the axis"),
        "horizon_rho": Variable(("snapshot", "horizon_point"), None, "ρ along the horizon"),
        "horizon_z": Variable(("snapshot", "horizon_point"), None, "z along the horizon"),
    }
    initial_data = staticmethod(initial_data)

    def __init__(self, parameters: Parameters, scales: Scales, *more: Any) -> None:
        super().__init__(parameters, scales, *more)
        self.rays = parameters.angles
        self._surface_points = 2 * max(
            round(_FEWEST_SURFACE_RAYS / scales.layout.coarseness**0.5), self.rays
        )

    @cached_property
    def plain_grid(self) -> PolarGrid:
        """The grid without a focus."""
        layout = self.scales.layout
        assert isinstance(layout, LogLayout)
        return PolarGrid(layout, layout.size, self.rays)

    def grid_of(self, state: State) -> PolarGrid:
        return self.plain_grid.holding(state.u.shape[1], state.memory.rays, state.memory.focus)

    def grid(self, key: PolarGrid) -> Grid:
        return key.radial()

    def x_of(self, r: Array, key: PolarGrid) -> Array:
        return key.x_of(r)

    def bound(self, key: PolarGrid) -> PolarProblem:
        return PolarProblem(self.kernel, key.radial(), self.values, key.angles)

    def first_fields(self, fields: dict[str, Array]) -> Array:
        return np.concatenate([fields[name] for name in self.kernel.fields])

    def _regularized(self, state: State) -> State:
        self.problem(self.grid_of(state)).regularized(state.u)
        return state

    def indices(self, key: PolarGrid) -> AxialSliceIndices:
        if key not in self._indices:
            self._indices = {key: AxialSliceIndices(self.problem(key), self.scales.extent)}
        return self._indices[key]

    def _horizon_search(self, state: State) -> HorizonSearch:
        is_due = self._is_due(state, _STEPS_A_SEARCH)
        is_due |= state.time >= self.deadlines.end or state.memory.horizon_time < math.inf
        return HorizonSearch(self._surface_points, is_due)

    def read(self, state: State) -> AxialReading:
        where = self.indices(self.grid_of(state))
        self._latest = reading = AxialReading(where, state.u, self._horizon_search(state))
        return reading

    def regridded(self, state: State, key: PolarGrid) -> State:
        if key == (old := self.grid_of(state)):
            return state
        u = old.interpolated(self.kernel, state.u, key)
        memory = state.memory._replace(focus=key.focus, rays=key.rays)
        return self._regularized(state._replace(u=u, memory=memory))

    def grid_for(self, state: State, reading: Reading) -> PolarGrid:
        assert isinstance(reading, AxialReading)
        grid, where = self.grid_of(state), reading.indices
        if reading.horizon or not (
            self.parameters.grid.refine and self._is_due(state, _STEPS_A_FOCUS)
        ):
            return grid
        # Lengths are taken from the volume element, because a wave can stretch one direction
        # fivefold without any detail along it.
        strength, phi = (
            reading.map(name)[:, : where.near_zone]
            for name in ("strength", self.roles.conformal_factor)
        )
        curvature = self.curvature_per_density * strength * np.exp(4 * phi)
        lengths = np.maximum(curvature, self.scales.width**-2) ** -0.5
        focus = on_curvature(grid, self.parameters.grid.focus, lengths, where.rho, where.z)
        # Without a shift, the coordinates keep every detail that the curvature has given them.
        is_wider = grid.focus and (not focus or focus.cell > _WIDER * grid.focus.cell)
        if is_wider and self.roles.shift not in self.kernel.fields:
            return grid
        new = grid._replace(focus=focus)
        # Peaks that have fallen back to the centre leave their angular detail behind.
        has_returned = focus and not focus.z and new.angles.count < _KEPT_RAYS * grid.angles.count
        return new._replace(rays=round(_KEPT_RAYS * grid.angles.count)) if has_returned else new

    def _stable_step(self, reading: Reading) -> float:
        assert isinstance(reading, AxialReading)
        crossings = (reading.map("fastest_speed") / reading.indices.problem.cells).max()
        rate = crossings / _COURANT + reading.greatest("fastest_decay") / _LONGEST_DECAY
        return self._parts * self.parameters.time.step_scale / float(rate)

    def time_step(self, reading: Reading) -> float:
        usual = super().time_step(reading)
        return self.parameters.time.step or min(self._stable_step(reading), usual)

    def advance(self, state: State, reading: Reading, key: PolarGrid | None = None) -> State:
        """Take one step.

        An explicit step is chosen after any regridding, since it depends on the grid.
        """
        if (key := key or self.grid_for(state, reading)) != self.grid_of(state):
            reading = self.read(state := self.regridded(state, key))
        return super().advance(state, reading, key)

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        assert isinstance(problem, PolarProblem)
        assert isinstance(self._latest, AxialReading)
        assert self.integrator.explicit
        part, tableau = dt / self._parts, self.integrator.explicit
        travel = self._latest.map("fastest_speed") * (self.parameters.scheme.dissipation * part)
        strengths = problem.damping(travel)
        for k in range(self._parts):
            u = problem.damped(problem.explicit_step(tableau, u, time + k * part, part), strengths)
        return finite(u, time + dt)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> RunMemory:
        """Every run watches its constraints, or its focus might follow a numerical error."""
        memory = super().remembered(state, reading, u, dt)
        if self.options.skip_diagnostics and self._is_due(state, _STEPS_A_FOCUS):
            return memory._replace(violation=self._violation(state, reading))
        return memory

    def _peaks(self, state: State, reading: Reading, is_last: bool = False) -> tuple[Peak, ...]:
        """The curvature is measured only up to the first horizon."""
        return state.memory.peaks if state.memory.holes else super()._peaks(state, reading, is_last)

    def _violation(self, state: State, reading: Reading) -> ConstraintViolation:
        """The slices after the first horizon serve only to date it, unless the run goes on."""
        past = state.memory
        is_over = past.horizon_time < math.inf and not past.holes
        return past.violation if is_over else super()._violation(state, reading)

    def _formation(self, state: State, reading: Reading, peaks: tuple[Peak, ...]) -> Formation:
        """Only a horizon that has formed can be found, so its birth is extrapolated backwards."""
        rows = state.memory.formation.approach or []
        if not (reading.horizon and state.step) or len(rows) > 2:
            return state.memory.formation
        rows = [*rows, (state.time, {"horizon_mass": reading.horizon.mass} | self._largest(peaks))]
        unwatched = _STEPS_A_SEARCH * state.time_step / self._parts
        return Formation(rows, extrapolated_birth(rows, unwatched))

    def independent_residuals(self, time: float, window: list[State]) -> dict[str, Array]:
        p, key, names = self.parameters, self.grid_of(window[0]), self.kernel.fields
        values = kernel_parameters(p, kernel := einstein_kernel(p), self.scaled_options)
        problem = PolarProblem(kernel, key.radial(), values, key.angles)
        stored = np.array([state.u.reshape(len(names), -1) for state in window])
        entries = enumerate(self.kernel.inputs[: len(names)])
        fields = {entry.name: stored[:, k] + entry.offset for k, entry in entries}
        inputs = inputs_at(problem.loaded, time, [state.time for state in window], fields)
        return dict(zip(kernel.diagnostics, problem.diagnostics(inputs, time), strict=True))

    def comparable(self, name: str, values: Array, key: PolarGrid) -> Array:
        return harmonics_of(self.kernel, name, key.angles).towards(_DIRECTIONS) @ values

    def snapshot_stride(self, step: int, density: float, now: State) -> int:
        """Large slices are stored less often, and so are those that come long after a merger."""
        most = min(max(_STORED_CELLS // (self.rays * self._stored_points), 32), 128)
        span, holes = now.step, now.memory.holes
        if holes and holes.common_step:
            eventful = 3 * holes.common_step // 2
            span = min(span, eventful) if step <= eventful else 4 * span
        return max(4, 1 << (span // most).bit_length())

    @cached_property
    def _stored_points(self) -> int:
        return self.stored_points(self.plain_grid.radial().r)

    def stored_points(self, r: Array) -> int:
        """The wave zone is left out, since the probes record what passes through it."""
        is_wide = self.parameters.records_infinity
        return int(np.searchsorted(r, 2 * self.scales.extent)) if is_wide else len(r) - 1

    def own_values(self, reading: Reading) -> Sequence[float]:
        assert isinstance(reading, AxialReading)
        return *reading.largest("kretschmann"), *(reading.separate_horizon or (math.nan,) * 2)

    def own_snapshot(self, reading: Reading) -> dict[str, Array]:
        assert isinstance(reading, AxialReading)
        rho, z = curve(reading.surface) if reading.surface else np.full((2, 1), math.nan)
        return {"theta": reading.indices.problem.angles.theta, "horizon_rho": rho, "horizon_z": z}

    def own_variables(
        self, recorded: Mapping[str, Variable], reading: Reading, summary: Summary
    ) -> dict[str, Variable]:
        assert isinstance(reading, AxialReading)
        found, theta = {}, recorded["theta"].values[:]
        if (theta == theta[0]).all():  # Otherwise the rays have moved, and only theta has them.
            found["angle"] = Variable(("angle",), theta[0], "θ, from the axis")
        if (surface := reading.surface) and not surface.centre and summary["horizon_mass"]:
            radii = radii_towards(surface, theta[-1])
            found["horizon_r"] = Variable(("angle",), radii, "on the last slice")
        return found

    def with_radiation(
        self, summary: Summary, time: Array, tube: Mapping[str, Array]
    ) -> tuple[Summary, dict[str, Variable]]:
        return with_radiation(self.parameters, self.scales, summary, time, tube)

    def own_summary(self, reading: Reading) -> Summary:
        assert isinstance(reading, AxialReading)
        names = ("separate_horizon_mass", "separate_horizon_z")
        return dict(zip(names, reading.separate_horizon or (None, None), strict=True))

    def summary(self, state: State, reading: Reading, verdict: Verdict) -> Summary:
        values = super().summary(state, reading, verdict)
        mass, error = values["horizon_mass"], values.get("horizon_mass_error", 0)
        area = mass and float(self.roles.derived("horizon_area", values))
        values |= {"horizon_area": area, "horizon_area_error": area and 2 * area * error / mass}
        return dict(plain(values | self.own_summary(reading) | {"angles": self.rays}))
