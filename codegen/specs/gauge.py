"""Lapse and shift conditions. Each gives the time derivative, without the advection term."""

from collections.abc import Callable

from sympy import Expr, Symbol, sqrt

from .geometry import Slice

mu, eta, kappa = Symbol("mu"), Symbol("eta"), Symbol("kappa")

Slicing = Callable[[Slice], Expr]


def bona_masso(f: Callable[[Expr], Expr]) -> Slicing:
    """∂_t α = −α² f(α) K."""
    return lambda g: -(g.lapse**2 * f(g.lapse)).expand() * g.K


SLICINGS: dict[str, Slicing] = {
    "1+log": bona_masso(lambda lapse: 2 / lapse),
    "harmonic": bona_masso(lambda _: 1),
    "shock-avoiding": bona_masso(lambda lapse: 1 + kappa / lapse**2),
}


def gamma_driver(g: Slice) -> Expr:
    return mu * g.Lambda[0] - eta * g.shift[0]


def signal_speed(g: Slice) -> Expr:
    """The coordinate speed of light. It falls without limit as the echoes go on."""
    return abs(g.lapse) / sqrt(g.physical.down[0, 0]) + abs(g.shift[0])
