import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbssn.numerics.grids.extrapolation import Estimate, continuum

RATIO = math.sqrt(2)
SIZES = st.floats(-1e-3, 1e-3)


def levels(error, noise=0.0):
    return [Estimate(7 + error(RATIO**-k), noise) for k in range(3)]


@given(SIZES, st.floats(0, 10), st.sampled_from([(2, 3), (6, 4), (4, 5)]))
def test_two_leading_terms_are_removed(a, share, orders):
    b = a * share
    found = continuum(levels(lambda h: a * h ** orders[0] + b * h ** orders[1]), RATIO, orders)
    assert found.value == pytest.approx(7, abs=1e-13)


@pytest.mark.parametrize("order", [3, 5, 7, 8])
def test_the_error_covers_a_term_of_another_order(order):
    found = continuum(levels(lambda h: 1e-3 * h**order), RATIO, (6, 4))
    assert 0 < abs(found.value - 7) < 2 * found.error


def test_uncertain_levels_give_an_uncertain_limit():
    assert continuum(levels(lambda h: 0, 1e-4), RATIO, (2, 3)).error > 1e-4
