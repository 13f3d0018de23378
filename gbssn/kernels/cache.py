"""Compile a kernel on first use, into a per-user cache that processes can share."""

import contextlib
import hashlib
import importlib.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError
from ..io.claims import locked
from ..io.collector import paused_collector
from ..io.store.provenance import installed_version
from ..numerics.compiled.vectors import instruction_set
from ..numerics.kernel import Kernel
from .arithmetic import checked_kernel
from .flags import FLAGS, PROBE, safe

_SUFFIX = sysconfig.get_config_var("EXT_SUFFIX")
_LONGEST_WAIT = 300.0  # A process waits so many seconds for another that builds the same kernel.
_EXTRA_RECURSION = 3000  # Cython nests three calls for each term of a sum.
_ONE_COPY = "-DGBSSN_PORTABLE"  # Without this, each loop is compiled for three instruction sets.
_BUILDING = ".building-"
_CYTHON = threading.Lock()  # Cython keeps its state in globals.
_loaded: dict[Path, Kernel] = {}


def directory() -> Path:
    """Return the folder of the kernel cache."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("GBSSN_CACHE") or user_cache_path("gbssn"))


def _compiler() -> list[str]:
    link = ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    command += shlex.split(os.environ.get("CFLAGS", ""))
    # Code for this processor alone compiles in a third of the time. The command is part of a
    # kernel's name, so different processors can share one cache.
    if _ONE_COPY not in command and (processor := instruction_set()) != "portable":
        command += [_ONE_COPY, f"-march={processor}"]
    return [*safe(command), *link, "-fPIC", "-fwrapv", *FLAGS]


def _run(command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        report = (done.stderr or done.stdout).strip()[-2000:]
        raise InputError(f"compiling a kernel failed: {shlex.join(command)}\n{report}")


def _translate(source: Path) -> None:
    """Write the C file beside `source`. Cython runs in this process, since it is slow to start."""
    from Cython.Compiler import Main

    with _CYTHON:
        sys.setrecursionlimit((limit := sys.getrecursionlimit()) + _EXTRA_RECURSION)
        try:
            found = Main.compile(str(source), full_module_name=source.stem)
        finally:
            sys.setrecursionlimit(limit)
    if found.num_errors:
        raise InputError("compiling a kernel failed: Cython refused it, for the reason above")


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


def _compile(name: str, source: str, library: Path) -> None:
    with tempfile.TemporaryDirectory(prefix=name + _BUILDING, dir=library.parent) as scratch:
        folder = Path(scratch)
        (folder / f"{name}.pyx").write_text(source, encoding="utf-8")
        _translate(folder / f"{name}.pyx")
        headers = [f"-I{sysconfig.get_path('include')}", "-include", str(PROBE)]
        _run([*_compiler(), *headers, f"{name}.c", "-o", library.name, "-lm"], folder)
        library.with_suffix(".sha256").write_bytes(_checksum(folder / library.name))
        # The files are renamed into place, so that a reader never sees half a library.
        (folder / f"{name}.pyx").replace(library.with_name(f"{name}.pyx"))
        (folder / library.name).replace(library)


def _build(name: str, library: Path, label: str, source: Callable[[], str]) -> None:
    if not shutil.which(compiler := _compiler()[0]):
        raise InputError(
            f"the kernel for {label} must be compiled, but there is no C compiler "
            f'("{compiler}" was not found): install one, or name it in CC'
        )
    try:
        library.parent.mkdir(parents=True, exist_ok=True)
        _clear_abandoned_builds(library.parent)
        with contextlib.ExitStack() as stack:
            with contextlib.suppress(TimeoutError):  # The lock only saves doing the work twice.
                stack.enter_context(locked(library.with_name(f"{name}.lock"), _LONGEST_WAIT))
            if not _is_intact(library):
                print(f"Compiling the kernel for {label} (once only)...", file=sys.stderr)
                with paused_collector():
                    _compile(name, source(), library)
    except OSError as error:
        raise InputError(
            f"the kernel cache {library.parent} cannot be written ({error.strerror}): "
            "set GBSSN_CACHE to a folder that can"
        ) from None


def cached_kernel(identity: str, label: str, source: Callable[[], str]) -> Kernel:
    """Return a kernel from the cache, and compile it first if it is missing or damaged.

    `source()` gives its Cython source, and `identity` must change whenever that would. `label`
    names the kernel in messages.
    """
    tools = (
        _compiler(),
        _SUFFIX,
        platform.libc_ver(),
        installed_version("sympy"),
        PROBE.read_text(),
    )
    name = "kernel_" + hashlib.sha256(f"{identity}{tools}".encode()).hexdigest()[:24]
    library = directory().absolute() / f"{name}{_SUFFIX}"
    if library not in _loaded:
        if not _is_intact(library):
            _build(name, library, label, source)
        spec = importlib.util.spec_from_file_location(name, library)
        assert spec
        assert spec.loader
        try:
            module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
        except ImportError as error:
            raise InputError(
                f"a cached kernel cannot be loaded; delete it and run again: {error}"
            ) from None
        _loaded[library] = checked_kernel(module)
    return _loaded[library]
