"""The Kelvin–Helmholtz instability of two streams of gas, in a periodic square."""

from gbssn.codegen import PERIODIC, ConservationLaw, System, field
from sympy import Rational, cos, pi, sin, symbols, tanh

import gbssn

x, y = symbols("x y")
mass, m_x, m_y, energy = (field(name, x, y) for name in ("mass", "m_x", "m_y", "energy"))
rho, P = (field(name, x, y, positive=True) for name in ("rho", "P"))
u, v = field("u", x, y), field("v", x, y)
E = P / (Rational(7, 5) - 1) + rho * (u**2 + v**2) / 2

law = ConservationLaw(
    conserved={mass: rho, m_x: rho * u, m_y: rho * v, energy: E},
    fluxes={
        x: [rho * u, rho * u**2 + P, rho * u * v, (E + P) * u],
        y: [rho * v, rho * u * v, rho * v**2 + P, (E + P) * v],
    },
    primitives=[rho, u, v, P],
)
euler = System(evolution=law.rates, laws=[law], boundaries={x: PERIODIC, y: PERIODIC}, order=4)
stream = tanh(8 * cos(2 * pi * y))  # This is 1 in one stream, and −1 in the other.
initial = law.initial({rho: (3 - stream) / 2, u: stream / 2, v: sin(4 * pi * x) / 100, P: 2.5})


def setup(cells: int, end: float) -> gbssn.Setup:
    square = gbssn.Box(gbssn.Interval(0, 1, cells), gbssn.Interval(0, 1, cells))
    return gbssn.Setup(euler, square, initial, end=end, snapshots=5)


if __name__ == "__main__":
    print(gbssn.plot(gbssn.solve(setup(128, end=1.5)), "kelvin_helmholtz.png"))
