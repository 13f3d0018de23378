"""A spherically symmetric slice in the variables of the generalized BSSN formulation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy import einsum
from sympy import Expr, Symbol, exp, log, pi, sin, sqrt, symbols, sympify

from ...algebra.trees import replaced
from ...language.bias import differentiated
from ...language.system import field, t
from ...language.tensors import Metric, Tensor, diagonal, symmetrized, tensor
from .warped import WarpedMetric, power

r = Symbol("r", positive=True)
theta, azimuth = Symbol("theta", positive=True), Symbol("varphi", real=True)
SPACE = (r, theta, azimuth)

phi = field("phi", r, parity="even")
gamma_rr = field("gamma_rr", r, parity="even", offset=1, positive=True)
gamma_thth = field("gamma_thth", r, parity="even", offset=1, positive=True)
K = field("K", r, parity="even")
A_rr = field("A_rr", r, parity="even")
A_thth = field("A_thth", r, parity="even")
Lambda = field("Lambda", r, parity="odd")
alpha = field("alpha", r, parity="even")
beta = field("beta", r, parity="odd")
radial_scale = field("radial_scale", r, parity="even", offset=1, positive=True)
angular_scale = field("angular_scale", r, parity="even", offset=1, positive=True)


def spherical(radial: Expr, angular: Expr) -> Tensor:
    """Return the most general spherically symmetric tensor with two symmetric indices."""
    return diagonal(radial, r**2 * angular, r**2 * sin(theta) ** 2 * angular)


def radial(component: Expr) -> Tensor:
    return tensor([component, 0, 0])


def on_equator(expression: Expr) -> Expr:
    """Set θ = π/2. By symmetry any angle will do, and this one removes the functions of θ."""
    return replaced(sympify(expression), {theta: pi / 2})


FLAT = Metric(spherical(1, 1), SPACE)


class Symmetry:
    """The way in which tensors are stored as fields. This base class is for spherical symmetry."""

    dimension: Expr = sympify(3)  # This is the dimension of space.
    unit_area: Expr = 4 * pi  # This is the area of the unit sphere.
    is_spherical = True
    flat, outward = FLAT, radial(1)
    metric_fields: tuple[Expr, ...] = (gamma_rr, gamma_thth)
    curvature_fields: tuple[Expr, ...] = (A_rr, A_thth)

    @property
    def parameters(self) -> dict[Symbol, float]:
        return {}

    def metric(self, down: Tensor, coordinates: tuple[Symbol, ...] = SPACE) -> Metric:
        return Metric(down, coordinates)

    def area(self, R: Expr) -> Expr:
        return self.unit_area * power(R, self.dimension - 1)

    def horizon_mass(self, R: Expr) -> Expr:
        """Return the mass of the static black hole with this areal radius: R/2 in 3 + 1."""
        return (self.dimension - 1) * self.area(R) / (16 * pi * R)

    @cached_property
    def generic(self) -> "Slice":
        """The general spherical spacetime, in no formulation. Matter is varied on it."""
        space, shift = self.metric(spherical(radial_scale**2, angular_scale**2)), radial(beta)
        change = spherical((radial_scale**2).diff(t), (angular_scale**2).diff(t))
        extrinsic = (FLAT.lie(shift, space.down, "dd") - change) / (2 * alpha)
        curvature = space.trace(extrinsic), space.trace_free(extrinsic)
        return Slice(sympify(0), space, *curvature, radial(0), alpha, shift, self)

    @staticmethod
    def tensor_parts(T: Tensor) -> tuple[Expr, ...]:
        return T[0, 0], T[1, 1] / r**2

    def vector_fields(self, u: Expr) -> tuple[Expr, ...]:
        """Return all components of the vector whose radial component is `u`."""
        return (u,)

    def named(self, T: Any) -> Any:
        """Return the same values, in a form that is cheap to use again."""
        return T

    def covariant(self, radial: Mapping[Expr, Expr], name: str) -> dict[Expr, Expr]:
        """Return every component's equation, from the radial equations of the page `name`."""
        return dict(radial)


