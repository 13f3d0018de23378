"""Forms that keep their digits at the origin, where a regular field's terms in 1/r cancel."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Piecewise, Rational, horner
from sympy.core.function import AppliedUndef

from ...system import differentiated
from .slices import on_equator, r

_ANALYTIC = tuple(
    getattr(sympy, name) for name in ("sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "exp")
)
_EXPLICIT = 3  # Taylor terms: field equations divide by r³ at most
_TERMS = 16  # of the remainder's series, which reach round-off within `NEAR`
NEAR = Rational(1, 10)
_x = Dummy("x", real=True)


@cache
def _split(function: type) -> Expr:
    """f(x) as its first Taylor terms, and x³ times a remainder that is smooth through x = 0."""
    terms = sympy.Poly(function(_x).series(_x, 0, _EXPLICIT + _TERMS).removeO(), _x).all_coeffs()
    leading = sympy.Poly(terms[-_EXPLICIT:], _x).as_expr()
    series = horner(sympy.Poly(terms[:-_EXPLICIT], _x).as_expr())
    closed = (function(_x) - leading) / _x**_EXPLICIT
    return leading + _x**_EXPLICIT * Piecewise((series, _x**2 < NEAR**2), (closed, True))


def _vanishes_at_origin(argument: Expr) -> bool:
    values = {u: Dummy() for u in argument.atoms(AppliedUndef, sympy.Derivative)}
    return bool(values and argument.xreplace(values).subs(r, 0) == 0)


def regular(expression: Expr) -> Expr:
    """Ready to compile: on the equator, with sin(r·w) and the like split so that 1/r cancels."""
    expression = differentiated(on_equator(expression))
    return expression.xreplace(
        {
            call: _split(call.func).xreplace({_x: call.args[0]})
            for call in expression.atoms(*_ANALYTIC)
            if _vanishes_at_origin(call.args[0])
        }
    )
