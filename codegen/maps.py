"""Differentiate grid maps, and emit the shipped ones as NumPy functions."""

import sympy
from sympy import Expr, Symbol
from sympy.printing.numpy import SciPyPrinter

from .specs.geometry import maps


def map_derivatives(r: Expr, x: Symbol, count: int) -> list[Expr]:
    """Return r, dr/dx, d²r/dx², … for a map that is given as r(x)."""
    return [r.diff(x, k) for k in range(count + 1)]


def inverse_map_derivatives(x: Expr, r: Symbol, count: int) -> list[Expr]:
    """Return x, dr/dx, d²r/dx², … as functions of r, for a map that is given as x(r)."""
    derivatives = [r]
    for _ in range(count):
        derivatives.append(derivatives[-1].diff(r) / x.diff(r))
    return [x, *derivatives[1:]]


def _function(name: str, purpose: str, arguments: list[Symbol], results: list[Expr]) -> str:
    printer = SciPyPrinter()
    shared, reduced = sympy.cse(results, sympy.numbered_symbols("c"), order="canonical")
    body = [
        *(f"    {symbol} = {printer.doprint(value)}" for symbol, value in shared),
        "    return (",
        *(f"        {printer.doprint(result)}," for result in reduced),
        "    )",
    ]
    head = [f"def {name}({', '.join(map(str, arguments))}):", f'    """{purpose}"""']
    return "\n".join([*head, *body])


def maps_source() -> str:
    functions = (
        _function(
            "paper",
            "r, dr/dx and d2r/dx2.",
            [maps.x, maps.delta, maps.r_infinity],
            map_derivatives(maps.paper(), maps.x, 2),
        ),
        _function(
            "logarithmic",
            "x, dr/dx and d2r/dx2.",
            [maps.r, maps.core, maps.knee, maps.weight],
            inverse_map_derivatives(maps.logarithmic(), maps.r, 2),
        ),
        _function(
            "even_zone",
            "x, dr/dx and d2r/dx2.",
            [maps.r, maps.knee, maps.weight],
            inverse_map_derivatives(maps.even_zone(), maps.r, 2),
        ),
        _function(
            "focus",
            "x, dx/dr and d2x/dr2.",
            [maps.r, maps.pole, maps.core, maps.knee, maps.weight],
            map_derivatives(maps.focus(), maps.r, 2),
        ),
        _function(
            "exterior",
            "x, dr/dx and d2r/dx2.",
            [maps.r, maps.pole, maps.knee, maps.weight],
            inverse_map_derivatives(maps.exterior(), maps.r, 2),
        ),
    )
    header = "# Emitted from codegen/specs/geometry/maps.py. Do not edit.\n\nimport numpy"
    return "\n\n\n".join([header, *functions]) + "\n"
