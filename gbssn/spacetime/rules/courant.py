"""Explicit steps, which a spacetime with a fluid takes so that its shocks do not oscillate."""

import math

import numpy as np

from ...numerics.arrays import Array
from ...numerics.compiled.stages import ConstrainedStepper
from ...numerics.line.problem import LineProblem
from ...numerics.stepping.integrators import finite
from ...numerics.stepping.tableaus import COURANT, EXPLICIT
from ...parameters.model import Parameters
from ..measure.reading import Reading


class CourantSteps:
    """Steps that are cut into at most `time.substeps` parts, each within the Courant condition."""

    def __init__(self, p: Parameters) -> None:
        self._tableau, self._most_parts = EXPLICIT[p.scheme.integrator], p.time.substeps
        self._courant = COURANT * min(p.time.step_scale, 1)
        self._stepper: tuple[LineProblem, ConstrainedStepper] | None = None

    @staticmethod
    def crossings(reading: Reading) -> float:
        """Return the largest number of cells that a signal crosses in unit time."""
        cells = reading.indices.grid.slopes[0, :-1]
        rates = reading["fastest_speed"][:-1] / cells + reading["fastest_decay"][:-1] / 4
        return float(np.max(rates))

    def limited(self, dt: float, reading: Reading) -> float:
        """Return `dt`, or the longest step that needs no more parts than are allowed."""
        return min(dt, self._most_parts * self._courant / self.crossings(reading))

    def step(
        self, problem: LineProblem, u: Array, time: float, dt: float, crossings: float
    ) -> Array:
        if not (self._stepper and self._stepper[0] is problem):
            evolved, jacobian, elliptic = problem.kernel.evolved, None, None
            if evolved < len(u):
                jacobian, elliptic = problem.jacobian_entry, problem.pattern.of_fields_from(evolved)
            stepper = ConstrainedStepper(
                self._tableau, problem.evaluator, problem.mass, jacobian, elliptic
            )
            self._stepper = problem, stepper
        parts = max(math.ceil(dt * crossings / self._courant - 1e-6), 1)
        return finite(self._stepper[1].steps(u, time, dt / parts, parts), time + dt)
