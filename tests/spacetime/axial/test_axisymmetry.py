import numpy as np
import pytest
import sympy
from scipy.special import eval_hermite

import gbssn
from gbssn.numerics.polar.angles import Angles
from gbssn.spacetime.symmetries import begin

SPHEROID = {"initial_eccentricity": 0.5**0.5}
# With these, vacuum data take the kernel that the other tests have built.
SHARED = {"matter_model": "scalar", "gauge_lapse": "1+log", "gauge_shift": "zero"}
COARSE = {"grid_spacing": 0.3}


@pytest.fixture(scope="module")
def axial(parameters):
    return lambda **values: parameters("axisymmetric", **values)


def last_reading(p):
    spacetime, start = begin(p)
    return list(spacetime.history(start))[-1][1]


def test_a_round_pulse_is_the_spherical_one(axial, parameters):
    ours = gbssn.run(axial(grid_angles=4), errors=False)
    theirs = gbssn.run(parameters("deep", initial_centre=0, initial_amplitude=0.28), errors=False)
    assert ours.outcome == theirs.outcome == "dispersed"
    assert ours.adm_mass == pytest.approx(theirs.adm_mass, rel=1e-7)
    assert ours.max_central_ricci == pytest.approx(theirs.max_central_ricci, rel=1e-3)
    assert np.nanmax(np.ptp(ours["Psi"], axis=1)) < 1e-9


@pytest.mark.parametrize(
    ("values", "mass"),
    [
        (SPHEROID, 0.30428791),
        ({"initial_profile": "formula", "initial_formula": "0.28*exp(-ρ^2 - z^2/2)"}, 0.30428791),
        ({"initial_profile": "brill", "initial_amplitude": 5, "grid_angles": 12}, 0.69912108),
    ],
)
def test_the_masses_of_the_data(axial, values, mass):
    assert gbssn.initial_data(axial(**SHARED | values), errors=False).adm_mass == pytest.approx(
        mass, abs=1e-6
    )


def test_outside_a_wave_the_mean_of_psi_is_schwarzschilds_all_the_way_to_infinity(axial):
    reading = last_reading(axial(initial_profile="brill", grid_angles=12, time_end=0, **SHARED))
    r = reading.indices.grid.r
    outside = (r > 8) & np.isfinite(r)
    masses = 2 * r[outside] * (Angles(12).weights @ np.expm1(reading.map("phi")[:, outside]))
    assert np.ptp(masses) < 1e-9 * masses.mean()


def test_every_residual_converges_at_the_design_order(axial):
    # So short a run would be ruled by the one regridding, whose noise ∂²/∂t² magnifies.
    short = {"time_end": 0.5, "grid_refine": False, "grid_spacing": 0.2}
    test = gbssn.converge(axial(initial_amplitude=0.2, **short, **SPHEROID), workers=1)
    orders = [order for name, order in test.orders.items() if "einstein" in name or "wave" in name]
    assert len(orders) == 8
    assert min(*orders, test.orders["hamiltonian"], test.orders["momentum_z"]) > 5.4


@pytest.mark.slow
def test_z4c_with_a_shift_gives_the_same_curvature(axial):
    wave = {"initial_profile": "brill", "grid_angles": 8, "time_end": 0.7, **COARSE}
    other = {"scheme_formulation": "z4c", "gauge_shift": "two-field-gamma-driver"}
    first, second = (
        gbssn.run(axial(**wave, **SHARED), errors=False),
        gbssn.run(axial(**wave, **other), errors=False),
    )
    assert np.nanmax(abs(second["beta_z"])) > 1e-3
    times = np.linspace(0, min(first.proper_time, second.proper_time), 20)
    one, two = (
        np.interp(times, r["proper_time"], r["central_kretschmann"]) for r in (first, second)
    )
    assert abs(one - two).max() < 0.01 * abs(one).max()


