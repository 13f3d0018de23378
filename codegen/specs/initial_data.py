"""The constraints as equations for a conformally flat slice with K = 0.

The caller gives Ψ, its exact slope, and Π = ψ² n^μ∂_μΨ. The Hamiltonian constraint then fixes
ψ = e^φ and, if the field is moving, the momentum constraint fixes Ã.
"""

from sympy import Expr, log, sympify

from ..boundaries import PARITY, dirichlet, neumann
from ..system import System, backward, field
from . import constraints
from .geometry import FLAT, A_rr, Slice, on_equator, r, radial, spherical
from .matter import Scalar, mass, quartic

psi = field("psi", r, parity="even", offset=1, positive=True)


def initial_data(scalar: Scalar, *, moving: bool, order: int, parity: bool) -> System:
    curvature = A_rr if moving else sympify(0)
    g = Slice(
        phi=log(psi),
        conformal=FLAT,
        K=sympify(0),
        A=spherical(curvature, -curvature / 2),
        Lambda=radial(0),
        lapse=sympify(1),
        shift=radial(0),
    )
    matter = scalar.sources(g)

    given: list[Expr] = []
    data: dict[Expr, Expr] = {}
    momenta: dict[str, Expr] = {}
    for Psi, Xi in scalar.components.items():
        slope = field(f"{Psi.name}_slope", r, parity="odd")
        Pi = field(Psi.name.replace("Psi", "Pi"), r, parity="even")
        given += [Psi, slope, Pi]
        data |= {Psi.diff(r): slope, Xi: psi**4 * Pi}
        momenta[Xi.name] = data[Xi]

    equations = {psi: on_equator(constraints.hamiltonian(g, matter)).xreplace(data)}
    origin, infinity = [neumann(psi)], [dirichlet(psi, 1)]
    if moving:
        # A first-order equation, integrated outwards from its regular singular point.
        momentum = on_equator(constraints.momentum(g, matter)).xreplace(data)
        equations[A_rr] = momentum.xreplace({A_rr.diff(r): backward(A_rr.diff(r))})
        origin.append(dirichlet(A_rr))
        infinity.append(dirichlet(A_rr))
    return System(
        constraints=equations,
        given=given,
        parameters={mass: 0.0, quartic: 0.0},
        left=PARITY if parity else origin,
        right=infinity,
        diagnostics={"phi": g.phi, "A_thth": g.A[1, 1] / r**2, **momenta},
        order=order,
    )
