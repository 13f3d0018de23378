"""Radial grids. Each is uniform in some x, and reaches r = ∞ at a finite x."""

from sympy import Expr, Symbol, asinh, atan, exp, symbols

x, r = Symbol("x"), Symbol("r")
delta, r_infinity, core, knee, weight = symbols("delta r_infinity core knee weight")


def paper() -> Expr:
    """r(x) of Akbarian & Choptuik, for δ ≤ x ≤ R∞."""
    return exp(x) - exp(delta) + r_infinity / (r_infinity - x) - r_infinity / (r_infinity - delta)


def logarithmic() -> Expr:
    """x(r): even spacing inside the core, logarithmic beyond, and even again up to the knee.

    It is odd, so ghost points by parity are exact.
    """
    return asinh(r / core) - asinh(r / knee) + weight * atan(r / knee)
