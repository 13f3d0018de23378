"""What a run keeps from its initial data, and what one step hands to the next: a checkpoint."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..numerics.arrays import Array
from .grids import Layout


@dataclass(frozen=True)
class Scales:
    """What the initial data fix for the whole run."""

    layout: Layout
    extent: float
    width: float
    star_frequency: float | None
    adm_mass: float
    swing: float = 0.0


class State(NamedTuple):
    u: Array
    step: int = 0
    time: float = 0.0
    proper_time: float = 0.0
    # The last steps are kept by themselves: near the threshold they vanish beside the times.
    proper_step: float = 0.0
    time_step: float = 0.0
    # From earlier slices, the latest first.
    time_step_2: float = 0.0
    lapse_2: float = 0.0
    lapse_3: float = 0.0
    ricci_1: float = 0.0
    ricci_2: float = 0.0
    peak_ricci: float = 0.0
    peak_density: float = 0.0
    peak_field: float = 0.0
    # When these were first established.
    dispersal_time: float = math.inf
    horizon_time: float = math.inf


def blend(first: State, second: State, share: float) -> State:
    """The state that lies `share` of the way between two on the same grid at the same step."""
    between = (
        a if a is b or (isinstance(a, int | float) and a == b) else a + share * (b - a)  # type: ignore[operator]
        for a, b in zip(first, second, strict=True)
    )
    return State(*between)  # type: ignore[arg-type]


def proper_step(state: State, dt: float, lapse: float, new_lapse: float) -> float:
    """∫α dt over a step, from the cubic through the central lapse on the last four slices."""
    total = dt * (lapse + new_lapse) / 2
    if a := state.time_step:
        slopes = [(new_lapse - lapse) / dt, (lapse - state.lapse_2) / a]
        bend = (slopes[0] - slopes[1]) / (dt + a)
        total -= bend * dt**3 / 6
        if b := state.time_step_2:
            earlier_bend = (slopes[1] - (state.lapse_2 - state.lapse_3) / b) / (a + b)
            total -= (bend - earlier_bend) / (dt + a + b) * dt**3 * (dt / 12 + a / 6)
    return total


def peak_ricci(state: State, ricci: float) -> float:
    """The largest central |R| so far. A maximum between slices is found from a parabola in ln R."""
    before, middle, after = abs(state.ricci_2), abs(state.ricci_1), abs(ricci)
    peak = max(state.peak_ricci, after)
    if state.step > 1 and before < middle > after and min(before, after) > middle / 2:
        rise = math.log(middle / before) / state.time_step_2
        fall = math.log(after / middle) / state.time_step
        bend = (fall - rise) / (state.time_step + state.time_step_2) - 1e-300
        peak = max(peak, middle * math.exp(-((rise + bend * state.time_step_2) ** 2) / (4 * bend)))
    return peak
