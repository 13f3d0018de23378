"""Compare solutions in two and three dimensions with exact solutions."""

from dataclasses import replace

import numpy as np
import pytest
import sympy
import xarray
from gbssn.codegen import (
    PERIODIC,
    Metric,
    SpecError,
    System,
    at,
    condition,
    diagonal,
    dirichlet,
    explain,
    field,
    integral,
    maximum,
    neumann,
    pole,
    robin,
    stencil,
    t,
    upwind,
)
from PIL import Image
from sympy import Derivative as D
from sympy import Eq, I, Integral, cos, exp, pi, sin, sinh, symbols

import gbssn
from gbssn import Box, Interval
from gbssn.io.store import spool
from gbssn.numerics.linear import multigrid

x, y, z, s = symbols("x y z s")
u, v = field("u", x, y), field("v", x, y)
ψ, solid = field("ψ", x, y, complex=True), field("u", x, y, z, parity="even")
PLANE_WAVE = exp(I * (x + 2 * y) - I * t * 5 / 2)
SERIES = {"norm": integral(abs(ψ) ** 2), "probe": at(ψ, (1, 2)), "peak": maximum(abs(ψ))}
RINGS = System(
    evolution={ψ: I * (ψ.diff(x, 2) + ψ.diff(y, 2)) / 2},
    boundaries={x: PERIODIC, y: PERIODIC},
    diagnostics={
        "error": abs(ψ - PLANE_WAVE),
        "part": Integral(ψ, (y, 0, 1), (x, 0, pi)),
        **SERIES,
    },
    order=4,
)
TORUS = Box(Interval(0, 2 * pi, 16), Interval(0, pi, 16))
SETUP = gbssn.Setup(RINGS, TORUS, {ψ: PLANE_WAVE}, end=0.2, step=0.02, integrator="rk4")


def square(cells, *more):
    return Box(*[Interval(0, 1, cells)] * (2 + len(more)))


@pytest.fixture
def without_elimination(monkeypatch):
    """Force the use of multigrid, however small the grid is."""
    monkeypatch.setattr(multigrid, "_MOST_FOR_DIRECT", 0)
    monkeypatch.setattr(multigrid, "scaled_lu", None)


def test_a_nonlinear_elliptic_problem_has_its_order_up_to_the_corners(without_elimination):
    f, exact = solid, exp(x - y / 2) * cos(y + z + x * z)

    def operator(f):
        return sum(f.diff(q, 2) for q in (x, y, z)) + f.diff(x, y) / 2 + f.diff(y, z) / 3 - f**3

    system = System(
        constraints={f: operator(f) - operator(exact)},
        boundaries={
            x: ([neumann(f, exact.diff(x))], [dirichlet(f, exact)]),
            y: ([neumann(f, exact.diff(y))], [robin(f, 2, 1, 2 * exact + exact.diff(y))]),
            z: (
                [condition(f, Eq(f.diff(z) - f**3, exact.diff(z) - exact**3))],
                [dirichlet(f, exact)],
            ),
        },
        diagnostics={"error": f - exact},
        order=4,
    )
    kernel, maps = gbssn.build(system), (sinh(s), None, s + s**2 / 5)
    boxes = (Box(*(Interval(0, 0.8, cells, own) for own in maps)) for cells in (12, 24))
    coarse, fine = (abs(gbssn.solve(kernel, box)["error"]).max() for box in boxes)
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.4)


def test_fluxes_conserve_in_the_corners_and_every_integrator_agrees(without_elimination):
    exact = 1 + exp(-t) * cos(2 * x + y) / 2

    def spreading(f):
        return D((1 + f**2) * f.diff(x) + f.diff(y) / 4, x) + D((1 + x) * f.diff(y), y)

    system = System(
        evolution={
            u: spreading(u) + exact.diff(t) - spreading(exact).doit(),
            v: spreading(v) - D(v.diff(y) / 4, x),
        },
        boundaries={q: ([neumann(u, exact.diff(q)), neumann(v)],) * 2 for q in (x, y)},
        diagnostics={"error": u - exact, "heat": integral(v)},
    )
    initial = {u: exact, v: lambda x, y: np.cos(3 * x * y)}
    setup = gbssn.Setup(system, square(8), initial, end=0.02, step=0.0005, snapshots=2)
    coarse, fine = (gbssn.solve(setup.refined(k), step=0.002, integrator="rodas") for k in (2, 4))
    assert np.log2(abs(coarse["error"]).max() / abs(fine["error"]).max()) == pytest.approx(
        2, abs=0.3
    )
    assert np.ptp(coarse["heat"]) < 1e-10
    newton, relaxed, explicit = (
        gbssn.solve(setup.replaced({"integrator": name}))
        for name in ("crank-nicolson", "gauss-seidel", "rk4")
    )
    np.testing.assert_allclose(relaxed["v"], newton["v"], atol=1e-7)
    np.testing.assert_allclose(explicit["v"], newton["v"], atol=1e-4)
    assert np.ptp(explicit["heat"]) < 1e-14


