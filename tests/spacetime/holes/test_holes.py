"""Past the horizon, with the inside excised."""

import signal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gbssn
from gbssn.critical.search.spacetimes import family_of
from gbssn.spacetime.holes.horizons import marginal_surfaces
from gbssn.spacetime.jobs.ladder import unrecorded_run
from gbssn.spacetime.symmetries import begin

CENTRED = {"initial_centre": 0, "initial_amplitude": 0.4}
SCHWARZSCHILD = {"initial_profile": "schwarzschild", "initial_lapse": "pre-collapsed"}
FINAL_MASS = 0.4647  # of those centred data, from an independent implementation, to 1e-4


@pytest.fixture(scope="module")
def collapse(parameters):
    return gbssn.run(parameters("puncture", **CENTRED))


def test_a_hole_grows_until_it_has_settled(collapse):
    masses = collapse["horizon_mass"][np.isfinite(collapse["horizon_mass"])]
    assert "had settled" in collapse.reason
    assert collapse.final_mass == pytest.approx(FINAL_MASS, abs=1e-4)
    assert masses[0] < 0.99 * masses[-1]
    assert np.diff(masses).min() > -1e-9
    for name in ("Psi", "rate", "beta"):
        assert np.isfinite(collapse[name][:, 0]).all()


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_the_error_of_the_final_mass_covers_another_slicing_and_grid(parameters, collapse):
    rough = gbssn.run(parameters("deep", time_past_horizon=True, grid_spacing=0.3, **CENTRED))
    miss = abs(rough.final_mass - collapse.final_mass)
    assert collapse.final_mass_error < 1e-6
    assert miss < rough.final_mass_error < 1e-4


def test_light_is_traced_back_through_the_excision(collapse):
    time, _, bounds = gbssn.causal_structure(collapse).event_horizon()
    apparent = 2 * np.interp(time, collapse["time"], np.nan_to_num(collapse["horizon_mass"]))
    assert (bounds[:, 0] > apparent - 1e-4)[apparent > 0].all()
    assert bounds[-1, 0] == pytest.approx(2 * collapse.final_mass, rel=1e-5)
    assert bounds[0, 0] < apparent[apparent > 0][0] / 2


def test_a_ray_ends_at_the_edge(collapse):
    _, _, radius = gbssn.causal_structure(collapse).rays(0, [-6, 3])
    falling, leaving = radius.T
    assert np.isnan(falling[-1])
    assert -3 * collapse.final_mass < np.nanmax(falling) < -collapse.final_mass
    assert (np.diff(leaving) > 0).all()


def test_a_hole_that_may_still_grow_has_no_final_mass(parameters):
    run = gbssn.run(parameters("puncture", time_end=5, **CENTRED), errors=False)
    assert (run.outcome, run.time, run.final_mass) == ("black-hole", 5, None)
    assert "raise time.end" in run.final_mass_reason


@settings(max_examples=6)
@given(st.floats(0.32, 0.8), st.floats(-6, 6))
def test_any_strong_pulse_settles_at_any_scale(parameters, amplitude, log_width):
    data = {"initial_amplitude": amplitude, "initial_width": np.exp(log_width)}
    found = unrecorded_run(parameters("puncture", initial_centre=0, grid_spacing=0.17, **data))
    assert "had settled" in found["reason"]
    assert 0.3 < found["final_mass"] / found["adm_mass"] < 1 + 1e-5


def test_a_field_that_is_its_shape_over_r_squared_is_carried_outside(parameters):
    """Its waves have reached the last few points by then, and noise there must stay finite."""
    data = {"initial_profile": "r2-gaussian", "initial_centre": 0, "initial_amplitude": 1.648}
    p = parameters("deep", matter_model="yang-mills", time_past_horizon=True, **data)
    assert "had settled" in unrecorded_run(p)["reason"]


def test_a_hole_with_a_pulse_outside_is_decided_and_has_no_central_peak(parameters):
    pulse = {"initial_amplitude": 1e-3, "initial_centre": 5}
    run = gbssn.run(parameters("puncture", time_end=2, **SCHWARZSCHILD, **pulse))
    assert (run.outcome, run.finest_resolution) == ("black-hole", 1.41)
    assert 1 < run.horizon_mass < run.adm_mass
    assert run.max_central_density is None
    assert "puncture" in run.max_central_density_reason


def test_schwarzschild_keeps_its_mass(parameters):
    run = gbssn.run(
        parameters("puncture", time_end=1000, grid_spacing=0.3, **SCHWARZSCHILD), errors=False
    )
    assert run.time == 1000
    assert abs(run["horizon_mass"] - 1).max() < 1e-6


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_the_horizon_converges_at_high_order(parameters):
    runs = (
        gbssn.run(parameters("puncture", grid_spacing=h, time_end=4, **SCHWARZSCHILD), errors=False)
        for h in (0.6, 0.3)
    )
    coarse, fine = (abs(run["horizon_mass"] - 1).max() for run in runs)
    assert coarse > 12 * fine


