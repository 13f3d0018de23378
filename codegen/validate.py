"""Catch mistakes in a spec before compiling, and say which equation holds them."""

import random
from collections.abc import Callable
from dataclasses import replace

from sympy import Derivative, DiracDelta, Dummy, Expr, Float, Integral, Subs, Symbol
from sympy.core.function import AppliedUndef

from .boundaries import OUTWARD, Boundary
from .errors import SpecError
from .fluxes import is_flux_derivative, outermost
from .parts import parts_of
from .printer import unprintable
from .reductions import KINDS, recognized
from .system import MARKERS, System
from .values import as_expression, as_real, as_whole, coordinate_of, is_field, t


def _changed(system: System, change: Callable[[str, Expr], Expr]) -> System:
    """With `change(where, expression)` applied to every expression."""

    def end(side: str) -> Boundary:
        rules = (
            rule
            if rule.expression is None
            else replace(
                rule,
                expression=change(
                    f"the {side} boundary condition for {rule.field.name}", rule.expression
                ),
            )
            for rule in system.ends[side].conditions
        )
        return replace(system.ends[side], conditions=tuple(rules))

    evolution, constraints = (
        {u: change(f"the equation for {u.name}", e) for u, e in group.items()}
        for group in (system.evolution, system.constraints)
    )
    return replace(
        system,
        evolution=evolution,
        constraints=constraints,
        left=end("left"),
        right=end("right"),
        diagnostics={n: change(f"the diagnostic {n}", e) for n, e in system.diagnostics.items()},
        dissipation={
            u: change(f"the dissipation of {u.name}", e) for u, e in system.damping.items()
        },
    )


def declared(system: System) -> System:
    """The system as it was written, with all that it uses declared, and as sympy values."""
    _check_declarations(system)
    if (order := as_whole(system.order, "the order")) < 2 or order % 2:
        raise SpecError(f"the order must be even and at least 2, not {system.order}")
    values = {p: as_real(value, f"parameter {p}") for p, value in system.parameters.items()}
    system = replace(system, order=order, parameters=values)
    return _changed(system, lambda where, written: _declared_expression(system, where, written))


def validate(system: System) -> System:
    """For a real system."""
    _changed(system, lambda where, expression: _printable(system, where, expression))
    for side, end in system.ends.items():
        if end.ghosts != "parity":
            continue
        if lacking := [u.name for u in system.fields if u.parity is None]:
            raise SpecError(f"field {lacking[0]} needs a parity, for the {side} boundary")
        for u, expression in system.equations.items():
            allowed = [_sign(u)] if u in system.evolution else [1, -1]
            if not any(mirrors(system, side, expression, s) is not False for s in allowed):
                raise SpecError(
                    f"the equation for {u.name} does not fit the declared parities: its mirror "
                    f"image under {system.coordinate} → -{system.coordinate} differs from it"
                )
    return system


def _check_declarations(system: System) -> None:
    if not system.fields:
        raise SpecError("the system has no fields: give it evolution equations or constraints")
    for u in system.fields:
        if coordinate_of(u) != system.coordinate:
            raise SpecError(f"field {u.name} depends on {u.args[1]}, not on {system.coordinate}")
    for symbol in system.parameters:
        if not isinstance(symbol, Symbol) or symbol in (t, system.coordinate):
            raise SpecError(f"parameter {symbol!r} must be a sympy Symbol, and not a coordinate")
    periodic = [end.ghosts == "periodic" for end in system.ends.values()]
    if any(periodic) and not all(periodic):
        raise SpecError("a periodic domain needs PERIODIC at both ends")
    for end in system.ends.values():
        for rule in end.conditions:
            if rule.field not in (*system.fields,):
                raise SpecError(f"{rule} is not a boundary condition for a field of this system")
    symbols = (t, system.coordinate, *system.fields, *system.parameters)
    names = [*(symbol.name for symbol in symbols), *system.diagnostics]
    for name in names:
        if not isinstance(name, str) or "/" in name or name in ("", ".", "gbssn"):
            raise SpecError(f"{name!r} cannot name an array in a file: choose another name")
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise SpecError(f"{', '.join(repeated)}: declared twice, or given two equations")


