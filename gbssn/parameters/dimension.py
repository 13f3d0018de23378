"""Spheres and horizons in a spacetime of any real dimension D, with G = 1."""

import math
from collections.abc import Mapping
from typing import Any

USUAL = 4.0


def dimension_in(values: Mapping[str, Any]) -> float:
    """Return the D of a result's stored parameters."""
    return float(values.get("gravity.dimension", USUAL))


def unit_area(dimension: float) -> float:
    """Return the area of a unit sphere of symmetry, which is 4π for D = 4."""
    half = (dimension - 1) / 2
    return 4 * math.pi if dimension == USUAL else 2 * math.pi**half / math.gamma(half)


def constants(dimension: float) -> dict[str, float]:
    """Return the values of the symbols through which a page or a kernel knows the dimension."""
    return {"dimension": dimension, "unit_area": unit_area(dimension)}


def extra_falloff(dimension: float) -> float:
    """Return the power of 1/r by which a spherical wave falls off faster than it does for D = 4."""
    return (dimension - USUAL) / 2


def horizon_radius(mass: Any, dimension: float) -> Any:
    """Return the areal radius of a static black hole with the size of this mass: 2|M| for D = 4."""
    per_mass = 16 * math.pi / ((dimension - 2) * unit_area(dimension))
    return (per_mass * abs(mass)) ** (1 / (dimension - 3))
