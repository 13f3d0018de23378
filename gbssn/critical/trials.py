"""One run of a search: its side of the threshold, and enough of its states to restart near it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np

from ..evolution.state import blend
from ..numerics.arrays import Array
from ..numerics.line.stretches import Kind
from ..parameters.model import Parameters
from ..spacetime.measure.reading import Reading
from ..spacetime.roles import Roles
from ..spacetime.rules.limits import INSIDE, LONGEST_STRETCH, Limit
from ..spacetime.rules.spacetime import STEPS_A_LOOK, Spacetime
from ..spacetime.state import WHOLE, DroppedPoints, Scales, State, inner_part
from .masses import aged_mass

NO_SERIES = np.empty((0, 3))
_MOST_STATES = 64  # A run keeps at most this many states. More would shorten a restart by under 2%.
_STEPS_A_WEIGHING = 16  # The mass of a critical star is measured once in this many steps.
# These multiples of the radius of the largest 2m/R hold nearly all of a star.
_STAR_RADII = np.array([3.0, 4.0])
# Between these shares of its length, a type I run has shed the rest and has not begun to collapse.
_LINGERING = (0.5, 0.75)
# A run will collapse once its 2m/R is this share of the way from a subcritical run's largest to 1.
_TOWARDS_HORIZON = 0.25


@dataclass(frozen=True)
class Trial:
    value: float
    summary: dict[str, Any]
    compactness: float = 0.0  # This is the largest 2m/R that it reached.
    # Each row holds a proper step, and the echoing quantity and the density at r = 0.
    centre: Array = field(default_factory=NO_SERIES.copy)
    states: dict[int, State] = field(default_factory=dict)  # The states are kept by step.
    scales: Scales | None = None
    cut: DroppedPoints = WHOLE

    @property
    def collapses(self) -> bool | None:
        """Whether the run collapses, or None if it counts on neither side.

        A bound run counts as subcritical, which its bracket must confirm.
        """
        if "collapses" in self.summary:  # A rule of the user's has decided.
            return self.summary["collapses"]
        if self.summary["outcome"] == "black-hole":
            return True
        return (
            False if self.summary["outcome"] == "dispersed" or self.summary.get("bound") else None
        )

    @property
    def bound_until(self) -> float | None:
        return self.summary["time"] if self.summary.get("bound") else None

    @property
    def steps(self) -> int:
        """The steps that the run took itself, after any later start."""
        return int(self.summary.get("steps", 0) - self.summary.get("first_step", 0))

    def state(self, step: int, dropped: int) -> State:
        assert self.scales
        return inner_part(self.states[step], self.scales.layout, self.cut.dropped, dropped)

    @property
    def bounces(self) -> int:
        return int(self.summary.get("bounces", 0))

    @property
    def likely_collapses(self) -> bool | None:
        """Whether the run collapses, counting a failure just short of a horizon as collapse."""
        return True if self.summary.get("nearly_trapped") else self.collapses


@dataclass(frozen=True)
class EarlySigns:
    """Early signs of the outcome, which may end a run that only narrows a bracket."""

    collapsing: float  # A run whose 2m/R exceeds this is taken to collapse.
    dispersing: float  # Matter is taken to disperse at this share of its peak density.

    @classmethod
    def of(cls, p: Parameters, subcritical: float, may_disperse: bool) -> Self:
        """Return the signs for a family in which a `subcritical` run has reached that 2m/R."""
        beyond = _TOWARDS_HORIZON + (1 - _TOWARDS_HORIZON) * subcritical
        collapsing = max(p.far_field("collapsing_compactness"), beyond)
        return cls(collapsing, p.far_field("dispersing_share") * may_disperse)

    def limits(self, state: State, roles: Roles) -> list[Limit]:
        """Return limits within which a slice without a horizon shows neither sign."""
        share, peak = self.dispersing / INSIDE, state.memory.largest_density
        return [
            Limit(Kind.GREATEST, "compactness", high=self.collapsing),
            Limit(Kind.GREATEST, roles.density_row, share=share, peak=peak),
        ]

    def outcome(self, state: State, reading: Reading) -> str | None:
        if reading.horizon or reading.greatest("compactness") > self.collapsing:
            return "black-hole"
        is_leaving = reading.strength < self.dispersing * state.memory.largest_density
        return "dispersed" if is_leaving else None


def central_row(state: State, reading: Reading) -> tuple[float, float, float]:
    echoing = reading.indices.roles.echoing.name
    return state.memory.proper_step, reading.central(echoing), reading.central("density")


def _enclosed_masses(reading: Reading) -> Array:
    where = reading.indices
    finite = slice(where.first, where.stop)
    radius = reading["areal_radius"][finite]
    most_compact = radius[reading["compactness"][finite].argmax()]
    return np.interp(most_compact * _STAR_RADII, radius, reading["misner_sharp_mass"][finite])


def _lingering_mass(masses: Array, end: float) -> tuple[float, float] | None:
    """Return the mass of a type I run's critical star, and its spread over time and radius."""
    late = masses[(_LINGERING[0] * end < masses[:, 0]) & (masses[:, 0] < _LINGERING[1] * end), 1:]
    if not len(late):
        return None
    mass = float(np.median(late[:, 1]))
    return mass, float(abs(late - mass).max())


