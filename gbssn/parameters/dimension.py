"""The dimension D of a job's spacetime, as pages and stored results know it."""

from collections.abc import Mapping
from typing import Any

from ..generated.relations import unit_area

USUAL = 4.0


def dimension_in(values: Mapping[str, Any]) -> float:
    """Return the D of a result's stored parameters."""
    return float(values.get("gravity.dimension", USUAL))


def constants(dimension: float) -> dict[str, float]:
    """Return the values of the symbols through which a page or a kernel knows the dimension."""
    return {"dimension": dimension, "unit_area": unit_area(dimension)}
