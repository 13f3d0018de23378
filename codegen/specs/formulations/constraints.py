"""Quantities that vanish on a true solution, in the normalisation of Akbarian & Choptuik."""

from sympy import Add, Expr, exp, pi

from ...language.tensors import Tensor
from ..dynamics import Sources
from ..geometry.slices import Slice
from ..geometry.warped import power


def hamiltonian_terms(g: Slice, matter: Sources) -> tuple[Expr, ...]:
    """Return the terms of −ψ⁵(R + K² − K_ij K^ij − 16πρ)/8."""
    psi, n = exp(g.phi), g.dimension
    steepness = g.conformal.square(g.conformal.partial(g.phi))
    return (
        (n - 1) / 2 * (g.conformal.laplacian(psi) + (n - 3) * psi * steepness),
        -psi * g.conformal.trace(g.conformal_ricci) / 8,
        psi**5 * g.conformal.square(g.A) / 8,
        -(psi**5) * g.K**2 * (1 - 1 / n) / 8,
        psi**5 * 2 * pi * matter.density,
    )


def hamiltonian(g: Slice, matter: Sources) -> Expr:
    return Add(*hamiltonian_terms(g, matter))


def momentum_terms(g: Slice, matter: Sources, i: int = 0) -> tuple[Expr, ...]:
    """Return the terms of the momentum constraint's contravariant component `i`."""
    volume = power(exp(2 * g.phi), g.dimension)
    divergence = g.flat.contract(
        "jji->i", g.conformal.nabla(g.conformal.raised(g.A) * volume, "uu")
    )
    sources = (g.flat.partial(g.K) * (1 - 1 / g.dimension), matter.momentum * 8 * pi)
    return divergence[i], *(-g.conformal.raised(source)[i] * volume for source in sources)


def momentum(g: Slice, matter: Sources) -> Expr:
    return Add(*momentum_terms(g, matter))


def connection(g: Slice) -> Tensor:
    """Return the evolved Λ̃^i minus its definition."""
    return g.Lambda - g.flat.contract("jk,ijk->i", g.conformal.up, g.connection)


def trace(g: Slice) -> Expr:
    return g.conformal.trace(g.A)


def determinant(g: Slice) -> Expr:
    """Return det γ̃/det γ̂ − 1. It is a constraint only for σ = 1, or without a shift."""
    return g.conformal.determinant_over(g.flat) - 1
