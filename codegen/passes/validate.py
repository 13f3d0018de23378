"""Catch mistakes in a spec before compiling, and say which equation contains them."""

import random
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from math import prod

from sympy import Derivative, Dummy, Expr, Float, Integral, Subs, Symbol, Tuple
from sympy.core.function import AppliedUndef

from ..algebra.opaque import Root
from ..algebra.trees import distinct, replaced, rewritten
from ..emit.printer import unprintable
from ..errors import SpecError
from ..language.bias import MARKERS
from ..language.boundaries import OUTWARD, Boundary
from ..language.reductions import KINDS, recognized, reductions_in
from ..language.system import Face, System
from ..language.values import (
    as_expression,
    as_real,
    as_whole,
    coordinates_of,
    is_field,
    parity_of,
    t,
)
from .face_values import with_face_values
from .fluxes import is_flux_derivative
from .laws import with_primitives
from .parts import parts_of


def _changed(system: System, change: Callable[[str, Expr], Expr]) -> System:
    """Return the system with `change(where, expression)` applied to every expression."""

    def changed(face: Face, end: Boundary) -> Boundary:
        where = f"the {system.name_of(face)} boundary condition for"
        rules = (
            rule
            if rule.expression is None
            else replace(rule, expression=change(f"{where} {rule.field.name}", rule.expression))
            for rule in end.conditions
        )
        return replace(end, conditions=tuple(rules))

    evolution, constraints, pointwise = (
        {u: change(f"the equation for {u.name}", e) for u, e in group.items()}
        for group in (system.evolution, system.constraints, system.pointwise)
    )
    return replace(
        system.with_faces({face: changed(face, end) for face, end in system.faces.items()}),
        evolution=evolution,
        constraints=constraints,
        pointwise=pointwise,
        diagnostics={n: change(f"the diagnostic {n}", e) for n, e in system.diagnostics.items()},
        dissipation={
            u: change(f"the dissipation of {u.name}", e) for u, e in system.damping.items()
        },
    )


def declared(system: System) -> System:
    """Check that everything the system uses is declared, and convert its values to sympy's."""
    _check_declarations(system := with_primitives(system))
    system = with_face_values(system)
    if (order := as_whole(system.order, "the order")) < 2 or order % 2:
        raise SpecError(f"the order must be even and at least 2, not {system.order}")
    values = {p: as_real(value, f"parameter {p}") for p, value in system.parameters.items()}
    system = replace(system, order=order, parameters=values)
    for law in system.laws:
        for written in (*law.conserved.values(), *chain(*law.speeds.values())):
            _declared_expression(system, "a conservation law", written)
    return _changed(system, lambda where, written: _declared_expression(system, where, written))


def validate(system: System) -> System:
    """Check that a real system can be printed as C, and that it respects its parities."""
    roots = {u: Tuple(*e.args) for u, e in system.pointwise.items() if isinstance(e, Root)}
    _changed(replace(system, pointwise={**system.pointwise, **roots}), _printable)
    for face, end in system.faces.items():
        if end.ghosts != "parity":
            continue
        x, name = face.coordinate, system.name_of(face)
        if missing := [u.name for u in system.readable if parity_of(u, x) is None]:
            raise SpecError(f"field {missing[0]} needs a parity, for the {name} boundary")
        for u, expression in system.equations.items():
            allowed = [_sign(u, x)] if u in system.evolution else [1, -1]
            if not any(mirrors(system, face, expression, s) is not False for s in allowed):
                raise SpecError(
                    f"the equation for {u.name} does not fit the declared parities: its mirror "
                    f"image under {x} → -{x} differs from it"
                    + "; if an angle turns there, say pole(angle)"
                    * (len(system.coordinates) > 1)
                )
    return system


def _check_boundaries(system: System) -> None:
    coordinates = system.coordinates
    if unknown_axes := [x for x in system.boundaries if x not in coordinates]:
        raise SpecError(f"the boundaries name {unknown_axes[0]!r}, which is not a coordinate")
    if (system.left or system.right) and (system.boundaries or len(coordinates) > 1):
        raise SpecError(
            "left and right apply only in one dimension, and not together with boundaries: "
            f"write boundaries={{{coordinates[0]}: (left, right), ...}}"
        )
    for (x, _), end in system.faces.items():
        if end.ghosts == "periodic":
            if any(other.ghosts != "periodic" for other in system.ends_along(x).values()):
                raise SpecError("a periodic domain needs PERIODIC at both ends")
            if end.conditions and len(coordinates) > 1:
                raise SpecError(f"{x} is periodic, so it takes no boundary condition")
        if not set(end.turned) <= set(coordinates[coordinates.index(x) + 1 :]):
            raise SpecError(f"the angles of a pole in {x} must be coordinates that come after {x}")
        for rule in end.conditions:
            if rule.field not in (*system.fields,):
                raise SpecError(f"{rule} is not a boundary condition for a field of this system")


