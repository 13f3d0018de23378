"""The symmetries that a spacetime can have, and what each means for the rest of a job."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Symmetry(NamedTuple):
    """What a job must know of its symmetry. `spacetime/symmetries.py` adds the evolution."""

    has_angles: bool  # Its grid has rays, and its data may depend on the angle.
    required: Mapping[str, Any]  # These keys must have these values.
    robust_slicings: tuple[str, ...]  # The one that fails least often comes first.
    finest_level: int  # A run's errors may need a grid that is √2 to this power times as fine.
    dispersal_rule: str  # This names one of the background's relations.
    probed: tuple[str, ...]  # These are recorded at output.radii, beside the matter and the mass.
    tube: tuple[float, ...]  # Waves go to infinity from these shares of the world tube's radius.


SYMMETRIES = {
    "spherical": Symmetry(
        has_angles=False,
        required={},
        robust_slicings=("maximal", "shock-avoiding", "1+log"),
        finest_level=4,
        dispersal_rule="dispersed_share",
        probed=("clock_rate",),
        tube=(1,),
    ),
    "axial": Symmetry(
        has_angles=True,
        required={
            "grid.map": "log",
            "scheme.integrator": "rk4",
            "scheme.constraints": "free",
            "search.masses": False,
            "initial.direction": "time-symmetric",
            "initial.frequency": 0,
        },
        robust_slicings=("shock-avoiding", "1+log"),
        finest_level=2,  # A run's cost grows as the cube of its resolution.
        dispersal_rule="dispersed_axial_share",
        probed=("clock_rate", "psi4_20", "psi4_40"),
        tube=(1 / 2, 3 / 5, 3 / 4, 1),
    ),
}


# Black holes in axisymmetry are evolved with these values. Z4c removes the constraint violations
# that a puncture leaves behind, and more dissipation would spread its errors across the rays.
MOVING_PUNCTURES = {
    "gauge.lapse": "1+log",
    "gauge.shift": "puncture-gamma-driver",
    "gauge.advective": True,
    "scheme.formulation": "z4c",
    "scheme.dissipation": 0.25,
}
