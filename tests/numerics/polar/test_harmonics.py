import numpy as np
import pytest
from gbssn.codegen.specs.systems.weyl import harmonic
from hypothesis import given
from hypothesis import strategies as st

from gbssn.numerics.polar.angles import Angles
from gbssn.numerics.polar.harmonics import harmonics

KINDS = st.integers(0, 2), st.booleans()


def errors(angles, m, is_odd, k):
    """Return the errors of two derivatives and of interpolation, for a polynomial."""
    power, theta = 2 * k + (m + is_odd) % 2, angles.theta

    def f(theta):
        return np.sin(theta) ** m * np.cos(theta) ** power

    def slope(theta):
        return f(theta + 1e-30j).imag / 1e-30

    own, step, everywhere = harmonics(angles, m, is_odd), 1e-5, np.linspace(0, np.pi, 9)
    second = (slope(theta + step) - slope(theta - step)) / (2 * step)
    return np.array(
        [
            abs(own.derivatives[1] @ f(theta) - slope(theta)).max(),
            abs(own.derivatives[2] @ f(theta) - second).max(),
            abs(own.towards(everywhere) @ f(theta) - f(everywhere)).max(),
        ]
    )


@given(st.integers(8, 17), *KINDS, st.integers(0, 2))
def test_few_rays_differentiate_and_interpolate_spectrally(count, m, is_odd, k):
    assert errors(Angles(count), m, is_odd, k).max() < 1e-7


@given(*KINDS)
def test_crowded_rays_converge_at_a_high_order(m, is_odd):
    coarse, fine = (errors(Angles(count, 0.6, 0.05), m, is_odd, 3) for count in (20, 30))
    assert (coarse / fine > 1.5**8).all()


@given(st.integers(4, 120), st.floats(0, 0.7), st.floats(0.02, 2), *KINDS)
def test_no_mode_of_the_laplacian_or_of_the_dissipation_grows(count, share, width, m, is_odd):
    own = harmonics(Angles(count, share * (count > 20), width), m, is_odd)
    degrees, forward, backward = own.modes
    assert degrees[:2].tolist() == [m + (m + is_odd) % 2 + 2 * k for k in (0, 1)]
    assert forward @ backward == pytest.approx(np.eye(count), abs=1e-9)
    rates = np.linalg.eigvals(own.dissipation).real
    assert -1e-12 < rates.min() < rates.max() < 1.01


def test_the_weights_make_the_spin_two_harmonics_orthonormal():
    angles = Angles(40, 0.5, 0.1)
    weights = angles.weights * [
        np.polyval(harmonic(n)[::-1], np.cos(angles.theta)) for n in (2, 4, 6)
    ]
    products = weights / angles.weights @ weights.T / (4 * np.pi)
    assert products == pytest.approx(np.eye(3), abs=1e-10)
