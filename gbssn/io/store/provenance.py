"""Record how a stored result was made, without identifying who made it."""

import os
import platform
import re
import shlex
import sys
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from typing import Any

from .notes import Notes

# A different version of one of these libraries can change the last digits of a result.
_LIBRARIES = ("numpy", "scipy", "sympy", "Cython", "h5py")
# The command sets this to its verb and its arguments.
command_line: ContextVar[list[str] | None] = ContextVar("command_line", default=None)


@cache
def installed_version(name: str) -> str:
    """Return the version of a package, without importing it."""
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"


def _with_texts(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, Mapping):
        return {_with_texts(k, change): _with_texts(entry, change) for k, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_with_texts(entry, change) for entry in value]
    return change(value) if isinstance(value, str) else value


def _home() -> str:
    return os.path.expanduser("~").rstrip(os.sep) + os.sep


def without_home(value: Any) -> Any:
    """Return plain data with "~/" for the user's home folder, which a shared file must not show."""
    if (home := _home()) == os.sep:
        return value
    start_of_path = re.compile(rf"(?<![\w./~]){re.escape(home)}")
    return _with_texts(value, lambda text: start_of_path.sub("~/", text))


def with_home(value: Any) -> Any:
    """Return plain data in which each path that starts with "~/" is absolute again."""
    home = _home()
    return _with_texts(value, lambda text: home + text[2:] if text.startswith("~/") else text)


def provenance(notes: Notes) -> dict[str, Any]:
    """Return the provenance of a result that is stored now. `notes` are the result's own."""
    script, *arguments = sys.argv or [""]
    libraries = {"python": platform.python_version(), "libc": " ".join(platform.libc_ver())}
    return {
        "command": shlex.join(
            command_line.get() or ["python", os.path.basename(script), *arguments]
        ),
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "libraries": libraries | {name: installed_version(name) for name in _LIBRARIES},
        "specs": {about["name"]: about["source"] for about in notes.get("specs", {}).values()},
    }
