"""The markers that ask for one-sided differences, and expressions without them."""

from sympy import Expr, Function

from ..algebra.trees import distinct, replaced
from .values import is_field

# Markers: every space derivative inside one is differenced with the bias of its name.
MARKERS = tuple(Function(name, real=True) for name in ("forward", "backward", "ahead", "behind"))
forward, backward, ahead, behind = MARKERS


def differentiated(expression: Expr) -> Expr:
    """Carry out every derivative of a compound, so that only those of fields are left."""
    pending = (d for d in distinct(expression) if d.is_Derivative and not is_field(d.expr))
    return replaced(expression, {d: d.doit() for d in pending})


def unbiased(expression: Expr) -> Expr:
    """The expression in the continuum, where one-sided derivatives are ordinary ones."""
    for marker in MARKERS:
        expression = expression.replace(marker, lambda inner: inner)
    return differentiated(expression)
