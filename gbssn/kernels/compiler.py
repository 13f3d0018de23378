"""The runtime's only door to the compiler, and so to sympy. Imported only when needed."""

import contextlib
import hashlib
import importlib
import sys
import traceback
from collections.abc import Iterator, Mapping
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
import sympy

from ..codegen import SpecError, System
from ..codegen.maps import map_derivatives
from ..codegen.pipeline import cython_source
from ..codegen.specs import catalogue
from ..codegen.specs.model import Page
from ..codegen.system import independent_residuals
from ..errors import InputError
from ..numerics.grid import Map
from .catalogue import Spec


def system_source(system: System, relaxation: bool) -> str:
    if not isinstance(system, System):
        raise InputError(f"build takes a System, not {type(system).__name__}")
    return cython_source(system, relaxation=relaxation)


@contextlib.contextmanager
def _explained(specs: tuple[Spec, ...]) -> Iterator[None]:
    """A mistake in a spec becomes a message, with the line if the spec's own code was running."""
    try:
        yield
    except (Exception, SystemExit) as error:
        names = [spec.name for spec in specs]
        places = [
            f"{frame.f_code.co_filename}, line {line}: "
            for frame, line in traceback.walk_tb(error.__traceback__)
            if {frame.f_code.co_filename, frame.f_globals.get("__name__")} & {*names}
        ]
        if isinstance(error, SpecError):
            where = places[-1] if places else f"{', '.join(names)}: " if names else ""
            raise InputError(f"{where}the equations cannot be compiled: {error}") from None
        if not specs:
            raise
        where = places[-1] if places else f"{', '.join(names)}: "
        raise InputError(f"{where}{type(error).__name__}: {error}") from None


@cache
def _outside_pages(spec: Spec) -> list[Page]:
    if spec.source is None:
        module = importlib.import_module(spec.name)
    else:
        name = f"gbssn_spec_{hashlib.sha256(repr(spec).encode()).hexdigest()[:16]}"
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = spec.name
        exec(compile(spec.source, spec.name, "exec"), vars(module))
    shipped = set(map(id, catalogue.shipped_pages()))
    return [page for page in catalogue.pages_of(module) if id(page) not in shipped]


def declarations(spec: Spec | None) -> list[dict[str, Any]]:
    """Of the pages of an outside spec, or of the shipped ones."""
    with _explained((spec,) if spec else ()):
        pages = _outside_pages(spec) if spec else catalogue.shipped_pages()
        return [page.declared() for page in pages]


def _described(description: Mapping[str, Any], specs: tuple[Spec, ...]) -> System:
    outside = [page for spec in specs for page in _outside_pages(spec)]
    return catalogue.system(**description, outside=outside)


def described_equations(description: Mapping[str, Any], specs: tuple[Spec, ...]) -> str:
    """Text that changes whenever the kernel's source would, and is much quicker to make."""
    with _explained(specs):
        system = _described(description, specs)
        fields = [(u.name, u.parity, u.offset, u.is_positive) for u in system.fields]
    return f"{fields}{sympy.srepr(vars(system), order='none')}"


def described_source(
    description: Mapping[str, Any], specs: tuple[Spec, ...], relaxation: bool
) -> str:
    with _explained(specs):
        return cython_source(_described(description, specs), relaxation=relaxation)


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
