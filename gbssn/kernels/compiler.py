"""The runtime's only door to the compiler, and so to sympy. Imported only when needed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy

from ..codegen import SpecError, System
from ..codegen.maps import map_derivatives
from ..codegen.pipeline import cython_source
from ..codegen.specs import catalogue
from ..codegen.system import independent_residuals
from ..errors import InputError
from ..numerics.grid import Map


def system_source(system: System, relaxation: bool) -> str:
    if not isinstance(system, System):
        raise InputError(f"build takes a System, not {type(system).__name__}")
    return cython_source(system, relaxation=relaxation)


def described_source(description: Mapping[str, Any], relaxation: bool) -> str:
    try:
        return cython_source(catalogue.system(**description), relaxation=relaxation)
    except SpecError as error:
        raise InputError(f"the equations cannot be compiled: {error}") from None


def numerical_map(expression: sympy.Expr, count: int) -> Map:
    symbols: Any = getattr(expression, "free_symbols", ())
    if len(symbols) != 1:
        raise InputError(f"a map is a sympy expression in one symbol, not {expression}")
    (x,) = symbols
    return sympy.lambdify(x, map_derivatives(expression, x, count), "numpy")


def evaluated(expression: sympy.Expr, values: Mapping[str, Any]) -> Any:
    """`values` holds numbers or arrays, by the names of the symbols."""
    symbols = sorted(expression.free_symbols, key=str)
    if unknown := [symbol.name for symbol in symbols if symbol.name not in values]:
        raise InputError(f"{expression} uses the undeclared symbol {unknown[0]}")
    # Importing SciPy would take longer than solving a small system.
    is_plain = all(hasattr(np, type(f).__name__) for f in expression.atoms(sympy.Function))
    function = sympy.lambdify(
        symbols, expression, [np] if is_plain else ["scipy", "numpy"], dummify=True
    )
    with np.errstate(all="ignore"):
        return function(*(values[symbol.name] for symbol in symbols))


def residual_system(system: System, equations: Mapping[str, sympy.Expr] | None) -> System:
    return independent_residuals(system, equations)
