"""Lapse and shift conditions. Each gives the time derivative, without the advection term."""

from collections.abc import Callable

from sympy import Expr, Symbol, sqrt, sympify

from .geometry import Slice, r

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


def signal_speed(g: Slice, u: Expr) -> Expr:
    """Roughly the coordinate speed of the waves that the field `u` carries."""
    if g.shift[0] != 0 and u in (g.shift[0], g.Lambda[0]):
        return sympify(1)
    lapse = sqrt(abs(g.lapse) + 1e-30) if u in (g.lapse, g.K) else abs(g.lapse)
    return lapse / sqrt(g.physical.down[0, 0]) + abs(g.shift[0])


def drift_squared(g: Slice, lapse_rate: Expr) -> Expr:
    """The square of the rate at which the gauge changes the speeds of its own waves."""
    return (sympify(lapse_rate).diff(g.lapse) / 2) ** 2 + g.shift[0].diff(r) ** 2
