"""Fluctuations of a radiation universe, against linear theory and other codes."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import gbssn


def test_an_unperturbed_universe_stays_exact_for_ten_e_folds(parameters):
    uniform = {"initial_amplitude": 0, "time_end": 120, "grid_spacing": 0.25}
    run = gbssn.run(parameters("primordial", initial_epsilon=4e-4, **uniform), errors=False)
    a, H = run["scale_factor"], run["hubble_rate"]
    assert np.log(a[-1] / a[0]) > 10
    assert abs(run["central_contrast"] - 1).max() < 1e-12
    assert abs(2 * H * (run["time"] + 0.5 / H[0]) - 1).max() < 1e-4  # This is the time error.


def linear_contrast(x):
    """δρ/ρ on slices of uniform expansion for ζ = 1, at x = k/aH, from the Newtonian potential."""
    y = x / np.sqrt(3)
    potential = -2 * (np.sin(y) - y * np.cos(y)) / y**3
    slope = -2 * np.sin(y) / y - 3 * potential  # This is by ln x.
    return -2 / 3 * x**2 * (potential + 3 * (slope + potential) / (6 + x**2))


@pytest.mark.parametrize(("periods", "error"), [(1, 1e-4), (5, 1e-4)])
@pytest.mark.slow_for(periods=[5])
def test_a_weak_mode_follows_linear_theory(parameters, periods, error):
    last = 2 * np.pi * periods
    mode = {
        "initial_profile": "formula",
        "initial_formula": f"sin(r)/r * (1 - erf((r - {last + 12})/3))/2",
        "initial_amplitude": 1e-7,
        "time_end": 3 * (last / 2.74) ** 2,
    }
    run = gbssn.run(parameters("primordial", **mode), errors=False)
    x = 1 / (run["scale_factor"] * run["hubble_rate"])
    assert x[-1] > 0.99 * np.sqrt(3) * last
    exact = 1e-7 * linear_contrast(x[x > 0.05])
    assert abs(run["central_contrast"][x > 0.05] - 1 - exact).max() < error * abs(exact).max()


def test_the_peak_of_a_profile_is_described(parameters):
    shape = {"initial_profile": "super-gaussian", "initial_q": 2.5, "initial_width": 3}
    data = gbssn.initial_data(
        parameters("primordial", initial_curvature="K", initial_amplitude=0.1, **shape)
    )
    exact = (2 / 3 * 0.9 * np.exp(-1 / 2.5), 3, 2.5)
    assert (data.compaction, data.peak_radius, data.shape_parameter) == pytest.approx(exact, 1e-6)
    for amplitude, kind in ((0.999 * np.e / 2, "I"), (1.001 * np.e / 2, "II")):
        data = gbssn.initial_data(parameters("primordial", initial_amplitude=amplitude))
        assert data.fluctuation_type == kind


def test_a_spectrum_gives_its_correlation_function(parameters):
    # For 𝒫 = k³exp(−k²/4), the mean profile is exp(−r²).
    k = np.geomspace(0.01, 15, 400)
    np.savetxt("power.txt", np.c_[k, k**3 * np.exp(-(k**2) / 4)], header="k P")
    gaussian = gbssn.initial_data(parameters("primordial"))
    for source in (
        {"initial_profile": "formula", "initial_formula": "k^3 * exp(-k^2/4)"},
        {"initial_profile": "table", "initial_file": "power.txt"},
    ):
        keys = {"initial_curvature": "spectrum", "initial_amplitude": 0.9} | source
        data = gbssn.initial_data(parameters("primordial", **keys))
        for name in ("compaction", "peak_radius", "shape_parameter"):
            assert data.summary[name] == pytest.approx(gaussian.summary[name], rel=1e-3)


@pytest.mark.parametrize(("sigma", "wavenumber"), [(0.5, 1e6), (2, 1)])
def test_a_lognormal_spectrum_has_the_peak_of_a_direct_quadrature(parameters, sigma, wavenumber):
    x = np.linspace(-9 * sigma, 4 * sigma, 400001)
    k, weights = np.exp(x), np.exp(-(x**2) / (2 * sigma**2))

    def depth(r):  # This is rζ′.
        return (np.cos(k * r) - np.sinc(k * r / np.pi)) @ weights / weights.sum()

    peak = minimize_scalar(depth, bounds=(1, 3), method="bounded")
    spectrum = f"1e-12 + exp(-log(k/{wavenumber})^2/{2 * sigma**2})"
    keys = {"initial_curvature": "spectrum", "initial_profile": "formula", "initial_amplitude": 1}
    data = gbssn.initial_data(parameters("primordial", initial_formula=spectrum, **keys))
    assert data.peak_radius == pytest.approx(peak.x / wavenumber, rel=2e-3)
    assert data.compaction == pytest.approx(2 / 3 * (1 - (1 + peak.fun) ** 2), rel=2e-4)


@pytest.mark.parametrize("keys", [{"matter_w": 0.15}, {"gravity_cosmological_constant": 0.01}])
def test_a_hole_settles_in_other_universes_which_stay_uniform(parameters, keys):
    run = gbssn.run(parameters("primordial", **keys), errors=False)
    assert "had settled" in run.reason
    far = run["areal_radius"][-1] > 5 / run["hubble_rate"][-1]
    assert abs(run["contrast"][-1][far] - 1).max() < 5e-3


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"initial_curvature": "K", "initial_amplitude": 3}, "give ζ"),
        ({"initial_profile": "formula", "initial_formula": "sin(r)/r"}, "cut-off"),
        ({"gravity_cosmological_constant": 10}, "exceeds the density"),
    ],
)
def test_impossible_data_are_refused(parameters, keys, message):
    with pytest.raises(gbssn.InputError, match=message):
        gbssn.initial_data(parameters("primordial", **keys))


def test_a_hole_accretes_to_its_final_mass_and_is_drawn(parameters):
    keys = {"initial_curvature": "K", "initial_amplitude": 0.5886 * 1.5 * np.e}
    run = gbssn.run(parameters("primordial", initial_hubble_mass=3, **keys), errors=False)
    assert (run.outcome, run.horizon_type) == ("black-hole", "A")
    assert run.mass_over_horizon_mass == pytest.approx(2.8, rel=0.05)  # This is Bloomfield's code.
    assert run.final_mass == pytest.approx(3 * run.mass_over_horizon_mass)
    drawn = gbssn.figure(run).arrays
    assert drawn.keys() == {"compaction", "contrast", "centre", "mass"}
    radii, times = drawn["contrast"]["cosmological horizon"]
    assert radii[-1] == pytest.approx(2 * times[-1], rel=0.1)  # This is 1/H.
    for name in ("compaction", "universe", "accretion", "profiles", "constraints", "horizons"):
        assert gbssn.figure(run, name).arrays
    assert gbssn.plot(run, "hole.gif", frames=3).exists()


def test_a_strong_fluctuation_forms_a_horizon_of_type_b(parameters):
    run = gbssn.run(parameters("primordial", initial_amplitude=2), errors=False)
    assert (run.outcome, run.fluctuation_type, run.horizon_type) == ("black-hole", "II", "B")


def test_the_threshold_of_a_gaussian_in_k(parameters):
    quick = {"search_tolerance": 1e-5, "search_fit": False, "grid_spacing": 0.17}
    found = gbssn.search(parameters("primordial", initial_curvature="K", **quick))
    # The reference is from a separate Misner–Sharp code.
    assert found.compaction_threshold == pytest.approx(0.49717, abs=5e-5)
    assert found.compaction_threshold_error < 1e-5


@pytest.mark.slow
def test_a_softer_equation_of_state_matters_only_at_its_own_scale(parameters):
    dip = {"matter_eos": "barotropic-formula", "initial_amplitude": 0.77}
    dip["matter_pressure"] = "rho * (1/3 - 0.1*exp(-log(rho/0.003)^2/8))"
    outcomes = [
        gbssn.run(parameters("primordial", initial_hubble_mass=mass, **dip), errors=False).outcome
        for mass in (1e-3, 1)
    ]
    assert outcomes == ["dispersed", "black-hole"]


@pytest.mark.slow
def test_a_hole_that_hardly_grows_is_stable_in_a_universe_of_a_scalar_field(parameters):
    p = parameters("primordial", matter_model="scalar", initial_amplitude=1.1)
    run = gbssn.run(p, errors=False)
    assert "had settled" in run.reason
    assert run.horizon_mass < run.final_mass < 1.2 * run.horizon_mass


def test_the_time_at_which_a_hole_has_settled_has_no_error(parameters):
    run = gbssn.run(parameters("primordial"))
    assert (run.time_error, run.final_mass_error > 0) == (None, True)
    assert run.proper_time_error > abs(run["proper_step"][run["proper_step"] > 0][-1]) / 4
