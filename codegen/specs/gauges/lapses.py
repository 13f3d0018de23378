"""Slicing conditions."""

from collections.abc import Callable

from sympy import Expr, Symbol

from .. import Lapse, Number, Slice

kappa = Symbol("kappa")


def bona_masso(f: Callable[[Expr], Expr]) -> Callable[[Slice], Expr]:
    """Return the Bona–Massó slicing condition ∂_t α = −α² f(α) K."""
    return lambda g: -(g.lapse**2 * f(g.lapse)).expand() * g.K


one_plus_log = Lapse("1+log", bona_masso(lambda lapse: 2 / lapse))
harmonic = Lapse("harmonic", bona_masso(lambda _: 1))
shock_avoiding = Lapse(
    "shock-avoiding",
    bona_masso(lambda lapse: 1 + kappa / lapse**2),
    options=[Number(kappa, 1.0, "κ, in ∂α/∂t = −(α² + κ)K", above=0)],
)
maximal = Lapse("maximal", None)
