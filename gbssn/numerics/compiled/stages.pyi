from ..arrays import Array
from ..line.pattern import Pattern
from ..stepping.tableaus import ExplicitTableau, RosenbrockTableau
from .evaluator import Evaluator

class Rosenbrock:
    def __init__(
        self,
        kernel: Evaluator,
        jacobian: object,
        pattern: Pattern,
        tableau: RosenbrockTableau,
        tolerance: float,
    ) -> None: ...
    def step(self, whole: Evaluator, u: Array, dt: float, new: Array) -> bool: ...

class OuterStepper:
    def __init__(self, tableau: ExplicitTableau, shares: Array) -> None: ...
    def step(
        self, kernel: Evaluator, u: Array, t: float, dt: float, core: Array, seam: int
    ) -> Array: ...

def unstable_points(
    speed: Array, cell: Array, decay: Array, wave: float, dt: float, most: int
) -> list[int]: ...

class ConstrainedStepper:
    def __init__(
        self, tableau: ExplicitTableau, kernel: Evaluator, mass: Array, jacobian: object, elliptic: Pattern | None
    ) -> None: ...
    def steps(self, u: Array, t: float, dt: float, count: int) -> Array: ...
