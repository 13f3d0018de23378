"""Poisson's equation on a disc, in polar coordinates."""

from gbssn.codegen import PERIODIC, Metric, System, diagonal, dirichlet, field, pole
from sympy import cos, exp, pi, sin, symbols

import gbssn

r, φ = symbols("r φ")
u = field("u", r, φ, parity="even")
plane = Metric(diagonal(1, r**2), (r, φ))
exact = exp(r * cos(φ)) * sin(2 * r * sin(φ) + 1)

poisson = System(
    constraints={u: plane.laplacian(u) + 3 * exact},
    boundaries={r: (pole(φ), [dirichlet(u, exact)]), φ: PERIODIC},
    diagnostics={"error": u - exact},
    order=4,
)


def solve(cells: int) -> gbssn.Result:
    disc = gbssn.Box(gbssn.Interval(0, 1, cells), gbssn.Interval(0, 2 * pi, 4 * cells))
    return gbssn.solve(poisson, disc)


if __name__ == "__main__":
    print(gbssn.plot(solve(32), "poisson_disc.png"))
