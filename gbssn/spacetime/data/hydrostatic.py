"""Solve for a fluid star in hydrostatic equilibrium, by integrating outwards from its centre."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...evolution.grids import Zone, layout_for
from ...numerics.arrays import Array
from ...numerics.grids.grid import separate_points
from ...numerics.line.problem import LineProblem
from ...parameters.model import Parameters
from ..kernels import hydrostatic_kernel, kernel_parameters
from .curves import Curve
from .profiles import Profile, Star

# The integration runs between these multiples of the central radius of curvature.
_START, _FAR = 1e-7, 1e13
_LARGEST = 1e5  # A star whose radius exceeds this multiple is taken to have no surface.
_TOLERANCE = 1e-10  # This applies at the default resolution, and falls with the grid's error.
_LEAST_ENTHALPY = 1e-7  # The Sun has 4e-6 at its centre.
_WIDTHS = 4  # The grid takes the star's radius to be this many widths.
# These are the unknowns. The slopes depend on the first three.
_UNKNOWNS = ("mass", "enthalpy", "log_lapse", "log_psi", "rest_mass")


class Equilibrium(NamedTuple):
    """A solved star, whose unknowns are functions of the logarithm of the areal radius."""

    p: Parameters
    solution: Any
    surface: float
    far: Array  # The unknowns have these values at infinity.

    def unknowns(self, radius: Array) -> Array:
        """Return the `_UNKNOWNS` at these areal radii, with α and ψ equal to 1 at infinity."""
        first, last = self.solution.t_min, self.solution.t_max
        values = self.solution(np.clip(np.log(np.maximum(radius, 1e-300)), first, last))
        values[2:4] -= self.far[2:4, None]
        return np.asarray(values)

    def rows(self, radius: Array) -> dict[str, Array]:
        """Return the kernel's diagnostics at these areal radii."""
        return _Equations(self.p, len(radius)).at(radius, self.unknowns(radius))

    @property
    def numbers(self) -> dict[str, float]:
        return {"adm_mass": self.far[0], "rest_mass": self.far[-1], "radius": self.surface}


class _Equations:
    """The kernel of a static star, on a list of points that need not be a grid."""

    def __init__(self, p: Parameters, count: int) -> None:
        kernel, self._count = hydrostatic_kernel(p), count
        grid = separate_points(max(count, 8))
        self._problem = LineProblem(kernel, grid, kernel_parameters(p, kernel))
        self._given = np.ones((len(kernel.inputs), len(grid)))
        self._given[-1] = self.central_density = p["initial.amplitude"] * p.density_unit

    def at(self, radius: Array | float, unknowns: Sequence[Any] | Array) -> dict[str, Array]:
        problem, given = self._problem, self._given
        for row, values in enumerate((radius, unknowns[0], unknowns[1], np.exp(unknowns[2]))):
            given[row, : self._count if self._count > 1 else None] = values
        problem.give(given)
        rows = problem.diagnostics(given[:0], 0)[:, : self._count]
        return dict(zip(problem.kernel.diagnostics, rows, strict=True))


