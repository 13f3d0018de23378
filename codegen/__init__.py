"""The compiler. These names are the vocabulary of a spec; `gbssn.build` compiles one."""

from .boundaries import PARITY, PERIODIC, condition, dirichlet, free, neumann, outgoing, robin
from .errors import SpecError
from .pipeline import cython_source
from .stencils import stencil
from .system import System, backward, field, forward, independent_residuals, t, upwind

__all__ = [
    "PARITY",
    "PERIODIC",
    "SpecError",
    "System",
    "backward",
    "condition",
    "cython_source",
    "dirichlet",
    "field",
    "forward",
    "free",
    "independent_residuals",
    "neumann",
    "outgoing",
    "robin",
    "stencil",
    "t",
    "upwind",
]
