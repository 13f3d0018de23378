"""The constraints as equations for a conformally flat slice with K = 0.

The caller gives Ψ, its exact slope, and Π = ψ² n^μ∂_μΨ. The Hamiltonian constraint then fixes
ψ = e^φ and, if the field is moving, the momentum constraint fixes Ã.
"""

from sympy import Expr, Symbol

from ..boundaries import PARITY, dirichlet, neumann
from ..system import System, backward, field
from . import constraints
from .geometry import FLAT, A_rr, conformally_flat, on_equator, r
from .matter import Scalar, mass, quartic

psi = field("psi", r, parity="even", offset=1, positive=True)
bare_mass, pole = Symbol("bare_mass"), field("pole", r, parity="even", positive=True)


def initial_data(
    scalar: Scalar, *, moving: bool, puncture: bool, order: int, parity: bool
) -> System:
    """With a `puncture`, the unknown is what is left of ψ without the given `pole`, M/2r."""
    total = psi + bare_mass / (2 * r) if puncture else psi
    g = conformally_flat(total, curvature=A_rr if moving else 0)
    matter = scalar.sources(g)

    given: list[Expr] = [pole] if puncture else []
    data: dict[Expr, Expr] = {bare_mass: 2 * r * pole}
    momenta: dict[str, Expr] = {}
    for Psi, Xi in scalar.components.items():
        slope = field(f"{Psi.name}_slope", r, parity="odd")
        Pi = field(Psi.name.replace("Psi", "Pi"), r, parity="even")
        given += [Psi, slope, Pi]
        data |= {Psi.diff(r): slope, Xi: total.xreplace(data) ** 4 * Pi}
        momenta |= {Xi.name: Xi, Xi.name.replace("Xi", "rate"): Pi / total**2}

    equations = {psi: on_equator(constraints.hamiltonian(g, matter)).xreplace(data)}
    # By Gauss's theorem, M_ADM is the bare mass less 2∫Δψ r² dr; the constraint gives Δψ.
    source = 2 * r**2 * (equations[psi] - on_equator(FLAT.laplacian(total)).xreplace(data))
    origin, infinity = [neumann(psi)], [dirichlet(psi, 1)]
    if moving:
        # A first-order equation, integrated outwards from its regular singular point.
        momentum = on_equator(constraints.momentum(g, matter)).xreplace(data)
        equations[A_rr] = momentum.xreplace({A_rr.diff(r): backward(A_rr.diff(r))})
        origin.append(dirichlet(A_rr))
        infinity.append(dirichlet(A_rr))
    measured = {"phi": g.phi, "A_thth": g.A[1, 1] / r**2, "adm_mass_per_radius": source, **momenta}
    return System(
        constraints=equations,
        given=given,
        parameters={mass: 0.0, quartic: 0.0},
        left=PARITY if parity else origin,
        right=infinity,
        diagnostics={name: e.xreplace(data) for name, e in measured.items()},
        order=order,
    )
