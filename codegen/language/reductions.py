"""Reduce a whole slice to one number. Diagnostics made of reductions are stored every step."""

from typing import Any, NamedTuple

from sympy import Expr, Function, Integral, Subs, Symbol, oo

from ..algebra.trees import outermost, rebuilt
from ..errors import SpecError
from .values import as_expression, is_field

# The first argument is a function of the coordinates. Any others are positions, axis by axis.
KINDS = tuple(Function(name) for name in ("integral", "at", "maximum", "minimum"))
_integral, _at, _maximum, _minimum = KINDS


class Reduction(NamedTuple):
    kind: str
    density: Expr
    places: tuple[float, ...]


def reductions_in(expression: Expr) -> list[Expr]:
    return outermost(expression, lambda node: node.func in KINDS)


def _point(place: Any) -> tuple[Any, ...]:
    return tuple(place) if isinstance(place, tuple | list) else (place,)


def integral(density: Expr, start: Any = -oo, stop: Any = oo) -> Expr:
    """Return the integral ∫ density dx dy …, for use in a diagnostic.

    Args:
        density: The integrand, including any volume element.
        start: The lower limit: a number, or a tuple with one number for each axis.
        stop: The upper limit. By default the integral covers the whole grid.

    Returns:
        An expression that stands for one number on each slice.

    Example:
        >>> diagnostics = {"norm": integral(u**2), "inner_norm": integral(u**2, 0, 0.5)}
    """
    if len(_point(start)) != len(_point(stop)):
        raise SpecError(f"an integral cannot run from {start} to {stop}")
    limits = (limit for pair in zip(_point(start), _point(stop), strict=True) for limit in pair)
    return _integral(*(as_expression(e, "an argument of integral") for e in (density, *limits)))


def at(expression: Expr, place: Any) -> Expr:
    """Return the value of an expression at one position, for use in a diagnostic.

    Args:
        expression: A function of the fields and the coordinates.
        place: A number, or a tuple with one number for each axis. It need not be a grid point.

    Returns:
        An expression that stands for one number on each slice.

    Example:
        >>> diagnostics = {"probe": at(u, 0.25)}
    """
    return _at(*(as_expression(e, "an argument of at") for e in (expression, *_point(place))))


def maximum(expression: Expr) -> Expr:
    """Return the maximum of an expression over the grid points, for use in a diagnostic.

    Args:
        expression: A function of the fields and the coordinates.

    Returns:
        An expression that stands for one number on each slice.

    Example:
        >>> diagnostics = {"peak": maximum(abs(u))}
    """
    return _maximum(as_expression(expression, "the argument of maximum"))


def minimum(expression: Expr) -> Expr:
    """Return the minimum of an expression over the grid points, for use in a diagnostic.

    Args:
        expression: A function of the fields and the coordinates.

    Returns:
        An expression that stands for one number on each slice.

    Example:
        >>> diagnostics = {"trough": minimum(u)}
    """
    return _minimum(as_expression(expression, "the argument of minimum"))


def recognized(node: Expr, coordinates: tuple[Symbol, ...]) -> Expr:
    """Rewrite sympy's own definite integrals and point values as reductions."""
    if isinstance(node, Integral):
        limits = {limit[0]: limit[1:] for limit in node.limits if len(limit) == 3}
        if limits.keys() != set(coordinates) or len(node.limits) != len(coordinates):
            names = ", ".join(map(str, coordinates))
            raise SpecError(f"{node} needs limits in {names}; integral(...) covers the whole grid")
        places = (limit for x in coordinates for limit in limits[x])
        return _integral(recognized(node.function, coordinates), *places)
    if isinstance(node, Subs) and node.variables == coordinates:
        return _at(node.expr, *node.point)
    if is_field(node) and any(place.is_number for place in node.args[1:]):
        return _at(node.func(node.args[0], *coordinates), *node.args[1:])
    return rebuilt(node, lambda argument: recognized(argument, coordinates))


def described(node: Expr, dimension: int) -> Reduction:
    """Check a reduction, and return its kind, its density and its positions."""
    density, *places = node.args
    if places == [-oo, oo] and node.func == _integral:
        places *= dimension
    if places and len(places) != dimension * (2 if node.func == _integral else 1):
        raise SpecError(f"each place in {node} needs one number for each of {dimension} axes")
    if reductions_in(density):
        raise SpecError(f"{node} holds another integral, extreme or point value")
    if not all(place.is_number and place.is_extended_real for place in places):
        raise SpecError(f"the places in {node} must be real numbers")
    return Reduction(node.name, density, tuple(map(float, places)))
