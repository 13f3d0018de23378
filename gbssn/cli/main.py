"""The command's entry point: every expected failure ends in one message and an exit status."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from types import FrameType

from ..errors import InputError, NumericalError, ParameterWarning
from ..io.text import printable
from .arguments import parser


def _tell(kind: str, message: object) -> None:
    print(f"{kind}: {printable(message)}", file=sys.stderr)


def _interrupt(number: int, _: FrameType | None) -> None:
    raise KeyboardInterrupt(number)


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parser().parse_args(argv)
    # The work is spread over processes; threads inside BLAS would only compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    previous = signal.signal(signal.SIGTERM, _interrupt)
    try:
        with warnings.catch_warnings():
            told: set[str] = set()

            def show(message: object, *_: object, **__: object) -> None:
                if str(message) not in told:
                    told.add(str(message))
                    _tell("warning", message)

            warnings.simplefilter("always", ParameterWarning)
            warnings.showwarning = show
            from .verbs import VERBS

            return VERBS[arguments.verb](arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        _tell("error", error)
        return 2
    except MemoryError:
        _tell("error", "there is not enough memory: lower grid.points or --workers")
        return 2
    except NumericalError as error:
        _tell("error", error)
        return 1
    except KeyboardInterrupt as interrupt:
        how = "--resume" if arguments.verb == "evolve" else "the same command"
        _tell(
            "interrupted",
            f"what was computed is stored, and {how} continues from it"
            if arguments.verb in ("evolve", "search", "echoes", "sweep", "reproduce")
            else "nothing was stored",
        )
        return 128 + int(interrupt.args[0] if interrupt.args else signal.SIGINT)
    finally:
        signal.signal(signal.SIGTERM, previous)
