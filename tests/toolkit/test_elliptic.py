"""Test free constants, singular problems, and the walls and corners of boxes."""

import numpy as np
import pytest
from gbssn.codegen import PERIODIC, SpecError, System, dirichlet, field, integral, neumann, robin
from sympy import Derivative as D
from sympy import cos, exp, pi, sin, symbols
from threadpoolctl import threadpool_limits

import gbssn

x, y, excess, screening = symbols("x y excess screening")
u, v, k = (field(name, x, y) for name in "uvk")


def laplacian(f):
    return f.diff(x, 2) + f.diff(y, 2)


def square(cells):
    return gbssn.Box(*[gbssn.Interval(0, 1, cells)] * 2)


def order_of(error):
    return np.log2(error(20) / error(40))


EXACT = exp(x) * sin(2 * pi * y) + x**3 - 0.25  # its mean is zero
FLOATING = System(
    constraints={u: laplacian(u - EXACT) - screening * u + excess},
    parameters={excess: 0, screening: 0},
    boundaries={x: ([neumann(u, EXACT.diff(x))],) * 2, y: PERIODIC},
    diagnostics={"error": u - EXACT, "mean": integral(u)},
    order=4,
)


def test_a_free_constant_gives_the_solution_of_zero_mean():
    kernel = gbssn.build(FLOATING)

    def error(cells):
        result = gbssn.solve(kernel, square(cells), {u: 7})
        assert abs(result["mean"][0]) < 1e-12
        return abs(result["error"]).max()

    assert order_of(error) == pytest.approx(4, abs=0.3)
    with pytest.raises(gbssn.NumericalError, match=r"u has no solution.* off by 0\.1"):
        gbssn.solve(kernel, square(40), parameters={excess: 0.1})
    screened = gbssn.solve(kernel, square(40), parameters={excess: 0.1, screening: 0.01})
    assert screened["mean"][0] == pytest.approx(10, rel=1e-3)


def test_the_bits_do_not_depend_on_the_threads_of_blas():
    results = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            results.append(gbssn.solve(FLOATING, square(128))["u"])
    np.testing.assert_array_equal(*results)


def test_a_potential_floats_while_its_source_evolves():
    """The charge n − 1 relaxes at the rate 1, whatever its shape."""
    n, φ = field("n", x), field("φ", x)
    system = System(
        evolution={n: φ.diff(x, 2) + excess},
        constraints={φ: φ.diff(x, 2) + n - 1},
        parameters={excess: 0},
        left=PERIODIC,
        right=PERIODIC,
    )
    setup = gbssn.Setup(system, gbssn.Interval(0, 2 * pi, 64), {n: 1 + cos(x)}, end=1, step=0.05)
    for integrator in ("rodas", "crank-nicolson", "rk4"):
        result = gbssn.solve(setup, integrator=integrator)
        np.testing.assert_allclose(result["φ"][-1], np.cos(result["x"]) / np.e, atol=5e-4)
    assert gbssn.solve(setup, end=60, step=0.5).finished
    with pytest.raises(gbssn.NumericalError, match=r"φ has no solution at t = 0\.05"):
        gbssn.solve(setup, parameters={excess: 1})


@pytest.mark.parametrize("coordinates", [(x,), (x, y)])
def test_a_singular_jacobian_names_the_field_and_the_place(coordinates):
    a, b = (field(name, *coordinates) for name in "ab")
    system = System(constraints={a: a - 1, b: (x - 0.25) * b - a})
    with pytest.raises(gbssn.NumericalError, match=r"do not determine b at x = 0\.25"):
        gbssn.solve(system, gbssn.Box(*square(8).intervals[: len(coordinates)]))


def test_rough_coefficients_keep_the_maximum_principle_at_walls():
    system = System(
        constraints={u: D(k * u.diff(x), x) + D(k * u.diff(y), y)},
        given=[k],
        boundaries={
            x: ([dirichlet(u, 0)], [robin(u, 9, 1, 9)]),
            y: ([neumann(u)], [neumann(u)]),
        },
    )
    kernel, rng = gbssn.build(system), np.random.default_rng(0)
    for cells in (9, 32, 64):
        grains = 10 ** rng.uniform(-2, 2, (cells + 1, cells + 1))
        found = gbssn.solve(kernel, square(cells), {k: grains})["u"]
        assert -1e-9 < found.min() < found.max() < 1 + 1e-9
    layers = gbssn.solve(kernel, square(64), {k: grains[:1]})  # this array is constant along x
    assert abs(layers["u"][0] - 0.9 * layers["x"][:, None]).max() < 1e-8


def test_corners_take_conditions_that_couple_fields():
    f, g = exp(x) * cos(y), sin(x + y)
    across = [dirichlet(u, v + f - g), neumann(v, (f + g - u).diff(x))]
    along = [neumann(u, (f + g - v).diff(y)), dirichlet(v, u + g - f)]
    system = System(
        constraints={u: laplacian(u - f) - u + f, v: laplacian(v - g) - v + g},
        boundaries={x: (across, across), y: (along, along)},
        diagnostics={"error": abs(u - f) + abs(v - g)},
    )
    assert order_of(lambda cells: gbssn.solve(system, square(cells))["error"].max()) > 1.7


def test_a_clamped_plate_as_two_equations_has_corners():
    exact = sin(x + 2 * y)
    system = System(
        constraints={u: laplacian(u) - v, v: laplacian(v) - 25 * exact},
        boundaries={q: ([dirichlet(u, exact), neumann(u, exact.diff(q))],) * 2 for q in (x, y)},
        diagnostics={"error": abs(u - exact)},
    )
    assert order_of(lambda cells: gbssn.solve(system, square(cells))["error"].max()) > 1.7


def test_boundary_values_come_from_arrays(capfd):
    along = np.linspace(0, 1, 21)
    system = System(
        evolution={u: laplacian(u)},
        boundaries={
            x: (
                [dirichlet(u, -(along**2))],
                [robin(u, 1 + along, 1, (1 + along) * (1 - along**2) + 2)],
            ),
            y: ([neumann(u, [0] * 21)], [dirichlet(u, along**2 - 1)]),
        },
    )
    result = gbssn.solve(system, square(20), {u: 0}, end=9, step=0.5)
    np.testing.assert_allclose(result["u"][-1], np.subtract.outer(along**2, along**2), atol=1e-9)
    assert result.keys() == ["t", "x", "y", "u"]
    assert gbssn.modes(system, square(20), result, count=1)["eigenvalue_error"] < 0.1
    assert "warning" not in capfd.readouterr().err
    with pytest.raises(gbssn.InputError, match="has 21 values, and that face has 11 points"):
        gbssn.solve(system, square(10), {u: 0})
    for values, message in (([np.nan], "finite numbers"), ([[1]], "one axis for each")):
        with pytest.raises(SpecError, match=message):
            dirichlet(u, values)