def test_every_marginal_surface_is_found_between_the_points():
    r = np.linspace(0.1, 6, 60)
    surfaces = marginal_surfaces(np.cos(2 * r) / r, r, 0, len(r))
    assert [s.of(r) for s in surfaces] == pytest.approx(
        np.pi / 4 * np.array([7, 5, 3, 1]), abs=1e-8
    )


def test_both_surfaces_of_a_new_horizon_are_recorded(parameters):
    run = gbssn.run(parameters("deep", **CENTRED), errors=False)
    (outer, inner), r = run["marginal_areal_radius"][-1], run["marginal_r"][-1]
    assert inner < 2 * run.horizon_mass < outer
    profile = (run[name][-1][np.isfinite(run["r"][-1])] for name in ("r", "areal_radius"))
    assert np.interp(r, *profile) == pytest.approx([outer, inner], rel=1e-2)


def test_a_horizon_that_loses_area_is_a_failure(parameters):
    spacetime, state = begin(parameters("puncture", **SCHWARZSCHILD))
    state = state._replace(memory=state.memory._replace(heaviest_horizon=1.0002))
    assert "lost area" in spacetime.verdict(state, spacetime.read(state)).reason


def test_a_run_resumes_bit_for_bit_after_its_excision(parameters, collapse):
    def stop(text, _):
        if float(text.split()[2].rstrip(",")) > 2 * collapse.excision_time:
            signal.raise_signal(signal.SIGINT)

    p = parameters("puncture", **CENTRED)
    with pytest.raises(KeyboardInterrupt):
        gbssn.run(p, "run.h5", progress=stop)
    assert not gbssn.load("run.h5").finished
    assert gbssn.load("run.h5").time > collapse.excision_time
    resumed = gbssn.run(p, "run.h5", resume=True)
    assert resumed.summary == collapse.summary
    for name in ("horizon_mass", "marginal_r", "Psi"):
        np.testing.assert_array_equal(resumed[name], collapse[name])


def test_the_aged_mass_is_the_same_in_two_slicings(parameters):
    searches = (
        parameters("deep", initial_centre=0, gauge_lapse=lapse, search_masses=True)
        for lapse in ("1+log", "shock-avoiding")
    )
    one, other = (family_of(p).run(0.3036, False).summary for p in searches)
    aged, first = (abs(one[name] / other[name] - 1) for name in ("aged_mass", "horizon_mass"))
    assert aged < min(3e-3, first / 3)


def test_a_search_takes_the_preset_and_stores_the_masses(parameters):
    quick = {"grid_spacing": 0.3, "search_tolerance": 1e-2, "search_masses": True}
    found = gbssn.search(parameters("puncture", initial_centre=0, **quick), workers=1)
    holes = found["outcome"] == "black-hole"
    assert (found["aged_mass"][holes] > found["horizon_mass"][holes]).all()
    assert holes.any()
    assert (found.gamma_final_mass, bool(found.gamma_final_mass_reason)) == (None, True)


@pytest.mark.parametrize("charge", [1, 0])
def test_the_final_charge_is_what_fell_in(parameters, charge):
    """Gauss's law gives it if it is gauged, and else the flux through the horizon does."""
    data = {
        "initial_centre": 0,
        "initial_amplitude": 0.3 + 0.05 * (not charge),
        "initial_frequency": 1,
    }
    keys = {"matter_model": "charged-scalar", "matter_charge": charge, "gauge_lapse": "1+log"}
    keys |= {"matter_quartic": 1e-9, "output_radii": [20], "time_end": 15, "grid_spacing": 0.2}
    run = gbssn.run(parameters("puncture", **data | keys), errors=False)
    inside = run["charge"][0] - run["charge"][-1]
    assert run.horizon_charge == pytest.approx(inside, rel=5e-3)
    assert not charge or run.horizon_charge == pytest.approx(0.047, abs=1e-3)


def test_a_charged_hole_stops_before_a_numerical_error_discharges_it(parameters):
    keys = {"initial_centre": 0, "initial_amplitude": 0.35, "initial_frequency": 1}
    keys |= {"matter_model": "charged-scalar"}
    run = gbssn.run(parameters("puncture", grid_spacing=0.17, **keys), errors=False)
    finer = gbssn.run(parameters("puncture", time_end=100, **keys), errors=False)
    assert "settled" in run.reason
    assert run.final_mass == pytest.approx(finer.final_mass, rel=1e-4)
    assert run.horizon_charge == pytest.approx(finer.horizon_charge, rel=1e-3)


def test_an_excision_on_the_first_trapped_slice_keeps_the_time_of_birth(parameters):
    data = {"initial_profile": "sech", "initial_centre": 0, "initial_amplitude": 0.3738}
    p, stopping = (parameters("puncture", time_past_horizon=go, **data) for go in (True, False))
    run, stopped = (gbssn.run(each, errors=False) for each in (p, stopping))
    assert run.excision_time == stopped.time
    assert run.horizon_time == pytest.approx(stopped.horizon_time, rel=1e-9)
    assert run.horizon_time < run.excision_time
