"""Define the boundary conditions at the two ends of each axis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from sympy import Dummy, Eq, Expr, Function, Lambda, Symbol, sympify

from ..errors import SpecError
from .values import as_expression, as_whole, coordinates_of, t

# This is −1 at the left end and +1 at the right.
OUTWARD = Dummy("outward", real=True, dummy_index=0)
# One condition may be used on several faces. These placeholders stand for the coordinate normal to
# the face and for the derivative along it, until `Boundary.across` substitutes them.
_NORMAL, _ACROSS = Dummy("normal", real=True, dummy_index=1), Function("across", real=True)


class FaceArray(NamedTuple):
    """An array of values at the points of a face, for which `symbol` stands in a condition."""

    symbol: Symbol
    shape: tuple[int, ...]
    real: tuple[float, ...]
    imaginary: tuple[float, ...]  # this is empty if all the values are real


@dataclass(frozen=True)
class Condition:
    """An equation that is evaluated at the end point and replaces one field's interior equation.

    It reads ∂field/∂t = expression if it `evolves`, and expression = 0 otherwise. It replaces the
    field's equation at the point `row` points in from the end. If the expression is None, nothing
    is replaced.
    """

    field: Expr
    expression: Expr | None
    evolves: bool = False
    row: int = 0
    arrays: tuple[FaceArray, ...] = ()


@dataclass(frozen=True)
class Boundary:
    """One end of an axis, with its conditions and the rule that fills its ghost points.

    Extrapolated ghost points turn a centred stencil into a one-sided one. By default the
    extrapolation keeps the design order, and an evolution gets a stable boundary closure. If
    `degree` is given, or `is_stabilized` is false, the ghost points come from one polynomial
    through the nearest points. A low degree keeps the bandwidth of the Jacobian small.
    """

    conditions: tuple[Condition, ...] = ()
    ghosts: Literal["extrapolated", "parity", "periodic"] = "extrapolated"
    degree: int | None = None
    turned: tuple[Symbol, ...] = ()  # at a pole, these are the angular coordinates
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
    """Return the boundary at a coordinate singularity, such as the origin of polar coordinates.

    The ghost points are copied from the far side of the pole, with the sign of the field's parity.
    On that side a periodic angle is shifted by half its period, and any other angle is reversed.

    Args:
        *angles: The angular coordinates that change on passing through the pole.

    Returns:
        A boundary, for use in `System.boundaries`.

    Example:
        >>> boundaries = {r: (pole(phi), dirichlet(u)), phi: PERIODIC}
    """
    if not angles or not all(isinstance(angle, Symbol) for angle in angles):
        raise SpecError(f"a pole takes the coordinates that are its angles, not {angles}")
    return Boundary(ghosts="parity", turned=tuple(dict.fromkeys(angles)))


def as_boundary(end: Boundary | Condition | Sequence[Boundary | Condition]) -> Boundary:
    parts = end if isinstance(end, Sequence) and not isinstance(end, str) else [end]
    for part in parts:
        if not isinstance(part, Boundary | Condition):
            raise SpecError(f"{part!r} is not a boundary condition, nor PARITY or PERIODIC")
    bases = list(dict.fromkeys(p for p in parts if isinstance(p, Boundary))) or [Boundary()]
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
    """Return the Dirichlet condition u = `value`.

    Args:
        u: The field.
        value: An expression, a function of `t`, or an array over the points of the face.

    Returns:
        A condition, for use in `System.left`, `System.right` or `System.boundaries`.

    Example:
        >>> driven = dirichlet(u, sympy.sin(t))
    """
    return robin(u, 1, 0, value)


def neumann(u: Expr, slope: Any = 0) -> Condition:
    """Return the Neumann condition ∂u/∂x = `slope`, where x is the coordinate normal to the end.

    Args:
        u: The field.
        slope: The derivative towards increasing x, at either end. It is an expression, a function
            of `t`, or an array over the points of the face.

    Returns:
        A condition, for use in `System.left`, `System.right` or `System.boundaries`.

    Example:
        >>> insulated = neumann(u, 0)
    """
    return robin(u, 0, 1, slope)


def robin(u: Expr, a: Any, b: Any, value: Any = 0) -> Condition:
    """Return the Robin condition a u + b ∂u/∂x = `value`, where x is normal to the end.

    Each of `a`, `b` and `value` is an expression, a function of `t`, or an array over the points of
    the face.

    Args:
        u: The field.
        a: The coefficient of u.
        b: The coefficient of the derivative towards increasing x.
        value: The right-hand side.

    Returns:
        A condition, for use in `System.left`, `System.right` or `System.boundaries`.

    Example:
        >>> cooled = robin(u, 2, 1, sympy.sin(t))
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
    """Return the Sommerfeld condition for u = background + f(radius − speed·t)/radius^falloff.

    Args:
        u: The field.
        speed: The speed of the outgoing wave.
        falloff: The power of the radius with which the wave decays.
        background: The value of u far away.
        radius: The distance from the source, as a function of the coordinates. By default it is
            ±x, where x is the coordinate normal to the end.

    Returns:
        A condition that gives ∂u/∂t at the end.

    Example:
        >>> spherical_wave = outgoing(u, speed=1, falloff=1)
    """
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
    """Declare that u needs no boundary condition at an end, as at an outflow boundary.

    The field obeys its interior equation there too, with one-sided differences.

    Args:
        u: The field.

    Returns:
        A condition that replaces no equation.

    Example:
        >>> advection = System(evolution={u: -u.diff(x)}, left=[dirichlet(u)], right=[free(u)])
    """
    return Condition(u, None)


def condition(u: Expr, equation: Eq, row: int = 0) -> Condition:
    """Return a boundary condition that is given by an arbitrary equation.

    Args:
        u: The field whose equation the condition replaces.
        equation: Either `Eq(u.diff(t), ...)`, or an equation without time derivatives.
        row: How many points in from the end the replaced equation lies. The condition itself is
            always evaluated at the end point.

    Returns:
        A condition, for use in `System.left`, `System.right` or `System.boundaries`.

    Example:
        >>> radiating = condition(u, sympy.Eq(u.diff(x), -u**4))
    """
    if not isinstance(equation, Eq):
        raise SpecError(f"the boundary condition for {u} must be a sympy Eq, not {equation!r}")
    coordinates_of(u)
    if (row := as_whole(row, "a condition's row")) < 0:
        raise SpecError(f"a condition's row counts from 0, and cannot be {row}")
    if equation.lhs == u.diff(u.args[0]):
        return Condition(u, sympify(equation.rhs), True, row)
    return Condition(u, equation.lhs - equation.rhs, False, row)