def follow(
    spacetime: Spacetime, start: State, value: float, *, keep: bool, signs: EarlySigns | None = None
) -> Trial:
    """Evolve to a verdict, or until the `signs` show one. With `keep`, the run can be restarted."""
    states: dict[int, State] = {}
    centre: list[tuple[float, float, float]] = []
    stride, compactness, masses = STEPS_A_LOOK, 0.0, []

    def offer(state: State) -> None:
        nonlocal states, stride
        if keep and state.step % stride == 0:
            states[state.step] = state
            if len(states) > _MOST_STATES:
                stride *= 2
                states = {step: kept for step, kept in states.items() if step % stride == 0}

    def skip(state: State) -> State:
        nonlocal compactness
        every = LONGEST_STRETCH if spacetime.roles.is_scale_free else _STEPS_A_WEIGHING
        limits = signs.limits(state, spacetime.roles) if signs else ()
        passed = spacetime.stretch(state, state.step + -state.step % every, stride * keep, limits)
        for kept in passed.kept:
            offer(kept)
        centre.extend(passed.centre)
        compactness = max(compactness, passed.compactness)
        return passed.state

    for state, reading, verdict in spacetime.history(start, skip):
        centre.append(central_row(state, reading))
        offer(state)
        if state.step % _STEPS_A_WEIGHING == 0 and not (verdict or spacetime.roles.is_scale_free):
            masses.append((state.time, *_enclosed_masses(reading)))
        if not verdict or verdict.outcome != "failed":
            compactness = max(compactness, reading.greatest("compactness"))
        if verdict:
            about = spacetime.summary(state, reading, verdict)
            if Trial(value, about).collapses is None:
                limit = spacetime.parameters.far_field("nearly_trapped_compactness")
                about["nearly_trapped"] = compactness > limit
            about["search_limit"] = spacetime.deadlines.search_limit
            about["star_mass"] = _lingering_mass(np.array(masses).reshape(-1, 3), state.time)
            if spacetime.parameters.search.masses and verdict.outcome == "black-hole" and not signs:
                about["aged_mass"] = aged_mass(spacetime, state)
        elif signs and (outcome := signs.outcome(state, reading)):
            about = {"outcome": outcome, "steps": state.step, "time": state.time}
            break
    about |= {"first_step": start.step} if start.step else {}
    series = np.array(centre)
    return Trial(value, about, compactness, series, states, spacetime.scales, spacetime.cut)


class Start(NamedTuple):
    scales: Scales
    state: State
    cut: DroppedPoints


def blended_start(low: Trial, high: Trial, step: int, value: float) -> Start:
    """Interpolate the state of the run of `value` at `step`, where the two ends nearly agree."""
    assert low.scales
    assert high.scales
    share, cut = (value - low.value) / (high.value - low.value), max(low.cut, high.cut)
    state = blend(low.state(step, cut.dropped), high.state(step, cut.dropped), share)
    return Start(blend(low.scales, high.scales, share), state, cut)
