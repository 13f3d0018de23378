"""The mean profile of a high peak, which is the normalized two-point function of a spectrum."""

from collections.abc import Callable

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Array

_PANEL, _NODES = 0.05, 8  # The integral over ln k takes Gauss's rule on panels this wide, or less.
# Beyond this kr, sinc(kr) oscillates too fast for that rule and adds nothing, so it is faded out.
_FASTEST = 100
# A profile that still oscillates is cut off near this multiple of r_m, over this range of ln r.
_CUTOFF, _SHARPEST = 6, 1 / 6
_EDGE = 0.25  # The cut-off may add this share of the peak's height to −rζ′.
_FAINT = 1e-7


def _quadrature(power: Callable[[Array], Array], k: Array) -> tuple[Array, Array]:
    """Return the wavenumbers and the normalized weights of ∫𝒫 d ln k. `k` must sample 𝒫 well."""
    values = power(k)
    if values.min() < -1e-12 * values.max() or not max(values[[0, -1]]) < 0.01 * values.max():
        raise InputError("a power spectrum must be positive, and fall off at small and at large k")
    present = np.flatnonzero(values > 1e-12 * values.max())
    inside = np.s_[max(present[0] - 1, 0) : present[-1] + 2]
    x, total = np.log(k[inside]), np.cumsum(values[inside])
    of_peaks = np.interp(np.linspace(0, total[-1], 100), total, x)
    edges = np.union1d(np.linspace(x[0], x[-1], max(int(np.ptp(x) / _PANEL), 40)), of_peaks)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    k = np.exp(edges[:-1, None] + np.outer(np.diff(edges), nodes + 1) / 2).ravel()
    weights = np.outer(np.diff(edges), weights).ravel() * power(k)
    return k, weights / weights.sum()


def mean_profile(power: Callable[[Array], Array], k: Array) -> tuple[Array, Array]:
    """Return radii from 0 outwards, and the profile there, which is cut off far from its peak."""
    from scipy.special import erfc

    middle = k[power(k).argmax()]
    k, weights = _quadrature(power, k)

    def correlation(radius: float) -> float:
        x = radius * k[: np.searchsorted(k, 2 * _FASTEST / max(radius, 1e-300))]
        return float((np.sinc(x / np.pi) * np.exp(-((x / _FASTEST) ** 8))) @ weights[: len(x)])

    r = np.geomspace(1e-2, 1e9, 500) / middle
    values = np.array(list(map(correlation, r)))
    heights = -np.gradient(values, np.log(r))
    peak = int(np.argmax((np.diff(heights) < 0) & (heights[:-1] > heights.max() / 2)))
    # A profile that reaches further is cut off more gently, or its edge would collapse first.
    remaining = abs(values[r > 4 * r[peak]]).max()
    width = max(_SHARPEST, remaining / (_EDGE * heights[peak] * np.sqrt(np.pi)))
    centre = np.log(_CUTOFF * r[peak]) + 3.5 * (width - _SHARPEST)

    def cutoff(r: Array) -> Array:
        return np.asarray(erfc((np.log(r + 1e-300) - centre) / width) / 2)

    last = 1.3 * r[abs(values * cutoff(r)) > _FAINT][-1]
    r = r[peak] / 100 * np.sinh(np.arange(0, np.arcsinh(100 * last / r[peak]), 0.006))
    return r, np.array(list(map(correlation, r))) * cutoff(r)
