import numpy as np
import pytest

import gbssn
from gbssn.evolution.grids import Zone, log_layout
from gbssn.numerics.polar.problem import PolarProblem
from gbssn.numerics.polar.sampling import at_points
from gbssn.spacetime.axial.grids import PolarGrid
from gbssn.spacetime.kernels import evolution_kernel
from gbssn.spacetime.state import Focus

# These two lumps are so far apart that each collapses on its own.
LUMPS = {"initial_profile": "formula", "initial_amplitude": 0.42, "grid_spacing": 0.3}
LUMPS |= {"initial_formula": "exp(-rho^2-(z-4)^2) + exp(-rho^2-(z+4)^2)"}


def lumps(rho, z):
    return sum(1 / (1 + (rho**2 + (z - height) ** 2) / 0.05**2) for height in (-2, 2))


def on(grid, kernel):
    rho, z = (np.outer(f(grid.angles.theta), grid.radial().r) for f in (np.sin, np.cos))
    u = np.zeros((len(kernel.fields), *rho.shape))
    u[kernel.fields.index("Psi")] = lumps(rho, z)
    return u.reshape(-1, rho.shape[1])


def grid(spacing, focus):
    layout = log_layout([Zone(2, 1)], 0.5, spacing)
    return PolarGrid(layout, layout.size, round(1.4 / spacing), focus)


@pytest.mark.parametrize("z", [0.3, 2, 50])
def test_the_cells_of_a_focus_are_square_and_shrink_with_it(z):
    for width in (1e-3, 1e-6):
        own = grid(0.17, Focus(z, width, 2))
        cell = own.radial().slopes[0].min()
        assert cell == pytest.approx(0.17 * width / 2, rel=0.03)
        assert z * own.angles.spacings[0] == pytest.approx(cell, rel=0.06)
        assert own.radial(3).r[1:-1:3] == pytest.approx(own.radial().r[:-1], rel=1e-9)


def test_moving_a_focus_converges_at_eighth_order(parameters):
    kernel = evolution_kernel(parameters("axisymmetric"))

    def error(spacing):
        old, new = (grid(spacing, focus) for focus in (Focus(2, 0.05, 2), Focus(1.98, 0.07, 2)))
        return abs(old.interpolated(kernel, on(old, kernel), new) - on(new, kernel)).max()

    assert error(0.2) / error(0.1) > 2**7
    assert error(0.1) < 1e-6


def test_a_field_and_its_gradient_are_sampled_anywhere(parameters):
    kernel, own = evolution_kernel(parameters("axisymmetric")), grid(0.1, Focus(2, 0.05, 2))
    rho, z = np.random.default_rng(1).uniform([0, -2.2], [0.2, 2.2], (200, 2)).T
    problem = PolarProblem(kernel, own.radial(), {}, own.angles)
    found = at_points(problem, on(own, kernel), ["Psi"], rho, z)[:, 0]
    gradient = [lumps(rho + 1e-30j, z).imag / 1e-30, lumps(rho, z + 1e-30j).imag / 1e-30]
    assert found == pytest.approx(np.array([lumps(rho, z), *gradient]), abs=1e-4)


def test_two_lumps_collapse_to_separate_horizons_on_the_axis(parameters):
    run = gbssn.run(parameters("axisymmetric", **LUMPS), errors=False)
    assert run.outcome == "black-hole"
    assert run.separate_horizon_z == pytest.approx(4, abs=0.3)
    assert 0.2 * run.adm_mass < run.separate_horizon_mass < 0.5 * run.adm_mass
    first, last = (theta[np.isfinite(theta)] for theta in run["theta"][[0, -1]])
    assert last[0] < first[0] / 2
    assert "angle" not in run
    z = gbssn.figure(run).arrays["Psi"]["apparent horizon"][1]
    assert np.nanmin(abs(z)) > 2
    assert np.nanmin(z) == -np.nanmax(z)
