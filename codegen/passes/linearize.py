"""Derive the exact Jacobian of the difference equations.

Each equation is differentiated with respect to u, u′, u″, …, and the stencil weights are applied
afterwards. That is far cheaper than differentiating with respect to every neighbour.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sympy import Expr, Symbol

from ..algebra.functions import partial_derivative
from ..emit.names import Names
from ..language.stencils import Offset
from .scheme import Scheme


@dataclass(frozen=True)
class Jacobian:
    """The Jacobian's entries that are not identically zero, keyed by (equation, field, offset)."""

    factors: Mapping[Symbol, Expr]
    entries: Mapping[tuple[int, int, Offset], Expr]


def linearize(
    scheme: Scheme, equations: Sequence[Expr], labels: Sequence[str], first: int = 0
) -> Jacobian:
    """Differentiate the equations by the unknown fields from `first` on."""
    names = Names(scheme.names)
    unknowns = len(scheme.equations)
    named: dict[Expr, Symbol] = {}
    entries: dict[tuple[int, int, Offset], Expr] = {}

    def factor(name: str, expression: Expr) -> Expr:
        if expression.is_Atom:
            return expression
        if expression not in named:
            named[expression] = names.fresh(name)
        return named[expression]

    unfolded = map(scheme.unfolded, equations)
    for row, (equation, label) in enumerate(zip(unfolded, labels, strict=True)):
        present = equation.free_symbols
        for symbol, jet in scheme.jets.items():
            if symbol not in present or not first <= jet.input < unknowns:
                continue
            partial = factor(f"d{label}_by_{symbol}", partial_derivative(equation, symbol))
            for offset, weight in sorted(jet.weights.items()):
                key = (row, jet.input, offset)
                entries[key] = entries.get(key, 0) + partial * factor(f"w{len(named)}", weight)
    return Jacobian(
        {symbol: expression for expression, symbol in named.items()},
        {key: entries[key] for key in sorted(entries) if entries[key] != 0},
    )
