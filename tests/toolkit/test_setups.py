"""These tests share one kernel.

In it, u blows up if its peak is above `barrier`, and w obeys a heat equation on a periodic domain.
"""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gbssn.codegen import PERIODIC, System, at, field, integral, maximum, minimum
from sympy import I, Integral, Rational, Symbol, cos, pi, sin, sqrt

import gbssn

x, y, p, barrier = (Symbol(name) for name in ("x", "y", "p", "barrier"))
u, w = field("u", x), field("w", x, complex=True)
SYSTEM = System(
    evolution={u: u * (u - barrier), w: (1 + I) * w.diff(x, 2)},
    parameters={barrier: Rational(1, 2)},
    left=PERIODIC,
    right=PERIODIC,
    diagnostics={
        "peak": maximum(u),
        "size": sqrt(integral(abs(w) ** 2) / pi),
        "half": Integral(w, (x, 0, pi)),
        "probe": w.subs(x, 1) + at(w.diff(x), 2),
        "slowness": 1 / minimum(abs(u - barrier) + 1e-30 + (1 - cos(x))),
    },
    order=np.int64(4),
)
RING = gbssn.Interval(0, 2 * pi, np.int32(32))
STOPS = {"blow-up": lambda now: now["peak"] > 5, "decay": lambda now: now[u].max() < 0.05}
SETUP = gbssn.Setup(
    SYSTEM,
    RING,
    {u: lambda x, p: p * np.cos(x / 2) ** 2, w: math.sin},
    parameters={p: 0.3},
    end=1,
    step=0.05,
    integrator="rodas",
)


def stopping(**options):
    arguments = {"end": 99, "tolerance": 1e-3, "stop": STOPS, "parameters": {p: 1}} | options
    return gbssn.Setup(SETUP.kernel, RING, SETUP.initial | {"w": 0}, **arguments)


def test_series_are_kept_at_every_step_and_stored():
    result = gbssn.solve(SETUP, snapshots=3, output="s.h5", end=np.sqrt(1.0), step=Fraction(1, 20))
    stored, decay = gbssn.load("s.h5"), np.exp(-(1 + 1j) * result["step_time"])
    assert len(decay) == 21
    np.testing.assert_allclose(stored["w"][-1], decay[-1] * np.sin(stored["x"]), atol=2e-5)
    np.testing.assert_allclose(stored["size"], abs(decay), atol=2e-5)
    np.testing.assert_allclose(stored["half"], 2 * decay, atol=4e-5)
    np.testing.assert_allclose(stored["probe"], (np.sin(1) + np.cos(2)) * decay, atol=5e-5)
    assert gbssn.plot(stored).exists()


@pytest.mark.parametrize(
    "data",
    [
        sympy.sin,
        sympy.Lambda(y, sin(y)),
        lambda y: sin(y),
        lambda t, x: np.sin(x + t),
        lambda: sin(x),
        np.sin,
    ],
)
def test_a_function_is_any_callable(data):
    result = gbssn.solve(SETUP.kernel, RING, {u: sympy.Float(0.5), w: data})
    np.testing.assert_allclose(result["w"][0], np.sin(result["x"]), atol=1e-14)


@pytest.mark.parametrize("integrator", [None, "rk4", "crank-nicolson"])
def test_a_tolerance_sets_the_error(integrator):
    runs = [
        gbssn.solve(
            stopping(tolerance=tolerance, integrator=integrator, stop={}, end=1.2, snapshots=4)
        )
        for tolerance in (1e-4, 1e-7)
    ]
    loose, tight = (abs(run["peak"][-1] * (2 - np.exp(0.6)) - 1) for run in runs)
    assert tight < loose / 20 < 1e-3
    np.testing.assert_allclose(runs[0]["t"], [0, 0.4, 0.8, 1.2])


def test_a_blow_up_stops_the_clock_unless_a_condition_stops_the_run():
    stopped = gbssn.solve(stopping())
    assert (stopped.outcome, stopped.finished) == ("blow-up", True)
    assert stopped["peak"][-2] < 5 < stopped["u"][-1].max()
    with pytest.raises(gbssn.NumericalError, match=r"clock has stopped at t = 1\.386"):
        gbssn.solve(stopping(stop={}))


