"""Choptuik's (1993) collapse in polar-areal coordinates, derived from its metric."""

import numpy as np
from gbssn.codegen import (
    PARITY,
    Metric,
    System,
    at,
    backward,
    condition,
    diagonal,
    field,
    free,
    maximum,
    outgoing,
    t,
)
from scipy.interpolate import CubicSpline
from sympy import Eq, exp, pi, sin, sinh, solve, sqrt, symbols

import gbssn

r, θ, φ, x, p, ε = symbols("r θ φ x p ε", positive=True)
Ψ, Π = field("Psi", r, parity="even"), field("Pi", r, parity="even")
a, α = (field(name, r, parity="even", offset=1, positive=True) for name in ("a", "alpha"))

g = Metric(diagonal(-(α**2), a**2, r**2, r**2 * sin(θ) ** 2), (t, r, θ, φ))
dΨ = g.partial(Ψ)
T = np.outer(dΨ, dΨ) - g.down * g.square(dΨ) / 2
einstein = g.up @ (g.ricci - g.down * g.trace(g.ricci) / 2 - T * 8 * pi)
with_Π = {Ψ.diff(t): α * Π / a, θ: pi / 2}
# The tt and rr equations give the slopes of a and α, which are integrated outwards.
slopes = {u: solve(einstein[k, k].subs(with_Π), u.diff(r))[0] for k, u in enumerate((a, α))}
wave = solve(g.laplacian(Ψ).subs(with_Π).doit(), Π.diff(t))[0].expand()

curvature = maximum(8 * pi * (Π**2 + Ψ.diff(r) ** 2) / a**2)

polar_areal = System(
    evolution={Ψ: α * Π / a, Π: wave.subs({u.diff(r): slope for u, slope in slopes.items()})},
    constraints={u: backward(u.diff(r)) - slope for u, slope in slopes.items()},
    left=[PARITY, condition(α, Eq(α - r * α.diff(r) / 2, 1))],  # t is central proper time
    right=[outgoing(Ψ, α / a, falloff=1), outgoing(Π, α / a, falloff=1), free(a), free(α)],
    diagnostics={"ricci": at(8 * pi * Π**2, 0), "curvature": curvature},
    order=4,
    dissipation=ε * α / a,
    parameters={ε: 0.1},
)


def evolve(data: gbssn.Result, cells: int, end: float) -> gbssn.Result:
    """Evolve the first slice of a G-BSSN run, taken as a function of the areal radius."""
    R, field = (data[name][0][data["r"][0] < 100] for name in ("areal_radius", "Psi"))
    grid = gbssn.Interval(0, 1, cells, map=6 * sinh(2 * x))
    initial = {Ψ: CubicSpline(R, field), Π: 0}
    return gbssn.solve(
        polar_areal, grid, initial, end=end, step=8 / cells, integrator="rodas", snapshots=111
    )


def critical(cells: int, tolerance: float) -> gbssn.Result:
    """Find the threshold of Ψ = p·exp(−r²), and γ from the Ricci scalar at the centre."""
    setup = gbssn.Setup(
        polar_areal,
        gbssn.Zoom(0, 8, cells, length=1 / sqrt(curvature)),
        {Ψ: p * exp(-(r**2)), Π: 0},
        stop={
            "black-hole": maximum(1 - 1 / a**2) > 0.75,
            "dispersed": lambda now: now["curvature"] < now["max_curvature"] / 10,
        },
        parameters={ε: 0.5},  # outgoing echoes are too short for the outer grid
        end=6,
        tolerance=1e-4 * (12 / cells) ** 4,
    )
    options = {"outcome": "black-hole", "tolerance": tolerance, "scaling": ("ricci", 2)}
    return gbssn.search(gbssn.Threshold(setup, p, 0.2, 0.4, **options))


if __name__ == "__main__":
    bssn = gbssn.run(gbssn.load_parameters(preset="deep", overrides={"initial.amplitude": 0.02}))
    polar = evolve(bssn, 800, end=11)
    central = CubicSpline(bssn["proper_time"], bssn["central_Psi"])
    difference = polar["Psi"][:, 0] - central(polar["t"])
    print(f"Ψ near the centre differs from G-BSSN by at most {abs(difference).max():.0e}")
    print(gbssn.plot(polar, "polar_areal.png"))
