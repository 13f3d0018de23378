"""Rewrite expressions to avoid round-off at the origin, where terms in 1/r must cancel."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Piecewise, Rational, horner
from sympy.core.function import AppliedUndef

from ...algebra.trees import distinct, rebuilt, replaced
from ...language.bias import differentiated
from ...language.values import is_field
from ...passes.fluxes import is_flux_derivative
from .slices import on_equator, r

_ANALYTIC = tuple(
    getattr(sympy, name) for name in ("sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "exp")
)
_EXPLICIT = 3  # This many Taylor terms are split off, since field equations divide by r³ at most.
_TERMS = 16  # With this many terms, the remainder's series is exact to round-off within `NEAR`.
NEAR = Rational(1, 10)
_x = Dummy("x", real=True)


@cache
def _split(function: type) -> Expr:
    """Return f(x) as its first Taylor terms plus x³ times a remainder that is smooth at x = 0."""
    terms = sympy.Poly(function(_x).series(_x, 0, _EXPLICIT + _TERMS).removeO(), _x).all_coeffs()
    leading = sympy.Poly(terms[-_EXPLICIT:], _x).as_expr()
    series = horner(sympy.Poly(terms[:-_EXPLICIT], _x).as_expr())
    closed = (function(_x) - leading) / _x**_EXPLICIT
    return leading + _x**_EXPLICIT * Piecewise((series, _x**2 < NEAR**2), (closed, True))


def _vanishes_at_origin(argument: Expr) -> bool:
    values = {u: Dummy() for u in argument.atoms(AppliedUndef, sympy.Derivative)}
    return bool(values and argument.xreplace(values).subs(r, 0) == 0)


def is_split_at_origin(call: Expr) -> bool:
    """Return whether `regular` replaces this node by its Taylor terms and a remainder."""
    return isinstance(call, _ANALYTIC) and _vanishes_at_origin(call.args[0])


def keeping_fluxes(expression: Expr) -> Expr:
    """Carry out every pending derivative but the radial one of a flux, `Derivative(flux, r)`.

    The compiler differences that one in conservation form, which the product rule would destroy.
    """
    if not any(map(is_flux_derivative, distinct(expression))):
        return expression
    if not is_flux_derivative(expression):
        return rebuilt(expression, keeping_fluxes)
    if set(expression.variables) != {r} or not any(map(is_field, distinct(expression))):
        return differentiated(expression)
    return sympy.Derivative(keeping_fluxes(expression.expr), *expression.variables)


def regular(expression: Expr) -> Expr:
    """Return the expression on the equator, with sin(r·w) and the like split so that 1/r cancels.

    The result is ready to compile. The derivative of a flux stays in conservation form.
    """
    expression = keeping_fluxes(on_equator(expression))
    calls = filter(is_split_at_origin, distinct(expression))
    return replaced(expression, {c: _split(c.func).xreplace({_x: c.args[0]}) for c in calls})
