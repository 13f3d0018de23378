"""What axisymmetry asks of the other keys."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError
from ..io import formula
from ..io.table import Table
from ..numerics.arrays import Array
from .sections import (
    AXIAL,
    FILLING,
    MOST_ANGLES,
    SHAPED,
    SHAPES,
    Initial,
    default_amplitude,
    spelling,
)

if TYPE_CHECKING:
    from .model import Parameters

Columns = tuple[tuple[float, ...], ...]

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
    "grid.core": 0.5,
    "scheme.integrator": "rk4",
    "scheme.implicit": "everywhere",
    "scheme.constraints": "free",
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
_SURVEYED_RADII, _SURVEYED_RAYS = 4000, 257
_LAST_HARMONIC = 1e-4  # A harmonic with this share of the largest holds 1e-8 of the energy.


def for_profile(preset: dict[str, Any], profile: object) -> dict[str, Any]:
    """A preset as it stands for those data. 1+log slicing forms a shock in a strong Brill wave."""
    name, values = str(spelling(profile)), dict(preset)
    if default_amplitude(name) != default_amplitude("gaussian"):
        values.pop("initial.amplitude", None)
    if name == "schwarzschild" and "gauge.lapse" in values:
        values["gauge.lapse"] = "shock-avoiding"  # The maximal lapse has no regular puncture.
    if name in AXIAL:
        values |= {"matter.model": "vacuum", "gauge.lapse": "shock-avoiding"}
        values |= {"search.tolerance": 1e-3}
    return values | (_BRILL if name == "brill" else {})


def shape_on_rays(initial: Initial, table: Columns) -> tuple[Array, Array]:
    """Return radii, and a pulse's shape at them on rays from the axis to the equator."""
    size = initial.centre + initial.width
    if table:
        radii, column, *_ = map(np.array, table)
        size = radii[-1] / 100
    r = np.geomspace(1e-3 * min(initial.width, size), 1e4 * size, _SURVEYED_RADII)
    theta = np.linspace(0, np.pi / 2, _SURVEYED_RAYS)[:, None]
    rho, z = r * np.sin(theta), r * np.cos(theta)
    places = {"r": np.hypot(rho, z / initial.stretch), "rho": rho, "z": z}
    if table:
        return r, np.interp(places["r"], radii, column, right=0)
    values = places | {"centre": initial.centre, "width": initial.width}
    tree = formula.parse(SHAPES.get(initial.profile) or initial.formula or "0", tuple(values))
    return r, np.nan_to_num(np.broadcast_to(formula.evaluate(tree, values), rho.shape))


@lru_cache(8)
def _harmonics_needed(initial: Initial, table: Columns) -> int:
    """Return how many even harmonics in θ hold all of a pulse's shape that matters."""
    shape = shape_on_rays(initial, table)[1]
    spectrum = abs(np.fft.rfft(np.vstack([shape, shape[-2:0:-1]]), axis=0)).max(axis=1)
    return int(np.flatnonzero(spectrum >= _LAST_HARMONIC * spectrum.max())[-1]) + 1


def usual_angles(initial: Initial, table: Table | None) -> int:
    """Return enough angles for the data, and for what usually becomes of them."""
    if initial.profile == "brill-lindquist":
        return 8 + math.ceil(2 * initial.separation / FILLING)
    least = _ANGLES.get(initial.profile, _PULSE_ANGLES)
    if initial.profile == "formula" or (initial.profile in SHAPED and initial.eccentricity):
        columns = tuple(map(tuple, table.columns.values())) if table else ()
        least = max(least, _harmonics_needed(initial, columns))
    if least > MOST_ANGLES:
        raise InputError(
            f"the data vary so quickly with the angle that they need over {MOST_ANGLES} rays, "
            "which is the limit: widen them, or move them nearer to the origin"
        )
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
