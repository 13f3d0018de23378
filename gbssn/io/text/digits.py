"""Print a number only to the digits that its error supports."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

# A number without an error is printed to this many significant digits.
_DIGITS_WITHOUT_ERROR = 7
# A double holds no more significant digits than this.
_MOST_DIGITS = 16


def with_error(value: float, error: float | None) -> str:
    """Return `value` and its `error` as text, both rounded at the error's last digit.

    The error keeps two significant digits if the first is 1 or 2, and one otherwise. Very large
    and very small numbers share one power of ten. If `error` is None, zero or not finite, the value
    is printed alone, to seven digits.

    >>> with_error(292.21873, 0.0312)
    '292.22 ± 0.03'
    >>> with_error(2.9530512e-14, 1.4e-19)
    '(2.953051 ± 0.000014)e-14'
    """
    if not error or not math.isfinite(error) or not math.isfinite(value):
        return f"{value:.{_DIGITS_WITHOUT_ERROR}g}"
    error = abs(error)
    leading, error_exponent = f"{error:.1e}".split("e")
    exponent = int(f"{max(abs(value), error):.{_MOST_DIGITS}e}".split("e")[1])
    last = max(int(error_exponent) - (float(leading) < 3), exponent + 1 - _MOST_DIGITS)
    if -4 <= exponent < 6:
        return _rounded(value, error, last, 0)
    return f"({_rounded(value, error, last, exponent)})e{exponent:+03d}"


def entry_text(summary: Mapping[str, Any], name: str) -> str:
    """Return a number of a summary with its error, or else the reason why there is none."""
    if summary.get(name) is None:
        return f"none: {summary[f'{name}_reason']}"
    return with_error(summary[name], summary.get(f"{name}_error"))


def _rounded(value: float, error: float, last: int, exponent: int) -> str:
    """Return "value ± error" in units of 10^`exponent`, rounded to multiples of 10^`last`."""
    unit = Decimal(1).scaleb(last)
    rounded_value = Decimal(float(value)).quantize(unit)
    rounded_error = max(Decimal(float(error)).quantize(unit), unit)
    return f"{rounded_value.scaleb(-exponent):zf} ± {rounded_error.scaleb(-exponent):f}"
