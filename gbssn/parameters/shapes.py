"""The shape of a pulse, as a formula that can be sampled anywhere."""

from typing import NamedTuple

import numpy as np

from ..io.text import formula
from ..numerics.arrays import Array


class Shape(NamedTuple):
    """`extent` and `width` are those of the page, or for a typed formula only a first guess."""

    text: str
    options: tuple[tuple[str, float], ...]
    extent: float
    width: float
    is_axial: bool

    def parsed(self) -> formula.Tree:
        return formula.parse(self.text, ("r", *dict(self.options), *("rho", "z") * self.is_axial))

    def at(self, r: Array, rho: Array, z: Array) -> Array:
        """Return the shape at these points, which may be complex."""
        values = formula.evaluate(self.parsed(), {"r": r, "rho": rho, "z": z, **dict(self.options)})
        return np.broadcast_to(values, r.shape)
