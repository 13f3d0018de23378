"""Running tasks on any `concurrent.futures` executor."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from ..errors import InputError, NumericalError

T = TypeVar("T")
MOST_WORKERS = 4096


def core_count() -> int:
    """The cores that this process may use, which a batch system may have limited."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _serve_parent() -> None:
    """Leave signals to the parent, and do not outlive it."""

    def wait() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=wait, daemon=True).start()


@dataclass(frozen=True)
class Workers:
    """Without an executor, tasks run in this process."""

    executor: futures.Executor | None
    count: int

    def completed(
        self, task: Callable[..., T], arguments: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T]]:
        """(index, result) as tasks finish. Only a few are submitted ahead of the workers."""
        waiting = enumerate(arguments)
        if self.executor is None:
            yield from ((index, task(*entry)) for index, entry in waiting)
            return
        running: dict[futures.Future[T], int] = {}
        try:
            while True:
                for index, entry in islice(waiting, 2 * self.count - len(running)):
                    running[self.executor.submit(task, *entry)] = index
                if not running:
                    return
                for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        except (futures.BrokenExecutor, futures.CancelledError):
            raise NumericalError(
                "a worker was lost, perhaps for lack of memory; what had finished is stored"
            ) from None
        finally:
            for future in running:
                future.cancel()

    def map(self, task: Callable[..., T], arguments: Iterable[tuple[Any, ...]]) -> list[T]:
        results = dict(self.completed(task, arguments))
        return [results[index] for index in range(len(results))]


@contextlib.contextmanager
def started_workers(executor: futures.Executor | None, count: int | None) -> Iterator[Workers]:
    """The caller's executor, or else local processes, which open no port."""
    if count is not None and not 1 <= count <= MOST_WORKERS:
        raise InputError(f"the number of workers must be from 1 to {MOST_WORKERS}, not {count}")
    count = count or getattr(executor, "_max_workers", None) or core_count()
    if executor is not None or count == 1:
        yield Workers(executor, count)
        return
    # A fork starts at once, with the kernels loaded, and needs no guard in the user's script.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = futures.ProcessPoolExecutor(count, context, _serve_parent)
    try:
        yield Workers(pool, count)
    except BaseException:
        for process in list((pool._processes or {}).values()):
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
