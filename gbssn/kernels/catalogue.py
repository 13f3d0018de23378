"""The pages that a job can name, as plain data: those shipped, installed, or given as files."""

import os
import warnings
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..errors import InputError, ParameterWarning
from ..io.text.strings import read_text
from .data import DataFacts, Steps
from .shipped import manifest
from .spec import Spec

ENTRY_POINTS = "gbssn.specs"
_LARGEST_SPEC = 10**6
# The key by which each kind of page is chosen. Its options are keys of the same section.
CHOOSERS = {
    "matter": "matter.model",
    "eos": "matter.eos",
    "lapse": "gauge.lapse",
    "shift": "gauge.shift",
    "formulation": "scheme.formulation",
    "background": "gravity.background",
    "data": "initial.profile",
}


class Option(NamedTuple):
    kind: str  # This is "number", "choice", "formula" or "table".
    name: str
    default: float | str | None  # A number's default may be a formula in the run's scales.
    meaning: str
    limits: tuple[tuple[str, float], ...] = ()  # A number has limits of the kinds ge, gt and le.
    values: tuple[tuple[str, float], ...] = ()  # A choice has a value for each name.
    variable: str = ""  # A formula is written in this variable.
    columns: tuple[Any, ...] = ()  # A table has these columns.


class MatterField(NamedTuple):
    name: str
    label: str
    power: int  # The profile is rⁿ times the field, with this n.
    is_odd: bool
    # This column of a table gives the profile, and the next entry names that of its rate.
    column: str
    rate_column: str | None
    when: tuple[str, str] | None
    potential: str | None = None  # A vector has a potential of this name.
    length_powers: tuple[tuple[str, int], ...] = ()  # These give its variables' units, by name.
    is_positive: bool = False  # Its initial data must not be negative.


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


class Page(NamedTuple):
    kind: str
    name: str
    options: tuple[Option, ...] = ()
    spec: Spec | None = None  # This is None if the page is shipped.
    is_evolved: bool = True  # This applies to a gauge.
    fields: tuple[MatterField, ...] = ()
    phase: tuple[str, ...] = ()
    soliton: str | None = None  # This is a rough formula for the soliton's shape.
    mass_squared: str = "0"  # This and the next are formulas in the options.
    self_coupling: str = "0"
    inertias: tuple[tuple[str, str], ...] = ()  # Each field's formula here must be positive.
    needs_two_spheres: bool = False  # Its Lagrangian was reduced on spheres of dimension 2.
    couples_to_curvature: bool = False
    defaults: tuple[tuple[str, Any], ...] = ()  # A kind of matter may set these keys.
    is_fluid: bool = False
    # The next three apply to an equation of state, which `codegen.specs` explains.
    has_rest_mass: bool = False
    density_unit: float | None = None
    physical_units: tuple[tuple[str, float], ...] = ()
    data: DataFacts | None = None
    relations: Steps = ()  # A background has these formulas.
    is_expanding: bool = False
    problem: str | None = None  # This says why no job can use the page.

    @classmethod
    def declared(cls, about: Mapping[str, Any], spec: Spec | None = None) -> Self:
        def made(kind: type, entries: Iterable[Mapping[str, Any]]) -> tuple[Any, ...]:
            return tuple(kind(**{k: _frozen(v) for k, v in entry.items()}) for entry in entries)

        parts: dict[str, Any] = {
            "options": made(Option, about.get("options", ())),
            "fields": made(MatterField, about.get("fields", ())),
            "data": made(DataFacts, [about["data"]])[0] if "data" in about else None,
        }
        return cls(**{name: _frozen(value) for name, value in about.items()} | parts, spec=spec)

    def key(self, option: Option) -> str:
        return f"{CHOOSERS[self.kind].partition('.')[0]}.{option.name}"


Catalogue = tuple[Page, ...]


@cache
def shipped_pages() -> Catalogue:
    if found := manifest():
        return tuple(map(Page.declared, found["pages"]))
    from .compiler import declarations

    return tuple(map(Page.declared, declarations(None)))


@cache
def _pages_of(spec: Spec) -> Catalogue:
    from .compiler import declarations

    if not (found := declarations(spec)):
        raise InputError(f"{spec.name} defines no Matter, EquationOfState, Data, Lapse or Shift")
    return tuple(Page.declared(about, spec) for about in found)


@cache
def _installed_pages() -> Catalogue:
    pages: list[Page] = []
    for entry in sorted(entry_points(group=ENTRY_POINTS), key=lambda entry: entry.value):
        try:
            pages += _pages_of(Spec(entry.module))
        except InputError as error:  # A broken spec must not stop the jobs that do not need it.
            warnings.warn(f"ignoring an installed spec: {error}", ParameterWarning, stacklevel=2)
    return tuple(pages)


Files = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


def catalogue(files: Files = ()) -> Catalogue:
    """Return the shipped pages, the installed ones, and those that the `files` define.

    The files are run as Python, so only the user's own command or program may name them. A page
    that has a mistake, or whose name two specs claim, is listed with its `problem`.
    """
    is_one = isinstance(files, str) or not isinstance(files, Iterable)
    paths: list[Any] = [files] if is_one else list(files)  # type: ignore[arg-type]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(f"specs are the paths of Python files, not {files!r}")
    specs = (Spec(str(Path(path).absolute()), read_text(path, _LARGEST_SPEC)) for path in paths)
    given = (page for spec in specs for page in _pages_of(spec))
    pages: dict[tuple[str, str], Page] = {}
    for page in (*shipped_pages(), *_installed_pages(), *given):
        if (other := pages.setdefault((page.kind, page.name), page)) != page:
            first, second = (p.spec.name if p.spec else "gbssn" for p in (other, page))
            problem = f'{first} and {second} both define the {page.kind} "{page.name}"'
            pages[page.kind, page.name] = other._replace(problem=problem)
    return tuple(pages.values())
