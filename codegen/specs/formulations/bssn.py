"""The generalized BSSN equations (Brown 2009), in covariant form.

Each function returns ∂⊥ = ∂_t − L_β of one variable. With σ = 1 the variables are densities and
det γ̃ is constant in time; with σ = 0 they are tensors and it is constant along the normal.
Space has n = `g.dimension` dimensions, and γ_ij = e^{4φ} γ̃_ij for any n.
"""

from numpy import einsum
from sympy import Expr, exp, pi

from ...language.tensors import Tensor
from ..dynamics import Sources
from ..geometry import slices
from ..geometry.slices import Slice
from ..model import Formulation


def conformal_factor(g: Slice) -> Expr:
    return -g.lapse * g.K / (2 * g.dimension)


def conformal_metric(g: Slice) -> Tensor:
    return g.A * (-2 * g.lapse)


def extrinsic_trace(g: Slice, matter: Sources) -> Expr:
    """Return ∂⊥K, with the Ricci scalar eliminated by the Hamiltonian constraint."""
    n = g.dimension
    return (
        -g.physical.laplacian(g.lapse)
        + g.lapse * (g.conformal.square(g.A) + g.K**2 / n)
        + 8 * pi / (n - 1) * g.lapse * ((n - 2) * matter.density + matter.stress_trace)
    )


def extrinsic_trace_free(g: Slice, matter: Sources) -> Tensor:
    source = -g.physical.hessian(g.lapse) + (g.ricci - matter.stress * 8 * pi) * g.lapse
    quadratic = g.A * g.K - 2 * einsum("ik,kl,lj->ij", g.A, g.conformal.up, g.A)
    return g.conformal.trace_free(source) * exp(-4 * g.phi) + quadratic * g.lapse


def conformal_connection(g: Slice, matter: Sources, sigma: int) -> Tensor:
    """Return ∂⊥Λ̃^i, with the divergence of Ã eliminated by the momentum constraint."""
    up, A_up, d, n = g.conformal.up, g.conformal.raised(g.A), g.flat.partial, g.dimension
    return (
        g.flat.contract("jk,jki->i", up, g.flat.nabla(g.flat.nabla(g.shift, "u"), "du"))
        + up @ d(g.conformal.divergence(g.shift)) * (sigma * (n - 2) / n)
        - 2 * A_up @ d(g.lapse)
        + (
            g.flat.contract("ijk,jk->i", g.connection, A_up)
            + 2 * n * A_up @ d(g.phi)
            - up @ (d(g.K) * (1 - 1 / n) + matter.momentum * 8 * pi)
        )
        * (2 * g.lapse)
    )


def evolution(g: Slice, matter: Sources, sigma: int) -> dict[Expr, Expr]:
    """Return ∂_t of each field."""
    symmetry, n, expansion = g.symmetry, g.dimension, sigma * g.conformal.divergence(g.shift)

    def dragged(T: Tensor, indices: str, weight: Expr) -> Tensor:
        return g.along_shift(T, indices) + T * (weight * expansion)

    metric = conformal_metric(g) + dragged(g.conformal.down, "dd", -2 / n)
    A = extrinsic_trace_free(g, matter) + dragged(g.A, "dd", -2 / n)
    Lambda = conformal_connection(g, matter, sigma) + dragged(g.Lambda, "u", 2 / n)
    return {
        # φ is the logarithm of a density of weight 1/2n.
        slices.phi: conformal_factor(g) + g.along_shift(g.phi) + expansion / (2 * n),
        **dict(zip(symmetry.metric_fields, symmetry.tensor_parts(metric), strict=True)),
        slices.K: extrinsic_trace(g, matter) + g.along_shift(g.K),
        **dict(zip(symmetry.curvature_fields, symmetry.tensor_parts(A), strict=True)),
        **dict(zip(symmetry.vector_fields(slices.Lambda), Lambda, strict=False)),
    }


bssn = Formulation("bssn", evolution)
