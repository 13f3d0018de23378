"""Flat space at infinity: its boundary, the far field of a mass, and the rule for dispersal."""

from collections.abc import Mapping

from sympy import Expr, log, pi

from ...language.boundaries import Boundary, dirichlet
from ..geometry.slices import K, alpha
from ..model import FarField, density, dimension, mass, radius, time


def at_infinity(fields: Mapping[Expr, Expr]) -> Boundary:
    """Return the flat-space values as Dirichlet conditions at infinity.

    No signal arrives there in finite time, so extrapolation of low degree costs no accuracy. But in
    maximal slicing, which has no K, the lapse is elliptic and depends on the boundary at once.
    """
    conditions = tuple(dirichlet(u, 1 if u == alpha else u.offset) for u in fields)
    return Boundary(conditions, degree=2 if K in fields else 4)


flat = FarField(
    "flat",
    boundary=at_infinity,
    relations={
        "curvature_per_density": 8 * pi,
        # Outside the matter the spacetime is Schwarzschild's.
        "areal_radius": radius * (1 + mass / (2 * radius)) ** 2,
        "tortoise_radius": radius + 2 * mass * log((radius - 2 * mass) / (2 * abs(mass))),
        "light_delay": 2 * mass * log(1 + radius / mass),
        # Matter has dispersed once its largest density has fallen to this fraction of its peak. In
        # axisymmetry the Weyl curvature counts too, which falls only as a wave's amplitude does.
        "dispersed_share": 0.003,
        "dispersed_axial_share": 0.04,
        # Ingoing waves must also be weaker than this, which is a sixth of the critical solution's
        # amplitude.
        "weak_wave": 0.2,
        # Massive matter is unbound where this is positive. Its density is then below 0.3 of the
        # critical density for the expansion rate 1/time.
        "unbound": 0.3 - 8 * pi / 3 * density * time**2,
        # The next three guide a search, but never decide a reported outcome. Within an echo
        # the density never falls to this share of its peak, though it dips further as D rises.
        "dispersing_share": 0.3 / (1 + (dimension / 2 - 1) ** 2),
        # The echoes also sharpen as D rises, so the grid and the steps are finer by this factor.
        "refinement": (dimension + 2 + abs(dimension - 6)) / 8,
        # Critical solutions keep 2m/R near 0.5. Above the first of these values a run will
        # collapse, and a run that fails above the second was about to form a horizon.
        "collapsing_compactness": 0.65,
        "nearly_trapped_compactness": 0.8,
    },
)
