"""A Lagrangian stays accurate in weak fields, however it is written."""

import mpmath
import numpy as np
import pytest
from gbssn.codegen import field
from gbssn.codegen.specs import r
from gbssn.codegen.specs.variation import stable_derivative
from gbssn.codegen.specs.weak_fields import without_cancellation
from sympy import Rational, Symbol, atan, cos, cosh, exp, lambdify, log, pi, sin, sqrt

import gbssn
from gbssn.critical.search.starting import starting_value

u, v, a = field("u", r, parity="even"), field("v", r, parity="even"), Symbol("a")
s = u**2 + v**2
# The mass of Ψ = p·exp(−r²) is (3/4)·√(π³/2)·p², to leading order.
MASS = 0.75 * np.sqrt(np.pi**3 / 2)
BORN_INFELD = """
from sympy import sqrt
from gbssn.codegen import field
from gbssn.codegen.specs import Matter, MatterField, r
u = field("u", r, parity="even")
page = Matter("bi", lagrangian=lambda g: 1 - sqrt(1 + g.dot(u, u)), fields=[MatterField(u)])
"""


@pytest.mark.parametrize(
    "written",
    [
        1 - sqrt(1 + s),
        exp(s) - 1,
        exp(u) - 1 - u + v**2,
        1 - cos(u) * cos(v),
        1 - cos(sqrt(s)),
        log(1 + s),
        log(cosh(u)) + log(2 + v**2) - log(2),
        cosh(u) - 1 / cosh(v),
        (1 + s) ** a - 1,
        (1 + s) ** 7 - 1,
        2**s - 1,
        (1 - exp(-u)) ** 2 + (sqrt(4 + v) - 2) ** 2,
        1 - 1 / (1 + s),
        atan(1 + s) - pi / 4,
        sin(1 + s) - sin(1),
        1 - sqrt(2 - exp(-s)),
        a * (1 - exp(-s / a)) + u - log(1 + u),
    ],
    ids=str,
)
def test_a_function_and_its_slope_are_right_to_round_off(written):
    symbols = (Symbol("x"), Symbol("y"))
    plain = dict(zip((u, v), symbols, strict=True)) | {a: Rational(7, 3)}
    pairs = [(written, without_cancellation(written), 2)]
    pairs += [(written.diff(u), stable_derivative(written, u, [u, v]), 1)]
    random = np.random.default_rng(0)
    for exact, stable, order in pairs:
        reference = lambdify(symbols, exact.xreplace(plain), "mpmath")
        computed = lambdify(symbols, stable.xreplace(plain), "math")
        assert computed(0.0, 0.0) == 0
        for size in (*10.0 ** random.uniform(-30, -3, 10), *10.0 ** random.uniform(-3, -0.1, 30)):
            point = size * random.uniform(-1, 1, 2)
            with mpmath.workdps(100):
                right = float(reference(*map(mpmath.mpf, point)))
            assert abs(computed(*point) - right) < 2e-12 * size**order


def test_a_function_without_cancellation_is_left_as_it_is():
    written = a**2 * s + sin(u) ** 2 + s / sqrt(1 + s) + u * (1 + exp(v))
    assert without_cancellation(written) == written


def test_a_weak_born_infeld_field_is_a_free_one(tmp_path):
    (tmp_path / "page.py").write_text(BORN_INFELD)
    for amplitude in (1e-5, 1e-8, 1e-30):
        keys = {"matter.model": "bi", "initial.centre": 0, "initial.amplitude": amplitude}
        p = gbssn.load_parameters(preset="deep", specs="page.py", overrides=keys)
        assert gbssn.initial_data(p).adm_mass / amplitude**2 == pytest.approx(MASS, rel=1e-6)
    assert starting_value(p) == 0.5  # a search begins here


@pytest.mark.parametrize(("preset", "kind"), [("deep", "complex"), ("axisymmetric", "real")])
def test_a_weak_axion_is_a_massive_field(parameters, preset, kind):
    common = {"initial_centre": 0, "initial_amplitude": 1e-9, "time_end": 0.25}
    common |= {"initial_profile": "gaussian", "matter_model": "scalar"}
    common |= {"matter_field": kind}
    axion = gbssn.run(
        parameters(preset, matter_potential="2*(1 - cos(sqrt(s)))", **common), errors=False
    )
    # The potential adds 2π∫Ψ²r² dr to the mass, which is a third of what the gradient gives.
    assert axion.adm_mass / 1e-18 == pytest.approx(MASS * 4 / 3, rel=1e-5)
    # In flat space, Ψ(0, t) = p(1 − 7t²/2 + 73t⁴/24 − 1039t⁶/720 + …).
    assert axion["central_Psi"][-1] / 1e-9 == pytest.approx(0.79279, abs=1e-4)
