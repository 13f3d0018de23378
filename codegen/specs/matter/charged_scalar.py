"""A complex scalar field with Maxwell's field, in Gaussian units."""

from sympy import Expr, Symbol, pi

from ...language.system import field
from .. import Background, Matter, MatterField, Number, VectorField, r
from .scalar import POTENTIAL, Psi, Psi_im, V

A, q = VectorField(field("A", r, parity="odd")), Symbol("charge")


def lagrangian(g: Background) -> Expr:
    """Return L = −(|∇Ψ + iqAΨ|² + V)/2 − F²/16π."""
    real = g.gradient(Psi) - A.form * q * Psi_im
    imaginary = g.gradient(Psi_im) + A.form * q * Psi
    maxwell = g.curl_squared(A.form) / (16 * pi)
    return -(g.dot(real, real) + g.dot(imaginary, imaginary) + V) / 2 - maxwell


charged_scalar = Matter(
    "charged-scalar",
    lagrangian=lagrangian,
    fields=[MatterField(Psi, suffix=""), MatterField(Psi_im, suffix="_im"), A],
    phase=(Psi, Psi_im),
    options=[*POTENTIAL, Number(q, 1.0, "q, the field's electric charge, in ∇Ψ + iqAΨ")],
    scaling="ricci",
)
