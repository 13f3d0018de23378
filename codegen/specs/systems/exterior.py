"""The evolution outside an excision boundary that lies within a black hole, for any matter.

Each r keeps its areal radius, and ingoing light has a prescribed speed at each radius. The geometry
then consists of two fields. The Misner–Sharp mass is advected along the outgoing null rays, and the
`tilt` of the slice along the ingoing ones. Inside a horizon both flow out through the excision
boundary, so it needs no boundary condition. In a vacuum the mass is constant to round-off.
"""

from collections.abc import Mapping
from functools import partial, reduce

from sympy import Abs, Derivative, Eq, Expr, S, Symbol, cancel, expand, log, pi, sqrt

from ...algebra.opaque import greatest
from ...algebra.regroup import multiplied_out
from ...algebra.trees import derivative, distinct, replaced
from ...language.bias import differentiated
from ...language.boundaries import Boundary, condition, dirichlet, free
from ...language.system import System, field, t
from ...language.tensors import Metric, tensor
from ..dynamics import Dynamics, Sources
from ..geometry import edges, slices
from ..geometry.origin import regular
from ..geometry.slices import Symmetry, alpha, beta, line_element, on_equator, r, radial, spherical
from ..geometry.spheres import Spheres, plane
from .diagnostics import areal_velocity, balance, mass_per_radius, observed, roles

mass, tilt, R = field("mass", r), field("tilt", r), field("R", r)
first_mass = Symbol("mass_excision")
# Errors at the excision boundary cannot leave the hole, and a higher degree of extrapolation is
# less stable.
EDGE_DEGREE = 4


def _infall(symmetry: Symmetry) -> Expr:
    """Return −dR/dt of ingoing light. Far out it is Schwarzschild's, so t is Schwarzschild time."""
    compactness = first_mass / symmetry.horizon_mass(R)
    return 1 - compactness + compactness**2 / 2


def _gauge(compactness: Expr, infall: Expr) -> dict[Expr, Expr]:
    """Return the lapse, the shift and the spatial metric in this gauge.

    With Z = (s − n)·∇R, the tilt is Z s·∇R, and 1 − 2m/R = Z (s + n)·∇R.
    """
    Z = sqrt(2 * tilt - 1 + compactness)
    return {
        alpha: infall / Z,
        beta: infall * (1 - tilt / Z**2) / R.diff(r),
        slices.radial_scale: R.diff(r) * Z / tilt,
        slices.angular_scale: R / r,
    }


def _with_rates(expression: Expr, rates: Mapping[Expr, Expr]) -> Expr:
    return replaced(
        expression,
        {
            d: reduce(derivative, [r] * d.variables.count(r), rates[d.expr])
            for d in distinct(expression)
            if isinstance(d, Derivative) and t in d.variables and d.expr in rates
        },
    )


def _in_gauge(symmetry: Symmetry, expression: Expr, rates: Mapping[Expr, Expr]) -> Expr:
    """Rewrite an expression on the generic slice in the variables of this gauge."""
    short = multiplied_out(differentiated(on_equator(expression)))
    gauge = _gauge(mass / symmetry.horizon_mass(R), _infall(symmetry))
    return _with_rates(differentiated(replaced(short, gauge)), rates)


def _geometry(matter: Dynamics) -> dict[Expr, Expr]:
    """Return ∂_t of the mass and of the tilt."""
    g, symmetry, fixed_radius = matter.generic, matter.symmetry, {R: S.Zero}
    in_gauge = partial(_in_gauge, symmetry, rates=fixed_radius)
    stress = matter.stress(g)[:2, :2]
    light = g.lapse / slices.radial_scale
    outgoing, ingoing = (tensor([1, way * light - beta]) for way in (1, -1))
    gain = outgoing @ Spheres(plane(g.four_metric), R, stress, symmetry).mass_gradient
    rates = {mass: in_gauge(gain) - in_gauge(outgoing[1]) * mass.diff(r)}

    # Placeholder fields stand for the known expressions, so that the tensor algebra stays short.
    compactness, infall, T = field("compactness", r), field("infall", r), Symbol("T")
    gauge = _gauge(compactness, infall)
    space = spherical(gauge[slices.radial_scale] ** 2, 1)
    down = line_element(gauge[alpha], radial(gauge[beta]), space).down[:2, :2]
    metric = Metric(tensor([list(map(cancel, row)) for row in down]), (t, r))
    # Only T(k, k) is needed, and k^t = 1.
    spheres = Spheres(metric, R, tensor([[T, 0], [0, 0]]), symmetry)
    law = spheres.focusing(tensor([1, -infall / R.diff(r)]))
    law = expand(_with_rates(law, fixed_radius))
    rate = expand(-law.xreplace({tilt.diff(t): 0}) / law.diff(tilt.diff(t)))
    known = {compactness: mass / symmetry.horizon_mass(R), infall: _infall(symmetry)}
    known[T] = in_gauge(ingoing @ stress @ ingoing)
    return rates | {tilt: _with_rates(differentiated(rate.xreplace(known)), fixed_radius | rates)}


