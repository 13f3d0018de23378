"""Differentiate, interpolate and damp a field across the rays, and expand it in harmonics."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Indices
from ..grids.interpolation import lagrange_weights
from .angles import Angles

# Up to this many rays, the stencils are so wide that they are spectral in effect. Rays that crowd
# round a puncture count double.
FEW_RAYS = 32
# These are the half-widths of the stencils, for few rays and for more. A narrow stencil costs less,
# and keeps the errors of a puncture inside its horizon.
_DIFFERENCES, _DISSIPATION = (32, 6), (12, 5)


class Stencils(NamedTuple):
    """Stencils on the rays and their mirror images. Each array is indexed by [point, stencil]."""

    places: Array
    rays: Indices
    signs: Array

    def matrix(self, weights: Array, count: int) -> Array:
        """Return the matrix [stencil, ray] that applies these `weights`."""
        matrix = np.zeros((weights.shape[1], count))
        np.add.at(matrix, (np.arange(len(matrix)), self.rays), weights * self.signs)
        return matrix


def stencils(nodes: Array, indices: Indices, signs: tuple[int, int]) -> Stencils:
    """Return stencils of rays whose `indices` go on past both mirrors.

    A field is multiplied by the first of the `signs` at the axis, and the second at the equator.
    """
    turns, within = np.divmod(indices, 2 * len(nodes))
    is_image = within >= len(nodes)
    rays = np.where(is_image, 2 * len(nodes) - 1 - within, within)
    places = math.pi * turns + np.where(is_image, math.pi - nodes[rays], nodes[rays])
    return Stencils(places, rays, (1.0 * signs[0] * signs[1]) ** turns * signs[1] ** is_image)


def mirror_signs(m: int, is_odd: bool) -> tuple[int, int]:
    """Return the parities about the axis and the equator of harmonics with l even or odd."""
    return (-1) ** m, (-1) ** (m + is_odd)


def interpolation(nodes: Array, at: Array, signs: tuple[int, int], reach: int) -> Stencils:
    """Return the stencils that lie around each of the angles `at`, from 0 to π."""
    following = np.searchsorted(np.concatenate([nodes, math.pi - nodes[::-1]]), at)
    return stencils(nodes, following + np.arange(-reach, reach)[:, None], signs)


def _barycentric_weights(places: Array) -> Array:
    gaps = (places[:, None] - places) / np.ptp(places, axis=0) * 4
    gaps[np.diag_indices(len(places))] = 1
    return np.asarray(1 / gaps.prod(axis=1))


class Harmonics:
    """The operators on a field with the azimuthal number m, whose harmonics have l even or odd."""

    def __init__(self, angles: Angles, m: int, is_odd: bool) -> None:
        self.angles, self.m, self.signs = angles, m, mirror_signs(m, is_odd)
        self._is_narrow = angles.count * (2 if angles.share else 1) > FEW_RAYS
        self.reach = _DIFFERENCES[self._is_narrow]

    def _centred(self, reach: int) -> Stencils:
        indices = np.arange(self.angles.count) + np.arange(-reach, reach + 1)[:, None]
        return stencils(self.angles.nodes, indices, self.signs)

    @cached_property
    def derivatives(self) -> dict[int, Array]:
        """The matrices of the first and the second derivative by θ."""
        centred, centre, count = self._centred(self.reach), self.reach, self.angles.count
        weights = _barycentric_weights(centred.places)
        gaps = centred.places[centre] - centred.places
        gaps[centre] = math.inf
        first = weights / weights[centre] / gaps
        second = 2 * first * ((1 / gaps).sum(axis=0) - 1 / gaps)
        for each in (first, second):
            each[centre] = -each.sum(axis=0)
        _, slope, curvature = self.angles.mapped(self.angles.theta)
        by_theta = slope * first, slope**2 * second + curvature * first
        return {k: centred.matrix(each, count) for k, each in enumerate(by_theta, 1)}

    @cached_property
    def dissipation(self) -> Array:
        """The Kreiss–Oliger operator, which gives 1 for the shortest wave."""
        centred = self._centred(reach := _DISSIPATION[self._is_narrow])
        weights = _barycentric_weights(centred.places)
        weights *= np.sign(weights[reach]) / abs(weights).sum(axis=0)
        return centred.matrix(weights, self.angles.count)

    @cached_property
    def modes(self) -> tuple[Array, Array, Array]:
        """The eigenfunctions of the discrete Laplacian on the sphere, which tend to the P_l^m.

        They are given as the degrees l, the matrix from values to amplitudes, and its inverse.
        """
        theta, by_theta = self.angles.theta[:, None], self.derivatives
        laplacian = by_theta[2] + by_theta[1] / np.tan(theta)
        laplacian -= np.eye(len(theta)) * (self.m / np.sin(theta)) ** 2
        values, vectors = np.linalg.eig(-laplacian)
        order = np.argsort(values.real)
        # The real and imaginary parts of a vector span the same space as it and its conjugate.
        backward = np.where(values.imag < 0, vectors.imag, vectors.real)[:, order]
        backward /= np.sqrt(self.angles.weights @ backward**2)
        degrees = np.round(np.sqrt(values.real[order] + 0.25) - 0.5)
        return degrees, np.linalg.inv(backward), backward

    def towards(self, theta: Array) -> Array:
        """Return the matrix that takes values on the rays to values at these angles."""
        at = self.angles.mapped(theta)[0]
        around = interpolation(self.angles.nodes, at, self.signs, self.reach)
        return around.matrix(lagrange_weights(around.places, at), self.angles.count)


harmonics = lru_cache(64)(Harmonics)