def test_the_modes_of_a_ball_pass_through_its_centre_and_its_axis():
    ball = Metric(diagonal(1, x**2, (x * sin(y)) ** 2), (x, y, z))
    system = System(
        evolution={solid: ball.laplacian(solid)},
        boundaries={x: (pole(y, z), [dirichlet(solid)]), y: pole(z), z: PERIODIC},
        order=4,
    )
    grid = Box(Interval(0, 1, 10), Interval(0, pi, 8), Interval(0, 2 * pi, 12))
    found = gbssn.modes(system, grid, count=4)
    np.testing.assert_allclose(
        found["eigenvalue"], -(np.array([np.pi, *[4.493409] * 3]) ** 2), 3e-3
    )
    assert found["u"].shape == (4, 10, 8, 12)
    assert "z = " in gbssn.figure(found).get_suptitle()
    with pytest.raises(gbssn.InputError, match="z is the angle of a pole, so it needs an even"):
        gbssn.modes(system, Box(*grid.intervals[:2], Interval(0, 2 * pi, 11)))


def test_series_residuals_and_converge_have_the_order():
    test = gbssn.converge(SETUP, workers=1)
    assert list(test.orders.values()) == pytest.approx([4] * 4, abs=0.3)
    result = gbssn.solve(SETUP)
    turn = np.exp(-2.5j * result["step_time"])
    np.testing.assert_allclose(result["norm"], 2 * np.pi**2, rtol=1e-8)
    np.testing.assert_allclose(result["probe"], np.exp(5j) * turn, atol=3e-4)
    np.testing.assert_allclose(result["part"], (np.exp(2j) - 1) * turn, atol=6e-4)
    right = gbssn.residuals(RINGS, TORUS, result)["ψ"]
    assert right.shape == (11, 16, 16)
    np.testing.assert_allclose(abs(right), 2.5 * (np.pi / 8) ** 4 / 90, rtol=0.06)


def test_a_run_that_streams_and_resumes_is_the_same_run(monkeypatch):
    whole = gbssn.solve(SETUP, snapshots=4)
    monkeypatch.setattr(spool, "_IN_MEMORY", 0)
    options = {"snapshots": 4, "output": "s.h5", "resume": True, "threads": 2}
    for _ in range(2):
        assert not gbssn.solve(SETUP, **options, wall_limit_seconds=0).finished
    for resumed in (gbssn.solve(SETUP, **options), gbssn.load("s.h5")):
        for name in whole.keys():  # noqa: SIM118
            np.testing.assert_array_equal(resumed[name], whole[name])
    with xarray.open_dataset("s.h5", engine="h5netcdf") as data:
        assert data["error"].dims == ("t", "x", "y")
        assert data["error"].sel(t=0.2, x=0, y=0) == whole["error"][-1, 0, 0] > 0


def test_given_fields_alone_have_their_derivatives():
    system = System(given=[u], diagnostics={"mixed": u.diff(x, y), "drift": upwind(x - 0.5, u, y)})
    result = gbssn.solve(system, square(6), {u: x**2 * y**2})
    X, Y = np.ix_(result["x"], result["y"])
    np.testing.assert_allclose(result["mixed"][0], 4 * X * Y, atol=1e-12)
    np.testing.assert_allclose(result["drift"][0], (X - 0.5) * 2 * X**2 * Y, atol=1e-12)


def test_maps_cuts_and_movies(command):
    result = gbssn.solve(SETUP, snapshots=3, output="s.h5")
    (*_, drawn) = gbssn.figure(result, fields="error", times=0.2).arrays.popitem()[1]["error"]
    np.testing.assert_array_equal(drawn, result["error"][-1])
    curves = gbssn.figure(result, fields="error", cut={x: 1.2}).arrays["error"]
    np.testing.assert_array_equal([*curves.values()][-1], [result["y"], result["error"][-1, 3]])
    for options in ("--fields error", "--fields error --cut y=1"):
        assert command(f"plot s.h5 -o s.gif {options}").status == 0
        assert Image.open("s.gif").n_frames == 3
    assert "a cut fixes some of the coordinates x, y" in command("plot s.h5 --cut q=1").err


