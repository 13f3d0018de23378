"""From the description of a kernel to the kernel: shipped if possible, else from the cache."""

import hashlib
import importlib
import importlib.util
import json
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ..numerics.kernel import Kernel
from .cache import cached_kernel


def _folder(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    assert spec
    assert spec.origin
    return Path(spec.origin).parent


@cache
def _compiler_hash() -> str:
    """The same digest of the compiler and the specs that `make codegen` records."""
    folder = _folder("gbssn.codegen")
    files = sorted(path for suffix in ("py", "pxi") for path in folder.rglob(f"*.{suffix}"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]


@cache
def _shipped() -> dict[str, Any]:
    manifest = json.loads((_folder("gbssn.generated") / "manifest.json").read_text())
    if manifest["compiler"] == _compiler_hash():
        return dict(manifest["kernels"])
    _warn_stale("generated/ is older than the specs in codegen/")
    return {}


def _warn_stale(cause: str) -> None:
    print(f"warning: {cause}; building from the specs. Run `make codegen`.", file=sys.stderr)


def build(system: Any, *, relaxation: bool = False) -> Kernel:
    """Compile a `System`, or find it in the cache.

    With `relaxation`, the kernel can also take steps by Gauss–Seidel.
    """
    from .compiler import system_source

    source = system_source(system, relaxation)
    return cached_kernel(source, ", ".join(u.name for u in system.fields), lambda: source)


def described_kernel(description: Mapping[str, Any], relaxation: bool = False) -> Kernel:
    """`description` holds the arguments of `codegen.specs.catalogue.system`."""
    return _described_kernel(tuple(sorted(description.items())), relaxation)


@cache
def _described_kernel(items: tuple[tuple[str, Any], ...], relaxation: bool) -> Kernel:
    description = dict(items)

    def source() -> str:
        from .compiler import described_source

        return described_source(description, relaxation)

    shown = {key: getattr(value, "__name__", value) for key, value in items}
    label = ", ".join(
        f"{key}={value}" for key, value in shown.items() if value not in (False, "none")
    )
    if any(map(callable, description.values())):  # the user's own function: only its result counts
        text = source()
        return cached_kernel(text, label, lambda: text)
    for name, shipped in _shipped().items():
        if shipped["description"] == description and not relaxation:
            kernel = Kernel(importlib.import_module(f"gbssn.generated.{name}"))
            if kernel.hash == shipped["hash"]:
                return kernel
            _warn_stale(f"the compiled {name} is older than its source")
    return cached_kernel(f"{_compiler_hash()}{items}{relaxation}", label, source)
