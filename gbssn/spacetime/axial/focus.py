"""Choose where an axisymmetric grid crowds its points: on the curvature's peak, or on a hole.

A focus moves and shrinks in steps, so that neighbouring runs of a search share their grids.
"""

import math

import numpy as np

from ...numerics.arrays import Array
from ..state import Focus
from .grids import PolarGrid

_REFINEMENT = 0.7  # A focus shrinks by so many e-folds at once. Any excess would shorten the steps.
_SLACK = 2  # It widens again once the curvature would do with one this many times as wide.
# Curvature that lies more than this many of its own lengths from a focus gains nothing from a
# narrower one.
_OFF_CENTRE = 3
_LEAST_OFF_CENTRE = 2  # Off the centre, a focus must resolve the other peak and what lies between.
_GAIN = 1.3  # A focus moves if it can be narrower by this factor in another place.
_NEED = 3  # No focus is needed where the log grid has this many times the points that it would add.
_HOLE_WIDTH, _HOLE_WEIGHT = 0.5, 2.5  # The width of a hole's focus is in units of its mass.
_DRIFT = 0.3  # A hole's focus follows once it has moved or grown by this share of its width.


def _usual_density(grid: PolarGrid, z: float) -> float:
    """Return dx/dr of the log grid without a focus, at the height `z` on the axis."""
    plain = grid._replace(focus=None).radial()
    return grid.layout.spacing / float(np.interp(z, plain.r[:-1], plain.slopes[0, :-1]))


def on_curvature(
    grid: PolarGrid, weight: float, lengths: Array, rho: Array, z: Array
) -> Focus | None:
    """Return the focus for a slice whose radii of curvature, in coordinates, are the `lengths`."""

    def narrowest(height: float) -> float:
        return math.sqrt((squares + ((z - height) / reach) ** 2).min())

    reach = _OFF_CENTRE * weight
    squares, old = lengths**2 + (rho / reach) ** 2, grid.focus
    peak = squares.argmin()
    least, height = math.sqrt(squares.flat[peak]), old.z if old else 0.0
    if (length := narrowest(height)) > _GAIN * least:
        height = float(z.flat[peak]) * (narrowest(0) > _GAIN * least)
        length = narrowest(height)
    weight = max(weight, _LEAST_OFF_CENTRE) if height else weight
    wanted = weight * grid.layout.core_share * length
    if old and height == old.z and 1 / _SLACK < old.width / wanted < math.exp(_REFINEMENT / 2):
        return old
    if wanted * _usual_density(grid, height) > _NEED * weight:
        return None
    core = grid.layout.core(grid.size)
    width = core * math.exp(_REFINEMENT * round(math.log(wanted / core) / _REFINEMENT))
    height = round(2 * height / width) * width / 2
    if not height and width >= weight * core:
        return None
    # At the origin the focus and its mirror image add up.
    return Focus(height, width, weight if height else weight / 2)


def on_hole(grid: PolarGrid, z: float, mass: float) -> Focus | None:
    """Return the focus for a hole of this `mass`, whose puncture is at `z`."""
    width, old = _HOLE_WIDTH * mass, grid.focus
    z *= z > width / 2
    weight = _HOLE_WEIGHT
    if not z:  # The log grid does part of the work.
        weight -= _usual_density(grid, mass) * mass / 4
    if weight <= 0:
        return None
    is_alike = old and max(abs(z - old.z), abs(width - old.width)) < _DRIFT * width
    if old and is_alike and bool(z) == bool(old.z) and abs(weight - old.weight) < _DRIFT:
        return old
    return Focus(z, width, weight)
