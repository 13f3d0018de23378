"""From the description of a kernel to the kernel: shipped if possible, else from the cache."""

import importlib
import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from ..numerics.kernel import Kernel
from .arithmetic import checked_kernel
from .cache import cached_kernel
from .catalogue import Spec
from .shipped import compiler_hash, manifest, warn_stale


def build(system: Any, *, relaxation: bool = False) -> Kernel:
    """Compile a `System`, or find it in the cache.

    With `relaxation`, the kernel can also take steps by Gauss–Seidel.
    """
    from .compiler import system_source

    source = system_source(system, relaxation)
    return cached_kernel(source, ", ".join(u.name for u in system.fields), lambda: source)


def described_kernel(
    description: Mapping[str, Any], specs: tuple[Spec, ...] = (), relaxation: bool = False
) -> Kernel:
    """`description` holds the arguments of `codegen.specs.catalogue.system`.

    `specs` are the outside ones whose pages it names.
    """
    return _described_kernel(tuple(sorted(description.items())), specs, relaxation)


def _shipped(description: Mapping[str, Any]) -> Kernel | None:
    wanted = json.loads(json.dumps(description))
    for name, shipped in manifest().get("kernels", {}).items():
        if shipped["description"] == wanted:
            kernel = checked_kernel(importlib.import_module(f"gbssn.generated.{name}"))
            if kernel.hash == shipped["hash"]:
                return kernel
            warn_stale(f"the compiled {name} is older than its source")
    return None


@cache
def _described_kernel(
    items: tuple[tuple[str, Any], ...], specs: tuple[Spec, ...], relaxation: bool
) -> Kernel:
    description = dict(items)
    if specs or any(map(callable, description.values())):
        from .compiler import described_equations

        # The user's code may read anything, so only the equations that it gives can be the key.
        identity = described_equations(description, specs)
    elif not relaxation and (kernel := _shipped(description)):
        return kernel
    else:
        identity = str(items)

    def source() -> str:
        from .compiler import described_source

        return described_source(description, specs, relaxation)

    shown = (f"{key}={getattr(value, '__name__', value)}" for key, value in items if value)
    return cached_kernel(f"{compiler_hash()}{identity}{relaxation}", ", ".join(shown), source)
