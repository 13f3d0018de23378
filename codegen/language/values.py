"""Convert what a user passes to the compiler into sympy values, or raise a clear error."""

from numbers import Integral
from typing import Any

from sympy import Expr, Symbol, SympifyError, sympify
from sympy.core.function import AppliedUndef

from ..errors import SpecError

t = Symbol("t")


def is_field(expression: object) -> bool:
    return isinstance(expression, AppliedUndef) and hasattr(expression, "parity")


def coordinates_of(u: Any) -> tuple[Symbol, ...]:
    if not is_field(u):
        raise SpecError(f"{u} is not a field: declare it with field(name, coordinate)")
    return tuple(u.args[1:])


def parity_of(u: Expr, x: Symbol) -> Any:
    """Return the parity of u under reflection in the coordinate x."""
    return u.parity[u.args.index(x) - 1] if isinstance(u.parity, tuple) else u.parity


def as_expression(written: Any, what: str) -> Expr:
    try:
        is_scalar_array = getattr(written, "shape", None) == ()
        expression = sympify(written.item() if is_scalar_array else written, strict=True)
    except SympifyError:
        expression = None
    if not isinstance(expression, Expr) or expression.is_Matrix:
        raise SpecError(f"{what} must be a sympy expression, not {written!r}")
    return expression


def as_real(written: Any, what: str) -> float:
    number = as_expression(written, what) if not isinstance(written, str | None) else None
    if number is None or not (number.is_number and number.is_real):
        raise SpecError(f"{what} must be a real number, not {written!r}")
    return float(number)


def as_whole(written: Any, what: str) -> int:
    if not isinstance(written, Integral) and as_real(written, what) % 1:
        raise SpecError(f"{what} must be a whole number, not {written!r}")
    return int(written)
