"""A wave that goes round a ring, at fourth order in space and in time."""

from gbssn.codegen import PERIODIC, System, field, t
from sympy import Symbol, exp, pi, sin

import gbssn

x = Symbol("x")
u, v = field("u", x), field("v", x)
exact = exp(sin(2 * pi * (x - t)))

wave = System(
    evolution={u: v, v: u.diff(x, 2)},
    left=PERIODIC,
    right=PERIODIC,
    diagnostics={"error": u - exact},
    order=4,
    dissipation=0.1,
)


def solve(cells: int) -> gbssn.Result:
    ring, initial = gbssn.Interval(0, 1, cells), {u: exact, v: exact.diff(t)}
    return gbssn.solve(wave, ring, initial, end=0.8, step=0.5 / cells, integrator="rodas")


if __name__ == "__main__":
    print(gbssn.plot(solve(64), "periodic_wave.png"))
