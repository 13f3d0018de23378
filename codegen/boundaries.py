"""What holds at the two ends of the domain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sympy import Dummy, Eq, Expr, sympify

from .errors import SpecError

OUTWARD = Dummy("outward", real=True, dummy_index=0)  # −1 at the left end, +1 at the right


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


@dataclass(frozen=True)
class Boundary:
    """One end: its conditions, and how stencils that reach past it are fed.

    Extrapolation turns a centred stencil into a one-sided one. Its `degree` defaults to what keeps
    the design order; a lower one keeps the matrix narrow.
    """

    conditions: tuple[Condition, ...] = ()
    ghosts: Literal["extrapolated", "parity", "periodic"] = "extrapolated"
    degree: int | None = None


PARITY = Boundary(ghosts="parity")
PERIODIC = Boundary(ghosts="periodic")


def as_boundary(end: Boundary | Condition | Sequence[Boundary | Condition]) -> Boundary:
    parts = end if isinstance(end, Sequence) else [end]
    base = next((part for part in parts if isinstance(part, Boundary)), Boundary())
    conditions = (part for part in parts if not isinstance(part, Boundary))
    return replace(base, conditions=(*base.conditions, *conditions))


def dirichlet(u: Expr, value: Expr | float = 0) -> Condition:
    """u = value."""
    return Condition(u, u - value)


def neumann(u: Expr, slope: Expr | float = 0) -> Condition:
    """∂u/∂x = slope."""
    return robin(u, 0, 1, slope)


def robin(u: Expr, a: Expr | float, b: Expr | float, value: Expr | float = 0) -> Condition:
    """a u + b ∂u/∂x = value."""
    return Condition(u, a * u + b * u.diff(u.args[1]) - value)


def outgoing(
    u: Expr, speed: Expr | float = 1, falloff: int = 0, background: Expr | float = 0
) -> Condition:
    """u leaves the domain as background + f(x ∓ speed·t)/x^falloff."""
    x = u.args[1]
    return Condition(u, -OUTWARD * speed * (u.diff(x) + falloff * (u - background) / x), True)


def free(u: Expr) -> Condition:
    """No condition: u obeys its own equation at the end too, with one-sided differences."""
    return Condition(u, None)


def condition(u: Expr, equation: Eq, row: int = 0) -> Condition:
    """Any equation for u: `Eq(u.diff(t), ...)`, or one without time derivatives."""
    if not isinstance(equation, Eq):
        raise SpecError(f"the boundary condition for {u} must be a sympy Eq, not {equation!r}")
    if equation.lhs == u.diff(u.args[0]):
        return Condition(u, sympify(equation.rhs), True, row)
    return Condition(u, equation.lhs - equation.rhs, False, row)
