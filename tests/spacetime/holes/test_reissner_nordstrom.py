"""A charged black hole, alone and with a charged pulse outside it."""

import numpy as np
import pytest

import gbssn

HOLE = {"initial_profile": "reissner-nordstrom", "initial_black_hole_charge": 0.9}
PULSE = {"initial_centre": 5, "initial_frequency": -1}


def test_the_hole_keeps_its_mass_and_its_charge(parameters):
    run = gbssn.run(parameters("puncture", time_end=200, grid_spacing=0.2, **HOLE), errors=False)
    assert (run.time, run.final_mass, run.horizon_charge) == pytest.approx((200, 1, 0.9), abs=1e-6)
    outer_horizon = 1 + np.sqrt(1 - 0.9**2)
    assert abs(run["horizon_mass"] - outer_horizon / 2).max() < 1e-6


def test_a_weak_pulse_adds_a_mass_that_is_quadratic_in_its_amplitude(parameters):
    faint, weak, stronger = (
        gbssn.initial_data(parameters("puncture", initial_amplitude=p, **HOLE, **PULSE)).adm_mass
        for p in (1e-9, 1e-5, 2e-5)
    )
    assert faint == pytest.approx(1, abs=1e-13)
    assert (stronger - 1) / (weak - 1) == pytest.approx(4, rel=1e-5)


def test_the_hole_gains_the_charge_that_a_pulse_loses(parameters):
    keys = {"initial_amplitude": 0.01, "time_end": 12, "grid_spacing": 0.2, "output_radii": [25]}
    run = gbssn.run(parameters("puncture", **keys | HOLE | PULSE), errors=False)
    gained = run.horizon_charge - 0.9
    assert gained / run["charge"][0] > 0.5  # The hole attracts the opposite charge.
    assert gained == pytest.approx(run["charge"][0] - run["charge"][-1], rel=0.03)
    assert abs(run["adm_mass"][-1] / run.adm_mass - 1) < 2e-5


def test_a_naked_singularity_and_a_charge_without_a_field_are_refused(parameters):
    with pytest.raises(gbssn.InputError, match="smaller in size than the hole's mass"):
        parameters("puncture", **HOLE | {"initial_black_hole_charge": -1})
    with pytest.raises(gbssn.InputError, match="needs a Maxwell field"):
        gbssn.initial_data(parameters("deep", matter_model="scalar", **HOLE))
