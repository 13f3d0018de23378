"""A stiff reaction between two substances that diffuse in a closed dish, and form a pattern."""

from gbssn.codegen import System, field, neumann
from sympy import Derivative, Expr, cos, pi, symbols

import gbssn

x, y, a, b, slow, fast = symbols("x y a b slow fast")
u, v = field("u", x, y), field("v", x, y)


def diffusion(rate: Expr, f: Expr) -> Expr:
    return Derivative(rate * f.diff(x), x) + Derivative(rate * f.diff(y), y)


wall = [neumann(u), neumann(v)]
brusselator = System(
    evolution={
        u: diffusion(slow, u) + a - (b + 1) * u + u**2 * v,
        v: diffusion(fast, v) + b * u - u**2 * v,
    },
    parameters={a: 4.5, b: 7.5, slow: 1, fast: 8},
    boundaries={x: (wall, wall), y: (wall, wall)},
)
initial = {u: a + cos(pi * x / 3) * cos(pi * y / 3) / 2, v: b / a}


def setup(cells: int, end: float) -> gbssn.Setup:
    dish = gbssn.Box(gbssn.Interval(0, 6, cells), gbssn.Interval(0, 6, cells))
    return gbssn.Setup(brusselator, dish, initial, end=end, tolerance=1e-3, snapshots=5)


if __name__ == "__main__":
    print(gbssn.plot(gbssn.solve(setup(32, end=12)), "brusselator.png"))
