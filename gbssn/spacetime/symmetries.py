"""Choose the evolution for the symmetry of a job."""

from ..parameters.model import Parameters
from .rules.spacetime import Spacetime


def rules_of(p: Parameters) -> type[Spacetime]:
    if not p.is_axial:
        return Spacetime
    # A spherical run starts sooner without this import.
    from .axial.spacetime import AxialSpacetime

    return AxialSpacetime
