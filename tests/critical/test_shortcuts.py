"""What a search does in place of whole runs must give what they would."""

import numpy as np
import pytest

import gbssn
from gbssn.critical.search.family import whole_run
from gbssn.critical.search.spacetimes import family_of
from gbssn.critical.trials import follow
from gbssn.execution.workers import Workers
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


def test_no_head_start_is_taken_across_the_threshold(parameters):
    family = family_of(parameters("deep", **COARSE))
    neighbours = [whole_run(family, p, True) for p in (0.303, 0.304)]
    assert family.head_starts([0.3035], neighbours, Workers(None, 1)) == {}


def test_the_points_that_are_cut_off_never_reach_the_centre(parameters, expected):
    whole, start = begin(parameters("deep", initial_amplitude=expected.p_low, **COARSE))
    states = [state for state, _, _ in whole.history(start)]
    middle = states[2 * len(states) // 3]
    cut, inner = whole.trimmed(middle, states[-1].time - middle.time)
    assert inner.u.shape[1] < 0.7 * middle.u.shape[1]
    series = [follow(*x, 0, keep=False).centre for x in ((cut, inner), (whole, middle))]
    np.testing.assert_allclose(*series, atol=1e-7)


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
