"""Scalar fields: L = −(∇^μΨ* ∇_μΨ + V(|Ψ|²))/2, with Ψ real or complex."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy import einsum
from sympy import Dummy, Expr, Symbol, pi, sympify

from ..system import field
from ..tensors import Metric, Tensor, tensor
from .geometry import FLAT, Slice, r

mass, quartic = Symbol("mass"), Symbol("quartic")

Potential = Callable[[Expr], Expr]


def no_potential(_: Expr) -> Expr:
    return sympify(0)


def polynomial_potential(modulus_squared: Expr) -> Expr:
    return mass**2 * modulus_squared + quartic * modulus_squared**2 / 2


@dataclass(frozen=True, eq=False)
class Sources:
    """What the geometry needs of any matter: the projections of its stress tensor."""

    density: Expr
    momentum: Tensor
    stress: Tensor
    stress_trace: Expr


def project(g: Slice, T: Tensor) -> Sources:
    """ρ = T_μν n^μ n^ν, S_i = −T_μi n^μ and S_ij = T_ij."""
    flux = einsum("m,mn->n", g.normal, T)
    return Sources(einsum("n,n", g.normal, flux), -flux[1:], T[1:, 1:], g.physical.trace(T[1:, 1:]))


@dataclass(frozen=True)
class Scalar:
    """The real components Ψ of a scalar field, each with its momentum Ξ = √(γ/γ̂) n^μ ∂_μΨ.

    At a puncture √γ has no bound, so there the rate n^μ ∂_μΨ is evolved in place of Ξ.
    """

    is_complex: bool = False
    potential: Potential = no_potential
    densitised: bool = True

    @property
    def components(self) -> dict[Expr, Expr]:
        momentum = "Xi" if self.densitised else "rate"
        return {
            field(f"Psi{part}", r, parity="even"): field(momentum + part, r, parity="even")
            for part in (("", "_im") if self.is_complex else ("",))
        }

    @property
    def modulus_squared(self) -> Expr:
        return sum(Psi**2 for Psi in self.components)

    @property
    def stiffness(self) -> Expr:
        """dV/d|Ψ|²."""
        s = Dummy(positive=True)
        return self.potential(s).diff(s).xreplace({s: self.modulus_squared})

    def force(self, Psi: Expr) -> Expr:
        """The right side of the wave equation, □Ψ = Ψ dV/d|Ψ|²."""
        return Psi * self.stiffness

    def stress_tensor(self, metric: Metric, inverse: Tensor, gradients: list[Tensor]) -> Tensor:
        """T_μν = ∂_μΨ ∂_νΨ − g_μν (∂^λΨ ∂_λΨ + V)/2, summed over the components."""
        products = sum(np.outer(gradient, gradient) for gradient in gradients)
        kinetic = einsum("mn,mn", inverse, products)
        return products - metric.down * (kinetic + self.potential(self.modulus_squared)) / 2

    def rate(self, g: Slice, Psi: Expr) -> Expr:
        """n^μ ∂_μΨ."""
        return self.components[Psi] / (g.physical.volume_over(FLAT) if self.densitised else 1)

    def gradient(self, g: Slice, Psi: Expr) -> Tensor:
        """∂_μΨ."""
        return tensor([g.lapse * self.rate(g, Psi) + g.along_shift(Psi), *FLAT.partial(Psi)])

    def sources(self, g: Slice) -> Sources:
        gradients = [self.gradient(g, Psi) for Psi in self.components]
        return project(g, self.stress_tensor(g.four_metric, g.inverse_four_metric, gradients))

    def evolution(self, g: Slice) -> dict[Expr, Expr]:
        """The wave equation as a conservation law: the time part of the flux J^μ is −Ξ."""
        volume = g.physical.volume_over(FLAT)
        swelling = g.physical.divergence(g.shift) - g.lapse * g.K  # ∂_t ln √γ
        equations = {}
        for Psi, momentum in self.components.items():
            gradient = self.gradient(g, Psi)
            flux = einsum("mn,n->m", g.inverse_four_metric, gradient) * g.lapse * volume
            change = FLAT.divergence(flux[1:]) - g.lapse * volume * self.force(Psi)
            equations[Psi] = gradient[0]
            equations[momentum] = (
                change if self.densitised else change / volume - momentum * swelling
            )
        return equations

    def charge_per_radius(self, g: Slice) -> Expr:
        """The Noether charge of Ψ → e^{iϑ}Ψ in a shell, over dr; positive for Ψ ∝ e^{iωt}."""
        real, imaginary = self.components
        current = real * self.rate(g, imaginary) - imaginary * self.rate(g, real)
        return 4 * pi * r**2 * g.physical.volume_over(FLAT) * current
