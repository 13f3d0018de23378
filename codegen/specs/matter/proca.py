"""A complex massive vector field."""

from sympy import Expr, Symbol

from ...language.system import field
from .. import Background, Matter, Number, Observable, VectorField, r

A, A_im = (VectorField(field(name, r, parity="odd")) for name in ("A", "A_im"))
mu = Symbol("mass")


def lagrangian(g: Background) -> Expr:
    """Return L = −F*·F/4 − μ²A*·A/2."""
    return -sum(g.curl_squared(X.form) / 4 + mu**2 * g.dot(X.form, X.form) / 2 for X in (A, A_im))


proca = Matter(
    "proca",
    lagrangian=lagrangian,
    fields=[A, A_im],
    phase=(A.field, A_im.field),
    options=[Number(mu, 1.0, "μ, the field's mass", above=0)],
    # On small scales A is the gradient of a massless scalar, and Φ is that scalar's time derivative
    # up to a sign.
    observables=[Observable("potential", lambda _: A.potential, 1, label=r"\Phi")],
    echoing="potential",
)
