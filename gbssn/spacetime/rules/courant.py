"""Explicit steps, which a spacetime with a fluid takes so that its shocks do not oscillate."""

import math

import numpy as np

from ...numerics.arrays import Array
from ...numerics.compiled.stages import ConstrainedStepper
from ...numerics.line.problem import LineProblem
from ...numerics.stepping.integrators import finite
from ...numerics.stepping.tableaus import EXPLICIT
from ...parameters.model import Parameters
from ..measure.reading import Reading

# A signal crosses this many cells in one part of a step, and never more than the second.
_COURANT, _LARGEST_COURANT = 0.5, 0.6


class CourantSteps:
    """Steps that are cut into `time.substeps` parts, each within the Courant condition."""

    def __init__(self, p: Parameters) -> None:
        self._tableau, self._parts = EXPLICIT[p.scheme.integrator], p.time.substeps
        self._reach = self._parts * _COURANT * p.time.step_scale
        self._stepper: tuple[LineProblem, ConstrainedStepper] | None = None

    @staticmethod
    def crossings(reading: Reading) -> float:
        """Return the largest number of cells that a signal crosses in unit time."""
        cells = reading.indices.grid.slopes[0, :-1]
        rates = reading["fastest_speed"][:-1] / cells + reading["fastest_decay"][:-1] / 4
        return float(np.max(rates))

    def limited(self, dt: float, reading: Reading) -> float:
        """Return a step that is shorter than `dt` and stable, and that is smooth in both limits."""
        return 1 / math.hypot(1 / dt, self.crossings(reading) / self._reach)

    def step(self, problem: LineProblem, u: Array, time: float, dt: float, crossings: float) -> Array:
        if not (self._stepper and self._stepper[0] is problem):
            pattern, evolved = problem.pattern, problem.kernel.evolved
            elliptic = pattern.of_fields_from(evolved) if evolved < len(u) else None
            stepper = ConstrainedStepper(self._tableau, problem.evaluator, pattern.mass, elliptic)
            self._stepper = problem, stepper
        parts = max(self._parts, math.ceil(dt * crossings / _LARGEST_COURANT))
        return finite(self._stepper[1].steps(u, time, dt / parts, parts), time + dt)
