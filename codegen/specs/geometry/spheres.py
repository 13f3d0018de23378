"""Einstein's equations for the spheres of symmetry, in any coordinates t and r."""

from dataclasses import dataclass

from sympy import Expr, pi

from ...language.system import t
from ...language.tensors import Metric, Tensor
from .slices import SPHERICAL, Symmetry, r


def plane(metric: Metric) -> Metric:
    """Return the part of a four-metric that is orthogonal to the spheres."""
    return Metric(metric.down[:2, :2], (t, r))


@dataclass(frozen=True, eq=False)
class Spheres:
    """The spheres of areal radius `radius`. `metric` is a `plane`, and `stress` is T_ab on it."""

    metric: Metric
    radius: Expr
    stress: Tensor
    symmetry: Symmetry = SPHERICAL

    @property
    def mass_gradient(self) -> Tensor:
        """The gradient of the Misner–Sharp mass, ∇_a m = 4πR² (T_a^b − δ_a^b T_c^c) ∇_b R."""
        slope = self.metric.partial(self.radius)
        flux = self.stress @ self.metric.up @ slope - slope * self.metric.trace(self.stress)
        return flux * self.symmetry.area(self.radius)

    @property
    def hessian_law(self) -> Tensor:
        """∇_a∇_b R − (m/R²) g_ab + 4πR (T_ab − g_ab T_c^c), which vanishes in 3 + 1."""
        g, R = self.metric, self.radius
        mass = R * (1 - g.square(g.partial(R))) / 2
        matter = (self.stress - g.down * g.trace(self.stress)) * (4 * pi * R)
        return g.hessian(R) - g.down * (mass / R**2) + matter

    def focusing(self, ray: Tensor) -> Expr:
        """Return k^a k^b (∇_a∇_b R + 8πR T_ab/n), for spheres of dimension n.

        By Raychaudhuri's equation it vanishes for a null vector k.
        """
        weight = 8 * pi * self.radius / (self.symmetry.dimension - 1)
        return ray @ (self.metric.hessian(self.radius) + self.stress * weight) @ ray
