import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gbssn
from gbssn.critical.search import spacetimes
from gbssn.critical.search.state import Plan, SearchState
from gbssn.critical.trials import Trial

# For comparison only: p* of the family with r₀ = 0 and σ = 1, from two independent codes.
THRESHOLD, GAMMA, PERIOD = 0.3033507, 0.37396, 3.4454524
SEARCH = "search --preset deep --set initial.centre=0 --workers 2"


def test_a_real_search(command, parameters):
    found = command(f"{SEARCH} --json").json
    assert found["delta_p"] <= 1e-14
    assert found["p_low"] == pytest.approx(THRESHOLD, rel=2e-6)
    assert abs(found["threshold"] - THRESHOLD) < 2 * found["threshold_error"] + 5e-8 < 2e-7
    assert abs(found["p_star"] - THRESHOLD) < 2 * found["p_star_error"]
    assert abs(found["gamma"] - GAMMA) < 2 * found["gamma_error"] < 0.004
    assert abs(found["echo_period"] - PERIOD) < 2 * found["echo_period_error"] < 0.004
    assert found["accumulation_time"] == pytest.approx(1.57, abs=0.005)
    for end, outcome in (("p_low", "dispersed"), ("p_high", "black-hole")):
        assert (
            gbssn.run(
                parameters("deep", initial_centre=0, initial_amplitude=found[end]), errors=False
            ).outcome
            == outcome
        )
    assert command(f"{SEARCH} --json").json == found
    assert command("plot", found["output"]).status == 0
    other = command(f"{SEARCH} --set initial.width=2 -o", found["output"])
    assert other.status == 2
    assert "initial.width = 1.0, not 2.0" in other.err


def test_the_grid_fits_a_family_scaled_by_a_hundred(parameters):
    found = gbssn.search(
        parameters(
            "deep",
            initial_centre=0,
            initial_width=100,
            search_tolerance=1e-6,
            search_fit=False,
            grid_spacing=0.25,
        )
    )
    assert found.threshold == pytest.approx(THRESHOLD, abs=2 * found.threshold_error)
    assert found.threshold_error < 2e-6


def test_another_parameter_with_collapse_on_the_low_side(parameters):
    values = {
        "initial_amplitude": 0.05,
        "initial_centre": 4,
        "grid_spacing": 0.3,
        "search_fit": False,
    }
    with ThreadPoolExecutor(2) as executor:
        found = gbssn.search(
            parameters("deep", search_parameter="Initial.Width", search_tolerance=1e-5, **values),
            executor=executor,
        )
    assert (found.collapse_side, found.converged) == ("low", True)
    assert (
        gbssn.run(parameters("deep", initial_width=found.p_low, **values), errors=False).outcome
        == "black-hole"
    )


def test_an_option_that_changes_the_kernel_is_tuned_from_zero(parameters):
    values = {
        "initial_centre": 0,
        "initial_amplitude": 0.3,
        "gauge_lapse": "shock-avoiding",
        "grid_spacing": 0.25,
    }
    tuning = {"search_parameter": "matter.mass", "search_low": 0, "search_high": 0.5}
    found = gbssn.search(parameters("deep", search_tolerance=1e-7, **values | tuning))
    above = gbssn.run(parameters("deep", matter_mass=found.p_high, **values), errors=False)
    assert (found.converged, above.outcome) == (True, "black-hole")
    assert found.kernel_hash == above.kernel_hash
    assert found.type == "II"
    assert abs(found.gamma_line - GAMMA) < 2 * found.gamma_line_error


def test_restarts_do_not_solve_the_constraints_again(parameters, monkeypatch):
    begun, begin = [], spacetimes.begin
    monkeypatch.setattr(spacetimes, "begin", lambda p, *more: begun.append(p) or begin(p, *more))
    values = {"initial_centre": 0, "grid_spacing": 0.3, "search_tolerance": 1e-9}
    found = gbssn.search(parameters("deep", search_fit=False, **values), workers=1)
    assert sum(p.grid.spacing == 0.3 for p in begun) == found.evolutions < 30


@pytest.mark.slow
def test_a_search_killed_at_random_resumes_to_the_same_bracket(spawn, command, wait_until):
    slow = "--set grid.spacing=0.28 --set search.tolerance=1e-11"  # time to kill it
    line = f"{SEARCH} {slow} --set search.fit=false --json -o"
    expected = command(line, "whole.h5").json
    chance = random.Random(0)
    for runs in (chance.randint(2, 8), expected["evolutions"] - chance.randint(6, 7)):
        process = spawn(f"-m gbssn {line} cut.h5")
        wait_until(
            lambda runs=runs: Path("cut.h5").exists() and gbssn.load("cut.h5").evolutions >= runs
        )
        time.sleep(chance.uniform(0, 0.03))
        process.kill()
        process.communicate()
        assert not gbssn.load("cut.h5").finished
    assert command(line, "cut.h5").json == expected | {"output": "cut.h5"}


@pytest.mark.slow
def test_it_stops_honestly_when_the_grid_runs_out(parameters):
    values = {"initial_centre": 0, "grid_points": 160, "time_step_scale": 0.5, "grid_refine": False}
    found = gbssn.search(parameters(search_fit=False, **values))
    assert not found.converged
    assert found.undecided
    assert "is decided if you set grid.points = 320" in found.reason
    for end, outcome in ((found.p_low, "dispersed"), (found.p_high, "black-hole")):
        assert (
            gbssn.run(parameters(initial_amplitude=end, **values), errors=False).outcome == outcome
        )


@pytest.mark.parametrize("awkward", [{"time_end": 0.5}, {"search_low": 1e-40, "search_high": 1}])
def test_awkward_settings_still_reach_the_threshold(parameters, awkward):
    values = {"initial_centre": 0, "grid_spacing": 0.3, "search_tolerance": 1e-3}
    found = gbssn.search(parameters("deep", search_fit=False, **values | awkward), workers=1)
    assert found.converged
    assert abs(found.threshold - THRESHOLD) < 2 * found.threshold_error < 1e-3


def test_two_runs_on_the_finer_grid_confirm_a_wide_bracket(parameters):
    p = parameters("deep", initial_centre=0, search_tolerance=1e-3, search_fit=False)
    found = gbssn.search(p, workers=1)
    others = found.notes["progress"]["others"]
    assert {name: len(other["trials"]) for name, other in others.items()} == {"finer": 2}
    assert abs(found.threshold - THRESHOLD) < found.threshold_error < 1e-3 * THRESHOLD


def test_a_run_that_was_planned_to_narrow_the_bracket_never_becomes_one_for_the_fits():
    def trial(value):
        return Trial(value, {"outcome": "black-hole" if value > 0.8 else "dispersed"})

    state = SearchState(2, trials=[trial(0.0), trial(0.9)])
    state.adopt(Plan([0.3, 0.6]))
    state.add(trial(0.6))  # The other run now lies outside the bracket.
    assert not state.without_states().is_sampling
    state.adopt(Plan([0.1]))
    assert state.is_sampling
