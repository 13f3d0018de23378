"""Cold nuclear matter with a thermal part. Options and tables are in g/cm³ and dyn/cm²."""

from collections.abc import Callable, Sequence

import numpy as np
from sympy import Expr, Function, S, Symbol, exp, log

from ...algebra.functions import partial_derivative
from ...algebra.opaque import Choose, Held, greatest, tabulated
from ...errors import SpecError
from .. import Column, EquationOfState, Number, Table, internal_energy, rest_density
from ..options import Option
from ..units import DYN_PER_CM2, GRAM_PER_CM3

thermal_index = Symbol("thermal_index")
THERMAL = Number(thermal_index, 1.75, "Γ of the thermal part of the pressure", above=1, most=2)


def hybrid(
    name: str, cold_energy: Expr, cold_pressure: Expr, options: Sequence[Option]
) -> EquationOfState:
    """Return the cold matter with P = (Γ − 1)·(thermal energy) added.

    Truncation error can make the thermal part negative, but never by over half of the cold part.
    """
    thermal = (thermal_index - 1) * Held(internal_energy - cold_energy)
    return EquationOfState(
        name,
        pressure=cold_pressure + greatest(thermal, -cold_pressure / 2),
        cold_energy=cold_energy,
        density_unit=GRAM_PER_CM3,
        options=[*options, THERMAL],
    )


# Read et al. (2009) fix the core's dividing densities, and fit the rest. The defaults are their
# SLy, with its crust. Each outer piece of the crust has its Γ, and ends at a density in g/cm³.
_OUTER_CRUST = ((1.58425, 2.44034e7), (1.28733, 3.78358e11), (0.62223, 2.62780e12))
log_pressure = Symbol("log_pressure")
indices = [Symbol(f"index{k}") for k in range(4)]
crust_constant = Symbol("crust_constant")
DIVIDING = [Symbol("density1"), Symbol("density2")]


def _pieces() -> tuple[Expr, Expr]:
    """Return the internal energy and the pressure. Both are continuous from piece to piece."""
    first, second = (log(density * GRAM_PER_CM3) for density in DIVIDING)
    at_first = log_pressure * log(S(10.0)) + np.log(DYN_PER_CM2)
    # On each piece, ln P = offset + Γ ln ρ₀.
    offsets = [log(crust_constant * GRAM_PER_CM3) - indices[0] * np.log(GRAM_PER_CM3)]
    offsets += [at_first - index * first for index in indices[1:3]]
    offsets.append(offsets[2] + (indices[2] - indices[3]) * second)
    joins = [(offsets[0] - offsets[1]) / (indices[1] - indices[0]), first, second]
    powers: list[Expr] = [*indices]
    for power, density in reversed(_OUTER_CRUST):
        joins.insert(0, S(np.log(density * GRAM_PER_CM3)))
        offsets.insert(0, offsets[0] + (powers[0] - power) * joins[0])
        powers.insert(0, S(power))
    x, constant = log(rest_density), S.Zero
    chosen: tuple[Expr, ...] = (offsets[0], powers[0], constant)
    for k, join in enumerate(joins, 1):
        P_over_density = exp(Held(offsets[k] + (powers[k] - 1) * join))
        constant += P_over_density * (1 / (powers[k - 1] - 1) - 1 / (powers[k] - 1))
        piece = (offsets[k], powers[k], constant)
        chosen = tuple(
            Choose(x - Held(join), Held(a), b) for a, b in zip(piece, chosen, strict=True)
        )
    offset, index, constant = chosen
    P = exp(Held(offset + index * x))
    return constant * rest_density + P / (index - 1), P


piecewise_polytrope = hybrid(
    "piecewise-polytrope",
    *_pieces(),
    [
        Number(log_pressure, 34.384, "log₁₀ of the pressure at density1, in dyn/cm²"),
        Number(indices[1], 3.005, "Γ₁, from the crust up to density1", above=1),
        Number(indices[2], 2.988, "Γ₂, between density1 and density2", above=1),
        Number(indices[3], 2.851, "Γ₃, above density2", above=1),
        Number(DIVIDING[0], 10**14.7, "The first dividing density, in g/cm³", above=0),
        Number(DIVIDING[1], 1e15, "The second dividing density", above=0),
        Number(indices[0], 1.35692, "Γ of the inner crust", above=1),
        Number(
            crust_constant,
            3.99874e-8,
            "K of the inner crust, in P/c² = Kρ₀^Γ, with cgs units",
            above=0,
        ),
    ],
)

SAMPLES = 4096
_SOFTEST = 1.1  # Below the first row the matter is a polytrope, with at least this index.


def require_physical(
    densities: np.ndarray, pressures: np.ndarray, energies: np.ndarray | None, unit: float
) -> None:
    """Refuse rows that do not rise, or between which dP/de exceeds 1.

    The message gives the row's density in the table's own `unit`.
    """
    faults = {
        "does not have positive numbers": ~((densities > 0) & (pressures > 0)),
        "does not have a higher density than the one below it": np.diff(densities, prepend=0) <= 0,
        "does not have a higher pressure than the one below it": np.diff(pressures, prepend=0) <= 0,
    }
    if energies is not None:
        faults["gives a sound speed above that of light, so the table must end before it"] = (
            np.append(False, np.diff(pressures) > np.diff(energies))
        )
    for fault, rows in faults.items():
        if rows.any():
            k = rows.argmax()
            row = f"the row with the density {densities[k] / unit:.6g}"
            row += f" (number {k + 1}, counted from the lowest)"
            raise SpecError(f"in the equation of state, {row} {fault}")


def _specific_energy(rows: Sequence[Sequence[float]]) -> Callable[[Expr], Expr]:
    """Return ln ε as a function of ln ρ₀, from the first law, dε = P dρ₀/ρ₀²."""
    from scipy.integrate import cumulative_simpson
    from scipy.interpolate import PchipInterpolator

    n, P = np.array(rows) * np.array([[GRAM_PER_CM3], [DYN_PER_CM2]])
    require_physical(n, P, None, GRAM_PER_CM3)
    logs = PchipInterpolator(np.log(n), np.log(P))
    x = np.linspace(np.log(n[0]), np.log(n[-1]), SAMPLES)
    slopes = np.exp(logs(x) - x)
    index = max(np.log(P[1] / P[0]) / np.log(n[1] / n[0]), _SOFTEST)
    specific = slopes[0] / (index - 1) + cumulative_simpson(slopes, x=x, initial=0)
    require_physical(
        n, P, n * (1 + np.exp(np.interp(np.log(n), x, np.log(specific)))), GRAM_PER_CM3
    )
    return tabulated(np.log(specific), x[0], x[-1])


DENSITY_UNITS = ("g/cm3", "gcm-3", "g/cc", "cgs")
PRESSURE = Column(
    "pressure", ("p",), ("dyn/cm2", "dyne/cm2", "dyncm-2", "erg/cm3", "ergcm-3", "ba", "cgs")
)
eos_file = Function("eos_file")
_energy = rest_density * exp(eos_file(log(rest_density)))
table = hybrid(
    "table",
    _energy,
    rest_density * partial_derivative(_energy, rest_density) - _energy,
    [
        Table(
            eos_file,
            [Column("rest_density", ("rho0", "rhob"), DENSITY_UNITS), PRESSURE],
            _specific_energy,
            "A table of the cold matter's rest_density in g/cm³ and pressure in dyn/cm²",
        )
    ],
)
