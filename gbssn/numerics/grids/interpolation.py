"""Interpolate with polynomials, and differentiate the interpolant."""

from collections.abc import Sequence
from math import factorial

import numpy as np

from ..arrays import Array


def lagrange_weights(nodes: Array, at: Array | float) -> Array:
    """Return w such that p(at) = Σ w[k]·p(nodes[k]). Further axes of `nodes` and `at` broadcast."""
    weights = np.ones((len(nodes), *np.broadcast(nodes[0], at).shape), np.result_type(at, 1.0))
    nodes = np.expand_dims(nodes, tuple(range(1, 1 + weights.ndim - np.ndim(nodes))))
    for j, other in enumerate(nodes):
        gaps = nodes - other
        gaps[j] = 1
        factors = (at - other) / gaps
        factors[j] = 1
        weights *= factors
    return weights


def derivative_weights(nodes: Sequence[float], at: float, derivative: int) -> Array:
    """Return w such that the given derivative of a polynomial p at `at` is Σ w[k]·p(nodes[k])."""
    span = max(nodes) - min(nodes) or 1.0
    powers = np.vander((np.array(nodes) - at) / span, increasing=True).T
    moments = np.eye(len(nodes))[derivative] * factorial(derivative) / span**derivative
    return np.asarray(np.linalg.solve(powers, moments), float)


def resample(x: Array, values: Array, at: Array, points: int = 8) -> Array:
    """Interpolate along the last axis, through the nearest `points` nodes of an increasing `x`."""
    points = min(points, len(x))
    first = np.clip(np.searchsorted(x, at) - points // 2, 0, len(x) - points)
    window = first + np.arange(points)[:, None]
    weights = lagrange_weights(x[window], at)
    # Interpolating the differences from one of the values reproduces a constant exactly. They are
    # summed one at a time, since large temporary arrays are slow to allocate.
    anchor = np.take(values, window[points // 2], -1)
    terms = ((np.take(values, k, -1) - anchor) * w for k, w in zip(window, weights, strict=True))
    return np.asarray(anchor + sum(terms))


def running_integral(values: Array) -> Array:
    """Return the integral from the first of some values to each, if they lie a unit apart."""
    nodes, weights = np.polynomial.legendre.leggauss(4)
    x = np.arange(float(len(values)))
    inside = resample(x, values, (x[:-1, None] + (nodes + 1) / 2).ravel())
    return np.append(0, np.cumsum(inside.reshape(-1, len(nodes)) @ weights / 2))
