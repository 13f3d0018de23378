"""Quadrature weights for an integrand that is rⁿ times an even function, for any real n."""

import numpy as np

from ..arrays import Array
from .grid import Grid

_CORRECTED = 3  # This many weights at the origin are corrected, and each gains two orders.


def shell_weights(grid: Grid, n: float) -> Array:
    """Return the weights of the midpoint rule, with Navot's corrections at the origin.

    The rule needs none if n is even, since the whole integrand is then smooth and even.
    """
    weights = grid.slopes[0].copy()
    if grid.mirrored and n % 2:
        from scipy.special import zeta

        powers, places = n + 2 * np.arange(_CORRECTED), np.arange(_CORRECTED) + 0.5
        errors = (2.0**-powers - 1) * zeta(-powers)  # This is Hurwitz's ζ(−power, 1/2).
        weights[:_CORRECTED] *= 1 - np.linalg.solve(places ** powers[:, None], errors)
    return np.asarray(weights)
