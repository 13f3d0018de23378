"""Define the types that the numerical modules share."""

from typing import Any, Protocol

from numpy.typing import NDArray

Array = NDArray[Any]
Indices = NDArray[Any]  # the elements are np.intp


class Solver(Protocol):
    def solve(self, x: Array) -> None:
        """Overwrite the right-hand side `x` with the solution."""
