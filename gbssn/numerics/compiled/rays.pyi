from collections.abc import Mapping

from ..arrays import Array, Indices

class Rays:
    def __init__(
        self,
        entries: Mapping[str, tuple[object, int]],
        outputs: int,
        grid: Array,
        parameters: Array,
        ghosts: tuple[Array, ...],
        primary: Indices,
        derived: Indices,
        matrices: Array,
    ) -> None: ...
    def call(self, name: str, u: Array, t: float, out: Array) -> None: ...

class Modes:
    def __init__(
        self,
        kinds: Indices,
        forward: Array,
        backward: Array,
        damping: Array,
        first_free: Indices,
        continuation: Array,
    ) -> None: ...
    def regularize(self, u: Array) -> None: ...
    def damp(self, u: Array, strengths: Array) -> None: ...
