"""What long jobs share: progress reports, wall-time limits and signals."""

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator

# Told what is happening, and the share of the work that is done.
Progress = Callable[[str, float], None]


def no_progress(text: str, share: float) -> None:
    """The default."""


class Timer:
    def __init__(self, seconds: float | None) -> None:
        self._deadline = time.monotonic() + (math.inf if seconds is None else seconds)

    @property
    def has_run_out(self) -> bool:
        return time.monotonic() >= self._deadline


@contextlib.contextmanager
def deferred_signals() -> Iterator[list[int]]:
    """SIGINT and SIGTERM are noted in the list, and take their usual course after the block."""
    received: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    previous = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in ((signal.SIGINT, signal.SIGTERM) if is_main else ())
    }
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
    if received:
        signal.raise_signal(received[0])
