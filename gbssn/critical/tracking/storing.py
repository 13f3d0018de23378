"""Convert a track, or the search that opens it, to plain data and arrays, and back."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ...io.result import Result
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...spacetime import checkpoint
from ...spacetime.state import Cut
from ..search.family import Family
from ..search.ledger import Ledger
from .rounds import Leg, Track


def packed(track: Track, name: str) -> tuple[dict[str, Any], dict[str, Array]]:
    notes = {
        "value": track.value,
        "scales": asdict(track.scales),
        "states": [checkpoint.state_notes(state) for state in (track.quiet, track.collapsing)],
        "compactness": track.compactness,
        "cut": track.cut,
        "legs": [(len(leg.quiet), leg.log_scale, leg.share) for leg in track.legs],
        "snapshots": [snapshot.shape[1] for snapshot in track.snapshots],
    }
    arrays = {
        f"{name}_pair": np.array([track.quiet.u, track.collapsing.u]),
        f"{name}_legs": np.vstack([np.hstack([leg.quiet, leg.collapsing]) for leg in track.legs]),
        f"{name}_snapshots": np.hstack(track.snapshots) if track.snapshots else np.empty((0, 0)),
    }
    return notes, arrays


def packed_opening(
    ledger: Ledger, family: Family, name: str
) -> tuple[dict[str, Any], dict[str, Array]]:
    search = ledger.result(family, "unfinished")
    return search._notes, {f"{name}_{key}": values for key, values in search._arrays.items()}


def unpacked_opening(old: Result | None, name: str) -> Ledger:
    if old is None or (notes := old._notes.get(f"{name}_opening")) is None:
        return Ledger(ways=1)
    arrays = {key.removeprefix(f"{name}_"): values for key, values in old._arrays.items()}
    return Ledger.restored(replace(old, _notes=notes, _arrays=arrays))


def unpacked(p: Parameters, old: Result, name: str) -> Track | None:
    if (notes := old._notes.get(name)) is None:
        return None
    quiet, collapsing = map(checkpoint.restored_state, old._arrays[f"{name}_pair"], notes["states"])
    parts = np.split(old._arrays[f"{name}_legs"], np.cumsum([leg[0] for leg in notes["legs"]]))
    legs = tuple(
        Leg(rows[:, :2], rows[:, 2:], *leg[1:])
        for rows, leg in zip(parts, notes["legs"], strict=False)
    )
    snapshots = np.split(
        old._arrays[f"{name}_snapshots"], np.cumsum(notes["snapshots"], dtype=int), axis=1
    )[:-1]
    scales = checkpoint.restored_scales(p, notes["scales"])
    seen = (notes["compactness"], legs, tuple(snapshots))
    return Track(notes["value"], scales, quiet, collapsing, *seen, Cut(*notes["cut"]))
