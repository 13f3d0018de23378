"""A moving soliton of the nonlinear Schrödinger equation, as one complex field."""

from gbssn.codegen import PERIODIC, System, field, integral, t
from sympy import I, Symbol, exp, sech

import gbssn

x = Symbol("x")
ψ = field("ψ", x, complex=True)
exact = sech(x - t / 2) * exp(I * (x / 2 + 3 * t / 8))

schrödinger = System(
    evolution={ψ: I * (ψ.diff(x, 2) / 2 + abs(ψ) ** 2 * ψ)},
    left=PERIODIC,
    right=PERIODIC,
    diagnostics={"error": abs(ψ - exact), "norm": integral(abs(ψ) ** 2)},
    order=4,
)


def solve(cells: int) -> gbssn.Result:
    ring = gbssn.Interval(-25, 25, cells)
    return gbssn.solve(schrödinger, ring, {ψ: exact}, end=4, step=40 / cells, integrator="rodas")


if __name__ == "__main__":
    result = solve(400)
    print(f"the norm drifts by {result['norm'][-1] - result['norm'][0]:.1e}")
    print(gbssn.plot(result, "soliton.png"))