@lru_cache(8)
def equilibrium(p: Parameters, tolerance: float) -> Equilibrium:
    from scipy.integrate import OdeSolution, solve_ivp

    equations = _Equations(p, 1)
    enthalpy = float(equations.at(1.0, [0, 1, 0])["trial_enthalpy"][0])
    centre = equations.at(1.0, [0, enthalpy, 0])
    unit = f", in the unit of density of {p.matter.eos}" * (p.density_unit != 1)
    if not enthalpy > _LEAST_ENTHALPY:
        raise InputError(
            f"a central density of {p['initial.amplitude']:g} is too low for a star{unit}: "
            "raise initial.amplitude"
        )
    for path, (densities, *_) in p.tables.items():
        if p["initial.amplitude"] > densities[-1]:
            raise InputError(f"{path} ends at a density of {densities[-1]:g}, below the star's")
    if not centre["sound_speed_squared"][0] <= 1:
        raise InputError(
            f"at a central density of {p['initial.amplitude']:g}, sound is faster than light in "
            "this equation of state: lower initial.amplitude"
        )
    length = float(centre["energy"][0]) ** -0.5
    size = length * math.sqrt(min(enthalpy, 1))  # A weakly bound star is about this large.

    def slopes(x: float, unknowns: Array) -> list[float]:
        rows = equations.at(radius := math.exp(x), unknowns)
        return [radius * rows[f"{name}_slope"][0] for name in _UNKNOWNS]

    def surface(_: float, unknowns: Array) -> float:
        return float(unknowns[1])

    surface.terminal = True  # type: ignore[attr-defined]
    scales = min(enthalpy, 1) * np.array([size, 1, 1, 1, size])
    options = {"method": "DOP853", "dense_output": True, "rtol": tolerance}
    # SciPy's own guess of the first step may be so long that the radius overflows.
    options |= {"atol": 1e-3 * tolerance * scales, "first_step": 0.01}
    span, start = np.log([_START * size, _LARGEST * size]), [0, enthalpy, 0, 0, 0]
    inside = solve_ivp(slopes, span, start, events=surface, max_step=1, **options)
    if inside.status != 1:
        raise InputError("this equation of state is too soft for a star to have a surface")
    last = inside.y[:, -1] * [1, 0, 1, 1, 1]
    outside = solve_ivp(slopes, [inside.t[-1], math.log(_FAR * size)], last, **options)
    pieces = [*inside.sol.interpolants, *outside.sol.interpolants]
    whole = OdeSolution([*inside.t, *outside.t[1:]], pieces)
    return Equilibrium(p, whole, math.exp(inside.t[-1]), outside.y[:, -1])


def _tolerance(p: Parameters) -> float:
    coarseness = layout_for(p, [Zone(2, 1)]).coarseness
    return min(max(_TOLERANCE * coarseness**6, 1e-13), 1e-6)


def solved_star(p: Parameters) -> Equilibrium:
    return equilibrium(p, _tolerance(p))


def hydrostatic(p: Parameters) -> Profile:
    """Return the star as functions of the isotropic radius, with its perturbation and its push."""
    star = solved_star(p)

    def areal_radius(r: Array) -> Array:
        """Invert r = R/ψ², by interpolation and then by the secant method in ln R."""
        trials = np.exp(np.linspace(star.solution.t_min, star.solution.t_max, 4000))
        logs = np.log(trials) - 2 * star.unknowns(trials)[3]
        wanted, slopes = np.log(np.maximum(r, 1e-300)), np.gradient(logs, np.log(trials))
        radius = r * np.exp(np.interp(wanted, logs, np.log(trials) - logs))
        slope = np.interp(wanted, logs, slopes)
        for _ in range(4):
            reached = radius * np.exp(-2 * star.unknowns(radius)[3])
            radius = radius * (r / np.maximum(reached, 1e-300)) ** (1 / slope)
        return np.asarray(radius)

    def curve(of: Any) -> Curve:
        return lambda r: (of(areal_radius(r)), np.zeros_like(r))  # No equation needs the slope.

    def energy(radius: Array) -> Array:
        return star.rows(radius)["energy"] * (radius < star.surface)

    def momentum(radius: Array) -> Array:
        return np.asarray(energy(radius) * p.data_values("kick", r=radius / star.surface)["kick"])

    lapse, psi = (curve(lambda R, k=k: np.expm1(star.unknowns(R)[k])) for k in (2, 3))
    numbers: dict[str, float] = {}
    if not any(value for name, value in p.data_options.items() if name != "amplitude"):
        rough = equilibrium(p, 100 * _tolerance(p)).numbers
        for name, value in star.numbers.items():
            numbers |= {name: float(value), f"{name}_error": float(abs(value - rough[name]))}
    extent = star.surface * math.exp(-2 * star.unknowns(np.array([star.surface]))[3, 0])
    fields = {f.name: curve(of) for f, of in zip(p.fields, (energy, momentum), strict=True)}
    zone = Zone(extent, extent / _WIDTHS)
    return Profile(
        fields,
        {},
        1 + p["initial.perturbation"],
        (zone,),
        Star(psi, lapse, None, {}, numbers, extent),
    )
