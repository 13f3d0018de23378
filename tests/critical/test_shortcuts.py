"""What a search does in place of whole runs must give what they would."""

import numpy as np
import pytest

import gbssn
from gbssn.critical.search.family import whole_run
from gbssn.critical.search.spacetimes import family_of
from gbssn.critical.trials import follow
from gbssn.execution.workers import Workers
from gbssn.numerics.stepping.integrators import INTEGRATORS
from gbssn.spacetime.symmetries import begin

COARSE = {"initial_centre": 0, "grid_spacing": 0.3}


@pytest.fixture(scope="module")
def expected(parameters):
    return gbssn.search(parameters("deep", search_tolerance=1e-9, **COARSE), workers=1)


def test_a_head_start_gives_the_peak_of_a_whole_run(parameters, expected):
    family, value = family_of(parameters("deep", **COARSE)), expected.p_low - 2e-8
    neighbours = [whole_run(family, value + offset, True) for offset in (-1e-8, 1e-8)]
    head = family.head_starts([value], neighbours, Workers(None, 1))[value]
    late, whole = family.continued(value, head), whole_run(family, value, False)
    peaks = [run.summary["max_central_ricci"] for run in (neighbours[0], late, whole)]
    assert late.steps < 0.7 * whole.steps
    assert abs(peaks[1] - peaks[2]) < 0.01 * abs(peaks[0] - peaks[2])


def test_a_third_run_lets_a_head_start_come_later(parameters, expected):
    family, value = family_of(parameters("deep", **COARSE)), expected.p_low - 2e-6
    runs = [whole_run(family, value + offset, True) for offset in (-3e-6, -1e-6, 1e-6)]
    linear, quadratic = (
        family.continued(value, family.head_starts([value], used, Workers(None, 1))[value])
        for used in (runs[1:], runs)
    )
    whole = whole_run(family, value, False)
    peaks = [run.summary["max_central_ricci"] for run in (runs[1], quadratic, whole)]
    assert quadratic.steps < 0.8 * linear.steps
    assert abs(peaks[1] - peaks[2]) < 0.01 * abs(peaks[0] - peaks[2])


def test_the_first_guess_holds_the_threshold_of_the_papers_grid(parameters):
    family = family_of(parameters("paper", initial_centre=0, grid_points=512))
    rough, error = family.coarsened()
    guess = gbssn.search(rough.parameters, workers=1).p_low
    ends = [whole_run(family, guess * (1 + sign * error), False) for sign in (-1, 1)]
    assert [end.collapses for end in ends] == [False, True]


def test_no_head_start_is_taken_across_the_threshold(parameters):
    family = family_of(parameters("deep", **COARSE))
    neighbours = [whole_run(family, p, True) for p in (0.303, 0.304)]
    assert family.head_starts([0.3035], neighbours, Workers(None, 1)) == {}


def assert_the_cut_leaves_the_centre_alone(p, elapsed, kept):
    whole, start = begin(p)
    states = [state for state, _, _ in whole.history(start)]
    late = states[int(elapsed * len(states))]
    cut, inner = whole.trimmed(late, states[-1].time - late.time)
    assert inner.u.shape[1] < kept * late.u.shape[1]
    series = [follow(*x, 0, keep=False).centre for x in ((cut, inner), (whole, late))]
    np.testing.assert_allclose(*series, atol=1e-7)


def test_the_points_that_are_cut_off_never_reach_the_centre(parameters, expected):
    p = parameters("deep", initial_amplitude=expected.p_low, **COARSE)
    assert_the_cut_leaves_the_centre_alone(p, 2 / 3, 0.7)


def test_the_papers_grid_is_cut_without_changing_the_centre(parameters):
    p = parameters("paper", initial_centre=0, initial_amplitude=0.303, grid_points=512)
    assert_the_cut_leaves_the_centre_alone(p, 0.8, 0.9)


@pytest.mark.parametrize("preset", ["paper", "deep"])
@pytest.mark.parametrize("points", [80, 160, 600])
def test_a_grid_that_is_cut_for_a_moment_can_still_be_measured(parameters, preset, points):
    whole, start = begin(parameters(preset, initial_centre=0, grid_points=points, time_end=0.01))
    cut, inner = whole.trimmed(start, 0.0)
    assert inner.u.shape[1] < points
    assert cut.read(cut.stretch(inner, 1).state).constraint_norms[0][0] < 1
    assert follow(cut, inner, 0, keep=False).steps


def test_shared_steps_are_those_of_plain_crank_nicolson(parameters):
    spacetime, start = begin(parameters("paper", initial_centre=0, initial_amplitude=0.3))
    state = next(state for state, _, _ in spacetime.history(start) if state.time > 2)
    problem, dt = spacetime.problem(state.u.shape[1]), state.time_step / 4
    plain = INTEGRATORS["crank-nicolson"].steps(problem, state.u, state.time, dt, 4)
    shared = problem.shared_steps(state.u, state.time, dt, 4)
    assert 0 < abs(shared - plain).max() < 1e-6 * abs(plain - state.u).max()


def test_a_search_stopped_among_the_runs_for_its_fits_resumes_bit_for_bit(parameters, expected):
    p, sampled = parameters("deep", search_tolerance=1e-9, **COARSE), []

    def interrupt(text, share):
        sampled.extend([share] * ("fits" in text))
        if len(sampled) == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gbssn.search(p, "cut.h5", workers=1, progress=interrupt)
    found = gbssn.search(p, "cut.h5", workers=1)
    assert np.nanmax(found["first_step"]) > 0
    assert found.summary == expected.summary
