"""Which rules a spacetime follows."""

from ..parameters.model import Parameters
from .axial.spacetime import AxialSpacetime
from .spacetime import Spacetime


def rules_of(p: Parameters) -> type[Spacetime]:
    return AxialSpacetime if p.is_axial else Spacetime
