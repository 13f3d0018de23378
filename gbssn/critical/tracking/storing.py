"""Convert a track, or the search that opens it, to plain data and arrays, and back."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ...io.store.result import Result
from ...numerics.arrays import Array
from ...parameters.model import Parameters
from ...spacetime import checkpoint
from ...spacetime.state import DroppedPoints
from ..search.family import Family
from ..search.state import SearchState
from .rounds import RoundSeries, Track


def packed(track: Track, name: str) -> tuple[dict[str, Any], dict[str, Array]]:
    notes = {
        "value": track.value,
        "scales": asdict(track.scales),
        "states": [
            checkpoint.state_notes(state) for state in (track.subcritical, track.supercritical)
        ],
        "compactness": track.compactness,
        "cut": track.cut,
        "legs": [(len(leg.subcritical), leg.log_scale, leg.share) for leg in track.legs],
        "snapshots": [snapshot.shape[1] for snapshot in track.snapshots],
    }
    arrays = {
        f"{name}_pair": np.array([track.subcritical.u, track.supercritical.u]),
        f"{name}_legs": np.vstack(
            [np.hstack([leg.subcritical, leg.supercritical]) for leg in track.legs]
        ),
        f"{name}_snapshots": np.hstack(track.snapshots) if track.snapshots else np.empty((0, 0)),
    }
    return notes, arrays


def packed_opening(
    search_state: SearchState, family: Family, name: str
) -> tuple[dict[str, Any], dict[str, Array]]:
    search = search_state.result(family, "unfinished")
    return search._notes, {f"{name}_{key}": values for key, values in search._arrays.items()}


def unpacked_opening(old: Result | None, name: str) -> SearchState:
    if old is None or (notes := old._notes.get(f"{name}_opening")) is None:
        return SearchState(ways=1)
    arrays = {key.removeprefix(f"{name}_"): values for key, values in old._arrays.items()}
    return SearchState.restored(replace(old, _notes=notes, _arrays=arrays))


def unpacked(p: Parameters, old: Result, name: str) -> Track | None:
    if (notes := old._notes.get(name)) is None:
        return None
    subcritical, supercritical = map(
        checkpoint.restored_state, old._arrays[f"{name}_pair"], notes["states"]
    )
    parts = np.split(old._arrays[f"{name}_legs"], np.cumsum([leg[0] for leg in notes["legs"]]))
    legs = tuple(
        RoundSeries(rows[:, :2], rows[:, 2:], *leg[1:])
        for rows, leg in zip(parts, notes["legs"], strict=False)
    )
    snapshots = np.split(
        old._arrays[f"{name}_snapshots"], np.cumsum(notes["snapshots"], dtype=int), axis=1
    )[:-1]
    scales = checkpoint.restored_scales(p, notes["scales"])
    seen = (notes["compactness"], legs, tuple(snapshots))
    return Track(
        notes["value"], scales, subcritical, supercritical, *seen, DroppedPoints(*notes["cut"])
    )
