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
from ..spacetime.run import summary
from ..spacetime.state import State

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
    centre: Array = field(default_factory=lambda: np.empty((0, 2)))  # proper step and Ψ(0)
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


def follow(
    spacetime: Spacetime, start: State, value: float, *, keep: bool, doom: float = np.inf
) -> Trial:
    """Evolve to a verdict, or until 2m/R passes `doom`, which is taken for collapse."""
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
        elif compactness > doom:
            about = {"outcome": "black-hole", "steps": state.step}
            break
    return Trial(value, about, compactness, np.array(centre), states)


def trial(
    family: Family, value: float, keep: bool, start: State | None = None, doom: float = np.inf
) -> Trial:
    """A task for a worker. It starts at t = 0 unless given a state."""
    require_kernel(family.parameters, family.kernel)
    try:
        with warnings.catch_warnings(action="ignore", category=ParameterWarning):
            spacetime, first = Spacetime.begin(family.member(value))
    except InputError as error:
        return Trial(value, {"outcome": "failed", "reason": str(error)})
    return follow(spacetime, start or first, value, keep=keep, doom=doom)
