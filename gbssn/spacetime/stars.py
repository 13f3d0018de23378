"""Ground-state boson stars, followed by continuation from the Newtonian limit."""

import math

import numpy as np

from ..errors import InputError, NumericalError
from ..evolution.grids import layout_for, log_layout
from ..numerics.arrays import Array
from ..numerics.grid import Grid
from ..numerics.newton import solve_constraints
from ..numerics.problem import Problem
from ..parameters.keys import options
from ..parameters.model import Parameters
from .kernels import kernel_parameters, star_kernel
from .profiles import Profile, Star, lengths, spline

_NEWTONIAN = 0.01  # a central value small enough for the first guess to work
_SPACING = 0.04


def _radius(central: float, mass: float) -> float:
    return 0.85 / (mass * math.sqrt(central))


def _newtonian_guess(r: Array, central: float, mass: float) -> Array:
    """Rough shapes with the scalings of the Schrödinger–Poisson equations."""
    shape = 1 / (1 + (r / _radius(central, mass)) ** 2 / 8)
    potential = 4.7 * central / np.sqrt(1 + (r / _radius(central, mass)) ** 2)
    frequency = np.full_like(r, mass * (1 - 2.4 * central))
    return np.array([potential / 2, 1 - potential, central * shape**8, frequency])


def _solved(p: Parameters, grid: Grid, guess: Array, central: float, share: float) -> Array | None:
    """With the couplings that `share` of the way from their defaults; the mass is no coupling."""
    couplings = {
        key: option.default + share * (p[key] - option.default)
        for key, option, page in options(p.pages[:1])
        if isinstance(option.default, float) and option.name not in page.mass_squared
    }
    values = kernel_parameters(p, star_kernel(p), couplings) | {"central_value": central}
    try:
        u = solve_constraints(Problem(star_kernel(p), grid, values), guess)
    except NumericalError:
        return None
    nodeless = u[2].min() > -1e-6 * central
    return u if nodeless and u[1].min() > 0 and 0 < u[3, 0] < p.field_mass else None


def boson_star(p: Parameters) -> Profile:
    central, mass = p.initial.amplitude, p.field_mass
    start = min(central, _NEWTONIAN)
    reach = 3 * _radius(start, mass) + math.sqrt(abs(p.matter_constant("self_coupling"))) / mass**2
    # It follows the run's own spacing, so that other grids show its error; slowly, to stay sound.
    spacing = _SPACING * math.sqrt(layout_for(p, reach, reach).coarseness)
    layout = log_layout(reach, _radius(start, mass), 1e-3, spacing)
    grid = layout.grid(layout.size)

    u, done, stride = _newtonian_guess(grid.r, start, mass), 0.0, 0.0
    while done < 1:
        share = min(done + stride, 1.0)
        trial = _solved(p, grid, u, start * (central / start) ** share, share)
        if trial is not None:
            u, done, stride = trial, share, min(1.5 * stride or 0.1, 0.1)
        elif (stride := stride / 2) < 1e-4:
            raise InputError(
                f"no boson star with a central value of {central:g} was found for this potential; "
                f"the family could be followed only to {start * (central / start) ** done:.4g}"
            )

    r = grid.r[:-1]
    momentum = Problem(star_kernel(p), grid, kernel_parameters(p, star_kernel(p))).diagnostics(
        u, 0
    )[0, :-1]
    real, imaginary = p.page("matter").phase
    fields, rates = {real: spline(r, u[2, :-1])}, {imaginary: spline(r, momentum)}
    star = Star(spline(r, u[0, :-1]), spline(r, u[1, :-1] - 1), float(u[3, 0]))
    return Profile(fields, rates, 1 + p.initial.perturbation, *lengths(fields, rates, r), star)
