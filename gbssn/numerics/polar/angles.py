"""The rays of a polar grid, which lie between the axis and a mirror at the equator."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss

from ..arrays import Array


def crowding_span(width: float) -> float:
    """Return ∫ dθ/√(sin²θ + width²), from the axis to the equator."""
    from scipy.special import ellipk

    return float(ellipk(-(width**-2)) / width)


@dataclass(frozen=True)
class Angles:
    """Rays that lie at the Gauss–Legendre nodes of a coordinate ϑ(θ).

    A `share` of the rays has the density 1/√(sin²θ + `width`²), and so crowds towards the axis. The
    others are spread evenly. The map is odd about the axis and the equator, so it keeps parities.
    """

    count: int
    share: float = 0.0
    width: float = 1.0

    def mapped(self, theta: Array) -> tuple[Array, Array, Array]:
        """Return ϑ and its first two derivatives by θ."""
        if not self.share:
            return theta, np.ones_like(theta), np.zeros_like(theta)
        from scipy.special import ellipkinc

        weight = self.share * math.pi / 2 / crowding_span(self.width)
        density = (np.sin(theta) ** 2 + self.width**2) ** -0.5
        crowded = ellipkinc(theta, -(self.width**-2)) / self.width
        return (
            (1 - self.share) * theta + weight * crowded,
            1 - self.share + weight * density,
            -weight * density**3 * np.sin(2 * theta) / 2,
        )

    @cached_property
    def _quadrature(self) -> tuple[Array, Array]:
        cosines, weights = (row[: self.count - 1 : -1] for row in leggauss(2 * self.count))
        return np.arccos(cosines), weights

    @property
    def nodes(self) -> Array:
        """The value of ϑ on each ray."""
        return self._quadrature[0]

    @cached_property
    def theta(self) -> Array:
        """The angle between each ray and the axis."""
        theta = np.zeros(self.count)
        for _ in range(40):  # The map is concave, so Newton's method converges from below.
            reached, slope, _ = self.mapped(theta)
            theta = theta + (self.nodes - reached) / slope
        return theta

    @cached_property
    def weights(self) -> Array:
        """The weights that give the mean over a sphere."""
        stretch = np.sin(self.theta) / np.sin(self.nodes) / self.mapped(self.theta)[1]
        return np.asarray(self._quadrature[1] * stretch)

    @cached_property
    def spacings(self) -> Array:
        """The angle between neighbouring rays, at each ray."""
        return np.asarray(math.pi / (2 * self.count + 0.5) / self.mapped(self.theta)[1])