def test_a_weak_wave_converges_to_teukolskys(axial):
    rho, z = sympy.symbols("rho z")
    r = sympy.sqrt(rho**2 + z**2)
    h_zz = sum((r + t) * sympy.exp(-((r + t) ** 2)) for t in (-1, 1)) / (64 * r)
    for _ in range(2):
        h_zz = h_zz.diff(rho, 2) + h_zz.diff(rho) / rho
    exact = sympy.lambdify((rho, z), h_zz, cse=True)

    def error(spacing, step):
        wave = {"initial_profile": "teukolsky", "initial_amplitude": 1e-7, "grid_angles": 6}
        grid = {"grid_spacing": spacing, "time_step": step, "grid_refine": False}
        reading = last_reading(axial(**wave, **SHARED, **grid, time_end=1))
        radii, theta = reading.indices.grid.r, Angles(6).theta
        within = (radii > 0.5) & (radii < 3)
        places = (np.outer(f(theta), radii[within]) for f in (np.sin, np.cos))
        return reading.map("gamma_zz")[:, within] / 1e-7 - exact(*places)

    coarse, fine = error(0.8, 0.01), error(0.4, 0.01)
    long, short = (abs(error(0.8, step) - coarse).max() for step in (0.05, 0.025))
    assert abs(fine).max() < 1e-5
    assert abs(coarse).max() / abs(fine).max() > 2**5.5  # the order in space
    assert long / short > 2**3.7  # and in time


def test_the_wave_far_out_is_the_second_derivative_of_the_strain(axial):
    wave = {"initial_profile": "teukolsky", "grid_angles": 4, "output_radii": [8]}
    run = gbssn.run(axial(**wave, **SHARED, time_end=10, time_substeps=4, **COARSE), errors=False)
    x = 8 - run["time"]
    expected = 1e-4 * np.sqrt(32 * np.pi / 15) * eval_hermite(7, x) * np.exp(-(x**2)) / (128 * 8)
    assert abs(run["psi4_20_at_radius"][:, 0] - expected).max() < 0.15 * abs(expected).max()
    assert gbssn.figure(run, "quadrupole").arrays["waves"]


def test_two_holes_in_one_place_are_schwarzschilds(axial):
    reading = last_reading(
        axial(initial_profile="brill-lindquist", initial_separation=0, time_end=0)
    )
    assert reading.horizon.mass == pytest.approx(2, rel=1e-6)
    outside = (reading.indices.grid.r > 0.8) & (reading.indices.grid.r < 10)
    exact = 48 * 2**2 / reading["areal_radius"][outside] ** 6
    np.testing.assert_allclose(reading["kretschmann"][outside], exact, rtol=1e-4)


@pytest.mark.parametrize(("separation", "is_shared"), [(1.5314, True), (1.5334, False)])
def test_two_holes_share_a_horizon_up_to_the_published_separation(axial, separation, is_shared):
    holes = axial(initial_profile="brill-lindquist", initial_separation=separation)
    assert (gbssn.initial_data(holes, errors=False).horizon_mass is not None) == is_shared


def test_a_collapse_resumes_bit_for_bit_and_is_drawn(axial):
    strong = {"initial_amplitude": 0.4, "grid_angles": 6, **SPHEROID, **COARSE}
    whole = gbssn.run(axial(**strong), errors=False)
    assert whole.outcome == "black-hole"
    assert whole.horizon_area == pytest.approx(16 * np.pi * whole.horizon_mass**2)
    assert gbssn.run(axial(**strong, time_max_steps=25), "cut.h5", errors=False).steps == 25
    cut = gbssn.run(axial(**strong), "cut.h5", resume=True, errors=False)
    assert cut.summary == whole.summary
    np.testing.assert_array_equal(cut["Psi"], whole["Psi"])
    rho, z = gbssn.figure(cut).arrays["Psi"]["apparent horizon"]
    assert 0.5 < z.max() / rho.max() < 2
    assert gbssn.plot(cut, "cut.gif", frames=2, fields="alpha").exists()
    assert gbssn.figure(cut, "overview").arrays


