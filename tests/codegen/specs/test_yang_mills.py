import numpy as np
import pytest

import gbssn

# These values are for comparison only. The first two come from an independent implementation, and
# the exponents are Gundlach's (gr-qc/9610069).
MASS, THRESHOLD, GAMMA, PERIOD = 0.545219024, 1.6453447, 0.1964, 0.73784
FAMILY = {"matter_model": "yang-mills", "initial_profile": "r2-gaussian", "initial_centre": 0}


def test_the_mass_is_the_reference_s_and_the_stress_has_no_trace(parameters):
    run = gbssn.run(parameters("deep", initial_amplitude=1.55, **FAMILY), errors=False)
    assert run.adm_mass == pytest.approx(MASS, abs=1e-7)
    assert (run.outcome, run.max_central_ricci) == ("dispersed", 0)
    assert run.max_central_density == pytest.approx(run["central_density"].max(), rel=0.01)


@pytest.mark.slow
def test_a_shift_carries_the_potential_along(parameters):
    p = parameters("deep", initial_amplitude=1.2, gauge_shift="gamma-driver", **FAMILY)
    test = gbssn.converge(p, workers=1)
    assert not test.falls_short_from
    assert test.orders["wave_w"] == pytest.approx(6, abs=0.4)


def test_every_residual_has_the_design_order(parameters):
    test = gbssn.converge(parameters("deep", initial_amplitude=1.2, **FAMILY), workers=1)
    assert not test.falls_short_from
    assert [test.orders[n] for n in ("wave_w", "einstein_th_th")] == pytest.approx([6, 6], abs=0.4)


def test_a_table_and_a_formula_give_one_minus_the_potential(parameters):
    r = np.linspace(0, 8, 801)
    np.savetxt("pulse.txt", np.column_stack([r, 1.55 * r**2 * np.exp(-(r**2))]))
    for data in (
        {"initial_profile": "table", "initial_file": "pulse.txt"},
        {"initial_profile": "formula", "initial_formula": "1.55*r^2*exp(-r^2)"},
    ):
        run = gbssn.run(
            parameters("deep", matter_model="yang-mills", time_end=0, **data), errors=False
        )
        assert run.adm_mass == pytest.approx(MASS, abs=1e-7)


def test_the_profile_must_leave_the_origin_regular(parameters):
    shell = {"matter_model": "yang-mills", "initial_amplitude": 0.1}
    with pytest.raises(gbssn.InputError, match=r"must vanish as r\^2 .* r2-gaussian"):
        gbssn.run(parameters("deep", initial_centre=1, **shell), errors=False)
    assert (
        gbssn.run(parameters("deep", initial_centre=4, **shell), errors=False).outcome
        == "dispersed"
    )


@pytest.mark.slow
def test_a_search_finds_its_own_exponents(parameters):
    found = gbssn.search(parameters("deep", **FAMILY))
    assert found.delta_p <= 1e-13
    assert found.p_low == pytest.approx(THRESHOLD, abs=2e-6)
    assert found.threshold == pytest.approx(THRESHOLD, abs=3e-7)
    assert abs(found.gamma - GAMMA) < found.gamma_error < 0.004
    assert abs(found.echo_period - PERIOD) < found.echo_period_error < 0.003
    assert found.wiggle_period == pytest.approx(PERIOD / (2 * GAMMA), abs=0.02)
    assert gbssn.plot(found).exists()


def test_the_soliton_has_the_published_mass_and_one_unstable_mode(parameters):
    p = parameters("deep", matter_model="yang-mills", initial_profile="soliton", time_end=5)
    run = gbssn.run(p, errors=False)
    assert run.adm_mass == pytest.approx(0.82864698, abs=1e-7)
    assert np.ptp(run["central_density"]) < 1e-4 * run.max_central_density
    assert gbssn.modes(p)["eigenvalue"][0].real > 0.1


def test_a_formula_that_cancels_at_the_origin_is_taken(parameters):
    family = {"matter_model": "yang-mills", "initial_profile": "formula", "initial_centre": 0}
    first, second = (
        gbssn.initial_data(parameters("deep", initial_formula=text, **family)).adm_mass
        for text in ("2*(1 - exp(-r^2))", "4*tanh(r^2/2)/(1 + tanh(r^2/2))")
    )
    assert first == pytest.approx(second, rel=1e-7)
