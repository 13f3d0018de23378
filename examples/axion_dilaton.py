"""The axion–dilaton of string theory, whose critical solution is continuously self-similar.

gbssn search --spec examples/axion_dilaton.py --set matter.model=axion-dilaton \
    --set initial.centre=0 --set initial.frequency=2
"""

from gbssn.codegen import field
from gbssn.codegen.specs import Background, Matter, MatterField, r
from sympy import Expr, pi

# With a + i·exp(−φ) = i(1 + z)/(1 − z), the fields take their values in the Poincaré disc |z| < 1,
# and −(∇φ·∇φ + exp(2φ) ∇a·∇a)/32π has the symmetry z → exp(iθ) z. We write z = w/(1 + √(1 + |w|²)),
# so that w = x + iy may have any value.
x, y = field("x", r, parity="even"), field("y", r, parity="even")


def lagrangian(g: Background) -> Expr:
    radial = x * g.gradient(x) + y * g.gradient(y)
    return -(g.dot(x, x) + g.dot(y, y) - g.dot(radial, radial) / (1 + x**2 + y**2)) / (32 * pi)


axion_dilaton = Matter(
    "axion-dilaton",
    lagrangian=lagrangian,
    fields=[MatterField(x), MatterField(y)],
    phase=(x, y),
)
