"""Estimates of the continuum's numbers and outcomes, warnings, and advice that is followed."""

import multiprocessing
import re
import signal

import numpy as np
import pytest

import gbssn
from gbssn.parameters.reading import changed, command_line_value
from gbssn.spacetime.symmetries import begin

CENTRED = {"initial_centre": 0, "initial_amplitude": 0.28}
THRESHOLD = 0.3033507  # Of that family. OllinSphere brackets it in 0.3033500–0.3033512.


@pytest.fixture(scope="module")
def peak_ricci(parameters):
    """The largest central |R| of the centred pulse, on a grid four times as fine as usual."""
    fine = parameters("deep", grid_spacing=0.04, **CENTRED)
    return gbssn.run(fine, errors=False).max_central_ricci


def advised(p, message):
    """Return the parameters with the first piece of advice in the message taken."""
    key, value = re.search(r"set (\S+) = ([^,\s]+)", message).groups()
    return changed(p, {key: command_line_value(value)})


def test_the_default_run_gives_the_papers_pulse_with_errors(command):
    done = command("evolve -o run.h5")
    run = gbssn.load("run.h5")
    assert (run.outcome, run.parameters["scheme.order"], done.err) == ("dispersed", 6, "")
    assert run.max_central_ricci == pytest.approx(292.21, abs=0.01)
    assert re.search(r"largest central \|R\| +292\.2\d\d? ± 0\.0", done.out)
    numbers = {name for name, value in run.summary.items() if isinstance(value, float)}
    bare = {name for name in numbers if not name.endswith("_error")}
    bare -= {"constraint_violation", "finest_resolution"}
    assert {f"{name}_error" for name in bare} <= numbers


def test_the_papers_pulse_collapses_just_above_its_threshold(parameters):
    run = gbssn.run(gbssn.load_parameters(overrides={"initial.amplitude": 0.022}))
    assert run.outcome == "black-hole"


@pytest.mark.parametrize(
    "grid", ["--preset paper --set grid.points=600", "--set grid.spacing=0.25"]
)
def test_errors_cover_the_truth(command, peak_ricci, grid):
    line = f"evolve {grid} --set initial.centre=0 --set initial.amplitude=0.28"
    found, alone = command(line, "--json").json, command(line, "--json", "--no-errors").json
    miss = abs(found["max_central_ricci"] - peak_ricci)
    assert miss < 2 * found["max_central_ricci_error"] < 0.01 * peak_ricci
    assert miss < abs(alone["max_central_ricci"] - peak_ricci)
    assert gbssn.load(found["output"]).adm_mass_error == found["adm_mass_error"] > 0
    assert not [name for name in alone if name.endswith("_error")]


def test_the_outcome_is_that_of_the_equations(parameters, command):
    """A coarse grid's own threshold lies well above the true one."""
    p = parameters("deep", initial_centre=0, initial_amplitude=0.3034, grid_spacing=0.5)
    run = gbssn.run(p, "run.h5")
    assert (run.outcome, run.grid_outcome) == ("black-hole", "dispersed")
    assert np.isnan(run["horizon_mass"]).all()
    assert run.finest_resolution > 2
    assert command("plot run.h5").status == 0


def test_data_within_the_error_of_the_threshold_are_undecided(parameters, command):
    p = parameters("deep", initial_centre=0, initial_amplitude=THRESHOLD, grid_spacing=0.6)
    run = gbssn.run(p, "run.h5")
    assert (run.outcome, run.max_central_ricci, run.finest_resolution) == ("undecided", None, 4)
    assert "undecided" in run.max_central_ricci_reason
    assert run.adm_mass_error < 1e-6
    assert command("plot run.h5").status == 0


def test_the_first_horizons_mass_converges_at_the_design_order(parameters):
    """On the first slice that has a horizon, it would jump about with the times of the steps."""
    data = {"initial_centre": 0, "initial_amplitude": 0.3811}
    runs = [
        gbssn.run(parameters("deep", grid_spacing=spacing, **data), errors=False)
        for spacing in (0.34, 0.17, 0.04)
    ]
    coarse, usual, fine = (run.horizon_mass for run in runs)
    assert abs(coarse - fine) > 16 * abs(usual - fine)
    outer, inner = runs[-1]["marginal_areal_radius"][-1] / 2
    assert fine == pytest.approx((outer + inner) / 2, abs=2e-4)
    found = gbssn.run(parameters("deep", **data))
    assert abs(found.horizon_mass - fine) < found.horizon_mass_error < 1e-5


