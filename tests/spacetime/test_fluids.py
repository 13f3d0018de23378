"""Stars, dust and pulses of a perfect fluid, against exact solutions and ODE solves."""

from pathlib import Path

import numpy as np
import pytest

import gbssn

STAR = {"matter_model": "fluid", "matter_eos": "ideal-gas", "initial_profile": "tov"}
PULSE = {"matter_model": "fluid", "initial_centre": 0, "initial_radius": "areal"}
# P = 100ρ₀², in solar units: the mass, the rest mass and the radius for each central density.
STARS = {
    1.28e-3: (1.400160, 1.506176, 9.585624),
    3.18e-3: (1.637276, 1.798621, 7.636822),
    8e-3: (1.447294, 1.534986, 5.836728),
}
GRAM_PER_CM3, DYN_PER_CM2 = 1.619216e-18, 1.801621e-39  # These are in solar units.


@pytest.mark.parametrize("density", STARS)
def test_a_tov_star(parameters, density):
    star = gbssn.initial_data(parameters("deep", initial_amplitude=density, **STAR))
    assert (star.adm_mass, star.rest_mass, star.radius) == pytest.approx(STARS[density], abs=1e-6)


def test_the_radial_modes_of_a_star(parameters):
    star = parameters("deep", initial_amplitude=1.28e-3, matter_units="solar", **STAR)
    modes = gbssn.modes(star, count=3)
    assert abs(modes["eigenvalue"]) == pytest.approx([0.044643, 0.122369, 0.183053], abs=1e-6)
    assert modes["frequency_khz"] == pytest.approx([1.4425, 3.9540, 5.9149], abs=1e-4)
    assert gbssn.plot(modes, "modes.png").exists()
    unstable = gbssn.modes(parameters("deep", initial_amplitude=8e-3, **STAR), count=1)
    assert unstable["eigenvalue"][0].real > 0.01


def test_a_sweep_draws_mass_against_radius(parameters):
    stars = gbssn.sweep(
        parameters("deep", **STAR), over={"initial.amplitude": [*STARS]}, job="initial"
    )
    radii, masses = gbssn.figure(stars).arrays["radius"]["members"]
    assert np.c_[masses, radii] == pytest.approx(np.array([*STARS.values()])[:, ::2], abs=1e-6)


def test_a_star_keeps_its_rest_mass_and_resumes_exactly(parameters):
    keys = {"initial_amplitude": 1.28e-3, "grid_spacing": 0.2, **STAR}
    whole = gbssn.run(parameters("deep", time_end=20, **keys), errors=False)
    assert abs(whole["rest_mass"] / whole["rest_mass"][0] - 1).max() < 1e-12
    assert abs(whole["central_rest_density"] / 1.28e-3 - 1).max() < 1e-4
    assert 0 <= whole.added_mass < 1e-5
    stopped = parameters("deep", time_end=20, output_wall_limit_seconds=1e-3, **keys)
    assert not gbssn.run(stopped, "star.h5", errors=False).finished
    resumed = gbssn.run(
        parameters("deep", time_end=20, **keys), "star.h5", resume=True, errors=False
    )
    assert np.array_equal(resumed["central_density"], whole["central_density"])
    for name in ("overview", "spacetime", "profiles", "constraints"):
        assert gbssn.figure(whole, name).arrays
    assert gbssn.plot(whole, "star.gif", frames=3).exists()


def write_polytrope(change=lambda rows: rows):
    density = np.geomspace(1e-9, 2e-3, 60)
    rows = np.c_[density / GRAM_PER_CM3, 100 * density**2 / DYN_PER_CM2]
    np.savetxt("eos.txt", change(rows), header="rho_0 [g/cm^3], P [dyn/cm^2]", delimiter=", ")
    return STAR | {"matter_eos": "table", "matter_eos_file": "eos.txt"}


def test_a_table_gives_the_star_of_its_formula_in_physical_units(parameters):
    keys = write_polytrope() | {"initial_amplitude": 1.28e-3 / GRAM_PER_CM3}
    star = gbssn.initial_data(parameters("deep", **keys))
    assert (star.adm_mass, star.radius_km) == pytest.approx((1.400160, 14.15437), rel=1e-5)


@pytest.mark.parametrize("is_falling", [False, True])
@pytest.mark.parametrize(
    ("row", "factor", "message"),
    [(20, 0.1, "higher pressure"), (59, 30, "sound speed above that of light")],
)
def test_an_unphysical_table_is_refused_with_its_row(parameters, row, factor, message, is_falling):
    def spoilt(rows):
        rows[row, 1] *= factor
        return rows[::-1] if is_falling else rows

    keys = write_polytrope(spoilt) | {"initial_amplitude": 5e14}
    density = np.geomspace(1e-9, 2e-3, 60)[row] / GRAM_PER_CM3
    with pytest.raises(gbssn.InputError, match=message) as error:
        gbssn.initial_data(parameters("deep", **keys))
    assert f"density {density:.6g}" in str(error.value)


