"""The generalized conjugate residual method."""

import numpy as np
import pytest

from gbssn.numerics.linear.krylov import ConjugateResiduals


@pytest.mark.parametrize("size", [1, 1e-200])
def test_a_second_solve_reuses_the_directions_of_the_first(size):
    random = np.random.default_rng(0)
    matrix = np.eye(60) + random.normal(size=(60, 6)) @ random.normal(size=(6, 60)) / 30
    krylov, counts = ConjugateResiduals(), []

    def product(x):
        counts[-1] += 1
        return matrix @ x

    for source in size * random.normal(size=(2, 60)):
        counts.append(0)
        found = krylov.solve(product, source, 1e-10 * size, 40)
        assert found / size == pytest.approx(np.linalg.solve(matrix, source) / size, abs=1e-8)
    assert counts[0] == 7 and counts[1] < 7  # The matrix differs from the identity by rank 6.
