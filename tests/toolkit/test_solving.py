import numpy as np
import pytest
from gbssn.codegen import PERIODIC, System, field, outgoing, t
from gbssn.codegen.specs import catalogue
from sympy import Symbol, cos, exp, sin

import gbssn

x, c = Symbol("x"), Symbol("c")
u, v = field("u", x), field("v", x)
RING = {"left": PERIODIC, "right": PERIODIC}
# u = sin(x + t) solves it; the source makes the equation depend on time.
BURGERS = System(
    evolution={
        u: -u * u.diff(x) + c * u.diff(x, 2) + cos(x + t) * (1 + sin(x + t)) + c * sin(x + t)
    },
    parameters={c: 0.1},
    order=4,
    **RING,
)


def burgers(cells, step, **options):
    grid = gbssn.Interval(0, 2 * np.pi, cells)
    return grid, gbssn.solve(BURGERS, grid, {u: np.sin}, end=1, step=step, **options)


@pytest.mark.parametrize(("integrator", "order"), [("crank-nicolson", 2), ("rodas", 4)])
def test_an_integrator_has_its_order(integrator, order):
    results = [burgers(1000, step, integrator=integrator)[1] for step in (0.05, 0.025)]
    coarse, fine = (abs(r["u"][-1] - np.sin(r["x"] + 1)).max() for r in results)
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.2)


def test_independent_residuals_converge_for_the_right_equation_only():
    def size(cells, equations):
        grid, solution = burgers(cells, 1 / cells, integrator="rodas", snapshots=1000)
        return abs(gbssn.residuals(BURGERS, grid, solution, equations)["u"]).max()

    assert size(32, None) / size(64, None) == pytest.approx(16, rel=0.15)
    wrong = {"u": u.diff(t) - BURGERS.evolution[u] + 0.01 * u}
    assert size(32, wrong) / size(64, wrong) < 1.1


def test_a_wave_leaves_through_outgoing_boundaries():
    ends = [outgoing(u), outgoing(v)]
    wave = System(evolution={u: v, v: u.diff(x, 2)}, left=ends, right=ends)
    result = gbssn.solve(
        wave, gbssn.Interval(-6, 6, 400), {u: exp(-(x**2)), v: 0}, end=12, step=0.02
    )
    assert abs(result["u"][-1]).max() < 1e-3


def test_g_bssn_goes_through_the_same_interface(parameters):
    p = parameters(
        grid_points=128, initial_centre=0, initial_amplitude=0.2, time_step=0.05, time_end=1
    )
    run, system = gbssn.run(p), catalogue.system(**catalogue.SHIPPED["paper_zero_shift"])
    initial = {f: np.append(run[f.name][0], f.offset + (f.name == "alpha")) for f in system.fields}
    solution = gbssn.solve(system, p, initial, end=1, step=0.05, integrator="crank-nicolson")
    assert solution.kernel_hash == run.kernel_hash
    np.testing.assert_allclose(solution["Psi"][-1, :-1], run["Psi"][-1], atol=1e-10)


def test_a_failure_says_when_and_keeps_what_came_before():
    blowing_up = System(evolution={u: u**2})
    with pytest.raises(gbssn.NumericalError, match=r"blows up near t = 0\.99"):
        gbssn.solve(blowing_up, gbssn.Interval(0, 1, 8), {u: 1}, end=2, step=0.01, output="s.h5")
    kept = gbssn.load("s.h5")
    assert not kept.finished
    assert kept["u"][-1, 0] > 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"initial": {v: 1}}, "no field v"),
        ({"initial": {u: 1 / x}}, "real and finite"),
        ({"initial": {u: Symbol("k")}}, "undeclared symbol k"),
        ({"parameters": {"d": 1}}, "no parameter d"),
        ({"step": None}, "step > 0"),
        ({"integrator": "euler"}, "integrator is one of"),
        ({"grid": gbssn.Interval(1, 0, 32)}, "start < stop"),
        ({"grid": gbssn.Interval(0, 1, 32, map=-x)}, "must rise"),
    ],
)
def test_bad_arguments_are_explained(options, message):
    arguments = {"grid": gbssn.Interval(0, 1, 32), "initial": {u: 0}, "end": 1, "step": 0.1}
    with pytest.raises(gbssn.InputError, match=message):
        gbssn.solve(BURGERS, **arguments | options)