def test_a_search_brackets_the_threshold(axial):
    family = {"grid_angles": 5, "grid_spacing": 0.35, "search_tolerance": 1e-3, "search_fit": False}
    found = gbssn.search(axial(**family, **SPHEROID, time_substeps=4), workers=1)
    assert found.converged
    assert abs(found.threshold - 0.304861) < 2 * found.threshold_error < 2e-3


def test_a_sweep_has_a_row_for_each_run(axial):
    short = {"grid_angles": 4, "time_end": 0.3, **COARSE}
    table = gbssn.sweep(
        axial(**short), over={"initial.eccentricity": [0, 0.5]}, workers=1, errors=False
    )
    run = gbssn.run(axial(initial_eccentricity=0.5, **short), errors=False)
    assert table["adm_mass"][0] < table["adm_mass"][1] == run.adm_mass
    assert table["max_kretschmann"][1] == run.max_kretschmann


def test_the_error_of_a_mass_covers_the_true_one(axial):
    run = gbssn.run(axial(grid_angles=5, time_end=0.1, **SPHEROID, **COARSE), errors=True)
    assert abs(run.adm_mass - 0.30428791) < run.adm_mass_error < 1e-3


def test_substeps_change_only_what_is_recorded(axial):
    short = {"grid_angles": 4, "time_end": 0.5, "grid_refine": False, **SPHEROID, **COARSE}
    single, grouped = (
        gbssn.run(axial(**short, time_substeps=count), errors=False) for count in (1, 4)
    )
    assert grouped.steps < single.steps / 3
    np.testing.assert_allclose(grouped["Psi"][-1], single["Psi"][-1], atol=1e-6)


def test_too_few_angles_are_a_failure_that_says_so(axial):
    wave = {"initial_profile": "brill", "initial_amplitude": 5, "grid_angles": 5}
    wave |= {"grid_refine": False}
    run = gbssn.run(axial(**wave, **SHARED, **COARSE), errors=False)
    assert run.outcome == "failed"
    assert "left the region that the grid resolves" in run.reason
    assert "grid.angles" in run.reason


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("evolve --set initial.eccentricity=0.5", "needs --preset axisymmetric"),
        ("evolve --preset deep --set initial.profile=brill", "needs --preset axisymmetric"),
        ("evolve --preset axisymmetric --set search.masses=true", "must be false"),
        ("evolve --preset axisymmetric --set gauge.lapse=maximal", "needs spherical symmetry"),
        ("evolve --preset axisymmetric --set matter.model=proca", "needs spherical symmetry"),
        ("evolve --preset axisymmetric --set matter.model=yang-mills", "needs spherical symmetry"),
        ("echoes --preset axisymmetric", "needs spherical symmetry"),
        (
            "evolve --preset axisymmetric --set initial.profile=formula "
            "--set initial.formula=exp(-rho^2-(z-1)^2)",
            "must be even in z",
        ),
    ],
)
def test_what_cannot_be_done_is_refused(command, line, cause):
    finished = command(line)
    assert finished.status == 2
    assert cause in finished.err


def test_a_round_horizon_is_found_when_the_spherical_code_finds_it(axial, parameters):
    data = {"initial_profile": "sech", "initial_centre": 0, "initial_amplitude": 0.368934}
    run = gbssn.run(axial(**data), errors=False)
    exact = gbssn.run(parameters("deep", grid_spacing=0.08, **data), errors=False)
    assert run.horizon_time == pytest.approx(exact.horizon_time, rel=2e-3)


def test_a_pulse_whose_curvature_is_below_round_off_disperses(axial):
    run = gbssn.run(axial(initial_amplitude=1e-9, **COARSE), errors=False)
    assert run.outcome == "dispersed"
    assert run.max_central_density == pytest.approx(
        1e-10
        * gbssn.run(axial(initial_amplitude=1e-4, **COARSE), errors=False).max_central_density,
        rel=1e-3,
        abs=0,
    )
