"""Catch mistakes in a spec before compiling, and say which equation holds them."""

import random
from collections.abc import Iterator

from sympy import Derivative, Dummy, Expr, Float, Symbol, SympifyError, sympify
from sympy.core.function import AppliedUndef

from .boundaries import OUTWARD, Condition
from .errors import SpecError
from .printer import unprintable
from .system import System, is_field, t, unbiased


def validate(system: System) -> System:
    _check_declarations(system)
    for where, expression in _expressions(system):
        _check_expression(system, where, expression)
    _check_boundaries(system)
    if system.ends["left"].ghosts == "parity":
        for u, expression in system.equations.items():
            _check_parity(system, u, expression)
    return system


def _check_declarations(system: System) -> None:
    if not system.fields:
        raise SpecError("the system has no fields: give it evolution equations or constraints")
    for u in system.fields:
        if not is_field(u):
            raise SpecError(f"{u} is not a field: declare it with field(name, coordinate)")
        if u.args[1] != system.coordinate:
            raise SpecError(f"field {u.name} depends on {u.args[1]}, not on {system.coordinate}")
    for symbol in system.parameters:
        if not isinstance(symbol, Symbol) or symbol in (t, system.coordinate):
            raise SpecError(f"parameter {symbol!r} must be a sympy Symbol, and not a coordinate")
    for end in system.ends.values():
        for rule in end.conditions:
            if not isinstance(rule, Condition) or rule.field not in (*system.fields,):
                raise SpecError(f"{rule} is not a boundary condition for a field of this system")
    declared = (t, system.coordinate, *system.fields, *system.parameters)
    names = [*(symbol.name for symbol in declared), *system.diagnostics]
    if unstorable := [name for name in names if "/" in name or name in ("", ".", "gbssn")]:
        raise SpecError(f"{unstorable[0]!r} cannot name an array in a file: choose another name")
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise SpecError(f"{', '.join(repeated)}: declared twice, or given two equations")
    if not isinstance(system.order, int) or system.order < 2 or system.order % 2:
        raise SpecError(f"the order must be even and at least 2, not {system.order}")


def _expressions(system: System) -> Iterator[tuple[str, object]]:
    for u, expression in {**system.evolution, **system.constraints}.items():
        yield f"the equation for {u.name}", expression
    for side, end in system.ends.items():
        for rule in end.conditions:
            if rule.expression is not None:
                yield f"the {side} boundary condition for {rule.field.name}", rule.expression
    for name, expression in system.diagnostics.items():
        yield f"the diagnostic {name}", expression
    for u, strength in system.damping.items():
        yield f"the dissipation of {u.name}", strength


def _check_expression(system: System, where: str, written: object) -> None:
    try:
        expression = sympify(written, strict=True)
    except SympifyError:
        expression = None
    if not isinstance(expression, Expr):
        raise SpecError(f"{where} must be a sympy expression, not {written!r}")
    known = {t, system.coordinate, OUTWARD, *system.parameters}
    if unknown := sorted(map(str, expression.free_symbols - known)):
        raise SpecError(f"{where} uses the undeclared symbol {unknown[0]}: add it to parameters")
    used = {u for u in expression.atoms(AppliedUndef) if is_field(u)}
    if orphans := sorted(u.name for u in used - set(system.fields)):
        raise SpecError(f"{where} uses the field {orphans[0]}, which has no equation")
    if system.equations and any(t in d.variables for d in expression.atoms(Derivative)):
        raise SpecError(
            f"{where} holds a time derivative: write the system in first-order form, "
            "with a new field for that derivative"
        )
    plain = unbiased(expression)
    jets = {d for d in plain.atoms(Derivative) if is_field(d.expr)} | used
    if foreign := unprintable(plain.xreplace({jet: Dummy(real=True) for jet in jets})):
        raise SpecError(f"{where} uses {foreign[0]}, which cannot be printed as C")


def _check_boundaries(system: System) -> None:
    periodic = [end.ghosts == "periodic" for end in system.ends.values()]
    if any(periodic) and not all(periodic):
        raise SpecError("a periodic domain needs PERIODIC at both ends")
    for side, end in system.ends.items():
        rows = [(rule.field, rule.row) for rule in end.conditions]
        for u in system.fields:
            if end.ghosts == "parity" and u.parity is None:
                raise SpecError(f"field {u.name} needs a parity, for the {side} boundary")
        for u, row in rows:
            if rows.count((u, row)) > 1:
                raise SpecError(f"field {u.name} has two {side} boundary conditions")
            if u in system.given:
                raise SpecError(f"field {u.name} is given, so it takes no boundary condition")
        for u, expression in system.equations.items():
            if end.ghosts == "extrapolated" and expression.has(Derivative) and (u, 0) not in rows:
                raise SpecError(
                    f"the equation for {u.name} has no {side} boundary condition; "
                    f"if it needs none, say free({u.name})"
                )


def _check_parity(system: System, u: Expr, expression: Expr) -> None:
    """Compare the equation with its mirror image, at one arbitrary point."""
    plain = unbiased(expression)
    signs = {v: 1 if v.parity == "even" else -1 for v in system.fields}
    signs |= {d: signs[d.expr] * (-1) ** d.derivative_count for d in plain.atoms(Derivative)}
    signs |= {system.coordinate: -1, t: 1} | dict.fromkeys(system.parameters, 1)
    chance = random.Random(0)
    point = {atom: Float(chance.uniform(0.5, 0.9), 30) for atom in sorted(signs, key=str)}
    here = complex(plain.xreplace(point))
    mirrored = complex(plain.xreplace({atom: signs[atom] * value for atom, value in point.items()}))
    allowed = [signs[u]] if u in system.evolution else [1, -1]
    if all(abs(mirrored - sign * here) > 1e-9 * abs(here) for sign in allowed):
        raise SpecError(
            f"the equation for {u.name} does not fit the declared parities: "
            f"its mirror image under {system.coordinate} → -{system.coordinate} differs from it"
        )
