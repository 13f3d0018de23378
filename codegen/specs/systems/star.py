"""A boson star: a static slice, and two fields that turn as u(r) e^{iωt}, with no node.

The eigenvalue ω is carried as a field with no slope, so that every equation stays local.
"""

from sympy import Eq, S, Symbol

from ...boundaries import PARITY, condition, dirichlet
from ...system import System, backward, field
from ..dynamics import Varied
from ..formulations import bssn, constraints
from ..geometry.origin import regular
from ..geometry.slices import FLAT, alpha, conformally_flat, r
from .initial_data import psi

omega = field("omega", r, parity="even")
central_value = Symbol("central_value")


def boson_star(matter: Varied, *, order: int) -> System:
    assert matter.page.phase
    g = conformally_flat(psi, lapse=alpha)
    sources, (u, u_im) = matter.sources(g), matter.page.phase
    # At t = 0 the field is real, and its rate of change iωu is imaginary.
    momentum = g.physical.volume_over(FLAT) * omega * u / alpha
    at_rest = {v: S.Zero for pair in matter.momenta.items() for v in pair if v != u}
    at_rest[matter.momenta[u_im]] = momentum
    equations = {
        psi: constraints.hamiltonian(g, sources),
        alpha: bssn.extrinsic_trace(g, sources),
        u: matter.evolution(g)[matter.momenta[u]] + omega * momentum,
        omega: backward(omega.diff(r)),
    }
    at_origin = u - r * u.diff(r) / 2  # from the first point, half a cell out
    return System(
        constraints={v: regular(e.xreplace(at_rest)) for v, e in equations.items()},
        parameters={central_value: 0.0} | matter.settings.parameters,
        left=[PARITY, condition(omega, Eq(at_origin, central_value))],
        right=[dirichlet(psi, 1), dirichlet(alpha, 1), dirichlet(u), dirichlet(omega)],
        diagnostics={"imaginary_rate": momentum / psi**4},
        order=order,
    )
