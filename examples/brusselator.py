"""A stiff reaction between two substances that diffuse in a closed dish, and form a pattern."""

from gbssn.codegen import System, field, neumann
from sympy import Expr, cos, pi, symbols

import gbssn

x, y, a, b = symbols("x y a b")
u, v = field("u", x, y), field("v", x, y)


def laplacian(f: Expr) -> Expr:
    return f.diff(x, 2) + f.diff(y, 2)


wall = [neumann(u), neumann(v)]
brusselator = System(
    evolution={
        u: laplacian(u) + a - (b + 1) * u + u**2 * v,
        v: 8 * laplacian(v) + b * u - u**2 * v,
    },
    parameters={a: 4.5, b: 7.5},
    boundaries={x: (wall, wall), y: (wall, wall)},
)
initial = {u: a + cos(pi * x / 3) * cos(pi * y / 3) / 2, v: b / a}


def setup(cells: int, end: float) -> gbssn.Setup:
    dish = gbssn.Box(gbssn.Interval(0, 6, cells), gbssn.Interval(0, 6, cells))
    return gbssn.Setup(brusselator, dish, initial, end=end, tolerance=1e-3, snapshots=5)


if __name__ == "__main__":
    print(gbssn.plot(gbssn.solve(setup(32, end=12)), "brusselator.png"))
