"""Run the command, and turn every expected failure into one message and an exit status."""

import atexit
import contextlib
import gc
import io
import os
import signal
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

from ..errors import InputError, NumericalError, ParameterWarning
from ..io.collector import paused_collector
from ..io.files import inputs, written
from ..io.signals import deferred_signals, interrupting_signals
from ..io.store.provenance import command_line
from ..io.text.strings import printable
from .arguments import parser

_RESUMED_BY = dict.fromkeys(("search", "echoes", "sweep", "reproduce"), "the same command")
_RESUMED_BY["evolve"] = "--resume"


def _print_message(kind: str, message: object) -> None:
    with contextlib.suppress(OSError):  # After SIGHUP the terminal is gone.
        print(f"{kind}: {printable(message)}", file=sys.stderr)


def _run(arguments: Namespace) -> int:
    shown: set[str] = set()

    def show(message: object, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            _print_message("warning", message)

    with warnings.catch_warnings():
        warnings.simplefilter("always", ParameterWarning)
        warnings.showwarning = show
        # If the import of h5py is interrupted, HDF5 calls back into Python after that has ended.
        with paused_collector(), deferred_signals():
            from .verbs import VERBS

            if arguments.owns_process:
                gc.freeze()  # The modules live as long as the process does.
        return VERBS[arguments.verb](arguments)


def _interrupted(arguments: Namespace, number: int) -> int:
    kept = "what was computed is stored" if written else "nothing new was stored"
    if written and (how := _RESUMED_BY.get(arguments.verb)):
        kept += f", and {how}{', without --force,' * arguments.force} continues from it"
    _print_message("interrupted", f"{signal.Signals(number).name}; {kept}")
    return 128 + number


def _status(arguments: Namespace) -> int:
    signals: list[int] = []
    written.clear()
    inputs.clear()
    try:
        with interrupting_signals() as signals:
            status = _run(arguments)
    except BaseException as error:
        # A library may have turned the interrupt into an error of its own.
        if not (signals or isinstance(error, KeyboardInterrupt)):
            raise
        signals.append(signal.SIGINT)
    return _interrupted(arguments, signals[0]) if signals else status


def _own_process() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        # This avoids a traceback before or after the job.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    atexit.register(gc.freeze)  # Otherwise Python spends time collecting every module at exit.


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        _own_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parser().parse_args(argv, Namespace(owns_process=argv is None))
    # The work is spread over processes, and threads inside BLAS would only compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    recorded = command_line.set(["gbssn", *(sys.argv[1:] if argv is None else argv)])
    try:
        return _status(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        _print_message("error", error)
        return 2
    except MemoryError:
        _print_message("error", "there is not enough memory: lower grid.points or --workers")
        return 2
    except NumericalError as error:
        _print_message("error", error)
        return 1
    finally:
        command_line.reset(recorded)
