from collections.abc import Callable

from ..arrays import Array
from ..line.pattern import Pattern
from ..line.stretches import Course, Watch
from ..line.zones import Splitting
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

class ZoneStepper:
    def __init__(
        self,
        tableau: ExplicitTableau,
        shares: Array,
        blend: float,
        coarseness: float,
        wave: float,
        reach: int,
    ) -> None: ...
    def plan(
        self, speed: Array, decay: Array, cell: Array, length: float, most: int, dropped: int
    ) -> tuple[int, int, int]: ...
    def step(
        self, kernel: Evaluator, u: Array, t: float, dt: float, core: Array, seam: int
    ) -> Array: ...
    def stretch(
        self,
        kernel: Evaluator,
        u: Array,
        cell: Array,
        core_of: Callable[[int], Rosenbrock],
        watch: Watch,
        course: Course,
        splitting: Splitting,
        stable: float,
    ) -> tuple[list[list[float]], list[Array]]: ...

class ConstrainedStepper:
    def __init__(
        self,
        tableau: ExplicitTableau,
        kernel: Evaluator,
        mass: Array,
        jacobian: object,
        elliptic: Pattern | None,
    ) -> None: ...
    def steps(self, u: Array, t: float, dt: float, count: int) -> Array: ...

class Trapezoid:
    def __init__(
        self,
        kernel: Evaluator,
        jacobian: object,
        pattern: Pattern,
        is_held: bool,
        tolerances: tuple[float, float, float],
    ) -> None: ...
    def steps(self, u: Array, t: float, dt: float, count: int) -> Array | None: ...
