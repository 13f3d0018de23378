import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbssn.numerics.polar.harmonics import angles, harmonics


@given(st.integers(4, 40), st.integers(0, 2), st.booleans(), st.integers(0, 3))
def test_derivatives_and_values_of_a_polynomial_are_exact(count, m, is_odd, k):
    power, theta = 2 * k + (m + is_odd) % 2, angles(count).theta

    def f(theta):
        return np.sin(theta) ** m * np.cos(theta) ** power

    own, step = harmonics(count, m, is_odd), 1e-4
    slope = f(theta + 1e-30j).imag / 1e-30
    bend = (f(theta + step) - 2 * f(theta) + f(theta - step)) / step**2
    assert own.derivatives[1] @ f(theta) == pytest.approx(slope, abs=1e-9)
    assert own.derivatives[2] @ f(theta) == pytest.approx(bend, abs=1e-5)
    everywhere = np.linspace(0, np.pi, 9)
    assert own.towards(everywhere) @ f(theta) == pytest.approx(f(everywhere), abs=1e-10)
