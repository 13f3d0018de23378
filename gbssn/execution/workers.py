"""Run tasks on any `concurrent.futures` executor."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from ..errors import InputError, NumericalError
from ..io.signals import STOPPING, deferred_signals
from ..numerics.linear.blas import one_blas_thread

T = TypeVar("T")
MOST_WORKERS = 4096
_POLL_SECONDS = 0.1  # While tasks run, signals are checked after this many seconds.
# A signal to the whole job may reach the workers this many seconds before their parent.
_GRACE_SECONDS = 1.0


def core_count() -> int:
    """Return how many cores this process may use, which a batch system may have limited."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _initialize_worker() -> None:
    """Set up a worker so that it leaves signals to its parent, and exits when the parent does."""
    parent = multiprocessing.parent_process()
    assert parent

    def wait() -> None:
        parent.join()
        os._exit(1)

    for number in STOPPING:
        signal.signal(number, signal.SIG_IGN)
    # A broken pool ends its workers with this signal.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # Each process has its own limit on CPU time, and the parent uses little.
    signal.signal(signal.SIGXCPU, lambda number, _: os.kill(parent.pid or os.getpid(), number))
    threading.Thread(target=wait, daemon=True).start()


class _LocalPool(futures.ProcessPoolExecutor):
    def close(self) -> None:
        """End the workers at once, without waiting for the tasks that are still running."""
        pool: Any = self
        for process in list(pool._processes.values()):
            process.kill()
        # Otherwise the pool would wait for ever for the rest of a result that was being sent.
        pool._result_queue._writer.close()
        self.shutdown()


@dataclass(frozen=True)
class Workers:
    """An executor and its number of workers. Without an executor, tasks run in this process."""

    executor: futures.Executor | None
    count: int

    def completed(
        self, task: Callable[..., T], arguments: Iterable[tuple[Any, ...]]
    ) -> Iterator[tuple[int, T]]:
        """Return an iterator over (index, result), in the order in which the tasks finish.

        An executor starts at once. Only a few tasks are submitted ahead of its workers.
        """
        if self.executor is None:
            return ((index, task(*entry)) for index, entry in enumerate(arguments))
        results = self._submitted(self.executor, task, enumerate(arguments))
        next(results)
        return results

    def _submitted(
        self,
        executor: futures.Executor,
        task: Callable[..., T],
        waiting: Iterator[tuple[int, tuple[Any, ...]]],
    ) -> Iterator[Any]:
        """Yield None once the first tasks are submitted, and then each (index, result)."""
        running: dict[futures.Future[T], int] = {}

        def submit() -> None:
            ready = list(islice(waiting, 2 * self.count - len(running)))
            # An interrupt could leave the executor's locks held, or reach a worker as it starts.
            with deferred_signals():
                running.update({executor.submit(task, *entry): k for k, entry in ready})

        try:
            submit()
            yield None
            while running:
                with deferred_signals():
                    done = futures.wait(running, _POLL_SECONDS, futures.FIRST_COMPLETED).done
                for future in done:
                    yield running.pop(future), future.result()
                submit()
        except (futures.BrokenExecutor, futures.CancelledError):
            time.sleep(_GRACE_SECONDS)
            raise NumericalError(
                "a worker was lost, perhaps for lack of memory; what had finished is stored"
            ) from None
        finally:
            # A local pool is about to close, and cancelled tasks would make its shutdown fail.
            for future in () if isinstance(self.executor, _LocalPool) else running:
                future.cancel()

    def map(self, task: Callable[..., T], arguments: Iterable[tuple[Any, ...]]) -> list[T]:
        results = dict(self.completed(task, arguments))
        return [results[index] for index in range(len(results))]


@contextlib.contextmanager
def started_workers(executor: futures.Executor | None, count: int | None) -> Iterator[Workers]:
    """Yield the caller's executor, or else local processes, which open no port.

    Meanwhile BLAS has one thread in this process, and so in any that is forked from it.
    """
    if count is not None and not 1 <= count <= MOST_WORKERS:
        raise InputError(f"the number of workers must be from 1 to {MOST_WORKERS}, not {count}")
    count = count or getattr(executor, "_max_workers", None) or core_count()
    # A daemon cannot have children.
    if executor is None and multiprocessing.current_process().daemon:
        count = 1
    if executor is not None or count == 1:
        with one_blas_thread():
            yield Workers(executor, count)
        return
    # A forked worker starts at once with the kernels loaded, and the user's script needs no
    # `__main__` guard.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = _LocalPool(count, context, _initialize_worker)
    try:
        with one_blas_thread():
            yield Workers(pool, count)
    finally:
        with deferred_signals():
            pool.close()
