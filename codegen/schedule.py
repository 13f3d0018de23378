"""Order the work at one grid point: load, difference, share subexpressions, store."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from sympy import Expr, Symbol, cse, floor, sympify

from .discretize import Scheme
from .names import Names
from .printer import code, difference_code, element, lower

_WIDTH = 88


@dataclass(frozen=True)
class Block:
    """Straight-line code for point i, with the arrays and local variables that it needs."""

    arrays: tuple[str, ...]
    variables: tuple[str, ...]
    constants: tuple[str, ...]
    statements: tuple[str, ...]


def wrapped(text: str, indent: str = "    ") -> list[str]:
    """Break at spaces, but only inside brackets, and never in a declaration or a difference."""
    unbroken = r"^.*?\(|(?<=[\w*]) (?=\w)|(?<=\]) - (?=u_)"
    glued = re.sub(unbroken, lambda match: match[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(
        glued, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace("\0", " ") for line in lines]


def _assignment(target: object, source: str) -> list[str]:
    if len(line := f"{target} = {source}") <= _WIDTH:
        return [line]
    return wrapped(f"{target} = ({source})")


def schedule(
    scheme: Scheme, outputs: Mapping[str, Expr], factors: Mapping[Symbol, Expr] | None = None
) -> Block:
    """Code that assigns each of `outputs`, which may use the named `factors`."""
    results = {target: sympify(e) for target, e in outputs.items()}
    heavy: Mapping[Any, Expr] = results if factors is None else factors
    names = Names(scheme.names | {str(name) for name in heavy})
    temporaries: Iterator[Symbol] = (names.fresh(f"x{k}") for k in count())
    shared, reduced = cse(lower(list(heavy.values())), temporaries, order="canonical")
    body: list[tuple[object, Expr]] = [*shared, *zip(heavy, reduced, strict=True)]
    if factors is not None:
        body += zip(results, lower(list(results.values())), strict=True)

    needed: set[Symbol] = set().union(*(e.free_symbols for _, e in body))
    for symbol, definition in reversed(list(scheme.definitions.items())):
        if symbol in needed:
            needed |= definition.free_symbols
            body.insert(0, (symbol, lower([definition])[0]))

    arrays = {**scheme.grid, **{known.stored: known.array for known in scheme.inputs}}
    loads = [(symbol, array, f"{array}[i]") for symbol, array in arrays.items() if symbol in needed]
    for symbol, (derivative, at) in scheme.nearby.items():
        if symbol in needed:
            array = scheme.map_array(derivative, at)
            loads.append((symbol, array, element(array.name, int(floor(at)))))
    loads = [(s, array, f"{array}[0]" if s in scheme.steady else text) for s, array, text in loads]
    for symbol, (index, stencil) in scheme.differences.items():
        if symbol in needed:
            array = scheme.inputs[index].array
            loads.append((symbol, array, difference_code(array.name, stencil, bool(scheme.steady))))
    lines = [(s, text) for s, _, text in loads] + [(target, code(e)) for target, e in body]
    return Block(
        arrays=tuple(
            a.name for a in (*arrays.values(), *scheme.faces) if any(a == load[1] for load in loads)
        ),
        variables=tuple(target.name for target, _ in lines if isinstance(target, Symbol)),
        constants=tuple(
            f"cdef double {symbol} = parameters[{k}]"
            for k, symbol in enumerate(scheme.parameters.values())
            if symbol in needed
        ),
        statements=tuple(line for target, text in lines for line in _assignment(target, text)),
    )
