"""The evolution outside an excised black hole in an expanding universe.

Each r keeps its areal radius, and the slices keep K = −3H. The geometry then consists of the rate
n·∇R = (H + V)R and the slope Γ = s·∇R. Both are advected along the normal, which leaves the grid at
both ends. The lapse is held at 1 on the excision boundary, so it cannot collapse in the hole.
"""

from dataclasses import replace

from sympy import Abs, Expr, S, Symbol, cancel, expand, pi

from ...algebra.opaque import greatest
from ...algebra.regroup import multiplied_out
from ...algebra.trees import replaced
from ...language.bias import differentiated
from ...language.boundaries import Boundary, dirichlet, free
from ...language.system import System, field, t
from ...language.tensors import Metric, tensor
from ..cosmology import Universe, hubble, hubble_slope
from ..dynamics import Dynamics, Sources
from ..formulations import bssn
from ..geometry import edges
from ..geometry.origin import regular
from ..geometry.slices import (
    GENERIC,
    alpha,
    angular_scale,
    beta,
    line_element,
    on_equator,
    r,
    radial,
    radial_scale,
    spherical,
)
from ..geometry.spheres import Spheres
from .diagnostics import balance, mass_per_radius, observed, roles
from .exterior import R, codazzi_terms, conformal_variables

# With extrapolation of a higher degree, a scalar field is unstable at the excision boundary.
_EDGE_DEGREE = 3
V, Gamma = field("peculiar_rate", r), field("areal_slope", r)
U = (hubble + V) * R
_GAUGE = {beta: -alpha * U / R.diff(r), radial_scale: R.diff(r) / Gamma, angular_scale: R / r}
SLICE = replace(GENERIC, K=-3 * hubble, A=spherical(2 * V * radial_scale**2, -V * angular_scale**2))


def _in_gauge(expression: Expr) -> Expr:
    short = multiplied_out(differentiated(on_equator(expression)))
    return regular(differentiated(replaced(short, _GAUGE)).xreplace({hubble.diff(r): 0}))


def _geometry(matter: Dynamics) -> dict[Expr, Expr]:
    """Return ∂_t of V and of Γ, from Einstein's equations for the Hessian of R."""
    rate, (normal, mixed, across) = field("rate", r), map(Symbol, ("T_nn", "T_ns", "T_ss"))
    shift, scale = -alpha * rate / R.diff(r), R.diff(r) / Gamma
    down = line_element(alpha, radial(shift), spherical(scale**2, 1)).down[:2, :2]
    metric = Metric(tensor([list(map(cancel, row)) for row in down]), (t, r))
    frame = tensor([[1 / alpha, -shift / alpha], [0, 1 / scale]])
    dual = tensor([[-1, 0], [0, 1]]) @ frame @ metric.down
    stress = dual.T @ tensor([[normal, mixed], [mixed, across]]) @ dual
    laws = (frame @ Spheres(metric, R, stress).hessian_law @ frame.T)[0]
    fixed = dict.fromkeys((R.diff(t), R.diff(t, 2), R.diff(t, r)), S.Zero)
    T, g = matter.sources(SLICE), SLICE
    known = {rate: U, normal: T.density, mixed: -T.momentum[0] / radial_scale}
    known[across] = T.stress[0, 0] * g.physical.up[0, 0]
    found = []
    for law, u in zip(laws, (rate, Gamma), strict=True):
        law = expand(law.xreplace(fixed))
        found.append(expand(-law.xreplace({u.diff(t): 0}) / law.diff(u.diff(t))).xreplace(known))
    return {V: _in_gauge(found[0] / R - hubble_slope), Gamma: _in_gauge(found[1])}


def _slicing(sources: Sources) -> Expr:
    """Return ∂_t(K + 3H), in the ADM form. Far from the hole, errors in ρ then decay."""
    g = SLICE
    curvature = g.physical.trace(g.physical.ricci) + 2 * g.K**2 / 3 - g.conformal.square(g.A)
    hamiltonian = curvature - 16 * pi * sources.density
    return bssn.extrinsic_trace(g, sources) + alpha * hamiltonian + 3 * hubble_slope


def accretion(matter: Dynamics, *, order: int) -> System:
    g, universe, sources = SLICE, Universe(matter), matter.sources(SLICE)
    evolution = _geometry(matter) | {u: _in_gauge(e) for u, e in matter.evolution(g).items()}
    measured = observed(g, matter, sources) | conformal_variables(g)
    measured |= universe.diagnostics(g, sources, (hubble + V) * g.areal_radius)
    speed = Abs(alpha) / radial_scale + Abs(beta)
    mass = measured["misner_sharp_mass"]
    measured |= {"hole_mass": mass, "fastest_speed": speed, "fastest_decay": S.Zero}
    # The flow is nearly steady, however strong it is.
    measured["pace_squared"] = 2 * hubble**2 + 2 * alpha**2 * matter.stiffness()
    measured["drift_squared"] = (evolution[Gamma] / Gamma) ** 2
    for name in ("alpha", "radial_scale", "angular_scale"):
        del measured[name]
    slope = g.areal_radius.diff(r)
    of_universe = hubble**2 * g.areal_radius**3 / 2
    share, matter_slope = (mass - of_universe) / g.areal_radius, mass_per_radius(g, sources)
    excess = (of_universe.diff(r) - matter_slope) / slope
    terms = {"hamiltonian": [g.areal_radius * share.diff(r) / slope, share, excess]}
    terms["momentum"] = codazzi_terms(g, sources)
    terms = {name: list(map(_in_gauge, parts)) for name, parts in terms.items()}
    outflow = list(map(free, [*evolution, *matter.fluid_fields]))
    system = System(
        evolution=evolution,
        constraints={alpha: _in_gauge(_slicing(sources))},
        given=[R],
        parameters={edges.epsilon: edges.DAMPING[edges.epsilon]} | matter.parameters,
        left=Boundary((*outflow, dirichlet(alpha, 1)), degree=_EDGE_DEGREE),
        right=Boundary((*outflow, dirichlet(alpha, 1)), degree=2),
        diagnostics=balance(terms) | {name: _in_gauge(e) for name, e in measured.items()},
        order=order,
        dissipation=dict.fromkeys(evolution, edges.epsilon * _in_gauge(speed)),
        roles=roles(g, matter, True, is_expanding=True) | {"constraints": [*terms], "incoming": []},
    )
    # A fluid needs the metric on ghost points too, where extrapolation may turn Γ negative.
    system = matter.with_fluids(
        system, g, lambda e: _in_gauge(e).xreplace({Gamma: greatest(Gamma, 1e-3)})
    )
    return universe.added_to(system)
