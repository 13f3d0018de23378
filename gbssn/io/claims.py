"""The right to write a file, which one process has at a time."""

import contextlib
import fcntl
import os
import time
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from .store import write_failure

_PATIENCE = 1.0  # seconds, for the workers of a killed job to let go


def _locked(lock: Path) -> int | None:
    descriptor = os.open(lock, os.O_CREAT | os.O_RDWR, 0o666)
    # The last holder may have removed the file between our opening and our locking it.
    with contextlib.suppress(BlockingIOError, FileNotFoundError):
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        if os.path.samestat(os.fstat(descriptor), lock.stat()):
            return descriptor
    os.close(descriptor)
    return None


@contextlib.contextmanager
def claimed(output: str | os.PathLike[str] | None) -> Iterator[Path | None]:
    """The system releases the lock however the process ends, so none is ever stale."""
    if output is None:
        yield None
        return
    path, deadline = Path(output), time.monotonic() + _PATIENCE
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is a folder or a device, not a file")
    lock = path.with_name(f".{path.name}.lock")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        while (descriptor := _locked(lock)) is None:
            if time.monotonic() > deadline:
                raise InputError(f"{path} is being written by another process")
            time.sleep(0.05)
    except OSError as error:
        raise write_failure(path, error) from None
    try:
        yield path
    finally:
        lock.unlink(missing_ok=True)
        os.close(descriptor)


def refuse_overwriting(path: Path | None, force: bool, alternative: str = "") -> None:
    if path and path.exists() and not force:
        raise InputError(f"{path} exists: use --force to overwrite it{alternative}")
