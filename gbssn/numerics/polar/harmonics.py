"""Functions of θ with a mirror at the equator, known on the Gauss–Legendre rays above it."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre
from numpy.polynomial.legendre import leggauss

from ..arrays import Array


class Angles(NamedTuple):
    theta: Array  # from the axis
    weights: Array  # of a mean over the sphere


@cache
def angles(count: int) -> Angles:
    cosines, weights = leggauss(2 * count)
    return Angles(np.arccos(cosines[: count - 1 : -1]), weights[: count - 1 : -1].copy())


class Harmonics:
    """Those P_l^m that a field has: as many as there are rays, with l even or odd."""

    def __init__(self, count: int, m: int, is_odd: bool) -> None:
        self.m, theta = m, angles(count).theta
        self.degrees = m + (m + is_odd) % 2 + 2 * np.arange(count)
        self.backward = self._basis(theta, 0)
        self.forward = np.linalg.inv(self.backward)
        self.derivatives = {k: self._basis(theta, k) @ self.forward for k in (1, 2)}

    def _basis(self, theta: Array, derivative: int) -> Array:
        """[angle, mode], each of unit mean square."""
        m, s, c, columns = self.m, np.sin(theta), np.cos(theta), []
        for degree in self.degrees.tolist():
            size = math.sqrt((2 * degree + 1) / math.perm(degree + m, 2 * m))
            P, P1 = (size * Legendre.basis(degree).deriv(m + k)(c) for k in (0, 1))
            value = s**m * P
            if derivative == 0:
                columns.append(value)
                continue
            slope = m * c / s * value - s ** (m + 1) * P1
            bend = -c / s * slope - (degree * (degree + 1) - m**2 / s**2) * value  # Legendre's
            columns.append(slope if derivative == 1 else bend)
        return np.array(columns).T

    def towards(self, theta: Array) -> Array:
        """The matrix that takes values on the rays to values at these angles."""
        return np.asarray(self._basis(theta, 0) @ self.forward)


harmonics = cache(Harmonics)
