"""Convert the state of a run to plain data and back, bit for bit."""

from dataclasses import replace
from typing import Any

from ..evolution.grids import LogLayout, PaperLayout, Zone
from ..numerics.arrays import Array
from ..parameters.model import Parameters
from .holes.charges import Accretion
from .holes.formation import Formation
from .measure.bounces import Bounces
from .measure.peaks import Peak
from .state import ConstraintViolation, Excision, RunMemory, Scales, State


def state_notes(state: State) -> dict[str, Any]:
    """Return everything in a state but its array of fields."""
    notes = state._asdict() | {"memory": state.memory._asdict()}
    del notes["u"]
    return notes


def restored_state(u: Array, notes: dict[str, Any]) -> State:
    peaks = tuple(Peak(*peak) for peak in notes["memory"]["peaks"])
    past = RunMemory(**notes["memory"])
    past = past._replace(
        peaks=tuple(peak._replace(older=tuple(peak.older)) for peak in peaks),
        violation=ConstraintViolation(*past.violation),
        bounces=Bounces(*past.bounces),
        hole=past.hole and Excision(*past.hole),
        older_steps=tuple(past.older_steps),
        formation=Formation(*past.formation),
        accretion=past.accretion and Accretion(*past.accretion),
    )
    return State(u, past, notes["step"], notes["time"], notes["time_step"])


def restored_scales(parameters: Parameters, notes: dict[str, Any]) -> Scales:
    """Return the scales from the `notes` that `dataclasses.asdict` gave for them."""
    layout = (PaperLayout if parameters.grid.map == "paper" else LogLayout)(**notes["layout"])
    if isinstance(layout, LogLayout):
        layout = replace(layout, inner_terms=tuple((k, w) for k, w in layout.inner_terms))
    scales = Scales(**{**notes, "layout": layout})
    return replace(scales, zones=tuple(Zone(*zone) for zone in scales.zones))
