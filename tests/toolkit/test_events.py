"""Test sources that jump or pulse, fields that start at zero, and stop conditions."""

import os
from functools import cache

import numpy as np
import pytest
from gbssn.codegen import System, dirichlet, field, maximum, neumann, t
from scipy.integrate import quad
from sympy import Abs, Heaviside, Max, Mod, Piecewise, exp, lambdify, pi, sin, symbols, tanh

import gbssn

x, on = symbols("x on")
u, w = field("u", x), field("w", x)
ROD = gbssn.Interval(0, 1, 20)
SHAPES = {  # each source is paired with the total heat that it gives
    "box": (Piecewise((1, (t > on) & (t < on + 1)), (0, True)), 1),
    "steps": (Heaviside(t - on) - Heaviside(t - on - 1), 1),
    "tent": (Max(0, 1 - Abs(t - on)), 1),
    "gaussian": (exp(-((t - on) ** 2)), np.sqrt(np.pi)),
    "smooth box": ((tanh(9 * (t - on)) - tanh(9 * (t - on - 1))) / 2, 1),
    "train": (Piecewise((1, Mod(t + on, 100) < 0.2), (0, True)), 1),
    "crests": (Heaviside(sin(pi * (t + on) / 50) - np.cos(np.pi / 500)), 1),
    "moving": (exp(-((x - t + on) ** 2)), np.sqrt(np.pi)),
}


@cache
def heated(shape):
    """Return a setup in which the rod u is insulated, and w loses heat through its ends."""
    source = SHAPES[shape][0]
    ends = [neumann(u), dirichlet(w)]
    evolution = {u: u.diff(x, 2) + source, w: w.diff(x, 2) + source}
    system = System(evolution=evolution, parameters={on: 0}, left=ends, right=ends)
    return gbssn.Setup(system, ROD, {u: 1, w: 0}, end=500, tolerance=1e-6)


@pytest.mark.parametrize("shape", SHAPES)
def test_adaptive_steps_miss_no_pulse(shape):
    for start in (250, *np.random.default_rng(0).uniform(20, 480, 2)):
        result = gbssn.solve(heated(shape), parameters={on: start}, snapshots=3)
        assert result["u"][-1].mean() - 1 == pytest.approx(SHAPES[shape][1], abs=2e-5)
        assert result["t"].tolist() == [0, 250, 500]


@pytest.mark.parametrize("shape", ["box", "gaussian", "smooth box"])
def test_a_field_that_starts_at_zero_costs_no_more(shape):
    setup = heated(shape).changed({on: 20, "end": 40})
    cold, warm = (gbssn.solve(setup, initial={u: start, w: 0}, snapshots=3) for start in (0, 1))
    assert cold.steps < 1.5 * warm.steps < 450
    source = lambdify(t, SHAPES[shape][0].subs(on, 20))
    assert cold["u"][1].mean() == pytest.approx(quad(source, 10, 20, points=[19])[0], abs=2e-6)


def test_a_resumed_run_lands_on_the_same_jumps():
    setup = heated("gaussian").changed({on: 20, "end": 40})
    options = {"output": "s.h5", "resume": True}
    for _ in range(3):
        gbssn.solve(setup, **options, wall_limit_seconds=0)
    np.testing.assert_array_equal(gbssn.solve(setup, **options)["w"], gbssn.solve(setup)["w"])


COOLING = gbssn.Setup(
    System(
        evolution={u: u.diff(x, 2)},
        parameters={on: 9},
        left=[dirichlet(u, Heaviside(t - on) - Heaviside(t - on - 0.1))],
        right=[dirichlet(u)],
        diagnostics={"peak": maximum(u)},
        order=4,
    ),
    gbssn.Interval(0, 1, 100),
    {u: sin(pi * x)},
    end=5,
    tolerance=1e-8,
)


def test_a_boundary_value_may_jump():
    result = gbssn.solve(COOLING, tolerance=1e-5, parameters={on: 4.8})
    modes = np.arange(1, 40) * np.pi
    weights = 2 / modes * np.exp(-(modes**2) / 10) * (1 - np.exp(-(modes**2) / 10))
    exact = weights @ np.sin(np.outer(modes, result["x"]))
    np.testing.assert_allclose(result["u"][-1], exact, atol=1e-5)


def test_the_default_integrator_does_not_ring():
    result = gbssn.solve(COOLING, initial={u: 1}, end=0.5, step=0.02)
    assert result["u"].min() > -1e-12
    assert result["peak"][-1] == pytest.approx(4 / np.pi * np.exp(-(np.pi**2) / 2), rel=1e-3)


@pytest.mark.parametrize(
    "steps", [{}, {"step": 0.002}, {"step": 2e-5, "integrator": "rk4"}], ids=str
)
def test_a_stop_condition_is_located(steps):
    stop = {"late": lambda now: now["t"] > 0.0705, "half": lambda now: now["peak"] < 0.5}
    result = gbssn.solve(COOLING, stop=stop, **steps)
    assert result.outcome == "half"
    assert result["t"][-1] == pytest.approx(np.log(2) / np.pi**2, rel=1e-7)


def test_a_run_goes_on_from_between_two_equal_steps():
    options = {"step": 0.01, "end": 0.2, "output": "s.h5", "resume": True}
    stop = {"cool": lambda now: now["peak"] < 0.5 and not os.path.exists("go-on")}
    assert gbssn.solve(COOLING, **options, stop=stop).outcome == "cool"
    os.mkdir("go-on")
    result = gbssn.solve(COOLING, **options, stop=stop)
    assert result["peak"][-1] == pytest.approx(np.exp(-0.2 * np.pi**2), rel=1e-5)


def test_too_many_snapshots_are_refused():
    with pytest.raises(gbssn.InputError, match="ask for fewer snapshots"):
        gbssn.solve(COOLING, snapshots=10**12)
    assert len(gbssn.solve(COOLING, snapshots=10**12, step=1)["t"]) == 6
