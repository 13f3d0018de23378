"""A static slice, from any model's own equations: a soliton, or a star that turns as e^{iωt}.

At t = 0 a pair of fields is real, and its momenta are imaginary. Of the other fields a scalar has
no momentum, and a vector has nothing else. ω is carried as a field with no slope, so that every
equation stays local.
"""

from sympy import Eq, Expr, S, Symbol

from ...boundaries import PARITY, Boundary, Condition, condition, dirichlet
from ...system import System, backward, differentiated, field
from ..dynamics import Varied
from ..formulations import bssn, constraints
from ..geometry.origin import regular
from ..geometry.slices import Slice, alpha, conformally_flat, r
from ..model import VectorField
from .initial_data import psi

omega = field("omega", r, parity="even")
central_value, _frequency = Symbol("central_value"), Symbol("frequency")


def _solved_for(unknown: Expr, equation: Expr) -> Expr:
    """It must be linear, and hold no derivative of the unknown."""
    return -equation.xreplace({unknown: S.Zero}) / equation.diff(unknown)


def _reduced(matter: Varied, g: Slice) -> tuple[dict[Expr, Expr], dict[Expr, Expr]]:
    """An equation for each field that is left, and all the other variables in terms of those."""
    imaginary_of = dict(matter.pairs)
    variables = {f.field: matter.variables(f) for f in matter.present}
    zeros: list[Expr] = []
    turning: dict[Expr, Expr] = {}
    for entry in matter.present:
        is_imaginary = entry.field in imaginary_of.values()
        is_static_vector = isinstance(entry, VectorField) and entry.field not in imaginary_of
        u, *momenta = variables[entry.field]
        zeros += [u] if is_imaginary or is_static_vector else momenta
    for x, y in matter.turning:
        turning |= {x: -_frequency * y, y: _frequency * x}
    known = dict.fromkeys(zeros, S.Zero)
    rest = {
        v: differentiated((rate - turning.get(v, 0)).xreplace(known))
        for v, rate in matter.evolution(g).items()
    }

    equations = {}
    for entry in (f for f in matter.present if f.field not in imaginary_of.values()):
        u, *momenta = variables[entry.field]
        partner, *partner_momenta = variables.get(imaginary_of.get(u), [None])
        if partner is None and isinstance(entry, VectorField):
            known[momenta[0]] = _solved_for(momenta[0], rest[u])
            equations[entry.potential] = matter.gauss(g)[entry]
        elif isinstance(entry, VectorField):
            known |= {
                y: _solved_for(y, rest[x]) for x, y in zip(momenta, partner_momenta, strict=True)
            }
            equations[u] = rest[partner]
        else:
            known |= {y: _solved_for(y, rest[partner]) for y in partner_momenta}
            equations[u] = rest[momenta[0]]
    return equations, known


def stationary(matter: Varied, *, turns: bool, order: int) -> System:
    """If it `turns`, the first field's `central_value` picks the star: its slope, if it is odd."""
    g = conformally_flat(psi, lapse=alpha)
    sources, (own, known) = matter.sources(g), _reduced(matter, g)

    def settled(expression: Expr) -> Expr:
        return regular(
            differentiated(expression.xreplace(known)).xreplace({_frequency: omega if turns else 0})
        )

    geometry = {psi: constraints.hamiltonian(g, sources), alpha: bssn.extrinsic_trace(g, sources)}
    equations = {u: settled(e) for u, e in (geometry | own).items()}
    left: list[Boundary | Condition] = [PARITY]
    parameters = dict(matter.settings.parameters)
    if turns:
        u = matter.fields[0]
        even = u / r if u.parity == "odd" else u
        at_origin = even - r * even.diff(r) / 2  # from the first point, half a cell out
        equations[omega] = backward(omega.diff(r))
        left.append(condition(omega, Eq(at_origin, central_value)))
        parameters[central_value] = 0.0
    rates = {f.companion("Pi").name: known[matter.momenta[f.field]] for f in matter.present}
    return System(
        constraints=equations,
        parameters=parameters,
        left=left,
        right=[dirichlet(u, 1 if u in geometry else 0) for u in equations],
        diagnostics={name: settled(Xi / psi**4) for name, Xi in rates.items() if Xi != 0},
        order=order,
    )
