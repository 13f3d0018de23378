"""Sod's shock tube: the Euler equations of an ideal gas, as a conservation law."""

from gbssn.codegen import ConservationLaw, System, field, free
from sympy import Piecewise, symbols

import gbssn

x, gamma = symbols("x gamma")
mass, momentum, energy = (field(name, x) for name in ("mass", "momentum", "energy"))
rho, v, P = field("rho", x, positive=True), field("v", x), field("P", x, positive=True)
E = P / (gamma - 1) + rho * v**2 / 2

# The compiler solves for the primitives, and derives the characteristic speeds.
law = ConservationLaw(
    conserved={mass: rho, momentum: rho * v, energy: E},
    fluxes={x: [rho * v, rho * v**2 + P, (E + P) * v]},
    primitives=[rho, v, P],
)
outflow = [free(u) for u in law.conserved]
euler = System(
    evolution=law.rates, laws=[law], parameters={gamma: 1.4}, left=outflow, right=outflow, order=4
)
initial = law.initial(
    {rho: Piecewise((1, x < 0), (0.125, True)), v: 0, P: Piecewise((1, x < 0), (0.1, True))}
)


def setup(cells: int) -> gbssn.Setup:
    """Return the problem. With neither a step nor a tolerance, the Courant condition decides."""
    return gbssn.Setup(euler, gbssn.Interval(-0.5, 0.5, cells), initial, end=0.2)


if __name__ == "__main__":
    print(gbssn.plot(gbssn.solve(setup(401)), "shock_tube.png"))
