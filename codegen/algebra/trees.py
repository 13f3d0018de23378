"""Traverse expression trees, visiting each shared subexpression once.

Tensor algebra repeats subexpressions many times, and sympy's own traversals visit every copy.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

from sympy import Abs, Add, Expr, Mul, S


def distinct(
    expression: Expr, inside: Callable[[Expr], Sequence[Expr]] = lambda node: node.args
) -> Iterator[Expr]:
    """Yield each distinct node once. `inside` returns the arguments of a node to descend into."""
    seen, waiting = {expression}, [expression]
    while waiting:
        yield (node := waiting.pop())
        waiting += (new := [argument for argument in inside(node) if argument not in seen])
        seen.update(new)


def outermost(expression: Expr, wanted: Callable[[Expr], bool]) -> list[Expr]:
    """Return the `wanted` nodes that lie inside no other wanted node, in a reproducible order."""
    nodes = distinct(expression, lambda node: () if wanted(node) else node.args)
    return sorted(set(filter(wanted, nodes)), key=str)


def rebuilt(node: Expr, visit: Callable[[Expr], Expr]) -> Expr:
    """Apply `visit` to a node's arguments. The same object is returned if none of them changes."""
    arguments = tuple(map(visit, node.args))
    if arguments == node.args:
        return node
    # Sympy would spend seconds on trying to find the sign of a long expression.
    if isinstance(node, Abs) and any(part.is_Add for part in distinct(arguments[0])):
        return Abs(*arguments, evaluate=False)
    return node.func(*arguments)


def rewritten(expression: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Return the expression with `change` applied to every node, the innermost first."""

    @cache
    def visit(node: Expr) -> Expr:
        return change(rebuilt(node, visit))

    return visit(expression)


def replaced(expression: Expr, table: Mapping[Expr, Any]) -> Expr:
    """Substitute from `table` as `xreplace` does, but visit each shared subexpression once."""

    @cache
    def visit(node: Expr) -> Expr:
        return table[node] if node in table else rebuilt(node, visit)

    return visit(expression)


@lru_cache(maxsize=2**16)
def derivative(expression: Expr, by: Expr) -> Expr:
    """Differentiate as `diff` does, without its slow test for a zero result at every node."""
    if expression.is_Atom:
        return S.One if expression == by else S.Zero
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow):
        return expression.diff(by)
    parts = expression.args
    slopes = {k: slope for k, e in enumerate(parts) if (slope := derivative(e, by)) is not S.Zero}
    if expression.is_Add or not slopes:
        return Add(*slopes.values())
    if expression.is_Mul:
        return Add(*(Mul(*parts[:k], slope, *parts[k + 1 :]) for k, slope in slopes.items()))
    base, power = parts
    return expression.diff(by) if 1 in slopes else expression * (slopes[0] * power / base)
