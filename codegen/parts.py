"""Long expressions as chains of named parts, which are differentiated by the chain rule.

Written out, the curvature of a metric that is not diagonal has a million terms. In parts it has a
few thousand operations, and they are what the kernel does.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from sympy import Add, Expr, Mul, S, Symbol, exp, log, sympify

from .system import System
from .values import is_field

# The derivative of a field or a symbol; None leaves it to the chain rule.
Rule = Callable[[Expr], Expr | None]


@dataclass(frozen=True, kw_only=True)
class SystemInParts(System):
    """Its expressions may hold `parts`, each defined by earlier ones. It has no Jacobian."""

    parts: Mapping[Symbol, Expr]


def parts_of(system: System) -> Mapping[Symbol, Expr]:
    return system.parts if isinstance(system, SystemInParts) else {}


class Parts:
    def __init__(self) -> None:
        self._definitions: dict[Symbol, Expr] = {}
        self._names: dict[Expr, Symbol] = {}
        self._derivatives: dict[tuple[Expr, Rule], Expr] = {}

    def define(self, symbol: Symbol, expression: Expr) -> Symbol:
        self._definitions[symbol] = expression
        return symbol

    def _named(self, written: Expr | int) -> Expr:
        number, rest = sympify(written).as_coeff_Mul()
        if rest.is_Atom or is_field(rest):
            return number * rest
        if rest.is_Add and rest.could_extract_minus_sign():
            number, rest = -number, -rest
        if rest not in self._names:
            shared = rest.xreplace({e: self._power(e) for e in rest.atoms(exp)})
            self._names[rest] = self.define(Symbol(f"p{len(self._names)}"), shared)
        return number * self._names[rest]

    def _power(self, exponential: Expr) -> Expr:
        """One exponential serves for all of its powers."""
        power, argument = exponential.args[0].as_coeff_Mul(rational=True)
        if (unit := exp(argument)) not in self._names:
            self._names[unit] = self.define(Symbol(f"p{len(self._names)}"), unit)
        return self._names[unit] ** power

    def named(self, T: Any) -> Any:
        """An expression, or each entry of an array, as a multiple of one symbol."""
        return np.vectorize(self._named, otypes=[object])(T)[()]

    def _chained(self, e: Expr, rule: Rule) -> Expr:
        if (known := rule(e)) is not None:
            return known
        if e in self._definitions:
            return self.derivative(self._definitions[e], rule)
        slopes = [self._chained(argument, rule) for argument in e.args]
        if e.is_Add:
            return Add(*slopes)

        def by_argument(k: int) -> Expr:
            if e.is_Mul:
                return Mul(*e.args[:k], *e.args[k + 1 :])
            if e.is_Pow:
                return e * log(e.base) if k else e.exp * e.base ** (e.exp - 1)
            return e.fdiff(k + 1)

        return Add(S.Zero, *(by_argument(k) * s for k, s in enumerate(slopes) if s != 0))

    def derivative(self, expression: Expr, rule: Rule) -> Expr:
        if (expression, rule) not in self._derivatives:
            slope = self._named(self._chained(sympify(expression), rule))
            self._derivatives[expression, rule] = slope
        return self._derivatives[expression, rule]

    def used_by(self, expressions: Iterable[Expr]) -> dict[Symbol, Expr]:
        needed = set().union(*(sympify(e).free_symbols for e in expressions))
        for symbol, definition in reversed(self._definitions.items()):
            if symbol in needed:
                needed |= definition.free_symbols
        return {symbol: e for symbol, e in self._definitions.items() if symbol in needed}
