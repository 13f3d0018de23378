import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gbssn
from gbssn.critical.trials import Trial
from gbssn.spacetime.spacetime import Spacetime

# For comparison only: p* of the family with r₀ = 0 and σ = 1, from two independent codes.
THRESHOLD, GAMMA, PERIOD = 0.3033507, 0.37396, 3.4454524
SEARCH = "search --preset deep --set initial.centre=0 --workers 2"


def test_a_real_search(command, parameters):
    found = command(f"{SEARCH} --json").json
    assert found["delta_p"] <= 1e-14
    assert found["p_low"] == pytest.approx(THRESHOLD, rel=2e-6)
    assert abs(found["gamma"] - GAMMA) < found["gamma_error"] < 0.002
    assert abs(found["echo_period"] - PERIOD) < found["echo_period_error"] < 0.002
    assert found["accumulation_time"] == pytest.approx(1.57, abs=0.005)
    for end, outcome in (("p_low", "dispersed"), ("p_high", "black-hole")):
        assert (
            gbssn.run(parameters("deep", initial_centre=0, initial_amplitude=found[end])).outcome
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
            "deep", initial_centre=0, initial_width=100, search_tolerance=1e-7, search_fit=False
        )
    )
    assert found.p_low == pytest.approx(THRESHOLD, rel=2e-6)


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
        gbssn.run(parameters("deep", initial_width=found.p_low, **values)).outcome == "black-hole"
    )


def test_an_option_that_changes_the_kernel_is_tuned_from_zero(parameters):
    values = {"initial_centre": 0, "initial_amplitude": 0.3, "gauge_lapse": "shock-avoiding"}
    tuning = {"search_parameter": "matter.mass", "search_low": 0, "search_high": 0.5}
    found = gbssn.search(parameters("deep", search_tolerance=1e-7, **values | tuning))
    above = gbssn.run(parameters("deep", matter_mass=found.p_high, **values))
    assert (found.converged, above.outcome) == (True, "black-hole")
    assert found.kernel_hash == above.kernel_hash
    assert found.type == "II"
    assert abs(found.gamma_line - GAMMA) < 2 * found.gamma_line_error


def test_restarts_do_not_solve_the_constraints_again(parameters, monkeypatch):
    begun, begin = [], Spacetime.begin
    monkeypatch.setattr(Spacetime, "begin", lambda p: begun.append(p) or begin(p))
    values = {"initial_centre": 0, "grid_spacing": 0.25, "search_fit": False}
    found = gbssn.search(parameters("deep", **values), workers=1)
    assert len(begun) == found.evolutions < 30


def test_a_search_killed_at_random_resumes_to_the_same_bracket(spawn, command, wait_until):
    slow = "--set grid.spacing=0.21 --set time.step_scale=0.5"  # many runs, and time to kill them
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


def test_it_stops_honestly_when_the_grid_runs_out(parameters):
    values = {"initial_centre": 0, "grid_points": 160, "time_step_scale": 0.5}
    found = gbssn.search(parameters(search_fit=False, **values))
    assert not found.converged
    assert found.undecided
    assert "grid.points" in found.reason
    for end, outcome in ((found.p_low, "dispersed"), (found.p_high, "black-hole")):
        assert gbssn.run(parameters(initial_amplitude=end, **values)).outcome == outcome


@pytest.fixture
def scripted(monkeypatch, parameters):
    """A search whose runs have the outcomes that a function dictates."""

    def search(outcome, **values):
        def trial(family, value, keep):
            return Trial(
                value,
                {
                    "outcome": outcome(value),
                    "reason": "scripted",
                    "horizon_mass": abs(value - 0.1) ** 0.3,
                    "max_central_ricci": 1,
                    "time": 1,
                    "proper_time": 1,
                },
            )

        monkeypatch.setattr("gbssn.critical.search.job.whole_run", trial)
        monkeypatch.setattr("gbssn.critical.search.restarts.whole_run", trial)
        return gbssn.search(parameters("deep", **{"search_fit": False} | values), workers=1)

    return search


def test_failed_runs_are_counted_on_neither_side(scripted):
    found = scripted(lambda p: "dispersed" if p < 0.1 else "failed" if p < 0.1001 else "black-hole")
    assert 0.0999 < found.p_low < 0.1
    assert 0.1001 <= found.p_high < 0.1002
    assert not found.converged


def test_outcomes_that_are_not_monotonic_are_noticed(scripted):
    found = scripted(
        lambda p: "black-hole" if p > 0.1 or 0.0997 < p < 0.09995 else "dispersed",
        search_fit=True,
        search_low=0.09999,
        search_high=0.2,
    )
    assert not found.monotonic
    assert len(found.other_crossings) == 2


def test_no_bracket_is_said_plainly(scripted):
    found = scripted(lambda p: "dispersed")
    assert found.p_low is None
    assert "every sound run did not collapse" in found.reason


def test_the_search_does_not_start_from_the_default_amplitude(scripted):
    first, second = (
        scripted(lambda p: "dispersed" if p < 0.1 else "black-hole", initial_amplitude=a)["p"]
        for a in (0.0219, 0.07)
    )
    assert (first == second).all()


def test_a_massive_field_shows_type_one_collapse(root):
    overrides = {"grid.spacing": 0.15, "search.tolerance": 1e-6, "time.end": 230}
    found = gbssn.search(
        gbssn.load_parameters(root / "examples/type_one.toml", overrides=overrides)
    )
    assert (found.type, found.gamma, found.echo_period) == ("I", None, None)
    assert found.lifetime_exponent > 3 * found.lifetime_exponent_error
    assert found.threshold_mass > 0.3
    assert found["outcome"][found["p"] == found.p_low] == "time-limit"  # bound, not dispersed
    assert gbssn.plot(found).exists()
