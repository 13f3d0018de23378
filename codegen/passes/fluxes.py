"""Keep equations in conservation form.

An unevaluated derivative of a compound expression is treated as the derivative of a flux.
"""

from dataclasses import replace
from typing import NamedTuple

from sympy import Add, Derivative, Dummy, Expr, Mod, Piecewise, Pow, S, Symbol, cancel, frac, log
from sympy.core.function import AppliedUndef

from ..algebra.functions import JUMPS, partial_derivative
from ..algebra.trees import distinct, outermost, rebuilt
from ..language.bias import MARKERS
from ..language.system import Face, System
from ..language.values import is_field, t


def is_flux_derivative(node: Expr) -> bool:
    return isinstance(node, Derivative) and not is_field(node.expr)


def _holds_flux(expression: Expr) -> bool:
    return any(map(is_flux_derivative, distinct(expression)))


def flux_of(node: Derivative, x: Symbol) -> Expr:
    """Return the flux whose first derivative along x is `node`."""
    others = list(node.variables)
    others.remove(x)
    return Derivative(node.expr, *others) if others else node.expr


def orders(node: Expr, x: Symbol) -> dict[Expr, int]:
    """Return the highest order of each field's derivatives along x."""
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
    """Return the functions of x whose zeros would make `expression` infinite."""
    bases = [p.base for p in expression.atoms(Pow) if p.exp.is_negative]
    bases += [call.args[0] for call in expression.atoms(log)]
    fields = {u: Dummy(positive=True) for u in expression.atoms(AppliedUndef) if is_field(u)}
    return {base for base in (base.xreplace(fields) for base in bases) if base.has(x)}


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
    """Evaluate the derivatives that are not those of a flux, and keep those that are.

    A smooth function of x alone is differentiated exactly. So is a flux such as u/x, which cannot
    be evaluated at a reflecting boundary.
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


def _flux_derivative(flux: Expr, x: Symbol) -> Expr:
    """Return ∂flux/∂x, unevaluated.

    If the flux is itself a derivative, a factor of 2 keeps sympy from merging the two.
    """
    return Derivative(2 * flux, x) / 2 if flux.is_Derivative else Derivative(flux, x)


class Balance(NamedTuple):
    """A balance law, whose right-hand side is weight·∂flux/∂x + source."""

    weight: Expr
    flux: Expr
    source: Expr

    def expression(self, x: Symbol) -> Expr:
        return self.weight * _flux_derivative(self.flux, x) + self.source


def as_balance(equation: Expr, x: Symbol) -> Balance | None:
    """Write an equation as a balance law along x, with as many terms as possible in the flux.

    The result is None if the equation has no flux, or has fluxes that cannot be combined.
    """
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


def balanced(system: System, written: Expr, axes: int) -> Expr:
    """Return an expression with its fluxes combined along each of the first `axes` axes."""
    expression = with_fluxes(written, system)
    for x in system.coordinates[:axes]:
        if balance := as_balance(expression, x):
            expression = balance.expression(x)
    return expression


def _prescribed_slopes(system: System, face: Face) -> dict[Expr, Expr]:
    """Return the normal derivative that the conditions on a face prescribe for each field."""
    slopes, slope = {}, Dummy(real=True)
    for rule in system.faces[face].conditions:
        if rule.expression is None or rule.evolves or rule.row:
            continue
        plain = rule.expression.xreplace({rule.field.diff(face.coordinate): slope})
        if (factor := plain.diff(slope)) != 0 and not factor.has(slope, Derivative):
            slopes[rule.field] = -plain.xreplace({slope: 0}) / factor
    return slopes


def _balance_at(system: System, face: Face, u: Expr) -> Balance | None:
    """Return u's equation as a balance law with a first-order flux, if regular on the face."""
    x = face.coordinate
    balance = as_balance(balanced(system, system.equations[u], system.coordinates.index(x)), x)
    if not balance or highest_order(balance.flux, x) != 1 or highest_order(balance.source, x) > 1:
        return None
    # A coefficient such as 1/r² cannot be evaluated at an end that may be r = 0.
    is_outer = system.ends_along(x)["left"].ghosts == "parity"
    for base in poles(balance.weight + balance.source, x):
        real = base.xreplace({s: Dummy(real=True) for s in base.free_symbols if s == x})
        if not (real.is_nonzero or (is_outer and base == x)):
            return None
    return balance


