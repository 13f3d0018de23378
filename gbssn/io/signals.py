"""The signals that stop a job: held back while a file is written, and never lost."""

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
_REMINDER = 0.1  # seconds
_handler_in_c = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))


class _Interrupt(KeyboardInterrupt):
    """If a plain one passes through `exec`, Python dies of SIGINT at exit, though it was caught."""


@contextlib.contextmanager
def _handled(
    numbers: Iterable[int], handler: Callable[[int, FrameType | None], None]
) -> Iterator[None]:
    """A signal that is ignored, as under nohup, stays so. One that C code handles is left to it."""
    is_main = threading.current_thread() is threading.main_thread()
    with contextlib.ExitStack() as stack:
        for number in numbers if is_main else ():
            previous = signal.getsignal(number)
            # Python still reports the default for a handler that, like faulthandler's, C installed.
            is_in_c = previous == signal.SIG_DFL and _handler_in_c(number)
            if previous not in (signal.SIG_IGN, None) and not is_in_c:
                stack.callback(signal.signal, number, previous)
                signal.signal(number, handler)
        yield


@contextlib.contextmanager
def deferred_signals() -> Iterator[list[int]]:
    """Signals are noted in the list, and take their usual course after the block."""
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
    """Signals are noted in the list, and raise KeyboardInterrupt.

    Python drops an exception that is raised in a finalizer or a weak reference's callback, and so
    do some libraries. So it is raised again and again, until it is on its way out of the block.
    """
    received: list[int] = []
    report, is_open = sys.unraisablehook, True

    def interrupt(number: int, frame: FrameType | None) -> None:
        received.append(number)
        if is_open:
            signal.setitimer(signal.ITIMER_REAL, _REMINDER, _REMINDER)
            if not (_is_unwinding() or (frame and frame.f_code is dropped.__code__)):
                raise _Interrupt

    def remind(number: int, _: FrameType | None) -> None:
        if received:
            signal.raise_signal(received[0])

    def dropped(unraisable: Any) -> None:
        if not received:  # after a signal, half-made objects fail to finalize
            report(unraisable)

    with _handled([signal.SIGALRM], remind):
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
