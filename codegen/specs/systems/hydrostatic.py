"""The equations of a static fluid star and of its radial pulsations, as slopes in the areal radius.

The kernel differences nothing. The runtime integrates its diagnostics as ordinary differential
equations, whose variables are its given fields.
"""

from sympy import Dummy, Expr, Symbol, exp, expand, log, pi, solve, sqrt

from ...algebra.functions import partial_derivative
from ...algebra.opaque import Choose, Held, greatest
from ...language.conservation import root
from ...language.system import System, field, t
from ...language.tensors import Metric, diagonal, tensor
from ..dynamics import Dynamics
from ..geometry.slices import SPACE, on_equator, r, spherical

R, m, enthalpy = (field(name, r) for name in ("areal_radius", "mass", "enthalpy"))
lapse, trial_density = field("lapse", r), field("trial_density", r, positive=True)
_LEAST = 1e-30  # The matter is cut off at this specific enthalpy.


def _slopes(e: Expr, P: Expr) -> tuple[Expr, Expr]:
    """Return dm/dR and d ln α/dR, from Einstein's equations for a fluid at rest."""
    mass, potential = field("m", r), field("nu", r)
    down = diagonal(-exp(2 * potential), 0, 0, 0)
    down[1:, 1:] = spherical(1 / (1 - 2 * mass / r), 1)
    g = Metric(down, (t, *SPACE))
    einstein = g.up @ g.ricci - tensor(diagonal(1, 1, 1, 1)) * g.trace(g.ricci) / 2
    energy, pressure = Dummy(), Dummy()
    equations = [
        on_equator(einstein[0, 0]) + 8 * pi * energy,
        on_equator(einstein[1, 1]) - 8 * pi * pressure,
    ]
    found = solve(list(map(expand, equations)), [mass.diff(r), potential.diff(r)])
    known = {mass: m, r: R, energy: e, pressure: P}
    return found[mass.diff(r)].xreplace(known), found[potential.diff(r)].xreplace(known)


def _pulsations(n: Expr, e: Expr, P: Expr, sound_squared: Expr, gravity: Expr) -> dict[str, Expr]:
    """Return the matrix of X′ = aX + bY and Y′ = (c + ω²d)X + fY.

    A shell moves by ξ = X/R², and its specific enthalpy h changes by Δ ln h = Y/ρ₀. The rest mass
    within it is constant, its mass changes by the work done, and it falls by Euler's equation:
    d²R/dτ² = −Γ² ∂ ln h/∂R − m/R² − 4πRP, with Γ² = 1 − 2m/R.
    """
    size, xi, xi_slope, q, q_slope, omega = (Dummy(real=True) for _ in range(6))
    density, energy, pressure, c2, g = (Dummy(positive=True) for _ in range(5))
    radius, mass = R + size * xi, m - size * 4 * pi * R**2 * pressure * xi
    Gamma2, stretch = 1 - 2 * mass / radius, 1 + size * xi_slope
    compression = log(sqrt(Gamma2) / (radius**2 * stretch))
    force = Gamma2 * (size * q_slope - g) / stretch + mass / radius**2
    force += 4 * pi * radius * (pressure + size * (energy + pressure) * q)
    continuity, euler = (e.diff(size).subs(size, 0) for e in (compression, force))
    (slopes,) = solve(
        [continuity - q / c2, euler - omega**2 * xi / lapse**2], [xi_slope, q_slope], dict=True
    )
    X, Y = Dummy(), Dummy()
    X_slope = R**2 * slopes[xi_slope] + 2 * R * xi
    Y_slope = density * (slopes[q_slope] - q * g / c2)  # In equilibrium, ρ₀′ = −ρ₀ g/c².
    first, second = (expand(s.xreplace({xi: X / R**2, q: Y / density})) for s in (X_slope, Y_slope))
    inertia = expand(second.diff(X).diff(omega, 2) / 2)
    matrix = [first.diff(X), first.diff(Y), second.diff(X).subs(omega, 0), inertia, second.diff(Y)]
    known = {density: n, energy: e, pressure: P, c2: sound_squared, g: gravity}
    names = (f"pulsation_{name}" for name in "abcdf")
    return {name: entry.factor().xreplace(known) for name, entry in zip(names, matrix, strict=True)}


def hydrostatic(matter: Dynamics) -> System:
    """Return the slopes of a star's structure. `enthalpy` is the specific enthalpy less 1."""
    (fluid,), x = matter.fluids, Symbol("x", positive=True)
    cold_energy, cold_pressure = fluid.on_adiabat(x)
    excess = (cold_energy + cold_pressure) / x
    sound_squared = partial_derivative(cold_pressure, x) / (1 + excess)
    y, n = field("log_density", r), field("density", r, positive=True)
    # The density lies below `trial_density`, which is the central one.
    top = log(trial_density)
    equation = log(excess.xreplace({x: exp(y)})) - log(greatest(enthalpy, _LEAST))
    e, P = (
        Held(Choose(enthalpy, each.xreplace({x: n}), 0))
        for each in (x + cold_energy, cold_pressure)
    )
    mass_slope, gravity = _slopes(e, P)
    stretch = 1 / sqrt(1 - 2 * m / R)
    c2 = sound_squared.xreplace({x: n})
    return System(
        given=[R, m, enthalpy, lapse, trial_density],
        pointwise={y: root(equation, top - 200, top + 1, guess=top), n: exp(y)},
        parameters=matter.settings.parameters,
        diagnostics={
            "mass_slope": mass_slope,
            "enthalpy_slope": -(1 + enthalpy) * gravity,  # Euler's equation keeps αh constant.
            "log_lapse_slope": gravity,
            "log_psi_slope": (1 - stretch) / (2 * R),  # This follows from R = ψ²r.
            "rest_mass_slope": 4 * pi * R**2 * Choose(enthalpy, n, 0) * stretch,
            "energy": e,
            "sound_speed_squared": c2,
            "trial_enthalpy": excess.xreplace({x: trial_density}),
            **_pulsations(n, e, P, Held(c2), Held(gravity)),
        },
    )
