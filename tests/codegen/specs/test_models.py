import pytest
from gbssn.codegen import SpecError, field
from gbssn.codegen.pipeline import cython_source
from gbssn.codegen.specs import Lapse, Matter, MatterField, catalogue, r, variation
from gbssn.codegen.specs.geometry.origin import regular
from gbssn.codegen.specs.geometry.slices import alpha
from gbssn.codegen.specs.matter.scalar import Psi
from sympy import Derivative, Float, Rational, cos, exp, lambdify, sin, tanh

import gbssn

# This mass comes from an independent implementation, for χ = p·r·exp(−r²), η = 0.5 and p = 1.79775.
SIGMA_MASS = 0.540100730
SIGMA = {"matter.model": "sigma", "initial.profile": "r-gaussian", "initial.centre": 0}
DIRECT = """
import numpy as np
from gbssn.codegen import field
from gbssn.codegen.specs import Matter, MatterField, r
from gbssn.codegen.language.tensors import tensor

u, v = field("u", r, parity="even"), field("v", r, parity="even")

def stress(g):
    slope = tensor([g.lapse * v + g.along_shift(u), u.diff(r), 0, 0])
    return np.outer(slope, slope) - g.four_metric.down * (slope @ g.inverse_four_metric @ slope) / 2

def evolution(g):
    flux = g.physical.raised(g.physical.partial(u)) * g.lapse
    change = g.physical.divergence(flux) + g.lapse * g.K * v
    return {u: g.lapse * v + g.along_shift(u), v: change + g.along_shift(v)}

wave = Matter("wave", fields=[MatterField(u), MatterField(v)], stress=stress, evolution=evolution)
"""


@pytest.fixture
def sigma(root):
    def load(preset="deep", **values):
        overrides = SIGMA | {key.replace("_", ".", 1): value for key, value in values.items()}
        spec = root / "examples/sigma_model.py"
        return gbssn.load_parameters(preset=preset, overrides=overrides, specs=[spec])

    return load


def test_the_sigma_model_has_the_reference_mass(sigma):
    run = gbssn.run(sigma(initial_amplitude=1.79775, time_end=0), errors=False)
    assert run.adm_mass == pytest.approx(SIGMA_MASS, abs=1e-7)
    weak, twice = (
        gbssn.run(
            sigma(initial_amplitude=1e-4, matter_coupling=eta, time_end=0), errors=False
        ).adm_mass
        for eta in (0.1, 0.2)
    )
    assert twice / weak == pytest.approx(2)


def test_the_sigma_model_has_the_design_order(sigma):
    test = gbssn.converge(sigma(initial_amplitude=1.2), workers=1)
    assert not test.falls_short_from
    assert test.orders["wave_w"] == pytest.approx(6, abs=0.4)


def test_a_wrong_sign_in_a_derived_term_falls_short(sigma, monkeypatch, root, tmp_path):
    right = variation.Action.stress

    def wrong(self, g):
        T = right(self, g)
        T[2, 2], T[3, 3] = -T[2, 2], -T[3, 3]
        return T

    monkeypatch.setattr(variation.Action, "stress", wrong)
    copy = tmp_path / "sigma.py"  # a copy is derived afresh
    copy.write_text((root / "examples/sigma_model.py").read_text("utf-8"), "utf-8")
    overrides = SIGMA | {"initial.amplitude": 1.2, "grid.points": 128, "time.end": 1}
    test = gbssn.converge(
        gbssn.load_parameters(preset="paper", overrides=overrides, specs=copy), workers=1
    )
    assert {"hamiltonian", "einstein_t_t"} <= test.falls_short_from.keys()
    assert test.orders["w"] == pytest.approx(2, abs=0.3)


def test_matter_without_a_lagrangian_agrees_with_the_scalar(tmp_path):
    (tmp_path / "wave.py").write_text(DIRECT)
    values = {"initial.centre": 0, "initial.amplitude": 0.25}
    direct, varied = (
        gbssn.load_parameters(
            preset="deep", overrides=values | {"matter.model": m}, specs="wave.py"
        )
        for m in ("wave", "scalar")
    )
    ours, theirs = gbssn.run(direct, errors=False), gbssn.run(varied, errors=False)
    assert ours.outcome == "dispersed"
    assert ours.max_central_ricci == pytest.approx(theirs.max_central_ricci, rel=1e-4)
    assert gbssn.converge(direct, workers=1).orders["conservation_t"] > 5.4


@pytest.mark.parametrize("function", [sin, cos, exp, tanh])
def test_a_function_that_is_split_at_the_origin_keeps_its_digits(function):
    x = r * Psi
    taylor = function(r).series(r, 0, 3).removeO().subs(r, x)
    remainder = (function(x) - taylor) / r**3
    split = lambdify(r, regular(remainder).expand(deep=False).xreplace({Psi: Rational(7, 10)}))
    for radius in (1e-9, 1e-4, 0.14, 0.15, 3.0):
        exact = remainder.xreplace({Psi: Rational(7, 10), r: Float(radius, 80)})
        assert split(radius) == pytest.approx(float(exact), rel=1e-11, abs=1e-13)


@pytest.mark.parametrize("kind", ["matter", "lapse", "shift", "formulation"])
def test_an_unknown_name_is_refused(kind):
    with pytest.raises(SpecError, match=f"there is no {kind} 'other'"):
        catalogue.system(**catalogue.SHIPPED["deep_zero_shift"] | {kind: "other"})


def test_the_derivative_of_a_flux_stays_in_conservation_form():
    u, v = (field(name, r, parity="even") for name in "uv")
    flux = Derivative(r**2 * (1 + u**2) * u.diff(r), r)
    page = Matter(
        "own",
        fields=[MatterField(u), MatterField(v)],
        stress=lambda g: g.four_metric.down * 0,
        evolution=lambda g: {u: v, v: flux / r**2},
    )
    lapse = Lapse("own", lambda g: Derivative(r**2 * g.lapse * g.lapse.diff(r), r) / r**2)
    description = catalogue.SHIPPED["deep_zero_shift"] | {"matter": "own", "lapse": "own"}
    system = catalogue.system(**description, outside=[page, lapse])
    assert system.evolution[v] == flux / r**2
    assert system.evolution[alpha] == Derivative(r**2 * alpha * alpha.diff(r), r) / r**2
    assert "def " in cython_source(system)


def test_two_equal_scalars_radiate_as_one_that_is_stronger(parameters):
    common = {"initial_centre": 0, "output_infinity": True}
    two = gbssn.run(
        parameters("deep", matter_model="scalar,scalar", initial_amplitude=0.1, **common),
        errors=False,
    )
    one = gbssn.run(parameters("deep", initial_amplitude=0.1 * 2**0.5, **common), errors=False)
    assert two.radiated_energy == pytest.approx(one.radiated_energy, rel=1e-4)
    assert two.radiated_energy == pytest.approx(two.adm_mass, rel=1e-3)
