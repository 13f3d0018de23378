"""Define functions that sympy does not try to simplify, and that compile without a branch.

Sympy can take minutes to decide which of two long expressions in a `Max` or a `Piecewise` is the
larger. These functions decide only between numbers.
"""

import hashlib
from collections.abc import Callable, Iterable
from typing import Any

from sympy import AtomicExpr, Expr, Function, S, Symbol, sympify

from ..errors import SpecError
from .trees import derivative


def _raised(text: str, exponent: str | None) -> str:
    return f"{text}^{{{exponent}}}" if exponent else text


class Held(Function):
    """A value that is computed as it stands, to avoid round-off or overflow in what holds it."""

    @classmethod
    def eval(cls, value: Expr) -> Expr | None:
        if value.is_Mul and value.args[0] == -1:  # Cython would warn of −(−x).
            return -cls(-value)
        return value if value.is_Atom else None

    def _eval_derivative(self, by: Symbol) -> Expr:
        return derivative(self.args[0], by)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _raised(rf"\left({printer._print(self.args[0])}\right)", exp)


class Choose(Function):
    """Choose(test, a, b) is a where the test is positive, and b elsewhere."""

    @classmethod
    def eval(cls, test: Expr, a: Expr, b: Expr) -> Expr | None:
        if a == b:
            return a
        return (a if test > 0 else b) if test.is_Number and test is not S.NaN else None

    def _eval_derivative(self, by: Symbol) -> Expr:
        test, a, b = self.args
        return Choose(test, derivative(a, by), derivative(b, by))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        test, a, b = map(printer._print, self.args)
        return _raised(rf"\left({a} \text{{ if }} {test} > 0 \text{{, else }} {b}\right)", exp)


class Greater(Function):
    """The greater of two values."""

    @classmethod
    def eval(cls, a: Expr, b: Expr) -> Expr | None:
        return Choose.eval(a - b, a, b) if a == b or (a.is_Number and b.is_Number) else None

    def _eval_derivative(self, by: Symbol) -> Expr:
        a, b = self.args
        return Choose(b - a, derivative(b, by), derivative(a, by))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _raised(rf"\max\left({', '.join(map(printer._print, self.args))}\right)", exp)


def greatest(first: Expr | float, *others: Expr | float) -> Expr:
    """Return the greatest of the values."""
    return Greater(first, greatest(*others)) if others else sympify(first)


def least(*values: Expr | float) -> Expr:
    """Return the least of the values."""
    return -greatest(*(-value for value in values))


class Samples(AtomicExpr):
    """The values of a function at 0, 1, 2, …, as one leaf of an expression."""

    is_commutative = True
    values: tuple[float, ...]
    name: str

    def __new__(cls, values: Iterable[float]) -> "Samples":
        self = super().__new__(cls)
        self.values = tuple(map(float, values))
        self.name = f"samples_{hashlib.sha256(repr(self.values).encode()).hexdigest()[:16]}"
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self.values,)

    def _hashable_content(self) -> tuple[str]:
        return (self.name,)

    def _sympystr(self, _: Any) -> str:
        return self.name

    _sympyrepr = _sympystr


class Spline(Function):
    """Spline(x, n, samples) is the n-th derivative of the cubic B-spline of the samples.

    The spline is monotonic where they are. Beyond their ends it continues as a straight line.
    """

    def _eval_derivative(self, by: Symbol) -> Expr:
        x, count, samples = self.args
        if count >= 2:
            raise SpecError("a tabulated function has only two derivatives")
        return Spline(x, count + 1, samples) * derivative(x, by)

    def _eval_evalf(self, _: int) -> None:
        return None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        primes = "'" * int(self.args[1])
        text = rf"\operatorname{{table}}{primes}\left({printer._print(self.args[0])}\right)"
        return _raised(text, exp)


def tabulated(values: Iterable[float], first: float, last: float) -> Callable[[Expr], Expr]:
    """Return a smooth function from its values at equal steps between `first` and `last`."""
    samples = Samples(values)
    scale = (len(samples.values) - 1) / (last - first)
    return lambda x: Spline((x - first) * scale, 0, samples)


class Root(Function):
    """Root(f, low, high, guess) defines a pointwise field as the zero of f, which contains it."""


OPAQUE = (Held, Choose, Greater, Samples, Spline)
