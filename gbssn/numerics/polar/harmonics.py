"""Functions of θ with a mirror at the equator, known on the Gauss–Legendre rays above it."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legder, leggauss, legval

from ..arrays import Array


class Angles(NamedTuple):
    theta: Array  # The angles are measured from the axis.
    weights: Array  # These weights give the mean over the sphere.


@cache
def angles(count: int) -> Angles:
    cosines, weights = leggauss(2 * count)
    return Angles(np.arccos(cosines[: count - 1 : -1]), weights[: count - 1 : -1].copy())


class Harmonics:
    """The P_l^m of one field: as many as there are rays, with l even or odd.

    `forward` takes values on the rays to coefficients, and `backward` is its inverse.
    """

    def __init__(self, count: int, m: int, is_odd: bool) -> None:
        self.m, theta = m, angles(count).theta
        self.degrees = m + (m + is_odd) % 2 + 2 * np.arange(count)
        self.backward, *derivatives = self._basis(theta)
        self.forward = np.linalg.inv(self.backward)
        self.derivatives = {k: each @ self.forward for k, each in enumerate(derivatives, 1)}

    def _basis(self, theta: Array) -> tuple[Array, Array, Array]:
        """Return the modes and their first two derivatives by θ, as [angle, mode].

        Each mode has unit mean square.
        """
        m, degrees, s, c = self.m, self.degrees, np.sin(theta)[:, None], np.cos(theta)[:, None]
        sizes = [math.sqrt((2 * n + 1) / math.perm(n + m, 2 * m)) for n in degrees.tolist()]
        series = np.eye(degrees[-1] + 1)[:, degrees] * sizes
        P, P1 = (legval(c[:, 0], legder(series, m + k)).T for k in (0, 1))
        value = s**m * P
        first = m * c / s * value - s ** (m + 1) * P1
        # The second derivative follows from Legendre's equation.
        return value, first, -c / s * first - (degrees * (degrees + 1) - m**2 / s**2) * value

    def towards(self, theta: Array) -> Array:
        """Return the matrix that takes values on the rays to values at these angles."""
        with np.errstate(divide="ignore", invalid="ignore"):  # Only the derivatives hold 1/sin θ.
            return np.asarray(self._basis(theta)[0] @ self.forward)


harmonics = cache(Harmonics)
