"""Test the characteristic speeds of matter whose Lagrangian is not quadratic in gradients."""

from pathlib import Path

import numpy as np
import pytest
from gbssn.codegen import field
from gbssn.codegen.specs import Matter, MatterField, VectorField, catalogue, r
from gbssn.codegen.specs.geometry.slices import conformally_flat
from sympy import Float, Rational, sqrt, symbols

import gbssn

u, v = (field(name, r, parity="even") for name in "uv")
PAGES = """
from sympy import sqrt
from gbssn.codegen import field
from gbssn.codegen.specs import Matter, MatterField, r
u = field("u", r, parity="even")
bi = Matter("bi", lagrangian=lambda g: 1 - sqrt(1 + g.dot(u, u)), fields=[MatterField(u)])
k = Matter("k", lagrangian=lambda g: -g.dot(u, u)/2 + 15*g.dot(u, u)**2, fields=[MatterField(u)])
"""


def rows_of(lagrangian, entries):
    """Return the rows as a function of the fields' rates and slopes, where γ_ij = 16 δ_ij."""
    page = Matter("own", lagrangian=lagrangian, fields=entries)
    matter = catalogue.matter_dynamics("own", densitised=False, outside=[page])
    rows = matter.characteristics(conformally_flat(Rational(2), lapse=Rational(1, 3)))
    rates, slopes = (symbols(f"{name}:{len(entries)}", real=True) for name in "pq")
    values = {f.companion("rate"): p for f, p in zip(entries, rates, strict=True)}
    values |= {f.field.diff(r): 4 * q for f, q in zip(entries, slopes, strict=True)}
    rows = [row.xreplace(values) for row in rows.values()]
    return lambda *at: [
        float(row.xreplace(dict(zip(rates + slopes, map(Float, at), strict=True)))) for row in rows
    ]


@pytest.mark.parametrize("strength", [15, -2])
def test_the_speeds_of_k_essence_are_those_of_its_acoustic_metric(strength):
    rows = rows_of(lambda g: -g.dot(u, u) / 2 + strength * g.dot(u, u) ** 2, [MatterField(u)])
    assert rows(0, 0) == [1, 1]
    signs = set()
    for rate, slope in np.random.default_rng(0).uniform(-0.3, 0.3, (40, 2)):
        # The acoustic metric is L_X g^μν + 2 L_XX ∇^μu ∇^νu.
        raised, X = np.array([-rate, slope]), slope**2 - rate**2
        G = (1 - 4 * strength * X) * np.diag([-1, 1]) - 8 * strength * np.outer(raised, raised)
        speeds = np.roots([G[0, 0], -2 * G[0, 1], G[1, 1]])
        hyperbolicity, fastest = rows(rate, slope)
        signs.add(is_well_posed := bool(G[0, 0] < 0 and np.isreal(speeds).all()))
        assert (hyperbolicity > 0) == is_well_posed
        assert not is_well_posed or fastest == pytest.approx(abs(speeds).max())
    assert signs == {True, False}


def test_a_complex_field_is_hyperbolic_where_a_real_one_with_its_gradient_is():
    def k_essence(*fields):
        def lagrangian(g):
            X = sum(g.dot(w, w) for w in fields)
            return -X / 2 + 15 * X**2

        return rows_of(lagrangian, list(map(MatterField, fields)))

    one, two = k_essence(u), k_essence(u, v)
    assert two(0, 0, 0, 0) == [1, 1]
    for rate, slope in np.random.default_rng(1).uniform(-0.12, 0.12, (25, 2)):
        real, mixed = one(rate, slope), two(0.6 * rate, 0.8 * rate, 0.6 * slope, 0.8 * slope)
        assert (real[0] > 0) == (mixed[0] > 0)
        assert real[0] <= 0 or mixed[1] >= max(1, real[1]) - 1e-12


def test_nonlinear_electrodynamics_degenerates_where_the_displacement_stops_growing():
    A = VectorField(field("A", r, parity="odd"))
    rows = rows_of(lambda g: -g.curl_squared(A.form) / 4 - g.curl_squared(A.form) ** 2 / 48, [A])
    # L = E²/2 − E⁴/12, so dD/dE = 1 − E². The rate is E√γ_rr.
    assert rows(4 * 0.5, 0) == pytest.approx([0.75, 1])


@pytest.mark.parametrize(
    "name", ["scalar", "charged-scalar", "proca", "yang-mills,scalar", "vacuum"]
)
def test_canonical_matter_has_no_such_rows(name):
    assert catalogue.matter_dynamics(name).characteristics(conformally_flat(Rational(2))) == {}


def test_a_step_is_limited_by_matter_that_outruns_light():
    page = Matter("own", lagrangian=lambda g: sqrt(1 - g.dot(u, u)) - 1, fields=[MatterField(u)])
    description = catalogue.SHIPPED["deep_zero_shift"] | {"matter": "own", "lapse": "harmonic"}
    system = catalogue.system(**description, outside=[page])
    values = dict.fromkeys(system.fields, 0) | {w.diff(r): 0 for w in system.fields}
    values |= {w: 1 for w in system.fields if w.name in ("alpha", "gamma_thth")}
    values[MatterField(u).companion("Xi")] = Rational(3, 4)
    for row in ("characteristic_speed", "fastest_speed"):  # c² = 1 + (∂u/∂t)²
        assert float(system.diagnostics[row].xreplace(values)) == pytest.approx(1.25)


def evolved(model, amplitude, **more):
    Path("pages.py").write_text(PAGES)
    keys = {"matter.model": model, "initial.centre": 0, "initial.amplitude": amplitude} | more
    p = gbssn.load_parameters(preset="deep", specs="pages.py", overrides=keys)
    return gbssn.run(p, errors=False)


def test_elliptic_data_fail_at_once_and_say_where():
    run = evolved("k", 0.1)
    assert (run.outcome, run.cause, run.time) == ("failed", "ill-posed", 0)
    assert "lost hyperbolicity at R = 0.7" in run.reason
    assert "hyperbolicity = -0.44" in run.reason
    assert evolved("k", 0.05).outcome == "dispersed"


def test_a_born_infeld_caustic_is_named_with_no_advice_to_refine():
    run = evolved("bi", 0.29)
    assert (run.outcome, run.cause) == ("failed", "ill-posed")
    assert run.time == pytest.approx(3.70, abs=0.02)
    assert "a caustic is forming" in run.reason
    assert "grid.spacing" not in run.reason
    assert evolved("bi", 0.2).outcome == "dispersed"
    with pytest.raises(gbssn.InputError, match="do not travel at the speed of light"):
        evolved("bi", 0.2, **{"output.infinity": True})
