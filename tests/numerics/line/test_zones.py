import numpy as np
import pytest

from gbssn.numerics.stepping.integrators import INTEGRATORS, crank_nicolson
from gbssn.spacetime.symmetries import begin

rodas = INTEGRATORS["rodas"].step


def strong_field(p, time):
    spacetime, start = begin(p)
    state = next(state for state, _, _ in spacetime.history(start) if state.time >= time)
    return spacetime, state, spacetime.time_step(spacetime.read(state))


@pytest.mark.parametrize(
    "values",
    [{}, {"gauge_shift": "gamma-driver"}, {"gauge_shift": "gamma-driver", "gauge_mu": 4}],
)
def test_zones_are_as_accurate_as_implicit_steps_and_of_their_order(parameters, values):
    spacetime, state, dt = strong_field(parameters("deep", initial_amplitude=0.02, **values), 12)
    problem = spacetime.problem(state.u.shape[1])

    def after(step, count):
        u = state.u
        for _ in range(4 * count):
            u = step(problem, u, 0.0, dt / count)
        return u[spacetime.kernel.fields.index("Psi")]

    exact = after(rodas, 32)
    implicit, zoned = after(rodas, 1), after(spacetime.stepped, 1)
    assert (zoned != implicit).any()
    assert abs(zoned - exact).max() < 2 * abs(implicit - exact).max()
    # A step may already be cut into four, so an eighth is the first that must halve its parts.
    assert abs(after(spacetime.stepped, 8) - exact).max() < abs(zoned - exact).max() / 10


def test_a_stiff_damping_of_the_shift_is_left_to_the_implicit_method(parameters):
    p = parameters("deep", initial_amplitude=0.01, gauge_shift="gamma-driver", gauge_eta=1e4)
    spacetime, state, dt = strong_field(p, 1)
    arguments = spacetime.problem(state.u.shape[1]), state.u, 0.0, dt
    np.testing.assert_array_equal(spacetime.stepped(*arguments), rodas(*arguments))


def test_steps_that_share_a_jacobian_are_still_crank_nicolson(parameters):
    p = parameters(initial_amplitude=0.02, grid_points=512)
    spacetime, state, dt = strong_field(p, 12)
    problem, u = spacetime.problem(state.u.shape[1]), state.u
    for _ in range(4):
        u = crank_nicolson(problem, u, 0.0, dt / 4)
    assert abs(u - state.u).max() > 1e-2
    np.testing.assert_allclose(problem.shared_steps(state.u, 0.0, dt / 4, 4), u, atol=1e-7)
