"""One run, as a search needs it: which side it fell on, and enough to restart beside it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..evolution.state import blend, inner_part
from ..numerics.arrays import Array
from ..spacetime.reading import Reading
from ..spacetime.spacetime import Spacetime
from ..spacetime.state import WHOLE, Cut, Scales, State
from .masses import aged_mass

NO_SERIES = np.empty((0, 2))
THINNED = 0.15  # of the peak density; within an echo it never falls so far
_MOST_STATES = 64  # kept of a run; more would shorten a restart by under 2%
_STEPS_A_WEIGHING = 16
_STAR_RADII = np.array([3.0, 4.0])  # times that of the largest 2m/R: they hold nearly all of a star
_LINGERING = (0.5, 0.75)  # of a run's length: it has shed the rest, and has not begun to collapse
# These three are values of 2m/R. Critical solutions stay near 0.5, and a horizon has 1.
_BRINK = 0.8  # a run that fails above it was about to collapse
_SURELY_COLLAPSING = 0.65  # unless a quiet run has come near it...
_TOWARDS_HORIZON = 0.25  # ...and then this share of the way from that run's to 1


@dataclass(frozen=True)
class Trial:
    value: float
    summary: dict[str, Any]
    compactness: float = 0.0  # the largest 2m/R that it reached
    centre: Array = field(default_factory=NO_SERIES.copy)  # proper step, and what echoes at r = 0
    states: dict[int, State] = field(default_factory=dict)  # by step
    scales: Scales | None = None
    cut: Cut = WHOLE

    @property
    def collapses(self) -> bool | None:
        """None for a run that counts on neither side. See `Bracket.is_sound` for a bound one."""
        if "collapses" in self.summary:  # by a rule of the user's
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
        """Those that it took itself."""
        return int(self.summary.get("steps", 0) - self.summary.get("first_step", 0))

    def state(self, step: int, dropped: int) -> State:
        return inner_part(self.states[step], dropped - self.cut.dropped)

    @property
    def bounces(self) -> int:
        return int(self.summary.get("bounces", 0))

    @property
    def likely_collapses(self) -> bool | None:
        """As `collapses`, but a run that failed on the brink of a horizon is taken as a hint."""
        return True if self.collapses is None and self.compactness > _BRINK else self.collapses


@dataclass(frozen=True)
class EarlySigns:
    """Of the outcome, for runs whose results are only used to steer."""

    subcritical: float  # the largest 2m/R that a run on the quiet side has reached
    thinned: float = 0.0  # the share of its peak density at which matter is taken to be leaving

    def outcome(self, state: State, reading: Reading) -> str | None:
        beyond_quiet = _TOWARDS_HORIZON + (1 - _TOWARDS_HORIZON) * self.subcritical
        if reading.greatest("compactness") > max(_SURELY_COLLAPSING, beyond_quiet):
            return "black-hole"
        is_leaving = reading.strength < self.thinned * state.memory.largest_density
        return "dispersed" if is_leaving else None


def _enclosed_masses(reading: Reading) -> Array:
    where = reading.instruments
    finite = slice(where.first, where.stop)
    radius = reading["areal_radius"][finite]
    most_compact = radius[reading["compactness"][finite].argmax()]
    return np.interp(most_compact * _STAR_RADII, radius, reading["misner_sharp_mass"][finite])


def _lingering_mass(masses: Array, end: float) -> tuple[float, float] | None:
    """Of the star that a type I run stays near, with a spread over the times and the radii."""
    late = masses[(_LINGERING[0] * end < masses[:, 0]) & (masses[:, 0] < _LINGERING[1] * end), 1:]
    if not len(late):
        return None
    mass = float(np.median(late[:, 1]))
    return mass, float(abs(late - mass).max())


def follow(
    spacetime: Spacetime, start: State, value: float, *, keep: bool, signs: EarlySigns | None = None
) -> Trial:
    """Evolve to a verdict, or until the `signs` show one. With `keep`, it can be restarted."""
    states: dict[int, State] = {}
    stride, compactness, centre, masses = 4, 0.0, [], []
    for state, reading, verdict in spacetime.history(start):
        centre.append((state.memory.proper_step, reading.central(spacetime.roles.echoing.name)))
        if keep and state.step % stride == 0:
            states[state.step] = state
            if len(states) > _MOST_STATES:
                stride *= 2
                states = {step: kept for step, kept in states.items() if step % stride == 0}
        if state.step % _STEPS_A_WEIGHING == 0 and not (verdict or spacetime.roles.is_scale_free):
            masses.append((state.time, *_enclosed_masses(reading)))
        if not verdict or verdict.outcome != "failed":
            compactness = max(compactness, reading.greatest("compactness"))
        if verdict:
            about = spacetime.summary(state, reading, verdict)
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
    cut: Cut


def blended_start(low: Trial, high: Trial, step: int, value: float) -> Start:
    """What the run of `value` would have at `step`, while the two ends still nearly agree."""
    assert low.scales
    assert high.scales
    share, cut = (value - low.value) / (high.value - low.value), max(low.cut, high.cut)
    state = blend(low.state(step, cut.dropped), high.state(step, cut.dropped), share)
    return Start(blend(low.scales, high.scales, share), state, cut)
