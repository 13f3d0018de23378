"""Mark derivatives for one-sided differencing, and remove those markers again."""

from functools import reduce

from sympy import Expr, Function

from ..algebra.trees import derivative, distinct, replaced
from .values import is_field

# Every spatial derivative inside a marker is differenced with the bias that the marker names.
MARKERS = tuple(Function(name, real=True) for name in ("forward", "backward", "ahead", "behind"))
forward, backward, ahead, behind = MARKERS

_ONE_SIDED_DOC = """Mark the spatial derivatives in an expression for {0} differencing.

Args:
    expression: An expression that contains derivatives of fields.

Returns:
    The marked expression, for use in an equation.

Example:
    >>> advection = {1}{0}(u.diff(x))
"""
forward.__doc__ = _ONE_SIDED_DOC.format("forward", "")
backward.__doc__ = _ONE_SIDED_DOC.format("backward", "-")


def differentiated(expression: Expr) -> Expr:
    """Evaluate the derivatives of compound expressions, so that only those of fields remain."""
    pending = (d for d in distinct(expression) if d.is_Derivative and not is_field(d.expr))
    return replaced(
        expression, {d: reduce(derivative, d.variables, differentiated(d.expr)) for d in pending}
    )


def unbiased(expression: Expr) -> Expr:
    """Return the continuum expression, in which one-sided derivatives are ordinary ones."""
    for marker in MARKERS:
        expression = expression.replace(marker, lambda inner: inner)
    return differentiated(expression)
