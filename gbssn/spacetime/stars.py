"""Stationary data: stars, by continuation from the Newtonian limit, and solitons, from a guess."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.grids import Zone, layout_for, log_layout
from ..io import formula
from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.newton import solve_constraints
from ..numerics.problem import Problem
from ..parameters.keys import options
from ..parameters.model import Parameters
from .curves import Curve, spline_to_infinity
from .kernels import kernel_parameters, stationary_kernel
from .profiles import Profile, Star
from .survey import overall_zone, radial_changes

_SPACING = 0.06
_NEWTONIAN = 0.01  # a largest field small enough for the first guess to work
_LONGEST_STRIDE, _SHORTEST_STRIDE = 0.1, 1e-4  # of the way from there


class _Gaussian(NamedTuple):
    """rⁿ exp(−r²/2s²), as a trial state of the Schrödinger–Poisson equations with a unit mass."""

    n: int
    size: float  # s times the star's mass
    norm: float  # that mass, over the central value squared times s^(3 + 2n)
    depth: float  # of the central potential, in units of the mass over s
    binding: float  # 1 − ω, over the mass squared

    def radius(self, central: float) -> float:
        return float((self.size / (self.norm * central**2)) ** (1 / (4 + 2 * self.n)))


_EVEN, _ODD = _Gaussian(0, 3.76, 5.57, 1.128, 0.163), _Gaussian(1, 7.67, 8.35, 0.752, 0.054)


def _grid(p: Parameters, reach: float, width: float) -> Grid:
    # It follows the run's own spacing, so that other grids show its error; slowly, to stay sound.
    spacing = _SPACING * math.sqrt(layout_for(p, [Zone(reach, reach)]).coarseness)
    layout = log_layout([Zone(reach, width)], 1e-3, spacing)
    return layout.grid(layout.size)


def _guess(p: Parameters, potential: Array, field: Array, frequency: float | None) -> Array:
    """The kernel's fields are ψ − 1, α, the matter's, and ω if there is one."""
    u = np.zeros((len(stationary_kernel(p).fields), len(field)))
    u[:3] = potential / 2, np.exp(-potential), np.nan_to_num(field)
    if frequency:
        u[-1, :-1] = frequency
    return u


def _problem(p: Parameters, grid: Grid, central: float = 0, share: float = 1) -> Problem:
    """With that `share` of each coupling that may be zero; the mass is no coupling."""
    couplings = {
        key: share * p[key]
        for key, option, page in options(p.pages[:1])
        if isinstance(option.default, float)
        and option.name not in page.mass_squared
        and "gt" not in dict(option.limits)
    }
    kernel = stationary_kernel(p)
    return Problem(
        kernel, grid, kernel_parameters(p, kernel, couplings) | {"central_value": central}
    )


def _solved(problem: Problem, guess: Array) -> Array | None:
    """None unless it resembles the guess, its field has no node, and its lapse is positive."""
    try:
        u = solve_constraints(problem, guess)
    except NumericalError:
        return None
    is_ground = u[2].min() > -1e-6 * u[2].max()
    is_near = all(0.2 < u[k].max() / guess[k].max() < 5 for k in (0, 2))
    return u if is_ground and is_near and u[1].min() > 0 else None


def _profile(p: Parameters, problem: Problem, u: Array, frequency: float | None) -> Profile:
    kernel, r = problem.kernel, problem.grid.r[:-1]
    rows: dict[str | None, Array] = dict(zip(kernel.fields, u, strict=True))
    rows |= zip(kernel.diagnostics, problem.diagnostics(u, 0), strict=True)

    def curve(values: Array, is_odd: bool = False) -> Curve:
        return spline_to_infinity(
            problem.grid.r, np.append(values[:-1], 0), is_odd, float(np.median(r))
        )

    fields = {f.name: curve(rows[f.name], f.is_odd) for f in p.fields if f.name in rows}
    rates = {f.name: curve(rows[n], f.is_odd) for f in p.fields if (n := f.rate_column) in rows}
    potentials = {f.name: curve(rows[n]) for f in p.fields if (n := f.potential) in rows}
    star = Star(curve(u[0]), curve(u[1] - 1), frequency, potentials)
    compact = {name: rate for name, rate in rates.items() if name not in potentials}
    zone = overall_zone(radial_changes(fields, compact, r), r)
    return Profile(fields, rates, 1 + p.initial.perturbation, (zone,), star)


def boson_star(p: Parameters) -> Profile:
    central, mass, trial = p.initial.amplitude, p.field_mass, _ODD if p.fields[0].is_odd else _EVEN
    start = min(central, mass**trial.n * _NEWTONIAN ** (1 + trial.n / 2))
    radius = trial.radius(start / mass**trial.n) / mass
    reach = 3 * radius + math.sqrt(abs(p.matter_constant("self_coupling"))) / mass**2
    grid, weight = _grid(p, reach, radius), trial.size / (mass * radius)
    r = np.nan_to_num(grid.r, posinf=1e30)
    u = _guess(
        p,
        weight / mass / np.hypot(r, radius / trial.depth),
        start * r**trial.n / (1 + (r / radius) ** 2 / 16) ** 8,
        mass * (1 - trial.binding * weight**2),
    )

    done = stride = 0.0
    while done < 1:
        share = min(done + stride, 1.0)
        found = _solved(_problem(p, grid, start * (central / start) ** share, share), u)
        if found is not None and 0 < found[-1, 0] < mass:
            u, done, stride = found, share, min(1.5 * stride or 1, _LONGEST_STRIDE)
        elif (stride := stride / 2) < _SHORTEST_STRIDE:
            raise InputError(
                f"no boson star with a central value of {central:g} was found for this matter; the "
                f"family could be followed only {done:.0%} of the way from the Newtonian limit"
            )
    return _profile(p, _problem(p, grid), u, float(u[-1, 0]))


def soliton(p: Parameters) -> Profile:
    """The perturbation fades outside it, where the field may have a value that it must keep."""
    grid, entry = _grid(p, 4, 1), p.fields[0]
    r, problem = np.nan_to_num(grid.r, posinf=1e30), _problem(p, grid)
    shape = formula.evaluate(formula.parse(p.page("matter").soliton or "0", ("r",)), {"r": r})
    # A soliton that gravity holds together is about as heavy as it is large.
    guesses = (
        _guess(p, mass / np.hypot(r, mass / 2), shape / r**entry.power, None)
        for mass in (0.7, 1, 0.5, 1.4, 2)
    )
    if (
        u := next((x for guess in guesses if (x := _solved(problem, guess)) is not None), None)
    ) is None:
        raise InputError(
            f"no soliton of {p.matter.model} was found near the shape that it declares"
        )
    found, size = _profile(p, problem, u, None), p.initial.perturbation
    field = found.fields[entry.name]

    def perturbed(r: Array) -> tuple[Array, Array]:
        (values, slopes), bump = field(r), size * np.exp(-((r / found.extent) ** 2))
        return values * (1 + bump), slopes * (1 + bump) - 2 * r / found.extent**2 * bump * values

    return replace(found, fields={**found.fields, entry.name: perturbed}, scale=1.0)
