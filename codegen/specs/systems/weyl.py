"""The Weyl tensor of an axisymmetric slice, and the geometry of closed surfaces in it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import einsum
from sympy import Expr, LeviCivita, Poly, Symbol, ff, legendre, pi, sqrt

from ...language.tensors import Tensor, symmetrized, tensor
from ..dynamics import Sources
from ..geometry.axis import cosine, sine
from ..geometry.slices import Slice, r

_TINY = 1e-200  # This keeps the derivative of a square root finite in flat space.
# The frame (e_ρ, e_z, e_φ) is left-handed.
_VOLUME_FORM = -tensor([LeviCivita(*index) for index in np.ndindex(3, 3, 3)]).reshape(3, 3, 3)
_POLAR = tensor([cosine, -sine, 0])  # e_θ


@dataclass(frozen=True, eq=False)
class Weyl:
    g: Slice
    matter: Sources

    @cached_property
    def electric(self) -> Tensor:
        """The electric part of the Weyl tensor, from Gauss's equation."""
        g, K = self.g, self.g.symmetry.named(self.g.extrinsic)
        quadratic = K * g.K - g.symmetry.named(K @ g.physical.up) @ K
        return g.symmetry.named(
            g.physical.trace_free(g.ricci + quadratic - self.matter.stress * 4 * pi)
        )

    @cached_property
    def magnetic(self) -> Tensor:
        """The magnetic part of the Weyl tensor, from Codazzi's equation."""
        g, space = self.g, self.g.physical
        curl = g.symmetry.named(einsum("mkl,klj->mj", _VOLUME_FORM, space.nabla(g.extrinsic, "dd")))
        return g.symmetry.named(symmetrized(space.down @ curl) / space.volume_over(g.flat))

    @cached_property
    def _squares(self) -> list[Expr]:
        return [
            self.g.symmetry.named(self.g.physical.square(T)) for T in (self.electric, self.magnetic)
        ]

    @property
    def kretschmann(self) -> Expr:
        """The Kretschmann scalar R_μνκλ R^μνκλ, with the Ricci tensor from Einstein's equations."""
        square, matter = self.g.physical.square, self.matter
        stress = matter.density**2 - 2 * square(matter.momentum) + square(matter.stress)
        trace = matter.stress_trace - matter.density
        return 8 * (self._squares[0] - self._squares[1]) + 64 * pi**2 * (2 * stress - trace**2 / 3)

    @property
    def strength(self) -> Expr:
        """A density that vanishes only in flat space, unlike the Kretschmann scalar of a wave."""
        return self.matter.density + sqrt(abs(sum(self._squares)) + _TINY) / (8 * pi)

    def waves(self) -> tuple[Expr, Expr]:
        """Return Ψ₀ and Ψ₄ on the coordinate spheres.

        Far out they are ∂²h₊/∂t² of the ingoing and the outgoing waves.
        """
        down, named = self.g.physical.down, self.g.symmetry.named
        polar = named(_POLAR / sqrt(named(_POLAR @ down @ _POLAR)))
        around = named(tensor([0, 0, 1]) / sqrt(named(down[2, 2])))
        plus = named(polar @ self.electric @ polar - around @ self.electric @ around) / 2
        cross = named(polar @ self.magnetic @ around)
        return -plus - cross, -plus + cross


@dataclass(frozen=True, eq=False)
class Surfaces:
    """The level surfaces of ln r − ln h(θ), where `slope` is d ln h/dθ.

    By default they are the coordinate spheres.
    """

    g: Slice
    slope: Expr | int = 0

    @cached_property
    def _gradient(self) -> Tensor:
        return self.g.symmetry.named((self.g.symmetry.outward - _POLAR * self.slope) / r)

    @cached_property
    def _gradient_norm(self) -> Expr:
        named = self.g.symmetry.named
        return named(sqrt(named(self.g.physical.square(self._gradient))))

    @cached_property
    def normal(self) -> Tensor:
        return self.g.symmetry.named(self.g.physical.raised(self._gradient) / self._gradient_norm)

    @cached_property
    def area(self) -> Expr:
        """The area per unit solid angle."""
        volume = self.g.physical.volume_over(self.g.flat)
        return self.g.symmetry.named(volume * self._gradient_norm * r**3)

    @cached_property
    def expansions(self) -> tuple[Expr, Expr]:
        """The expansions along the null vectors n + s and n − s."""
        g, s = self.g, self.normal
        mean_curvature = g.symmetry.named(g.physical.divergence(s))
        surface_trace = g.symmetry.named(g.K - s @ g.symmetry.named(g.extrinsic) @ s)
        return mean_curvature - surface_trace, -mean_curvature - surface_trace

    def incoming(self, u: Expr, rate: Expr) -> Expr:
        """Return (n + s)^μ ∂_μ(Ru), the amplitude of ingoing waves, as in spherical symmetry."""
        along = rate + self.normal @ self.g.flat.partial(u)
        return sqrt(self.area) * (along + u * self.expansions[0] / 2)

    def radiation(self, matter: Sources) -> dict[str, Expr]:
        """Return what is needed to carry waves from these spheres to infinity.

        Each quantity refers to the observers at a fixed areal radius R, and to their Killing time.
        """
        g, s, named = self.g, self.normal, self.g.symmetry.named
        outgoing, ingoing = (named(sqrt(self.area) * each / 2) for each in self.expansions)
        slope, rate = (outgoing - ingoing) / 2, (outgoing + ingoing) / 2  # These are s·∇R and n·∇R.
        flux = (slope**2 + rate**2) * (s @ matter.momentum)
        flux += slope * rate * (matter.density + s @ matter.stress @ s)
        return {
            "clock_rate": g.lapse / slope,
            # This takes Ψ₄ to Kinnersley's tetrad, normalised so that nothing changes at infinity.
            "tetrad_factor": outgoing**2,
            "matter_luminosity": 4 * pi * self.area * flux,
        }


def near_field(degree: int) -> list[float]:
    """Return the a_k with which an outgoing wave in flat space has RΨ₄ ∝ Σ a_k/(∂_t R)^k.

    The series ends, and solves Teukolsky's equation for a harmonic of this degree.
    """
    terms = [1.0]
    for k in range(degree + 2):
        terms.append(terms[-1] * (degree + k - 1) * (degree - k + 2) / (2 * (k + 1)))
    return terms


def harmonic(degree: int) -> list[float]:
    """Return the harmonic of spin −2 with this l and m = 0, by rising powers of cos θ.

    It is multiplied by 4π, so its mean with a function over a sphere is that function's amplitude.
    """
    x = Symbol("x")
    size = sqrt(4 * pi * (2 * degree + 1) / ff(degree + 2, 4))
    shape = Poly((1 - x**2) * legendre(degree, x).diff(x, 2), x)
    return [float(size * coefficient) for coefficient in reversed(shape.all_coeffs())]
