"""Define the continuum problem: fields, equations and boundaries in up to three dimensions."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from typing import Any, Literal, NamedTuple

from sympy import Derivative, Expr, Function, I, Max, Min, S, Symbol, sympify

from ..errors import SpecError
from .bias import ahead, behind
from .boundaries import Boundary, Condition, as_boundary
from .conservation import ConservationLaw
from .values import as_expression, as_real, coordinates_of, t

SIDES = ("left", "right")
Parity = Literal["even", "odd"] | None


class Face(NamedTuple):
    coordinate: Symbol
    side: str


def field(
    name: str,
    coordinate: Symbol,
    *others: Symbol,
    parity: Parity | Mapping[Symbol, Parity] = None,
    offset: int = 0,
    positive: bool = False,
    complex: bool = False,
) -> Expr:
    """Declare a field, which is a function of `t` and of up to three coordinates.

    Args:
        name: The name under which results hold the field.
        coordinate: The first spatial coordinate, as a sympy symbol.
        *others: Up to two more coordinates.
        parity: "even" or "odd" under reflection at every `PARITY` boundary, or a mapping that
            gives the parity for each coordinate.
        offset: A constant that is subtracted before the field is stored. Sums that vanish when the
            field equals it are computed from the stored difference, which avoids cancellation.
        positive: Whether sympy may assume that the field is positive.
        complex: Whether the field is complex.

    Returns:
        The sympy expression name(t, coordinate, …).

    Example:
        >>> r = sympy.Symbol("r")
        >>> lapse = field("alpha", r, parity="even", offset=1, positive=True)
    """
    coordinates = (coordinate, *others)
    if not (isinstance(name, str) and all(isinstance(x, Symbol) for x in coordinates)):
        raise SpecError(f"field {name!r} needs a name, and coordinates that are sympy Symbols")
    if len(coordinates) > 3 or len({t, *coordinates}) <= len(coordinates):
        raise SpecError(f'field "{name}" takes from one to three different coordinates, without t')
    by_axis = parity if isinstance(parity, Mapping) else dict.fromkeys(coordinates, parity)
    if unknown_axes := [x for x in by_axis if x not in coordinates]:
        raise SpecError(f'field "{name}" has a parity in {unknown_axes[0]}, which is no coordinate')
    parities = tuple(by_axis.get(x) for x in coordinates)
    if wrong := [own for own in parities if own not in ("even", "odd", None)]:
        raise SpecError(f'field "{name}": parity is "even", "odd" or None, not {wrong[0]!r}')
    if positive and complex:
        raise SpecError(f'field "{name}" cannot be both positive and complex')
    value = as_real(offset, f'the offset of field "{name}"')
    kind = {"positive" if positive else "complex" if complex else "real": True}
    stored = int(value) if value.is_integer() else value
    common = parities[0] if len(set(parities)) == 1 else parities
    function = Function(name, parity=common, offset=stored, **kind)
    key = function.class_key()
    function.class_key = staticmethod(lambda: key)  # Sympy would work this out for every hash.
    return function(t, *coordinates)


def upwind(speed: Expr, u: Expr, x: Symbol | None = None) -> Expr:
    """Return the advection term `speed * ∂u/∂x` of ∂u/∂t, with upwind differences.

    Args:
        speed: The real coefficient of ∂u/∂x. Where it is positive, signals move to smaller x.
        u: The advected field.
        x: The coordinate of the derivative. It may be omitted in one dimension.

    Returns:
        An expression whose stencil is biased towards the side that the signal comes from.

    Example:
        >>> burgers = {u: upwind(-u, u)}
    """
    coordinates, speed = coordinates_of(u), as_expression(speed, "the speed in upwind")
    if x not in coordinates and (x is not None or len(coordinates) > 1):
        raise SpecError(f"upwind takes the coordinate to go along, one of {coordinates}, not {x}")
    if speed.has(I) or speed.is_real is False or speed.has(S.NaN):
        raise SpecError(f"the speed in upwind must be real and finite, not {speed}")
    slope = Derivative(u, coordinates[0] if x is None else x)
    return Max(speed, 0) * ahead(slope) + Min(speed, 0) * behind(slope)


@dataclass(frozen=True, kw_only=True)
class System:
    """The equations of one problem, with its boundary conditions and its discretization.

    Args:
        evolution: The time derivative of each evolved field.
        constraints: For each constrained field, the expression that must vanish on every slice.
        given: The fields that the caller supplies as arrays.
        laws: The conservation laws whose `rates` stand in the evolution.
        pointwise: Further fields, each defined at a point by the others, or by a `root`. A system
            that has them, or has laws, takes explicit steps only.
        parameters: The default value of each symbol that is a parameter.
        left: `PARITY`, `PERIODIC`, or a list of conditions, which may include `PARITY`.
        right: The same for the right end.
        boundaries: The pair (left, right) for each coordinate. It replaces `left` and `right`, and
            is required in several dimensions.
        diagnostics: Named expressions that are evaluated on request. One that is made of
            reductions, such as `integral`, is a single number.
        order: The order of accuracy of the finite differences.
        dissipation: The strength of the Kreiss–Oliger dissipation, which has the dimension of a
            speed, or a mapping that gives it for each field.
        roles: Plain data for the code that drives the kernel. The compiler only passes it on.

    Example:
        >>> x = sympy.Symbol("x")
        >>> u = field("u", x)
        >>> heat = System(evolution={u: u.diff(x, 2)}, left=[dirichlet(u)], right=[neumann(u)])
    """

    evolution: Mapping[Expr, Expr] = attribute(default_factory=dict)
    constraints: Mapping[Expr, Expr] = attribute(default_factory=dict)
    given: Sequence[Expr] = ()
    laws: Sequence[ConservationLaw] = ()
    pointwise: Mapping[Expr, Expr] = attribute(default_factory=dict)
    parameters: Mapping[Symbol, float] = attribute(default_factory=dict)
    left: Boundary | Sequence[Boundary | Condition] = ()
    right: Boundary | Sequence[Boundary | Condition] = ()
    boundaries: Mapping[Symbol, Any] = attribute(default_factory=dict)
    diagnostics: Mapping[str, Expr] = attribute(default_factory=dict)
    order: int = 2
    dissipation: Expr | float | Mapping[Expr, Expr | float] = 0
    roles: Mapping[str, Any] = attribute(default_factory=dict)

    def __post_init__(self) -> None:
        for name in (
            "evolution",
            "constraints",
            "pointwise",
            "parameters",
            "boundaries",
            "diagnostics",
            "roles",
        ):
            if not isinstance(value := getattr(self, name), Mapping):
                raise SpecError(f"the {name} of a System must be a dict, not {value!r}")
        for what, value in (("given fields", self.given), ("laws", self.laws)):
            if not isinstance(value, Collection) or isinstance(value, str):
                raise SpecError(f"the {what} must be in a list, not {value!r}")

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
    def readable(self) -> tuple[Expr, ...]:
        """The fields that an expression may hold, including those that are not stored."""
        return (*self.fields, *self.pointwise)

    @property
    def coordinates(self) -> tuple[Symbol, ...]:
        return coordinates_of(self.fields[0])

    def ends_along(self, x: Symbol) -> dict[str, Boundary]:
        pair = self.boundaries.get(x, (self.left, self.right))
        if isinstance(pair, Boundary):
            pair = (pair, pair)
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise SpecError(f"the boundaries in {x} must be a pair: the left one and the right")
        return {side: as_boundary(end).across(x) for side, end in zip(SIDES, pair, strict=True)}

    @property
    def ends(self) -> dict[str, Boundary]:
        """The left and right boundaries of the first axis."""
        return self.ends_along(self.coordinates[0])

    @property
    def faces(self) -> dict[Face, Boundary]:
        return {
            Face(x, side): end for x in self.coordinates for side, end in self.ends_along(x).items()
        }

    def with_faces(self, faces: Mapping[Face, Boundary]) -> "System":
        pairs = {x: tuple(faces[Face(x, side)] for side in SIDES) for x in self.coordinates}
        return replace(self, left=(), right=(), boundaries=pairs)

    def name_of(self, face: Face) -> str:
        """Return the name by which messages refer to a face."""
        return face.side if len(self.coordinates) == 1 else f"{face.side} {face.coordinate}"

    def _repr_latex_(self) -> str:
        from ..show.typeset import Typesetter, aligned

        own = Typesetter({}, room=400)
        rows = [*own.equations(self.equations, self.evolution), *own.definitions()]
        return rf"$$\begin{{aligned}}{aligned(rows)}\end{{aligned}}$$"


def independent_residuals(system: System, equations: Mapping[str, Expr] | None = None) -> System:
    """Return a system that measures how well a solution of `system` satisfies `equations`.

    The equations default to the system's own, and may contain time derivatives of any order. The
    stencils are two orders more accurate than the solver's, so the two share no truncation error.
    """
    if equations is None:
        equations = {u.name: u.diff(t) - e for u, e in system.evolution.items()}
        equations |= {u.name: e for u, e in system.constraints.items()}
    bare = {face: replace(end, conditions=(), degree=None) for face, end in system.faces.items()}
    return System(
        given=system.fields,
        pointwise={w: e for law in system.laws for w, e in law.recovery.items()}
        | dict(system.pointwise),
        parameters=system.parameters,
        diagnostics={f"residual_{name}": e for name, e in equations.items()},
        order=int(system.order) + 2,
    ).with_faces(bare)
