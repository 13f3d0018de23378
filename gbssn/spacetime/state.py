"""What a spacetime keeps from its initial data, and from the slices behind it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..evolution import state
from ..evolution.grids import Layout, Zone
from .bounces import Bounces
from .charges import Accretion
from .formation import Formation
from .peaks import Peak


@dataclass(frozen=True)
class Scales:
    """What the initial data fix for the whole run."""

    layout: Layout
    extent: float
    width: float
    star_frequency: float | None
    adm_mass: float
    envelope: float = 0.0  # the r beyond which the data are negligible, if the run needs that
    zones: tuple[Zone, ...] = ()  # The grid resolves these; without any, the extent and the width.
    arrival: float = 0.0  # No wave from further out can set the largest central density.


class Cut(NamedTuple):
    """Outer points of the whole grid, which a run that wants only the centre can do without."""

    dropped: int = 0
    spoilt: int = 0  # those, and the ones that their lack may reach


WHOLE = Cut()


class Strain(NamedTuple):
    """The largest so far of each."""

    hamiltonian_terms: float = 0.0
    momentum_terms: float = 0.0
    hamiltonian: float = 0.0  # as a share of the size of its terms
    momentum: float = 0.0
    roughness: float = 0.0  # of the matter's fields, as a share of their size


class Hole(NamedTuple):
    """When and where it was excised, and its mass then; and how it has grown of late."""

    time: float
    mass: float
    pole: float  # the r towards which the grid's points crowd
    edge: float
    noted_age: float = 0.0
    noted_mass: float = 0.0
    earlier: float = 0.0  # the mass that was noted before that


class Past(NamedTuple):
    peaks: tuple[Peak, ...]
    proper_time: float = 0.0
    proper_step: float = 0.0
    earlier_step: float = 0.0  # in coordinate time: the one before the last
    last_lapse: float = 0.0  # at the centre, one and two slices back
    earlier_lapse: float = 0.0
    largest_density: float = 0.0
    largest_field: float = 0.0
    # When these were first established.
    dispersal_time: float = math.inf
    horizon_time: float = math.inf
    strain: Strain = Strain()
    heaviest_horizon: float = 0.0
    least_lapse: float = 1.0  # at the centre
    bounces: Bounces = Bounces()
    hole: Hole | None = None
    older_steps: tuple[float, ...] = (0.0, 0.0, 0.0)  # These precede `earlier_step`, newest first.
    largest_compactness: float = 0.0
    formation: Formation = Formation()
    accretion: Accretion | None = None


State = state.State[Past]


def proper_step(now: State, dt: float, lapse: float, new_lapse: float) -> float:
    """∫α dt over a step, from the cubic through the central lapse on the last four slices."""
    total, past = dt * (lapse + new_lapse) / 2, now.memory
    if a := now.time_step:
        slopes = [(new_lapse - lapse) / dt, (lapse - past.last_lapse) / a]
        bend = (slopes[0] - slopes[1]) / (dt + a)
        total -= bend * dt**3 / 6
        if b := past.earlier_step:
            earlier_bend = (slopes[1] - (past.last_lapse - past.earlier_lapse) / b) / (a + b)
            total -= (bend - earlier_bend) / (dt + a + b) * dt**3 * (dt / 12 + a / 6)
    return total
