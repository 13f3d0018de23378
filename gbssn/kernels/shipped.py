"""Read the manifest that `make codegen` wrote, and check that it still matches the specs."""

import hashlib
import importlib.util
import json
import sys
from functools import cache
from pathlib import Path
from typing import Any


def _folder(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    assert spec
    assert spec.origin
    return Path(spec.origin).parent


@cache
def compiler_hash() -> str:
    """Return the digest of the compiler and the specs that `make codegen` records."""
    folder = _folder("gbssn.codegen")
    files = sorted(path for suffix in ("py", "h") for path in folder.rglob(f"*.{suffix}"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]


def warn_stale(cause: str) -> None:
    print(f"warning: {cause}; building from the specs. Run `make codegen`.", file=sys.stderr)


@cache
def manifest() -> dict[str, Any]:
    """Return the shipped kernels and pages, or nothing if the specs have been edited since."""
    found = json.loads((_folder("gbssn.generated") / "manifest.json").read_text())
    if found["compiler"] == compiler_hash():
        return dict(found)
    warn_stale("generated/ is older than the specs in codegen/")
    return {}