@pytest.mark.parametrize("errors", [True, False])
def test_a_slicing_that_was_not_chosen_gives_way_to_a_gauge_shock(parameters, errors):
    p = parameters("deep", initial_centre=0, initial_amplitude=0.33)
    with pytest.warns(gbssn.ParameterWarning, match="gauge shock, so maximal slicing was used"):
        run = gbssn.run(p, "run.h5", errors=errors)
    assert (run.outcome, run.grid_outcome, run.slicing) == ("black-hole", "black-hole", "maximal")
    assert (run["proper_step"][1:] > 0).all()
    with pytest.warns(gbssn.ParameterWarning):
        assert gbssn.run(p, "run.h5", resume=True, errors=errors).summary == run.summary


def test_a_chosen_slicing_is_kept_and_refining_is_not_advised_in_vain(parameters):
    run = gbssn.run(
        parameters("deep", initial_centre=0, initial_amplitude=0.33, gauge_lapse="1+log")
    )
    assert (run.outcome, run.cause, run.max_central_ricci) == ("failed", "gauge-shock", None)
    assert run.reason.endswith("too; set gauge.lapse = maximal")


def test_a_proper_time_that_ran_backwards_is_withheld(parameters):
    data = {"initial_centre": 0, "initial_amplitude": 0.4}
    run = gbssn.run(parameters("deep", gauge_lapse="shock-avoiding", **data))
    assert (run.outcome, run.proper_time) == ("black-hole", None)
    assert "lapse turned negative" in run.proper_time_reason
    assert gbssn.run(parameters("puncture", time_end=5, **data))["proper_step"].min() >= 0


def test_a_job_that_is_stopped_among_its_other_grids_is_unfinished_and_resumes(parameters):
    def stop(text, _):
        if "for the errors" in text:
            signal.raise_signal(signal.SIGINT)

    p = parameters("deep", output_infinity=True, **CENTRED)
    with pytest.raises(KeyboardInterrupt):
        gbssn.run(p, "run.h5", progress=stop)
    stopped = gbssn.load("run.h5")
    assert (stopped.finished, stopped.grid_outcome) == (False, "dispersed")
    assert not [name for name in stopped.summary if name.endswith("_error")]
    hurried = changed(p, {"output.wall_limit_seconds": 1e-6})
    for _ in range(3):  # Each time, another grid takes a step and is stored.
        assert not gbssn.run(hurried, "run.h5", resume=True, workers=1).finished
    assert gbssn.load("run.h5").notes["progress"]["paused"]
    assert gbssn.run(p, "run.h5", resume=True).summary == gbssn.run(p, workers=1).summary


def test_a_run_works_in_a_process_that_may_have_no_children(parameters):
    p = parameters("deep", **CENTRED)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(gbssn.run, [p]).summary == gbssn.run(p).summary


def test_one_grids_under_resolved_numbers_are_flagged(parameters):
    p = parameters(initial_width=0.003, grid_points=600, grid_refine=False, **CENTRED)
    with pytest.warns(gbssn.ParameterWarning, match="under-resolved"):
        assert gbssn.run(p, errors=False).outcome == "dispersed"


def test_the_advice_of_a_warning_ends_it(parameters):
    p = parameters("deep", grid_spacing=0.7, **CENTRED)
    with pytest.warns(gbssn.ParameterWarning):
        warning = gbssn.run(p, errors=False).warning
    assert gbssn.run(advised(p, warning), errors=False).warning is None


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
    failed = gbssn.run(p, errors=False)
    assert failed.outcome == "failed"
    assert f"; set {key} = " in failed.reason
    assert gbssn.run(advised(p, failed.reason), errors=False).outcome in ("black-hole", "dispersed")


def test_a_negative_lapse_ends_a_run_at_once(parameters):
    spacetime, state = begin(parameters("deep", **CENTRED))
    state.u[spacetime.kernel.fields.index("alpha")] *= -1
    ((_, _, verdict),) = spacetime.history(state)
    assert verdict.outcome == "failed"
    assert "lapse has turned negative" in verdict.reason


@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_the_papers_grid_follows_a_small_pulse(parameters, peak_ricci):
    run = gbssn.run(parameters(initial_width=0.003, grid_points=800, **CENTRED), errors=False)
    assert run["r"].shape[1] > 800
    assert run.max_central_ricci * 0.003**2 == pytest.approx(peak_ricci, rel=0.1)
