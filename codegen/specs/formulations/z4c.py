"""Z4c (Hilditch et al. 2013): BSSN with constraint violations that propagate and are damped.

Θ and the connection constraint are the parts of Z_μ along the normal and on the slice. The field
that is stored as K is K − 2Θ, and the gauge conditions use that field too.
"""

from sympy import Expr, Symbol, exp

from ...language.system import field
from ..dynamics import Sources
from ..geometry import slices
from ..geometry.slices import Slice, r
from ..model import Formulation
from ..options import Number
from . import bssn, constraints

Theta, kappa = field("Theta", r, parity="even"), Symbol("damping")


def evolution(g: Slice, matter: Sources, sigma: int) -> dict[Expr, Expr]:
    rates = bssn.evolution(g, matter, sigma)
    # This is R + K² − K_ij K^ij − 16πρ.
    hamiltonian = -8 * exp(-5 * g.phi) * constraints.hamiltonian(g, matter)
    slope = g.conformal.raised(g.conformal.partial(Theta))
    rates[slices.K] += g.lapse * kappa * Theta - 2 * g.along_shift(Theta)
    for i, u in enumerate(g.symmetry.vector_fields(slices.Lambda)):
        rates[u] += 2 * g.lapse * (slope[i] - kappa * constraints.connection(g)[i])
    rates[Theta] = g.lapse * (hamiltonian / 2 - 2 * kappa * Theta) + g.along_shift(Theta)
    return rates


z4c = Formulation(
    "z4c",
    evolution,
    trace_excess=2 * Theta,
    options=[
        Number(kappa, "0.1/width", "κ₁, which damps the constraints; by default 0.1/σ", least=0)
    ],
)