class AnyDimension(Symmetry):
    """Spherical symmetry in a spacetime whose dimension D is a parameter of the kernel."""

    D, unit_area = symbols("dimension_gravity unit_area_gravity", positive=True)
    dimension, flat = D - 1, WarpedMetric(FLAT.down, SPACE, D - 2)

    @property
    def parameters(self) -> dict[Symbol, float]:
        return {self.D: 4.0, self.unit_area: float(4 * pi)}

    def metric(self, down: Tensor, coordinates: tuple[Symbol, ...] = SPACE) -> Metric:
        return WarpedMetric(down, coordinates, self.D - 2)


SPHERICAL, ANY_DIMENSION = Symmetry(), AnyDimension()


@dataclass(frozen=True, eq=False)
class Slice:
    """A spatial slice with its lapse and shift, which gauges and observables receive as argument.

    Its metric is γ_ij = e^{4φ} γ̃_ij, and its extrinsic curvature is K_ij = e^{4φ} Ã_ij + γ_ij K/3.

    Attributes:
        phi: The conformal exponent φ.
        conformal: The conformal metric γ̃_ij, as a `Metric`.
        K: The trace of the extrinsic curvature.
        A: Its conformal trace-free part Ã_ij.
        Lambda: The conformal connection Λ̃^i. In spherical symmetry component 0 is radial.
        lapse: The lapse α.
        shift: The shift β^i.
        symmetry: The way in which tensors are stored as fields.

    Example:
        >>> def one_plus_log(g: Slice):
        ...     return -2 * g.lapse * g.K
    """

    phi: Expr
    conformal: Metric
    K: Expr
    A: Tensor
    Lambda: Tensor
    lapse: Expr
    shift: Tensor
    symmetry: Symmetry = SPHERICAL

    @property
    def flat(self) -> Metric:
        return self.symmetry.flat

    @property
    def dimension(self) -> Expr:
        return self.symmetry.dimension

    @cached_property
    def physical(self) -> Metric:
        return replace(self.conformal, down=self.conformal.down * exp(4 * self.phi))

    @cached_property
    def radial_metric(self) -> Expr:
        """The radial component γ_rr of the physical metric."""
        return self.symmetry.named(
            self.symmetry.outward @ self.physical.down @ self.symmetry.outward
        )

    @cached_property
    def extrinsic(self) -> Tensor:
        return self.A * exp(4 * self.phi) + self.physical.down * self.K / self.dimension

    @cached_property
    def areal_radius(self) -> Expr:
        return sqrt(self.physical.down[1, 1])

    @cached_property
    def normal(self) -> Tensor:
        """The future-pointing unit normal n^μ."""
        return tensor([1, *-self.shift]) / self.lapse

    @cached_property
    def inverse_four_metric(self) -> Tensor:
        """The inverse four-metric g^μν = γ^μν − n^μ n^ν."""
        return np.pad(self.physical.up, (1, 0)) - np.outer(self.normal, self.normal)

    @cached_property
    def four_metric(self) -> Metric:
        metric = line_element(self.lapse, self.shift, self.physical.down)
        return self.symmetry.metric(metric.down, metric.coordinates)

    @cached_property
    def connection(self) -> Tensor:
        """Δ^i_jk = Γ̃^i_jk − Γ̂^i_jk: a tensor, since the flat connection is subtracted."""
        return self.conformal.christoffel - self.flat.christoffel

    @cached_property
    def conformal_ricci(self) -> Tensor:
        """R̃_ij, with the evolved Λ̃^i wherever the contracted connection appears."""
        up, down, Delta = self.conformal.up, self.conformal.down, self.connection
        lowered, nabla = self.symmetry.named(einsum("il,ljk->ijk", down, Delta)), self.flat.nabla
        contract = self.flat.contract
        return self.symmetry.named(
            -contract("kl,klij->ij", up, nabla(nabla(down, "dd"), "ddd")) / 2
            + symmetrized(einsum("ki,jk->ij", down, nabla(self.Lambda, "u")))
            + symmetrized(einsum("k,ijk->ij", self.Lambda, lowered))
            + symmetrized(contract("kl,mki,jml->ij", up, Delta, lowered)) * 2
            + contract("kl,mik,mjl->ij", up, Delta, lowered)
        )

    @cached_property
    def ricci(self) -> Tensor:
        """The Ricci tensor R_ij, which is R̃_ij plus the terms of the conformal factor."""
        conformal, slope = self.conformal, self.conformal.partial(self.phi)
        m = self.dimension - 2
        return (
            self.conformal_ricci
            - conformal.hessian(self.phi) * (2 * m)
            + np.outer(slope, slope) * (4 * m)
            - conformal.down * (2 * conformal.laplacian(self.phi) + 4 * m * conformal.square(slope))
        )

    def along_shift(self, T: Tensor | Expr, indices: str = "") -> Tensor:
        return self.flat.lie(self.shift, T, indices)

    def outward_derivative(self, scalar: Expr) -> Expr:
        """Return s^i ∂_i of a scalar, where s is the unit radial vector."""
        return scalar.diff(r) / sqrt(self.physical.down[0, 0])


