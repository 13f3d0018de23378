"""A sine-Gordon kink, driven by a Dirichlet condition on the left and a Robin one on the right."""

from gbssn.codegen import System, dirichlet, field, free, robin, t
from sympy import Rational, Symbol, atan, exp, sin, sqrt

import gbssn

x = Symbol("x")
u, v = field("u", x), field("v", x)
speed = Rational(3, 5)
kink = 4 * atan(exp((x - speed * t) / sqrt(1 - speed**2)))

sine_gordon = System(
    evolution={u: v, v: u.diff(x, 2) - sin(u)},
    left=[dirichlet(u, kink), dirichlet(v, kink.diff(t))],
    right=[robin(u, 1, 2, kink + 2 * kink.diff(x)), free(v)],
    diagnostics={"error": u - kink},
)


def solve(cells: int) -> gbssn.Result:
    initial = {u: kink, v: kink.diff(t)}
    return gbssn.solve(sine_gordon, gbssn.Interval(-3, 3, cells), initial, end=6, step=3 / cells)


if __name__ == "__main__":
    print(gbssn.plot(solve(200), "nonlinear_wave.png"))
