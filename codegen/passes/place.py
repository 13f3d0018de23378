"""Assign each boundary condition the row that it replaces, and check that there are enough."""

from dataclasses import replace

from sympy import Derivative, Dummy, Expr, Symbol

from ..errors import SpecError
from ..language.boundaries import Boundary, Condition
from ..language.system import Face, System
from .fluxes import highest_order, orders
from .parts import with_definitions

_OTHER = {"left": "right", "right": "left"}
Rules = dict[str, list[Condition]]


def _rows(rules: Rules, side: str, u: Expr) -> list[int]:
    """Return the rows of u's equation that conditions have taken near one end."""
    here = [r.row for r in rules[side] if r.field == u and r.expression is not None and r.row >= 0]
    return here + [-1 - r.row for r in rules[_OTHER[side]] if r.field == u and r.row < 0]


def _order(system: System, u: Expr, x: Symbol) -> int:
    """Return the order of u's own equation, or of its derivatives in another if that is higher."""
    equations = {v: with_definitions(system, e) for v, e in system.equations.items()}
    inside = (orders(e, x).get(u, 0) for e in equations.values())
    return max(highest_order(equations[u], x), *inside)


def _moved(system: System, rules: Rules, face: Face, rule: Condition) -> Condition:
    """Find a row for an additional condition on one field.

    The condition goes one point further in, or takes a row that has no condition: that of a coupled
    field, or one at the other end.
    """
    (x, side), u = face, rule.field
    order = _order(system, u, x)
    if len(taken := _rows(rules, side, u)) < (order + 1) // 2:
        return replace(rule, row=max(taken) + 1)
    if not rule.evolves:
        for v, equation in system.equations.items():
            is_coupled = equation.has(u) or system.equations[u].has(v)
            if (
                is_coupled
                and highest_order(equation, x)
                and all(other.field != v for other in rules[side])
            ):
                return replace(rule, field=v)
        across = _rows(rules, _OTHER[side], u)
        is_open = system.ends_along(x)[_OTHER[side]].ghosts == "extrapolated"
        if u in system.constraints and is_open and len(across) < order // 2:
            return replace(rule, row=-1 - len(across))
    raise SpecError(
        f"field {u.name} has two {system.name_of(face)} boundary conditions or more, "
        f"which is too many for an equation of order {order}"
    )


def _extra_side(u: Expr, x: Symbol, equation: Expr, order: int) -> str | None:
    """Return the end at which ∂u/∂t = c·∂ᵐu, with m odd, needs its extra condition.

    The result is None if the sign of c is unknown.
    """
    top = Dummy()
    factor = equation.xreplace({Derivative(u, x, order): top}).diff(top)
    if factor.is_positive or factor.is_negative:
        return "left" if (factor * (-1) ** (order // 2)).is_negative else "right"
    return None


def _require_enough(system: System, rules: Rules, u: Expr, x: Symbol, equation: Expr) -> None:
    unknown = {v: order for v, order in orders(equation, x).items() if v in system.equations}
    order, counts = max(unknown.values(), default=0), {}
    extra = _extra_side(u, x, equation, order) if order % 2 and u in system.evolution else None
    for side in (s for s, end in system.ends_along(x).items() if end.ghosts == "extrapolated"):
        name = system.name_of(Face(x, side))
        count = {
            v: len(_rows(rules, side, v))
            + sum(r.field == v and r.expression is None for r in rules[side])
            for v in (u, *(v for v in unknown if unknown[v] == order))
        }
        if not count[u] and any(x in d.variables for d in equation.atoms(Derivative)):
            raise SpecError(
                f"the equation for {u.name} has no {name} boundary condition; "
                f"if it needs none, say free({u.name})"
            )
        counts[side] = max(count.values())
        if order > 2 and counts[side] < (needed := order // 2 + (side == extra)):
            raise SpecError(
                f"the equation for {u.name} is of order {order}, so it needs {needed} {name} "
                f"boundary conditions, and has {counts[side]}"
            )
    if order > 2 and len(counts) == 2 and sum(counts.values()) < order:
        raise SpecError(
            f"the equation for {u.name} is of order {order}, so it needs as many boundary "
            f"conditions, and has {sum(counts.values())}"
        )


def _placed(system: System, x: Symbol) -> dict[Face, Boundary]:
    rules: Rules = {"left": [], "right": []}
    ends, further = system.ends_along(x), []
    for side, end in ends.items():
        for rule in end.conditions:
            if rule.field in system.given:
                raise SpecError(
                    f"field {rule.field.name} is given, so it takes no boundary condition"
                )
            competing = [r for r in end.conditions if (r.field, r.row) == (rule.field, rule.row)]
            ranks = [highest_order(r.expression, x) for r in competing if r.expression is not None]
            if rule.expression is None or len(ranks) == 1:
                rules[side].append(rule)
                continue
            if rule.row or ranks.count(0) > 1 or competing.count(rule) > 1:
                raise SpecError(
                    f"field {rule.field.name} has two {system.name_of(Face(x, side))} boundary "
                    "conditions for one row"
                )
            further.append((side, rule))
    for side, rule in sorted(further, key=lambda pair: highest_order(pair[1].expression, x)):
        is_first = 0 not in _rows(rules, side, rule.field)
        rules[side].append(rule if is_first else _moved(system, rules, Face(x, side), rule))
    for u, equation in system.equations.items():
        _require_enough(system, rules, u, x, with_definitions(system, equation))
    return {Face(x, side): replace(ends[side], conditions=tuple(rules[side])) for side in ends}


def place(system: System) -> System:
    """Assign each boundary condition its row. A negative row counts from the other end."""
    return system.with_faces(
        {face: end for x in system.coordinates for face, end in _placed(system, x).items()}
    )
