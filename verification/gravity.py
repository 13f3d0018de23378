"""Other dimensions and scalar–tensor gravity, against public computations and an ODE solve."""

import runpy

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

import gbssn

from .common import EXAMPLES, STORE, Row, Rows, near, parameters

# These Δ and γ are from public computations, whose review status is unknown.
_KNOWN = {
    3.5: (3.42279, 0.32239),
    5: (3.22170, 0.41313),
    6: (3.00948, 0.43008),
    10: (2.52108, 0.45559),
}


def dimensions() -> Rows:
    STORE.mkdir(parents=True, exist_ok=True)
    for D, values in _KNOWN.items():
        p = parameters("deep", initial_centre=0, gravity_dimension=D)
        found = gbssn.echoes(p, STORE / f"dimension-{D}.h5")
        for name, value in zip(("echo_period", "gamma"), values, strict=True):
            yield near(f"D = {D}", found, name, value, 2e-4)


def longest_echo() -> Rows:
    """Find the D at which Δ is greatest, by a quartic through five members of one sweep."""
    STORE.mkdir(parents=True, exist_ok=True)
    p, values = parameters("deep", initial_centre=0), [3.6, 3.7, 3.8, 3.9, 4]
    table = gbssn.sweep(p, STORE / "periods.h5", over={"gravity.dimension": values}, job="echoes")
    places, periods = np.polynomial.Polynomial.fit(values, table["echo_period"], 4).linspace(401)
    found = f"Δ = {periods.max():.4f} at D = {places[periods.argmax()]:.3f}"
    yield Row("The longest echo period", found, 0 < periods.argmax() < 400)


def _static_star(density: float, field: float, beta: float) -> tuple[float, float, float]:
    """Return the rest mass, the field at infinity and the charge of a static star.

    These are Damour and Esposito-Farèse's (1993) equations in the Einstein frame, for P = 100ρ₀².
    They share nothing with the product.
    """

    def slopes(R: float, y: np.ndarray) -> list[float]:
        m, nu, chi, flux, enthalpy, _ = y
        n = max(np.expm1(enthalpy), 0) / 200
        P, A = 100 * n**2, np.exp(beta * chi**2 / 2)
        e, stretch = n + P, (1 - 2 * m / R) ** -0.5
        slope = flux * stretch / (R**2 * np.exp(nu))
        gravity = (m + 4 * np.pi * R**3 * A**4 * P) * stretch**2 / R**2 + R * slope**2 / 2
        source = 4 * np.pi * A**4 * beta * chi * (e - 3 * P)
        return [
            4 * np.pi * R**2 * A**4 * e + R * (R - 2 * m) * slope**2 / 2,
            gravity,
            slope,
            R**2 * np.exp(nu) * stretch * source,
            -gravity - beta * chi * slope,
            4 * np.pi * R**2 * A**3 * n * stretch,
        ]

    start = [0, 0, field, 0, np.log1p(200 * density), 0]
    end = solve_ivp(slopes, (1e-6, 1e8), start, rtol=1e-10, atol=1e-14).y[:, -1]
    return end[5], end[2], -end[3] / np.exp(end[1])


def scalarization() -> Rows:
    star = runpy.run_path(str(EXAMPLES / "scalarization.py"))["star"]
    for beta in (-4, -6):
        run = star(beta, 900)  # The first wave that the outer grid reflects is back by t = 1000.
        rows = np.flatnonzero(run["snapshot"] > 400)
        radii, charges = run["areal_radius"], run["scalar_charge_2"]
        charge = np.mean([charges[k][np.nanargmin(abs(radii[k] - 15))] for k in rows])
        if beta == -4:
            yield Row("β = −4: scalar charge", f"{charge:.0e}", abs(charge) < 1e-4)
            continue
        wanted = np.array([run["rest_mass"][0], 0])
        centre = fsolve(lambda x: _static_star(x[0] / 100, x[1], -6)[:2] - wanted, [0.2, 0.25])  # noqa: B023
        exact = _static_star(centre[0] / 100, centre[1], beta)[2]
        found = f"{charge:.4f}; the static star of that rest mass has {exact:.4f}"
        yield Row("β = −6: scalar charge", found, abs(charge / exact - 1) < 0.01)


CHECKS = {"dimensions": dimensions, "longest-echo": longest_echo, "scalarization": scalarization}
