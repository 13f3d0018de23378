from collections.abc import Sequence

from ..arrays import Array
from ..box.tiles import Layout
from ..stepping.tableaus import ExplicitTableau

class TileStepper:
    def __init__(
        self,
        tableau: ExplicitTableau,
        layout: Layout,
        parameters: Array,
        parts: Sequence[object],
        patches: Sequence[tuple[int, int, int, int, object]],
    ) -> None: ...
    def step(
        self,
        tile: Sequence[int],
        u: Array,
        given: Array,
        halo: Array,
        t: float,
        dt: float,
        new: Array,
        most: Array | None,
    ) -> None: ...
    def apply(
        self,
        tile: Sequence[int],
        u: Array,
        given: Array,
        halo: Array,
        t: float,
        capsule: object,
        box: Sequence[int],
        out: Array,
        weight: float = 1,
        known: Array | None = None,
    ) -> None: ...
    def numbers(self, capsule: object, t: float, out: Array) -> None: ...
