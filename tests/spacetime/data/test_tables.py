"""Tables and formulas, as the first slice that they give."""

import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import gbssn
from gbssn.spacetime.data.areal import isotropic
from gbssn.spacetime.data.initial import initial_data
from gbssn.spacetime.data.profiles import matter_data, pulse

SHELL, BALL = "0.01*exp(-(r-10)^2)", "0.25*exp(-r^2)"
SHAPES = {SHELL: lambda r: 0.01 * np.exp(-((r - 10) ** 2)), BALL: lambda r: 0.25 * np.exp(-(r**2))}


@pytest.fixture
def formula(parameters):
    return lambda text, **more: (
        initial_data(
            parameters("deep", initial_profile="formula", initial_formula=text, **more)
        ).scales
    )


@pytest.fixture
def table(parameters):
    def data(r, values, fmt="%.18e", header="", **more):
        np.savetxt("t.dat", np.c_[r, values], fmt=fmt, header=header)
        return initial_data(
            parameters("deep", initial_profile="table", initial_file="t.dat", **more)
        ).scales

    return data


@pytest.mark.parametrize(
    ("shape", "rows", "fmt", "kind"),
    [
        (SHELL, 20001, "%f", float),
        (BALL, 4000, "%.4f", float),
        (BALL, 201, "%.4f", float),
        (SHELL, 4000, "%g", float),
        (SHELL, 5001, "%.18e", np.float32),
    ],
)
def test_rounding_is_not_signal(formula, table, shape, rows, fmt, kind):
    r, exact = np.linspace(0, 20, rows), formula(shape)
    with warnings.catch_warnings(action="error"):
        found = table(r, SHAPES[shape](r).astype(kind), fmt)
    assert found.adm_mass == pytest.approx(exact.adm_mass, rel=2e-4)
    assert found.layout.size == pytest.approx(exact.layout.size, rel=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_the_mass_is_within_what_the_rounding_allows(formula, table, seed):
    chance = np.random.default_rng(seed)
    height, centre, width = chance.uniform([0.004, 8, 0.7], [0.02, 12, 1.5])
    decimals, r = chance.integers(5, 9), np.linspace(0, 20, chance.integers(300, 3000))
    exact = formula(f"{height}*exp(-((r-{centre})/{width})^2)")
    found = table(r, height * np.exp(-(((r - centre) / width) ** 2)), f"%.{decimals}f")
    assert found.adm_mass == pytest.approx(exact.adm_mass, rel=10.0**-decimals / height + 1e-7)
    assert found.layout.size < 1.05 * exact.layout.size


def test_what_is_doubtful_in_a_table_is_told(formula, table):
    r = np.linspace(0, 20, 401)
    values = SHAPES[SHELL](r)
    with pytest.warns(gbssn.ParameterWarning, match=r"outlier at r = 10.5:"):
        table(r, values * np.where(r == 10.5, 1.05, 1), "%f")
    with pytest.warns(gbssn.ParameterWarning, match="too few rows near r = 10 "):
        table(r[::20], values[::20])
    with pytest.warns(gbssn.ParameterWarning, match=r"rounded to 0.0001,"):
        table(r, values, "%.4f")
    r = np.linspace(0, 20, 2001)
    with pytest.warns(gbssn.ParameterWarning, match="noise of about 1e-06"):
        noisy = table(r, SHAPES[SHELL](r) + 1e-6 * np.random.default_rng(0).normal(size=len(r)))
    assert noisy.adm_mass == pytest.approx(formula(SHELL).adm_mass, rel=1e-3)


def polar_areal_mass(height):
    """From the Hamiltonian constraint in that gauge: m′ = 2πR²Ψ′²(1 − 2m/R)."""

    def slope(R, m):
        return 2 * np.pi * R * (2 * R * height * np.exp(-(R**2))) ** 2 * (R - 2 * m)

    return solve_ivp(slope, (0, 8), [0.0], "DOP853", rtol=1e-12, atol=1e-14).y[0, -1]


@pytest.mark.parametrize("height", [0.1, 0.336, 0.6])
def test_data_in_the_areal_radius(parameters, formula, table, height):
    mass, R = polar_areal_mass(height), np.linspace(0, 8, 801)
    written = formula(f"{height}*exp(-R^2)", initial_radius="areal")
    assert written.adm_mass == pytest.approx(mass, rel=1e-6)
    tabled = table(R, height * np.exp(-(R**2)), header="areal_radius Psi")
    assert tabled.adm_mass == pytest.approx(mass, rel=1e-6)
    family = {"initial_radius": "areal", "initial_centre": 0, "initial_amplitude": height}
    run = gbssn.run(parameters("deep", time_end=0, **family), errors=False)
    np.testing.assert_allclose(run["Psi"], height * np.exp(-(run["areal_radius"] ** 2)), atol=1e-6)


def test_a_field_with_a_power_of_r_in_the_areal_radius(parameters):
    """Yang–Mills, with W = 1 − R²exp(−R²): m′ = (1 − 2m/R)W′² + (1 − W²)²/2R²."""

    def slope(R, m):
        W, dW = 1 - R**2 * np.exp(-(R**2)), 2 * R * (R**2 - 1) * np.exp(-(R**2))
        return (1 - 2 * m / R) * dW**2 + (1 - W**2) ** 2 / (2 * R**2)

    mass = solve_ivp(slope, (1e-6, 8), [0.0], "DOP853", rtol=1e-12, atol=1e-14).y[0, -1]
    family = {"initial_profile": "r2-gaussian", "initial_centre": 0, "initial_amplitude": 1}
    p = parameters("deep", matter_model="yang-mills", initial_radius="areal", **family)
    found = isotropic(p, profile := pulse(p), lambda R: matter_data(p, profile, [], R)[0][:3])
    r = np.linspace(0.1, 8, 30)
    psi = 1 + found.conformal_factor(r)[0]
    assert 2 * r[-1] * (psi[-1] - 1) == pytest.approx(mass, rel=1e-7)
    R = r * psi**2
    np.testing.assert_allclose(r**2 * found.given(r)[0], R**2 * np.exp(-(R**2)), atol=1e-9)


def test_data_too_strong_for_the_areal_radius_are_refused(formula):
    with pytest.raises(gbssn.InputError, match="2m/R comes too near 1"):
        formula("3*exp(-(R-10)^2)", initial_radius="areal")


def test_a_radius_in_doubt_is_told(formula, table):
    with pytest.warns(gbssn.ParameterWarning, match="taking the R .* as the isotropic radius"):
        formula("0.1*exp(-R^2)")
    R = np.linspace(0, 8, 81)
    with pytest.raises(gbssn.InputError, match="has areal radii"):
        table(R, SHAPES[BALL](R), header="areal_radius Psi", initial_radius="isotropic")


def test_the_default_amplitude_of_a_pulse_does_not_scale_a_table(command):
    r = np.linspace(0, 8, 81)
    np.savetxt("t.dat", np.c_[r, r, SHAPES[BALL](r)])
    command("init run.toml --preset deep")
    line = "evolve run.toml --json --set time.end=0 --set initial.profile=table"
    line += " --set initial.file=t.dat --set initial.columns=r,-,Psi"
    assert command(line, "-o", "run.h5").json["adm_mass"] == pytest.approx(0.2002358, rel=1e-5)
    assert command("parameters run.h5 --table copy.dat").status == 0
    Path("run.toml").write_text("[initial]\namplitude = 0.0219\n")
    assert "line 2: initial.amplitude = 0.0219, the default for a pulse" in command(line).err
    Path("run.toml").write_text("")
    assert "run.toml sets no parameter" in command("evolve run.toml --set time.end=0").err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.1*sqrt(abs(1-r^2))*exp(-r^2)", "infinite slope at r = 1,"),
        ("0.01*(1 - abs(r-2)/(r-2))", "jumps .* at r = 2,"),
        ("1e200*exp(-r^2)", "constraints have no solution"),
        ("1e200*1e100*r^2*exp(-r^2)", "constraints have no solution"),
        ("(" * 300 + "r" + ")" * 300, "nested deeper"),
        ("exp(-r", "brackets do not match"),
        ("Exp[-r^2]", "round brackets"),
        ("2(r + 1)", "write products with"),
    ],
    ids=range(8),
)
def test_a_formula_is_refused_for_its_own_fault_and_with_no_warning(formula, text, message):
    with warnings.catch_warnings(action="error"), pytest.raises(gbssn.InputError, match=message):
        formula(text)


def test_a_formula_from_a_printed_page(formula):
    assert formula("2.5×10⁻¹·exp(−r²)").adm_mass == pytest.approx(formula(BALL).adm_mass, rel=1e-14)


def test_a_kink_is_told(formula):
    with pytest.warns(gbssn.ParameterWarning, match="has a kink"):
        formula("0.1*abs(1-r^2)*exp(-r^2)")


def test_a_puncture_with_no_shift_is_told_what_it_lacks(parameters):
    with pytest.raises(gbssn.InputError, match=r"gauge.shift is zero; set it to gamma-driver$"):
        parameters("puncture", initial_profile="schwarzschild", grid_excise=False, time_end=1)
