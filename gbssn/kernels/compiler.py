"""The only module of the runtime that imports the compiler and sympy. It is loaded on demand."""

import contextlib
import hashlib
import importlib
import sys
import traceback
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from types import ModuleType
from typing import Any

import numpy as np
import sympy
from sympy.logic.boolalg import Boolean

from ..codegen import SpecError, System
from ..codegen.algebra.numerical import nth_derivative, numerical
from ..codegen.emit.describe import as_text, description
from ..codegen.emit.source import c_library
from ..codegen.language.system import independent_residuals
from ..codegen.passes.scheme import Scheme
from ..codegen.pipeline import scheme_of
from ..codegen.specs import catalogue, printing
from ..codegen.specs.model import Page
from ..errors import InputError
from ..numerics.grids.grid import Map
from .spec import Spec


def discretized(system: System, specs: tuple[Spec, ...] = ()) -> Scheme:
    if not isinstance(system, System):
        raise InputError(f"build takes a System, not {type(system).__name__}")
    with _explained(specs) if specs else contextlib.nullcontext():
        return scheme_of(system)


def part_source(
    scheme: Scheme, part: str, uniform: tuple[bool, ...], specs: tuple[Spec, ...]
) -> str:
    with _explained(specs) if specs else contextlib.nullcontext():
        return str(c_library(scheme.on_grid(uniform), part))


@lru_cache(4096, typed=True)
def _digest(node: sympy.Basic) -> str:
    text = f"{node.func}{[*map(_digest, node.args)]}" if node.args else sympy.srepr(node)
    return hashlib.sha256(text.encode()).hexdigest()


def identified(scheme: Scheme) -> tuple[str, str]:
    """Return a scheme's metadata and a digest of all that decides its code, without emitting it."""
    metadata, rows = as_text(description(scheme)), [row.expression for row in scheme.rows]
    named = (scheme.definitions, scheme.diagnostics, scheme.densities, scheme.series)
    expressions = [scheme.equations, rows, *([*group.items()] for group in named)]
    for stage in scheme.stages:  # Their shared terms would be printed again at each use.
        expressions += [stage.repeats, [*stage.outputs], *map(_digest, stage.outputs.values())]
    text = f"{metadata}{scheme.differences}{sympy.srepr(expressions, order='none')}"
    return metadata, hashlib.sha256(text.encode()).hexdigest()[:16]


@contextlib.contextmanager
def _explained(specs: tuple[Spec, ...]) -> Iterator[None]:
    """Turn a mistake in a spec into a message, with the line if the spec's own code was running."""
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
    """Return the pages of an outside spec as plain data, or the shipped pages if `spec` is None.

    An outside page that has a mistake gives only its kind, its name and that `problem`.
    """
    if spec is None:
        return [page.declared() for page in catalogue.shipped_pages()]
    with _explained((spec,)):
        pages = _outside_pages(spec)
    found = []
    for page in pages:
        try:
            with _explained((spec,)):
                found.append(page.declared())
        except InputError as error:
            found.append({"kind": page.kind, "name": str(page.name), "problem": str(error)})
    return found


def _pages_in(specs: tuple[Spec, ...]) -> list[Page]:
    return [page for spec in specs for page in _outside_pages(spec)]


def described_system(description: Mapping[str, Any], specs: tuple[Spec, ...]) -> System:
    with _explained(specs):
        return catalogue.system(**description, outside=_pages_in(specs))


def equations_text(system: System) -> str:
    """Return text that changes whenever the kernel's source would, and is quicker to make."""
    fields = [(u.name, u.parity, u.offset, u.is_positive) for u in system.fields]
    return f"{fields}{sympy.srepr(vars(system), order='none')}"


def described_latex(
    description: Mapping[str, Any], specs: tuple[Spec, ...], values: Mapping[str, Any]
) -> str:
    system = described_system(description, specs)
    with _explained(specs):
        matter = catalogue.matter_dynamics(**description, outside=_pages_in(specs))
        return str(printing.document(system, matter, values))


def _symbolic(function: Any, what: str) -> sympy.Expr:
    """Return a function of one variable as an expression."""
    if callable(function) and (
        isinstance(function, sympy.Lambda) or not isinstance(function, sympy.Basic)
    ):
        try:
            function = function(sympy.Symbol("x", real=True))
        except Exception as error:
            raise InputError(f"{what} is differentiated, so write it with sympy: {error}") from None
    return function


def numerical_map(written: Any, count: int) -> Map:
    expression = _symbolic(written, "a map")
    if not isinstance(expression, sympy.Expr) or len(expression.free_symbols) != 1:
        raise InputError(f"a map is a sympy expression in one symbol, not {expression}")
    (x,) = expression.free_symbols
    rows = [nth_derivative(expression, x, k) for k in range(count + 1)]
    return lambda points: [evaluated(row, {x.name: points}) for row in rows]


def evaluated(expression: sympy.Expr, values: Mapping[str, Any]) -> Any:
    """Evaluate an expression. `values` holds numbers or arrays, by the names of its symbols."""
    symbols = tuple(sorted(expression.free_symbols, key=str))
    if unknown := [symbol.name for symbol in symbols if symbol.name not in values]:
        raise InputError(f"{expression} uses the undeclared symbol {unknown[0]}")
    try:
        with np.errstate(all="ignore"):
            return numerical(expression, symbols)(*(values[symbol.name] for symbol in symbols))
    except (
        NameError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
        RuntimeError,
    ) as error:
        raise InputError(f"{expression} cannot be evaluated on the grid: {error}") from None


def checked_system(system: Any) -> System:
    if not isinstance(system, System):
        raise InputError(f"this needs a System, not {type(system).__name__}")
    return system


def residual_system(system: Any, equations: Any) -> System:
    if not isinstance(equations, Mapping | None):
        raise InputError(f"the equations must be a dict of expressions, not {equations!r}")
    return independent_residuals(checked_system(system), equations)


def with_diagnostics(system: Any, values: Mapping[str, Any]) -> System:
    """Return the system with more diagnostics. A comparison is 1 where it holds, and else 0."""
    more = {}
    for name, value in values.items():
        is_test = isinstance(value, Boolean) and not isinstance(value, sympy.Expr)
        more[name] = sympy.Piecewise((1, value), (0, True)) if is_test else value
    return replace(checked_system(system), diagnostics={**system.diagnostics, **more})
