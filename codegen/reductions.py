"""One number from a whole slice. A diagnostic that is made of these is stored at every step."""

from typing import NamedTuple

from sympy import Expr, Function, Integral, Subs, Symbol, oo

from .errors import SpecError
from .functions import rebuilt
from .values import as_expression, is_field

# The first argument is a function of the coordinate, and any others are places.
KINDS = tuple(Function(name) for name in ("integral", "at", "maximum", "minimum"))
_integral, _at, _maximum, _minimum = KINDS


class Reduction(NamedTuple):
    kind: str
    density: Expr
    places: tuple[float, ...]


def integral(density: Expr, start: Expr | float = -oo, stop: Expr | float = oo) -> Expr:
    """∫ density dx, by default over the whole grid."""
    return _integral(*(as_expression(e, "an argument of integral") for e in (density, start, stop)))


def at(expression: Expr, place: Expr | float) -> Expr:
    """The value at one place, which need not be a grid point."""
    return _at(*(as_expression(e, "an argument of at") for e in (expression, place)))


def maximum(expression: Expr) -> Expr:
    """The greatest value on the grid points."""
    return _maximum(as_expression(expression, "the argument of maximum"))


def minimum(expression: Expr) -> Expr:
    """The least value on the grid points."""
    return _minimum(as_expression(expression, "the argument of minimum"))


def recognized(node: Expr, x: Symbol) -> Expr:
    """With sympy's own definite integrals and point values written as reductions."""
    if isinstance(node, Integral):
        if [(limit[0], len(limit)) for limit in node.limits] != [(x, 3)]:
            raise SpecError(f"{node} needs limits in {x}; integral(...) covers the whole grid")
        return _integral(recognized(node.function, x), *node.limits[0][1:])
    if isinstance(node, Subs) and node.variables == (x,):
        return _at(node.expr, *node.point)
    if is_field(node) and node.args[1].is_number:
        return _at(node.func(node.args[0], x), node.args[1])
    return rebuilt(node, lambda argument: recognized(argument, x))


def described(node: Expr) -> Reduction:
    density, *places = node.args
    if density.has(*KINDS):
        raise SpecError(f"{node} holds another integral, extreme or point value")
    if not all(place.is_number and place.is_extended_real for place in places):
        raise SpecError(f"the places in {node} must be real numbers")
    return Reduction(node.name, density, tuple(map(float, places)))
