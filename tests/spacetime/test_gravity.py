"""Other dimensions, couplings to the curvature, and ghosts."""

import math
import runpy
from pathlib import Path

import pytest
from scipy.integrate import solve_ivp

import gbssn

PAGES = """
from gbssn.codegen import field
from gbssn.codegen.specs import Matter, MatterField, Number, r
from sympy import Symbol, exp, pi

u, Z = field("u", r, parity="even"), Symbol("kinetic")


def page(name, L, is_ghost=False, **more):
    return Matter(name, fields=[MatterField(u, is_ghost=is_ghost)], lagrangian=L, **more)


a = page("exponential", lambda g: exp(u) * (g.ricci_scalar / (16 * pi) - g.dot(u, u) / 2))
b = page("ghost", lambda g: g.dot(u, u) / 2, is_ghost=True)
c = page("undeclared", lambda g: g.dot(u, u) / 2)
d = page("signed", lambda g: -Z * g.dot(u, u) / 2, options=[Number(Z, 1, "Its sign")])
e = page("squared", lambda g: u * g.ricci_scalar**2 - g.dot(u, u))
f = page("doubled", lambda g: (2 + u) * g.ricci_scalar / (16 * pi) - g.dot(u, u))
h = page(
    "brans-dicke", lambda g: exp(u) * (g.ricci_scalar + 1.4 * g.dot(u, u)) / (16 * pi)
)
g = page("linear", lambda g: u * g.ricci_scalar / (16 * pi) - g.dot(u, u) / 2)
"""
# The Einstein frame of "exponential" has a free field, which is this multiple of u.
STRETCH = math.sqrt(1 + 3 / (16 * math.pi))


@pytest.fixture
def own():
    def load(model, preset="deep", **values):
        Path("pages.py").write_text(PAGES)
        keys = {key.replace("_", ".", 1): value for key, value in values.items()}
        keys = {"matter.model": model, "initial.centre": 0} | keys
        return gbssn.load_parameters(preset=preset, overrides=keys, specs=["pages.py"])

    return load


def least_order(p):
    return min(order for order in gbssn.converge(p).orders.values() if order is not None)


def test_the_kernel_for_any_dimension_agrees_with_that_for_four(parameters):
    pulse = {"initial_centre": 0, "initial_amplitude": 0.2}
    usual, near = (
        gbssn.run(parameters("deep", gravity_dimension=D, **pulse), errors=False)
        for D in (4, 4 + 1e-10)
    )
    assert usual.kernel_hash != near.kernel_hash
    assert near.adm_mass == pytest.approx(usual.adm_mass, rel=1e-8)
    assert near.max_central_ricci == pytest.approx(usual.max_central_ricci, rel=1e-7)


@pytest.mark.parametrize("D", [3.3, 3.5, 5, 7.25])
def test_the_mass_of_a_pulse_is_that_of_an_ode_solve(parameters, D):
    def slopes(r, y):  # The metric is ψ^(4/(D − 3)) δ_ij.
        gradient = 0.4 * r * math.exp(-(r**2))
        return [y[1], -(D - 2) * y[1] / r - 2 * math.pi * (D - 3) / (D - 2) * gradient**2 * y[0]]

    psi, slope = solve_ivp(slopes, (1e-6, 7), [1, 0], rtol=1e-12, atol=1e-16).y[:, -1]
    tail = -slope * 7 / (D - 3)
    area = 2 * math.pi ** ((D - 1) / 2) / math.gamma((D - 1) / 2)
    mass = (D - 2) * area / (4 * math.pi) * tail * 7 ** (D - 3) / (psi - tail)
    p = parameters("deep", gravity_dimension=D, initial_centre=0, initial_amplitude=0.2)
    data = gbssn.initial_data(p)
    assert data.adm_mass == pytest.approx(mass, rel=1e-7)
    assert data.to_xarray()["misner_sharp_mass"].units == f"length^{D - 3:g}"


@pytest.mark.parametrize(("D", "amplitude"), [(3.5, 0.2), (5, 0.2), (10, 0.1)])
def test_other_dimensions_converge_at_the_design_order(parameters, D, amplitude):
    p = parameters("deep", gravity_dimension=D, initial_centre=0, initial_amplitude=amplitude)
    assert least_order(p) > 5.5


@pytest.mark.parametrize("D", [3.5, 5, 10])
@pytest.mark.slow_for(D=[3.5, 10])
def test_a_tangherlini_hole_keeps_its_mass(parameters, D):
    hole = {"gravity_dimension": D, "initial_profile": "schwarzschild", "time_end": 200}
    run = gbssn.run(parameters("puncture", **hole), errors=False)
    assert run.time > run.excision_time
    assert abs(run["horizon_mass"] - 1).max() < 1e-6
    if D == 5:  # Then M = 3πR²/8.
        radii = gbssn.figure(run, "spacetime").arrays["Psi"]["apparent horizon"][0]
        assert radii == pytest.approx(math.sqrt(8 / (3 * math.pi)), rel=1e-6)
        assert run["marginal_areal_radius"][-1, 0] == pytest.approx(radii[-1], rel=1e-6)


