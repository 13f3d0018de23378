"""What may cure a run that failed, as words and as the changes that they ask for."""

from typing import Any, NamedTuple

from ..evolution.grids import resolution
from ..parameters.model import Parameters

SINGULAR = "the coordinates have become singular"


class Remedy(NamedTuple):
    advice: str
    changes: dict[str, Any]


def finer(p: Parameters) -> Remedy:
    """It shortens the steps too."""
    changes = resolution(p, 2)
    return Remedy("set " + " and ".join(f"{k} = {v:.6g}" for k, v in changes.items()), changes)


def other_slicing(p: Parameters) -> Remedy:
    lapse = "shock-avoiding" if p.gauge.lapse == "1+log" else "1+log"
    return Remedy(f"set gauge.lapse = {lapse}", {"gauge.lapse": lapse})


def remedies(p: Parameters, cause: str) -> list[Remedy]:
    """The likeliest first. A singularity of the coordinates is there on any grid."""
    slicing = other_slicing(p)
    found = (
        [slicing, finer(p)]
        if SINGULAR in cause or p.gauge.lapse == "harmonic"
        else [finer(p), slicing]
    )
    if p.scheme.implicit == "core":
        found.append(Remedy("set scheme.implicit = everywhere", {"scheme.implicit": "everywhere"}))
    if not p.grid.refine and p.initial.profile != "brill":  # which collapses off the centre
        found.insert(0, Remedy("set grid.refine = true", {"grid.refine": True}))
    if p.time.step:
        found.insert(0, Remedy("set time.step = none", {"time.step": None}))
    elif p.time.step_scale > 1:
        found.insert(0, Remedy("set time.step_scale = 1", {"time.step_scale": 1}))
    return found
