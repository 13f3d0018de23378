import numpy as np
import pytest

import gbssn

GAMMA, PERIOD = 0.37396, 3.4454524  # these are for comparison only


def test_the_echoes_go_past_double_precision_and_resume(command):
    line = "echoes --preset deep --set initial.centre=0 --set grid.spacing=0.32 --json --set"
    assert command(line, "search.half_echoes=6").json["half_echoes"] == 6
    found = command(line, "search.half_echoes=12").json
    assert found["half_echoes"] == 12
    assert abs(found["echo_period"] - PERIOD) < found["echo_period_error"] < 1e-3
    assert abs(found["gamma"] - GAMMA) < found["gamma_error"] < 3e-3
    assert found["central_amplitude"] == pytest.approx(0.617, abs=1e-3)
    behaviours = {
        name: found["repetition"][name]["behaviour"]
        for name in ("Psi", "exp_phi", "alpha", "Lambda")
    }
    assert behaviours == {
        "Psi": "repeats",
        "exp_phi": "repeats",
        "alpha": "rescales",
        "Lambda": "rescales",
    }
    time_left = gbssn.load(found["output"])["time_to_accumulation"]
    decades_of_tuning = np.log10(time_left[0] / time_left[time_left > 0][-1]) / GAMMA
    assert decades_of_tuning > 20
    assert command("plot", found["output"]).status == 0


def test_a_fixed_grid_is_refused(command):
    assert "--preset deep" in command("echoes --preset paper").err


def test_a_pair_that_has_just_missed_the_critical_solution_is_widened(parameters, monkeypatch):
    monkeypatch.setattr("gbssn.critical.tracking.rounds._MARGIN", -0.3)  # Most pairs now miss it.
    p = parameters("deep", initial_centre=0, grid_spacing=0.5, search_half_echoes=12)
    found = gbssn.echoes(p, workers=1)
    assert found.converged
    assert abs(found.echo_period - 3.4454524) < 0.01
