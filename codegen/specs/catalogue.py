"""Find the shipped pages, and build a kernel's system from its plain description."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from types import ModuleType
from typing import Any, TypeVar

from sympy import Expr, sympify

from ..errors import SpecError
from ..language.system import System
from . import backgrounds, data, equations_of_state, formulations, gauges, matter
from .dynamics import Dynamics
from .fluid_page import EquationOfState, Fluid
from .geometry.slices import ANY_DIMENSION, SPHERICAL
from .hydrodynamics import Hydrodynamics
from .mixtures import mixture, with_numbered_options
from .model import FarField, Formulation, Lapse, Matter, Page, Shift
from .options import Settings
from .scalars import Scalars
from .systems import axial
from .systems.accretion import accretion
from .systems.collapse import Model, collapse
from .systems.cones import cones
from .systems.einstein import einstein_residuals
from .systems.exterior import exterior
from .systems.fluctuations import fluctuation
from .systems.hydrostatic import hydrostatic
from .systems.initial_data import initial_data
from .systems.stationary import stationary
from .systems.surfaces import surfaces
from .varied import dynamics

P = TypeVar("P", bound=Page)

_OF_MATTER: dict[str, Callable[..., System]] = {
    "initial": initial_data,
    "stationary": stationary,
    "hydrostatic": hydrostatic,
    "einstein": einstein_residuals,
    "axial-einstein": axial.einstein_residuals,
    "exterior": exterior,
    "fluctuation": fluctuation,
    "accretion": accretion,
    "cones": cones,
    "surfaces": lambda _: surfaces(),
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
        for folder in (data, matter, equations_of_state, gauges, formulations, backgrounds)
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
    any_dimension: bool = False,
    **_: Any,
) -> Dynamics:
    """Return the matter's equations, with its options applied. Arguments are as for `system`."""
    pages, values = (*shipped_pages(), *outside), dict(map(tuple, fixed))
    parts = [_named(Matter, name, pages) for name in matter.split(",")]
    is_mixture, states = len(parts) > 1, {}
    for number, part in enumerate(parts, 1):
        if isinstance(part, Fluid):
            key = f"matter.eos_{number}" if is_mixture else "matter.eos"
            states[number] = _named(EquationOfState, values[key], pages)
            parts[number - 1] = part.with_options_of(states[number])
    page = mixture(parts) if is_mixture else parts[0]
    settings = Settings("matter", page.options, values, numbers_vanish)

    def with_options(number: int, expression: Expr) -> Expr:
        if is_mixture:
            expression = with_numbered_options(sympify(expression), parts[number - 1], number)
        return settings.with_options(expression)

    fluids = tuple(
        Hydrodynamics(eos, partial(with_options, number), f"_{number}" * (number > 1))
        for number, eos in states.items()
    )
    return dynamics(
        page, settings, densitised, fluids, ANY_DIMENSION if any_dimension else SPHERICAL
    )


def system(
    spec: str,
    matter: str = "vacuum",
    fixed: Iterable[Sequence[Any]] = (),
    numbers_vanish: bool = False,
    densitised: bool = True,
    outside: Sequence[Page] = (),
    any_dimension: bool = False,
    **scheme: Any,
) -> System:
    """Return the system of equations that a kernel's description asks for.

    `fixed` holds pairs of a key and its value, and `outside` holds the pages that are not shipped.
    """
    pages, values = (*shipped_pages(), *outside), dict(map(tuple, fixed))
    equations = matter_dynamics(
        matter, values.items(), numbers_vanish, densitised, outside, any_dimension
    )
    if name := scheme.pop("background", None):
        background = _named(FarField, name, pages)
        vacuum = Settings("gravity", background.options, {}).with_options(background.vacuum_energy)
        equations = replace(equations, vacuum_energy=vacuum)
    if spec.startswith("axial"):
        equations = Scalars(equations.page, equations.settings, equations.fluids)
    if spec in _OF_MATTER:
        return _OF_MATTER[spec](equations, **scheme)
    slicing = scheme.pop("lapse")
    lapse = Lapse("function", slicing) if callable(slicing) else _named(Lapse, slicing, pages)
    shift = _named(Shift, scheme.pop("shift"), pages)
    settings = Settings("gauge", (*lapse.options, *shift.options), values)
    formulation = _named(Formulation, scheme.pop("formulation"), pages)
    model = Model(equations, formulation, lapse, shift, background, settings)
    return _OF_MODELS[spec](model, **scheme)
