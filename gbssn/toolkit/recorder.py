"""What is kept of a user's evolution: snapshots, series, and the state to go on from."""

from collections import defaultdict
from typing import Any

import numpy as np

from ..errors import InputError
from ..evolution.driver import Verdict
from ..evolution.recording import UNFINISHED
from ..evolution.state import State
from ..io.result import Result, Variable
from ..numerics.arrays import Array
from .rules import Memory, Rules, Slice

STEP_TIMES = "step_time"


def _padded(rows: list[Array]) -> Array:
    """A grid that has grown leaves the earlier rows short."""
    table = np.full((len(rows), max(map(len, rows))), np.nan, rows[0].dtype)
    for target, row in zip(table, rows, strict=True):
        target[: len(row)] = row
    return table


def restored_state(old: Result) -> State[Memory]:
    memory, *clock = old._notes["state"]
    return State(old._arrays["state"], Memory(*memory), *clock)


class Recorder:
    def __init__(self, rules: Rules, identity: dict[str, Any] | None, old: Result | None) -> None:
        """`old` is what an earlier part of the same evolution stored."""
        self._rules, self._identity, self._added = rules, identity, rules.setup.added_series
        self._snapshots: list[dict[str, Any]] = []
        self._series: dict[str, list[Any]] = defaultdict(list)
        self._step, self._size = -1, 0  # of the last slice seen
        self._is_kept = False
        kernel = rules.kernel
        names = {kernel.coordinate, *kernel.series, *kernel.diagnostics, *kernel.fields}
        clash = names & ({STEP_TIMES, "point"} if rules.is_zooming else {STEP_TIMES})
        if clash and kernel.series:
            raise InputError(f"the result has an axis named {clash.pop()}: choose another name")
        if old:
            self._take_over(old)

    def _take_over(self, old: Result) -> None:
        state, x = restored_state(old), self._rules.kernel.coordinate
        self._step, self._size, self._is_kept = state.step, state.u.shape[1], old._notes["is_kept"]
        tables = {name: old[name] for name, v in old._variables.items() if "t" in v.dimensions}
        self._series |= {
            n: old[n].tolist() for n, v in old._variables.items() if STEP_TIMES in v.dimensions
        }
        times = tables.pop("t")
        for k, time in enumerate(times if self._is_kept else times[:-1]):
            self._snapshots.append({"t": time} | {name: rows[k] for name, rows in tables.items()})
            self._snapshots[-1].setdefault(x, None)

    def record(self, state: State[Memory], reading: Slice) -> None:
        """A Zoom's every new grid gets a snapshot, so that they follow the feature too."""
        if state.step == self._step:
            return
        self._is_kept = self._rules.is_due(state) or state.u.shape[1] != self._size
        self._step, self._size = state.step, state.u.shape[1]
        if self._is_kept:
            self._snapshots.append({"t": state.time, **reading.rows})
        if series := {name: v for name, v in reading.series.items() if name not in self._added}:
            for name, value in {STEP_TIMES: state.time, **series}.items():
                self._series[name].append(value)

    def result(self, state: State[Memory], reading: Slice, verdict: Verdict) -> Result:
        rules, x = self._rules, self._rules.kernel.coordinate
        snapshots = [
            *self._snapshots,
            *([] if self._is_kept else [{"t": state.time, **reading.rows}]),
        ]
        axes = ("t", "point" if rules.is_zooming else x)
        variables = {"t": Variable(axes[:1], np.array([snapshot["t"] for snapshot in snapshots]))}
        for name, row in reading.rows.items():
            if name == axes[1]:
                variables[name] = Variable(axes[1:], row)
            else:
                variables[name] = Variable(
                    axes, _padded([snapshot[name] for snapshot in snapshots])
                )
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
            "coordinate": x,
            "kernel_hash": rules.kernel.hash,
        }
        notes = {
            "identity": self._identity,
            "state": list(state[1:]),
            "origin": rules.origin,
            "is_kept": self._is_kept,
        }
        return Result(
            "solution", about, dict(rules.values), None, variables, notes, {"state": state.u}
        )
