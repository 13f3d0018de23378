"""Define the progress reports and wall-time limits that all long jobs use."""

import math
import time
from collections.abc import Callable

# A progress function receives a description of the work, and the fraction that is done.
Progress = Callable[[str, float], None]


def no_progress(text: str, share: float) -> None:
    """Report nothing. This is the default."""


class Timer:
    def __init__(self, seconds: float | None) -> None:
        self._deadline = time.monotonic() + (math.inf if seconds is None else seconds)

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)

    @property
    def has_run_out(self) -> bool:
        return time.monotonic() >= self._deadline
