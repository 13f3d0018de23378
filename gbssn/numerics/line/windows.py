"""Cut a grid into overlapping windows, on each of which an explicit step fits in the cache."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..compiled.evaluator import Evaluator, WindowStepper
from ..problem import Problem
from ..stepping.tableaus import ExplicitTableau

_CACHE = 4000  # The level 1 cache of most processors holds this many numbers.


class Windows:
    """The compiled explicit steps of a problem in one dimension."""

    def __init__(
        self,
        problem: Problem,
        tableau: ExplicitTableau,
        rows: Array,
        evaluator_of: Callable[[int], Evaluator],
    ) -> None:
        self.tableau, stages = tableau, tableau.stages
        kernel, (fields, n) = problem.kernel, problem.shape
        # The rows of the boundary conditions are wrong at a cut end too.
        overlap = stages * kernel.reach + max((row.depth + 1 for row in kernel.rows), default=0)
        overlap = -(-overlap // 8) * 8
        length = max(_CACHE // (stages * fields + 2) // 8 * 8, 16 * overlap, 64)
        if n <= length:
            length, spans = n, [(0, 0, n)]
        else:
            kept, is_ring = length - 2 * overlap, kernel.left.ghosts == "periodic"
            spans = [(k - overlap, k, min(k + kept, n)) for k in range(0, n, kept)]
            if not is_ring:
                inner = [span for span in spans[1:] if span[0] + length < n]
                spans = [(0, 0, kept), *inner, (n - length, kept * (len(inner) + 1), n)]
        reach = kernel.reach
        points = np.array(spans)[:, :1] + np.arange(-reach, length + reach)
        if len(spans) > 1 and is_ring:
            points %= n
        self._problem, self._algebraic = problem, np.nonzero(problem.mass == 0)
        field, point = self._algebraic
        window = np.where(point < n // 2, 0, len(spans) - 1)
        rules = np.column_stack([field, point - np.array(spans)[window, 0], window])
        grids = rows[:, points + reach].transpose(1, 0, 2)
        is_fused = problem.grid.axes[0].is_uniform and "stage" in kernel.entry_points
        self._stepper = WindowStepper(
            tableau,
            evaluator_of(length),
            fields,
            n,
            np.array(spans),
            grids,
            rules,
            is_fused,
            bool(kernel.rows),
        )
        self._inverse: Array | None = None if len(rules) else np.empty((0, 0))

    def _inverted_rules(self, u: Array, t: float) -> Array:
        """Return the inverse Jacobian of the boundary conditions by the values that they fix."""
        edge, (field, point) = self._problem.pattern.edge, self._algebraic
        entries = edge.weight * self._problem.jacobian(u, t)[edge.source]
        rows = (edge.row == field[:, None]) & (edge.point == point[:, None])
        columns = (edge.column == field[:, None]) & (edge.point + edge.offset == point[:, None])
        block = np.nan_to_num(np.where(rows, entries, 0)) @ columns.T
        try:
            return np.linalg.inv(block)
        except np.linalg.LinAlgError:
            return np.full_like(block, np.nan)

    def steps(self, u: Array, t: float, dt: float, count: int) -> Array | None:
        """Take `count` steps, or return None if the boundary conditions are too nonlinear."""
        if self._inverse is None:
            self._inverse = self._inverted_rules(u, t)
        new = self._stepper.steps(u, self._problem.given, t, dt, count, self._inverse)
        if new is None:
            self._inverse = None
        return new
