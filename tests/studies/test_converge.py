import pytest
from gbssn.codegen.specs.formulations import bssn
from sympy import pi

import gbssn

STRONG = {"initial_centre": 0, "initial_amplitude": 0.2, "time_end": 2.5}
DRIVEN = {"gauge_shift": "gamma-driver"}
VARIANTS = {
    "zero shift": {},
    "gamma-driver": DRIVEN,
    "other constants": DRIVEN
    | {
        "gauge_mu": 0.5,
        "gauge_eta": 3,
        "scheme_dissipation": 0.3,
        "grid_delta": -8,
        "grid_r_infinity": 2.5,
    },
    # Each of the rest needs a kernel of its own, so independent choices share one.
    "eulerian and harmonic": DRIVEN | {"scheme_sigma": 0, "gauge_lapse": "harmonic"},
    "advective, eliminated and shock-avoiding": DRIVEN
    | {
        "gauge_advective": True,
        "scheme_constraints": "eliminated",
        "gauge_lapse": "shock-avoiding",
    },
    "two-field driver": {"gauge_shift": "two-field-gamma-driver", "gauge_advective": True},
    "maximal": {"gauge_lapse": "maximal"},
}


def measured(test):
    orders = {name: order for name, order in test.orders.items() if order is not None}
    assert {"Psi", "hamiltonian", "einstein_t_r", "einstein_th_th", "adm_mass"} <= orders.keys()
    return orders


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow_for(variant=["eulerian and harmonic", "two-field driver", "maximal"])
def test_the_paper_s_scheme_is_of_second_order(parameters, variant):
    test = gbssn.converge(parameters(grid_points=256, **STRONG | VARIANTS[variant]), workers=1)
    assert {name: order for name, order in measured(test).items() if not 1.8 < order < 2.3} == {}
    assert not test.falls_short_from


def test_a_strong_run_raises_no_false_alarm_where_its_steps_would_change_parts(parameters):
    strong = parameters("deep", initial_amplitude=0.018, time_end=14)
    assert 5.5 < gbssn.converge(strong, workers=1).orders["wave_Psi"] < 6.8


@pytest.mark.parametrize(
    ("order", "values"),
    [
        (6, STRONG),
        (4, STRONG | {"scheme_order": 4}),
        (
            6,
            {
                "initial_direction": "ingoing",
                "initial_centre": 5,
                "grid_points": 120,
                "initial_amplitude": 0.02,
                "time_end": 4,
            },
        ),
        (
            6,
            STRONG
            | {
                "initial_amplitude": 0.12,
                "matter_field": "complex",
                "matter_mass": 1,
                "matter_quartic": 20,
                "initial_frequency": 1,
            },
        ),
    ],
    ids=["sixth", "fourth", "ingoing", "complex"],
)
def test_the_deep_scheme_has_its_design_order(parameters, order, values):
    test = gbssn.converge(parameters("deep", **values), workers=1)
    assert {
        name: o for name, o in measured(test).items() if not 0.9 * order < o < order + 1.5
    } == {}
    assert test.orders["trace"] is None
    assert ("charge" in test.orders) == ("matter_field" in values)


def test_the_deep_integrator_is_of_fourth_order(parameters):
    test = gbssn.converge(parameters("deep", **STRONG), refine="time", workers=1)
    assert all(3.8 < order < 4.3 for order in test.orders.values())


def test_a_wrong_term_converges_to_itself_but_not_to_einstein(parameters, monkeypatch):
    right = bssn.extrinsic_trace

    def misprinted(g, matter):  # as in the paper: the matter term lacks the lapse
        return right(g, matter) + 4 * pi * (1 - g.lapse) * (matter.density + matter.stress_trace)

    monkeypatch.setattr(bssn, "extrinsic_trace", misprinted)
    # A slicing given as a function makes the kernel be derived afresh.
    p = parameters(grid_points=256, gauge_lapse=lambda g: -2 * g.lapse * g.K, **STRONG)
    test = gbssn.converge(p, workers=1)
    assert all(1.8 < test.orders[name] < 2.3 for name in ("K", "Psi", "alpha", "phi"))
    assert abs(test.orders["einstein_r_r"]) < 0.2
    assert test.falls_short_from["einstein_r_r"] < 1


def test_the_command_chooses_an_end_time_and_draws(command):
    done = command(
        "converge --preset deep --set initial.centre=0 --set initial.amplitude=0.4 -o c.h5"
    )
    assert done.status == 0
    assert "einstein_t_r" in done.out
    assert "c.png" in done.out
    assert 0.5 < gbssn.load("c.h5").time < 4
