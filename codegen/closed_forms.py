"""Emit the formulas that belong to no model, as plain NumPy functions."""

from collections.abc import Sequence

import sympy
from sympy import Expr, Symbol
from sympy.printing.numpy import SciPyPrinter
from sympy.printing.pycode import PythonCodePrinter

from .specs import relations
from .specs.geometry import maps


def _function(name: str, purpose: str, arguments: Sequence[Symbol], body: Sequence[str]) -> str:
    head = [f"def {name}({', '.join(map(str, arguments))}):", f'    """{purpose}"""']
    return "\n".join([*head, *(f"    {line}" for line in body)])


def _map(name: str, expression: Expr, variable: Symbol, *constants: Symbol) -> str:
    """Return the source of a function that gives a map and its first two derivatives."""
    printer, rows = SciPyPrinter(), [expression.diff(variable, k) for k in range(3)]
    shared, reduced = sympy.cse(rows, sympy.numbered_symbols("c"), order="canonical")
    body = [
        *(f"{symbol} = {printer.doprint(value)}" for symbol, value in shared),
        "return numpy.array([",
        *(f"    {printer.doprint(row)}," for row in reduced),
        "])",
    ]
    purpose = f"Return the map and its first two derivatives by {variable}."
    return _function(name, purpose, (variable, *constants), body)


def _module(source: str, library: str, functions: Sequence[str]) -> str:
    header = f"# Emitted from codegen/specs/{source}. Do not edit.\n\nimport {library}"
    return "\n\n\n".join([header, *functions]) + "\n"


def maps_source() -> str:
    r, x, core, knee, pole, weight = maps.r, maps.x, maps.core, maps.knee, maps.pole, maps.weight
    functions = (
        _map("paper", maps.paper(), x, maps.delta, maps.r_infinity),
        _map("logarithmic", maps.logarithmic(), r, core, knee),
        _map("even_zone", maps.even_zone(), r, knee, weight),
        _map("focus", maps.focus(), r, pole, core, knee, weight),
        _map("exterior", maps.exterior(), r, pole),
        _map("accretion", maps.accretion(), r, pole),
    )
    return _module("geometry/maps.py", "numpy", functions)


def relations_source() -> str:
    functions = [
        _function(
            relation.__name__,
            str(relation.__doc__).splitlines()[0],
            arguments,
            [f"return {PythonCodePrinter().doprint(relation())}"],
        )
        for relation, arguments in relations.ARGUMENTS.items()
    ]
    return _module("relations.py", "math", functions)
