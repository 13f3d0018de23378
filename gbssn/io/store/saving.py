"""Storing a job as its tasks finish, without spending longer on that than on the tasks."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from .result import Result, save

_QUICK = 1.0  # seconds; at most about so much work of each worker is lost to a kill


@contextlib.contextmanager
def saving(path: Path | None, workers: int) -> Iterator[Callable[[Result, bool], Result]]:
    """Yield a function to call after each task, with the result so far and whether it is due.

    If tasks are quick, a result that is not due is stored at most once a second. A result that is
    still waiting is stored if an error ends the job.
    """
    began, saved, tasks, waiting = time.monotonic(), -math.inf, 0, None

    def kept(result: Result, is_due: bool) -> Result:
        nonlocal saved, tasks, waiting
        now, tasks, waiting = time.monotonic(), tasks + 1, result
        are_quick = (now - began) * workers < _QUICK * tasks
        if path and (is_due or not are_quick or now - saved > _QUICK):
            result, waiting, saved = save(result, path), None, now
        return result

    try:
        yield kept
    except BaseException:
        if path and waiting:
            save(waiting, path)
        raise
