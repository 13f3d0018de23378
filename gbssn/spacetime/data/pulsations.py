"""Find the radial modes of a fluid star, as a Sturm–Liouville problem within its surface."""

import numpy as np

from ...numerics.arrays import Array
from .hydrostatic import Equilibrium


def radial_modes(star: Equilibrium, count: int, cells: int) -> tuple[Array, Array, Array]:
    """Return the lowest values of ω², the areal radii, and each mode's displacement there.

    The kernel gives X′ = aX + bY and Y′ = (c + ω²d)X + fY, where X vanishes at the centre and Y at
    the surface. Integrating factors remove a and f, and linear finite elements do the rest.
    """
    from scipy.linalg import eigh_tridiagonal

    edges = star.surface * np.sin(np.linspace(0, np.pi / 2, cells + 1))  # Sound is slow far out.
    widths = np.diff(edges)
    rows = star.rows(edges[:-1] + widths / 2)
    a, b, c, d, f = (rows[f"pulsation_{name}"] for name in "abcdf")
    factor = np.exp(np.cumsum((a - f) * widths) - (a - f) * widths / 2)

    def at_nodes(of_cells: Array) -> Array:
        return np.asarray(of_cells + np.append(of_cells[1:], 0))

    stiffness, inertia = -factor / (b * widths), at_nodes(factor * d * widths / 2)
    diagonal = (at_nodes(stiffness) - at_nodes(factor * c * widths / 2)) / inertia
    beside = -stiffness[1:] / np.sqrt(inertia[:-1] * inertia[1:])
    squares, vectors = eigh_tridiagonal(diagonal, beside, select="i", select_range=(0, count - 1))
    displacements = vectors.T / np.sqrt(inertia) * np.exp(np.cumsum(a * widths)) / edges[1:] ** 2
    return squares, edges[1:], displacements / displacements[:, -1:]
