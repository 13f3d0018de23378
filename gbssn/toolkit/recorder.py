"""What is kept of a user's evolution: snapshots, series, and the state to go on from."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..evolution.driver import Verdict
from ..evolution.recording import UNFINISHED
from ..evolution.state import State
from ..io.store.record import Variable
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.grids.grid import Grid, Mesh
from .rules import Memory, Rules
from .slices import Slice
from .snapshots import Slabs, SnapshotBuffer, Stack

STEP_TIMES = "step_time"
Snapshot = tuple[float, Mapping[str, Slabs]]


def restored_state(old: Result, grid: Grid | Mesh) -> State[Memory]:
    """Return the state that `old` stored: of a mesh, only the planes of this process."""
    (memory, *clock), u = old._notes["state"], old._arrays["state"]
    if isinstance(grid, Mesh):
        u = u[:, grid.planes.start : grid.planes.stop].reshape(-1, len(grid))
    return State(u, Memory(*memory), *clock)


class Recorder:
    """Of several ranks, the first keeps everything."""

    def __init__(
        self, rules: Rules, identity: dict[str, Any] | None, old: Result | None, path: Path | None
    ) -> None:
        """`old` is what an earlier part of the same evolution stored."""
        self._rules, self._identity, self._added = rules, identity, rules.setup.added_series
        self._folder = path and path.parent
        self._buffer = SnapshotBuffer(self._folder)
        self._snapshots: list[Snapshot] = []
        self._series: dict[str, list[Any]] = defaultdict(list)
        self._step, self._size = -1, 0  # of the last slice seen
        self._is_kept = False
        kernel, grid = rules.kernel, rules.grid(rules.layout.size)
        names = {*kernel.coordinates, *kernel.series, *kernel.diagnostics, *kernel.fields}
        clash = names & ({STEP_TIMES, "point"} if rules.is_zooming else {STEP_TIMES})
        if clash and kernel.series:
            raise InputError(f"the result has an axis named {clash.pop()}: choose another name")
        size = 8 * math.prod(map(len, grid.axes)) * (len(kernel.inputs) + len(kernel.diagnostics))
        if not rules.ranks.rank:  # a file is written beside the one before it
            self._buffer.require_room(size * rules.snapshots * (3 if path else 1))
        if old:
            self._take_over(old, grid)

    def _take_over(self, old: Result, grid: Grid | Mesh) -> None:
        self._step, self._is_kept = old._notes["state"][1], old._notes["is_kept"]
        self._size = len(grid) if isinstance(grid, Mesh) else old._arrays["state"].shape[1]
        variables = {name: v for name, v in old._variables.items() if name != "t"}
        tables = {name: v.values for name, v in variables.items() if "t" in v.dimensions}
        self._series |= {
            n: old[n].tolist() for n, v in variables.items() if STEP_TIMES in v.dimensions
        }
        times = old["t"] if self._is_kept else old["t"][:-1]
        for k, time in enumerate(times):
            own = {} if self._rules.ranks.rank else tables
            rows = {
                name: self._buffer.put_whole(table[k : k + 1][0]) for name, table in own.items()
            }
            self._snapshots.append((time, rows))

    def _collected(
        self, slabs: Iterable[dict[Any, Array]], buffer: SnapshotBuffer
    ) -> dict[Any, Any]:
        rows = defaultdict(list)
        for slab in self._rules.ranks.to_first(slabs):
            for name, values in slab.items():
                rows[name].append(buffer.put(values))
        return rows

    def _snapshot(self, state: State[Memory], reading: Slice, buffer: SnapshotBuffer) -> Snapshot:
        axes = {name: [r] for name, r in reading.axes.items() if self._rules.is_zooming}
        return state.time, axes | self._collected(reading.slabs(), buffer)

    def _state(self, u: Array, grid: Grid | Mesh, buffer: SnapshotBuffer) -> Any:
        if not isinstance(grid, Mesh):
            return u
        u = u.reshape(len(u), *map(len, grid.own))
        if grid.ranks.count == 1:
            return u
        slabs = (
            slice(r.start - grid.planes.start, r.stop - grid.planes.start) for r in grid.slabs()
        )
        return Stack([*self._collected((dict(enumerate(u[:, k])) for k in slabs), buffer).values()])

    def record(self, state: State[Memory], reading: Slice) -> None:
        """A Zoom's every new grid gets a snapshot, so that they follow the feature too."""
        if state.step == self._step:
            return
        self._is_kept = self._rules.is_due(state) or state.u.shape[1] != self._size
        self._step, self._size = state.step, state.u.shape[1]
        if self._is_kept:
            self._snapshots.append(self._snapshot(state, reading, self._buffer))
        if series := {name: v for name, v in reading.series.items() if name not in self._added}:
            for name, value in {STEP_TIMES: state.time, **series}.items():
                self._series[name].append(value)

    def result(self, state: State[Memory], reading: Slice, verdict: Verdict) -> Result:
        rules, kernel, passing = self._rules, self._rules.kernel, SnapshotBuffer(self._folder)
        last = [] if self._is_kept else [self._snapshot(state, reading, passing)]
        times, rows = zip(*self._snapshots, *last, strict=True)
        axes = ("t", *(["point"] if rules.is_zooming else kernel.coordinates))
        variables = {"t": Variable(axes[:1], np.array(times))}
        variables |= {x: Variable((x,), r) for x, r in reading.axes.items() if x in axes}
        variables |= {name: Variable(axes, Stack([row[name] for row in rows])) for name in rows[-1]}
        variables |= {
            name: Variable((STEP_TIMES,), np.array(v)) for name, v in self._series.items()
        }
        about = {
            "outcome": verdict.outcome,
            "reason": verdict.reason,
            "finished": verdict.outcome != "failed" and verdict is not UNFINISHED,
            "steps": state.step,
            "integrator": rules.setup.method,
            "time": state.time,
            **named_axes(kernel.coordinates),
            "kernel_hash": kernel.hash,
        }
        notes = {
            "identity": self._identity,
            "state": list(state[1:]),
            "origin": rules.origin,
            "is_kept": self._is_kept,
            "is_polar": kernel.is_polar,
        }
        arrays = {"state": self._state(state.u, reading.problem.grid, passing)}
        return Result("solution", about, dict(rules.values), None, variables, notes, arrays)


def named_axes(coordinates: tuple[str, ...]) -> dict[str, Any]:
    """Return the entry that names the coordinates in the summary of a result."""
    first, *others = coordinates
    return {"coordinates": list(coordinates)} if others else {"coordinate": first}
