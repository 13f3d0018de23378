"""Find the shipped pages, and build a kernel's system from its plain description."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from types import ModuleType
from typing import Any, TypeVar

from ..errors import SpecError
from ..language.system import System
from . import backgrounds, data, formulations, gauges, matter
from .dynamics import Dynamics, dynamics
from .mixtures import mixture
from .model import FarField, Formulation, Lapse, Matter, Page, Shift
from .options import Settings
from .scalars import Scalars
from .systems import axial
from .systems.collapse import Model, collapse
from .systems.cones import cones
from .systems.einstein import einstein_residuals
from .systems.exterior import exterior
from .systems.initial_data import initial_data
from .systems.stationary import stationary

P = TypeVar("P", bound=Page)

_OF_MATTER: dict[str, Callable[..., System]] = {
    "initial": initial_data,
    "stationary": stationary,
    "einstein": einstein_residuals,
    "axial-einstein": axial.einstein_residuals,
    "exterior": exterior,
    "cones": cones,
}
_OF_MODELS: dict[str, Callable[..., System]] = {"collapse": collapse, "axial": axial.collapse}

_MASSLESS = {"matter": "scalar", "fixed": [], "numbers_vanish": True}
_PAPER = {**_MASSLESS, "order": 2, "parity": False}
_DEEP = {**_MASSLESS, "order": 6, "parity": True}
_EVOLUTION = {
    "spec": "collapse",
    "formulation": "bssn",
    "background": "flat",
    "lapse": "1+log",
    "advective": False,
    "sigma": 1,
    "densitised": True,
}
_DEEP_EVOLUTION = {**_EVOLUTION, **_DEEP, "shift": "zero", "eliminated": True}

# `make codegen` emits these kernels. Any other is compiled when it is first used.
SHIPPED: dict[str, dict[str, Any]] = {
    "paper_initial": {"spec": "initial", **_PAPER, "moving": False, "puncture": False},
    "paper_zero_shift": {**_EVOLUTION, **_PAPER, "shift": "zero", "eliminated": False},
    "paper_gamma_driver": {**_EVOLUTION, **_PAPER, "shift": "gamma-driver", "eliminated": False},
    "deep_initial": {"spec": "initial", **_DEEP, "moving": False, "puncture": False},
    "deep_zero_shift": _DEEP_EVOLUTION,
    "deep_maximal": {**_DEEP_EVOLUTION, "lapse": "maximal"},
    "exterior": {"spec": "exterior", **_MASSLESS, "order": 6, "densitised": False},
}


def pages_of(module: ModuleType) -> list[Page]:
    return list({id(v): v for v in vars(module).values() if isinstance(v, Page)}.values())


@cache
def shipped_pages() -> tuple[Page, ...]:
    modules = (
        importlib.import_module(entry.name)
        for folder in (data, matter, gauges, formulations, backgrounds)
        for entry in pkgutil.iter_modules(folder.__path__, f"{folder.__name__}.")
    )
    return tuple({id(page): page for module in modules for page in pages_of(module)}.values())


def _named(kind: type[P], name: str, pages: Iterable[Page]) -> P:
    known = {page.name: page for page in pages if isinstance(page, kind)}
    if name not in known:
        raise SpecError(f"there is no {kind.kind} {name!r}; there are {', '.join(known)}")
    known[name].check()
    return known[name]


def matter_dynamics(
    matter: str,
    fixed: Iterable[Sequence[Any]] = (),
    numbers_vanish: bool = False,
    densitised: bool = True,
    outside: Sequence[Page] = (),
    **_: Any,
) -> Dynamics:
    """Return the matter's equations, with its options applied. Arguments are as for `system`."""
    pages, values = (*shipped_pages(), *outside), dict(map(tuple, fixed))
    parts = [_named(Matter, name, pages) for name in matter.split(",")]
    page = mixture(parts) if len(parts) > 1 else parts[0]
    return dynamics(page, Settings("matter", page.options, values, numbers_vanish), densitised)


def system(
    spec: str,
    matter: str,
    fixed: Iterable[Sequence[Any]] = (),
    numbers_vanish: bool = False,
    densitised: bool = True,
    outside: Sequence[Page] = (),
    **scheme: Any,
) -> System:
    """Return the system of equations that a kernel's description asks for.

    `fixed` holds pairs of a key and its value, and `outside` holds the pages that are not shipped.
    """
    pages, values = (*shipped_pages(), *outside), dict(map(tuple, fixed))
    equations = matter_dynamics(matter, values.items(), numbers_vanish, densitised, outside)
    if spec.startswith("axial"):
        equations = Scalars(equations.page, equations.settings)
    if spec in _OF_MATTER:
        return _OF_MATTER[spec](equations, **scheme)
    slicing = scheme.pop("lapse")
    lapse = Lapse("function", slicing) if callable(slicing) else _named(Lapse, slicing, pages)
    shift = _named(Shift, scheme.pop("shift"), pages)
    settings = Settings("gauge", (*lapse.options, *shift.options), values)
    formulation = _named(Formulation, scheme.pop("formulation"), pages)
    background = _named(FarField, scheme.pop("background"), pages)
    model = Model(equations, formulation, lapse, shift, background, settings)
    return _OF_MODELS[spec](model, **scheme)
