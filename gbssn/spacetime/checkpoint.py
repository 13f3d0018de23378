"""A spacetime and its state as plain data, and back, bit for bit."""

from typing import Any

from ..numerics.arrays import Array
from ..parameters.model import Parameters
from .grids import LogLayout, PaperLayout
from .state import Scales, State


def state_notes(state: State) -> dict[str, Any]:
    """All but the array."""
    return {name: value for name, value in state._asdict().items() if name != "u"}


def restored_state(u: Array, notes: dict[str, Any]) -> State:
    return State(u, **notes)


def restored_scales(parameters: Parameters, notes: dict[str, Any]) -> Scales:
    """`notes` are the scales as `dataclasses.asdict` gives them."""
    layout = (PaperLayout if parameters.grid.map == "paper" else LogLayout)(**notes["layout"])
    return Scales(**{**notes, "layout": layout})
