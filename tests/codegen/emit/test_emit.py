import os
import random

import numpy as np
import pytest
import sympy
from gbssn.codegen import PERIODIC, System, explain, field, upwind
from sympy import Symbol

import gbssn

x, k = Symbol("x"), Symbol("k")
u = field("u", x)


def random_expression(rng, depth):
    if not depth:
        return rng.choice(
            [x, k, u, u.diff(x), u.diff(x, 2), sympy.Rational(rng.randint(1, 9), 7), sympy.pi]
        )
    a, b = random_expression(rng, depth - 1), random_expression(rng, depth - 1)
    forms = [
        a + b,
        a - b / 2,
        a * b,
        a / (1 + b**2),
        sympy.sin(a) ** 3 * b,
        sympy.exp(-sympy.tanh(a)) + sympy.exp(-4 * u) * b,
        (1 + a**2) ** sympy.Rational(-3, 2) - b,
        (2 + sympy.cos(a)) ** sympy.atan(b),
        sympy.log(1 + abs(a)) * sympy.Max(b, 0.4),
        sympy.Piecewise((a, x > 0.47), (b, True)),
    ]
    return rng.choice(forms)


def test_emitted_code_equals_its_expression():
    rng = random.Random(1)
    written = {f"e{n}": random_expression(rng, 3) for n in range(25)}
    parabola = 0.3 + x - 0.8 * x**2  # the differences are exact on this
    system = System(given=[u], parameters={k: 0.7}, diagnostics=written)
    result = gbssn.solve(system, gbssn.Interval(0, 1, 16), {u: parabola})
    for name, expression in written.items():
        exact = expression.subs(u, parabola).doit().subs(k, 0.7)
        expected = [float(exact.xreplace({x: sympy.Float(point)})) for point in result["x"]]
        np.testing.assert_allclose(result[name][0], expected, rtol=1e-10, atol=1e-11)


def test_a_sum_of_hundreds_of_terms_compiles():
    terms = sympy.symbols("c:400")
    system = System(
        given=[u], parameters=dict.fromkeys(terms, 0.5), diagnostics={"sum": sympy.Add(u, *terms)}
    )
    assert (gbssn.solve(system, gbssn.Interval(0, 1, 8), {u: 1})["sum"] == 201).all()


def test_the_inline_exponential_is_good_to_round_off():
    system = System(given=[u], diagnostics={"e": sympy.exp(u)})
    result = gbssn.solve(system, gbssn.Interval(-700, 700, 20001), {u: x})
    np.testing.assert_allclose(result["e"][0], np.exp(result["x"]), rtol=4e-16)


def test_any_name_works_and_stays_text():
    names = ["lambda", "in", "φ", "phi", "i", "a b", '"); import os #']
    fields = [field(name, x) for name in names]
    rate = Symbol("double")
    system = System(
        evolution={f: -rate * (n + 1) * f for n, f in enumerate(fields)}, parameters={rate: 0.5}
    )
    result = gbssn.solve(
        system,
        gbssn.Interval(0, 1, 8),
        dict.fromkeys(fields, 1),
        end=1,
        step=0.02,
        integrator="rodas",
    )
    for n, name in enumerate(names):
        np.testing.assert_allclose(result[name][-1], np.exp(-0.5 * (n + 1)), rtol=1e-6)


@pytest.mark.parametrize("order", [2, 4, 6])
def test_upwind_advection_is_stable_and_has_its_order(order):
    system = System(
        evolution={u: upwind(k, u)}, parameters={k: 1}, left=PERIODIC, right=PERIODIC, order=order
    )

    def error(cells, speed, laps, step):
        result = gbssn.solve(
            system,
            gbssn.Interval(0, 2 * np.pi, cells),
            {u: sympy.sin(x)},
            end=2 * np.pi * laps,
            step=step,
            integrator="rodas",
            parameters={k: speed},
        )
        return abs(result["u"][-1] - result["u"][0]).max()

    for speed in (1, -1):
        assert np.log2(error(24, speed, 1, 0.01) / error(48, speed, 1, 0.01)) == pytest.approx(
            order, abs=0.1
        )
        assert error(48, speed, 30, 0.1) < 1.1


def test_the_source_does_not_depend_on_the_hash_seed(spawn):
    script = (
        "from gbssn.codegen.specs.catalogue import *; from gbssn.codegen.pipeline import *;"
        "print(cython_source(system(**SHIPPED['deep_zero_shift'])))"
    )
    runs = [spawn("-c", script, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"]
    first, second = (run.communicate()[0] for run in runs)
    assert "cdef hot _jacobian" in first
    assert first == second


def test_explain_gives_the_differences_and_their_error():
    y = Symbol("y")
    shown = explain(u * u.diff(x, 2), order=4, map=sympy.exp(y))
    h = next(s for s in shown.errors["expression"].free_symbols if s.name == "h")
    r, step = sympy.exp(y), sympy.Rational(1, 200)
    points = shown.differences["expression"].atoms(sympy.Indexed)
    samples = {p: sympy.sin(r.subs(y, step * p.indices[0].as_coeff_Add()[0])) for p in points}
    actual = (
        shown.differences["expression"].xreplace(samples).subs({h: step, y: 0}) + sympy.sin(1) ** 2
    )
    predicted = (
        shown.errors["expression"].replace(sympy.Function("u"), lambda *_: sympy.sin(r)).doit()
    )
    assert abs(actual.n(30) / predicted.subs({h: step, y: 0}).n() - 1) < 1e-3
    assert "leading error" in str(shown)
    assert shown._repr_latex_().startswith("$$")
    assert "cdef hot _diagnostics" in shown.source