def test_a_table_in_other_units_is_refused(parameters):
    keys = write_polytrope()
    Path("eos.txt").write_text(Path("eos.txt").read_text().replace("dyn/cm^2", "MeV/fm^3"))
    with pytest.raises(gbssn.InputError, match="must be in dyn/cm2"):
        parameters("deep", **keys)


def test_dust_collapses_as_oppenheimer_and_snyder_found(parameters):
    density = 3 / (4 * np.pi * 10**3)
    ball = {"initial_profile": "tanh", "initial_centre": 10, "initial_width": 0.3, "matter_w": 0}
    run = gbssn.run(parameters("deep", initial_amplitude=density, **PULSE | ball), errors=False)
    assert run.outcome == "black-hole"
    angle = np.linspace(0, np.pi, 200001)[:-1]
    times = (angle + np.sin(angle)) / 2 / np.sqrt(8 * np.pi * density / 3)
    exact = density * np.interp(run["proper_time"], times, np.cos(angle / 2)) ** -6
    assert exact[-1] > 10 * density
    assert abs(run["central_density"] / exact - 1).max() < 1e-4


def test_a_smooth_flow_converges_with_einsteins_equations(parameters):
    test = gbssn.converge(parameters("deep", initial_amplitude=0.03, time_end=1, **PULSE))
    assert {"einstein_r_r", "conservation_t", "tau"} <= test.orders.keys()
    assert min(order for order in test.orders.values() if order is not None) > 3.9


@pytest.mark.slow
def test_radiation_has_a_continuously_self_similar_critical_solution(parameters):
    found = gbssn.search(parameters("deep", **PULSE))
    assert found.delta_p <= 1e-12
    assert found.threshold == pytest.approx(0.091457, abs=3e-6)
    assert (found.self_similarity, found.echo_period) == ("continuous", None)
    assert abs(found.gamma - 0.35580192) < found.gamma_error < 5e-4  # Koike, Hara and Adachi


def test_the_equations_of_a_fluid_are_printed(parameters):
    assert r"\tau" in gbssn.equations(parameters("deep", **PULSE))


def test_a_weak_pulse_expands_past_an_observer(parameters):
    run = gbssn.run(
        parameters("deep", initial_amplitude=1e-4, output_radii=5, **PULSE), errors=False
    )
    assert run.outcome == "dispersed"
    enclosed = run["misner_sharp_mass_at_radius"][:, 0]
    assert enclosed[0] == pytest.approx(run.adm_mass, rel=1e-6)
    assert enclosed[-1] < 0.01 * run.adm_mass
    assert 3 < run["time"][run["density_at_radius"].argmax()] < 6


def test_a_perturbed_star_still_has_the_radius_of_its_surface(parameters):
    star = gbssn.initial_data(parameters("deep", initial_perturbation=1e-7, **STAR))
    assert abs(star.radius - 9.585624) < 2 * star.radius_error + 2e-6 < 1e-3


@pytest.mark.slow
def test_sly_gives_the_published_star(parameters):
    sly = STAR | {"matter_eos": "piecewise-polytrope"}
    star = gbssn.initial_data(parameters("deep", initial_amplitude=1.99e15, **sly))
    assert star.adm_mass == pytest.approx(2.049, abs=0.003)  # Read et al. (2009) give this maximum.
    with pytest.raises(gbssn.InputError, match="too low for a star"):
        gbssn.initial_data(parameters("deep", **sly))


def test_a_table_is_not_guessed_at_or_extrapolated_upwards(parameters):
    with pytest.raises(gbssn.InputError, match="ends at a density"):
        gbssn.initial_data(parameters("deep", initial_amplitude=2e15, **write_polytrope()))
    keys = write_polytrope()
    Path("eos.txt").write_text(Path("eos.txt").read_text().replace("rho_0", "rho"))
    with pytest.raises(gbssn.InputError, match="must name the column rest_density"):
        parameters("deep", **keys)


@pytest.mark.slow
def test_a_shock_at_the_centre_does_not_leave_a_black_hole_undecided(parameters):
    shell = {"matter_model": "fluid", "initial_radius": "areal", "initial_amplitude": 1e-3}
    assert gbssn.run(parameters("deep", **shell)).outcome == "black-hole"
