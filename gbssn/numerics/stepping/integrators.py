"""The time integrators. A step depends on nothing but its arguments, and smoothly on them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from ...errors import UNSTABLE, NumericalError
from ..arrays import Array
from ..compiled.vectors import combine, summarize
from ..problem import Problem
from .newton import (
    OWN_TOLERANCE,
    TOLERANCE,
    field_scales,
    newton,
    own_sizes,
    relative_size,
    solve_constraints,
    stalled,
)
from .tableaus import EXPLICIT, ROSENBROCK, ExplicitTableau, RosenbrockTableau


def crank_nicolson(problem: Problem, u: Array, t: float, dt: float) -> Array:
    """Return one step of second order, at whose end the algebraic rows hold exactly."""
    terms = np.empty((2, *u.shape))
    problem.residual(u, t, terms[0])

    def defect(new: Array) -> Array:
        np.subtract(new, u, out=terms[1])
        result = problem.residual(new, t + dt)
        combine(result, result, (1.0, -2 / dt), terms, problem.mass)
        return result

    return newton(problem, u, t + dt, 2 / dt, defect)


def gauss_seidel(problem: Problem, u: Array, t: float, dt: float) -> Array:
    """Return a Crank–Nicolson step by pointwise relaxation, which needs the Courant condition."""
    known = u + dt / 2 * problem.mass * problem.residual(u, t)
    new, previous = u.copy(), np.inf
    for _ in range(500):
        update = new.copy()
        problem.relax(new, t + dt, dt / 2, known)
        update -= new
        size = relative_size(update, field_scales(new))
        if size < TOLERANCE:  # The iteration goes on while a small field still converges.
            if not OWN_TOLERANCE < (own := own_sizes(update, new, u).max()) < previous:
                return new
            previous = own
        if not size < 1e6:
            break
    raise stalled("Gauss–Seidel, which needs a small step,", problem, t + dt, update, u)


def finite(u: Array, t: float, advice: str = "") -> Array:
    """Return `u`, or fail if any of its values is not finite."""
    if not summarize(u.reshape(1, -1), 0, u.size)[0][2] < np.inf:
        raise NumericalError(f"the solution stopped being finite at t = {t:.6g}{advice}")
    return u


def rosenbrock_step(
    tableau: RosenbrockTableau, problem: Problem, u: Array, t: float, dt: float
) -> tuple[Array, Array]:
    """Return one linearly implicit step and its error. It needs one factorization in all."""
    solver = problem.factor(u, t, 1 / (tableau.gamma * dt))
    drive, mass = problem.time_derivative(u, t), problem.mass
    stages, point = np.empty((len(tableau.times), *u.shape)), np.empty(u.shape)
    for k, stage in enumerate(stages):
        combine(point, u, tableau.arguments[k], stages)
        problem.residual(point, t + tableau.times[k] * dt, stage)
        if k:
            combine(stage, stage, tableau.couplings[k], stages, mass, 1 / dt)
        if drive is not None:
            stage += tableau.time_couplings[k] * dt * drive
        solver.solve(stage)
    point += stages[-1]
    return finite(point, t + dt), stages[-1]


def runge_kutta_step(
    tableau: ExplicitTableau,
    problem: Problem,
    u: Array,
    t: float,
    dt: float,
    mask: Array | None = None,
    complete: Callable[[Array, float], Array] = lambda stage, _: stage,
    rates: Array | None = None,
) -> Array:
    """Return one explicit step of the values where `mask` is 1.

    `complete(stage, time)` sets the other values of each stage. `rates` is room for a state for
    each stage.
    """
    rates = np.empty((tableau.stages, *u.shape)) if rates is None else rates
    stage, out = u, np.empty(u.shape)
    for k, weights in enumerate(tableau.rows):
        problem.residual(stage, t + dt * tableau.times[k], rates[k])
        first = next(j for j, weight in enumerate(weights) if weight)
        combine(out, u, weights[first:], rates[first:], mask, dt)
        stage = complete(out, t + dt * tableau.times[k + 1])
    return stage


def explicit_steps(
    tableau: ExplicitTableau, problem: Problem, u: Array, t: float, dt: float, count: int = 1
) -> Array:
    """Return the state after `count` explicit steps. Algebraic rows are solved at every stage."""
    stepper = problem.explicit_stepper(tableau)
    if stepper and (new := stepper.steps(u, t, dt, count)) is not None:
        return finite(new, t + count * dt, UNSTABLE)

    def solved(stage: Array, time: float) -> Array:
        return solve_constraints(problem, finite(stage, time, UNSTABLE), time)

    for k in range(count):
        u = runge_kutta_step(tableau, problem, u, t + k * dt, dt, problem.mass, solved)
    return u


class Integrator(NamedTuple):
    """A method of time integration. `step(problem, u, t, dt)` returns the next state."""

    step: Callable[[Problem, Array, float, float], Array]
    order: int
    explicit: ExplicitTableau | None = None
    rosenbrock: RosenbrockTableau | None = None

    @classmethod
    def of(cls, tableau: ExplicitTableau | RosenbrockTableau) -> Self:
        if isinstance(tableau, ExplicitTableau):
            return cls(partial(explicit_steps, tableau), tableau.order, explicit=tableau)
        with_error = partial(rosenbrock_step, tableau)
        return cls(lambda *arguments: with_error(*arguments)[0], tableau.order, rosenbrock=tableau)

    @property
    def error_order(self) -> int:
        """The power of the time step to which the estimated error is proportional."""
        return self.order + (self.rosenbrock is None)

    def steps(self, problem: Problem, u: Array, t: float, dt: float, count: int) -> Array:
        """Return the state after `count` equal steps."""
        if self.explicit:
            return explicit_steps(self.explicit, problem, u, t, dt, count)
        for k in range(count):
            u = self.step(problem, u, t + k * dt, dt)
        return u

    def with_error(self, problem: Problem, u: Array, t: float, dt: float) -> tuple[Array, Array]:
        """Return a step and its error: the method's own estimate, or one from two half steps."""
        if self.rosenbrock:
            return rosenbrock_step(self.rosenbrock, problem, u, t, dt)
        halves = self.step(problem, self.step(problem, u, t, dt / 2), t + dt / 2, dt / 2)
        return halves, (self.step(problem, u, t, dt) - halves) / (2**self.order - 1)


INTEGRATORS = {
    "crank-nicolson": Integrator(crank_nicolson, 2),
    "gauss-seidel": Integrator(gauss_seidel, 2),
    **{name: Integrator.of(tableau) for name, tableau in ROSENBROCK.items()},
    **{name: Integrator.of(tableau) for name, tableau in EXPLICIT.items()},
}
