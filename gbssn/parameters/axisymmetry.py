"""What axisymmetry asks of the other keys."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .sections import AXIAL, FILLING, SHAPED, Initial, default_amplitude, spelling

if TYPE_CHECKING:
    from .model import Parameters

_NEEDED = {
    "grid.map": "log",
    "scheme.integrator": "rk4",
    "scheme.constraints": "free",
    "time.past_horizon": False,
    "output.infinity": False,
    "search.masses": False,
    "initial.direction": "time-symmetric",
    "initial.frequency": 0,
}
PRESET = {
    "grid.symmetry": "axial",
    "grid.map": "log",
    "grid.core": 0.5,
    "scheme.order": 6,
    "scheme.integrator": "rk4",
    "scheme.dissipation": 0.5,
    "time.substeps": 1,
    "initial.centre": 0.0,
    "initial.amplitude": 0.28,
    "search.tolerance": 1e-10,
}
# It collapses off the origin, where a smaller core would only shorten the steps. Those are far
# shorter than any change in it, and its grid cannot decide runs much closer to the threshold.
_BRILL = {"grid.core": 1.0, "grid.refine": False, "time.substeps": 4, "search.tolerance": 3e-3}
_ANGLES = {"brill": 64, "formula": 12}
_PULSE_ANGLES, _ANGLES_A_STRETCH = 6, 5.6


def for_profile(preset: dict[str, Any], profile: object) -> dict[str, Any]:
    """A preset as it stands for those data. 1+log slicing forms a shock in a strong Brill wave."""
    name, values = str(spelling(profile)), dict(preset)
    if default_amplitude(name) != default_amplitude("gaussian"):
        values.pop("initial.amplitude", None)
    if name in AXIAL:
        values |= {"matter.model": "vacuum", "gauge.lapse": "shock-avoiding"}
        values |= {"search.tolerance": 1e-3}
    return values | (_BRILL if name == "brill" else {})


def usual_angles(initial: Initial) -> int:
    """Enough for the data, and for what usually becomes of them."""
    if initial.profile == "brill-lindquist":
        return 8 + math.ceil(2 * initial.separation / FILLING)
    least = _ANGLES.get(initial.profile, _PULSE_ANGLES)
    return max(least, math.ceil(_ANGLES_A_STRETCH * initial.stretch))


def symmetry_conflicts(p: "Parameters") -> Iterator[str]:
    if not p.is_axial:
        for key, is_axial in (
            ("initial.profile", p.initial.profile in AXIAL),
            ("initial.eccentricity", p.initial.eccentricity),
            ("scheme.integrator", p.scheme.integrator == "rk4"),
        ):
            if is_axial:
                yield f"{key} = {p[key]} needs --preset axisymmetric"
        return
    for key, value in _NEEDED.items():
        if p[key] != value:
            yield f"in axisymmetry {key} must be {str(value).lower()}"
    if p.initial.profile not in (*SHAPED, *AXIAL):
        yield f"initial.profile = {p.initial.profile} needs spherical symmetry"
    if p.initial.radius == "areal":
        yield "initial.radius = areal needs spherical symmetry"
