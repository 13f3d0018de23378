"""The fluid's own conservation law in a flat plane, against exact Riemann solutions."""

from dataclasses import replace

import numpy as np
import pytest
from gbssn.codegen import System, free
from gbssn.codegen.specs import r
from gbssn.codegen.specs.equations_of_state.analytic import Gamma, ideal_gas
from gbssn.codegen.specs.hydrodynamics import Hydrodynamics, drift, light, vacuum_density, volume
from sympy import Piecewise, S

import gbssn

FLUID = Hydrodynamics(ideal_gas, lambda e: e.subs({Gamma: S(5) / 3, vacuum_density: 1e-13}))
LAW = replace(FLUID.law, areas={}, pressures={})
OUTFLOW = [free(u) for u in LAW.conserved]
PLANE = System(
    evolution=LAW.rates,
    laws=[LAW],
    pointwise=FLUID.pointwise() | {volume: S.One, light: S.One, drift: S.Zero},
    diagnostics={
        "rho": FLUID.own("rest_density", positive=True),
        "P": FLUID.pressure,
        "v": FLUID.four_velocity / FLUID.lorentz_factor,
    },
    left=OUTFLOW,
    right=OUTFLOW,
    order=4,
)


# These are Martí and Müller's two problems: the states (ρ₀, P); then P*, v*, ρ₀ on each side of the
# contact and the speed of the shock; and the speed of the tail of the rarefaction.
@pytest.mark.parametrize(
    ("left", "right", "exact", "tail", "cells"),
    [
        ((10, 40 / 3), (1, 0), (1.447942, 0.714021, 2.639292, 5.070795, 0.828398), 0.17, 800),
        ((1, 1000), (1, 0.01), (18.597079, 0.960410, 0.091552, 10.415582, 0.986804), 0.67, 6400),
    ],
)
@pytest.mark.slow_for(cells=[6400])
def test_a_relativistic_shock_tube(left, right, exact, tail, cells):
    density, heat, velocity = LAW.primitives
    rho, P = (Piecewise((a, r < 2), (b, True)) for a, b in zip(left, right, strict=True))
    initial = LAW.initial({density: rho, heat: 1.5 * P, velocity: 0})
    initial = {u: value.subs(volume, 1) for u, value in initial.items()}
    run = gbssn.solve(PLANE, gbssn.Interval(1.5, 2.5, cells + 1), initial, end=0.4, snapshots=2)
    speed, contact, shock = (run["r"] - 2) / 0.4, exact[1], exact[4]

    def plateau(name, start, stop):
        return np.median(run[name][-1][(start < speed) & (speed < stop)])

    found = [plateau(name, tail, contact) for name in ("P", "v", "rho")]
    found += [plateau("rho", contact, shock), speed[run["rho"][-1] > exact[3] / 2][-1]]
    assert found == pytest.approx(exact, rel=0.01)
