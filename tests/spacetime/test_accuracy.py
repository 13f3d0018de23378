"""Errors, warnings, and advice that is followed."""

import re

import pytest

import gbssn
from gbssn.parameters.reading import changed, command_line_value
from gbssn.spacetime.spacetime import Spacetime

# For p = 0.28, r₀ = 0 and σ = 1, from an independent implementation.
PEAK_RICCI = 20.661
CENTRED = {"initial_centre": 0, "initial_amplitude": 0.28}


def advised(p, message):
    """With the first piece of advice in the message taken."""
    key, value = re.search(r"set (\S+) = ([^,\s]+)", message).groups()
    return changed(p, {key: command_line_value(value)})


@pytest.mark.parametrize("grid", ["--set grid.points=600", "--preset deep --set grid.spacing=0.25"])
def test_errors_cover_the_truth(command, grid):
    line = f"evolve {grid} --set initial.centre=0 --set initial.amplitude=0.28 --errors"
    found = command(line, "--json").json
    miss = abs(found["max_central_ricci"] - PEAK_RICCI)
    assert miss < found["max_central_ricci_error"] + 1e-3 < 3 * miss + 0.01
    assert gbssn.load(found["output"]).adm_mass_error == found["adm_mass_error"] > 0


def test_an_outcome_that_a_finer_grid_changes_has_no_errors(parameters):
    with pytest.warns(gbssn.ParameterWarning, match="on a finer grid the outcome is"):
        run = gbssn.run(
            parameters("deep", initial_centre=0, initial_amplitude=0.3034, grid_spacing=0.5),
            errors=True,
        )
    assert run.max_central_ricci_error is None


def test_numbers_that_belong_to_the_grid_are_flagged(parameters):
    with pytest.warns(gbssn.ParameterWarning, match="belong to the grid"):
        run = gbssn.run(
            parameters(initial_width=0.003, grid_points=600, grid_refine=False, **CENTRED)
        )
    assert run.outcome == "dispersed"


def test_the_advice_of_a_warning_ends_it(parameters):
    p = parameters("deep", grid_spacing=0.7, **CENTRED)
    with pytest.warns(gbssn.ParameterWarning):
        warning = gbssn.run(p).warning
    assert gbssn.run(advised(p, warning)).warning is None


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
@pytest.mark.parametrize(
    ("preset", "values", "key"),
    [
        ("deep", {"initial_amplitude": 0.31, "time_step": 1.5}, "time.step"),
        ("deep", {"initial_amplitude": 0.31, "time_step_scale": 30}, "time.step_scale"),
        ("deep", {"initial_amplitude": 0.305, "grid_spacing": 0.7}, "grid.spacing"),
        (
            "paper",
            {
                "initial_amplitude": 0.3045,
                "grid_points": 300,
                "initial_width": 0.01,
                "grid_refine": False,
            },
            "grid.refine",
        ),
    ],
)
def test_the_advice_of_a_failure_cures_it(parameters, preset, values, key):
    p = parameters(preset, initial_centre=0, **values)
    failed = gbssn.run(p)
    assert failed.outcome == "failed"
    assert f"; set {key} = " in failed.reason
    assert gbssn.run(advised(p, failed.reason)).outcome in ("black-hole", "dispersed")


def test_a_negative_lapse_ends_a_run_at_once(parameters):
    spacetime, state = Spacetime.begin(parameters("deep", **CENTRED))
    state.u[spacetime.kernel.fields.index("alpha")] *= -1
    ((_, _, verdict),) = spacetime.history(state)
    assert verdict.outcome == "failed"
    assert "lapse has turned negative" in verdict.reason


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_the_papers_grid_follows_a_small_pulse(parameters):
    run = gbssn.run(parameters(initial_width=0.003, grid_points=800, **CENTRED))
    assert run["r"].shape[1] > 800
    assert run.max_central_ricci * 0.003**2 == pytest.approx(PEAK_RICCI, rel=0.1)
