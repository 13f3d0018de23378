"""The equations that a set of parameters would run, for print."""

from ..parameters.model import Parameters
from ..parameters.reading import load_parameters
from ..parameters.writing import stored
from .kernels import evolution_description


def equations(parameters: Parameters | None = None) -> str:
    """A LaTeX document: the equations, the boundary rules and the differences."""
    from ..kernels.compiler import described_latex

    p = parameters or load_parameters()
    p.require_spherical("the document of the equations")
    return described_latex(*evolution_description(p), stored(p))
