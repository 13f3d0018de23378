"""Turn sympy expressions into NumPy functions, for data and maps that are evaluated once."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from sympy import Dummy, Expr, Symbol

from .functions import in_c_terms, partial_derivative


@lru_cache(64)
def numerical(expression: Expr, symbols: Sequence[Symbol]) -> Callable[..., Any]:
    real = {symbol: Dummy(real=True) for symbol in symbols}
    expression = in_c_terms(expression.xreplace(real).doit())
    # Importing SciPy would take longer than solving a small system.
    is_plain = all(hasattr(np, type(f).__name__) for f in expression.atoms(sympy.Function))
    return sympy.lambdify([*real.values()], expression, [np] if is_plain else ["scipy", "numpy"])


@lru_cache(64)
def nth_derivative(expression: Expr, x: Symbol, count: int) -> Expr:
    if not count:
        return expression
    real = Dummy(real=True)
    below = nth_derivative(expression, x, count - 1).xreplace({x: real})
    return partial_derivative(below, real).xreplace({real: x})
