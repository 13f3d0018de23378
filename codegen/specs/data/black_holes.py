"""Black holes at a moment of time symmetry."""

from sympy import Symbol, erf, pi, sqrt

from ...language.tensors import Tensor, diagonal
from .. import Data, Number, Puncture, r, rho, z
from ..data_page import unit_area
from ..model import dimension
from .pulses import GAUSSIAN, LENGTHS, PULSE

M, separation = Symbol("black_hole_mass"), Symbol("separation")
MASS = Number(M, 1.0, "M, the black hole's mass; or the bare mass of each", least=1e-30)
# Each puncture of a pair is smoothed over this radius, which lies well inside its horizon.
FILLING = M / 10

# In D dimensions this is Tangherlini's solution. For D = 4, ψ = 1 + M/2r.
schwarzschild = Data(
    "schwarzschild",
    puncture=Puncture(M, 1 + 4 * pi * M / ((dimension - 2) * unit_area * r ** (dimension - 3))),
    shape=GAUSSIAN,
    options=[*PULSE, MASS],
    amplitude=0,
    lengths=LENGTHS,
)


def two_holes() -> Tensor:
    """Return ψ⁴ times the flat metric, with each M/2r in ψ that of a small Gaussian ball."""
    distances = (sqrt(rho**2 + (z + side * separation * M / 2) ** 2) for side in (-1, 1))
    psi = 1 + sum(M * erf(distance / FILLING) / (2 * distance) for distance in distances)
    return diagonal(1, 1, 1) * psi**4


brill_lindquist = Data(
    "brill-lindquist",
    metric=two_holes,
    is_exact=True,
    holes=(separation * M / 2, M),
    options=[
        Number(separation, 1.5, "The distance between two holes, in bare masses", least=0, most=20),
        MASS,
    ],
    # The grid crowds round the holes by itself, so these lengths are those of their remnant.
    lengths=((separation / 2 + 4) * M, 6 * M),
    grid_lengths=(4 * M, 2 * M),
    angles=8,
    defaults={"matter.model": "vacuum", "initial.lapse": "pre-collapsed"},
)
