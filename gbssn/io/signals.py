"""Handle the signals that stop a job. They are deferred while a file is written, never lost."""

import contextlib
import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from types import FrameType
from typing import Any

# A terminal sends the first two. Batch systems send the others at, or shortly before, a limit.
STOPPING = (
    signal.SIGINT,
    signal.SIGHUP,
    signal.SIGTERM,
    signal.SIGUSR1,
    signal.SIGUSR2,
    signal.SIGXCPU,
)
_REPEAT_SECONDS = 0.1
_handler_in_c = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))


class _Interrupt(KeyboardInterrupt):
    """The interrupt that a signal raises.

    If a plain KeyboardInterrupt passes through `exec`, Python kills itself with SIGINT at exit,
    even though the exception was caught.
    """


@contextlib.contextmanager
def _handled(
    numbers: Iterable[int], handler: Callable[[int, FrameType | None], None]
) -> Iterator[None]:
    """Install a handler for the signals during the block.

    A signal that is ignored, as under nohup, stays ignored. One that C code handles keeps its
    handler.
    """
    is_main = threading.current_thread() is threading.main_thread()
    with contextlib.ExitStack() as stack:
        for number in numbers if is_main else ():
            previous = signal.getsignal(number)
            # Python reports the default even if C code, such as faulthandler, installed a handler.
            is_in_c = previous == signal.SIG_DFL and _handler_in_c(number)
            if previous not in (signal.SIG_IGN, None) and not is_in_c:
                stack.callback(signal.signal, number, previous)
                signal.signal(number, handler)
        yield


@contextlib.contextmanager
def deferred_signals() -> Iterator[list[int]]:
    """Record stopping signals in the yielded list, and deliver them after the block."""
    received: list[int] = []
    try:
        with _handled(STOPPING, lambda number, _: received.append(number)):
            yield received
    finally:
        for number in dict.fromkeys(received):
            signal.raise_signal(number)


def _is_unwinding() -> bool:
    error = sys.exception()
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


@contextlib.contextmanager
def interrupting_signals() -> Iterator[list[int]]:
    """Record stopping signals in the yielded list, and raise KeyboardInterrupt for them.

    Python discards an exception that is raised in a finalizer or in a weak reference's callback,
    and so do some libraries. The interrupt is therefore raised repeatedly, until it is propagating
    out of the block.
    """
    received: list[int] = []
    report, is_open = sys.unraisablehook, True

    def interrupt(number: int, frame: FrameType | None) -> None:
        received.append(number)
        if is_open:
            signal.setitimer(signal.ITIMER_REAL, _REPEAT_SECONDS, _REPEAT_SECONDS)
            if not (_is_unwinding() or (frame and frame.f_code is dropped.__code__)):
                raise _Interrupt

    def repeat(number: int, _: FrameType | None) -> None:
        if received:
            signal.raise_signal(received[0])

    def dropped(unraisable: Any) -> None:
        if not received:  # After a signal, partly constructed objects fail to finalize.
            report(unraisable)

    with _handled([signal.SIGALRM], repeat):
        try:
            sys.unraisablehook = dropped
            with _handled(STOPPING, interrupt):
                try:
                    yield received
                finally:
                    is_open = False
        finally:
            sys.unraisablehook = report
            if received:
                signal.setitimer(signal.ITIMER_REAL, 0)
