"""A polytropic star of index 5: the Lane–Emden equation, on a stretched grid."""

from gbssn.codegen import PARITY, System, field, robin
from sympy import Symbol, pi, sqrt, tan

import gbssn

r, x = Symbol("r"), Symbol("x")
θ = field("θ", r, parity="even")
exact = 1 / sqrt(1 + r**2 / 3)

lane_emden = System(
    constraints={θ: θ.diff(r, 2) + 2 * θ.diff(r) / r + θ**5},
    left=PARITY,
    right=[robin(θ, 0, 1, exact.diff(r))],
    diagnostics={"error": θ - exact},
    order=6,
)


def solve(cells: int) -> gbssn.Result:
    stretched = gbssn.Interval(0, 0.7, cells, map=2 * tan(pi * x / 2))
    return gbssn.solve(lane_emden, stretched, {θ: 1.1 / (1 + r**2 / 8)})


if __name__ == "__main__":
    print(gbssn.plot(solve(40), "boundary_value.png"))
