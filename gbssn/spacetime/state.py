"""What a run keeps from its initial data, and from its earlier slices."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..evolution import state
from ..evolution.grids import Layout, Zone
from .holes.charges import Accretion
from .holes.formation import Formation
from .measure.bounces import Bounces
from .measure.peaks import Peak


@dataclass(frozen=True)
class Scales:
    """The lengths and masses that the initial data fix for the whole run."""

    layout: Layout
    extent: float
    width: float
    star_frequency: float | None
    adm_mass: float
    # Beyond this r the data are negligible. It is zero if the run does not need it.
    envelope: float = 0.0
    zones: tuple[Zone, ...] = ()  # The grid resolves these; without any, the extent and the width.
    arrival: float = 0.0  # No wave from further out can set the largest central density.
    numbers: dict[str, Any] | None = None  # The data give these better than a grid can.
    entry_scale: float = 1.0  # A universe has this scale factor at horizon entry.


class DroppedPoints(NamedTuple):
    """The numbers of outer points that are dropped by a run that needs only the centre.

    They are counted on the largest grid of the layout.
    """

    dropped: int = 0
    spoilt: int = 0  # This also counts the points that the missing ones may affect.


WHOLE = DroppedPoints()


class ConstraintViolation(NamedTuple):
    """The largest constraint violations so far, with the largest sizes of their terms."""

    hamiltonian_terms: float = 0.0
    momentum_terms: float = 0.0
    hamiltonian: float = 0.0  # A violation is a share of the size of the constraint's terms.
    momentum: float = 0.0
    # This is the matter's high-order difference, as a share of its fields' size.
    roughness: float = 0.0


class Excision(NamedTuple):
    """When and where a hole was excised, its mass then, and its recent growth."""

    time: float
    mass: float
    pole: float  # The grid's points crowd towards this r.
    edge: float
    noted_age: float = 0.0
    noted_mass: float = 0.0
    earlier: float = 0.0  # This mass was noted before `noted_mass`.
    growth: tuple[tuple[float, float], ...] = ()  # These are the last three times and masses noted.


class Focus(NamedTuple):
    """A place on the axis round which an axisymmetric grid crowds its points and rays.

    It adds `weight`/(grid.spacing·√(d² + `width`²)) points per unit length at a distance d.
    """

    z: float
    width: float
    weight: float

    @property
    def cell(self) -> float:
        """The size of its smallest cell, in units of grid.spacing."""
        return self.width / self.weight / (1 if self.z else 2)


class ClosedSurface(NamedTuple):
    """A surface of revolution round a point of the axis. Off the equator it has a mirror image."""

    centre: float
    radii: tuple[float, ...]  # These are its distances from there, at evenly spaced angles.
    mass: float  # This is its irreducible mass.


class Holes(NamedTuple):
    """What an axisymmetric run keeps of its black holes, once it follows them as punctures."""

    since: float  # It has done so from this time on.
    first_mass: float  # Each hole had this mass then.
    surface: ClosedSurface  # This is the outermost horizon that was found last.
    seen: float  # It was found at this time.
    common_from: float = math.inf  # From this time on, one horizon has enclosed everything.
    common_step: int = 0
    noted_mass: float = 0.0  # That horizon had this mass when its ringing had died away.

    def age(self, time: float) -> float:
        """Return the time for which the holes have been followed, in units of their mass."""
        return (time - self.since) / self.first_mass


class RunMemory(NamedTuple):
    peaks: tuple[Peak, ...]
    proper_time: float = 0.0
    proper_step: float = 0.0
    earlier_step: float = 0.0  # This is the step in coordinate time before the last one.
    last_lapse: float = 0.0  # These are the central lapses one and two slices back.
    earlier_lapse: float = 0.0
    largest_density: float = 0.0
    largest_field: float = 0.0
    # These are the times at which the dispersal and the horizon were first seen.
    dispersal_time: float = math.inf
    horizon_time: float = math.inf
    violation: ConstraintViolation = ConstraintViolation()
    heaviest_horizon: float = 0.0
    least_lapse: float = 1.0  # This is the least at the centre.
    bounces: Bounces = Bounces()
    hole: Excision | None = None
    older_steps: tuple[float, ...] = (0.0, 0.0, 0.0)  # These precede `earlier_step`, newest first.
    largest_compactness: float = 0.0
    formation: Formation = Formation()
    accretion: Accretion | None = None
    added_mass: float = 0.0  # This is the most that the limits on a fluid's primitives have added.
    # These belong to a fluctuation in a universe.
    has_rebounded: bool = False
    horizon_type: str | None = None
    # These belong to axisymmetry.
    focus: Focus | None = None
    rays: int | None = None  # The grid has so many without its focus, if not those of the job.
    holes: Holes | None = None


State = state.State[RunMemory]


def inner_part(now: State, layout: Layout, before: int, dropped: int) -> State:
    """Return a state that lacks `before` outer points, with `dropped` of them missing in all."""
    if dropped == before:
        return now
    kept = layout.kept(layout.whole_size(now.u.shape[1], before), dropped)
    return now._replace(u=now.u[:, :kept].copy())
