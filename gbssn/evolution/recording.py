"""An evolution that is recorded, and stored as it goes. Recording never changes a step."""

from pathlib import Path
from typing import Protocol

from ..execution.jobs import Progress, Timer, deferred_signals, no_progress
from ..io.result import Result
from ..io.store import save
from .driver import Evolution, Reading, Verdict
from .state import Memory, State

UNFINISHED = Verdict("time-limit", "stopped early; --resume continues it")
_STEPS_A_REPORT = 16


class Recorder(Protocol[Memory, Reading]):  # type: ignore[misc]
    def record(self, state: State[Memory], reading: Reading) -> None:
        """Called for every slice."""

    def result(self, state: State[Memory], reading: Reading, verdict: Verdict) -> Result:
        """All that was recorded, up to this slice."""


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
    reported = start.step - _STEPS_A_REPORT
    with deferred_signals() as signals:
        for state, reading, verdict in evolution.history(start):
            recorder.record(state, reading)
            if signals or (wall_limit.has_run_out and state is not start):
                verdict = verdict or UNFINISHED
            if verdict or (path and next_checkpoint.has_run_out):
                result = recorder.result(state, reading, verdict or UNFINISHED)
                result = save(result, path) if path else result
                next_checkpoint = Timer(checkpoint_seconds)
            if verdict:
                break
            if state.step >= reported + _STEPS_A_REPORT:
                reported = state.step
                share = min(state.time / expected_end, 0.99)
                progress(f"t = {state.time:.4f}, step {state.step}", share)
    assert verdict
    return result, verdict
