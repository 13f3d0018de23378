"""Pressures that depend on the energy density alone, as at the QCD transition."""

from collections.abc import Callable, Sequence

import numpy as np
from sympy import Expr, Function, exp, log

from ...algebra.opaque import tabulated
from .. import Column, EquationOfState, Formula, Table, energy_density
from ..units import MEV_PER_FM3
from .nuclear import SAMPLES, require_physical

pressure, eos_file = Function("pressure"), Function("eos_file")

formula = EquationOfState(
    "barotropic-formula",
    pressure=pressure(energy_density),
    options=[Formula(pressure, "rho", "P, as a formula in the energy density rho")],
)


def _log_w(rows: Sequence[Sequence[float]]) -> Callable[[Expr], Expr]:
    """Return ln(P/ρ) as a function of ln ρ. Beyond the table it is constant."""
    from scipy.interpolate import PchipInterpolator

    e, P = np.array(rows) * MEV_PER_FM3
    require_physical(e, P, e, MEV_PER_FM3)
    x, step = np.linspace(np.log(e[0]), np.log(e[-1]), SAMPLES, retstep=True)
    values = np.pad(PchipInterpolator(np.log(e), np.log(P))(x) - x, 3, "edge")
    return tabulated(values, x[0] - 3 * step, x[-1] + 3 * step)


_UNITS = ("mev/fm3", "mevfm-3")
table = EquationOfState(
    "barotropic-table",
    pressure=energy_density * exp(eos_file(log(energy_density))),
    density_unit=MEV_PER_FM3,
    options=[
        Table(
            eos_file,
            [
                Column("energy_density", ("rho", "e", "epsilon"), _UNITS),
                Column("pressure", ("p",), _UNITS),
            ],
            _log_w,
            "A table of the energy_density and the pressure, both in MeV/fm³",
        )
    ],
)
