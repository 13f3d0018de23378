"""Find functions whose roots are the times when a source or a boundary value jumps or peaks.

An adaptive step could skip over a short pulse. The runtime therefore receives these functions, as
trees of the names of NumPy functions, and ends a step wherever the sign or the floor of one of them
changes.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

import sympy
from sympy import Expr, Symbol
from sympy.core.relational import Relational

from ..algebra.functions import SPECIAL, in_c_terms, partial_derivative
from ..algebra.trees import distinct
from .scheme import TIME, Scheme

_STEEP = (sympy.exp, sympy.cosh, sympy.tanh, sympy.erf, sympy.erfc, sympy.atan, sympy.Pow)
_NUMPY_NAMES = SPECIAL | {
    "Add": "add",
    "Mul": "multiply",
    "Pow": "power",
    "Abs": "absolute",
    "Max": "maximum",
    "Min": "minimum",
    "Heaviside": "heaviside",
    "ceiling": "ceil",
    "And": "logical_and",
    "Or": "logical_or",
    "Xor": "logical_xor",
    "Not": "logical_not",
    "ITE": "where",
    "Equality": "equal",
    "Unequality": "not_equal",
    "StrictLessThan": "less",
    "LessThan": "less_equal",
    "StrictGreaterThan": "greater",
    "GreaterThan": "greater_equal",
    **{f"a{f}": f"arc{f}" for f in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
}


def _candidates(node: Expr) -> Iterator[tuple[str, Expr]]:
    """Yield the functions that decide where `node` changes quickly, each with its kind."""
    if isinstance(node, Relational):
        yield "jump", node.lhs - node.rhs
    elif isinstance(node, sympy.sign | sympy.Heaviside | sympy.Abs):
        yield "jump", node.args[0]
    elif isinstance(node, sympy.Max | sympy.Min):
        yield from (("jump", a - b) for a, b in combinations(node.args, 2))
    elif isinstance(node, sympy.floor | sympy.ceiling):
        yield "floor", node.args[0]
    elif isinstance(node, _STEEP):
        yield from (("peak", argument) for argument in node.args)


def _tree(node: Expr, names: Mapping[Symbol, str]) -> Any:
    """Return a number, a name, or a list of a function's name and its arguments."""
    if node.is_Symbol:
        return names[node]
    if node.is_Atom:
        return float(bool(node)) if node.is_Boolean else float(node)
    if isinstance(node, sympy.Piecewise):
        tree: Any = 0.0
        for value, holds in reversed(node.args):
            tree = ["where", _tree(holds, names), _tree(value, names), tree]
        return tree
    kind, arguments = type(node).__name__, [_tree(argument, names) for argument in node.args]
    return [_NUMPY_NAMES.get(kind, kind), *arguments]


def switches(scheme: Scheme) -> list[list[Any]]:
    """Return [kind, tree] for each such function of time, the parameters and the coordinates."""
    names = {TIME: "t"} | {symbol: p.name for p, symbol in scheme.parameters.items()}
    places: dict[Symbol, Symbol] = {}
    for x, axis in zip(scheme.system.coordinates, scheme.axes, strict=True):
        names[position := next(iter(axis.grid))] = x.name
        places |= {symbol: position for symbol, (k, _) in axis.nearby.items() if k == 0}
    found = set()
    for expression in (*scheme.equations, *(row.expression for row in scheme.rows)):
        if TIME not in scheme.symbols_in(expression):
            continue
        for node in distinct(in_c_terms(scheme.unfolded(expression).xreplace(places))):
            for kind, g in _candidates(node):
                if not (g.has(TIME) and g.free_symbols <= names.keys()):
                    continue
                if kind == "floor" or g.subs(TIME, 0) != 0 or g.diff(TIME).has(TIME):
                    found.add((kind, g))
                # A function is monotonic between its extrema, so it cannot change sign twice there.
                if (slope := partial_derivative(g, TIME)).has(TIME):
                    found.add(("peak" if kind == "peak" else "jump", slope))
    return [[kind, _tree(g, names)] for kind, g in sorted(found, key=str)]
