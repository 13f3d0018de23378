"""Follow the black holes of an axisymmetric spacetime as moving punctures.

Data that hold holes are evolved so from the start. A collapse changes to it at its first horizon.
"""

import math

import numpy as np

from ...evolution.grids import ANGLES_POWER
from ...numerics.arrays import Array
from ...numerics.polar.angles import Angles
from ...numerics.polar.problem import harmonics_of
from ...parameters.model import Parameters
from ...parameters.reading import changed
from ...parameters.symmetry import MOVING_PUNCTURES
from ..jobs.estimates import Summary
from ..kernels import kernel_parameters
from ..measure.reading import Reading
from ..state import RunMemory, Scales, State
from .focus import on_hole
from .grids import PolarGrid
from .outcome import QUIET_AGE, SETTLED, PunctureOutcomeRules, holes_of
from .reading import AxialReading, HorizonSearch
from .spacetime import AxialSpacetime

_PARTS = 8  # This many steps are recorded as one.
# At this interval of steps, a run tries keeping only this share of its rays. It does so if the
# fields change by less than this error, which applies at the default spacing.
_STEPS_A_THINNING, _THINNING, _THINNING_ERROR, _FEWEST_RAYS = 32, 0.75, 1e-4, 14
# When the gauge changes, the shift's damping rate gains this number over the hole's mass. That gain
# falls by e in so many masses.
_FIRST_DAMPING, _EASING = 50, 2
# The interior is damped at this rate over the hole's mass, and its geometry up to this age in
# masses. The damping fades out between these shares of the way to the horizon.
_FILLING_RATE, _FILLING_AGE, _FILLED = 5, 12, (0.05, 0.45)


class Punctures(AxialSpacetime):
    outcome_rules_type = PunctureOutcomeRules
    outcome_rules: PunctureOutcomeRules

    def __init__(self, parameters: Parameters, scales: Scales) -> None:
        """Data with holes keep the gauge of their `parameters`, unless that has no shift."""
        p = parameters
        self.is_new_gauge = not (p.data.has_horizon and p.page("shift").is_evolved)
        if self.is_new_gauge:  # The options of the earlier gauge do not suit this one.
            unset = p.unset | {key for key in p.values if key.startswith("gauge.")}
            p = changed(p.model_copy(update={"unset": unset}), MOVING_PUNCTURES)
        super().__init__(p, scales)
        self._parts = 1 if p.time.step else _PARTS

    def read(self, state: State) -> AxialReading:
        """A shift that starts in distorted coordinates is damped strongly at first."""
        holes = holes_of(state)
        if self.is_new_gauge:
            gain = _FIRST_DAMPING / holes.first_mass * math.exp(-holes.age(state.time) / _EASING)
            options = {"gauge.eta": self.scaled_options["gauge.eta"] + gain}
            values = kernel_parameters(self.parameters, self.kernel, self.scaled_options | options)
            self.problem(self.grid_of(state)).set_parameters(values)
        return super().read(state)

    def _horizon_search(self, state: State) -> HorizonSearch:
        holes = holes_of(state)
        counts_pair = not self.parameters.data.has_horizon
        return HorizonSearch(self._surface_points, True, holes.surface, counts_pair)

    def grid_for(self, state: State, reading: Reading) -> PolarGrid:
        assert isinstance(reading, AxialReading)
        surface = reading.hidden
        assert surface
        grid, where = self.grid_of(state), reading.indices
        if not self.parameters.grid.refine:
            return grid
        # The conformal factor is largest at a puncture, but a collapse has none to begin with.
        phi = reading.map(self.roles.conformal_factor)[0, : reading.last_inside]
        puncture = float(where.grid.r[phi.argmax()])
        z = puncture if self.parameters.data.has_horizon else surface.centre
        grid = grid._replace(focus=on_hole(grid, z, surface.mass))
        if state.step % _STEPS_A_THINNING or reading.indices.problem.angles.share:
            return grid
        return grid._replace(rays=self._rays_needed(grid.rays, reading))

    def _rays_needed(self, rays: int, reading: AxialReading) -> int:
        """Return fewer rays, if those hold the fields well beyond half of the horizon's radius."""
        coarseness, own = self.scales.layout.coarseness, reading.indices.problem.angles
        fewest = round(_FEWEST_RAYS / coarseness**ANGLES_POWER)
        if (fewer := max(round(_THINNING * rays), fewest)) >= rays:
            return rays
        assert reading.hidden
        first = np.searchsorted(reading.indices.grid.r, min(reading.hidden.radii) / 2)
        thinned, worst = Angles(fewer), 0.0
        for name in self.kernel.fields:
            down = harmonics_of(self.kernel, name, own).towards(thinned.theta)
            up = harmonics_of(self.kernel, name, thinned).towards(own.theta)
            values = reading.map(name)[:, first:]
            worst = max(worst, abs(up @ (down @ values) - values).max())
        return fewer if worst < _THINNING_ERROR * coarseness**4 else rays

    def advance(self, state: State, reading: Reading, key: PolarGrid | None = None) -> State:
        """Take one step, and then smooth the deep interior of the holes.

        The shift crushes what has collapsed into the puncture, which no grid could follow. So the
        matter there is always damped, and so is the conformal geometry of a young hole. The
        constraint violations that this causes are no faster than light, and stay inside.
        """
        holes, roles = holes_of(state), self.kernel.roles
        new, latest = super().advance(state, reading, key), self._latest
        assert isinstance(latest, AxialReading)
        youth = self.is_new_gauge * max(1 - holes.age(state.time) / _FILLING_AGE, 0)
        shares = dict.fromkeys(roles["matter_fields"], 1.0)
        shares |= dict.fromkeys(roles["conformal_geometry"] if youth else (), youth)
        depth = np.clip((_FILLED[1] - latest.relative_radii) / (_FILLED[1] - _FILLED[0]), 0, 1)
        rate = _FILLING_RATE / holes.surface.mass
        decay = rate * new.time_step * np.sin(math.pi / 2 * depth) ** 4
        fields = latest.indices.problem.by_ray(new.u)[:, :, : decay.shape[1]]
        for name, share in shares.items():
            fields[self.kernel.fields.index(name)] *= np.exp(-share * decay)
        return self._regularized(new) if shares else new

    def time_step(self, reading: Reading) -> float:
        return self.parameters.time.step or self._stable_step(reading)

    def remembered(self, state: State, reading: Reading, u: Array, dt: float) -> RunMemory:
        assert isinstance(reading, AxialReading)
        holes = holes_of(state)
        if surface := reading.surface:
            holes = holes._replace(surface=surface, seen=state.time)
            if not surface.centre and holes.common_from == math.inf:
                holes = holes._replace(common_from=state.time, common_step=state.step)
            if not holes.noted_mass and state.time - holes.common_from > QUIET_AGE * surface.mass:
                holes = holes._replace(noted_mass=surface.mass)
        return super().remembered(state, reading, u, dt)._replace(holes=holes, least_lapse=1.0)

    def final_mass(self, state: State, reading: Reading) -> Summary:
        """Return the final mass. Its error here is only its change since the ring-down ended."""
        growth, horizon = self.outcome_rules.growth(state), reading.horizon
        if horizon and growth < SETTLED * horizon.mass:
            return {"final_mass": horizon.mass, "final_mass_error": growth}
        reason = f"at t = {state.time:.6g} the hole has not settled: raise time.end"
        return {"final_mass": None, "final_mass_error": None, "final_mass_reason": reason}
