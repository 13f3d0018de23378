import numpy as np
import pytest
from scipy.linalg import solve_banded

from gbssn import NumericalError
from gbssn.numerics.compiled.banded import BandedSolver
from gbssn.numerics.kernel import End, Input
from gbssn.numerics.line.pattern import pattern
from gbssn.numerics.linear.direct import FoldedSolver, LinearSolver
from gbssn.numerics.linear.sparse import SparseSolver
from gbssn.spacetime.symmetries import begin

CONFIGURATIONS = [
    (preset, shift) for preset in ("paper", "deep") for shift in ("zero", "gamma-driver")
]


def rough_state(parameters, preset, shift):
    p = parameters(
        preset,
        gauge_shift=shift,
        grid_points=64,
        initial_centre=0,
        initial_width=2,
        initial_amplitude=0.1,
    )
    spacetime, state = begin(p)
    noise = np.random.default_rng(1).uniform(0.01, 0.05, state.u.shape)
    return spacetime.problem(state.u.shape[1]), state.u + noise


def layout_of(fields, reach, entries, points, ghosts="parity"):
    inputs = [Input("u", 0, "even", 0)] * fields
    end = End(ghosts, 0)
    kernel = type(
        "Kernel",
        (),
        {
            "fields": inputs,
            "inputs": inputs,
            "evolved": fields,
            "rows": (),
            "reach": reach,
            "left": end,
            "right": end,
            "entries": entries,
            "row_entries": [],
            "tile": 8,
        },
    )
    return pattern(kernel, points)


def by_lapack(matrix, right):
    entries = matrix.tocoo()
    width = int(abs(entries.row - entries.col).max())
    bands = np.zeros((2 * width + 1, matrix.shape[0]))
    bands[width + entries.row - entries.col, entries.col] = entries.data
    return solve_banded((width, width), bands, right.T.ravel()).reshape(-1, len(right)).T


@pytest.mark.parametrize(("preset", "shift"), CONFIGURATIONS)
def test_the_jacobian_matches_numerical_differentiation(parameters, preset, shift):
    problem, u = rough_state(parameters, preset, shift)
    exact = -SparseSolver(problem.pattern).matrix(problem.jacobian(u, 0), 0).toarray()
    numerical = np.empty_like(exact)
    for column in range(u.size):
        step = np.zeros(u.size)
        step[column] = 1e-6
        step = np.ascontiguousarray(step.reshape(-1, len(u)).T)
        change = problem.residual(u + step, 0) - problem.residual(u - step, 0)
        numerical[:, column] = change.T.ravel() / 2e-6
    row_sizes = abs(exact).max(axis=1, keepdims=True)
    assert row_sizes.min() > 0
    assert (abs(exact - numerical) / row_sizes).max() < 1e-7


@pytest.mark.parametrize(("preset", "shift"), CONFIGURATIONS)
def test_the_solver_matches_lapack_on_a_real_step(parameters, preset, shift):
    spacetime, state = begin(
        parameters(
            preset, gauge_shift=shift, grid_points=400, initial_centre=0, initial_amplitude=0.2
        )
    )
    problem = spacetime.problem(state.u.shape[1])
    values, right = problem.jacobian(state.u, 0), problem.residual(state.u, 0)
    expected = by_lapack(SparseSolver(problem.pattern).matrix(values, 50.0), right)
    solver = BandedSolver(problem.pattern)
    assert solver.factor(values, 50.0)
    solver.solve(right)
    assert abs(right - expected).max() < 1e-8 * abs(expected).max()


@pytest.mark.parametrize("fields", [1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 13, 17])
@pytest.mark.parametrize(
    ("reach", "rim", "fill"),
    [(1, False, 1), (2, True, 1), (2, True, 0.3), (4, True, 0.3), (3, False, 0.5)],
)
def test_the_solver_matches_lapack_on_random_matrices(fields, reach, rim, fill):
    rng = np.random.default_rng(fields)
    entries = [
        [row, column, offset]
        for row in range(fields)
        for column in range(fields)
        for offset in range(-reach, reach + 1)
        if row == column or (rng.random() < fill and not (rim and abs(offset) == reach))
    ]
    layout = layout_of(fields, reach, entries, 37)
    values, right = rng.normal(size=layout.values), rng.normal(size=(fields, 37))
    shift = 3.0 * np.sqrt(fields * reach)
    expected = by_lapack(SparseSolver(layout).matrix(values, shift), right)
    solver = BandedSolver(layout)
    assert solver.factor(values, shift)
    solver.solve(right)
    np.testing.assert_allclose(right, expected, rtol=0, atol=1e-10 * abs(expected).max())
    assert not solver.factor(np.zeros_like(values), 0.0)


def full(fields, reach):
    span = range(-reach, reach + 1)
    return [[a, b, offset] for a in range(fields) for b in range(fields) for offset in span]


def solved(solver, right):
    solver.solve(x := right.copy())
    return x


@pytest.mark.parametrize(("fields", "reach", "points"), [(1, 1, 8), (2, 3, 40), (3, 2, 41)])
def test_a_ring_is_solved_as_a_band(fields, reach, points):
    rng = np.random.default_rng(points)
    layout = layout_of(fields, reach, full(fields, reach), points, "periodic")
    values, right = rng.normal(size=layout.values), rng.normal(size=(fields, points))
    folded, sparse = FoldedSolver(layout), SparseSolver(layout)
    assert folded.factor(values, 9.0)
    assert sparse.factor(values, 9.0)
    np.testing.assert_allclose(solved(folded, right), solved(sparse, right), atol=1e-12)


@pytest.mark.parametrize("pivot", [1e-11, 1e-14, 1e-17, 1e-30])
def test_a_small_pivot_costs_no_digits(pivot):
    rng = np.random.default_rng(3)
    layout = layout_of(1, 2, full(1, 2), 32)
    values, right = rng.normal(size=layout.values), rng.normal(size=(1, 32))
    first = (layout.edge.point == 0) & (layout.edge.offset == 0)
    values[layout.edge.source[first]] = 0
    matrix = SparseSolver(layout).matrix(values, pivot).toarray()
    expected = np.linalg.solve(matrix, right[0])
    unchecked = BandedSolver(layout)
    if unchecked.factor(values, pivot):
        assert not abs(solved(unchecked, right) - expected).max() < 1e-7
    solver = LinearSolver(layout)
    solver.factor(values, pivot, 0.0)
    assert not solved(solver, 0 * right).any()  # a zero right-hand side must not count as a check
    for _ in range(2):
        np.testing.assert_allclose(solved(solver, right)[0], expected, atol=1e-7)
    with pytest.raises(NumericalError, match="singular"):
        solver.factor(0 * values, 0.0, 0.0)
