"""The grids that a user can ask for."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..evolution.grids import layout_for
from ..numerics.grid import Grid, grid_for
from ..numerics.kernel import Kernel
from ..parameters.model import MOST_POINTS, Parameters


@dataclass(frozen=True)
class Interval:
    """`cells` equal cells from `start` to `stop`.

    A `map`, a sympy expression in one symbol, takes those to the coordinate of the equations.
    """

    start: float
    stop: float
    cells: int
    map: Any = None


def grid_of(kernel: Kernel, domain: Interval | Parameters) -> Grid:
    if isinstance(domain, Parameters):
        layout = layout_for(
            domain, domain.initial.centre + 2 * domain.initial.width, domain.initial.width
        )
        grid = layout.grid(layout.size)
        if grid.mirrored != (kernel.left.ghosts == "parity") or kernel.map_derivatives > 2:
            raise InputError(
                "the log grid needs PARITY on the left, and the paper's grid needs conditions "
                "there; both take derivatives up to the second"
            )
        return grid
    if not isinstance(domain, Interval):
        raise InputError(f"the grid is an Interval or Parameters, not {type(domain).__name__}")
    whole = isinstance(domain.cells, int | np.integer)
    if not (
        -math.inf < domain.start < domain.stop < math.inf
        and whole
        and 4 <= domain.cells <= MOST_POINTS
    ):
        raise InputError(f"{domain} needs start < stop, and from 4 to {MOST_POINTS:,} cells")
    count = max(kernel.map_derivatives, 1)
    mapping: Any = lambda x: [x, 1.0, *[0.0] * (count - 1)]  # noqa: E731
    if domain.map is not None:
        from ..kernels.compiler import numerical_map

        mapping = numerical_map(domain.map, count)
    grid = grid_for(kernel, float(domain.start), float(domain.stop), domain.cells, mapping)
    if not ((np.diff(grid.r) > 0).all() and (grid.slopes[0] > 0).all()):
        raise InputError(
            f"the map {domain.map} must rise throughout the interval, with a slope above 0"
        )
    return grid
