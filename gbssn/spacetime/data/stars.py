"""Solve for stationary data: stars by continuation from weak fields, and solitons from a guess."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import InputError, NumericalError
from ...evolution.grids import Zone, layout_for, log_layout
from ...io.text import formula
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.line.problem import LineProblem
from ...numerics.stepping.newton import solve_constraints
from ...parameters.keys import options
from ...parameters.model import Parameters
from ..kernels import kernel_parameters, stationary_kernel
from .curves import Curve, spline_to_infinity
from .profiles import Profile, Star
from .survey import overall_zone, radial_changes

_SPACING = 0.06
_LONGEST_STRIDE, _SHORTEST_STRIDE = 0.1, 1e-4  # These are shares of the way to the amplitude.


def _guesses(p: Parameters, **values: float) -> tuple[Grid, Iterator[Array]]:
    """Return the grid, and the page's guesses on it for ψ − 1, α, the matter's field and any ω."""
    scales = p.data_values("scales", **values)
    zone = Zone(float(scales["extent"]), float(scales["shortest"]))
    # The spacing follows the run's own, so that other resolutions show its error. It does so
    # slowly, so that the solve stays accurate on a coarse grid.
    coarseness = layout_for(p, [zone._replace(width=zone.extent)]).coarseness
    layout = log_layout([zone], 1e-3, _SPACING * math.sqrt(coarseness))
    grid = layout.grid(layout.size)
    r = np.nan_to_num(grid.r, posinf=1e30)

    def guess(trial: float) -> Array:
        rows = p.data_values("guess", r=r, trial=trial, **values)
        if "field" not in rows:
            shape = formula.parse(p.page("matter").soliton or "0", ("r",))
            rows["field"] = formula.evaluate(shape, {"r": r}) / r ** p.fields[0].power
        u = np.zeros((len(stationary_kernel(p).fields), len(r)))
        u[:3] = rows["psi"], rows["lapse"], np.nan_to_num(rows["field"])
        if p.data.turns:
            u[-1, :-1] = rows["frequency"]
        return u

    return grid, map(guess, p.data.trials)


def _problem(p: Parameters, grid: Grid, central: float = 0, share: float = 1) -> LineProblem:
    """Return the static equations, with that `share` of each coupling that may be zero.

    The field's mass does not count as a coupling.
    """
    couplings = {
        key: share * p[key]
        for key, option, page in options(p.pages[:1])
        if isinstance(option.default, float)
        and option.name not in re.findall(r"\w+", page.mass_squared)
        and "gt" not in dict(option.limits)
    }
    kernel = stationary_kernel(p)
    return LineProblem(
        kernel, grid, kernel_parameters(p, kernel, couplings) | {"central_value": central}
    )


def _solved(problem: LineProblem, guess: Array) -> Array | None:
    """Return the solution, if it is near the guess, has no node and has a positive lapse."""
    try:
        u = solve_constraints(problem, guess)
    except NumericalError:
        return None
    is_ground = u[2].min() > -1e-6 * u[2].max()
    is_near = all(0.2 < u[k].max() / guess[k].max() < 5 for k in (0, 2))
    return u if is_ground and is_near and u[1].min() > 0 else None


def _profile(p: Parameters, problem: LineProblem, u: Array, frequency: float | None) -> Profile:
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
    return Profile(fields, rates, 1 + p["initial.perturbation"], (zone,), star)


def _star(p: Parameters, matter: dict[str, float]) -> Profile:
    central, mass = p["initial.amplitude"], p.field_mass
    start = min(central, float(p.data_values("weak", **matter)["weak_amplitude"]))
    grid, guesses = _guesses(p, amplitude=start, **matter)
    u = next(guesses)
    done = stride = 0.0
    while done < 1:
        share = min(done + stride, 1.0)
        found = _solved(_problem(p, grid, start * (central / start) ** share, share), u)
        if found is not None and 0 < found[-1, 0] < mass:
            u, done, stride = found, share, min(1.5 * stride or 1, _LONGEST_STRIDE)
        elif (stride := stride / 2) < _SHORTEST_STRIDE:
            raise InputError(
                f"no star with a central value of {central:g} was found for this matter; the "
                f"family could be followed only {done:.0%} of the way from the Newtonian limit"
            )
    return _profile(p, _problem(p, grid), u, float(u[-1, 0]))


def _soliton(p: Parameters, matter: dict[str, float]) -> Profile:
    """Return a soliton.

    The perturbation falls off outside the soliton, so that the field keeps its value at infinity.
    """
    (grid, guesses), entry = _guesses(p, **matter), p.fields[0]
    problem = _problem(p, grid)
    if (
        u := next((x for guess in guesses if (x := _solved(problem, guess)) is not None), None)
    ) is None:
        raise InputError(
            f"no soliton of {p.matter.model} was found near the shape that it declares"
        )
    found, size = _profile(p, problem, u, None), p["initial.perturbation"]
    field = found.fields[entry.name]

    def perturbed(r: Array) -> tuple[Array, Array]:
        (values, slopes), bump = field(r), size * np.exp(-((r / found.extent) ** 2))
        return values * (1 + bump), slopes * (1 + bump) - 2 * r / found.extent**2 * bump * values

    return replace(found, fields={**found.fields, entry.name: perturbed}, scale=1.0)


def stationary(p: Parameters) -> Profile:
    """Return the solution of the matter's static equations that the page's guess leads to."""
    matter = {"field_mass": p.field_mass, "is_odd": float(p.fields[0].is_odd)}
    matter["self_coupling"] = p.matter_constant("self_coupling")
    return _star(p, matter) if p.data.turns else _soliton(p, matter)
