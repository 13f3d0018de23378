"""Order the intermediate arrays that a kernel fills before it evaluates its equations."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from sympy import Abs, Dummy, Expr, Function, S, Symbol

from ..algebra.functions import partial_derivative
from ..algebra.opaque import Choose, Root, greatest, least
from ..errors import SpecError
from ..language.system import System, field
from ..language.values import coordinates_of

TINY = 1e-140  # This stands for zero in a denominator. Its square is still a normal number.
_CONVERGED = 1e-8  # After a relative Newton step below this, the error is round-off.

NEIGHBOUR = Function("neighbour", real=True)
cell = Function("cell", positive=True)  # cell(x) is the grid's spacing along x


class Stage(NamedTuple):
    """One loop over the points, which fills an array for each of its `outputs`.

    A stage that `repeats` reads its own outputs, and runs until the last of them is nowhere
    positive.
    """

    outputs: Mapping[Any, Expr]
    repeats: bool = False


def neighbour(expression: Expr, x: Symbol, cells: Expr | int) -> Expr:
    """Return an expression shifted by a number of `cells`. Half cells are interpolated."""
    return NEIGHBOUR(expression, x, cells) if cells else expression


def intermediate(u: Expr, purpose: str) -> Expr:
    """Return a new field that belongs to u. No user's name contains the slash."""
    return field(f"{u.name}/{purpose}", *coordinates_of(u))


def _newton(u: Expr, equation: Expr, low: Expr, high: Expr, guess: Expr) -> list[Stage]:
    """Return the stages of Newton's method within a bracket.

    A point that has converged is left alone, so that its value does not depend on the other points.
    """
    below, above, change = (intermediate(u, name) for name in ("low", "high", "change"))
    unknown = Dummy(real=True)
    slope = partial_derivative(equation.xreplace({u: unknown}), unknown).xreplace({unknown: u})
    if slope == 0:
        raise SpecError(f"the equation in the root for {u.name} must hold that field")
    step = -equation / slope
    lower, upper, trial = Choose(step, u, below), Choose(step, above, u), u + step
    excess = greatest(lower - trial, trial - upper) - _CONVERGED * Abs(u)
    new = Choose(excess, (lower + upper) / 2, least(greatest(trial, lower), upper))
    left = Abs(new - u, evaluate=False) - _CONVERGED * Abs(u)
    outputs = {u: Choose(change, new, u), below: lower, above: upper}
    return [
        Stage({u: guess, below: low, above: high, change: S.One}),
        Stage(outputs | {change: Choose(change, left, change)}, repeats=True),
    ]


def pointwise_stages(system: System) -> list[Stage]:
    """Return the stages of the pointwise fields, each after those that it needs."""
    definitions = system.pointwise
    needs = {
        u: [v for v in definitions if e.has(v) and not (v == u and isinstance(e, Root))]
        for u, e in definitions.items()
    }
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        raise SpecError(
            f"{error.args[1][0].name} is defined in terms of itself: use root(...) for that"
        ) from None
    stages = []
    for u in order:
        e = definitions[u]
        stages += _newton(u, *e.args) if isinstance(e, Root) else [Stage({u: e})]
    return stages
