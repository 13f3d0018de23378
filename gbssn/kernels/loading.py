"""Load the kernel that a description asks for: a shipped one if possible, else a cached one."""

import importlib
import json
from collections.abc import Callable, Mapping
from functools import cache
from itertools import filterfalse
from typing import Any

from ..io.collector import paused_collector
from ..numerics.kernel import Kernel
from .arithmetic import require_exact_arithmetic
from .cache import Wanted, cached_kernels, is_cached
from .shipped import compiler_hash, manifest, warn_stale
from .spec import Spec

# A kernel's description comes with the outside specs that it names.
Described = tuple[dict[str, Any], tuple[Spec, ...]]
_PART_NAMES = {"steps": "kernel", "jacobian": "Jacobian", "relaxation": "Gauss–Seidel sweep"}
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


class _Recipe:
    """How to build each part of one kernel. `scheme()` derives its difference equations."""

    def __init__(
        self, identity: str, label: str, scheme: Callable[[], Any], specs: tuple[Spec, ...] = ()
    ) -> None:
        self._identity, self._label, self._specs = compiler_hash() + identity, label, specs
        self._scheme, self.part = cache(scheme), cache(self._part)

    def wanted(self, part: str, uniform: tuple[bool, ...] = (False,)) -> Wanted:
        def source() -> str:
            from .compiler import part_source

            return part_source(self._scheme(), part, uniform, self._specs)

        label = f"the {_PART_NAMES[part]} for {self._label}"
        return Wanted(
            f"{self._identity}{part}{uniform}", label, source, part != "jacobian", self.part
        )

    def _part(self, part: str, uniform: tuple[bool, ...]) -> Kernel:
        return cached_kernels(self.wanted(part, uniform))[0]


def build(system: Any, *, relaxation: bool = False) -> Kernel:
    """Compile a `System`, or find it in the cache.

    The Jacobian is compiled only when a run first needs it.

    Args:
        system: The equations, as a `gbssn.codegen.System`.
        relaxation: Compile the Gauss–Seidel sweep now, rather than when a run first needs it.

    Returns:
        The kernel, which `solve` takes in place of the system.

    Example:
        >>> kernel = gbssn.build(heat)
        >>> result = gbssn.solve(kernel, gbssn.Interval(0, 1, 50), {u: x}, end=1, step=0.02)
    """
    from .compiler import discretized, identified, part_source

    scheme, label = discretized(system), ", ".join(u.name for u in system.fields)
    if len(scheme.axes) == 1:
        source = part_source(scheme, "steps", (False,), ())
        steps = _Recipe(source, label, lambda: scheme).wanted("steps")
        (kernel,) = cached_kernels(steps._replace(source=lambda: source))
    else:  # The steps on a box are compiled for its grid, which is not known yet.
        metadata, digest = identified(scheme)
        kernel = Kernel(metadata, digest, {}, _Recipe(digest, label, lambda: scheme).part)
    if relaxation:
        kernel.part("relaxation")
    return kernel


def _label(description: Mapping[str, Any]) -> str:
    """Return a kernel's name in words, such as "the evolution of the scalar model"."""
    label = _PURPOSES.get(description["spec"], "the equations")
    if matter := description.get("matter"):
        label += f" of the {matter.replace(',', ' + ')} model"
    if lapse := description.get("lapse"):
        label += f" with {lapse if isinstance(lapse, str) else 'your own'} slicing"
    return label


def _shipped(description: Mapping[str, Any], recipe: _Recipe) -> Kernel | None:
    wanted = json.loads(json.dumps(description))
    for name, shipped in manifest().get("kernels", {}).items():
        if shipped["description"] == wanted:
            module = importlib.import_module(f"gbssn.generated.{name}")
            require_exact_arithmetic(str(module.__file__))
            if getattr(module, "SOURCE", None) == shipped["source"]:
                return Kernel(module.METADATA, module.HASH, module.__pyx_capi__, recipe.part)
            warn_stale(f"the compiled {name} is older than its source")
    return None


@cache
def _found(items: tuple[tuple[str, Any], ...], specs: tuple[Spec, ...]) -> Kernel | _Recipe:
    """Return the shipped kernel of that description, or else the way to build it."""
    description = dict(items)

    @cache
    def system() -> Any:
        from .compiler import described_system

        with paused_collector():
            return described_system(description, specs)

    def scheme() -> Any:
        from .compiler import discretized

        return discretized(system(), specs)

    if specs or any(map(callable, description.values())):
        from .compiler import equations_text

        # A user's function may depend on anything, so the cache key is the equations that it
        # returns.
        return _Recipe(equations_text(system()), _label(description), scheme, specs)
    recipe = _Recipe(str(items), _label(description), scheme)
    return _shipped(description, recipe) or recipe


def described_kernel(description: Mapping[str, Any], specs: tuple[Spec, ...] = ()) -> Kernel:
    """Return the kernel of a model: a shipped one if possible, and otherwise one from the cache.

    `description` holds the arguments of `codegen.specs.catalogue.system`, and `specs` are the
    outside specs whose pages it names.
    """
    found = _found(tuple(sorted(description.items())), specs)
    return found if isinstance(found, Kernel) else found.part("steps", (False,))


def missing_parts(described: Described, *parts: str) -> list[Wanted]:
    """Return those `parts` of a model's kernel that are neither shipped nor in the cache.

    They share the label of the last, so that one message announces them.
    """
    found = _found(tuple(sorted(described[0].items())), described[1])
    wanted = (
        [] if isinstance(found, Kernel) else [*filterfalse(is_cached, map(found.wanted, parts))]
    )
    return [each._replace(label=wanted[-1].label) for each in wanted]
