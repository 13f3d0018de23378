"""Compute the radiation at null infinity, on light cones that start on the run's world tube."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...errors import NumericalError
from ...evolution.driver import Evolution, Step, Verdict
from ...evolution.state import State
from ...io.store.record import Variable
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid, mapped_grid
from ...numerics.line.problem import LineProblem
from ...numerics.stepping.newton import solve_constraints
from ...parameters.model import Parameters
from ..jobs.estimates import WORST_BALANCE
from ..kernels import cone_kernel, kernel_parameters
from ..rules.remedies import finer
from ..state import Scales
from .probes import clock, spaced
from .zone import tube_radius

_SPACING = 0.05  # This is the step in ln R at the default resolution.
# Slices closer than this share of the data's width are skipped. The grid carries nothing quicker to
# the tube.
_SHORTEST_STEP = 0.005
# Infinity is put at this x, since a mass term grows as R² and must vanish there with its
# coefficient.
_NEXT_TO_INFINITY = 1e-20
_FEWEST_SLICES = 6
_ROUND_OFF = 1e-12  # This is the round-off in the metric's 2m/R.


class _Cones(Evolution[None, dict[str, float]]):
    """The characteristic evolution, which takes one step from each slice of the run to the next."""

    def __init__(
        self, p: Parameters, scales: Scales, times: Array, tube: Mapping[str, Array]
    ) -> None:
        from scipy.interpolate import CubicHermiteSpline, make_interp_spline

        kernel = cone_kernel(p)
        super().__init__(kernel, "rodas", kernel_parameters(p, kernel))
        self._times, self._radius = times, tube_radius(p, scales)
        self._values = values = np.array([tube[name] for name in kernel.roles["tube"]]).T
        slopes = make_interp_spline(times, values, k=5)(times, 1)
        # The coefficients are indexed by step, and then as the kernel takes them: by quantity and
        # rising power.
        self._cubics = CubicHermiteSpline(times, values, slopes).c[::-1].transpose(1, 2, 0)
        # At the retarded time u, a tail has structure out to R ~ u.
        self._span = math.asinh(max(10, times[-1] / self._radius))
        self._size = max(math.ceil(self._span / (_SPACING * scales.layout.coarseness)), 24)

    def grid(self, size: int) -> Grid:
        x, spacing = np.linspace(0, self._span, size, retstep=True)
        unit = 1 / (self._radius * math.sinh(self._span))
        x[0] = _NEXT_TO_INFINITY
        return mapped_grid(
            x, float(spacing), lambda x: [unit * f(x) for f in (np.sinh, np.cosh, np.sinh)], False
        )

    def _set_tube(self, step: int) -> LineProblem:
        problem = self.problem(self._size)
        problem.give(np.repeat(self._cubics[step].reshape(-1, 1), self._size, axis=1))
        return problem

    def start(self, adm_mass: float) -> State[None]:
        """Return the first cone. Outside the tube the data have only their static fall-off."""
        fields, first = self.kernel.fields, self._values[0]
        u = np.zeros((len(fields), self._size))
        u[fields.index("clock_rate")] = 1
        for name, power in self.kernel.roles["waves"].items():
            u[fields.index(name)] = (
                first[self.kernel.roles["tube"].index(name)] * self._radius**power
            )
        mass = fields.index("mass")
        # The mass outside the tube depends slightly on that inside, so this is iterated.
        for _ in range(3):
            u[mass] += adm_mass - u[mass, 0]
            u = solve_constraints(self._set_tube(0), u)
        return State(u, None)

    def read(self, state: State[None]) -> dict[str, float]:
        rows = self.problem(self._size).diagnostics(state.u, 0)
        names = (*self.kernel.fields, *self.kernel.diagnostics)
        at_infinity = dict(zip(names, [*state.u[:, 0], *rows[:, 0]], strict=True))
        return at_infinity | {"mass_at_tube": state.u[names.index("mass"), -1]}

    def verdict(self, state: State[None], reading: dict[str, float]) -> Verdict | None:
        return Verdict("finished", "") if state.step == len(self._cubics) else None

    def next_step(self, state: State[None], reading: dict[str, float]) -> Step:
        self._set_tube(state.step)
        return Step((until := self._times[state.step + 1]) - state.time, until)

    def stepped(self, problem: LineProblem, u: Array, time: float, dt: float) -> Array:
        return super().stepped(problem, u, 0.0, dt)  # Each cubic counts time from its own start.


def _at_infinity(
    p: Parameters, scales: Scales, time: Array, tube: Mapping[str, Array], excision: float | None
) -> dict[str, Variable]:
    kept = spaced(time, _SHORTEST_STEP * scales.width * scales.layout.coarseness)
    tube = {name: values[kept] for name, values in tube.items()}
    if len(kept) < _FEWEST_SLICES or not np.isfinite([*tube.values()]).all():
        raise NumericalError("the run has too few valid slices")
    times = clock(time[kept], tube["clock_rate"], excision)
    cones, readings = _Cones(p, scales, times, tube), []
    for _, reading, verdict in cones.history(cones.start(scales.adm_mass)):
        if verdict and verdict.outcome == "failed":
            raise NumericalError(f"on the light cones, {verdict.reason}")
        readings.append(reading)
    found = {name: np.array([reading[name] for reading in readings]) for name in readings[0]}

    mass, radius = scales.adm_mass or 1e-100, tube_radius(p, scales)
    tortoise = p.far_field("tortoise_radius", radius=radius, mass=mass)
    series = {
        "retarded_time": (clock(times, found["clock_rate"], None) - tortoise, "Bondi time"),
        "bondi_mass": (found["mass"], "Bondi mass"),
        "mass_at_tube": (found["mass_at_tube"], "Misner–Sharp mass where the cone starts"),
        "luminosity": (found["luminosity"], "flux of energy at null infinity"),
    }
    for name, power in cones.kernel.roles["waves"].items():
        series[f"{name}_at_infinity"] = (found[name], f"R^{power:g} {name} at null infinity")
        series[f"{name}_news"] = (found[f"{name}_news"], "its rate of change in Bondi time")
    return {name: Variable(("retarded_time",), *entry) for name, entry in series.items()}


def lost_energy(p: Parameters, share: float) -> str:
    """Return the warning that this `share` of the mass is not accounted for."""
    return (
        f"{share:.1%} of the mass is missing at infinity, in waves too short for the grid: "
        f"{finer(p).advice}"
    )


def with_radiation(
    p: Parameters, scales: Scales, summary: dict[str, Any], time: Array, tube: Mapping[str, Array]
) -> tuple[dict[str, Any], dict[str, Variable]]:
    """Return a run's summary with its radiated energy, and its variables at null infinity.

    `tube` holds what the probes sampled on the world tube.
    """
    sound = slice(-1 if summary["outcome"] == "failed" else None)
    try:
        if not summary["finished"]:  # Otherwise each checkpoint would repeat all the work.
            raise NumericalError("the run is unfinished")
        tube = {name: values[sound] for name, values in tube.items()}
        found = _at_infinity(p, scales, time[sound], tube, summary.get("excision_time"))
    except NumericalError as error:
        return summary | {"radiated_energy": None, "radiated_energy_reason": str(error)}, {}
    energy = float(clock(found["retarded_time"].values, found["luminosity"].values, None)[-1])
    left = float(found["bondi_mass"].values[-1])
    remains = summary["final_mass"] if p.time.end is None else None
    missing, warning = abs(scales.adm_mass - energy - (left if remains is None else remains)), None
    # The cones know only what has reached the tube, and the metric knows what is still inside.
    if remains is None:
        missing += abs(found["mass_at_tube"].values[-1] - tube["misner_sharp_mass"][-1])
    if missing > WORST_BALANCE * abs(scales.adm_mass) + _ROUND_OFF * tube_radius(p, scales):
        warning = lost_energy(p, abs(missing / scales.adm_mass))
    own: dict[str, Any] = {"radiated_energy": energy, "radiated_energy_error": float(missing)}
    if summary["outcome"] == "black-hole" and not p.time.past_horizon:
        reason = "the run ends at the first horizon, before all is radiated: use --preset puncture"
        own, warning = {"radiated_energy": None, "radiated_energy_reason": reason}, None
    last_change = abs(left - found["bondi_mass"].values[-2])
    own |= {"bondi_mass": left, "bondi_mass_error": float(missing + last_change)}
    return summary | own | {"warning": warning or summary["warning"]}, found
