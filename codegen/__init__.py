"""The compiler. These names are the vocabulary of a spec; `gbssn.build` compiles one."""

from .boundaries import PARITY, PERIODIC, condition, dirichlet, free, neumann, outgoing, pole, robin
from .errors import SpecError
from .explain import explain
from .reductions import at, integral, maximum, minimum
from .stencils import stencil
from .system import System, backward, field, forward, t, upwind
from .tensors import Metric, diagonal

__all__ = [
    "PARITY",
    "PERIODIC",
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
    "stencil",
    "t",
    "upwind",
]
