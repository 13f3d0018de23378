from pathlib import Path

import pytest

import gbssn

CHARGED = {"matter_model": "charged-scalar", "initial_centre": 0, "initial_frequency": 1}
PROCA = {"matter_model": "proca", "initial_profile": "r-gaussian", "initial_centre": 0}


@pytest.mark.parametrize(
    "values", [CHARGED, PROCA | {"initial_frequency": 1}], ids=["charged", "proca"]
)
def test_every_residual_has_the_design_order(parameters, values):
    test = gbssn.converge(
        parameters("deep", initial_amplitude=0.1, time_end=1.5, **values), workers=1
    )
    assert not test.falls_short_from
    assert min(test.orders[name] for name in ("gauss_A", "wave_A", "charge")) > 5.5


def test_the_charge_is_that_of_the_electric_field_and_of_the_horizon(parameters):
    run = gbssn.run(
        parameters("deep", initial_amplitude=0.4, matter_charge=0.5, **CHARGED), errors=False
    )
    far = run["r"][0].searchsorted(6)
    flux = run["areal_radius"][0, far] ** 2 * run["Xi_A"][0, far] / run["areal_radius"][0, far] ** 4
    assert abs(flux) * run["r"][0, far] ** 4 == pytest.approx(0.5 * run["charge"][0], rel=1e-4)
    assert 0 < run.horizon_charge < run["charge"][0]


def test_the_heaviest_proca_star(parameters):
    """Brito, Cardoso, Herdeiro and Radu (2016): M = 1.058, near ω = 0.875."""
    star = {"matter_model": "proca", "initial_profile": "boson-star", "time_end": 5}
    run = gbssn.run(parameters("deep", initial_amplitude=0.023, **star), errors=False)
    assert (run.adm_mass, run.star_frequency) == pytest.approx((1.058, 0.875), abs=1e-3)
    assert run["max_density"][-1] == pytest.approx(run["max_density"][0], rel=1e-4)


def test_a_vector_has_no_ingoing_pulse(parameters):
    with pytest.raises(gbssn.InputError, match="proca is a vector"):
        parameters("deep", initial_direction="ingoing", **PROCA)


VARYING_MASS = """
from sympy import pi

from gbssn.codegen import field
from gbssn.codegen.specs import Matter, MatterField, VectorField, r

h, k = field("h", r, parity="even"), field("k", r, parity="even")
A = VectorField(field("A", r, parity="odd"))


def neutral(g):
    square = g.dot(A.form, A.form)
    return -g.curl_squared(A.form) / 4 - g.dot(h, h) / 2 - (1 + h) ** 2 * square / 2 - square**2


def charged(g):
    real, imaginary = g.gradient(h) - A.form * k, g.gradient(k) + A.form * h
    mass_term = (1 + 9 * (h**2 + k**2)) * g.dot(A.form, A.form)
    kinetic = g.dot(real, real) + g.dot(imaginary, imaginary)
    return -g.curl_squared(A.form) / 4 - kinetic / 2 - mass_term / 2


def coupled(g):
    return charged(g) + (1 + h**2 + k**2) * g.ricci_scalar / (16 * pi)


both = [MatterField(h), MatterField(k), A]
first = Matter("neutral", fields=[A, MatterField(h)], lagrangian=neutral)
second = Matter("charged", fields=both, lagrangian=charged, phase=(h, k))
third = Matter("coupled", fields=both, lagrangian=coupled, phase=(h, k))
fourth = Matter("without-phase", fields=both, lagrangian=charged)
"""


def _with_varying_mass(model, **more):
    Path("higgs.py").write_text(VARYING_MASS, encoding="utf-8")
    keys = {"matter.model": model, "initial.centre": 0, "initial.amplitude": 0.2, "time.end": 1}
    keys |= {f"initial.{name}": value for name, value in more.items()}
    return gbssn.load_parameters(overrides=keys, specs="higgs.py")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "data"),
    [
        ("neutral", {"profile": "r-gaussian"}),
        ("charged", {"frequency": 1}),
        ("coupled", {"frequency": 1}),
    ],
)
def test_a_vector_whose_mass_varies_keeps_its_constraints(model, data):
    test = gbssn.converge(_with_varying_mass(model, **data))
    assert min(order for order in test.orders.values() if order is not None) > 5.3


def test_a_massive_vector_is_refused_if_no_conserved_current_gives_its_potential():
    with pytest.raises(gbssn.InputError, match="A may multiply a gradient only as in"):
        gbssn.run(_with_varying_mass("without-phase"), errors=False)
