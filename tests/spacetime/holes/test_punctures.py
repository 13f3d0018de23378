"""The moving puncture, which keeps the inside of a hole."""

import shutil

import numpy as np
import pytest

import gbssn

# The stationary trumpet of advective 1+log slicing, for M = 1.
THROAT, HORIZON_LAPSE = 1.31241, 0.37618
MOVING = {
    "grid_excise": False,
    "grid_spacing": 0.17,
    "grid_core": 1e-3,
    "gauge_lapse": "1+log",
    "gauge_shift": "gamma-driver",
    "gauge_advective": True,
    "scheme_dissipation": 3,
    "scheme_implicit": "everywhere",
}


@pytest.mark.slow
def test_schwarzschild_settles_to_the_trumpet(parameters):
    hole = {"initial_profile": "schwarzschild", "initial_lapse": "pre-collapsed"}
    run = gbssn.run(
        parameters("puncture", time_end=200, time_step_scale=2, **hole, **MOVING), errors=False
    )
    assert (run.outcome, run.time, run.final_mass) == ("black-hole", 200, None)
    assert abs(run["horizon_mass"] - 1).max() < 1e-3
    assert run["horizon_lapse"][-1] == pytest.approx(HORIZON_LAPSE, rel=0.01)
    lapse, radius = run["alpha"][-1], run["areal_radius"][-1]
    near = (lapse > 0.005) & (lapse < 0.1)
    assert np.polyfit(lapse[near], radius[near], 2)[-1] == pytest.approx(THROAT, rel=0.01)


def test_a_released_run_goes_on_as_a_moving_puncture(root, command, parameters):
    shutil.copy(root / "tests/data/format-1/puncture.h5", "old.h5")
    data = {"initial.centre": 0, "initial.amplitude": 0.5, "grid.points": 64, "time.end": 4}
    resumed = command("evolve --resume old.h5 --set time.end=4 --json --no-errors").json
    with pytest.warns(gbssn.ParameterWarning, match="grid.spacing has no effect"):
        p = parameters("puncture", **{k.replace(".", "_"): v for k, v in data.items()}, **MOVING)
    assert resumed["time"] == 4
    assert resumed["horizon_mass"] == pytest.approx(
        gbssn.run(p, errors=False).horizon_mass, rel=1e-4
    )
