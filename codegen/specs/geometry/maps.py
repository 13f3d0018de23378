"""Radial grids. Each is uniform in some x. The first two reach r = ∞ at a finite x."""

from sympy import Expr, Symbol, asinh, atan, exp, log, symbols

x, r = Symbol("x"), Symbol("r")
delta, r_infinity, core, knee, weight = symbols("delta r_infinity core knee weight")
pole = Symbol("pole")


def paper() -> Expr:
    """r(x) of Akbarian & Choptuik, for δ ≤ x ≤ R∞."""
    return exp(x) - exp(delta) + r_infinity / (r_infinity - x) - r_infinity / (r_infinity - delta)


def logarithmic() -> Expr:
    """x(r): even spacing inside the core, logarithmic beyond, and even again up to the knee.

    It is odd, so ghost points by parity are exact.
    """
    return asinh(r / core) - asinh(r / knee) + even_zone()


def even_zone() -> Expr:
    """A term that can be added to an x(r), to give it more evenly spaced points up to a knee."""
    return weight * atan(r / knee)


def exterior() -> Expr:
    """x(r) outside a hole: twice as fine as the logarithmic map, and crowding towards a pole."""
    return 2 * log(r - pole) + even_zone()
