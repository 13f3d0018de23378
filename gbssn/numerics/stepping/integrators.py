"""One time step. Each depends on nothing but its arguments, and smoothly on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import UNSTABLE, NumericalError
from ..arrays import Array, Solver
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


def _trapezoid(
    problem: Problem, u: Array, t: float, dt: float, guess: Array, solver: Solver | None
) -> Array:
    mass = problem.pattern.mass
    terms = np.empty((2, *u.shape))
    problem.residual(u, t, terms[0])

    def defect(new: Array) -> Array:
        np.subtract(new, u, out=terms[1])
        result = problem.residual(new, t + dt)
        combine(result, result, (1.0, -2 / dt), terms, mass)
        return result

    return newton(problem, guess, t + dt, 2 / dt, defect, solver)


def crank_nicolson(problem: Problem, u: Array, t: float, dt: float, parts: int = 1) -> Array:
    """Second order. Algebraic rows hold exactly at the new time.

    The step is taken in equal `parts`, which share one factorization for as long as it serves.
    """
    dt, guess = dt / parts, u
    solver = problem.factor(u, t, 2 / dt) if parts > 1 else None
    for k in range(parts):
        try:
            new = _trapezoid(problem, u, t + k * dt, dt, guess, solver)
        except NumericalError:
            if solver is None:
                raise
            new = _trapezoid(problem, u, t + k * dt, dt, u, None)  # a surer start, to the same root
        guess, u = 2 * new - u, new
    return u


def gauss_seidel(problem: Problem, u: Array, t: float, dt: float) -> Array:
    """Crank–Nicolson by pointwise relaxation, which converges only below the Courant limit."""
    known = u + dt / 2 * problem.pattern.mass * problem.residual(u, t)
    new, previous = u.copy(), np.inf
    for _ in range(500):
        update = new.copy()
        problem.relax(new, t + dt, dt / 2, known)
        update -= new
        size = relative_size(update, field_scales(new))
        if size < TOLERANCE:  # a small field goes on for as long as it gains
            if not OWN_TOLERANCE < (own := own_sizes(update, new, u).max()) < previous:
                return new
            previous = own
        if not size < 1e6:
            break
    raise stalled("Gauss–Seidel, which needs a small step,", problem, t + dt, update, u)


# RODAS: Hairer & Wanner, Solving Ordinary Differential Equations II, section VI.4.
_GAMMA = 0.25
_FIFTH = (1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950)
_ARGUMENTS = (
    (),
    (1.544,),
    (0.9466785280815826, 0.2557011698983284),
    (3.314825187068521, 2.896124015972201, 0.9986419139977817),
    _FIFTH,
    (*_FIFTH, 1.0),
)
_COUPLINGS = (
    (),
    (-5.6688,),
    (-2.430093356833875, -0.2063599157091915),
    (-0.1073529058151375, -9.594562251023355, -20.47028614809616),
    (7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160),
    (
        8.083246795921522,
        -7.981132988064893,
        -31.52159432874371,
        16.31930543123136,
        -6.058818238834054,
    ),
)
_TIMES = (0.0, 0.386, 0.21, 0.63, 1.0, 1.0)
_TIME_COUPLINGS = (0.25, -0.1043, 0.1035, -0.0362, 0.0, 0.0)
RODAS = (_GAMMA, _ARGUMENTS, _COUPLINGS)


def finite(u: Array, t: float, advice: str = "") -> Array:
    if not summarize(u.reshape(1, -1), 0, u.size)[0][2] < np.inf:
        raise NumericalError(f"the solution stopped being finite at t = {t:.6g}{advice}")
    return u


def _rodas_with_error(problem: Problem, u: Array, t: float, dt: float) -> tuple[Array, Array]:
    solver = problem.factor(u, t, 1 / (_GAMMA * dt))
    drive, mass = problem.time_derivative(u, t), problem.pattern.mass
    stages, point = np.empty((6, *u.shape)), u.copy()
    for k in range(6):
        stage = problem.residual(point, t + _TIMES[k] * dt, stages[k])
        if k:
            combine(stage, stage, _COUPLINGS[k], stages, mass, 1 / dt)
        if drive is not None:
            stage += _TIME_COUPLINGS[k] * dt * drive
        solver.solve(stage)
        if k < 5:
            combine(point, u, _ARGUMENTS[k + 1], stages)
    point += stage
    return finite(point, t + dt), stage


def rodas(problem: Problem, u: Array, t: float, dt: float) -> Array:
    """Fourth order, L-stable and linearly implicit: one factorization, and no iteration."""
    return _rodas_with_error(problem, u, t, dt)[0]


_RK4_TIMES = (0, 0.5, 0.5, 1, 1)
_RK4_WEIGHTS = ((1 / 2,), (0, 1 / 2), (0, 0, 1), (1 / 6, 1 / 3, 1 / 3, 1 / 6))


def masked_rk4(
    problem: Problem,
    u: Array,
    t: float,
    dt: float,
    mask: Array | None,
    settled: Callable[[Array, float], Array] = lambda stage, _: stage,
) -> Array:
    """One step of the values where `mask` is 1. The others are left to `settled`, at each stage."""
    rates, stage = np.empty((4, *u.shape)), u.copy()
    for k, weights in enumerate(_RK4_WEIGHTS):
        problem.residual(stage, t + dt * _RK4_TIMES[k], rates[k])
        combine(stage, u, weights, rates, mask, dt)
        stage = settled(stage, t + dt * _RK4_TIMES[k + 1])
    return stage


def rk4(problem: Problem, u: Array, t: float, dt: float, count: int = 1) -> Array:
    """`count` classical explicit steps. Algebraic rows are solved at every stage."""
    if problem.explicit and (new := problem.explicit.steps(u, t, dt, count)) is not None:
        return finite(new, t + count * dt, UNSTABLE)

    def settled(stage: Array, time: float) -> Array:
        return solve_constraints(problem, finite(stage, time, UNSTABLE), time)

    for k in range(count):
        u = masked_rk4(problem, u, t + k * dt, dt, problem.pattern.mass, settled)
    return u


class Integrator(NamedTuple):
    step: Callable[[Problem, Array, float, float], Array]
    order: int
    is_linearized: bool = False
    embedded: Callable[[Problem, Array, float, float], tuple[Array, Array]] | None = None

    @property
    def error_order(self) -> int:
        """The power of the step that its estimated error goes as."""
        return self.order + (self.embedded is None)

    def with_error(self, problem: Problem, u: Array, t: float, dt: float) -> tuple[Array, Array]:
        """A step and an estimate of its error: the method's own, or else from two half steps."""
        if self.embedded:
            return self.embedded(problem, u, t, dt)
        halves = self.step(problem, self.step(problem, u, t, dt / 2), t + dt / 2, dt / 2)
        return halves, (self.step(problem, u, t, dt) - halves) / (2**self.order - 1)


INTEGRATORS = {
    "crank-nicolson": Integrator(crank_nicolson, 2),
    "gauss-seidel": Integrator(gauss_seidel, 2),
    "rodas": Integrator(rodas, 4, is_linearized=True, embedded=_rodas_with_error),
    "rk4": Integrator(rk4, 4),
}
