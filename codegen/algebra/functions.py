"""Rewrite elementary functions of real arguments in terms of C's, and differentiate them."""

from collections.abc import Callable
from functools import cache

import sympy
from sympy import Abs, DiracDelta, Dummy, Eq, Expr, Function, Piecewise, S, Symbol, floor, sign

from .trees import derivative, rebuilt, replaced, rewritten

JUMPS = (sign, sympy.Heaviside, floor, sympy.ceiling)

# This maps sympy's name of each special function to its name in scipy.special.
SPECIAL = {
    "besselj": "jv",
    "bessely": "yv",
    "besseli": "iv",
    "besselk": "kv",
    "legendre": "eval_legendre",
    "gamma": "gamma",
    "erfi": "erfi",
    "erfinv": "erfinv",
    "Ei": "expi",
}

# Sympy's derivatives of these are missing, or fail at zero.
_EXPLICIT_FORMS: dict[type, Callable[..., Expr]] = {
    sympy.sinc: lambda x: Piecewise((1 - x**2 / 6, x**2 < 1e-8), (sympy.sin(x) / x, True)),
    sympy.Mod: lambda x, y: x - y * floor(x / y),
    sympy.frac: lambda x: x - floor(x),
}


def _spherical(bessel: type, n: Expr, x: Expr, shift: int) -> Expr:
    """Return a spherical Bessel function, whose parity is that of n + `shift`."""
    size = sympy.sqrt(sympy.pi / (2 * Abs(x))) * bessel(n + S.Half, Abs(x))
    return Piecewise((size, x > 0), (sympy.cos(sympy.pi * (n + shift)) * size, True))


IN_C_TERMS: dict[type, Callable[..., Expr]] = _EXPLICIT_FORMS | {
    sympy.sec: lambda x: 1 / sympy.cos(x),
    sympy.csc: lambda x: 1 / sympy.sin(x),
    sympy.cot: lambda x: 1 / sympy.tan(x),
    sympy.sech: lambda x: 1 / sympy.cosh(x),
    sympy.csch: lambda x: 1 / sympy.sinh(x),
    sympy.coth: lambda x: 1 / sympy.tanh(x),
    sympy.asec: lambda x: sympy.acos(1 / x),
    sympy.acsc: lambda x: sympy.asin(1 / x),
    sympy.acot: lambda x: sympy.atan(1 / x),
    sympy.asech: lambda x: sympy.acosh(1 / x),
    sympy.acsch: lambda x: sympy.asinh(1 / x),
    sympy.acoth: lambda x: sympy.atanh(1 / x),
    sympy.jn: lambda n, x: Piecewise(
        (Piecewise((1, Eq(n, 0)), (0, True)), Eq(x, 0)), (_spherical(sympy.besselj, n, x, 0), True)
    ),
    sympy.yn: lambda n, x: _spherical(sympy.bessely, n, x, 1),
}


def in_c_terms(expression: Expr) -> Expr:
    return rewritten(
        expression, lambda n: IN_C_TERMS[n.func](*n.args) if n.func in IN_C_TERMS else n
    )


class _Power(Function):
    """A power whose derivative is taken to be zero where the base vanishes and it would diverge.

    This is exact whenever the whole expression is differentiable there, as u·|u|^½ is.
    """

    def fdiff(self, argindex: int = 1) -> Expr:
        base, power = self.args
        if argindex == 2:
            return Piecewise((0, Eq(base, 0)), (base**power * sympy.log(base), True))
        return power * Piecewise((0, Eq(base, 0) & (power < 1)), (base ** (power - 1), True))


def _needs_guard(node: Expr) -> bool:
    """Tell whether sympy's own derivative of this node may be singular, complex or missing."""
    if node.is_Pow:
        base, power = node.args
        return not (
            power.is_Integer or (power.is_Rational and not 0 < power < 1) or base.is_positive
        )
    if isinstance(node, Abs):
        return not node.args[0].is_extended_real  # sympy takes u/x to be complex
    return isinstance(node, (*JUMPS, *_EXPLICIT_FORMS))


def partial_derivative(expression: Expr, symbol: Symbol) -> Expr:
    """Differentiate a real, piecewise smooth expression, ignoring the delta functions at jumps."""
    constants: dict[Expr, Expr] = {}

    def constant(node: Expr) -> Expr:
        return constants.setdefault(node, Dummy(real=True))

    @cache
    def guarded(node: Expr) -> Expr:
        if node.is_Atom:
            return node
        if not _needs_guard(node) or not node.has(symbol):
            return rebuilt(node, guarded)
        if node.is_Pow:
            return _Power(*map(guarded, node.args))
        if isinstance(node, Abs):
            return constant(sign(node.args[0])) * guarded(node.args[0])
        if node.func in _EXPLICIT_FORMS:
            return guarded(_EXPLICIT_FORMS[node.func](*node.args))
        return constant(node)

    def plain(node: Expr) -> Expr:
        if isinstance(node, _Power):
            return sympy.Pow(*node.args)
        return S.Zero if isinstance(node, DiracDelta) else node

    slope = rewritten(derivative(guarded(expression), symbol), plain)
    return replaced(slope, {dummy: node for node, dummy in constants.items()})
