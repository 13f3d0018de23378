from ..arrays import Array, Indices
from ..stepping.tableaus import ExplicitTableau

class Evaluator:
    def __init__(
        self,
        entries: dict[str, object],
        inputs: int,
        grid: Array,
        parameters: Array,
        reach: int,
        ghosts: tuple[Indices, Indices, Indices, Array],
    ) -> None: ...
    def load(self, rows: Array, first: int = 0) -> None: ...
    def loaded(self) -> Array: ...
    def call(self, capsule: object, t: float, out: Array) -> None: ...

class WindowStepper:
    def __init__(
        self,
        tableau: ExplicitTableau,
        window: Evaluator,
        fields: int,
        n: int,
        spans: Indices,
        grids: Array,
        rules: Indices,
        is_fused: bool,
        has_rows: bool,
    ) -> None: ...
    def steps(
        self, u: Array, given: Array, t: float, dt: float, count: int, inverse: Array
    ) -> Array | None: ...
