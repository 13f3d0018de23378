"""Say where a matrix is singular, in terms of the fields and the coordinates."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..grids.grid import Grid
from ..kernel import Kernel

Namer = Callable[[int, int], str]  # A namer describes the unknown for a field and a point.


def place_name(kernel: Kernel, axes: Sequence[Grid], point: int) -> str:
    """Return the coordinates of a point as text, such as "x = 0.5, y = 0"."""
    indices = np.unravel_index(point, [*map(len, axes)])
    along = zip(kernel.coordinates, axes, indices, strict=True)
    return ", ".join(f"{name} = {grid.r[k]:.2g}" for name, grid, k in along)


def unknown_name(kernel: Kernel, axes: Sequence[Grid], field: int, point: int) -> str:
    return f"{kernel.fields[field]} at {place_name(kernel, axes, point)}"


def diagnosis(matrix: Any, name: Callable[[int], str]) -> str:
    """Say what is wrong with a sparse matrix that cannot be solved. `name` names its unknowns."""
    from scipy.sparse import coo_array, csc_array, diags_array, eye_array
    from scipy.sparse.linalg import splu

    entries, size = coo_array(matrix), matrix.shape[0]
    if len(bad := entries.row[~np.isfinite(entries.data)]):
        return f"the equation for {name(bad.min())} has a derivative that is not finite"
    if not (rows := abs(entries) @ np.ones(size)).all():
        return f"the equation for {name(rows.argmin())} does not depend on the unknowns"
    # One step of inverse iteration approximates the null vector.
    regularized = csc_array(diags_array(1 / rows) @ entries + 1e-10 * eye_array(size))
    try:
        free = splu(regularized).solve(np.random.default_rng(0).normal(size=size))
    except RuntimeError:
        free = 1 / (abs(entries).T @ np.ones(size) + 1e-300)
    return f"the equations do not determine {name(abs(free).argmax())}"