def conformal_variables(g: slices.Slice) -> dict[str, Expr]:
    """Return the BSSN variables with det γ̃ = 1, so that profiles continue after excision."""
    a, b = slices.radial_scale, slices.angular_scale
    factor = (a * b ** (g.dimension - 1)) ** (2 / g.dimension)  # e^{4φ}
    values = {
        alpha: alpha,
        beta: beta,
        slices.phi: log(factor) / 4,
        slices.gamma_rr: a**2 / factor,
        slices.gamma_thth: b**2 / factor,
        slices.K: g.K,
        slices.A_rr: g.A[0, 0] / factor,
        slices.A_thth: g.A[1, 1] / (r**2 * factor),
    }
    return {u.name: value for u, value in values.items()}


def codazzi_terms(g: slices.Slice, sources: Sources) -> list[Expr]:
    velocity, stretching = areal_velocity(g), g.physical.up[0, 0] * g.extrinsic[0, 0]
    flux = 8 * pi * R * sources.momentum[0] / (g.dimension - 1)
    terms = (velocity.diff(r), stretching * R.diff(r), -flux)
    return [term * R / R.diff(r) for term in terms]


def _constraint_terms(g: slices.Slice, sources: Sources) -> dict[str, list[Expr]]:
    """Return the dimensionless terms of the radial equation of the mass, and of Codazzi's."""
    slope = R.diff(r) * 2 * g.symmetry.horizon_mass(R) / R
    return {
        "hamiltonian": [
            term / slope
            for term in (R * (mass / R).diff(r), R.diff(r) * mass / R, -mass_per_radius(g, sources))
        ],
        "momentum": codazzi_terms(g, sources),
    }


def exterior(matter: Dynamics, *, order: int) -> System:
    g, symmetry, geometry = matter.generic, matter.symmetry, _geometry(matter)
    compactness, infall = mass / symmetry.horizon_mass(R), _infall(symmetry)
    # A Coulomb field of unit density at R has this energy outside R.
    outer_volume = symmetry.area(R) * R / (g.dimension - 2)
    rates, sources = geometry | {R: S.Zero}, matter.sources(g)

    def in_exterior_gauge(expression: Expr) -> Expr:
        return regular(_in_gauge(symmetry, expression, rates))

    evolution = {u: regular(rate) for u, rate in geometry.items()}
    evolution |= {u: in_exterior_gauge(rate) for u, rate in matter.evolution(g).items()}
    # This leaves out the energy that is at rest with the hole, such as its electric field's.
    moving = (sources.density + sources.stress[0, 0] * g.physical.up[0, 0]) / 2
    measured = observed(g, matter, sources) | conformal_variables(g)
    measured |= {
        "misner_sharp_mass": mass,
        "compactness": compactness,
        "hole_mass": mass + outer_volume * (sources.density - moving),
        "pace_squared": alpha**2
        * (8 * pi * (Abs(moving) if matter.has_ghosts else moving) + 2 * matter.stiffness()),
    }
    if matter.fluids:  # A fluid needs explicit steps, and is left out of the hole's mass.
        light = alpha / slices.radial_scale
        measured |= {"fastest_speed": light + Abs(beta), "fastest_decay": S.Zero}
        for own in matter.fluid_projections(g):
            measured["hole_mass"] -= outer_volume / 2 * (own.energy - own.ram - own.pressure)
    for name in ("tilt", "radial_scale", "angular_scale"):
        del measured[name]
    terms = {
        name: list(map(in_exterior_gauge, parts))
        for name, parts in _constraint_terms(g, sources).items()
    }
    diagnostics = balance(terms) | {name: in_exterior_gauge(e) for name, e in measured.items()}
    diagnostics["drift_squared"] = (evolution[tilt] / tilt) ** 2
    gauss = [name for name in diagnostics if name.startswith("gauss_")]
    # No wave reaches the outer boundary, so the fields are constant there.
    fields = [*evolution, *matter.fluid_fields]
    frozen = [condition(u, Eq(u.diff(t), 0)) for u in fields if u != tilt]
    system = System(
        evolution=evolution,
        given=[R],
        parameters={first_mass: 1.0} | edges.DAMPING | matter.parameters,
        left=Boundary(tuple(map(free, fields)), degree=EDGE_DEGREE),
        right=Boundary((dirichlet(tilt, infall), *frozen), degree=2),
        diagnostics=diagnostics,
        order=order,
        dissipation=dict.fromkeys(evolution, edges.damping(infall / R.diff(r))),
        roles=roles(g, matter, lapse_keeps_sign=True)
        | {"constraints": [*terms, *gauss], "incoming": []},
    )
    # A fluid needs the metric on ghost points too, where extrapolation may turn Z² negative.
    Z_squared = 2 * tilt - 1 + compactness
    return matter.with_fluids(
        system, g, lambda e: replaced(in_exterior_gauge(e), {Z_squared: greatest(Z_squared, 1e-3)})
    )
