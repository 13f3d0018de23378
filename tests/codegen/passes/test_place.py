import numpy as np
import pytest
from gbssn.codegen import System, condition, dirichlet, field, neumann
from sympy import Eq, Symbol, exp

import gbssn

x = Symbol("x")
beam, shot, plate, moment = (field(name, x) for name in ("beam", "shot", "plate", "moment"))


def test_a_high_derivative_at_a_high_order_has_its_decay_rate():
    ends = [dirichlet(beam), neumann(beam)]
    film = System(evolution={beam: -beam.diff(x, 4)}, left=ends, right=ends, order=4)
    options = {"end": 0.02, "tolerance": 1e-6, "snapshots": 3}
    result = gbssn.solve(film, gbssn.Interval(0, 1, 40), {beam: x**2 * (1 - x) ** 2}, **options)
    first, second = result["beam"][1:, 20]
    root = 4.7300407  # This solves cos k cosh k = 1.
    assert np.log(first / second) / 0.01 == pytest.approx(root**4, rel=1e-3)


def test_two_conditions_at_one_end_find_their_rows():
    """The fields are a beam, an initial value problem, and a beam as two equations.

    The exact solution of each is eˣ.
    """
    e = exp(x)
    clamped = [neumann(plate, e), dirichlet(plate, e), dirichlet(beam, e)]
    system = System(
        constraints={
            beam: beam.diff(x, 4) - e,
            shot: shot.diff(x, 2) - shot,
            plate: plate.diff(x, 2) - moment,
            moment: moment.diff(x, 2) - e,
        },
        left=[*clamped, neumann(beam, e), dirichlet(shot, e), neumann(shot, e)],
        right=[condition(beam, Eq(beam.diff(x, 2), e)), *clamped],
    )
    coarse, fine = (gbssn.solve(system, gbssn.Interval(0, 1, cells)) for cells in (60, 120))
    for name in ("beam", "shot", "plate"):
        errors = [abs(result[name][0] - np.exp(result["x"])).max() for result in (coarse, fine)]
        assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.25)
