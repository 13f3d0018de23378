import numpy as np
import pytest
from gbssn.codegen import PERIODIC, SpecError, System, field, neumann, t
from gbssn.codegen.passes.parts import SystemInParts
from sympy import Derivative, cos, sin, symbols

import gbssn

x, y, p, q, s = symbols("x y p q s")


@pytest.mark.parametrize("coordinates", [(x,), (x, y)])
def test_named_parts_change_nothing(coordinates):
    u, last = field("u", *coordinates), coordinates[-1]
    parts = {p: sum(u.diff(c, 2) for c in coordinates), q: p + sin(t) * u**2, s: 2 + u}
    rate = q + Derivative(s * u.diff(x), x)
    ends = {"boundaries": dict.fromkeys(coordinates, PERIODIC)}
    folded = SystemInParts(evolution={u: rate}, parts=parts, **ends)
    plain = System(evolution={u: rate.xreplace(parts).xreplace(parts)}, **ends)
    box = gbssn.Box(*[gbssn.Interval(0, 2 * np.pi, 12)] * len(coordinates))
    first, second = (
        gbssn.solve(system, box, {u: sin(x) * cos(last)}, end=0.2, step=0.05)["u"]
        for system in (folded, plain)
    )
    np.testing.assert_allclose(first, second, atol=1e-13)
    with pytest.raises(SpecError, match=r"no right.* boundary condition"):
        gbssn.build(
            SystemInParts(evolution={u: q}, parts=parts, boundaries={x: ([neumann(u)], [])})
        )
