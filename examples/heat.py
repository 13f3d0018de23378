"""Heat in a rod, with one end cold and the other insulated."""

from gbssn.codegen import System, dirichlet, field, neumann, t
from sympy import Symbol, exp, pi, sin

import gbssn

x, diffusivity = Symbol("x"), Symbol("diffusivity")
u = field("u", x)
exact = exp(-diffusivity * (pi / 2) ** 2 * t) * sin(pi * x / 2)

heat = System(
    evolution={u: diffusivity * u.diff(x, 2)},
    parameters={diffusivity: 0.5},
    left=[dirichlet(u, 0)],
    right=[neumann(u, 0)],
    diagnostics={"error": u - exact},
)


def solve(cells: int) -> gbssn.Result:
    return gbssn.solve(heat, gbssn.Interval(0, 1, cells), {u: exact}, end=1, step=1 / cells)


if __name__ == "__main__":
    print(gbssn.plot(solve(50), "heat.png"))
