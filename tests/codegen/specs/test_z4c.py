import pytest

import gbssn

Z4C = {"scheme_formulation": "z4c", "initial_centre": 0}


def test_every_residual_has_the_design_order(parameters):
    test = gbssn.converge(parameters("deep", initial_amplitude=0.2, time_end=1.5, **Z4C), workers=1)
    assert not test.falls_short_from
    assert test.orders["Theta"] == pytest.approx(6, abs=0.4)


def test_it_agrees_with_bssn_and_leaves_less_violation_behind(parameters):
    strong = Z4C | {"initial_amplitude": 0.28, "time_end": 8}
    z4c, bssn = (
        gbssn.run(parameters("deep", **strong | {"scheme_formulation": name}), errors=False)
        for name in ("z4c", "bssn")
    )
    assert z4c.max_central_ricci == pytest.approx(bssn.max_central_ricci, rel=1e-3)
    centre = slice(0, 30)
    assert (
        abs(z4c["hamiltonian"][-1, centre]).max() < abs(bssn["hamiltonian"][-1, centre]).max() / 10
    )
