"""Which rules a spacetime follows."""

from ..parameters.model import Parameters
from .spacetime import Spacetime


def rules_of(p: Parameters) -> type[Spacetime]:
    if not p.is_axial:
        return Spacetime
    from .axial.spacetime import AxialSpacetime  # a spherical run starts sooner without it

    return AxialSpacetime
