"""A massless scalar field that couples to the curvature: L = (1 − 8πξχ²)R/16π − ∇χ·∇χ/2.

gbssn search --spec examples/nonminimal_scalar.py --set matter.model=nonminimal \
    --set initial.centre=0
"""

from gbssn.codegen import field
from gbssn.codegen.specs import Background, Matter, MatterField, Number, r
from sympy import Expr, Symbol, pi

chi, xi = field("chi", r, parity="even"), Symbol("xi")


def lagrangian(g: Background) -> Expr:
    return (1 - 8 * pi * xi * chi**2) * g.ricci_scalar / (16 * pi) - g.dot(chi, chi) / 2


nonminimal = Matter(
    "nonminimal",
    fields=[MatterField(chi)],
    lagrangian=lagrangian,
    options=[Number(xi, -0.1, "ξ, the coupling to the curvature; 1/6 is conformal")],
)
