"""Hold long expressions as chains of named subexpressions, which are called parts.

Parts are differentiated by the chain rule. Written out in full, the curvature of a non-diagonal
metric has a million terms. In parts it takes a few thousand operations, and the kernel performs
just those.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from sympy import Add, Derivative, Expr, Function, Mul, S, Symbol, exp, log, sympify

from ..algebra.trees import distinct, outermost, replaced
from ..language.bias import MARKERS
from ..language.system import System
from ..language.values import is_field

# A rule returns the derivative of a field or a symbol, or None to leave it to the chain rule.
Rule = Callable[[Expr], Expr | None]
_USES = Function("uses")  # wrapping a term in this keeps it from cancelling


@dataclass(frozen=True, kw_only=True)
class SystemInParts(System):
    """A system whose expressions may contain `parts`, each defined in terms of earlier ones."""

    parts: Mapping[Symbol, Expr]


def parts_of(system: System) -> Mapping[Symbol, Expr]:
    return system.parts if isinstance(system, SystemInParts) else {}


def with_definitions(system: System, expression: Expr) -> Expr:
    """Return a sum of `expression` and every field and derivative that its parts use.

    The sum shows what an equation depends on, without the cost of writing the equation out.
    """
    needed, found = expression.free_symbols, []
    for symbol, definition in reversed(list(parts_of(system).items())):
        if symbol in needed:
            needed = needed | definition.free_symbols
            found += outermost(definition, lambda node: node.is_Derivative or is_field(node))
    return Add(expression, *(_USES(node) for node in set(found))) if found else expression


def unfolded(system: System) -> System:
    """Substitute the definitions of the parts that are not simply values at one point.

    These are the parts that occur under a derivative or in a boundary condition, and those that
    contain a flux.
    """
    if not isinstance(system, SystemInParts):
        return system

    def whole(expression: Expr) -> Expr:
        used = expression.free_symbols & system.parts.keys()
        return replaced(expression, {symbol: whole(system.parts[symbol]) for symbol in used})

    def is_stencil(node: Expr) -> bool:
        return node.func in MARKERS or (node.is_Derivative and not is_field(node.expr))

    parts: dict[Symbol, Expr] = {}
    fluxes: dict[Symbol, Expr] = {}

    def changed(expression: Expr) -> Expr:
        stencils = {node: whole(node) for node in outermost(expression, is_stencil)}
        return replaced(expression, fluxes | stencils) if fluxes or stencils else expression

    for symbol, written in system.parts.items():
        definition = changed(written)
        has_flux = any(is_stencil(n) and isinstance(n, Derivative) for n in distinct(definition))
        (fluxes if has_flux else parts)[symbol] = definition
    faces = {
        face: replace(
            end,
            conditions=tuple(
                rule
                if rule.expression is None
                else replace(rule, expression=whole(rule.expression))
                for rule in end.conditions
            ),
        )
        for face, end in system.faces.items()
    }
    groups: dict[str, Any] = {
        name: {key: changed(e) for key, e in getattr(system, name).items()}
        for name in ("evolution", "constraints", "diagnostics")
    }
    return replace(system, parts=parts, **groups).with_faces(faces)


class Parts:
    """A growing table of named subexpressions and their derivatives."""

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
        """Return an exponential as a power of one named exponential, which is computed once."""
        power, argument = exponential.args[0].as_coeff_Mul(rational=True)
        if (unit := exp(argument)) not in self._names:
            self._names[unit] = self.define(Symbol(f"p{len(self._names)}"), unit)
        return self._names[unit] ** power

    def named(self, T: Any) -> Any:
        """Return an expression, or each entry of an array, as a multiple of one symbol."""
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
