"""A pulse that leaves a box through its faces, edges and corners."""

from gbssn.codegen import System, field, integral, outgoing, t
from sympy import Rational, exp, sqrt, symbols

import gbssn

x, y, z = symbols("x y z")
u, v = field("u", x, y, z), field("v", x, y, z)
r = sqrt((x - Rational(1, 7)) ** 2 + y**2 + z**2)  # from a centre that is no grid point
exact = ((r - t) * exp(-((r - t) ** 2)) + (r + t) * exp(-((r + t) ** 2))) / (2 * r)

face = [outgoing(f, falloff=1, radius=r) for f in (u, v)]
wave = System(
    evolution={u: v, v: u.diff(x, 2) + u.diff(y, 2) + u.diff(z, 2)},
    boundaries=dict.fromkeys((x, y, z), (face, face)),
    diagnostics={"error": u - exact, "size": integral(u**2)},
    order=4,
    dissipation=0.1,
)


def solve(cells: int) -> gbssn.Result:
    box = gbssn.Box(*[gbssn.Interval(-4, 4, cells)] * 3)
    options = {"end": 8, "step": 4 / cells, "integrator": "rk4", "snapshots": 9}
    return gbssn.solve(wave, box, {u: exact, v: 0}, **options)


if __name__ == "__main__":
    print(gbssn.plot(solve(40), "wave_in_a_box.png", fields=["u", "size"], cut={z: 0}))
