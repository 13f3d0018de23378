"""A spacetime and its state as plain data, and back, bit for bit."""

from typing import Any

from ..evolution.grids import LogLayout, PaperLayout
from ..numerics.arrays import Array
from ..parameters.model import Parameters
from .bounces import Bounces
from .state import Hole, Past, Peak, Scales, State, Strain


def state_notes(state: State) -> dict[str, Any]:
    """All but the array."""
    notes = state._asdict() | {"memory": state.memory._asdict()}
    del notes["u"]
    return notes


def restored_state(u: Array, notes: dict[str, Any]) -> State:
    peaks = tuple(Peak(*peak) for peak in notes["memory"]["peaks"])
    past = Past(**notes["memory"])
    past = past._replace(peaks=peaks, strain=Strain(*past.strain), bounces=Bounces(*past.bounces))
    past = past._replace(hole=past.hole and Hole(*past.hole))
    return State(u, past, notes["step"], notes["time"], notes["time_step"])


def restored_scales(parameters: Parameters, notes: dict[str, Any]) -> Scales:
    """`notes` are the scales as `dataclasses.asdict` gives them."""
    layout = (PaperLayout if parameters.grid.map == "paper" else LogLayout)(**notes["layout"])
    return Scales(**{**notes, "layout": layout})
