"""Store a job's result as its tasks finish, but not so often that storing dominates."""

import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import Self

from .result import Result, save

_SAVE_SECONDS = 1.0  # A kill loses at most about this much of each worker's work.


class Saver:
    """A context in which a job stores its results. An error stores any that is still waiting."""

    def __init__(self, path: Path | None, workers: int) -> None:
        self._path, self._workers, self._tasks = path, workers, 0
        self._began, self._saved = time.monotonic(), -math.inf
        self._waiting: Callable[[], Result] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error and self._waiting:
            self.store(self._waiting())

    def store(self, result: Result) -> Result:
        """Store a result now, and return it."""
        self._waiting, self._saved = None, time.monotonic()
        return save(result, self._path) if self._path else result

    def offer(self, result_of: Callable[[], Result]) -> None:
        """Store the result after one more task. If tasks are quick, do so at most once a second.

        `result_of` is called only if it is needed, and may be called later.
        """
        now, self._tasks = time.monotonic(), self._tasks + 1
        self._waiting = result_of if self._path else None
        are_quick = (now - self._began) * self._workers < _SAVE_SECONDS * self._tasks
        if self._path and (not are_quick or now - self._saved > _SAVE_SECONDS):
            self.store(result_of())
