"""Compare the derived equations with a separate derivation, at six arbitrary points."""

import json

import pytest
from gbssn.codegen.language.bias import differentiated
from gbssn.codegen.specs import catalogue, r
from sympy import Derivative, Float

THEIR_FIELDS = {"gamma_rr": "A", "gamma_thth": "B", "A_rr": "Arr", "A_thth": "Att"}
THEIR_DIAGNOSTICS = {
    "hamiltonian": "H",
    "momentum": "M",
    "density": "rho",
    "misner_sharp_mass": "misner_sharp",
    "expansion": "expansion",
    "ricci": "ricci4",
}


@pytest.mark.parametrize("sigma", [1, 0])
def test_the_equations_match_the_reference_points(root, sigma):
    system = catalogue.system(**catalogue.SHIPPED["paper_gamma_driver"] | {"sigma": sigma})
    derived = {f"dt_{THEIR_FIELDS.get(u.name, u.name)}": e for u, e in system.evolution.items()}
    del derived["dt_alpha"], derived["dt_beta"]
    derived |= {theirs: system.diagnostics[ours] for ours, theirs in THEIR_DIAGNOSTICS.items()}
    cases = json.loads((root / "tests/data/rhs_points.json").read_text())["cases"]
    cases = [case for case in cases if case["sigma"] == sigma]
    assert (len(cases), len(derived)) == (3, 15)
    for case in cases:
        point = {r: Float(case["r"], 30)}
        for u in system.fields:
            jet = [Float(value, 30) for value in case["fields"][THEIR_FIELDS.get(u.name, u.name)]]
            point |= {u: jet[0], Derivative(u, r): jet[1], Derivative(u, r, 2): jet[2]}
        for name, expression in derived.items():
            value = float(differentiated(expression).xreplace(point))
            assert value == pytest.approx(case["expected"][name], rel=1e-12, abs=1e-12), name
