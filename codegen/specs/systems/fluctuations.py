"""The equations of a universe, and the first slice of a curvature fluctuation in it.

The slice has K = −3H and the metric exp(2ζ) times the universe's. Outside the Hubble radius the
growing mode has Ã ∝ the trace-free Ricci tensor, and the constraints then give the matter. The
other terms of the gradient expansion change the result at second order in its parameter ε.
"""

from dataclasses import replace

from sympy import Expr, S, Symbol, exp, pi, sqrt

from ...algebra.opaque import Held
from ...algebra.trees import replaced
from ...errors import SpecError
from ...language.boundaries import PARITY, Boundary
from ...language.system import System, field
from ..cosmology import PLAIN, Universe, copy_of, hubble, hubble_slope
from ..dynamics import Dynamics
from ..formulations import constraints
from ..geometry.origin import regular
from ..geometry.slices import Slice, phi, r, spherical

zeta = field("zeta", r, parity="even")
entry_hubble, entry_field = Symbol("hubble_entry"), Symbol("field_entry")


def _closed(
    universe: Universe, name: str, others: dict[Expr, Expr], density: Expr, momentum: Expr
) -> tuple[dict[Expr, Expr], dict[Expr, Expr]]:
    """Return pointwise fields, and the matter's fields that have this density and momentum.

    `others` gives φ and the fields with a Lagrangian. The fluid makes up the rest, or else the
    first field's momentum does.
    """
    matter, volume = universe.matter, exp(6 * others[phi])
    of_fields = universe.homogeneous(replace(matter, fluids=()).sources(PLAIN).density)
    for fluid in matter.fluids:
        E = Held(density - replaced(of_fields, others))
        steps, D = fluid.unheated(E, momentum, name)
        own = {fluid.tau: E - D, fluid.S: momentum, fluid.D: D}
        return steps, others | {u: volume * own[u] for u in fluid.law.conserved}
    if not matter.fields or (
        inertia := of_fields.diff(Xi := matter.momenta[matter.fields[0]], 2)
    ).has(Xi):
        raise SpecError(
            "a universe needs a fluid, or a field whose energy is quadratic in its rate"
        )
    kinetic = density - replaced(of_fields, others | {Xi: S.Zero})
    return {}, others | {Xi: sqrt(2 * kinetic / replaced(inertia, others))}


def _required(g: Slice, universe: Universe) -> tuple[Expr, Expr]:
    """Return the energy density and the momentum density that the constraints require."""
    vacuum = replace(universe.matter, fluids=()).sources(g)
    vacuum = replace(vacuum, density=S.Zero, momentum=0 * vacuum.momentum)
    psi = exp(g.phi)
    density = -constraints.hamiltonian(g, vacuum) / (2 * pi * psi**5)
    return regular(density), regular(constraints.momentum(g, vacuum) / (8 * pi * psi**8))


def fluctuation(matter: Dynamics, *, order: int) -> System:
    """Return the universe's evolution, with two sets of diagnostics.

    Each `entry_NAME` is a field of the universe when a = 1, at the given H and first scalar field.
    Every other diagnostic is a field of the slice that has the given ζ.
    """
    universe = Universe(matter)
    matter = universe.matter
    waves = [u for entry in matter.present for u in matter.variables(entry)]
    at_entry = dict.fromkeys((phi, *waves), S.Zero) | dict.fromkeys(waves[:1], entry_field)
    steps, at_entry = _closed(universe, "entry", at_entry, 3 * entry_hubble**2 / (8 * pi), S.Zero)

    total, shear = field("phi_total", r, parity="even"), field("shear", r, parity="even")
    g = replace(PLAIN, phi=zeta / 2 + Symbol("log_scale") / 2)
    # With constant w, Ã grows as 1/a²H. Only a fluid can carry the momentum that goes with it.
    source = g.conformal.trace_free(g.ricci)[1, 1] / r**2 * exp(-4 * total)
    growing = regular(source) / (hubble - hubble_slope / hubble) if matter.fluids else S.Zero
    density, momentum = (
        e.xreplace({Symbol("log_scale"): 2 * copy_of(phi)})
        for e in _required(replace(g, A=spherical(-2 * shear, shear)), universe)
    )
    energy, flux = field("needed_E", r, parity="even"), field("needed_J", r, parity="odd")
    momenta = set(matter.momenta.values())
    others = {phi: total} | {u: copy_of(u) * (exp(3 * zeta) if u in momenta else 1) for u in waves}
    more, fields = _closed(universe, "slice", others, energy, flux)
    pointwise = {total: copy_of(phi) + zeta / 2, shear: growing, energy: density, flux: momentum}
    return System(
        evolution=universe.rates,
        given=[zeta],
        pointwise=universe.pointwise | pointwise | steps | more,
        parameters={entry_hubble: 1.0, entry_field: 0.0} | matter.parameters,
        left=PARITY,
        right=Boundary(degree=2),
        diagnostics={
            "hubble_rate": hubble,
            "deceleration": -1 - hubble_slope / hubble**2,
            **{f"entry_{copy_of(u).name}": at_entry[u] for u in universe.own_rates},
            **{u.name: e for u, e in fields.items()},
            "A_thth": shear,
            "A_rr": -2 * shear,
        },
        order=order,
    )
