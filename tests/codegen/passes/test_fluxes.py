import numpy as np
import pytest
import sympy
from gbssn.codegen import (
    PARITY,
    PERIODIC,
    System,
    at,
    dirichlet,
    explain,
    field,
    integral,
    neumann,
    t,
)
from sympy import Derivative as D
from sympy import Piecewise, Rational, Symbol, cos, exp, pi, sin, sinh

import gbssn

x, y = Symbol("x"), Symbol("y")
u, v, w, k = (field(name, x, parity="even") for name in "uvwk")


def rms(values):
    return np.sqrt(np.mean(values**2))


@pytest.mark.parametrize("order", [2, 4])
def test_a_rod_of_two_materials_has_one_flux(order):
    layers = Piecewise((1, x < Rational(1, 2)), (100, True))
    ends = [[dirichlet(u, value), dirichlet(v, value)] for value in (0, 1)]
    equations = {u: D(layers * u.diff(x), x), v: D(k * v.diff(x), x)}
    rod = gbssn.build(
        System(constraints=equations, given=[k], left=ends[0], right=ends[1], order=order)
    )
    for cells in (200, 201):
        result = gbssn.solve(rod, gbssn.Interval(0, 1, cells, map=(y + y**2) / 2), {k: layers})
        exact = np.interp(result["x"], [0, 0.5, 1], [0, 100 / 101, 1])
        for name in "uv":
            assert abs(result[name][0] - exact).max() < 0.015
            assert abs(result[name][0] - exact)[result["x"] > 0.52].max() < 3e-4


def test_a_high_order_refuses_a_jump_beside_a_wall():
    ends = [dirichlet(v)]
    rod = System(constraints={v: D(k * v.diff(x), x)}, given=[k], left=ends, right=ends, order=4)
    with pytest.raises(gbssn.InputError, match=r"k jumps within 6 points of the right .* order=2"):
        gbssn.solve(rod, gbssn.Interval(0, 1, 40), {k: Piecewise((1, x < 0.92), (100, True))})


def forced(f, rate, exact):
    """Return the rate with the source term that makes `exact` a solution."""
    return rate + exact.diff(t) - rate.subs(f, exact).doit()


def test_fluxes_have_their_order_and_conserve_between_a_mirror_and_a_wall():
    exact = 1 + exp(-t) * cos(2 * x) / 2
    slope = exact.diff(x)
    sphere = System(
        evolution={
            u: forced(u, D(x**2 * (1 + u**2) * u.diff(x), x) / x**2, exact),
            v: D(x**2 * (1 + v**2) * v.diff(x), x) / x**2,
            w: w.diff(x, 2) - D(w * v.diff(x), x),
        },
        left=PARITY,
        right=[neumann(u, slope), neumann(v), neumann(w)],
        diagnostics={"error": u - exact, "heat": integral(x**2 * v), "cells": integral(w)},
        order=4,
    )
    setup = gbssn.Setup(
        sphere,
        gbssn.Interval(0, 1, 24, map=sinh(y)),
        {u: exact, v: 1 + cos(3 * x), w: 1},
        end=0.2,
        tolerance=1e-9,
        snapshots=2,
    )
    coarse, fine = (gbssn.solve(setup.changed({"cells": n})) for n in (24, 48))
    assert np.log2(rms(coarse["error"][-1]) / rms(fine["error"][-1])) == pytest.approx(4, abs=0.35)
    for name in ("heat", "cells"):
        assert np.ptp(coarse[name]) < 1e-12
    assert np.ptp(coarse["w"][-1]) > 0.01


def test_a_shock_moves_at_its_speed_and_a_mapped_ring_conserves():
    system = System(
        evolution={u: -D(u**2 / 2, x) + u.diff(x, 2) / 300, v: D((2 + sin(2 * pi * x)) * v, x, 2)},
        left=PERIODIC,
        right=PERIODIC,
        diagnostics={"mass": integral(u), "chance": integral(v), "middle": at(v, 0.5)},
    )
    ring = gbssn.Interval(0, 1, 200, map=y + sin(2 * pi * y) / 20)
    initial = {u: lambda x: 1.0 if 0.1 < x < 0.5 else 0.0, v: 1}
    result = gbssn.solve(system, ring, initial, end=0.5, step=0.005, integrator="rodas")
    assert max(np.ptp(result["mass"]), np.ptp(result["chance"])) < 1e-12
    assert result["x"][result["u"][-1] > 0.5].max() == pytest.approx(0.75, abs=0.012)
    assert result["middle"][-1] == pytest.approx(np.sqrt(3) / 2, rel=1e-3)


def test_explain_shows_a_compact_flux_and_its_error():
    shown = explain(D(exp(x) * u.diff(x), x))
    points = shown.differences["expression"].atoms(sympy.Indexed)
    assert {p.indices[0].as_coeff_Add()[0] for p in points} == {-1, 0, 1}
    (h,) = (s for s in shown.errors["expression"].free_symbols if s.name == "h")
    step = Rational(1, 200)
    samples = {p: sin(step * p.indices[0].as_coeff_Add()[0]) for p in points}
    actual = shown.differences["expression"].xreplace(samples).subs({h: step, x: 0}) - 1
    predicted = shown.errors["expression"].replace(sympy.Function("u"), lambda *_: sin(x)).doit()
    assert abs(actual.n(30) / predicted.subs({h: step, x: 0}).n() - 1) < 1e-3


@pytest.mark.parametrize("order", [2, 4])
@pytest.mark.parametrize("is_periodic", [False, True])
def test_a_flux_is_conserved_however_sympy_has_simplified_it(order, is_periodic):
    mu = field("mu", x)
    ends = PERIODIC if is_periodic else [neumann(f) for f in (u, v, w, mu)]
    system = System(
        evolution={
            u: D(u.diff(x), x),  # sympy simplifies this to ∂²u
            v: D((1 + v**2) * v.diff(x), x) / (1 + sin(2 * pi * x) ** 2),
            w: D(mu.diff(x), x),
        },
        constraints={mu: w**3 - w - w.diff(x, 2) - mu},
        left=ends,
        right=ends,
        diagnostics={
            "heat": integral(u),
            "weighted": integral(v * (1 + sin(2 * pi * x) ** 2)),
            "mixture": integral(w),
        },
        order=order,
    )
    grid = gbssn.Interval(0, 1, 20, map=y + sin(2 * pi * y) / 20)
    initial = dict.fromkeys((u, v, w), exp(sin(2 * pi * x + 1)))
    result = gbssn.solve(system, grid, initial, end=0.01, step=0.001)
    assert max(np.ptp(result[name]) for name in ("heat", "weighted", "mixture")) < 1e-12
