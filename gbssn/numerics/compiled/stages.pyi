from ..arrays import Array
from ..line.pattern import Pattern
from .evaluator import Evaluator

_Rows = tuple[tuple[float, ...], ...]

class Rosenbrock:
    def __init__(
        self,
        kernel: Evaluator,
        pattern: Pattern,
        tableau: tuple[float, _Rows, _Rows],
        tolerance: float,
    ) -> None: ...
    def step(self, whole: Evaluator, u: Array, dt: float, new: Array) -> bool: ...

def around_core(
    kernel: Evaluator,
    u: Array,
    t: float,
    dt: float,
    core: Array,
    seam: int,
    shares: Array,
    rates: Array,
) -> Array: ...
def unstable_points(
    speed: Array, cell: Array, decay: Array, wave: float, dt: float, most: int
) -> list[int]: ...
