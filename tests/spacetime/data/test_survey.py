"""Initial data are taken whole, however faint or far a part of them is."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import gbssn

WEAK = 1e-6  # At this amplitude the mass is the energy in flat space, to 1e-9.


def formula(parameters, text, preset="deep", **keys):
    return parameters(preset, initial_profile="formula", initial_formula=text, **keys)


def shell_energy(size, centre, width):
    """Return 2π∫r²Ψ′² dr of a Gaussian shell."""

    def integrand(x):
        return (centre + width * x) ** 2 * (2 * size * x * np.exp(-x * x)) ** 2 / width

    return 2 * np.pi * quad(integrand, max(-8, -centre / width), 8, epsabs=0, epsrel=1e-12)[0]


@settings(max_examples=8)
@given(st.floats(-4.5, -1), st.floats(1.3, 3), st.floats(-1.8, -0.9))
def test_any_second_shell_counts_in_the_mass(parameters, log_size, log_centre, log_thinness):
    size, centre = 10**log_size / 10**log_centre, 10**log_centre
    width = centre * 10**log_thinness
    text = f"exp(-r^2) + {size!r}*exp(-((r - {centre!r})/{width!r})^2)"
    data = gbssn.initial_data(formula(parameters, text, initial_amplitude=WEAK), workers=1)
    exact = WEAK**2 * (shell_energy(1, 0, 1) + shell_energy(size, centre, width))
    assert data.adm_mass == pytest.approx(exact, rel=2e-8, abs=0)


def test_a_faint_far_shell_falls_into_the_hole(parameters):
    text = "0.4*exp(-r^2) + 0.0001*exp(-((r-70)/4)^2)"
    run = gbssn.run(formula(parameters, text, "puncture"), errors=False)
    assert run.adm_mass == pytest.approx(0.591444, abs=1e-6)
    assert run.final_mass == pytest.approx(0.46467, abs=1e-5)


def test_a_run_waits_for_a_faint_shell_that_sets_the_peak(parameters):
    """The shell is narrow, so its field at the centre is weaker, but its density is larger."""
    shell = "0.006*exp(-((r-8)/0.25)^2)"
    alone, both = (
        gbssn.run(formula(parameters, text, initial_amplitude=WEAK), errors=False)
        for text in (shell, f"exp(-r^2)/2 + {shell}")
    )
    assert both.max_central_density == pytest.approx(alone.max_central_density, rel=1e-3, abs=0)


def test_a_very_wide_part_of_a_mixture_costs_little(parameters):
    keys = {"initial_centre": 0, "initial_amplitude": WEAK, "initial_width_2": 1000}
    run = gbssn.run(parameters("deep", matter_model="scalar,scalar", **keys), errors=False)
    assert run.adm_mass == pytest.approx(1001 * WEAK**2 * shell_energy(1, 0, 1), rel=1e-7, abs=0)
    assert run["r"].shape[1] < 400
    assert (run.outcome, run.steps < 500) == ("dispersed", True)


def test_a_hole_in_any_part_of_a_mixture_is_kept(parameters):
    keys = {"matter_model": "scalar,scalar", "initial_profile_2": "schwarzschild"}
    mixed = gbssn.initial_data(parameters("deep", initial_amplitude_1=0.01, **keys))
    alone = parameters("deep", initial_profile="schwarzschild", initial_amplitude=0.01)
    assert mixed.adm_mass == pytest.approx(gbssn.initial_data(alone).adm_mass, rel=1e-9)
    assert mixed.horizon_mass > 1


def test_two_pulses_far_apart_on_the_axis_have_twice_the_mass_of_one(parameters):
    text = "exp(-rho^2-(z-8)^2) + exp(-rho^2-(z+8)^2)"
    p = formula(parameters, text, "axisymmetric", initial_amplitude=1e-3, grid_spacing=0.5)
    mass = gbssn.initial_data(p, errors=False).adm_mass
    assert mass == pytest.approx(2e-6 * shell_energy(1, 0, 1), rel=1e-4)
    far = formula(parameters, text.replace("8", "80"), "axisymmetric")
    with pytest.raises(gbssn.InputError, match="over 256 rays"):
        gbssn.initial_data(far)
