import numpy as np
import pytest
from scipy.special import eval_hermite

import gbssn

QUASINORMAL = 0.37367 - 0.08896j  # This is Mω of Schwarzschild's fundamental mode with l = 2.
HOLES = {"initial_profile": "brill-lindquist"}
COARSE = {"initial_separation": 3, "grid_spacing": 0.26, "grid_angles": 6, **HOLES}


@pytest.fixture(scope="module")
def collision(parameters):
    return gbssn.run(parameters("axisymmetric", time_past_horizon=True, **COARSE), errors=False)


@pytest.mark.parametrize("separation", [6, 20])
def test_each_of_two_holes_has_the_mass_of_brill_and_lindquist(parameters, separation):
    p = parameters("axisymmetric", initial_separation=separation, **HOLES)
    data = gbssn.initial_data(p, errors=False)
    assert data.horizon_mass is None
    assert data.separate_horizon_mass == pytest.approx(1 + 1 / (2 * separation), rel=1e-6)
    assert data.separate_horizon_z == pytest.approx(separation / 2, rel=5e-3)


def test_a_collision_keeps_its_mass(collision):
    assert collision.outcome == "black-hole"
    assert np.isfinite(collision["separate_horizon_mass"][0])
    assert collision.radiated_energy > 5e-4
    assert collision.final_mass + collision.radiated_energy == pytest.approx(2, rel=1e-4)


def test_the_remnant_rings_as_a_schwarzschild_hole(collision):
    fitted = gbssn.fit(collision, "ringdown")
    own = collision.ringdown_frequency - 1j * collision.ringdown_damping
    for omega in (own, fitted["frequency"] - 1j * fitted["damping"]):
        assert collision.final_mass * omega == pytest.approx(QUASINORMAL, rel=3e-3)


def test_a_collision_is_drawn(collision):
    assert gbssn.plot(collision, "collision.gif", frames=3, fields="alpha").exists()
    assert "infinity" in gbssn.figure(collision, "quadrupole").arrays["waves"]
    assert gbssn.figure(collision, "overview").arrays


def test_a_run_ends_at_the_merger_and_resumes_bit_for_bit(parameters, collision):
    whole = gbssn.run(parameters("axisymmetric", **COARSE), errors=False)
    assert whole.merger_time == pytest.approx(collision.merger_time, rel=0.05)
    gbssn.run(parameters("axisymmetric", time_max_steps=9, **COARSE), "cut.h5", errors=False)
    cut = gbssn.run(parameters("axisymmetric", **COARSE), "cut.h5", resume=True, errors=False)
    assert cut.summary == whole.summary
    for name in ("alpha", "theta", "horizon_z"):
        np.testing.assert_array_equal(cut[name], whole[name])


def test_a_weak_wave_reaches_infinity_with_its_exact_shape_and_its_mass(parameters):
    wave = {"initial_profile": "teukolsky", "initial_amplitude": 1e-3, "grid_angles": 4}
    wave |= {"matter_model": "scalar", "gauge_lapse": "1+log", "time_substeps": 4}
    run = gbssn.run(parameters("axisymmetric", output_infinity=True, **wave), errors=False)
    x = -run["retarded_time"]
    exact = 1e-3 * np.sqrt(32 * np.pi / 15) * eval_hermite(7, x) * np.exp(-(x**2)) / 128
    assert abs(run["psi4_20_at_infinity"] - exact).max() < 0.01 * abs(exact).max()
    assert run.radiated_energy == pytest.approx(run.adm_mass, rel=5e-3)


@pytest.mark.slow
def test_a_round_collapse_settles_to_the_mass_of_the_spherical_code(parameters):
    data = {"initial_centre": 0, "initial_amplitude": 0.4, "time_past_horizon": True}
    run = gbssn.run(parameters("axisymmetric", grid_angles=4, **data), errors=False)
    exact = gbssn.run(parameters("puncture", output_infinity=True, **data), errors=False)
    assert run.final_mass == pytest.approx(exact.final_mass, rel=5e-4)
    assert run.radiated_energy == pytest.approx(exact.radiated_energy, rel=1e-2)
    assert run.ringdown_frequency is None
