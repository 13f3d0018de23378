"""What holds at the two ends of each axis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from sympy import Dummy, Eq, Expr, Function, Lambda, Symbol, sympify

from ..errors import SpecError
from .values import as_expression, as_whole, coordinates_of, t

OUTWARD = Dummy("outward", real=True, dummy_index=0)  # −1 at the left end, +1 at the right
# A condition may serve several faces. These wait for the coordinate across one, and its slope.
_NORMAL, _ACROSS = Dummy("normal", real=True, dummy_index=1), Function("across", real=True)


class FaceArray(NamedTuple):
    """Numbers at the points of a face, for which `symbol` stands in a condition."""

    symbol: Symbol
    shape: tuple[int, ...]
    real: tuple[float, ...]
    imaginary: tuple[float, ...]  # empty if they are all zero


@dataclass(frozen=True)
class Condition:
    """An equation, evaluated at the end point, that replaces one field's own.

    It reads ∂field/∂t = expression if it `evolves`, else expression = 0. It takes the place of the
    field's equation `row` points in from the end. Without an expression, nothing is replaced.
    """

    field: Expr
    expression: Expr | None
    evolves: bool = False
    row: int = 0
    arrays: tuple[FaceArray, ...] = ()


@dataclass(frozen=True)
class Boundary:
    """One end: its conditions, and how stencils that reach past it are fed.

    Extrapolation turns a centred stencil into a one-sided one. By default it keeps the design
    order, and an evolution gets a stable closure. With a `degree`, or unless it `is_stabilized`,
    it is one polynomial through the nearest points; a low degree keeps the matrix narrow.
    """

    conditions: tuple[Condition, ...] = ()
    ghosts: Literal["extrapolated", "parity", "periodic"] = "extrapolated"
    degree: int | None = None
    turned: tuple[Symbol, ...] = ()  # the angles of a pole
    is_stabilized: bool = True

    def across(self, x: Symbol) -> "Boundary":
        """Return this boundary as an end of the axis x."""

        def placed(rule: Condition) -> Condition:
            if rule.expression is None or not sympify(rule.expression).has(_NORMAL, _ACROSS):
                return rule
            expression = rule.expression.xreplace({_NORMAL: x})
            return replace(rule, expression=expression.replace(_ACROSS, lambda e: e.diff(x)))

        return replace(self, conditions=tuple(map(placed, self.conditions)))


PARITY = Boundary(ghosts="parity")
PERIODIC = Boundary(ghosts="periodic")


def pole(*angles: Symbol) -> Boundary:
    """A mirror onto the far side, where a periodic angle is half way round and another reversed."""
    if not angles or not all(isinstance(angle, Symbol) for angle in angles):
        raise SpecError(f"a pole takes the coordinates that are its angles, not {angles}")
    return Boundary(ghosts="parity", turned=tuple(dict.fromkeys(angles)))


def as_boundary(end: Boundary | Condition | Sequence[Boundary | Condition]) -> Boundary:
    parts = end if isinstance(end, Sequence) and not isinstance(end, str) else [end]
    for part in parts:
        if not isinstance(part, Boundary | Condition):
            raise SpecError(f"{part!r} is not a boundary condition, nor PARITY or PERIODIC")
    bases = list(dict.fromkeys(part for part in parts if isinstance(part, Boundary))) or [
        Boundary()
    ]
    if len(bases) > 1:
        first, second = ("a pole" if base.turned else base.ghosts for base in bases[:2])
        raise SpecError(f"an end cannot be both {first} and {second}")
    conditions = (part for part in parts if not isinstance(part, Boundary))
    return replace(bases[0], conditions=(*bases[0].conditions, *conditions))


def _value(written: Any, u: Expr) -> Expr:
    what = f"a value in the boundary condition for {u}"
    coordinates_of(u)
    if callable(written) and (isinstance(written, Lambda) or not isinstance(written, Expr)):
        try:
            written = written(t)
        except Exception as error:
            raise SpecError(f"{what} is a function, and must take sympy's t: {error}") from None
    return as_expression(written, what)


def _face_array(written: Any, u: Expr) -> FaceArray:
    what, dimension = f"an array in the boundary condition for {u.name}", len(u.args) - 2
    try:
        values = np.asarray(written, complex)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    if not np.isfinite(values).all():
        raise SpecError(f"{what} must hold finite numbers")
    if not dimension:
        raise SpecError(
            f"{what} has no face to lie on, since an end of a line is one point; for values "
            "that change in time, give sympy's interpolating_spline(degree, t, times, values)"
        )
    if values.ndim != dimension:
        raise SpecError(f"{what} needs one axis for each of the face's {dimension}")
    real, imaginary = (tuple(part.ravel().tolist()) for part in (values.real, values.imag))
    return FaceArray(Dummy("array"), values.shape, real, imaginary if any(imaginary) else ())


def _across(expression: Expr, u: Expr) -> Expr:
    x, *others = coordinates_of(u)
    return _ACROSS(expression) if others else expression.diff(x)


def dirichlet(u: Expr, value: Any = 0) -> Condition:
    """Return the condition u = `value`, as in `dirichlet(u, sin(t))`."""
    return robin(u, 1, 0, value)


def neumann(u: Expr, slope: Any = 0) -> Condition:
    """Return the condition ∂u/∂x = `slope`, where x is the coordinate across the end."""
    return robin(u, 0, 1, slope)


def robin(u: Expr, a: Any, b: Any, value: Any = 0) -> Condition:
    """Return the condition a u + b ∂u/∂x = value, as in `robin(u, 2, 1, sin(t))`.

    Each of `a`, `b` and `value` is an expression, or an array over the points of the face.
    """
    coordinates_of(u)
    terms, arrays = [], []
    for written in (a, b, value):
        if isinstance(written, list | tuple) or getattr(written, "shape", ()) != ():
            arrays.append(_face_array(written, u))
            written = arrays[-1].symbol
        terms.append(_value(written, u))
    return Condition(u, terms[0] * u + terms[1] * _across(u, u) - terms[2], arrays=tuple(arrays))


def outgoing(
    u: Expr,
    speed: Expr | float = 1,
    falloff: int = 0,
    background: Expr | float = 0,
    radius: Expr | None = None,
) -> Condition:
    """u leaves as background + f(radius − speed·t)/radius^falloff. By default the radius is ±x."""
    speed, power, background = (_value(written, u) for written in (speed, falloff, background))
    slope, (x, *others) = _across(u, u), coordinates_of(u)
    if radius is None:
        decay = power * (u - background) / (_NORMAL if others else x)
        return Condition(u, -OUTWARD * speed * (slope + decay), True)
    if not (radius := _value(radius, u)).has(x, *others):
        raise SpecError(f"the radius in outgoing is a function of the coordinates, not {radius}")
    decay = power * (u - background) / radius
    return Condition(u, -speed * (slope / _across(radius, u) + decay), True)


def free(u: Expr) -> Condition:
    """No condition: u obeys its own equation at the end too, with one-sided differences."""
    return Condition(u, None)


def condition(u: Expr, equation: Eq, row: int = 0) -> Condition:
    """Any equation for u: `Eq(u.diff(t), ...)`, or one without time derivatives."""
    if not isinstance(equation, Eq):
        raise SpecError(f"the boundary condition for {u} must be a sympy Eq, not {equation!r}")
    coordinates_of(u)
    if (row := as_whole(row, "a condition's row")) < 0:
        raise SpecError(f"a condition's row counts from 0, and cannot be {row}")
    if equation.lhs == u.diff(u.args[0]):
        return Condition(u, sympify(equation.rhs), True, row)
    return Condition(u, equation.lhs - equation.rhs, False, row)
