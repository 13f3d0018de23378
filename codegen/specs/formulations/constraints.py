"""Quantities that vanish on a true solution, in the normalisation of Akbarian & Choptuik."""

from numpy import einsum
from sympy import Add, Expr, Rational, exp, pi

from ..dynamics import Sources
from ..geometry.slices import FLAT, Slice


def hamiltonian_terms(g: Slice, matter: Sources) -> tuple[Expr, ...]:
    psi = exp(g.phi)
    return (
        g.conformal.laplacian(psi),
        -psi * g.conformal.trace(g.conformal_ricci) / 8,
        psi**5 * g.conformal.square(g.A) / 8,
        -(psi**5) * g.K**2 / 12,
        psi**5 * 2 * pi * matter.density,
    )


def hamiltonian(g: Slice, matter: Sources) -> Expr:
    return Add(*hamiltonian_terms(g, matter))


def momentum_terms(g: Slice, matter: Sources) -> tuple[Expr, ...]:
    """Of the upper radial component."""
    volume = exp(6 * g.phi)
    divergence = einsum("jji->i", g.conformal.nabla(g.conformal.raised(g.A) * volume, "uu"))
    sources = (FLAT.partial(g.K) * Rational(2, 3), matter.momentum * 8 * pi)
    return divergence[0], *(-g.conformal.raised(source)[0] * volume for source in sources)


def momentum(g: Slice, matter: Sources) -> Expr:
    return Add(*momentum_terms(g, matter))


def connection(g: Slice) -> Expr:
    """The evolved Λ̃^r less its definition."""
    return (g.Lambda - einsum("jk,ijk->i", g.conformal.up, g.connection))[0]


def trace(g: Slice) -> Expr:
    return g.conformal.trace(g.A)


def determinant(g: Slice) -> Expr:
    """A constraint only while det γ̃ is held fixed: for σ = 1, or without a shift."""
    return g.conformal.determinant / FLAT.determinant - 1
