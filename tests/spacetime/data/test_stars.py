import numpy as np
import pytest

import gbssn

# Mini boson stars, from an ODE solve. Central |Ψ|: mass and frequency.
STARS = {
    0.02: (0.475143, 0.953910),
    0.04: (0.584390, 0.913468),
    0.0765: (0.633001, 0.852997),
    0.1: (0.621796, 0.822647),
}


@pytest.fixture
def star(parameters):
    def evolve(amplitude, **values):
        matter = {"matter_field": "complex", "matter_mass": 1}
        return gbssn.run(
            parameters(
                "deep", initial_profile="boson-star", initial_amplitude=amplitude, **matter | values
            ),
            errors=False,
        )

    return evolve


@pytest.mark.parametrize("amplitude", STARS)
def test_a_star_has_the_reference_mass_and_frequency(star, amplitude):
    run = star(amplitude, time_end=0)
    assert (run.adm_mass, run.star_frequency) == pytest.approx(STARS[amplitude], abs=1e-6)


def test_a_stable_star_lasts_a_hundred_periods_and_is_not_called_dispersed(star):
    run = star(0.04, time_end=200 * np.pi / STARS[0.04][1], time_step_scale=2)
    assert abs(np.hypot(run["central_Psi"], run["central_Psi_im"]) / 0.04 - 1).max() < 1e-3
    assert np.ptp(run["charge"]) < 1e-4 * run["charge"][0]
    assert (run.outcome, run.bound) == ("time-limit", True)


def test_the_unstable_star_collapses_when_pushed(star):
    run = star(0.1, initial_perturbation=0.01)
    assert run.outcome == "black-hole"
    assert run.horizon_mass < run.adm_mass


def test_a_potential_as_a_formula_is_the_same_as_by_parameters(star):
    by_formula = star(0.05, time_end=3, matter_potential="50*s^2")
    by_parameter = star(0.05, time_end=3, matter_quartic=100)
    assert by_formula.adm_mass > 1.2 * STARS[0.0765][0]
    np.testing.assert_allclose(by_formula["central_Psi"], by_parameter["central_Psi"], atol=1e-7)


def test_a_stable_star_is_bound_however_short_the_run(star):
    run = star(0.04, time_end=30)
    assert (run.outcome, run.bound) == ("time-limit", True)


def test_a_charged_stars_radius_is_that_of_its_matter(parameters):
    matter = {"matter_model": "charged-scalar", "matter_mass": 1, "matter_charge": 0.95}
    data = gbssn.initial_data(
        parameters("deep", initial_profile="boson-star", initial_amplitude=0.05, **matter)
    )
    field = np.interp(data.radius, data["areal_radius"][0], data["Psi"][0])
    assert 0.01 < field / 0.05 < 0.1
    assert data.radius == pytest.approx(15.4, abs=0.1)  # 99% of its charge lies within 15.41.


def test_a_static_soliton_is_bound_and_gives_no_false_alarm(parameters):
    soliton = parameters("deep", matter_model="yang-mills", initial_profile="soliton", time_end=2)
    run = gbssn.run(soliton, errors=False)
    assert (run.bound, run.warning) == (True, None)
    assert run.constraint_violation < 0.01
