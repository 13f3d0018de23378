"""One run, as a search needs it: which side it fell on, and enough to restart beside it."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import InputError, ParameterWarning
from ..numerics.arrays import Array
from ..parameters.model import Parameters
from ..parameters.reading import changed
from ..spacetime.evolution import Spacetime
from ..spacetime.kernels import require_kernel
from ..spacetime.reading import Reading
from ..spacetime.run import summary
from ..spacetime.state import State

NO_SERIES = np.empty((0, 2))
_MOST_STATES = 64
_BRINK = 0.8  # in 2m/R


@dataclass(frozen=True)
class Family:
    """Spacetimes that differ in one parameter."""

    parameters: Parameters
    kernel: str

    def member(self, value: float) -> Parameters:
        return changed(self.parameters, {self.parameters.search.parameter: value})


@dataclass(frozen=True)
class Trial:
    value: float
    summary: dict[str, Any]
    compactness: float = 0.0  # the largest 2m/R that it reached
    centre: Array = field(default_factory=NO_SERIES.copy)  # proper step and Ψ(0)
    states: dict[int, State] = field(default_factory=dict)

    @property
    def collapses(self) -> bool | None:
        """None for a run that counts on neither side."""
        if self.summary["outcome"] == "black-hole":
            return True
        return (
            False if self.summary["outcome"] == "dispersed" or self.summary.get("bound") else None
        )

    @property
    def leaning(self) -> bool | None:
        """As `collapses`, but a run that failed on the brink of a horizon is taken as a hint."""
        return True if self.collapses is None and self.compactness > _BRINK else self.collapses


@dataclass(frozen=True)
class Hunch:
    """Early signs of the outcome, for runs whose results are only used to steer."""

    subcritical: float  # the largest 2m/R that a run on the quiet side has reached
    thinned: float = 0.0  # the share of its peak density at which matter is taken to be leaving

    def outcome(self, state: State, reading: Reading) -> str | None:
        if reading.greatest("compactness") > max(0.65, 0.25 + 0.75 * self.subcritical):
            return "black-hole"
        return (
            "dispersed" if reading.greatest("density") < self.thinned * state.peak_density else None
        )


def follow(
    spacetime: Spacetime, start: State, value: float, *, keep: bool, hunch: Hunch | None = None
) -> Trial:
    """Evolve to a verdict, or until the `hunch` is sure of one."""
    states: dict[int, State] = {}
    stride, compactness, centre = 4, 0.0, []
    for state, reading, verdict in spacetime.history(start):
        centre.append((state.proper_step, reading.central("Psi")))
        if keep and state.step % stride == 0:
            states[state.step] = state
            if len(states) > _MOST_STATES:
                stride *= 2
                states = {step: kept for step, kept in states.items() if step % stride == 0}
        if not verdict or verdict.outcome != "failed":
            compactness = max(compactness, reading.greatest("compactness"))
        if verdict:
            about = summary(spacetime, state, reading, verdict)
        elif hunch and (outcome := hunch.outcome(state, reading)):
            about = {"outcome": outcome, "steps": state.step}
            break
    return Trial(value, about, compactness, np.array(centre), states)


def trial(
    family: Family, value: float, keep: bool, start: State | None = None, hunch: Hunch | None = None
) -> Trial:
    """A task for a worker. It starts at t = 0 unless given a state."""
    require_kernel(family.parameters, family.kernel)
    try:
        with warnings.catch_warnings(action="ignore", category=ParameterWarning):
            spacetime, first = Spacetime.begin(family.member(value))
    except InputError as error:
        return Trial(value, {"outcome": "failed", "reason": str(error)})
    return follow(spacetime, start or first, value, keep=keep, hunch=hunch)