@pytest.mark.slow
def test_a_search_in_five_dimensions(parameters):
    found = gbssn.search(
        parameters("deep", gravity_dimension=5, initial_centre=0, search_masses=True)
    )
    for name, known in (("gamma", 0.41313), ("gamma_final_mass", 0.41313), ("echo_period", 3.2217)):
        assert abs(found.summary[name] - known) < 2 * found.summary[f"{name}_error"] < 0.05


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"matter_model": "yang-mills"}, "two-dimensional spheres"),
        ({"matter_model": "fluid"}, "only for D = 4"),
        ({"initial_profile": "reissner-nordstrom"}, "only for D = 4"),
        ({"output_infinity": True}, "only for D = 4"),
        ({"initial_radius": "areal", "gravity_dimension": 4.5}, "integer D"),
        ({"gravity_dimension": 3}, "greater than 3"),
    ],
)
def test_what_another_dimension_cannot_take_is_refused(parameters, keys, reason):
    with pytest.raises(gbssn.InputError, match=reason):
        parameters("deep", **{"gravity_dimension": 5} | keys)


def test_a_coupled_field_obeys_the_jordan_frames_equations(own):
    assert least_order(own("exponential", initial_amplitude=0.2)) > 5.5


def test_the_threshold_of_a_coupled_field_follows_from_the_free_one(own):
    found = gbssn.search(own("exponential", search_tolerance=1e-9, search_fit=False))
    assert abs(found.threshold - 0.30335066 / STRETCH) < found.threshold_error + 5e-9 < 1e-7


@pytest.mark.slow
def test_a_coupled_field_in_axisymmetry(own, parameters):
    quick = {"time_end": 1, "grid_spacing": 0.25, "initial_eccentricity": 0.5}
    coupled = gbssn.run(
        own("exponential", "axisymmetric", initial_amplitude=0.2, **quick), errors=False
    )
    free = gbssn.run(
        parameters("axisymmetric", initial_amplitude=0.2 * STRETCH, **quick), errors=False
    )
    assert STRETCH * coupled["central_u"] == pytest.approx(free["central_Psi"], abs=1e-9)


@pytest.mark.slow
def test_the_nonminimal_example_converges_in_five_dimensions(root):
    keys = {"matter.model": "nonminimal", "matter.xi": 0.15, "gravity.dimension": 5}
    keys |= {"initial.centre": 0, "initial.amplitude": 0.2}
    spec = root / "examples/nonminimal_scalar.py"
    assert least_order(gbssn.load_parameters(overrides=keys, specs=[spec])) > 5.5


@pytest.mark.slow
def test_a_fluid_moves_in_the_jordan_frame(own):
    pulses = {"initial_amplitude_1": 0.01, "initial_amplitude_2": 0.2, "matter_w_1": 0.1}
    assert least_order(own(["fluid", "exponential"], time_end=1, **pulses)) > 3.8


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")
def test_a_star_scalarizes_only_for_a_strong_coupling(root):
    star = runpy.run_path(str(root / "examples/scalarization.py"))["star"]
    strong, weak = (star(beta, 300)["central_chi_2"][-1] for beta in (-6, -4))
    assert abs(weak) < 1e-4 < 0.2 < strong


def test_a_ghost_has_negative_mass_and_disperses(own):
    run = gbssn.run(own("ghost", initial_amplitude=0.1), errors=False)
    assert run.outcome == "dispersed"
    assert run.time > 3
    assert run["adm_mass"][run["time"] < 2] == pytest.approx(run.adm_mass, rel=1e-5)
    assert run.adm_mass < 0


@pytest.mark.slow
def test_a_ghost_converges_and_shrinks_a_hole(own):
    assert least_order(own("ghost", initial_amplitude=0.1)) > 5.5
    keys = {"initial_profile": "schwarzschild", "initial_amplitude": 0.005, "initial_centre": 6}
    run = gbssn.run(own("ghost", "puncture", **keys), errors=False)
    assert run.adm_mass < run.final_mass < 0.999


@pytest.mark.parametrize(
    ("model", "keys", "reason"),
    [
        ("undeclared", {}, "is_ghost=True"),
        ("signed", {"matter_kinetic": -1}, "wrong sign"),
        ("brans-dicke", {"gravity_dimension": 5}, "wrong sign"),  # It needs ω > −(D − 1)/(D − 2).
        ("squared", {}, "function of scalar fields"),
        ("doubled", {}, "F is 2"),
        ("linear", {"initial_amplitude": -1.5}, "F ≤ 0"),
    ],
)
@pytest.mark.slow_for(model=["linear"])
def test_a_theory_that_makes_no_sense_is_refused(own, model, keys, reason):
    with pytest.raises(gbssn.InputError, match=reason):
        gbssn.initial_data(own(model, **keys))


def test_the_equations_of_another_dimension_are_printed(parameters):
    assert r"\tilde{\gamma}_{\theta}^{" in gbssn.equations(parameters("deep", gravity_dimension=5))


@pytest.mark.slow
def test_a_sweep_of_echoes_changes_a_slicing_that_forms_shocks(parameters):
    p = parameters("deep", initial_centre=0, search_half_echoes=7, grid_spacing=0.25)
    with pytest.warns(gbssn.ParameterWarning, match="maximal slicing was used"):
        table = gbssn.sweep(p, over={"gravity.dimension": [5, 7]}, job="echoes")
    periods = gbssn.figure(table).arrays["echo_period"]["members"][1]
    assert periods[0] == pytest.approx(3.2217, abs=0.01)
    assert 2.52 < periods[1] < 3.01
