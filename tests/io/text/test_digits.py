"""A number is printed only to the digits that its error supports."""

import numpy as np
import pytest

from gbssn.io.text.digits import with_error


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (292.21873, 0.0312, "292.22 ± 0.03"),
        (0.367512, 0.00014, "0.36751 ± 0.00014"),
        (0.367512, 0.00097, "0.3675 ± 0.0010"),
        (292.21873, 4.2, "292 ± 4"),
        (292.21873, 58.0, "290 ± 60"),
        (-1e-9, 0.04, "0.00 ± 0.04"),
        (2.9530512e-14, 1.4e-19, "(2.953051 ± 0.000014)e-14"),
        (1.0, 1e-30, "1.000000000000000 ± 0.000000000000001"),
        (292.21873, None, "292.2187"),
        (0.25, 0.0, "0.25"),
        (0.25, float("nan"), "0.25"),
        (float("inf"), 1.0, "inf"),
    ],
)
def test_the_error_sets_the_last_digit(value, error, text):
    assert with_error(value, error) == text


def test_rounding_moves_a_value_by_a_small_part_of_its_error():
    random = np.random.default_rng(1)
    for _ in range(500):
        value = random.normal() * 10.0 ** random.uniform(-200, 200)
        error = abs(value) * 10.0 ** random.uniform(-12, 2)
        numbers, _, power = with_error(value, error).lstrip("(").partition(")")
        shown, shown_error = (float(number + power) for number in numbers.split(" ± "))
        assert abs(shown - value) <= 0.17 * error
        assert shown_error == pytest.approx(error, rel=0.17, abs=0)
