import math

import pytest

import gbssn

# These are Schwarzschild's, for l = 0 and M = 1.
MODE = {"frequency": 0.110455, "damping": 0.104896}


@pytest.fixture(scope="module")
def test_field(parameters, tmp_path_factory):
    pulse = {"initial_amplitude": 1e-6, "initial_centre": 5, "initial_direction": "ingoing"}
    far = {"output_radii": [10], "output_infinity": True, "time_end": 800, "grid_spacing": 0.3}
    p = parameters("puncture", initial_profile="schwarzschild", **pulse, **far)
    return gbssn.run(p, tmp_path_factory.mktemp("late") / "run.h5", errors=False)


@pytest.mark.parametrize("radius", [10, math.inf])
@pytest.mark.parametrize("window", [None, (30, 85), (50, 120)])
def test_the_ring_down_is_the_quasinormal_mode(test_field, radius, window):
    found = gbssn.fit(test_field, "ringdown", radius=radius, window=window)
    for name, known in MODE.items():
        assert abs(found[name] - known) < min(found[f"{name}_error"] + 1e-4, 0.02 * known)


@pytest.mark.parametrize(("radius", "exponent"), [(10, 3), ("inf", 2)])
def test_the_tail_obeys_prices_law(test_field, command, radius, exponent):
    found = command(f"fit tail --json --radius {radius}", test_field.path).json
    assert found["exponent"] == pytest.approx(exponent, abs=0.05)
    assert found["exponent_error"] < 0.05


def test_a_window_without_the_signal_gives_a_reason(test_field, command):
    assert "passes through zero" in command("fit tail --window 20 80", test_field.path).out
    assert gbssn.fit(test_field, "ringdown", window=(500, 700))["frequency"] is None


def test_a_strong_tail_is_not_fitted_beyond_the_wave_zone(parameters):
    hole = {"initial_centre": 0, "initial_amplitude": 0.4, "grid_spacing": 0.3}
    run = gbssn.run(parameters("puncture", output_radii=[5], time_end=300, **hole), errors=False)
    assert "a larger radius" in gbssn.fit(run, "tail")["exponent_reason"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--radius 7", "no probe at R = 7"),
        ("--field W", 'no field "W"; it has Psi'),
        ("--window 9 3", "the earlier first"),
        ("--window nan 3", "two finite times"),
    ],
)
def test_a_bad_option_names_its_cause(test_field, command, options, message):
    done = command(f"fit ringdown {options}", test_field.path)
    assert done.status == 2
    assert message in done.err
