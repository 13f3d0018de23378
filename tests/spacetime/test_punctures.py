import numpy as np
import pytest
from scipy.optimize import curve_fit

import gbssn
from gbssn.spacetime.spacetime import Spacetime

# The stationary trumpet of advective 1+log slicing, and the l = 0 quasinormal mode, for M = 1.
THROAT, HORIZON_LAPSE = 1.31241, 0.37618
MODE = 0.110455, 0.104896


def test_schwarzschild_settles_to_the_trumpet(parameters):
    run = gbssn.run(
        parameters(
            "puncture",
            initial_profile="schwarzschild",
            initial_lapse="pre-collapsed",
            time_end=200,
            time_step_scale=2,
        )
    )
    assert (run.outcome, run.time) == ("black-hole", 200)
    assert abs(run["horizon_mass"] - 1).max() < 1e-3
    assert run["horizon_lapse"][-1] == pytest.approx(HORIZON_LAPSE, rel=0.01)
    lapse, radius = run["alpha"][-1], run["areal_radius"][-1]
    near = (lapse > 0.005) & (lapse < 0.1)
    assert np.polyfit(lapse[near], radius[near], 2)[-1] == pytest.approx(THROAT, rel=0.01)


def test_a_test_field_rings_at_the_quasinormal_mode(parameters):
    pulse = {"initial_amplitude": 1e-6, "initial_centre": 3, "initial_width": 1}
    run = gbssn.run(
        parameters(
            "puncture",
            initial_profile="schwarzschild",
            initial_lapse="pre-collapsed",
            time_end=90,
            output_radii=[10],
            **pulse,
        )
    )
    time, field = run["time"], run["Psi_at_radius"][:, 0] / 1e-6
    ringing = (time > 30) & (time < 85)

    def model(t, frequency, damping, a, b, tail):
        return (
            np.exp(-damping * t) * (a * np.cos(frequency * t) + b * np.sin(frequency * t))
            + tail / t**3
        )

    fit = curve_fit(model, time[ringing], field[ringing], (0.15, 0.07, 0.1, 0.1, 0))[0]
    assert tuple(fit[:2]) == pytest.approx(MODE, rel=0.05)


def test_a_horizon_grows_and_settles_below_the_adm_mass(parameters):
    run = gbssn.run(parameters("puncture", initial_amplitude=0.03, time_end=40))
    masses = run["horizon_mass"][np.isfinite(run["horizon_mass"])]
    assert (run.outcome, run.time) == ("black-hole", 40)
    assert 1.02 * masses[0] < masses[-1] < run.adm_mass
    assert np.diff(masses).min() > -1e-4
    assert np.ptp(masses[len(masses) // 2 :]) < 1e-3 * masses[-1]


def test_the_horizon_converges_at_high_order(parameters):
    hole = {"initial_profile": "schwarzschild", "initial_lapse": "pre-collapsed", "time_end": 2}
    coarse, fine = (
        abs(gbssn.run(parameters("puncture", grid_spacing=h, **hole))["horizon_mass"] - 1).max()
        for h in (0.3, 0.15)
    )
    assert coarse > 12 * fine


def test_a_horizon_that_loses_area_is_a_failure(parameters):
    spacetime, state = Spacetime.begin(
        parameters("puncture", initial_profile="schwarzschild", time_end=1)
    )
    state = state._replace(memory=state.memory._replace(heaviest_horizon=1.01))
    assert "lost area" in spacetime.verdict(state, spacetime.read(state)).reason
