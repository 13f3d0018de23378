from functools import partial

import numpy as np
import pytest
from gbssn.codegen import PERIODIC, System, dirichlet, field, free, robin, t
from sympy import Symbol, cos, exp, pi, sin

import gbssn
from gbssn.numerics.line.problem import LineProblem
from gbssn.numerics.stepping import integrators
from gbssn.numerics.stepping.tableaus import EXPLICIT, ROSENBROCK, ExplicitTableau
from gbssn.spacetime.symmetries import begin
from gbssn.toolkit.domains import grid_of

x, a, b = Symbol("x"), Symbol("a"), Symbol("b")
u, v, w = (field(name, x) for name in "uvw")
POINTS = gbssn.Interval(0, 1, 8)
GROWTH = System(evolution={u: a * u**2 + b * u**3}, parameters={a: 0, b: 0})


@pytest.mark.parametrize("size", [1, 1e-9, 1e-14])
def test_newton_sees_a_small_field_beside_a_large_one(size):
    # The last equation has only round-off to offer, which must not count as a failure.
    equations = {u: exp(u / a) - 2, v: v - 300, w: (exp(w) - 1) - a / 3}
    system = System(constraints=equations, parameters={a: 1})
    result = gbssn.solve(system, POINTS, {u: 9 * size, v: 300}, parameters={a: size})
    np.testing.assert_allclose(result["u"], np.log(2) * size, rtol=1e-8)
    np.testing.assert_allclose(result["w"], np.log1p(size / 3), atol=1e-15)


@pytest.mark.parametrize("integrator", ["rodas", "crank-nicolson", "rk4"])
@pytest.mark.parametrize("step", [0.013, 0.3, 0.7, 2])
@pytest.mark.parametrize("values", [{a: 1}, {b: 0.5}])
def test_fixed_steps_cannot_leap_over_a_blow_up(integrator, step, values):
    with pytest.raises(gbssn.NumericalError):
        gbssn.solve(
            GROWTH, POINTS, {u: 1}, end=2, step=step, integrator=integrator, parameters=values
        )


def test_a_long_step_through_a_quick_decay_is_allowed():
    options = {"end": 2, "step": 0.5, "integrator": "rodas", "parameters": {a: -1}}
    assert gbssn.solve(GROWTH, POINTS, {u: 1}, **options)["u"][-1, 0] == pytest.approx(
        1 / 3, rel=0.01
    )


@pytest.mark.parametrize("step", [0.0, np.nan, 1e-20])
def test_a_stopped_clock_ends_an_evolution_at_once(parameters, step):
    spacetime, start = begin(parameters("deep"))
    spacetime.time_step = lambda _: step
    ((_, _, verdict),) = spacetime.history(start._replace(time=1.0))
    assert verdict.outcome == "failed"
    assert "the clock has stopped at t = 1" in verdict.reason


DRIVEN = {"left": [dirichlet(u, sin(t)), free(v)], "right": [robin(u, 1, 2, t), free(v)]}


@pytest.mark.parametrize(
    ("ends", "given"), [({"left": PERIODIC, "right": PERIODIC}, []), (DRIVEN, [w])]
)
def test_explicit_steps_on_windows_equal_those_on_the_whole_grid(ends, given, tableau):
    equations = {u: v, v: (1 + sum(given)) * u.diff(x, 2) - u**3 + cos(x * t)}
    kernel = gbssn.build(System(evolution=equations, given=given, order=4, dissipation=0.1, **ends))
    bent = x + sin(2 * pi * x / 99)
    for cells, mapping in ((40, bent), (40, None), (500, bent), (737, None), (1201, None)):
        grid = grid_of(kernel, gbssn.Interval(0, 99, cells, map=mapping))
        problem, chance = LineProblem(kernel, grid, {}), np.random.default_rng(cells)
        problem.give(chance.uniform(1, 2, (len(given), len(grid))))
        whole = start = integrators.solve_constraints(problem, chance.normal(size=problem.shape))
        solved = partial(integrators.solve_constraints, problem)
        for k in range(3):
            whole = integrators.runge_kutta_step(
                tableau, problem, whole, k * 0.01, 0.01, problem.pattern.mass, solved
            )
        found = problem.explicit_stepper(tableau).steps(start, 0, 0.01, 3)
        np.testing.assert_allclose(found, whole, atol=1e-11)


@pytest.mark.parametrize("name", ["crank-nicolson", *EXPLICIT, *ROSENBROCK])
def test_each_integrator_converges_at_its_order(name):
    def error(step):
        options = {"end": 1, "step": step, "integrator": name, "parameters": {a: -1}}
        return gbssn.solve(GROWTH, POINTS, {u: 1}, **options)["u"][-1, 0] - 1 / 2

    order = np.log2(error(0.02) / error(0.01))
    assert order == pytest.approx(integrators.INTEGRATORS[name].order, abs=0.15)


def test_a_tableau_that_the_steppers_cannot_take_is_refused():
    with pytest.raises(ValueError, match="its last is not 0"):
        ExplicitTableau(2, ((1,), (1, 0)))
