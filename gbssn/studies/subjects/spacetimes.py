"""A spacetime as the subject of a study."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from ...critical.search.job import search
from ...critical.tracking.job import echoes
from ...errors import InputError
from ...evolution.grids import PAPER_POINTS, resolution
from ...execution.workers import Workers
from ...generated.relations import extra_falloff
from ...io.store.notes import Notes
from ...io.store.record import plain
from ...io.store.result import Result
from ...numerics.arrays import Array
from ...numerics.grids.interpolation import resample
from ...numerics.kernel import Kernel
from ...numerics.linear.mode_checks import FinerGrid
from ...numerics.linear.spectrum import jacobian_matrix
from ...numerics.stepping.integrators import INTEGRATORS
from ...parameters.keys import lacks_effect
from ...parameters.model import Parameters
from ...parameters.reading import changed, known_key, single_value
from ...parameters.resuming import deciding, earlier_result, input_digests
from ...parameters.writing import stored
from ...spacetime.jobs.first_slice import measured_data
from ...spacetime.jobs.ladder import with_errors
from ...spacetime.jobs.run import unrecorded_summary
from ...spacetime.kernels import einstein_kernel, evolution_kernel, job_notes
from ...spacetime.measure.reading import Reading
from ...spacetime.rules.spacetime import Spacetime
from ...spacetime.state import State
from ...spacetime.symmetries import begin
from .subject import (
    FINER_FOR_MODES,
    SAMPLED_TIMES,
    Axes,
    ConvergenceTest,
    Linearized,
    Measured,
    Subject,
    checked_axes,
)

# Within this many widths of the origin, terms in 1/r² magnify round-off. With more dimensions, the
# round-off of the whole grid is also focused there, as r^(1 − D/2).
_INNERMOST = 0.05
_OUTERMOST = 1.5  # Beyond this many extents, the grid is meant to lose outgoing waves.
_SIGNIFICANCE = 3  # A growth rate must be this many times what the truncation error could give.
_TUNING_JOBS = {"search": search, "echoes": echoes}
_STATIONARY = 1e-3  # On a stationary slice, at most this share of the terms fails to cancel.


def sweep_identity(p: Parameters, job: str) -> dict[str, Any]:
    return deciding(p, ["output"] if job in _TUNING_JOBS else ["output", "search"])


def _coarsest(p: Parameters) -> Parameters:
    """Return the parameters of a convergence test's lowest resolution."""
    if p.grid.points:
        return p
    if p.grid.map == "paper":
        return changed(p, {"grid.points": PAPER_POINTS // 2})
    refinement = p.grid.spacing / p.spacing  # Only the critical solution needs it, so it is undone.
    return changed(p, {"grid.spacing": min(2 * refinement * p.grid.spacing, 1)})


def _doubled(p: Parameters, times: int, in_time_only: bool) -> Parameters:
    """Return the parameters with the resolution doubled so many `times`.

    Where space has the higher order, the step shrinks faster, so that both errors keep pace.
    """
    space, time, finer = 1, 2**times, dict[str, Any]()
    if not in_time_only:
        space, time = time, time ** max(1, p.scheme.order / INTEGRATORS[p.scheme.integrator].order)
        finer |= resolution(p, space)
    if "grid.angles" in finer:  # The angles grow just enough for their error to stay the smaller.
        finer["grid.angles"] = round(p.angles * (1 + times / 2))
    if p.time.step:
        return changed(p, finer | {"time.step": p.time.step / time})
    return changed(p, finer | {"time.step_scale": p.time.step_scale * space / time})


def _smooth_until(spacetime: Spacetime, start: State) -> float:
    """Return a time up to which the solution has nothing much finer than the initial data."""
    limit = 0.0
    for state, reading, verdict in spacetime.history(start):
        curvature = spacetime.curvature_per_density * reading.strength
        limit = limit or max(16 / spacetime.scales.width**2, 4 * curvature)
        if verdict or curvature > limit or state.time > 1.2 * spacetime.deadlines.crossing:
            break
    return state.time * (0.9 if verdict and verdict.outcome in ("black-hole", "failed") else 1)


def _totals(reading: Reading) -> dict[str, float]:
    """Return the conserved totals. A mass that is measured far out would show no error."""
    is_summed = "mass_per_radius" in reading.indices.row and np.isfinite(reading.adm_mass)
    return {"adm_mass": reading.adm_mass, **reading.totals} if is_summed else {}


def _phase_rotation(spacetime: Spacetime, u: Array, rates: Array) -> tuple[Array, float]:
    """Return the generator of the matter's phase rotation, and the frequency of that rotation."""
    fields = spacetime.kernel.fields
    generator = np.zeros((len(fields), len(fields)))
    for pair in spacetime.roles.turning:
        a, b = map(fields.index, pair)
        generator[a, b], generator[b, a] = -1, 1
    turned = generator @ u
    return generator, float((turned * rates).sum() / ((turned**2).sum() or 1))


@dataclass(frozen=True)
class SpacetimeSubject(Subject):
    p: Parameters

    @property
    def kernel(self) -> Kernel:
        return evolution_kernel(self.p)

    @property
    def values(self) -> dict[str, Any]:
        return stored(self.p)

    @property
    def notes(self) -> Notes:
        return job_notes(self.p, self.kernel)

    @property
    def wall_limit_seconds(self) -> float | None:
        return self.p.output.wall_limit_seconds

    @property
    def window(self) -> int:
        return self.p.scheme.order + 3

    def changed(self, values: Mapping[str, Any]) -> Self:
        return type(self)(changed(self.p, values))

    def begin(self) -> tuple[Spacetime, State]:
        # Each grid would begin the exterior's gauge at a time of its own. A change in the number of
        # a step's parts puts a kink into the error, which ∂²/∂t² magnifies.
        spacetime, start = begin(changed(self.p, {"time.substeps": 1}))
        return spacetime.with_options(follows_exterior=False, splits_steps=False), start

    def convergence_test(self, in_time_only: bool) -> ConvergenceTest:
        p = self.p if in_time_only else _coarsest(self.p)
        spacetime, start = type(self)(p).begin()
        end = _smooth_until(spacetime, start) if p.time.end is None else p.time.end
        # A few more steps keep the time derivatives centred up to the end.
        margin = self.window * spacetime.time_step(spacetime.read(start))
        if end < margin:
            raise InputError(f"there is nothing to measure: the run ends at t = {end:.3g}")
        scales, r = spacetime.scales, spacetime.grid(spacetime.grid_of(start)).r
        innermost = _INNERMOST * scales.width * (1 + max(extra_falloff(p.gravity.dimension), 0))
        einstein_kernel(p)  # It is compiled once, before the workers need it.
        p, points = changed(p, {"time.end": end + margin}), 3 if p.symmetry.has_angles else 2
        return ConvergenceTest(
            [type(self)(_doubled(p, times, in_time_only)) for times in range(3)],
            np.linspace(max(end / SAMPLED_TIMES, margin / 2), end, SAMPLED_TIMES),
            [r[(r > innermost) & (r < _OUTERMOST * scales.extent)]],
            spacetime.integrator.order,
            2
            if in_time_only
            else points * 2 ** max(1, p.scheme.order / spacetime.integrator.order),
            self.changed({"time.end": end}),
        )

    def measured(
        self, rules: Spacetime, start: State, now: State, window: list[State], places: list[Array]
    ) -> Measured:
        initial, reading, key = _totals(rules.read(start)), rules.read(now), rules.grid_of(now)
        rows = {n: reading.profile(n) for n in (*rules.kernel.fields, *rules.roles.constraints)}
        rows |= rules.independent_residuals(now.time, window)
        x = rules.x_of(places[0], key)
        values = resample(rules.grid(key).x, np.nan_to_num([*rows.values()]), x)
        found = dict(zip(rows, values, strict=True))
        fields = {
            name: rules.comparable(name, found.pop(name), key) for name in rules.kernel.fields
        }
        return Measured(fields, found, {n: v - initial[n] for n, v in _totals(reading).items()})

    def _linearized(self) -> tuple[Linearized, float]:
        """Linearize in a frame that turns with a star's phase, and return the data's width too."""
        from scipy.sparse import csc_array, eye_array, kron

        self.p.require_spherical("modes")
        spacetime, start = begin(self.p)
        problem, u = spacetime.problem(start.u.shape[1]), start.u
        rates = problem.mass * problem.residual(u, 0)
        generator, frequency = _phase_rotation(spacetime, u, rates)
        turning = kron(eye_array(u.shape[1]), generator) * problem.mass.T.reshape(-1, 1)
        matrix = csc_array(jacobian_matrix(problem, u) - frequency * turning)
        about = {"frequency": frequency, "adm_mass": spacetime.scales.adm_mass}
        about["largest_rate"] = abs(rates - frequency * generator @ u).max()
        return Linearized(problem, u, matrix, about), spacetime.scales.width

    def linearized(self) -> Linearized:
        found, width = self._linearized()
        rate, span = found.summary["largest_rate"], np.ptp(found.u, axis=1).max()
        if rate * width > _STATIONARY * span:
            raise InputError(
                "the first slice is not stationary, so it has no modes: its fields change at rates "
                f"of up to {rate:.2g}. Its lapse must be the static one too"
            )
        # Moving along the family of stars gives a double eigenvalue at zero. The truncation error
        # splits it by the square root of that error.
        return found._replace(
            growth=(1 / width, _SIGNIFICANCE * (rate / width / (span or 1)) ** 0.5)
        )

    def on_finer_grid(self, coarse: Linearized) -> FinerGrid:
        fine, _ = self.changed(resolution(self.p, FINER_FOR_MODES[0]))._linearized()
        return FinerGrid(coarse.problem, fine.problem, fine.matrix, FINER_FOR_MODES[0])

    def checked_sweep(self, over: Mapping[Any, Any], job: str) -> tuple[Axes, str]:
        p = self.p
        tuned = known_key(p.search.parameter, p.catalogue) if job in _TUNING_JOBS else None
        axes = {known_key(key, p.catalogue): values for key, values in over.items()}
        for key, values in (axes := checked_axes(axes, len(over), tuned)).items():
            if key == "initial.file":
                axes[key] = [str(Path(value).absolute()) for value in values]
                continue
            axes[key] = [single_value(p, key, value) for value in values]
            if len(axes) == 1 and (when := lacks_effect(p, key)):
                raise InputError(
                    f"{key} has no effect, so every member would be the same: it applies when "
                    f"{when.phrase}"
                )
        return axes, job

    def earlier_sweep(self, path: Path | None, axes: Axes, job: str) -> tuple[Result | None, Notes]:
        identity, kernel = sweep_identity(self.p, job), self.kernel.hash
        old = earlier_result(path, False, "sweep", self.p, identity, kernel)
        return old, {"inputs": input_digests(self.p, axes)}

    def member_summary(self, job: str, errors: bool) -> dict[str, Any]:
        if job in _TUNING_JOBS:
            unlimited = changed(self.p, {"output.wall_limit_seconds": None})
            row = _TUNING_JOBS[job](unlimited, workers=1).summary
        elif job == "initial":
            row = measured_data(self.p)
            row = with_errors(self.p, measured_data, row, Workers(None, 1)) if errors else row
        else:
            row = unrecorded_summary(self.p, errors)
        return dict(plain(row))
