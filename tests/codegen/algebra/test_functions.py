import random

import numpy as np
import pytest
import sympy as sp
from gbssn.codegen import System, dirichlet, field, t
from sympy import Abs, Heaviside, I, Piecewise, Rational, Symbol

import gbssn
from gbssn.numerics.linear.spectrum import jacobian_matrix
from gbssn.toolkit.rules import Rules

x, k = Symbol("x"), Symbol("k")
u, z = field("u", x), field("z", x, complex=True)
ANYWHERE = "sin cos atan sinh cosh tanh sech asinh erf erfc sinc sign Abs floor ceiling frac"
BELOW_ONE = "asin acos atanh asech tan sec csc cot csch coth acot acsch log sqrt cbrt"


def named(names):
    return [getattr(sp, name) for name in names.split()]


FORMS = [
    *(lambda a, b, f=f: f(a / x) + b for f in named(ANYWHERE)),
    *(lambda a, b, f=f: f(1 / (2 + a**2)) * b for f in named(BELOW_ONE)),
    *(lambda a, b, f=f: f(2 + a**2) - b for f in named("acosh acoth asec acsc")),
    lambda a, b: sp.atan2(a, b),
    lambda a, b: sp.Mod(a, 1 + b**2),
    lambda a, b: Abs(a) ** k * Heaviside(b - 1, 0),
    lambda a, b: (1 + a**2) ** b,
    lambda a, b: sp.Min(a, b, 1) - sp.Max(a / x, b),
    lambda a, b: Piecewise((a, ~((u > 1) & (x < 1))), (b, (u > 1.1) ^ (k > 1)), (a * b, True)),
]


def test_the_printer_and_the_jacobian_agree_with_sympy():
    rng = random.Random(0)

    def simple():
        return rng.choice([u, u * x, u - x, k * u, 1 / u]) + Rational(rng.randint(-9, 9), 7)

    written = [form(simple(), rng.choice(FORMS[:8])(simple(), x)) for form in FORMS]
    others = [field(f"v{n}", x) for n in range(len(written))]
    system = System(
        evolution={u: 0, **dict(zip(others, written, strict=True))}, parameters={k: 0.7}
    )
    initial = {u: 1.3 - x**2 / 3.7, **dict.fromkeys(others, 0)}
    rules = Rules(gbssn.Setup(system, gbssn.Interval(0.41, 1.57, 6), initial))
    problem, state = rules.problem(7), rules.begin().u
    values, slopes = problem.residual(state, 0), jacobian_matrix(problem, state).toarray()
    for n, expression in enumerate(written, 1):
        for i in (0, 3, 6):
            rest = {x: sp.Float(problem.grid.r[i], 40), k: sp.Float(0.7, 40)}
            low, high = (
                expression.xreplace({u: sp.Float(state[0, i], 40) + d, **rest}).n(40)
                for d in (-1e-12, 1e-12)
            )
            assert values[n, i] == pytest.approx(float(low), rel=1e-9, abs=1e-10), expression
            slope = slopes[i * len(state) + n, i * len(state)]
            assert slope == pytest.approx(float((high - low) / 2e-12), rel=1e-8, abs=1e-10), (
                expression
            )


def test_zeros_kinks_and_complex_values_are_as_sympy_means_them():
    a, b, c = (field(name, x) for name in "abc")
    q = field("q", x, complex=True)
    of_z = [
        z**3 / (1 + z),
        sp.exp(I * x) * z.conjugate(),
        sp.sqrt(z),
        sp.log(z),
        sp.sin(z),
        sp.sech(z),
        2**z,
        sp.arg(z) + abs(z),
    ]
    system = System(
        evolution={
            a: a**k + a * Abs(a) ** (k / 4),
            b: Abs(b) ** k + Heaviside(b, 0),
            c: sp.sign(c / x),
            q: I * abs(q) * q,
        },
        given=[u, z],
        parameters={k: np.float32(2)},
        diagnostics={
            "on": Heaviside(x - 2, 1),
            "kink": Abs(x * u.diff(x)).diff(x) + Abs(x - 5).diff(x),
            **{f"z{n}": e for n, e in enumerate(of_z)},
        },
    )
    initial = {a: 0, b: 0, c: 0, q: 0, u: -(x**2), z: x + I / x}
    result = gbssn.solve(
        system, gbssn.Interval(1, 3, 8), initial, end=1, step=0.5, integrator="rodas"
    )
    assert not any(result[name].any() for name in "abcq")
    assert result["on"][0].tolist() == [0] * 4 + [1] * 5
    np.testing.assert_allclose(result["kink"][0], 4 * result["x"] - 1)
    for n, expression in enumerate(of_z):
        expected = [complex(expression.subs(z, initial[z]).subs(x, point)) for point in result["x"]]
        np.testing.assert_allclose(result[f"z{n}"][0], expected, rtol=1e-12)
    mapped = gbssn.solve(system, gbssn.Interval(0.5, 1, 8, map=sp.erf), initial)
    assert mapped["x"][-1] == pytest.approx(float(sp.erf(1)))


def test_special_functions_may_stand_anywhere():
    bessels = named("besselj bessely besseli besselk jn yn")
    written = [f(n, u) for f in bessels for n in (0, 2)] + [sp.besselj(k, u), sp.legendre(k, u / 2)]
    written += [f(u / 2) for f in named("erf erfi erfinv Ei")] + [u * sp.gamma(x)]
    others = [field(f"v{n}", x) for n in range(len(written))]
    system = System(
        evolution={u: 0, **dict(zip(others, written, strict=True))},
        parameters={k: 1.5},
        left=[dirichlet(u, sp.besselj(0, x + t))],
    )
    initial = {f: e.subs(u, x) for f, e in zip(others, written, strict=True)}
    grid = gbssn.Interval(0.5, 1.5, 6, map=sp.besseli(1, x))
    rules = Rules(gbssn.Setup(system, grid, {u: sp.besselj(0, x), **initial}))
    problem, state = rules.problem(7), rules.begin().u
    values, slopes = problem.residual(state, 0), jacobian_matrix(problem, state).toarray()
    for n, expression in enumerate(written, 1):
        rest = {x: sp.Float(problem.grid.r[3], 40), k: sp.Float(1.5, 40)}
        start, low, high = (
            expression.xreplace({u: sp.Float(value, 40) + d, **rest}).n(40)
            for value, d in ((problem.grid.r[3], 0), (state[0, 3], 0), (state[0, 3], 1e-12))
        )
        assert (state[n, 3], values[n, 3]) == pytest.approx((float(start), float(low)), rel=1e-10)
        slope = slopes[3 * len(state) + n, 3 * len(state)]
        assert slope == pytest.approx(float((high - low) / 1e-12), rel=1e-8), expression
