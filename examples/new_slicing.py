"""A slicing condition of your own, plugged into G-BSSN from outside the package."""

from typing import Any

from sympy import Expr

import gbssn


def blended_slicing(g: Any) -> Expr:
    """Return ∂α/∂t, which is 1+log at a small lapse and has faster gauge waves elsewhere."""
    return -g.lapse * (2 + g.lapse) * g.K


parameters = gbssn.load_parameters(
    preset="deep",
    overrides={"gauge.lapse": blended_slicing, "scheme.order": 4, "initial.amplitude": 0.02},
)

if __name__ == "__main__":
    result = gbssn.run(parameters)
    print(f"{result.outcome}; the largest central |R| is {result.max_central_ricci:.3f}")
    print(gbssn.plot(result, "new_slicing.png"))
