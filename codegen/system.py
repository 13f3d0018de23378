"""The continuum problem: fields, equations and boundaries in one space dimension."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as attribute
from typing import Any, Literal

from sympy import Derivative, Expr, Function, Max, Min, Symbol, sympify

from .boundaries import Boundary, Condition, as_boundary
from .errors import SpecError
from .values import as_expression, as_real, coordinate_of, is_field, t

# Markers: every space derivative inside one is differenced with the bias of its name.
MARKERS = tuple(Function(name, real=True) for name in ("forward", "backward", "ahead", "behind"))
forward, backward, ahead, behind = MARKERS


def field(
    name: str,
    coordinate: Symbol,
    *others: Symbol,
    parity: Literal["even", "odd"] | None = None,
    offset: int = 0,
    positive: bool = False,
    complex: bool = False,
) -> Expr:
    """Declare a function of `t` and `coordinate`.

    A field with an `offset` is stored as its difference from that value, and sums that vanish
    there are formed from the differences, so that they keep their digits.
    """
    if parity not in ("even", "odd", None):
        raise SpecError(f'field "{name}": parity is "even", "odd" or None, not {parity!r}')
    if not isinstance(name, str) or not isinstance(coordinate, Symbol) or others:
        raise SpecError(f"field {name!r} needs a name, and one coordinate that is a sympy Symbol")
    if positive and complex:
        raise SpecError(f'field "{name}" cannot be both positive and complex')
    value = as_real(offset, f'the offset of field "{name}"')
    kind = {"positive" if positive else "complex" if complex else "real": True}
    stored = int(value) if value.is_integer() else value
    return Function(name, parity=parity, offset=stored, **kind)(t, coordinate)


def differentiated(expression: Expr) -> Expr:
    """Carry out every derivative of a compound, so that only those of fields are left."""
    pending = (d for d in expression.atoms(Derivative) if not is_field(d.expr))
    return expression.xreplace({d: d.doit() for d in pending})


def unbiased(expression: Expr) -> Expr:
    """The expression in the continuum, where one-sided derivatives are ordinary ones."""
    for marker in MARKERS:
        expression = expression.replace(marker, lambda inner: inner)
    return differentiated(expression)


def upwind(speed: Expr, u: Expr) -> Expr:
    """The term `speed * ∂u/∂x` of ∂u/∂t, leaning to the side the signal comes from."""
    slope, speed = Derivative(u, coordinate_of(u)), as_expression(speed, "the speed in upwind")
    return Max(speed, 0) * ahead(slope) + Min(speed, 0) * behind(slope)


@dataclass(frozen=True, kw_only=True)
class System:
    """Equations for the fields of one problem, and how to difference them.

    evolution    field → its time derivative
    constraints  field → the expression whose vanishing fixes it on each slice
    given        fields that the caller supplies as arrays
    parameters   symbol → default value
    left, right  PARITY, PERIODIC, or a list of conditions, which may include PARITY
    diagnostics  name → expression to evaluate on request; one number if it is made of reductions
    order        accuracy of the differences
    dissipation  Kreiss–Oliger strength, a speed; or field → strength
    roles        plain data for whoever drives the kernel; the compiler only passes it on
    """

    evolution: Mapping[Expr, Expr] = attribute(default_factory=dict)
    constraints: Mapping[Expr, Expr] = attribute(default_factory=dict)
    given: Sequence[Expr] = ()
    parameters: Mapping[Symbol, float] = attribute(default_factory=dict)
    left: Boundary | Sequence[Boundary | Condition] = ()
    right: Boundary | Sequence[Boundary | Condition] = ()
    diagnostics: Mapping[str, Expr] = attribute(default_factory=dict)
    order: int = 2
    dissipation: Expr | float | Mapping[Expr, Expr | float] = 0
    roles: Mapping[str, Any] = attribute(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("evolution", "constraints", "parameters", "diagnostics", "roles"):
            if not isinstance(value := getattr(self, name), Mapping):
                raise SpecError(f"the {name} of a System must be a dict, not {value!r}")
        if not isinstance(self.given, Collection) or isinstance(self.given, str):
            raise SpecError(f"the given fields must be in a list, not {self.given!r}")

    @property
    def equations(self) -> dict[Expr, Expr]:
        return {
            u: sympify(e, strict=True) for u, e in {**self.evolution, **self.constraints}.items()
        }

    @property
    def damping(self) -> dict[Expr, Expr | float]:
        if not isinstance(self.dissipation, Mapping):
            return dict.fromkeys(self.evolution, self.dissipation)
        named = {getattr(key, "name", key): value for key, value in self.dissipation.items()}
        if unknown := sorted(map(str, named.keys() - {u.name for u in self.evolution})):
            raise SpecError(f"the dissipation names {unknown[0]}, which is not an evolved field")
        return {u: named.get(u.name, 0) for u in self.evolution}

    @property
    def fields(self) -> tuple[Expr, ...]:
        return (*self.evolution, *self.constraints, *self.given)

    @property
    def coordinate(self) -> Symbol:
        return self.fields[0].args[1]

    @property
    def ends(self) -> dict[str, Boundary]:
        sides = {"left": self.left, "right": self.right}
        return {side: as_boundary(end) for side, end in sides.items()}

    def _repr_latex_(self) -> str:
        from .typeset import Typesetter, aligned

        own = Typesetter({}, room=400)
        rows = [*own.equations(self), *own.definitions()]
        return rf"$$\begin{{aligned}}{aligned(rows)}\end{{aligned}}$$"


def independent_residuals(system: System, equations: Mapping[str, Expr] | None = None) -> System:
    """A system that measures how well a solution of `system` satisfies `equations`.

    They default to the system's own, and may hold time derivatives of any order. The stencils are
    two orders higher than the solver's, so the two share no truncation error.
    """
    if equations is None:
        equations = {u.name: u.diff(t) - e for u, e in system.evolution.items()}
        equations |= {u.name: e for u, e in system.constraints.items()}
    left, right = (Boundary(ghosts=end.ghosts) for end in system.ends.values())
    return System(
        given=system.fields,
        parameters=system.parameters,
        left=left,
        right=right,
        diagnostics={f"residual_{name}": e for name, e in equations.items()},
        order=int(system.order) + 2,
    )
