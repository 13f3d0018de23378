"""Compile a kernel on first use, into a per-user cache that processes can share."""

import contextlib
import hashlib
import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from subprocess import PIPE, STDOUT
from typing import NamedTuple

from ..errors import InputError
from ..io.claims import locked
from ..io.collector import paused_collector
from ..io.store.provenance import installed_version
from ..numerics.compiled.vectors import instruction_set
from ..numerics.kernel import Kernel, Parts
from .flags import FLAGS, PROBE, QUICKLY, safe
from .libraries import opened

_LONGEST_WAIT = 300.0  # A process waits so many seconds for another that builds the same kernel.
_ONE_COPY = "-DGBSSN_PORTABLE"  # Without this, each loop is compiled for three instruction sets.
_BUILDING = ".building-"
_loaded: dict[Path, Kernel] = {}


class Wanted(NamedTuple):
    """One part of a kernel, which may have to be built."""

    identity: str  # This must change whenever the source would.
    label: str  # This names it in messages. Without one, it is built in silence.
    source: Callable[[], str]
    is_hot: bool = True  # Otherwise it takes little of a run's time.
    parts: Parts | None = None  # This finds the kernel's other parts.


def directory() -> Path:
    """Return the folder of the kernel cache."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("GBSSN_CACHE") or user_cache_path("gbssn"))


def _compiler() -> list[str]:
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    command += shlex.split(os.environ.get("CFLAGS", ""))
    # Code for this processor alone compiles in a third of the time. The command is part of a
    # kernel's name, so different processors can share one cache.
    if _ONE_COPY not in command and (processor := instruction_set()) != "portable":
        command += [_ONE_COPY, f"-march={processor}"]
    return [*safe(command), "-shared", "-fPIC", "-fwrapv", *FLAGS]


def _checksum(library: Path) -> bytes:
    return hashlib.sha256(library.read_bytes()).hexdigest().encode()


def _is_intact(library: Path) -> bool:
    """Return whether the library is as it was built. Loading a truncated one kills the process."""
    try:
        return library.with_suffix(".sha256").read_bytes() == _checksum(library)
    except OSError:
        return False


def _clear_abandoned_builds(cache: Path) -> None:
    """Remove the folders of builds that were killed. A running build holds its kernel's lock."""
    for folder in cache.glob(f"kernel_*{_BUILDING}*"):
        lock = cache / f"{folder.name.partition(_BUILDING)[0]}.lock"
        with contextlib.suppress(OSError), locked(lock, 0):
            shutil.rmtree(folder)


def _library(identity: str) -> Path:
    sympy = installed_version("sympy")
    tools = _compiler(), platform.machine(), platform.libc_ver(), sympy, PROBE.read_text()
    digest = hashlib.sha256(f"{identity}{tools}".encode()).hexdigest()[:24]
    return directory().absolute() / f"kernel_{digest}.so"


def _started(library: Path, wanted: Wanted, stack: contextlib.ExitStack) -> Callable[[], None]:
    """Start the C compiler. Return a function that waits for it, and then installs the library."""
    source, flags = wanted.source(), [] if wanted.is_hot else QUICKLY
    scratch = tempfile.TemporaryDirectory(prefix=library.stem + _BUILDING, dir=library.parent)
    folder, name = Path(stack.enter_context(scratch)), f"{library.stem}.c"
    (folder / name).write_text(source, encoding="utf-8")
    command = [*_compiler(), *flags, "-include", str(PROBE), name, "-o", library.name, "-lm"]
    compiler = subprocess.Popen(command, cwd=folder, stdout=PIPE, stderr=STDOUT, text=True)
    stack.enter_context(compiler)

    def finish() -> None:
        report = compiler.communicate()[0].strip()[-2000:]
        if compiler.returncode:
            raise InputError(f"compiling a kernel failed: {shlex.join(command)}\n{report}")
        library.with_suffix(".sha256").write_bytes(_checksum(folder / library.name))
        # The files are renamed into place, so that a reader never sees half a library.
        (folder / name).replace(library.with_name(name))
        (folder / library.name).replace(library)

    return finish


def _build(missing: Mapping[Path, Wanted]) -> None:
    """Build libraries together: the C compiler works on one while the next is being derived."""
    cache, labels = directory().absolute(), [wanted.label for wanted in missing.values()]
    if not shutil.which(compiler := _compiler()[0]):
        raise InputError(
            f"{labels[-1]} must be compiled, but there is no C compiler "
            f'("{compiler}" was not found): install one, or name it in CC'
        )
    try:
        cache.mkdir(parents=True, exist_ok=True)
        _clear_abandoned_builds(cache)
        with contextlib.ExitStack() as stack, paused_collector():
            running, announced = [], ""
            for library, wanted in missing.items():
                with contextlib.suppress(TimeoutError):  # The lock only saves doing the work twice.
                    stack.enter_context(locked(library.with_suffix(".lock"), _LONGEST_WAIT))
                if not _is_intact(library):
                    if wanted.label != announced:  # One write keeps each process's line whole.
                        sys.stderr.write(f"Compiling {wanted.label} (once only)...\n")
                    announced = wanted.label
                    running.append(_started(library, wanted, stack))
            for finish in running:
                finish()
    except OSError as error:
        raise InputError(
            f"the kernel cache {cache} cannot be written ({error.strerror}): "
            "set GBSSN_CACHE to a folder that can"
        ) from None


def is_cached(wanted: Wanted) -> bool:
    return (library := _library(wanted.identity)) in _loaded or _is_intact(library)


def cached_kernels(*wanted: Wanted) -> list[Kernel]:
    """Return kernels from the cache, after compiling any that are missing or damaged."""
    libraries = {_library(each.identity): each for each in wanted}
    unopened = {path: each for path, each in libraries.items() if path not in _loaded}
    if missing := {path: each for path, each in unopened.items() if not _is_intact(path)}:
        _build(missing)
    for path, each in unopened.items():
        _loaded[path] = opened(path, each.parts)
    return [_loaded[path] for path in libraries]
