"""The maps of the radial grids, each uniform in some x. An x(r) is a sum of several terms."""

from sympy import Expr, Symbol, asinh, atan, exp, log, symbols

x, r = Symbol("x"), Symbol("r")
delta, r_infinity, core, knee, weight = symbols("delta r_infinity core knee weight")
pole = Symbol("pole")


def paper() -> Expr:
    """Return r(x) of Akbarian & Choptuik, for δ ≤ x ≤ R∞."""
    return exp(x) - exp(delta) + r_infinity / (r_infinity - x) - r_infinity / (r_infinity - delta)


def logarithmic() -> Expr:
    """Return x(r) for a grid that is uniform in the core and logarithmic outside it.

    It levels off at the radius `knee`. The map is odd in r, so ghost points that are filled by
    parity are exact.
    """
    return asinh(r / core) - asinh(r / knee)


def even_zone() -> Expr:
    """Return a term that can be added to an x(r), to add uniformly spaced points up to a knee."""
    return weight * atan(r / knee)


def focus() -> Expr:
    """Return a term that can be added to an x(r), to crowd points round the radius `pole`.

    Their spacing grows with the distance from there, between the distances `core` and `knee`.
    """
    sides = (r - pole, r + pole)
    return weight * sum(asinh(distance / core) - asinh(distance / knee) for distance in sides)


def exterior() -> Expr:
    """Return x(r) outside a hole. It is twice as fine as the log map, and finer near `pole`."""
    return 2 * log(r - pole)


def accretion() -> Expr:
    """Return x(r) outside a hole in a universe. It tends to ln r, and is finer near `pole`."""
    return log((r / pole) ** 3 - 1) / 3
