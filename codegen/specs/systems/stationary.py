"""The equations of a static slice for any model: a soliton, or a star whose field goes as e^{iωt}.

At t = 0 a complex field is real, and its momenta are imaginary. Among the other fields, a scalar
has no momentum, and a vector has only its momentum and its potential. The eigenvalue ω is treated
as a field with zero radial derivative, so that every equation stays local.
"""

from sympy import Eq, Expr, S, Symbol

from ...language.bias import backward, differentiated
from ...language.boundaries import PARITY, Boundary, Condition, condition, dirichlet
from ...language.system import System, field
from ..formulations import bssn, constraints
from ..geometry.origin import regular
from ..geometry.slices import Slice, alpha, conformally_flat, r
from ..model import VectorField
from ..varied import Varied
from .initial_data import psi

omega = field("omega", r, parity="even")
central_value, _frequency = Symbol("central_value"), Symbol("frequency")


def _solved_for(unknown: Expr, equation: Expr) -> Expr:
    """Solve an equation that is linear in the unknown, and contains no derivative of it."""
    return -equation.xreplace({unknown: S.Zero}) / equation.diff(unknown)


def _reduced(matter: Varied, g: Slice) -> tuple[dict[Expr, Expr], dict[Expr, Expr]]:
    """Return an equation for each remaining field, and the other variables in terms of those."""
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
    """Return the elliptic system of a stationary solution.

    If the phase rotates (`turns`), the parameter `central_value` selects the star. It is the first
    field's value at the centre, or its radial derivative there if the field is odd.
    """
    g = conformally_flat(psi, lapse=alpha)
    sources, (own, known) = matter.sources(g), _reduced(matter, g)

    def on_static_slice(expression: Expr) -> Expr:
        return regular(
            differentiated(expression.xreplace(known)).xreplace({_frequency: omega if turns else 0})
        )

    geometry = {psi: constraints.hamiltonian(g, sources), alpha: bssn.extrinsic_trace(g, sources)}
    equations = {u: on_static_slice(e) for u, e in (geometry | own).items()}
    left: list[Boundary | Condition] = [PARITY]
    parameters = dict(matter.settings.parameters)
    if turns:
        u = matter.fields[0]
        even = u / r if u.parity == "odd" else u
        # This extrapolates from the first point, at half a cell.
        at_origin = even - r * even.diff(r) / 2
        equations[omega] = backward(omega.diff(r))
        left.append(condition(omega, Eq(at_origin, central_value)))
        parameters[central_value] = 0.0
    rates = {f.companion("Pi").name: known[matter.momenta[f.field]] for f in matter.present}
    return System(
        constraints=equations,
        parameters=parameters,
        left=left,
        right=[dirichlet(u, 1 if u in geometry else 0) for u in equations],
        diagnostics={name: on_static_slice(Xi / psi**4) for name, Xi in rates.items() if Xi != 0},
        order=order,
    )