def line_element(lapse: Expr, shift: Tensor, space: Tensor) -> Metric:
    """Return the four-metric ds² = −α² dt² + γ_ij (dx^i + β^i dt)(dx^j + β^j dt)."""
    frame = tensor(np.column_stack([shift, np.eye(3, dtype=int).astype(object)]))
    metric = einsum("ij,im,jn->mn", space, frame, frame)
    metric[0, 0] -= lapse**2
    return Metric(metric, (t, *SPACE))


def conformally_flat(
    psi: Expr, lapse: Expr | int = 1, curvature: Expr | int = 0, symmetry: Symmetry = SPHERICAL
) -> Slice:
    """Return a maximal slice with γ_ij = ψ⁴ δ_ij, Ã_rr = `curvature`, and no shift.

    In D dimensions the power of ψ is 4/(D − 3), so that ψ is harmonic in a vacuum.
    """
    return Slice(
        phi=log(psi) / (symmetry.dimension - 2),
        conformal=symmetry.flat,
        K=sympify(0),
        A=spherical(curvature, -sympify(curvature) / (symmetry.dimension - 1)),
        Lambda=radial(0),
        lapse=sympify(lapse),
        shift=radial(0),
        symmetry=symmetry,
    )


def ansatz(
    *,
    shift: bool,
    unit_determinant: bool = False,
    trace_free: bool = False,
    maximal: bool = False,
    symmetry: Symmetry = SPHERICAL,
) -> Slice:
    """Return the slice in terms of the fields. Each algebraic constraint removes one field."""
    n = symmetry.dimension - 1
    metric = power(gamma_thth, -n) if unit_determinant else gamma_rr
    curvature = -n * metric * A_thth / gamma_thth if trace_free else A_rr
    return Slice(
        phi=phi,
        conformal=symmetry.metric(spherical(metric, gamma_thth)),
        K=sympify(0) if maximal else K,
        A=spherical(curvature, A_thth),
        Lambda=radial(Lambda),
        lapse=alpha,
        shift=radial(beta if shift else 0),
        symmetry=symmetry,
    )


GENERIC = SPHERICAL.generic


def from_generic(g: Slice, expression: Expr) -> Expr:
    """Rewrite an expression on the generic slice in the variables of `g`. K_ij gives ∂_t γ_ij."""
    change = g.along_shift(g.physical.down, "dd") - g.extrinsic * (2 * g.lapse)
    values = {alpha: g.lapse, beta: g.shift[0]}
    for k, scale in enumerate((radial_scale, angular_scale)):
        values[scale] = sqrt(g.physical.down[k, k] / FLAT.down[k, k])
        values[scale.diff(t)] = values[scale] * change[k, k] * g.physical.up[k, k] / 2
    return differentiated(replaced(on_equator(expression), values))
