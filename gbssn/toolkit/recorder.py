"""Record a user's evolution: its snapshots, its series and the state to resume from."""

import math
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..evolution.driver import Verdict
from ..evolution.recorder import Recorder, Snapshot, stacked
from ..evolution.recording import UNFINISHED
from ..evolution.state import State
from ..io.store.notes import Notes
from ..io.store.record import Variable
from ..io.store.result import Result
from ..io.store.spool import Spool, Stack
from ..numerics.arrays import Array
from ..numerics.grids.grid import Grid, Mesh
from ..numerics.grids.ranks import Ranks
from .rules import Memory, Rules
from .slices import Slice

STEP_TIMES = "step_time"


def restored_state(old: Result, grid: Grid | Mesh) -> State[Memory]:
    """Return the state that `old` stored. On a mesh it covers only this process's planes."""
    (memory, *clock), u = old.notes["state"], old.state_arrays["state"]
    if isinstance(grid, Mesh):
        u = u[:, grid.planes.start : grid.planes.stop].reshape(-1, len(grid))
    return State(u, Memory(*memory), *clock)


class SolutionRecorder(Recorder[Memory, Slice]):
    """The recorder of a user's evolution. Under MPI, rank 0 keeps all the data."""

    def __init__(
        self, rules: Rules, identity: dict[str, Any] | None, old: Result | None, path: Path | None
    ) -> None:
        """Start recording. `old` is the result of an earlier part of the same evolution, if any."""
        self._rules, self._identity, self._path = rules, identity, path
        self._named = rules.setup.series
        super().__init__(Spool(self._path), [STEP_TIMES, *self._named] if self._named else [])
        self._step, self._size = -1, 0  # These belong to the last slice that was seen.
        self._is_kept = False
        kernel, grid = rules.kernel, rules.grid(rules.layout.size)
        names = {*kernel.coordinates, *kernel.series, *kernel.diagnostics, *kernel.fields}
        clash = names & ({STEP_TIMES, "point"} if rules.is_zooming else {STEP_TIMES})
        if clash and kernel.series:
            raise InputError(f"the result has an axis named {clash.pop()}: choose another name")
        size = 8 * math.prod(map(len, grid.axes)) * (len(kernel.inputs) + len(kernel.diagnostics))
        if not rules.ranks.rank:  # A new file is written before the old one is removed.
            self.spool.require_room(size * rules.snapshots * (3 if path else 1))
        if old:
            self._take_over(old, grid)

    def _take_over(self, old: Result, grid: Grid | Mesh) -> None:
        self._step, self._is_kept = old.notes["state"][1], old.notes["is_kept"]
        self._size = len(grid) if isinstance(grid, Mesh) else old.state_arrays["state"].shape[1]
        variables = {name: v for name, v in old.variables.items() if name != "t"}
        tables = {name: v.values for name, v in variables.items() if "t" in v.dimensions}
        for name, variable in variables.items():
            if STEP_TIMES in variable.dimensions:
                self.take_over_series(name, variable.values, variable.values.shape[0])
        times = old["t"] if self._is_kept else old["t"][:-1]
        for k, time in enumerate(times):
            own = {} if self._rules.ranks.rank else tables
            rows = {name: self.spool.put_whole(table[k : k + 1][0]) for name, table in own.items()}
            self.snapshots.append(Snapshot(self._step, time, rows))

    def _collected(self, slabs: Iterable[dict[Any, Array]], spool: Spool) -> dict[Any, Any]:
        rows = defaultdict(list)
        for slab in self._rules.ranks.to_first(slabs):
            for name, values in slab.items():
                rows[name].append(spool.put(values))
        return rows

    def _snapshot(self, state: State[Memory], reading: Slice, spool: Spool) -> Snapshot:
        axes = {name: [r] for name, r in reading.axes.items() if self._rules.is_zooming}
        return Snapshot(state.step, state.time, axes | self._collected(reading.slabs(), spool))

    def _state(self, u: Array, grid: Grid | Mesh, spool: Spool) -> Any:
        if not isinstance(grid, Mesh):
            return u
        u = u.reshape(len(u), *map(len, grid.own))
        if grid.ranks.count == 1:
            return u
        slabs = (
            slice(r.start - grid.planes.start, r.stop - grid.planes.start) for r in grid.slabs()
        )
        return Stack([*self._collected((dict(enumerate(u[:, k])) for k in slabs), spool).values()])

    def record(self, state: State[Memory], reading: Slice) -> None:
        """Record one step.

        Each new grid of a Zoom gets a snapshot, so that the snapshots follow the feature too.
        """
        if state.step == self._step:
            return
        self._is_kept = self._rules.is_due(state) or state.u.shape[1] != self._size
        self._step, self._size = state.step, state.u.shape[1]
        if self._is_kept:
            self.snapshots.append(self._snapshot(state, reading, self.spool))
        if self._named:
            self.add_row([state.time, *(reading.series[name] for name in self._named)])

    def result(self, state: State[Memory], reading: Slice, verdict: Verdict) -> Result:
        rules, kernel, temporary = self._rules, self._rules.kernel, Spool(self._path)
        last = [] if self._is_kept else [self._snapshot(state, reading, temporary)]
        snapshots = [*self.snapshots, *last]
        axes = ("t", *(["point"] if rules.is_zooming else kernel.coordinates))
        variables = {"t": Variable(axes[:1], np.array([each.time for each in snapshots]))}
        variables |= {x: Variable((x,), r) for x, r in reading.axes.items() if x in axes}
        variables |= {name: Variable(axes, values) for name, values in stacked(snapshots).items()}
        variables |= {
            name: Variable((STEP_TIMES,), values) for name, values in self.series().items()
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
        notes: Notes = {
            "identity": self._identity,
            "state": list(state[1:]),
            "origin": rules.origin,
            "is_kept": self._is_kept,
            "is_polar": kernel.is_polar,
        }
        arrays = {"state": self._state(state.u, reading.problem.grid, temporary)}
        return Result("solution", about, dict(rules.values), None, variables, notes, arrays)


def named_axes(coordinates: tuple[str, ...]) -> dict[str, Any]:
    """Return the entry that names the coordinates in the summary of a result."""
    first, *others = coordinates
    return {"coordinates": list(coordinates)} if others else {"coordinate": first}


def broadcast(values: Any, ranks: Ranks, spool: Spool) -> Any:
    """Return rank 0's array or `Stack` on every rank.

    A stack is sent one slab at a time, and is received into `spool`.
    """
    counts = ranks.from_first(list(map(len, values.arrays)) if isinstance(values, Stack) else None)
    if counts is None:
        return ranks.from_first(values)
    if ranks.rank:
        return Stack([[spool.put(ranks.from_first(values)) for _ in range(n)] for n in counts])
    for slabs in values.arrays:
        for slab in slabs:
            ranks.from_first(np.asarray(slab))
    return values
