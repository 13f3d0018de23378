"""Store a job's result as its tasks finish, but not so often that storing dominates."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from .result import Result, save

_SAVE_SECONDS = 1.0  # A kill loses at most about this much of each worker's work.


@contextlib.contextmanager
def saving(path: Path | None, workers: int) -> Iterator[Callable[[Result, bool], Result]]:
    """Yield a function `store(result, is_due)`, to be called after each task.

    A result that `is_due` is always stored. If the tasks are quick, any other is stored at most
    once a second. If an error ends the job, the latest unsaved result is stored.
    """
    began, saved, tasks, waiting = time.monotonic(), -math.inf, 0, None

    def store(result: Result, is_due: bool) -> Result:
        nonlocal saved, tasks, waiting
        now, tasks, waiting = time.monotonic(), tasks + 1, result
        are_quick = (now - began) * workers < _SAVE_SECONDS * tasks
        if path and (is_due or not are_quick or now - saved > _SAVE_SECONDS):
            result, waiting, saved = save(result, path), None, now
        return result

    try:
        yield store
    except BaseException:
        if path and waiting:
            save(waiting, path)
        raise
