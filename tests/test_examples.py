import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import gbssn


@pytest.fixture
def example(root):
    """Its names, after running it as a script."""

    def run(name):
        names = runpy.run_path(str(root / f"examples/{name}.py"), run_name="__main__")
        assert Path(f"{name}.png").exists()
        return names

    return run


@pytest.mark.parametrize(
    ("name", "cells", "order"),
    [
        ("heat", 160, 2),
        ("periodic_wave", 48, 4),
        ("nonlinear_wave", 120, 2),
        ("boundary_value", 32, 6),
        ("soliton", 300, 4),
    ],
)
def test_an_example_converges_to_its_exact_solution(example, name, cells, order):
    results = list(map(example(name)["solve"], (cells, 2 * cells)))
    coarse, fine = (np.sqrt(np.mean(result["error"][-1] ** 2)) for result in results)
    assert np.log2(coarse / fine) == pytest.approx(order, rel=0.06)
    if "norm" in results[0]:
        coarse, fine = (abs(result["norm"][-1] - 2) for result in results)
        assert 0 < fine < coarse / 2**order


def test_polar_areal_collapse_converges_to_g_bssn(example):
    names = example("polar_areal")
    bssn, differences = names["bssn"], []
    for cells in (200, 400):
        polar = names["evolve"](bssn, cells, 11)
        centre = polar["Psi"][:, :3] @ np.array([150, -25, 3]) / 128
        differences.append(
            abs(centre - CubicSpline(bssn["proper_time"], bssn["central_Psi"])(polar["t"])).max()
        )
    assert differences[1] < 1e-3
    assert np.log2(differences[0] / differences[1]) == pytest.approx(4, abs=0.5)


def test_a_new_slicing_changes_the_coordinates_and_not_the_physics(example):
    names = example("new_slicing")
    usual = gbssn.run(gbssn.load_parameters(preset="deep", overrides={"initial.amplitude": 0.02}))
    assert names["result"].max_central_ricci == pytest.approx(usual.max_central_ricci, rel=2e-3)
    assert abs(names["result"]["central_lapse"].min() / usual["central_lapse"].min() - 1) > 0.01
    test = gbssn.converge(names["parameters"], workers=1)
    assert test.orders["einstein_t_r"] == pytest.approx(4, abs=0.4)


def test_a_wave_map_blows_up_self_similarly_beyond_a_threshold(example):
    names = example("wave_map")
    run, found = names["run"], names["found"]
    assert abs(run["slope"][-1] / run["slope"][0]) > 1e6
    assert names["misfit"](run) < 1e-3
    assert found.converged
    for factor, outcome in ((0.999, "dispersal"), (1.001, "blow-up")):
        values = {"amplitude": factor * found.threshold}
        assert gbssn.solve(names["pulse"](24, 1e4), parameters=values).outcome == outcome


@pytest.mark.parametrize(
    ("name", "cells", "order"), [("wave_in_a_box", 24, 4), ("poisson_disc", 16, 4)]
)
def test_an_example_on_a_box_converges_everywhere(example, name, cells, order):
    solve = example(name)["solve"]
    coarse, fine = (abs(solve(count)["error"]).max() for count in (cells, 2 * cells))
    assert order - 0.1 < np.log2(coarse / fine) < order + 1


@pytest.mark.slow
def test_a_stiff_reaction_converges(example):
    setup = example("brusselator")["setup"](16, 0.25).replaced({"tolerance": 1e-4})
    test = gbssn.converge(setup, workers=1)
    assert list(test.orders.values()) == pytest.approx([2] * 4, abs=0.45)


def test_a_brill_wave_has_its_published_mass(example):
    names = example("brill_wave")
    assert names["result"]["mass"][0] == pytest.approx(0.69912108, abs=1e-5)
    assert names["solve"](24, 1)["mass"][0] == pytest.approx(0.03392950, abs=1e-5)


def test_sods_shock_tube_has_its_exact_plateaus(example):
    run = gbssn.solve(example("shock_tube")["setup"](401))
    for (start, stop), density in (((0.02, 0.15), 0.42632), ((0.22, 0.33), 0.26557)):
        inside = (start < run["x"]) & (run["x"] < stop)
        assert run["mass"][-1][inside] == pytest.approx(density, rel=0.01)
        assert run["momentum"][-1][inside] == pytest.approx(0.92745 * density, rel=0.01)


@pytest.mark.slow
def test_a_shear_layer_rolls_up_and_keeps_its_mass(example):
    run = gbssn.solve(example("kelvin_helmholtz")["setup"](48, 1.0))
    totals, across = run["mass"].sum(axis=(1, 2)), abs(run["m_y"]).max(axis=(1, 2))
    assert abs(totals / totals[0] - 1).max() < 1e-13
    assert across[-1] > 3 * across[0]
