"""The constraints as equations for a conformally flat slice with K = 0.

The caller gives each field u of the matter, its exact slope, and Π = ψ² n^μ∂_μu. The Hamiltonian
constraint then fixes ψ = e^φ and, if the matter is moving, the momentum constraint fixes Ã.
A vector adds Gauss's law.

Data may be given in the areal radius R = ψ²r instead. Then Π = √γ_RR n^μ∂_μu, and the same
equations, written over R, also say at which r each R lies.
"""

from sympy import Expr, Symbol

from ...boundaries import PARITY, dirichlet, neumann
from ...errors import SpecError
from ...system import System, backward, field
from ..dynamics import Dynamics, Varied
from ..formulations import constraints
from ..geometry.origin import regular
from ..geometry.slices import FLAT, A_rr, conformally_flat, r
from ..model import MatterField

psi = field("psi", r, parity="even", offset=1, positive=True)
bare_mass, pole = Symbol("bare_mass"), field("pole", r, parity="even", positive=True)


def _slope(entry: MatterField) -> Expr:
    return field(f"{entry.name}_slope", r, parity="odd" if entry.field.parity == "even" else "even")


def _from_areal(matter: Dynamics) -> dict[Expr, Expr]:
    """The isotropic radius and what is given in it, once the coordinate stands for R."""
    radius = r / psi**2
    stretch = 1 / radius.diff(r)  # dR/dr
    rules = {
        r: radius,
        psi.diff(r): stretch * psi.diff(r),
        psi.diff(r, 2): stretch * (stretch * psi.diff(r)).diff(r),
        backward(A_rr.diff(r)): stretch * backward(A_rr.diff(r)),
        psi: psi,
        A_rr: A_rr,
    }
    for entry in matter.present:
        u, weight = entry.field, (r / radius) ** entry.power  # the shape is the scalar
        rules[u] = weight * u
        rules[_slope(entry)] = stretch * (weight * u).diff(r).xreplace({u.diff(r): _slope(entry)})
        rules[entry.companion("Pi")] = stretch * weight * entry.companion("Pi")
    return rules


def initial_data(
    matter: Dynamics, *, moving: bool, puncture: bool, order: int, parity: bool, areal: bool = False
) -> System:
    """With a `puncture`, the unknown is what is left of ψ without the given `pole`, M/2r."""
    total = psi + bare_mass / (2 * r) if puncture else psi
    g = conformally_flat(total, curvature=A_rr if moving else 0)
    sources = matter.sources(g)

    given: list[Expr] = [pole] if puncture else []
    data: dict[Expr, Expr] = {bare_mass: 2 * r * pole}
    momenta: dict[str, Expr] = {}
    for entry in matter.present:
        data[entry.field.diff(r)] = _slope(entry)
        given += [entry.field, _slope(entry)]
        if isinstance(matter, Varied):
            Xi, rate, Pi = map(entry.companion, ("Xi", "rate", "Pi"))
            given.append(Pi)
            data[Xi] = total.xreplace(data) ** 4 * Pi
            momenta |= {Xi.name: Xi, rate.name: Xi / total**6}

    origin, infinity, laws = [neumann(psi)], [dirichlet(psi, 1)], {}
    for A, law in matter.gauss(g).items():
        assert isinstance(matter, Varied)
        Xi, Pi = A.companion("Xi"), A.companion("Pi")
        if matter.action.is_massive(A.parts):
            unknown, data[Xi.diff(r)] = A.potential, (total**4 * Pi).diff(r).xreplace(data)
        else:  # the potential is gauge, and the electric field is not free
            unknown, law = Xi, law.xreplace({Xi.diff(r): backward(Xi.diff(r))})
            given[given.index(Pi)] = A.potential
            del data[Xi], momenta[Xi.name]
        laws[unknown] = law
        origin.append(neumann(unknown) if unknown.parity == "even" else dirichlet(unknown))
        infinity.append(dirichlet(unknown))

    laws = {psi: constraints.hamiltonian(g, sources), **laws}
    equations = {u: regular(law).xreplace(data) for u, law in laws.items()}
    # By Gauss's theorem, M_ADM is the bare mass less 2∫Δψ r² dr; the constraint gives Δψ.
    source = 2 * r**2 * (equations[psi] - regular(FLAT.laplacian(total)).xreplace(data))
    if moving:
        # A first-order equation, integrated outwards from its regular singular point.
        momentum = regular(constraints.momentum(g, sources)).xreplace(data)
        equations[A_rr] = momentum.xreplace({A_rr.diff(r): backward(A_rr.diff(r))})
        origin.append(dirichlet(A_rr))
        infinity.append(dirichlet(A_rr))
    measured = {"phi": g.phi, "A_thth": g.A[1, 1] / r**2, "adm_mass_per_radius": source, **momenta}
    measured = {name: e.xreplace(data) for name, e in measured.items()}
    if areal:
        if len(laws) > 1:
            raise SpecError("a vector's data cannot be given in the areal radius")
        rules = _from_areal(matter)
        equations = {u: equation.xreplace(rules) for u, equation in equations.items()}
        measured = {f"isotropic_{u.name}": rules[u] for u in (r, *given)}
    return System(
        constraints=equations,
        given=given,
        parameters=matter.settings.parameters,
        left=PARITY if parity else origin,
        right=infinity,
        diagnostics=measured,
        order=order,
    )
