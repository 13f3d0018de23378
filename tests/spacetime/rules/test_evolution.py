import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import gbssn
from gbssn.spacetime.symmetries import begin

# For p = 0.02, from an independent implementation at two resolutions.
PEAK_RICCI = 17.445
CENTRAL_FIELD = {9: 0.092713, 9.5: 0.180609, 10: 0.104820, 10.5: -0.193232, 11: -0.170104}
SHIFTS = ["zero", "gamma-driver"]


def errors(run):
    assert (run.warning is None) == (run.parameters["grid.points"] != 1024)
    field = CubicSpline(run["proper_time"], run["central_Psi"])(list(CENTRAL_FIELD))
    return abs(field - list(CENTRAL_FIELD.values())).max(), abs(
        run.max_central_ricci / PEAK_RICCI - 1
    )


@pytest.mark.parametrize("shift", SHIFTS)
@pytest.mark.slow_for(shift=["gamma-driver"])
def test_a_strong_run_matches_the_reference(parameters, shift):
    coarse, paper, deep = (
        errors(
            gbssn.run(
                parameters(preset, gauge_shift=shift, initial_amplitude=0.02, grid_points=points),
                errors=False,
            )
        )
        for preset, points in [("paper", 1024), ("paper", 2048), ("deep", None)]
    )
    assert paper[0] < 0.01
    assert paper[1] < 0.06
    assert 3.5 < coarse[0] / paper[0] < 4.5
    assert deep[0] < 1e-5
    assert deep[1] < 1e-3


@pytest.mark.parametrize("shift", SHIFTS)
@pytest.mark.parametrize(
    ("preset", "amplitude", "outcome"),
    [("deep", p, "dispersed") for p in (0, 1e-6, 0.0219, -0.0219)]
    + [("deep", 0.0221, "black-hole"), ("deep", 0.1, "black-hole")]
    + [("paper", 0, "dispersed"), ("paper", -0.0219, "dispersed"), ("paper", 0.0221, "black-hole")],
)
@pytest.mark.slow_for(preset=["paper"], shift=["gamma-driver"])
def test_the_outcome(parameters, shift, preset, amplitude, outcome):
    run = gbssn.run(
        parameters(preset, gauge_shift=shift, initial_amplitude=amplitude), errors=False
    )
    assert run.outcome == outcome
    assert (run.horizon_mass is None) == (outcome == "dispersed")
    assert amplitude == 0 or run.time > 9


@pytest.mark.parametrize("preset", ["paper", "deep"])
@pytest.mark.parametrize("shift", SHIFTS)
def test_flat_space_stays_flat(parameters, preset, shift):
    run = gbssn.run(
        parameters(preset, gauge_shift=shift, initial_amplitude=0, grid_points=128, time_end=5),
        errors=False,
    )
    assert run.steps * (4 if preset == "paper" else 1) > 20
    assert run.proper_time == pytest.approx(5, rel=1e-14)
    assert all((run[name] == 1).all() for name in ("alpha", "gamma_thth"))
    assert not any(run[name].any() for name in ("phi", "K", "A_thth", "Lambda", "Psi"))


@pytest.mark.parametrize(("preset", "points", "order"), [("paper", 512, 2), ("deep", 100, 6)])
def test_a_weak_pulse_converges_to_the_flat_wave(parameters, preset, points, order):
    def error(level):
        values = {
            "grid_points": points * 2**level,
            "time_step_scale": 2 ** (-level * (order > 4) / 2),
        }
        run = gbssn.run(
            parameters(preset, initial_amplitude=1e-9, initial_centre=0, time_end=1.5, **values),
            errors=False,
        )
        r = run["r"][-1][1:]
        exact = sum((r + t) * np.exp(-((r + t) ** 2)) for t in (1.5, -1.5)) / (2 * r)
        return abs(run["Psi"][-1][1:] / 1e-9 - exact).max()

    assert np.log2(error(0) / error(1)) == pytest.approx(order, rel=0.1)


def test_a_coarse_grid_fails_and_does_not_guess(parameters):
    run = gbssn.run(
        parameters(
            grid_points=100,
            grid_delta=-0.5,
            grid_refine=False,
            initial_centre=0,
            initial_amplitude=0.3042,
        ),
        errors=False,
    )
    assert run.outcome == "failed"
    assert run.horizon_mass is None
    assert "grid.points" in run.reason


def test_a_step_that_breaks_down_is_a_failure(parameters):
    run = gbssn.run(parameters(grid_points=512, initial_amplitude=0.03, time_step=4), errors=False)
    assert run.outcome == "failed"
    assert len(run["time"]) == run.steps + 1


def test_a_trapped_surface_without_matter_is_no_black_hole(parameters):
    spacetime, state = begin(parameters("deep"))
    r = spacetime.scales.layout.grid(state.u.shape[1]).r
    state.u[spacetime.kernel.fields.index("K")] = 100 * np.exp(-((r / 0.1) ** 2))
    verdict = spacetime.outcome_rules.verdict(state, reading := spacetime.read(state))
    assert reading.horizon
    assert verdict.outcome == "failed"


def test_an_early_end_leaves_the_outcome_open(parameters):
    run = gbssn.run(parameters("deep", time_end=3, time_step=0.07), errors=False)
    assert (run.outcome, run.time, run.steps) == ("time-limit", 3, 43)


def test_output_never_changes_the_steps(parameters):
    pulse = {"initial_centre": 0, "initial_amplitude": 0.3}
    plain, busy = (
        gbssn.run(parameters("deep", time_end=6, **pulse, **values), output, errors=False)
        for output, values in [
            (None, {}),
            (
                "a.h5",
                {
                    "output_profile_every": 1,
                    "output_radii": [1, 2],
                    "output_checkpoint_seconds": 0.02,
                },
            ),
        ]
    )
    assert plain.summary == busy.summary
    assert (plain["central_Psi"] == busy["central_Psi"]).all()


def test_gauss_seidel_and_newton_agree_on_a_small_step(parameters):
    relaxed, direct = (
        gbssn.run(
            parameters(
                scheme_integrator=name,
                grid_points=128,
                initial_centre=0,
                initial_amplitude=0.2,
                time_step=4e-4,
                time_end=0.02,
            ),
            errors=False,
        )
        for name in ("gauss-seidel", "crank-nicolson")
    )
    assert abs(direct["Xi"][-1]).max() > 0.01
    for name in ("Xi", "Psi", "K", "alpha", "A_rr"):
        np.testing.assert_allclose(relaxed[name][-1], direct[name][-1], rtol=0, atol=1e-8)
