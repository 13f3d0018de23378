"""Load the kernel that a description asks for: a shipped one if possible, else a cached one."""

import importlib
import json
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

from ..numerics.kernel import Kernel
from .arithmetic import checked_kernel
from .cache import cached_kernel
from .shipped import compiler_hash, manifest, warn_stale
from .spec import Spec

_PURPOSES = {
    "collapse": "the evolution",
    "axial": "the axisymmetric evolution",
    "initial": "the initial data",
    "stationary": "the stars",
    "hydrostatic": "the stars",
    "einstein": "the covariant residuals",
    "axial-einstein": "the axisymmetric covariant residuals",
    "exterior": "the black hole exterior",
    "fluctuation": "the initial data in a universe",
    "accretion": "the black hole exterior in a universe",
    "surfaces": "the apparent horizons",
    "cones": "the radiation at null infinity",
}


def build(system: Any, *, relaxation: bool = False) -> Kernel:
    """Compile a `System`, or find it in the cache.

    In several dimensions each part of the kernel is compiled when a run first needs it.

    Args:
        system: The equations, as a `gbssn.codegen.System`.
        relaxation: Whether the kernel must also be able to take steps by Gauss–Seidel.

    Returns:
        The kernel, which `solve` takes in place of the system.

    Example:
        >>> kernel = gbssn.build(heat)
        >>> result = gbssn.solve(kernel, gbssn.Interval(0, 1, 50), {u: x}, end=1, step=0.02)
    """
    from .compiler import discretized, identified, part_source

    scheme, label = discretized(system), ", ".join(u.name for u in system.fields)
    if len(scheme.axes) == 1:
        source = part_source(scheme, "relaxation" if relaxation else "steps")
        return cached_kernel(source, label, lambda: source)
    metadata, digest = identified(scheme)

    @cache
    def compile_part(part: str, uniform: tuple[bool, ...]) -> Kernel:
        identity = f"{compiler_hash()}{digest}{part}{uniform}"
        return cached_kernel(
            identity, f"the {part} of {label}", partial(part_source, scheme, part, uniform)
        )

    return Kernel(metadata, digest, {}, compile_part)


def described_kernel(
    description: Mapping[str, Any], specs: tuple[Spec, ...] = (), relaxation: bool = False
) -> Kernel:
    """Return the kernel of a model: a shipped one if possible, and otherwise one from the cache.

    `description` holds the arguments of `codegen.specs.catalogue.system`, and `specs` are the
    outside specs whose pages it names.
    """
    return _described_kernel(tuple(sorted(description.items())), specs, relaxation)


def _label(description: Mapping[str, Any]) -> str:
    """Return a kernel's name in words, such as "the evolution of the scalar model"."""
    label = _PURPOSES.get(description["spec"], "the equations")
    if matter := description.get("matter"):
        label += f" of the {matter.replace(',', ' + ')} model"
    if lapse := description.get("lapse"):
        label += f" with {lapse if isinstance(lapse, str) else 'your own'} slicing"
    return label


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

    @cache
    def system() -> Any:
        from .compiler import described_system

        return described_system(description, specs)

    if specs or any(map(callable, description.values())):
        from .compiler import equations_text

        # A user's function may depend on anything, so the cache key is the equations that it
        # returns.
        identity = equations_text(system())
    elif not relaxation and (kernel := _shipped(description)):
        return kernel
    else:
        identity = str(items)

    def source() -> str:
        from .compiler import described_source

        return described_source(system(), specs, relaxation)

    return cached_kernel(f"{compiler_hash()}{identity}{relaxation}", _label(description), source)
