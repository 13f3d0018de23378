import numpy as np
import pytest

from gbssn.spacetime.holes.formation import extrapolated_birth


@pytest.mark.parametrize("power", [1 / 2, 1 / 3])
@pytest.mark.parametrize("delay", [0.05, 0.4, 0.9])
def test_the_errors_of_a_birth_hold_even_if_the_mass_is_no_square_root(power, delay):
    """A horizon of mass 1 is born at t = 0, and is first seen after a share of a step."""
    rows = [(time, {"horizon_mass": 1 + 0.02 * time**power}) for time in delay + np.arange(3)]
    found = extrapolated_birth(rows, unwatched=8)
    assert abs(found["horizon_mass"] - 1) < 2 * found["horizon_mass_error"]
    assert abs(found["horizon_time"]) < 2 * found["horizon_time_error"]
    assert found["horizon_mass_error"] < 0.03
