"""The generalized BSSN equations (Brown 2009), in covariant form.

Each function returns ∂⊥ = ∂_t − L_β of one variable. With σ = 1 the variables are densities and
det γ̃ is constant in time; with σ = 0 they are tensors and it is constant along the normal.
"""

from numpy import einsum
from sympy import Expr, Rational, exp, pi

from ...language.tensors import Tensor
from ..dynamics import Sources
from ..geometry import slices
from ..geometry.slices import Slice
from ..model import Formulation


def conformal_factor(g: Slice) -> Expr:
    return -g.lapse * g.K / 6


def conformal_metric(g: Slice) -> Tensor:
    return g.A * (-2 * g.lapse)


def extrinsic_trace(g: Slice, matter: Sources) -> Expr:
    """Return ∂⊥K, with the Ricci scalar eliminated by the Hamiltonian constraint."""
    return (
        -g.physical.laplacian(g.lapse)
        + g.lapse * (g.conformal.square(g.A) + g.K**2 / 3)
        + 4 * pi * g.lapse * (matter.density + matter.stress_trace)
    )


def extrinsic_trace_free(g: Slice, matter: Sources) -> Tensor:
    source = -g.physical.hessian(g.lapse) + (g.ricci - matter.stress * 8 * pi) * g.lapse
    quadratic = g.A * g.K - 2 * einsum("ik,kl,lj->ij", g.A, g.conformal.up, g.A)
    return g.conformal.trace_free(source) * exp(-4 * g.phi) + quadratic * g.lapse


def conformal_connection(g: Slice, matter: Sources, sigma: int) -> Tensor:
    """Return ∂⊥Λ̃^i, with the divergence of Ã eliminated by the momentum constraint."""
    up, A_up, d = g.conformal.up, g.conformal.raised(g.A), g.flat.partial
    return (
        einsum("jk,jki->i", up, g.flat.nabla(g.flat.nabla(g.shift, "u"), "du"))
        + up @ d(g.conformal.divergence(g.shift)) * Rational(sigma, 3)
        - 2 * A_up @ d(g.lapse)
        + (
            einsum("ijk,jk->i", g.connection, A_up)
            + 6 * A_up @ d(g.phi)
            - up @ (d(g.K) * Rational(2, 3) + matter.momentum * 8 * pi)
        )
        * (2 * g.lapse)
    )


def evolution(g: Slice, matter: Sources, sigma: int) -> dict[Expr, Expr]:
    """Return ∂_t of each field."""
    symmetry, expansion = g.symmetry, sigma * g.conformal.divergence(g.shift)

    def dragged(T: Tensor, indices: str, weight: Rational) -> Tensor:
        return g.along_shift(T, indices) + T * (weight * expansion)

    metric = conformal_metric(g) + dragged(g.conformal.down, "dd", Rational(-2, 3))
    A = extrinsic_trace_free(g, matter) + dragged(g.A, "dd", Rational(-2, 3))
    Lambda = conformal_connection(g, matter, sigma) + dragged(g.Lambda, "u", Rational(2, 3))
    return {
        # φ is the logarithm of a density of weight 1/6.
        slices.phi: conformal_factor(g) + g.along_shift(g.phi) + expansion / 6,
        **dict(zip(symmetry.metric_fields, symmetry.tensor_parts(metric), strict=True)),
        slices.K: extrinsic_trace(g, matter) + g.along_shift(g.K),
        **dict(zip(symmetry.curvature_fields, symmetry.tensor_parts(A), strict=True)),
        **dict(zip(symmetry.vector_fields(slices.Lambda), Lambda, strict=False)),
    }


bssn = Formulation("bssn", evolution)
