"""Print the equations that a set of parameters would run."""

from ...parameters.model import Parameters
from ...parameters.reading import load_parameters
from ...parameters.writing import stored
from ..kernels import evolution_description


def equations(parameters: Parameters | None = None) -> str:
    """Return a LaTeX document with a model's equations, boundary conditions and stencils.

    Args:
        parameters: What `load_parameters` returned. No kernel is compiled for them.

    Returns:
        The text of the document.

    Example:
        >>> text = gbssn.equations(gbssn.load_parameters(overrides={"matter.model": "proca"}))
    """
    from ...kernels.compiler import described_latex

    p = parameters or load_parameters()
    p.require_spherical("the document of the equations")
    return described_latex(*evolution_description(p), stored(p))
