"""Conservation laws, from their definition to their solutions."""

from dataclasses import replace

import numpy as np
import pytest
from gbssn.codegen import PERIODIC, ConservationLaw, SpecError, System, field, root, t
from scipy.optimize import brentq
from sympy import Heaviside, pi, sin, symbols

import gbssn

x, y, z = symbols("x y z")
u, v = field("u", x), field("v", x)


def periodic(law):
    return System(evolution=law.rates, laws=[law], left=PERIODIC, right=PERIODIC, order=4)


BURGERS = periodic(ConservationLaw(conserved={u: v}, fluxes={x: [v**2 / 2]}, primitives=[v]))
WAVE = 1 + sin(2 * pi * x) / 2


def characteristics(places, time, speed=lambda v: v):
    """The exact solution for WAVE, before it breaks."""

    def at(place):
        return brentq(lambda v: v - 1 - np.sin(2 * np.pi * (place - speed(v) * time)) / 2, 0, 2)

    return np.array(list(map(at, places)))


def test_a_smooth_solution_converges_at_fourth_order_or_better():
    runs = [gbssn.solve(BURGERS, gbssn.Interval(0, 1, n), {u: WAVE}, end=0.1) for n in (64, 128)]
    coarse, fine = (abs(run["u"][-1] - characteristics(run["x"], 0.1)).max() for run in runs)
    assert np.log2(coarse / fine) > 3.9


def test_converge_takes_a_law():
    test = gbssn.converge(gbssn.Setup(BURGERS, gbssn.Interval(0, 1, 64), {u: WAVE}, end=0.1))
    assert test.orders["u"] > 3.9


@pytest.mark.parametrize("seed", range(4))
def test_shocks_conserve_the_field_and_make_no_new_extrema(seed):
    steps = np.repeat(np.random.default_rng(seed).uniform(-1, 1, 8), 25)
    run = gbssn.solve(BURGERS, gbssn.Interval(0, 1, 200), {u: steps}, end=0.3)
    assert abs(run["u"].sum(axis=1) - steps.sum()).max() < 1e-11
    margin = 0.005 * np.ptp(steps)
    assert steps.min() - margin < run["u"].min() < run["u"].max() < steps.max() + margin


def test_a_primitive_may_be_the_root_of_an_equation():
    law = ConservationLaw(
        conserved={u: v + v**3},
        fluxes={x: [v]},
        primitives={v: root(v + v**3 - u, -abs(u), abs(u))},
    )
    run = gbssn.solve(periodic(law), gbssn.Interval(0, 1, 100), law.initial({v: WAVE}), end=0.1)
    exact = characteristics(run["x"], 0.1, lambda v: 1 / (1 + 3 * v**2))
    assert abs(run["u"][-1] - exact - exact**3).max() < 1e-5


def test_a_plane_wave_in_a_box_is_that_on_a_line_for_any_number_of_threads():
    U, V = field("u", x, y, z), field("v", x, y, z)
    law = ConservationLaw(
        conserved={U: V}, fluxes={x: [V / 3], y: [V**2 / 2], z: [-V]}, primitives=[V]
    )
    ends = dict.fromkeys((x, y, z), PERIODIC)
    system = System(evolution=law.rates, laws=[law], boundaries=ends, order=4)
    box = gbssn.Box(*(gbssn.Interval(0, 1, n) for n in (12, 40, 12)))
    steps = {"end": 0.5, "step": 0.005, "integrator": "ssprk4"}
    one, two = (
        gbssn.solve(system, box, {U: WAVE.subs(x, y)}, threads=n, **steps)["u"][-1] for n in (1, 2)
    )
    line = gbssn.solve(BURGERS, gbssn.Interval(0, 1, 40), {u: WAVE}, **steps)["u"][-1]
    assert np.array_equal(one, two)
    assert abs(one - line[:, None]).max() < 1e-10


def test_data_whose_speeds_vanish_do_not_take_a_long_first_step():
    law = ConservationLaw(
        conserved={u: v}, fluxes={x: [v**2 / (v**2 + (1 - v) ** 2 / 4)]}, primitives=[v]
    )
    box = np.repeat([0.0, 1, 0, 0], 400)  # This is Buckley and Leverett's problem.
    run = gbssn.solve(periodic(law), gbssn.Interval(-1, 1, 1600), {u: box}, end=0.3)
    assert -0.02 < run["u"].min() < run["u"].max() < 1.02
    assert run["x"][run["u"][-1] > 0.2].max() == pytest.approx(0.3 * (1 + 5**0.5) / 2, abs=0.02)


def test_a_source_that_starts_late_keeps_the_courant_condition():
    (law,), force = BURGERS.laws, Heaviside(t - 10) * sin(2 * pi * x)
    forced = replace(BURGERS, evolution={u: law.rates[u] + force})
    run = gbssn.solve(forced, gbssn.Interval(0, 1, 200), {u: 0}, end=50)
    assert run["u"].max() < 1
    assert run["u"][-1].max() == pytest.approx(np.sqrt(2 / np.pi), rel=0.01)


def test_a_step_beyond_the_courant_limit_is_refused():
    with pytest.raises((gbssn.InputError, gbssn.NumericalError), match="Courant"):
        gbssn.solve(BURGERS, gbssn.Interval(0, 1, 100), {u: WAVE}, end=1, step=0.05)


w, q = field("w", x), field("q", x)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"conserved": {u: v}, "fluxes": {x: [v, v]}}, "one for each field"),
        ({"conserved": {u: v}, "fluxes": {x: [v.diff(x)]}}, "without derivatives"),
        ({"conserved": {u: v + sin(v) / 2}, "fluxes": {x: [v]}}, "root"),
        ({"conserved": {u: v, w: q}, "fluxes": {x: [q, -v]}, "primitives": [v, q]}, "hyperbolic"),
    ],
)
def test_a_mistake_is_named(parts, message):
    with pytest.raises(SpecError, match=message):
        gbssn.build(periodic(ConservationLaw(**{"primitives": [v]} | parts)))
