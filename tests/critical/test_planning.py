"""Searches whose runs have the outcomes that a function dictates."""

import math

import pytest

import gbssn
from gbssn.critical.trials import Trial


@pytest.fixture
def scripted(monkeypatch, parameters):
    """`outcome` takes the value and the family, and gives an outcome or a part of a summary."""

    def search(outcome, **values):
        def trial(family, value, keep):
            about = outcome(value, family)
            usual = {
                "reason": "scripted; advice",
                "horizon_mass": abs(value - 0.1) ** 0.3,
                "max_central_ricci": 1,
                "time": 1,
                "proper_time": 1,
                "steps": 1,
            }
            return Trial(value, usual | ({"outcome": about} if isinstance(about, str) else about))

        for module in ("job", "restarts", "spacetimes"):
            monkeypatch.setattr(f"gbssn.critical.search.{module}.whole_run", trial)
        return gbssn.search(parameters("deep", **{"search_fit": False} | values), workers=1)

    return search


def above(threshold, p):
    return "black-hole" if p > threshold else "dispersed"


def test_the_threshold_is_the_continuums(scripted):
    def outcome(p, family):
        h = family.parameters.grid.spacing
        return above(0.1 + 0.01 * h**6 - 1e-4 * h**4 + 0.01 * h**7, p)

    found = scripted(outcome)
    assert abs(found.p_low - 0.1) > 1e-7
    assert abs(found.threshold - 0.1) < 2 * found.threshold_error < 2e-7


def test_failed_runs_are_counted_on_neither_side_and_advice_is_tested(scripted):
    def outcome(p, family):
        is_fine = family.parameters.grid.spacing < 0.1
        return above(0.1, p) if is_fine or not 0.1 <= p < 0.1001 else "failed"

    found = scripted(outcome)
    assert 0.0999 < found.p_low < 0.1
    assert 0.1001 <= found.p_high < 0.1002
    assert not found.converged
    assert found.reason.endswith("decided if you set grid.spacing = 0.085")


def test_outcomes_that_are_not_monotonic_are_noticed(scripted):
    found = scripted(
        lambda p, _: "black-hole" if p > 0.1 or 0.0997 < p < 0.09995 else "dispersed",
        search_fit=True,
        search_low=0.09999,
        search_high=0.2,
    )
    assert not found.monotonic
    assert len(found.other_crossings) == 2


def test_no_bracket_is_said_plainly(scripted):
    found = scripted(lambda p, _: "dispersed")
    assert found.p_low is found.threshold is None
    assert "every sound run did not collapse" in found.reason


def test_the_search_does_not_start_from_the_default_amplitude(scripted):
    first, second = (
        scripted(lambda p, _: above(0.1, p), initial_amplitude=a)["p"] for a in (0.0219, 0.07)
    )
    assert (first == second).all()


def bound_until(collapse_time):
    """Runs that last for 100 unless the search asks for more, and that 600 proves quiet."""

    def outcome(p, family):
        limit, time = max(100, family.patience), collapse_time(p)
        if time < limit:
            return {"outcome": "black-hole", "time": time, "proper_time": time, "horizon_mass": 1}
        return {"outcome": "time-limit", "bound": True, "time": limit, "proof_time": 600}

    return outcome


def test_a_bound_run_that_falls_back_later_does_not_end_a_bracket(scripted):
    def collapse_time(p):
        bounces = [(0.1, 0), (0.09999, 400)]  # the threshold of each, and when it begins
        return next((t - 5 * math.log(p - edge) for edge, t in bounces if p > edge), math.inf)

    found = scripted(bound_until(collapse_time), search_tolerance=1e-8, search_fit=True)
    assert found.converged
    assert found.p_low <= 0.09999 < found.p_high
    assert found.bound_until > 2 * collapse_time(found.p_high)


def test_collapses_that_come_ever_later_give_no_threshold(scripted):
    found = scripted(bound_until(lambda p: 1 / (p - 0.1) if p > 0.1 else math.inf))
    assert (found.converged, found.threshold) == (False, None)
    assert "raise time.end" in found.reason
