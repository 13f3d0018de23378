"""Evolve with a recorder, and store checkpoints on the way."""

import time
from pathlib import Path

from ..execution.jobs import Progress, Timer, no_progress
from ..io.signals import deferred_signals
from ..io.store.result import Result, save
from .driver import Evolution, Reading, Verdict
from .recorder import Recorder
from .state import Memory, State

UNFINISHED = Verdict("time-limit", "stopped early; --resume continues it")
_STEPS_A_REPORT = 16
_SLOW_SAVE = 5.0  # A save that takes more seconds than this is slow.
_WORK_A_SAVE = 4  # After a slow save, this many times as long is spent on steps.


def checkpoint_timer(seconds: float | None, began: float) -> Timer:
    """Return the timer for the next checkpoint, given the time at which the last save `began`."""
    took = time.monotonic() - began
    return Timer(seconds and max(seconds, _WORK_A_SAVE * took if took > _SLOW_SAVE else 0))


def recorded(
    evolution: Evolution[Memory, Reading],
    start: State[Memory],
    recorder: Recorder[Memory, Reading],
    path: Path | None,
    *,
    expected_end: float,
    checkpoint_seconds: float | None = None,
    wall_limit_seconds: float | None = None,
    progress: Progress = no_progress,
) -> tuple[Result, Verdict]:
    """Evolve to a verdict, a signal or the wall-time limit. `path` gets every checkpoint."""
    wall_limit, next_checkpoint = Timer(wall_limit_seconds), Timer(checkpoint_seconds and 0)
    first, reported, ranks = start.step, start.step - _STEPS_A_REPORT, evolution.ranks
    history = evolution.history(start)
    del start  # A slice may be a third of the memory, so none is held for longer than it is needed.
    with deferred_signals() as signals:
        for state, reading, verdict in history:
            recorder.record(state, reading)
            wishes = (
                bool(signals or (wall_limit.has_run_out and state.step > first)),
                bool(path and next_checkpoint.has_run_out),
            )
            stops, saves = map(any, zip(*ranks.everyone(wishes), strict=True))
            verdict = verdict or (UNFINISHED if stops else None)
            if verdict or saves:
                began = time.monotonic()
                result = recorder.result(state, reading, verdict or UNFINISHED)
                with ranks.together():
                    result = save(result, path) if path else result
                if verdict:
                    return result, verdict
                del result
                next_checkpoint = checkpoint_timer(checkpoint_seconds, began)
            if state.step >= reported + _STEPS_A_REPORT:
                reported = state.step
                share = min(state.time / expected_end, 0.99)
                progress(f"t = {state.time:.4f}, step {state.step}", share)
            del state, reading
    raise AssertionError("a history ends with a verdict")