def _check_declarations(system: System) -> None:
    if not system.fields:
        raise SpecError("the system has no fields: give it evolution equations or constraints")
    for u in system.readable:
        if coordinates_of(u) != system.coordinates:
            own, usual = (", ".join(map(str, v.args[1:])) for v in (u, system.fields[0]))
            raise SpecError(f"field {u.name} depends on {own}, not on {usual}")
    for symbol in system.parameters:
        if not isinstance(symbol, Symbol) or symbol in (t, *system.coordinates):
            raise SpecError(f"parameter {symbol!r} must be a sympy Symbol, and not a coordinate")
    _check_boundaries(system)
    symbols = (t, *system.coordinates, *system.readable, *system.parameters)
    shown = {u.name for u in system.pointwise if system.diagnostics.get(u.name) == u}
    names = [*(symbol.name for symbol in symbols), *(system.diagnostics.keys() - shown)]
    for name in names:
        if not isinstance(name, str) or "/" in name or name in ("", ".", "gbssn"):
            raise SpecError(f"{name!r} cannot name an array in a file: choose another name")
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise SpecError(f"{', '.join(repeated)} is declared twice, or has two equations")


def _declared_expression(system: System, where: str, written: object) -> Expr:
    expression, coordinates = as_expression(written, where), system.coordinates
    used = set(filter(is_field, nodes := list(distinct(expression))))
    if any(isinstance(n, Integral | Subs) for n in nodes) or not used <= set(system.readable):
        expression = recognized(expression, coordinates)
        used = set(filter(is_field, nodes := list(distinct(expression))))
    known = {t, *coordinates, OUTWARD, *system.parameters, *parts_of(system)}
    if unknown := sorted(map(str, expression.free_symbols - known)):
        is_name_taken = unknown[0] in map(str, known)
        advice = (
            "another symbol has that name; use one only"
            if is_name_taken
            else "add it to parameters"
        )
        raise SpecError(f"{where} uses the undeclared symbol {unknown[0]}: {advice}")
    if without_equation := sorted(u.name for u in used - set(system.readable)):
        raise SpecError(f"{where} uses the field {without_equation[0]}, which has no equation")
    if system.equations and any(isinstance(d, Derivative) and t in d.variables for d in nodes):
        raise SpecError(
            f"{where} holds a time derivative: write the system in first-order form, "
            "with a new field for that derivative"
        )
    if any(d.is_Derivative and t in d.variables and d.has(*system.pointwise) for d in nodes):
        raise SpecError(f"{where} holds the time derivative of a field that is not stored")
    if reductions := reductions_in(expression):
        if not where.startswith("the diagnostic"):
            raise SpecError(f"{where} holds {reductions[0]}, which only a diagnostic may")
        if expression.xreplace({node: Dummy() for node in reductions}).has(*coordinates):
            raise SpecError(f"{where} mixes {reductions[0]} with values at each point")
    return expression


def _is_wrapper(node: Expr) -> bool:
    return isinstance(node, AppliedUndef) and node.func in (*MARKERS, *KINDS)


def _pointwise(node: Expr) -> Expr:
    """Replace a marker, a reduction or a flux derivative by an expression of the same parity."""
    if is_flux_derivative(node):
        return node.expr / prod(x for x in node.variables if x != t)
    return node.args[0] if _is_wrapper(node) else node


def _printable(where: str, expression: Expr) -> Expr:
    def is_differenced(node: Expr) -> bool:
        return is_field(node) or _is_wrapper(node) or isinstance(node, Derivative)

    nodes = distinct(expression, lambda node: node.args[:1] if is_differenced(node) else node.args)
    unsupported = unprintable(node for node in nodes if not is_differenced(node))
    if "DiracDelta" in unsupported:
        raise SpecError(
            f"{where} uses DiracDelta: write the derivative of a jump as Derivative(flux, x), "
            "which sympy leaves unevaluated"
        )
    if unsupported:
        raise SpecError(f"{where} uses {unsupported[0]}, which cannot be printed as C")
    return expression


def _sign(u: Expr, x: Symbol) -> int:
    return 1 if parity_of(u, x) == "even" else -1


def mirrors(system: System, face: Face, expression: Expr, sign: int) -> bool | None:
    """Tell whether reflection at a face multiplies an expression by `sign`; None means unknown.

    The test is numerical, at an arbitrary point. The left plane of reflection is at x = 0. The
    position of the right one and the range of an angle are not known when compiling.
    """
    x, angles = face.coordinate, system.faces[face].turned
    plain = rewritten(expression, _pointwise)
    flipped = [x, *(a for a in angles if system.ends_along(a)["left"].ghosts != "periodic")]
    signs = {u: _sign(u, x) for u in system.readable}
    for d in plain.atoms(Derivative):
        signs[d] = signs[d.expr] * (-1) ** sum(map(d.variables.count, flipped))
    if unknown := [*angles, *[x] * (face.side == "right")]:
        bare = expression.replace(lambda n: isinstance(n, Derivative), lambda d: d.expr)
        if bare.xreplace({u: Dummy() for u in system.readable}).has(*unknown):
            return None
    signs |= dict.fromkeys((t, *system.coordinates, *system.parameters), 1)
    signs |= dict.fromkeys(flipped, -1)
    generator = random.Random(0)
    point = {atom: Float(generator.uniform(0.5, 0.9), 60) for atom in sorted(signs, key=str)}
    # A piecewise coefficient needs the right parity only in the piece next to the boundary.
    for place, allowed in ((point[x], 1e-9), (point[x] / 10**6, 1e-40)):
        point[x] = place
        try:
            here = replaced(plain, point).n(60)
            there = replaced(plain, {atom: signs[atom] * value for atom, value in point.items()})
            if not abs(complex(there.n(60) - sign * here)) > allowed * abs(complex(here)):
                return True
        except (TypeError, ValueError):  # a comparison of values that are not real
            return None
    return False