def flux_through(system: System, face: Face, u: Expr) -> tuple[Balance, Expr] | None:
    """Return u's balance law, and the flux that Neumann or Robin conditions allow through a face.

    The balance law replaces u's condition, so that condition must enter some flux: either u's own,
    or that of a coupled field, as in the Cahn–Hilliard and Schrödinger equations.
    """
    x, slopes = face.coordinate, _prescribed_slopes(system, face)

    # At a corner, conditions that couple the values of fields are imposed together, so they must
    # all keep their rows.
    ties = (r.expression for r in system.faces[face].conditions if not r.evolves)
    is_tied = any(e is not None and e.has(u) and not e.has(Derivative) for e in ties)
    if is_tied and len(system.coordinates) > 1:
        return None

    def drivers(v: Expr) -> tuple[Balance | None, set[Expr]]:
        balance = _balance_at(system, face, v) if v in slopes else None
        found = orders(balance.flux, x) if balance else {}
        return balance, {w for w, order in found.items() if order and w in system.equations}

    balance, own = drivers(u)
    if not (balance and own and (u in own or all(drivers(v)[1] == {u} for v in own))):
        return None
    flux = balance.flux
    for v in (u, *slopes):
        flux = flux.xreplace({v.diff(x): slopes[v]})
    return balance, flux if flux.has(Piecewise) else cancel(flux)


def _in_flux_form(system: System, equation: Expr, x: Symbol) -> Expr:
    """Write the second derivatives along x as fluxes, if that makes the equation a balance law."""
    written = with_fluxes(equation, system)
    bare = {
        node: _flux_derivative(node.expr.diff(x), x)
        for node in outermost(written, lambda node: node.is_Derivative or node.func in MARKERS)
        if node.is_Derivative and node.expr in system.equations and node.variables == (x, x)
    }
    if not bare or not (balance := as_balance(changed := written.xreplace(bare), x)):
        return equation
    is_balance = not (highest_order(balance.source, x) or balance.weight.has(*system.equations))
    return changed if is_balance else equation


def _with_equations(system: System, equations: dict[Expr, Expr]) -> System:
    return replace(
        system,
        evolution={u: equations.get(u, e) for u, e in system.evolution.items()},
        constraints={u: equations.get(u, e) for u, e in system.constraints.items()},
    )


def _diffuses(system: System, u: Expr, x: Symbol) -> bool:
    """Tell whether u evolves by diffusion along x, with no source."""
    equation = system.evolution.get(u, S.One)
    derivatives = outermost(equation, lambda node: node.is_Derivative)
    return equation.xreplace(dict.fromkeys(derivatives, S.Zero)) == 0 and any(
        v.diff(x, 2) in derivatives for v in (u, *system.constraints)
    )


def _is_plain_elliptic(system: System, constraint: Expr, x: Symbol) -> bool:
    """Tell whether a constraint contains neither a flux nor a derivative of an evolved field."""
    found = orders(constraint, x)
    return not (_holds_flux(constraint) or any(found.get(u) for u in system.evolution))


def conservative(system: System) -> System:
    """Treat ∂²u as the derivative of a flux wherever that makes the scheme conservative.

    Sympy turns Derivative(k·∂u, x) into ∂²u when k is 1, and the two forms must conserve the same
    quantity. Their discretizations differ at a wall with a condition on the derivative, and on a
    mapped grid. In several dimensions and above second order, an axis without walls keeps the
    narrow stencil, because the wide one is much slower there.
    """
    for x in system.coordinates:
        ends = system.ends_along(x)
        walls = [Face(x, side) for side, end in ends.items() if end.ghosts == "extrapolated"]
        if walls:
            walls = [face for face in walls if ends[face.side].is_stabilized]
            fields = {u for face in walls for u in _prescribed_slopes(system, face)}
            if system.order > 2:  # a plain elliptic equation has no integral to conserve
                fields -= {
                    u for u, e in system.constraints.items() if _is_plain_elliptic(system, e, x)
                }
        elif len(system.coordinates) == 1 or system.order == 2:
            fields = {u for u in system.evolution if _diffuses(system, u, x)}
        else:
            continue
        changed = {u: _in_flux_form(system, system.equations[u], x) for u in fields}
        if walls:
            trial = _with_equations(system, changed)
            changed = {
                u: equation
                for u, equation in changed.items()
                if any(flux_through(trial, face, u) for face in walls)
            }
        system = _with_equations(system, changed)
    return system
