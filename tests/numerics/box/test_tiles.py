"""The tiled steps against plain ones, and the assembled Jacobian against differences."""

import numpy as np
import pytest
from gbssn.codegen import (
    PARITY,
    PERIODIC,
    System,
    dirichlet,
    field,
    free,
    neumann,
    outgoing,
    pole,
    robin,
    t,
    upwind,
)
from sympy import Derivative, cos, sin, sinh, symbols

import gbssn
from gbssn.numerics.box import tiles as sweeps
from gbssn.numerics.box.problem import BoxProblem
from gbssn.numerics.linear.spectrum import jacobian_matrix
from gbssn.numerics.stepping.integrators import runge_kutta_step
from gbssn.numerics.stepping.tableaus import RK4
from gbssn.toolkit.domains import grid_of

x, y, z = symbols("x y z")
u, v, k = (field(name, x, y, z, parity="even") for name in "uvk")
a, b = field("a", x, y, parity={x: "odd", y: "even"}), field("b", x, y, parity="even")
WAVE = {u: v, v: k * u.diff(x, 2) + u.diff(y, 2) + u.diff(z, 2) - u**3 + cos(t * z)}
SYSTEMS = {
    "drift": System(  # with so many differences that they go through a buffer
        evolution={
            u: v + upwind(k - 1.5, u, x) + Derivative(k * u.diff(y), y),
            v: u.diff(x, y) + u.diff(z, 2) + sin(t + x * y) * v.diff(x, 2),
        },
        given=[k],
        boundaries={
            x: ([dirichlet(u, t * y), outgoing(v)], [robin(u, 1, 2, z**2), free(v)]),
            y: ([neumann(u, t), neumann(v)], [outgoing(u), dirichlet(v, 1)]),
            z: (PARITY, [neumann(u), outgoing(v)]),
        },
        dissipation=0.2,
    ),
    "wave": System(  # in which u is advanced ahead of v
        evolution=WAVE,
        given=[k],
        boundaries={
            x: ([outgoing(u), outgoing(v)], [neumann(u, t), free(v)]),
            y: PERIODIC,
            z: ([dirichlet(u), dirichlet(v)], [outgoing(u), outgoing(v)]),
        },
        order=4,
    ),
    "ball": System(
        evolution=WAVE,
        given=[k],
        boundaries={x: (pole(y, z), [dirichlet(u), free(v)]), y: (pole(z),) * 2, z: PERIODIC},
        order=4,
    ),
    "flat": System(
        evolution={a: b.diff(x) + a.diff(y, 2) * b, b: a.diff(x, y, y) + b.diff(y, 2) * cos(x)},
        boundaries={x: PERIODIC, y: (PARITY, [neumann(a), outgoing(b)])},
        order=6,
    ),
}


@pytest.fixture(scope="module", params=list(SYSTEMS))
def problem_with(request):
    """For a number of threads, and of rows in a tile. All get the same given fields."""
    kernel = gbssn.build(SYSTEMS[request.param])
    bent = sinh(x / 9) * 9 if request.param == "drift" else None
    intervals = [
        gbssn.Interval(0, 20, 23, bent),
        gbssn.Interval(0, 20, 27),
        gbssn.Interval(0, 9, 10),
    ]
    grid, usual = grid_of(kernel, gbssn.Box(*intervals[: len(kernel.axes)])), sweeps._layout

    def bound(threads=1, rows=99, tableau=RK4):
        def layout(*arguments):
            return (found := usual(*arguments))._replace(rows=99 if found.keeps_y_whole else rows)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sweeps, "_layout", layout)
            problem = BoxProblem(kernel, grid, {}, threads)
            problem.explicit_stepper(tableau)
        problem.give(np.random.default_rng(0).uniform(1, 2, problem.given.shape))
        return problem

    return bound


def test_steps_equal_plain_ones_and_their_bits_do_not_depend_on_the_tiles(problem_with, tableau):
    problem = problem_with()
    plain = start = problem.with_boundary_values(
        np.random.default_rng(1).normal(size=problem.shape), 0
    )
    mass = problem.pattern.mass
    for step in range(3):
        plain = runge_kutta_step(
            tableau, problem, plain, step * 0.01, 0.01, mass, problem.with_boundary_values
        )
    assert abs((1 - mass) * problem.residual(plain, 0.03)).max() < 1e-12
    whole = problem.explicit_stepper(tableau).steps(start, 0, 0.01, 3)
    np.testing.assert_allclose(whole, plain, atol=1e-11)
    for threads, rows in ((2, 99), (1, 9), (2, 5), (23, 99), (1, 1)):
        tiled = problem_with(threads, rows, tableau)
        np.testing.assert_array_equal(
            tiled.explicit_stepper(tableau).steps(start, 0, 0.01, 3), whole
        )
        np.testing.assert_array_equal(tiled.residual(start, 1), problem.residual(start, 1))


def test_the_jacobian_is_the_residuals(problem_with):
    problem = problem_with()
    state, nudge = np.random.default_rng(2).normal(size=(2, *problem.shape))
    low, high = (problem.residual(state + e * nudge, 0.3) for e in (-1e-6, 1e-6))
    product = (jacobian_matrix(problem, state, 0.3) @ nudge.T.ravel()).reshape(-1, 2).T
    np.testing.assert_allclose(product, (high - low) / 2e-6, rtol=1e-6, atol=1e-6)
    if (rate := problem.time_derivative(state, 0.3)) is not None:
        low, high = (problem.residual(state, 0.3 + e) for e in (-1e-6, 1e-6))
        np.testing.assert_allclose(rate, (high - low) / 2e-6, atol=1e-6)
