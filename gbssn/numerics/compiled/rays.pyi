from collections.abc import Mapping

from ..arrays import Array, Indices

class Bands:
    def __init__(self, first: Indices, weights: Array) -> None: ...
    def subtract(self, kinds: Indices, strengths: Array, u: Array, out: Array) -> None: ...

class Rays:
    def __init__(
        self,
        entries: Mapping[str, object],
        inputs: int,
        outputs: int,
        grid: Array,
        parameters: Array,
        ghosts: tuple[Array, ...],
        table: Indices,
        derivatives: Bands,
    ) -> None: ...
    def call(self, name: str, u: Array, t: float, out: Array) -> None: ...

class Modes:
    def __init__(
        self,
        kinds: Indices,
        forward: Array,
        backward: Array,
        first_free: Indices,
        continuation: Array,
    ) -> None: ...
    def regularize(self, u: Array) -> None: ...
