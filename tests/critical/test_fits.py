"""Test the fits on synthetic data, whose exponents differ from the physical ones."""

import numpy as np
import pytest

import gbssn
from gbssn.critical.brackets import Bracket
from gbssn.critical.fits import findings
from gbssn.critical.fits.periods import Centre, echoes_between, peaks
from gbssn.critical.fits.scaling import wiggle
from gbssn.critical.fits.types import collapse_type
from gbssn.critical.trials import Trial
from gbssn.errors import TooFewDataError
from gbssn.spacetime.kernels import evolution_kernel
from gbssn.spacetime.roles import Observable, kernel_roles


def central_field(period, depth, offset=0.01):
    """Return the central series of a run that echoes for `depth` e-folds, towards T* = 5."""
    time_left = 5 * np.exp(-np.arange(0, depth, period / 90))
    phase = 2 * np.pi * np.log(time_left) / period
    field = 0.3 * np.sin(phase) + 0.03 * np.sin(3 * phase) + offset + 0.002 * time_left
    density = np.gradient(field, time_left) ** 2 / 2
    return np.column_stack([-np.diff(time_left, prepend=5), field, density])


def synthetic_search(subcritical, supercritical, period=2.0, direction=1):
    """Plan and make the extra runs as a real search does, and return the findings and the runs."""
    threshold = 3.0
    roles = kernel_roles(evolution_kernel(gbssn.load_parameters()))

    def run(value):
        x = np.log(abs(value - threshold))
        collapses = (value - threshold) * direction > 0
        about = (
            {"outcome": "black-hole", **supercritical(x)}
            if collapses
            else {"outcome": "dispersed", **subcritical(x)}
        )
        return Trial(value, about, centre=central_field(period, 4 * period))

    trials = [run(threshold - 3e-11), run(threshold + 1e-11)]
    bracket = Bracket(*trials)
    while values := findings.wanted_values(bracket, trials, roles):
        trials += map(run, values)
    return findings.findings(bracket, trials, roles), trials


@pytest.mark.parametrize(
    ("gamma", "period", "direction"), [(0.2, 2.2, 1), (0.7, 4.6, -1), (0.11, 1.5, 1)]
)
def test_type_two_exponents_are_recovered(gamma, period, direction):
    length, noise = period / (2 * gamma), np.random.default_rng(0)

    def subcritical(x):
        phase = 2 * np.pi * x / length
        return {
            "max_central_ricci": np.exp(
                -2 * gamma * x
                + 0.3 * np.sin(phase + 1)
                + 0.05 * np.cos(2 * phase)
                + noise.normal(0, 0.003)
            )
        }

    found, _ = synthetic_search(
        subcritical,
        lambda x: {
            "horizon_mass": np.exp(gamma * x + 0.02 * np.sin(x)),
            "proper_time": 5 - np.exp(gamma * x),
        },
        period,
        direction,
    )
    expected = {
        "gamma": (gamma, 0.002),
        "wiggle_period": (length, 0.05),
        "p_star": (3.0, 5e-11),
        "gamma_line": (gamma, 0.03),
        "gamma_mass": (gamma, 0.01),
        "echo_period": (period, 0.003),
        "accumulation_time": (5.0, 1e-3),
    }
    assert found["type"] == "II"
    for name, (value, accuracy) in expected.items():
        assert abs(found[name] - value) <= min(found[f"{name}_error"] + 1e-13, accuracy), name
    assert found["central_amplitude"] == pytest.approx(0.27, abs=2e-3)


def test_type_one_has_a_lifetime_in_place_of_the_exponents():
    found, trials = synthetic_search(
        lambda x: {},
        lambda x: {
            "horizon_mass": 0.5 + np.exp(x),
            "time": 20 - 7 * x,
            "proper_time": 10 - 3 * x,
            "star_mass": (0.5, 0.01),
        },
    )
    assert found["type"] == "I"
    assert (found["lifetime_exponent"], found["threshold_mass"]) == pytest.approx(
        (7, 0.5), rel=0.01
    )
    assert found["gamma"] is None
    assert "type I" in found["gamma_reason"]
    assert sum(not t.collapses for t in trials) == 1


def test_too_few_runs_give_no_number():
    with pytest.raises(TooFewDataError, match="needs 12"):
        wiggle(np.geomspace(1e-6, 1e-3, 5), np.arange(5.0), 1e-7)


def test_a_slow_drift_does_not_hide_a_faint_wiggle():
    x = np.linspace(-25, -5, 60)
    peaks = -0.3 * x + 0.02 * np.sin(2 * np.pi * x / 1.7) + 0.4 * np.exp((x + 5) / 3)
    with pytest.raises(TooFewDataError):
        wiggle(np.exp(x), peaks, 1e-12)
    found = wiggle(np.exp(x), peaks, 1e-12, longest=2.5)
    assert found.period.value == pytest.approx(1.7, rel=0.05)
    assert abs(found.gamma.value - 0.15) < 2 * found.gamma.error < 0.03


def test_zeros_that_are_passed_backwards_count_once():
    index = np.arange(1500)
    time_left = np.exp(-(index + 25 * np.sin(index / 15)) / 150)  # now and then it grows
    field = np.sin(2 * np.pi * np.log(time_left) / 1.3)
    centre = Centre(-np.diff(time_left, prepend=1), field, Observable("u", 0, "u"))
    assert len(centre.zeros) < np.count_nonzero(np.diff(np.sign(field))) - 4
    assert centre.periods() == pytest.approx(1.3, rel=0.02)


def test_a_peak_is_found_between_uneven_steps():
    steps = np.random.default_rng(0).uniform(0.05, 0.15, (8, 20))
    times = np.cumsum(steps, axis=0)
    samples = -0.7 * np.cos(times - times[3] - 0.03)
    np.testing.assert_allclose(peaks(steps, samples), -0.7, atol=1e-9)


def test_clean_data_with_a_small_exponent_are_of_type_two():
    x = np.linspace(-30, -6, 9)
    assert collapse_type(x, np.exp(0.04 * x), 2 - np.exp(0.04 * x)) == "II"


def test_the_error_of_the_period_covers_noise_that_both_ends_of_the_bracket_share():
    def miss(seed):
        steps, field, _ = central_field(3.0, 9.2).T
        noisy = field + 0.003 * np.random.default_rng(seed).normal(size=len(field))
        centre = Centre(steps, noisy, Observable("field", 0, "f"))
        period = echoes_between(centre, centre).period
        return abs(period.value - 3.0) / period.error

    misses = [miss(seed) for seed in range(100)]
    assert max(misses) < 4
    assert np.median(misses) > 0.2
