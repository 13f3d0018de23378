"""Replace files atomically, so that a partly written file is never seen or left behind."""

import contextlib
import itertools
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from .signals import deferred_signals

# These are the files that this process has stored, so that an interrupted command can say so.
written: set[Path] = set()
# These are the parameter files, tables and specs that it has read, which it must never replace.
inputs: set[Path] = set()


def followed(path: Path) -> Path:
    """Return the target of a symbolic link, whether or not it exists yet."""
    return Path(os.path.realpath(path))


def refuse_inputs(*paths: Path) -> None:
    """Raise an `InputError` if writing to one of `paths` would destroy an input."""
    for path, known in itertools.product(filter(os.path.exists, paths), list(inputs)):
        if known.exists() and path.samefile(known):
            raise InputError(
                f"cannot write {path}, which was read as an input: choose another name for the "
                "output"
            )


def write_failure(path: Path, error: OSError) -> InputError:
    """Return the error to raise when `path` could not be written."""
    kept = "; what it held before is intact" if os.path.isfile(path) else ""
    return InputError(f"cannot write {path}: {error.strerror or error}{kept}")


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield an empty file to fill, which then replaces `path` and keeps its mode and group."""
    target = followed(path)
    scratch = target.with_name(f".{target.name}.part")
    refuse_inputs(path, scratch)
    with deferred_signals():
        try:
            scratch.unlink(missing_ok=True)
            scratch.touch(0o600 if target.exists() else 0o666)
            yield scratch
            with contextlib.suppress(OSError):  # The target may be new, or in another group.
                os.chown(scratch, -1, target.stat().st_gid)
            with contextlib.suppress(OSError):
                shutil.copymode(target, scratch)
            scratch.replace(target)
            written.add(target)
        except OSError as error:
            raise write_failure(path, error) from None
        finally:
            with contextlib.suppress(OSError):
                scratch.unlink()
