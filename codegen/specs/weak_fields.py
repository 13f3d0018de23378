"""Rewrite a function of the fields so that it stays accurate where the fields are weak.

In floating point, 1 − √(1 + X) is zero for X < 1e-16. Each subexpression is therefore split into
its vacuum value, its part that is linear in the fields, and a remainder that is computed without
subtraction. The first two parts cancel symbolically. The result then has a round-off error that is
small against the square of the fields, which is the size of a weak field's energy.
"""

from collections.abc import Callable
from functools import cache, reduce
from typing import NamedTuple

import sympy
from sympy import Add, Derivative, Dummy, Expr, Piecewise, Rational, S, exp, expand, factorial, log

from ..algebra.trees import rebuilt
from ..language.tensors import times
from ..language.values import is_field
from .geometry.origin import is_split_at_origin

# Within this distance of the vacuum, a Taylor series of this degree is exact to round-off.
_NEAR, _DEGREE = Rational(1, 32), 12
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_ANALYTIC = (
    *(getattr(sympy, f"{a}{name}{h}") for name in _CIRCULAR for a in ("", "a") for h in ("", "h")),
    *(exp, sympy.erf, sympy.erfc),
)
_x = Dummy("x", real=True)


class Expansion(NamedTuple):
    """Three parts that add up to an expression, exactly and at any strength of the fields."""

    vacuum: Expr
    linear: Expr
    remainder: Expr

    @property
    def change(self) -> Expr:
        """The difference from the vacuum value."""
        return self.linear + self.remainder


def without_cancellation(expression: Expr) -> Expr:
    """Return an equal expression in which no large terms cancel when the fields are weak.

    An expression that has no such terms is returned as it is. For example, `exp(u) - 1 - u` becomes
    a `Piecewise` that holds u²/2 + u³/6 + … for small u, and the closed form elsewhere.
    """
    return _stable(expression)


@cache
def _stable(node: Expr) -> Expr:
    if node.is_Atom or _is_variable(node):
        return node
    return _expansion(node).change if _cancels(node) else rebuilt(node, _stable)


def _is_variable(node: Expr) -> bool:
    return is_field(node) or isinstance(node, Derivative)


def _cancels(node: Expr) -> bool:
    """Return whether the node is of higher order in the fields than its arguments are."""
    if not (node.is_Add or isinstance(node, (log, *_ANALYTIC))):
        return False
    whole, parts = _expansion(node), [_expansion(argument) for argument in node.args]
    if whole.vacuum != 0 or whole.remainder == node:
        return False
    return any(part.vacuum != 0 or (part.linear != 0 and whole.linear == 0) for part in parts)


def _is_finite(value: Expr) -> bool:
    return not value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity, S.ImaginaryUnit)


def _product(a: Expansion, b: Expansion) -> Expansion:
    return Expansion(
        a.vacuum * b.vacuum,
        times(a.vacuum, b.linear) + times(a.linear, b.vacuum),
        times(a.vacuum, b.remainder) + times(a.remainder, b.vacuum) + times(a.change, b.change),
    )


def _scaled(a: Expansion, factor: Expr) -> Expansion:
    return Expansion(*(part * factor for part in a))


def _composed(
    function: Callable[[Expr], Expr], argument: Expansion, closed: Expr, reach: Expr = _NEAR**2
) -> Expansion | None:
    """Expand `closed`, which is `function` of `argument`. Return None if it is not analytic.

    The Taylor series is used where the square of the argument's change is below `reach`.
    """
    slope, terms = function(_x), []
    for k in range(_DEGREE + 1):
        terms.append(slope.xreplace({_x: argument.vacuum}) / factorial(k))
        slope = slope.diff(_x)
    if not all(map(_is_finite, terms)):
        return None
    step, linear = argument.change, terms[1] * argument.linear
    series = terms[1] * argument.remainder + Add(*(c * step**k for k, c in enumerate(terms[2:], 2)))
    remainder = Piecewise((series, step**2 < reach), (closed - terms[0] - linear, True))
    return Expansion(terms[0], linear, remainder)


def _power(node: Expr, closed: Expr) -> Expansion | None:
    base, power = map(_expansion, node.args)
    if power.change != 0:
        exponent = _product(power, _expansion(log(node.base)))
        return _composed(exp, exponent, closed) if base.vacuum != 0 else None
    if node.exp.is_Integer and 0 < node.exp <= _DEGREE:
        return reduce(_product, [base] * int(node.exp))
    if base.vacuum == 0:
        return None
    size, reach = base.vacuum**node.exp, _NEAR**2 / (1 + node.exp**2 / 16)
    return _composed(lambda x: size * x**node.exp, _scaled(base, 1 / base.vacuum), closed, reach)


def _call(node: Expr, closed: Expr) -> Expansion | None:
    argument = _expansion(node.args[0])
    if not isinstance(node, log):
        return _composed(node.func, argument, closed)
    if (value := argument.vacuum) == 0:
        return None
    return _composed(lambda x: log(value) + log(x), _scaled(argument, 1 / value), closed)


@cache
def _expansion(node: Expr) -> Expansion:
    """Split a node. A node without a Taylor series about the vacuum counts wholly as remainder."""
    if _is_variable(node):
        return Expansion(S.Zero, node, S.Zero)
    if not any(map(is_field, node.atoms(sympy.Function))):
        return Expansion(node, S.Zero, S.Zero)
    if node.is_Add:
        vacuum, linear, remainder = (Add(*p) for p in zip(*map(_expansion, node.args), strict=True))
        vacuum, linear = (S.Zero if expand(e) == 0 else e for e in (vacuum, linear))
        return Expansion(vacuum, linear, remainder)
    closed, found = rebuilt(node, _stable), None
    if node.is_Mul:
        found = reduce(_product, map(_expansion, node.args))
    elif node.is_Pow:
        found = _power(node, closed)
    elif isinstance(node, (log, *_ANALYTIC)) and not is_split_at_origin(node):
        found = _call(node, closed)
    if found and (found.vacuum != 0 or found.linear != 0 or isinstance(node, sympy.Function)):
        return found
    return Expansion(S.Zero, S.Zero, closed)