@pytest.mark.parametrize(
    "stop", [{}, {"never": lambda now: (now["x"] * abs(now["ψ"])).max() > 1e300}]
)
def test_an_unstable_step_is_caught_before_it_overflows(stop):
    noise = np.random.default_rng(0).normal(size=(16, 16))
    with pytest.raises(gbssn.NumericalError, match=r"steps of 0\.05 are unstable"):
        gbssn.solve(SETUP, initial={ψ: noise}, step=0.05, stop=stop)


def test_explain_gives_a_mixed_difference_and_its_error():
    for expression in (u.diff(x, y) + u * u.diff(y, 2), D(exp(x) * u.diff(y), x)):
        shown, f = explain(expression, map={y: exp(s)}), sin(x + 2 * y)
        steps = {"h_x": sympy.Rational(1, 200), "h_s": sympy.Rational(1, 300)}
        at_origin = {
            q: steps.get(q.name, 0) for q in shown.errors["expression"].free_symbols | {x, s}
        }
        samples = {}
        for point in shown.differences["expression"].atoms(sympy.Indexed):
            i, j = (k.as_coeff_Add()[0] for k in point.indices)
            samples[point] = f.subs({x: i * steps["h_x"], y: exp(j * steps["h_s"])})
        actual = shown.differences["expression"].xreplace(samples).subs(at_origin)
        actual -= expression.subs(u, f).doit().subs({x: 0, y: 1})
        predicted = shown.errors["expression"].replace(
            sympy.Function("u"), lambda *_: sin(x + 2 * exp(s))
        )
        assert abs(actual.n(30) / predicted.doit().subs(at_origin).n() - 1) < 1e-3
    assert "cdef hot _diagnostics" in shown.source
    assert r"\partial_{y}" in RINGS._repr_latex_()


FIXED = ([dirichlet(u)],) * 2


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: field("w", x, y, z, s), "from one to three different"),
        (lambda: field("w", x, x), "from one to three different"),
        (lambda: field("w", x, y, parity={z: "odd"}), "parity in z, which is no coordinate"),
        (lambda: stencil([1]), "the derivative must be"),
        (lambda: stencil(1, 2, ["centred"]), "the bias of a stencil"),
        (lambda: upwind(I, u, x), "must be real"),
        (lambda: upwind(1, u), "takes the coordinate to go along"),
        (lambda: System(evolution={u: u.diff(y, 2)}, boundaries={x: FIXED}), "no left y boundary"),
        (lambda: System(evolution={u: u}, left=FIXED[0]), "apply only in one dimension"),
        (lambda: System(evolution={u: u}, boundaries={z: FIXED}), "z, which is not a coordinate"),
        (lambda: System(evolution={u: u}, boundaries={x: FIXED[0]}), "must be a pair"),
        (lambda: System(evolution={u: u}, boundaries={y: pole(x)}), "that come after y"),
        (lambda: System(evolution={u: u, field("w", y, x): u}), "w depends on y, x, not on x, y"),
        (lambda: replace(RINGS, diagnostics={"e": at(ψ, 1)}), "one number for each of 2 axes"),
    ],
)
def test_a_mistake_in_a_spec_is_named(mistake, message):
    with pytest.raises(SpecError, match=message):
        gbssn.build(mistake())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grid": Interval(0, 1, 8)}, "must be a Box of 2 Intervals"),
        ({"grid": square(8, 8)}, "this one has 3 axes"),
        ({"grid": Box((0, 1, 8), (0, 1, 8))}, "from one to three Intervals"),
        ({"grid": square(10**6)}, "GB of memory"),
        ({"grid": square(2000), "snapshots": 10**6, "end": 10**5}, "ask for fewer snapshots"),
        ({"threads": 0}, "threads is from 1"),
        ({"initial": {ψ: np.ones(16)}}, "at each of 16 × 16 points"),
    ],
)
def test_a_misuse_is_explained_before_anything_is_compiled(options, message, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler" if "initial" not in options else "")
    with pytest.raises(gbssn.InputError, match=message):
        gbssn.solve(SETUP, **options)
