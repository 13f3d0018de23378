import numpy as np
import pytest

import gbssn

# (p, r₀): ADM mass, from an ODE solve of ψ″ + 2ψ′/r + πΨ′²ψ = 0 with σ = 1.
MASSES = {
    (0.01, 10): 0.0796369343,
    (0.02, 10): 0.3221815538,
    (0.1, 10): 12.68938064,
    (0.3, 0): 0.2995637237,
}


@pytest.fixture
def first_slice(parameters):
    return lambda preset="deep", **values: gbssn.run(
        parameters(preset, time_end=0, **values), errors=False
    )


@pytest.mark.parametrize(("amplitude", "centre"), MASSES)
def test_the_adm_mass_converges_to_the_reference(first_slice, amplitude, centre):
    def error(preset, points):
        run = first_slice(
            preset, initial_amplitude=amplitude, initial_centre=centre, grid_points=points
        )
        return abs(run.adm_mass / MASSES[amplitude, centre] - 1)

    assert error("paper", 2048) < 1e-3
    assert 3.8 < error("paper", 2048) / error("paper", 4096) < 4.2
    assert error("deep", None) < 1e-7


@pytest.mark.parametrize("profile", ["r2-gaussian", "r3-gaussian", "sech", "tanh"])
def test_each_family_satisfies_the_constraint_and_has_one_mass(first_slice, profile):
    run = first_slice(initial_profile=profile, initial_amplitude=1e-5, initial_centre=12)
    far = np.searchsorted(run["r"][0], 40)
    assert run["misner_sharp_mass"][0, far] == pytest.approx(run.adm_mass, rel=1e-4)
    assert run["adm_mass"][0] == pytest.approx(run.adm_mass, rel=1e-5)


def test_a_gaussian_is_the_same_as_a_table_and_as_a_formula(parameters, tmp_path):
    r = np.linspace(0, 20, 801)
    np.savetxt("pulse.txt", np.column_stack([r, 0.02 * np.exp(-((r - 10) ** 2))]))
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/run.toml").write_text('[initial]\nprofile = "table"\nfile = "../pulse.txt"\n')
    built_in = gbssn.run(parameters("deep", initial_amplitude=0.02), errors=False)
    table = gbssn.run(gbssn.load_parameters("sub/run.toml", preset="deep"), errors=False)
    formula = gbssn.run(
        parameters("deep", initial_profile="formula", initial_formula="0.02*exp(-(r-10)^2)"),
        errors=False,
    )
    for other in (table, formula):
        assert other.adm_mass == pytest.approx(built_in.adm_mass, rel=1e-8)
        assert other.max_central_ricci == pytest.approx(built_in.max_central_ricci, rel=2e-3)


def test_an_ingoing_pulse_sends_nothing_outwards(parameters):
    run = gbssn.run(
        parameters("deep", initial_direction="ingoing", initial_amplitude=1e-4, time_end=4),
        errors=False,
    )
    r, field = run["r"][-1], run["Psi"][-1]
    assert r[field.argmax()] == pytest.approx(6, abs=0.15)
    assert abs(field[r > 11]).max() < 1e-3 * field.max()


def test_a_pre_collapsed_lapse(first_slice):
    run = first_slice(initial_lapse="pre-collapsed", initial_amplitude=0.05)
    np.testing.assert_allclose(run["alpha"], np.exp(-2 * run["phi"]))
    assert run["central_lapse"][0] < 0.85


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"initial_amplitude": 0.3}, "constraints have no solution"),
        ({"initial_amplitude": 30}, "constraints have no solution"),
        ({"initial_centre": 1000}, "cannot resolve"),
        ({"initial_centre": 1, "initial_direction": "ingoing"}, "must vanish at r = 0"),
        ({"initial_profile": "formula", "initial_formula": "tanh(r)"}, "must fall to zero"),
        ({"initial_profile": "formula", "initial_formula": "exp(-r)/r"}, "singular at r = 0"),
        ({"initial_profile": "formula", "initial_formula": "sqrt(1-r)"}, "no real value"),
    ],
)
@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_impossible_data_are_refused(first_slice, values, message):
    with pytest.raises(gbssn.InputError, match=message):
        first_slice("deep" if "initial_direction" in values else "paper", **values)


def test_a_grid_too_large_for_the_memory_is_refused_at_once(first_slice, monkeypatch):
    monkeypatch.setattr("gbssn.numerics.memory.memory_limit", lambda: 10**9)
    with pytest.raises(gbssn.InputError, match="GB of memory"):
        first_slice("paper", grid_points=10**6)
