import math

import numpy as np
import pytest

from gbssn.numerics.grids.grid import Grid
from gbssn.numerics.grids.shells import shell_weights


@pytest.mark.parametrize("n", [1.2, 1.5, 2, 3, 4.7])
def test_a_gaussian_is_integrated_in_any_dimension(n):
    r = (np.arange(200) + 0.5) / 20
    weights = shell_weights(Grid(r, 0.05, r, np.full((1, 200), 0.05), True), n)
    assert weights @ (r**n * np.exp(-(r**2))) == pytest.approx(math.gamma((n + 1) / 2) / 2, 1e-10)
