import numpy as np
import pytest

import gbssn

WEAK = {"initial_amplitude": 1e-8, "initial_centre": 0}


def test_a_weak_pulse_reaches_a_far_radius_whole(parameters):
    run = gbssn.run(parameters("deep", output_radii=[20], **WEAK))
    u = 20 - run["time"]
    exact = 1e-8 * u * np.exp(-(u**2)) / 40
    assert u[-1] < -3.5
    assert abs(run["Psi_at_radius"][:, 0] - exact).max() < 1e-4 * exact.max()
    assert run.warning is None


def test_a_grid_that_loses_the_waves_says_so(parameters):
    with pytest.warns(gbssn.ParameterWarning, match="loses the waves"):
        gbssn.run(parameters(output_radii=[50], time_end=0.1, **WEAK))