def _declared_expression(system: System, where: str, written: object) -> Expr:
    expression, x = as_expression(written, where), system.coordinate
    used = {u for u in expression.atoms(AppliedUndef) if is_field(u)}
    if expression.has(Integral, Subs) or not used <= set(system.fields):
        expression = recognized(expression, x)
        used = {u for u in expression.atoms(AppliedUndef) if is_field(u)}
    known = {t, x, OUTWARD, *system.parameters, *parts_of(system)}
    if unknown := sorted(map(str, expression.free_symbols - known)):
        twin = unknown[0] in map(str, known)
        advice = "another symbol has that name; use one only" if twin else "add it to parameters"
        raise SpecError(f"{where} uses the undeclared symbol {unknown[0]}: {advice}")
    if orphans := sorted(u.name for u in used - set(system.fields)):
        raise SpecError(f"{where} uses the field {orphans[0]}, which has no equation")
    if system.equations and any(t in d.variables for d in expression.atoms(Derivative)):
        raise SpecError(
            f"{where} holds a time derivative: write the system in first-order form, "
            "with a new field for that derivative"
        )
    if reductions := outermost(expression, lambda node: node.func in KINDS):
        if not where.startswith("the diagnostic"):
            raise SpecError(f"{where} holds {reductions[0]}, which only a diagnostic may")
        if expression.xreplace({node: Dummy() for node in reductions}).has(x):
            raise SpecError(f"{where} mixes {reductions[0]} with values at each point")
    return expression


def _pointwise(expression: Expr, x: Symbol) -> Expr:
    """With no marker, reduction or flux, and with the same functions and parity."""
    for wrapper in (*MARKERS, *KINDS):
        expression = expression.replace(wrapper, lambda inner, *_: inner)
    return expression.replace(is_flux_derivative, lambda d: d.expr / x ** d.variables.count(x))


def _printable(system: System, where: str, expression: Expr) -> Expr:
    if expression.has(DiracDelta):
        raise SpecError(
            f"{where} uses DiracDelta: write the derivative of a jump as Derivative(flux, x), "
            "which sympy leaves unevaluated"
        )
    plain = _pointwise(expression, system.coordinate)
    jets = {*plain.atoms(Derivative), *filter(is_field, plain.atoms(AppliedUndef))}
    if foreign := unprintable(plain.xreplace({jet: Dummy(real=True) for jet in jets})):
        raise SpecError(f"{where} uses {foreign[0]}, which cannot be printed as C")
    return expression


def _sign(u: Expr) -> int:
    return 1 if u.parity == "even" else -1


def mirrors(system: System, side: str, expression: Expr, sign: int) -> bool | None:
    """Whether its mirror image is `sign` times itself, at an arbitrary point; None if unknown.

    The left mirror is at x = 0, and the place of the right one is not known.
    """
    x = system.coordinate
    plain = _pointwise(expression, x)
    signs = {u: _sign(u) for u in system.fields}
    signs |= {d: signs[d.expr] * (-1) ** d.variables.count(x) for d in plain.atoms(Derivative)}
    if side == "right" and expression.has_free(x):
        bare = expression.replace(lambda n: isinstance(n, Derivative), lambda d: d.expr)
        if bare.xreplace({u: Dummy() for u in system.fields}).has(x):
            return None
    signs |= {x: -1, t: 1} | dict.fromkeys(system.parameters, 1)
    chance = random.Random(0)
    point = {atom: Float(chance.uniform(0.5, 0.9), 60) for atom in sorted(signs, key=str)}
    # A coefficient in pieces need only be right in the piece that touches the mirror.
    for place, allowed in ((point[x], 1e-9), (point[x] / 10**6, 1e-40)):
        point[x] = place
        try:
            here = plain.xreplace(point).n(60)
            there = plain.xreplace({atom: signs[atom] * value for atom, value in point.items()})
            if not abs(complex(there.n(60) - sign * here)) > allowed * abs(complex(here)):
                return True
        except (TypeError, ValueError):  # a comparison of values that are not real
            return None
    return False
