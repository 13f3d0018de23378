import numpy as np
import pytest
from gbssn.codegen import PARITY, PERIODIC, System, dirichlet, field, free, neumann
from sympy import I, Symbol, sinh, symbols

import gbssn

x = Symbol("x")


def test_the_oscillator_has_its_levels_at_design_order():
    ψ = field("ψ", x, complex=True, parity="even")
    rate = I * (ψ.diff(x, 2) - x**2 * ψ) / 2
    kernel = gbssn.build(System(evolution={ψ: rate}, left=PARITY, right=[dirichlet(ψ)], order=4))
    grids = (gbssn.Interval(0, 2, cells, map=2 * sinh(x)) for cells in (40, 80))
    coarse, fine = (gbssn.modes(kernel, grid, count=3, near=-2j) for grid in grids)
    errors = [abs(found["eigenvalue"][:2] + 1j * np.array([2.5, 0.5])) for found in (coarse, fine)]
    np.testing.assert_allclose(np.log2(errors[0] / errors[1]), 4, atol=0.1)
    np.testing.assert_allclose(fine["ψ"][1], np.exp(-(fine["x"] ** 2) / 2), atol=1e-3)
    assert abs(fine["ψ_conjugate"][1]).max() < 1e-9
    assert gbssn.plot(fine, "modes.png").exists()
    with pytest.raises(gbssn.InputError, match="must be odd about the left end"):
        gbssn.modes(kernel, gbssn.Interval(0, 2, 40, map=x + x**2))


def test_constraints_are_kept_and_a_zero_eigenvalue_does_no_harm():
    u, μ = field("u", x), field("μ", x)
    ends = [neumann(u), neumann(μ)]
    equations = {"evolution": {u: μ.diff(x, 2)}, "constraints": {μ: u**3 - u - u.diff(x, 2) - μ}}
    cahn_hilliard = gbssn.build(System(**equations, left=ends, right=ends, order=4))
    k = np.arange(3) / 4
    for cells in (80, 200):
        grid = gbssn.Interval(0, 4 * np.pi, cells)
        background = gbssn.solve(cahn_hilliard, grid, {u: 0.1})
        found = gbssn.modes(cahn_hilliard, grid, background, count=4)
        expected = sorted(q**2 * (0.97 - q**2) for q in (*k, 1))
        np.testing.assert_allclose(np.sort(found["eigenvalue"].real), expected, atol=1e-4)


def test_a_boson_star_is_unstable_only_beyond_its_largest_mass(parameters):
    def star(central, **more):
        values = {"matter_field": "complex", "matter_mass": 1, "initial_profile": "boson-star"}
        return gbssn.modes(parameters("deep", **values, initial_amplitude=central, **more))

    assert star(0.06).count == 0
    unstable = star(0.1)
    assert unstable.frequency == pytest.approx(0.822647, rel=1e-4)
    assert 0.01 < unstable["eigenvalue"][0].real < 0.1
    assert 0 < unstable["eigenvalue_error"][0] < 1e-3
    with pytest.raises(gbssn.InputError, match="not stationary"):
        gbssn.modes(parameters("deep"))


def test_every_copy_of_an_eigenvalue_comes_with_an_error():
    axes = symbols("x y z")
    u = field("u", *axes)
    rate = sum(u.diff(a, 2) for a in axes)
    heat = System(evolution={u: rate}, boundaries=dict.fromkeys(axes, PERIODIC))
    found = gbssn.modes(heat, gbssn.Box(*[gbssn.Interval(0, 2 * np.pi, 8)] * 3), {u: 0}, count=27)
    misses = abs(found["eigenvalue"] + np.repeat([0, 1, 2, 3], [1, 6, 12, 8]))
    assert np.linalg.matrix_rank(found["u"].reshape(27, -1), 1e-3) == 27
    assert (misses < found["eigenvalue_error"]).all()
    assert (found["eigenvalue_error"] < 1.5 * misses + 1e-10).all()


@pytest.mark.parametrize("cells", [40, 41, 200])
def test_the_sawtooth_of_a_centred_derivative_is_left_out(cells):
    u = field("u", x)
    drift = System(evolution={u: u.diff(x)}, left=PERIODIC, right=PERIODIC, order=4)
    found = gbssn.modes(drift, gbssn.Interval(0, 2 * np.pi, cells), {u: 0}, count=5)
    misses = abs(found["eigenvalue"] - 1j * np.array([0, 1, -1, 2, -2]))
    assert (misses < found["eigenvalue_error"]).all()
    assert found["eigenvalue_error"].max() < 2e-3
    np.testing.assert_allclose(abs(found["u"]), 1, atol=1e-6)
    with pytest.warns(gbssn.ParameterWarning, match="resolves only"):
        assert gbssn.modes(drift, gbssn.Interval(0, 1, 12), {u: 0}, count=12).count < 8


def test_the_modes_of_boundary_rows_are_left_out():
    u, v, c = (field(name, x) for name in "uvc")
    ends = [dirichlet(u), free(v)]
    string = System(evolution={u: v, v: c * u.diff(x, 2)}, given=[c], left=ends, right=ends)
    background = {u: 0, v: 0, c: np.full(101, 4.0)}
    found = gbssn.modes(string, gbssn.Interval(0, np.pi, 100), background, count=4)
    misses = abs(found["eigenvalue"] - 2j * np.array([1, -1, 2, -2]))
    np.testing.assert_allclose(found["eigenvalue_error"], 1.2 * misses, rtol=0.05)
