"""Lock output files, so that only one process at a time can write each of them."""

import contextlib
import errno
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError
from .files import followed, refuse_inputs, write_failure
from .signals import deferred_signals

_LONGEST_WAIT = 1.0  # The workers of a killed job get this many seconds to release a lock.
_NO_FLOCK = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


def _acquired(name: Path, seconds: float) -> Any:
    """Acquire a lock. If flock is unavailable, use a file that names the holder's host and PID."""
    from filelock import FileLock, SoftFileLock  # filelock is slow to import

    # The fallback in filelock misses ENOLCK, and in some versions admits a second writer.
    lock: Any = FileLock(name, seconds, fallback_to_soft=False)
    try:
        lock.acquire()
    except OSError as error:
        if error.errno not in _NO_FLOCK:
            raise
        name.unlink(missing_ok=True)
        (lock := SoftFileLock(f"{name}.holder", seconds)).acquire()
    return lock


def _release(lock: Any) -> None:
    with contextlib.suppress(OSError):
        # The lock file is removed while the lock is held. A process that has it open notices this,
        # and tries again.
        if not os.path.getsize(lock.lock_file):
            os.unlink(lock.lock_file)
    lock.release()


@contextlib.contextmanager
def locked(name: Path, seconds: float) -> Iterator[None]:
    """Hold the lock `name`. Raise TimeoutError if another holder keeps it for `seconds`."""
    lock = _acquired(name, seconds)
    try:
        yield
    finally:
        with deferred_signals():
            _release(lock)


def _in_use(path: Path, lock: str) -> InputError:
    remedy = ""
    with contextlib.suppress(OSError):
        if os.path.getsize(lock):  # A lock stays behind if its holder was killed on another host.
            remedy = f"; if that was killed, delete {lock}"
    return InputError(f"{path} is being written by another process{remedy}")


@contextlib.contextmanager
def claimed(output: str | os.PathLike[str] | None) -> Iterator[Path | None]:
    """Lock `output` for writing, and yield its path. The lock does not outlive the process."""
    if output is None:
        yield None
        return
    target = followed(path := Path(output))
    refuse_inputs(path)
    if os.path.lexists(target) and not os.path.isfile(target):
        raise InputError(f"cannot write {path}: it is a folder or a device, not a file")
    with contextlib.ExitStack() as stack:
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with deferred_signals():
                stack.enter_context(locked(target.with_name(f".{target.name}.lock"), _LONGEST_WAIT))
        except OSError as error:
            if lock := getattr(error, "lock_file", None):
                raise _in_use(path, lock) from None
            raise write_failure(path, error) from None
        yield path


def refuse_overwriting(path: Path | None, force: bool, alternative: str = "") -> None:
    """Raise an `InputError` if `path` exists, unless `force` is set. An input is always refused."""
    if path:
        refuse_inputs(path)
    if path and path.exists() and not force:
        raise InputError(f"{path} exists: use --force to overwrite it{alternative}")
