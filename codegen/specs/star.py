"""A boson star: a static slice, and a field Ψ(r) e^{iωt} with no node.

The eigenvalue ω is carried as a field with no slope, so that every equation stays local.
"""

from sympy import Eq, Symbol

from ..boundaries import PARITY, condition, dirichlet
from ..system import System, backward, differentiated, field
from . import bssn, constraints
from .geometry import FLAT, alpha, conformally_flat, on_equator, r
from .initial_data import psi
from .matter import Scalar, mass, quartic

omega = field("omega", r, parity="even")
central_value = Symbol("central_value")


def boson_star(scalar: Scalar, *, order: int) -> System:
    g = conformally_flat(psi, lapse=alpha)
    matter = scalar.sources(g)
    (Psi, Xi), (Psi_im, Xi_im) = scalar.components.items()
    # At t = 0 the field is real, and its rate of change iωΨ is imaginary.
    momentum = g.physical.volume_over(FLAT) * omega * Psi / alpha
    at_rest = {Psi_im: 0, Xi: 0, Xi_im: momentum}
    equations = {
        psi: constraints.hamiltonian(g, matter),
        alpha: bssn.extrinsic_trace(g, matter),
        Psi: scalar.evolution(g)[Xi] + omega * momentum,
        omega: backward(omega.diff(r)),
    }
    at_origin = Psi - r * Psi.diff(r) / 2  # from the first point, half a cell out
    return System(
        constraints={
            u: differentiated(on_equator(e).xreplace(at_rest)) for u, e in equations.items()
        },
        parameters={central_value: 0.0, mass: 1.0, quartic: 0.0},
        left=[PARITY, condition(omega, Eq(at_origin, central_value))],
        right=[dirichlet(psi, 1), dirichlet(alpha, 1), dirichlet(Psi), dirichlet(omega)],
        diagnostics={"Pi_im": momentum / psi**4},
        order=order,
    )