@pytest.mark.parametrize("steps", [{"step": 0.01}, {"tolerance": 1e-8}])
def test_a_resumed_run_is_the_same_run(steps):
    reports = []
    whole = gbssn.solve(SETUP, **steps, snapshots=4, progress=lambda *told: reports.append(told))
    assert 0 < reports[-1][1] < 1
    options = {"snapshots": 4, "output": "s.h5", "resume": True, **steps}
    for _ in range(2):
        assert not gbssn.solve(SETUP, **options, wall_limit_seconds=0).finished
    resumed = gbssn.solve(SETUP, **options)
    for name in whole.keys():  # noqa: SIM118
        np.testing.assert_array_equal(resumed[name], whole[name])
    assert gbssn.solve(SETUP, **options, end=2)["size"][-1] == pytest.approx(np.exp(-2), rel=1e-4)
    with pytest.raises(gbssn.InputError, match="another choice of parameters"):
        gbssn.solve(SETUP, **options, end=3, parameters={barrier: 1})


def test_a_field_without_initial_values_is_warned_of():
    with pytest.warns(gbssn.ParameterWarning, match="w has no initial values"):
        assert not gbssn.solve(SETUP.kernel, RING, {u: 0})["w"].any()


def test_converge_takes_a_setup():
    test = gbssn.converge(SETUP, workers=1)
    assert set(test.orders) >= {"u", "w_re", "residual_w_im"}
    assert test.orders.pop("residual_u") is None  # it is round-off
    assert list(test.orders.values()) == pytest.approx([4] * 5, abs=0.3)
    assert gbssn.plot(test, "c.png").exists()


def test_sweep_takes_a_setup_to_its_workers():
    setup = gbssn.Setup(SYSTEM, RING, SETUP.initial, end=99, tolerance=1e-3, stop=STOPS)
    table = gbssn.sweep(setup, "t.h5", over={p: np.array([0.4, 0.8]), barrier: [0.5, 1]}, workers=2)
    assert table["outcome"].tolist() == ["decay", "decay", "blow-up", "decay"]
    assert table["max_peak"][0] == pytest.approx(0.4)
    assert gbssn.plot(table).exists()
    with pytest.raises(gbssn.InputError, match="no parameter q"):
        gbssn.sweep(setup, over={"q": [1]})


def test_search_takes_a_threshold():
    # The peak starts |p − p*| from the barrier, so that `slowness` has γ = 1 in dimension 1.
    options = {"outcome": "blow-up", "tolerance": 1e-6, "scaling": ("slowness", 1)}
    threshold = gbssn.Threshold(stopping(tolerance=1e-2), p, 0.1, 1.3, **options)
    found = gbssn.search(threshold, "s.h5", workers=1)
    assert found.p_low <= 0.5 <= found.p_high
    assert abs(found.threshold - 0.5) < 2 * found.threshold_error < 1e-5
    assert found.gamma_line == pytest.approx(1, abs=0.02)
    assert gbssn.search(threshold, "s.h5", workers=1).evolutions == found.evolutions
    assert gbssn.plot(found).exists()
    rough = gbssn.Threshold(threshold.setup, p, 0.1, 1.3, outcome="blow-up", tolerance=0.05)
    table = gbssn.sweep(rough, over={barrier: [0.33, 0.77]}, workers=1)
    np.testing.assert_allclose(table["p_low"], [0.33, 0.77], rtol=0.05)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grid": gbssn.Interval(0, 1, 32, map=y + y**2)}, "must be smoothly periodic"),
        ({"grid": gbssn.Interval(0, 1, 32, map=np.sinh)}, "write it with sympy"),
        ({"grid": gbssn.Interval(0, 1, 32)}, "refers to x = .*, off the grid"),
        ({"grid": gbssn.Interval("0", 1, 32)}, "real and finite number"),
        ({"grid": gbssn.Interval(0, 7, 3.5)}, "whole number"),
        ({"grid": (0, 1)}, "the grid is an Interval"),
        ({"initial": [0]}, "must be a dict"),
        ({"initial": {u: I, w: 0}}, "real and finite"),
        ({"initial": {u: None, w: 0}}, "real and finite"),
        ({"initial": {u: lambda x: x.no, w: 0}}, "function for u failed"),
        ({"parameters": {barrier: x}}, "real and finite number"),
        ({"end": "1"}, "real and finite number"),
        ({"tolerance": 1e-3}, "not both"),
        ({"integrator": ["rk4"]}, "integrator is one of"),
        ({"stop": {"big": 3}}, "comparison or a function"),
        ({"stop": {"big": lambda now: now["u"] > 1}}, "return True or False"),
        ({"resume": True}, "needs an output"),
    ],
)
def test_a_misuse_is_explained(options, message):
    arguments = {"grid": RING, "initial": {u: 0, w: 0}, "end": 1, "step": 0.1}
    with pytest.raises(gbssn.InputError, match=message):
        gbssn.solve(SETUP.kernel, **arguments | options)
