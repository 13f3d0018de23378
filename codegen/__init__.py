"""This is the PDE compiler. A spec uses these names, and `gbssn.build` compiles it."""

from .errors import SpecError
from .language.bias import backward, forward
from .language.boundaries import (
    PARITY,
    PERIODIC,
    condition,
    dirichlet,
    free,
    neumann,
    outgoing,
    pole,
    robin,
)
from .language.conservation import ConservationLaw, root
from .language.reductions import at, integral, maximum, minimum
from .language.stencils import stencil
from .language.system import System, field, t, upwind
from .language.tensors import Metric, diagonal
from .show.explain import explain

__all__ = [
    "PARITY",
    "PERIODIC",
    "ConservationLaw",
    "Metric",
    "SpecError",
    "System",
    "at",
    "backward",
    "condition",
    "diagonal",
    "dirichlet",
    "explain",
    "field",
    "forward",
    "free",
    "integral",
    "maximum",
    "minimum",
    "neumann",
    "outgoing",
    "pole",
    "robin",
    "root",
    "stencil",
    "t",
    "upwind",
]
