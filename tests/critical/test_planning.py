"""Searches whose runs have the outcomes that a function dictates."""

import math

import pytest

import gbssn
from gbssn.critical.trials import Trial
from gbssn.spacetime.rules.remedies import Cause


@pytest.fixture
def scripted(monkeypatch, parameters):
    """`outcome` takes the value and the family, and gives an outcome or a part of a summary."""

    def search(outcome, **values):
        def trial(family, value, keep):
            about = outcome(value, family)
            usual = {
                "reason": "scripted; advice",
                "cause": Cause.UNDER_RESOLVED if about == "failed" else None,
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


def test_the_error_covers_a_scatter_that_looks_like_third_order_convergence(scripted):
    def outcome(p, family):
        h = family.parameters.grid.spacing
        scatter = -0.05 if h == 0.2 else 0.05
        return above(0.1 + 1e-3 * h**2 * (1 + scatter), p)

    found = scripted(outcome, grid_spacing=0.2, scheme_order=2, scheme_integrator="crank-nicolson")
    assert 0 < abs(found.threshold - 0.1) < 4 * found.threshold_error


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
    assert "every decided run did not collapse" in found.reason


def test_the_search_does_not_start_from_the_default_amplitude(scripted):
    first, second = (
        scripted(lambda p, _: above(0.1, p), initial_amplitude=a)["p"] for a in (0.0219, 0.07)
    )
    assert (first == second).all()


def bouncing(collapse):
    """`collapse` gives the time of the horizon. Until then a run bounces every 400."""

    def outcome(p, family):
        time, wanted = collapse(p), family.minimum_run
        least = max(wanted.time, 2 * (family.parameters.time.end or 0))
        stop = max(400 * wanted.bounces + 300, least)
        about = {"bounces": int((min(time, stop) + 100) // 400), "search_limit": 600}
        if time < stop:
            return about | {
                "outcome": "black-hole",
                "time": time,
                "proper_time": time,
                "horizon_mass": 1,
            }
        return about | {"outcome": "time-limit", "bound": True, "time": stop}

    return outcome


@pytest.mark.parametrize(("end", "threshold"), [(None, 0.1), (300, 0.09999)])
def test_the_quiet_end_bounces_and_keeps_its_fate_for_twice_the_end_time(scripted, end, threshold):
    def collapse(p):
        edges = enumerate([0.1, 0.09999, 0.09998, 0.09997])  # of collapse at each bounce
        return next((400 * k - 5 * math.log(p - x) for k, x in edges if p > x), math.inf)

    found = scripted(bouncing(collapse), search_tolerance=1e-9, search_fit=True, time_end=end)
    assert found.converged
    assert found.p_low <= threshold < found.p_high
    assert collapse(found.p_low) > found.bound_until >= 2 * (end or 0)
    assert (found.type, found.lifetime_exponent) == ("I", pytest.approx(5, rel=0.05))


def test_collapses_that_come_ever_later_give_no_threshold(scripted):
    def outcome(p, family):
        time, limit = 1 / (p - 0.1) if p > 0.1 else math.inf, max(600, 2 * family.minimum_run.time)
        if time < limit:
            return {"outcome": "black-hole", "time": time, "search_limit": 600}
        return {"outcome": "time-limit", "bound": True, "time": limit}

    found = scripted(outcome)
    assert (found.converged, found.threshold) == (False, None)
    assert "raise time.end" in found.reason


def test_gauge_shocks_over_the_threshold_change_a_slicing_that_was_not_chosen(scripted):
    def outcome(p, family):
        is_shock = family.parameters.gauge.lapse == "1+log" and 0.09 < p < 0.11
        shock = {"outcome": "failed", "reason": "", "cause": Cause.GAUGE_SHOCK, "slicing": "1+log"}
        return shock if is_shock else above(0.1, p)

    with pytest.warns(gbssn.ParameterWarning, match="maximal slicing was used"):
        found = scripted(outcome)
    assert found.converged
    assert found.parameters["gauge.lapse"] == "maximal"
    assert not scripted(outcome, gauge_lapse="1+log").converged


def test_another_grid_is_searched_closer_to_the_guess_when_its_first_runs_fail(scripted):
    def outcome(p, family):
        is_own = family.parameters.grid.spacing == 0.17
        return above(0.1, p) if is_own or p < 0.100008 else "failed"

    found = scripted(outcome, search_low=0.05, search_high=0.2, search_tolerance=1e-7)
    assert found.threshold == pytest.approx(0.1, rel=1e-5)
