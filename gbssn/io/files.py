"""Replacing a file whole, so that a reader or a kill never meets half of it."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from .signals import deferred_signals

# What this process has stored, so that an interrupted command can say so.
written: set[Path] = set()


def followed(path: Path) -> Path:
    """The file that a symbolic link stands for, whether or not it exists yet."""
    return Path(os.path.realpath(path))


def write_failure(path: Path, error: OSError) -> InputError:
    kept = "; what it held before is intact" if os.path.isfile(path) else ""
    return InputError(f"cannot write {path}: {error.strerror or error}{kept}")


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """An empty file to fill. It then takes the place of `path`, with the same mode and group."""
    target = followed(path)
    scratch = target.with_name(f".{target.name}.part")
    with deferred_signals():
        try:
            scratch.unlink(missing_ok=True)
            scratch.touch(0o600 if target.exists() else 0o666)
            yield scratch
            with contextlib.suppress(OSError):  # it may be new, or its group not ours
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
