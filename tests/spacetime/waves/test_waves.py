import numpy as np
import pytest

import gbssn
from gbssn.spacetime.jobs.ladder import unrecorded_run

WEAK = {"initial_amplitude": 1e-8, "initial_centre": 0}


def test_a_weak_pulse_reaches_a_far_radius_whole(parameters):
    run = gbssn.run(parameters("deep", output_radii=[20], **WEAK), errors=False)
    u = 20 - run["time"]
    exact = 1e-8 * u * np.exp(-(u**2)) / 40
    assert u[-1] < -3.5
    assert abs(run["Psi_at_radius"][:, 0] - exact).max() < 1e-4 * exact.max()
    assert run.warning is None


def test_a_grid_that_loses_the_waves_says_so(parameters):
    with pytest.warns(gbssn.ParameterWarning, match="does not resolve waves"):
        gbssn.run(parameters(output_radii=[50], time_end=0.1, **WEAK), errors=False)


def test_a_weak_pulse_reaches_null_infinity_whole(parameters):
    run = gbssn.run(parameters("deep", output_infinity=True, **WEAK), errors=False)
    u = run["retarded_time"]
    wave, news = -0.5e-8 * u * np.exp(-(u**2)), 0.5e-8 * (2 * u**2 - 1) * np.exp(-(u**2))
    assert u[0] < -3.5 < 3.5 < u[-1]
    assert abs(run["Psi_at_infinity"] - wave).max() < 1e-4 * wave.max()
    assert abs(run["Psi_news"] - news).max() < 1e-4 * abs(news).max()
    assert run.radiated_energy == pytest.approx(run.adm_mass, rel=1e-5, abs=0)


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
@pytest.mark.parametrize(("amplitude", "outcome"), [(0.3, "dispersed"), (0.36, "black-hole")])
def test_the_missing_energy_converges_away(parameters, amplitude, outcome):
    def missing(spacing):
        data = {"initial_centre": 0, "initial_amplitude": amplitude, "grid_spacing": spacing}
        run = unrecorded_run(parameters("puncture", output_infinity=True, **data))
        assert run["outcome"] == outcome
        return abs((run["final_mass"] + run["radiated_energy"]) / run["adm_mass"] - 1)

    assert missing(0.12) < min(1e-4, missing(0.24) / 12)


def test_radiation_that_stops_at_the_first_horizon_is_withheld(parameters):
    run = gbssn.run(
        parameters("deep", initial_centre=0, initial_amplitude=0.4, output_infinity=True)
    )
    assert run.radiated_energy is None
    assert "first horizon" in run.radiated_energy_reason


def test_just_below_the_threshold_the_radiated_energy_is_right_or_withheld(parameters):
    run = gbssn.run(
        parameters("deep", initial_centre=0, initial_amplitude=0.3033, output_infinity=True)
    )
    assert (run.outcome, run.warning) == ("dispersed", None)
    assert abs(run.radiated_energy - run.adm_mass) < run.radiated_energy_error < 2e-3 * run.adm_mass


@pytest.mark.parametrize("matter", [{"matter_mass": 1}, {"matter_model": "vacuum"}])
def test_only_massless_matter_reaches_infinity(parameters, matter):
    with pytest.raises(gbssn.InputError, match="needs massless matter"):
        parameters("deep", output_infinity=True, **matter)


def _returned(run, after):
    centre = abs(run["central_Psi"])
    return run["time"][(run["time"] > after) & (centre > 1e-3 * centre.max())]


def test_the_sponge_keeps_a_wave_from_coming_back(parameters):
    run = gbssn.run(
        parameters(initial_amplitude=1e-6, time_end=60, time_step_scale=6), errors=False
    )
    assert not len(_returned(run, 20))
    assert run.warning is None


@pytest.mark.parametrize("grid", [{"grid_points": 1024}, {"scheme_dissipation": 0}])
def test_a_run_says_from_when_waves_may_come_back(parameters, grid):
    with pytest.warns(gbssn.ParameterWarning, match="has reflected"):
        run = gbssn.run(
            parameters(initial_amplitude=1e-6, time_end=70, time_step_scale=6, **grid), errors=False
        )
    assert 20 < run.spoilt_from < _returned(run, 20)[0]
