"""How a stored result came to be."""

import platform
import shlex
import sys
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from typing import Any

# Those whose versions can change a digit or a byte.
_LIBRARIES = ("numpy", "scipy", "sympy", "Cython", "h5py")


@cache
def installed_version(name: str) -> str:
    """Without importing it."""
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"


def provenance(notes: dict[str, Any]) -> dict[str, Any]:
    """Of a result that is stored now. `notes` are its own."""
    libraries = {"python": platform.python_version(), "libc": " ".join(platform.libc_ver())}
    return {
        "command": shlex.join(sys.orig_argv),
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "libraries": libraries | {name: installed_version(name) for name in _LIBRARIES},
        "specs": {about["name"]: about["source"] for about in notes.get("specs", {}).values()},
    }
