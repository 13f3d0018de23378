"""Conservation form: an unevaluated derivative of a compound is that of a flux."""

from typing import NamedTuple

from sympy import Add, Derivative, Dummy, Expr, Mod, Piecewise, Pow, S, Symbol, cancel, frac, log
from sympy.core.function import AppliedUndef

from .boundaries import Condition
from .functions import JUMPS, partial_derivative
from .system import Face, System
from .trees import distinct, outermost, rebuilt
from .values import is_field, t


def is_flux_derivative(node: Expr) -> bool:
    return isinstance(node, Derivative) and not is_field(node.expr)


def _holds_flux(expression: Expr) -> bool:
    return any(map(is_flux_derivative, distinct(expression)))


def flux_of(node: Derivative, x: Symbol) -> Expr:
    """What `node` is the first derivative of."""
    others = list(node.variables)
    others.remove(x)
    return Derivative(node.expr, *others) if others else node.expr


def orders(node: Expr, x: Symbol) -> dict[Expr, int]:
    """How often each field is differentiated along x."""
    if is_field(node):
        return {node: 0}
    if isinstance(node, Derivative):
        return {u: order + node.variables.count(x) for u, order in orders(node.expr, x).items()}
    highest: dict[Expr, int] = {}
    for argument in node.args:
        for u, order in orders(argument, x).items():
            highest[u] = max(order, highest.get(u, 0))
    return highest


def highest_order(expression: Expr, x: Symbol) -> int:
    return max(orders(expression, x).values(), default=0)


def poles(expression: Expr, x: Symbol) -> set[Expr]:
    """The functions of x whose zeros would make it infinite."""
    risky = [p.base for p in expression.atoms(Pow) if p.exp.is_negative]
    risky += [call.args[0] for call in expression.atoms(log)]
    fields = {u: Dummy(positive=True) for u in expression.atoms(AppliedUndef) if is_field(u)}
    return {base for base in (base.xreplace(fields) for base in risky) if base.has(x)}


def _by_chain_rule(expression: Expr, variable: Symbol) -> Expr:
    jets = outermost(expression, lambda node: is_field(node) or isinstance(node, Derivative))
    symbols = {jet: Dummy(real=True) for jet in (*jets, variable)}
    plain = expression.xreplace(symbols)
    total = Add(
        *(
            partial_derivative(plain, symbol) * (Derivative(jet, variable) if jet.args else 1)
            for jet, symbol in symbols.items()
        )
    )
    return total.xreplace({symbol: jet for jet, symbol in symbols.items()})


def with_fluxes(node: Expr, system: System) -> Expr:
    """Carry out the derivatives that are not those of a flux, and leave those that are.

    A smooth function of x alone needs no differences. Nor can a flux like u/x be had at a mirror.
    """
    if not _holds_flux(node):
        return node
    if not is_flux_derivative(node):
        return rebuilt(node, lambda argument: with_fluxes(argument, system))
    result = inner = with_fluxes(node.expr, system)

    def is_flux(x: Symbol) -> bool:
        is_singular = system.ends_along(x)["left"].ghosts == "parity" and any(
            base.subs(x, 0) == 0 for base in poles(inner, x)
        )
        may_jump = inner.has(Piecewise, Mod, frac, *JUMPS)
        return bool(may_jump or (orders(inner, x) and not is_singular))

    for variable in sorted(node.variables, key=lambda variable: variable != t):
        if variable != t and is_flux(variable):
            result = Derivative(result, variable)
        elif is_flux_derivative(result):
            result = Derivative(_by_chain_rule(result.expr, variable), *result.variables)
        else:
            result = with_fluxes(_by_chain_rule(result, variable), system)
    return result


class Balance(NamedTuple):
    """weight·∂flux/∂x + source."""

    weight: Expr
    flux: Expr
    source: Expr

    def expression(self, x: Symbol) -> Expr:
        return self.weight * Derivative(self.flux, x) + self.source


def as_balance(equation: Expr, x: Symbol) -> Balance | None:
    """If it holds the derivative of a flux: with all terms that can join that flux joined to it."""
    if not _holds_flux(equation):
        return None
    nodes = outermost(
        equation, lambda node: isinstance(node, Derivative | AppliedUndef) and not is_field(node)
    )
    symbols = {node: Dummy(real=True) for node in nodes}
    plain, weights, flux, joined = equation.xreplace(symbols), [], 0, {}
    for node in sorted(nodes, key=is_flux_derivative, reverse=True):
        if not (isinstance(node, Derivative) and x in node.variables):
            continue
        factor = partial_derivative(plain, symbols[node]).factor()
        constant, weight = factor.as_independent(x, *symbols.values(), as_Add=False)
        if is_flux_derivative(node):
            weights.append(weight)
        if weights and weight == weights[0] and not weight.has(*symbols.values()):
            flux, joined[symbols[node]] = flux + constant * flux_of(node, x), S.Zero
        elif is_flux_derivative(node):
            return None
    source = plain.xreplace(joined).xreplace({symbol: node for node, symbol in symbols.items()})
    return Balance(weights[0], flux, source) if weights else None


def _slope(rule: Condition, x: Symbol) -> Expr | None:
    """What the condition makes of its field's first derivative."""
    if rule.expression is None or rule.evolves or rule.row:
        return None
    plain = rule.expression.xreplace({rule.field.diff(x): (slope := Dummy(real=True))})
    factor = plain.diff(slope)
    if factor == 0 or factor.has(slope, Derivative):
        return None
    return -plain.xreplace({slope: 0}) / factor


def flux_through(system: System, face: Face, rule: Condition, balance: Balance) -> Expr | None:
    """The flux that a condition on the slope lets through an end, if the balance holds there."""
    x, u, ends = face.coordinate, rule.field, system.ends_along(face.coordinate)
    if not (orders(balance.flux, x).get(u) == highest_order(balance.flux, x) == 1):
        return None
    if _slope(rule, x) is None or highest_order(balance.source, x) > 1:
        return None
    # Such as 1/r², at an end that may be r = 0.
    is_outer = ends["left"].ghosts == "parity"
    if any(not (is_outer and base == x) for base in poles(balance.weight + balance.source, x)):
        return None
    flux = balance.flux
    for other in (rule, *ends[face.side].conditions):
        if (slope := _slope(other, x)) is not None:
            flux = flux.xreplace({other.field.diff(x): slope})
    return flux if flux.has(Piecewise) else cancel(flux)
