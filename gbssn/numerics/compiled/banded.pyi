from ..arrays import Array
from ..line.pattern import Pattern

LARGEST_BLOCK: int

class BandedSolver:
    half_width: int
    def __init__(self, pattern: Pattern) -> None: ...
    def factor(self, values: Array, shift: float) -> bool: ...
    def solve(self, x: Array) -> None: ...
