"""The parameters of a job as a whole: how their keys must fit together, and the presets."""

import math
from collections.abc import Iterator
from typing import Any, Self

from pydantic import Field, InstanceOf, SkipValidation, model_validator

from ..errors import InputError
from ..io import formula
from ..io.headers import AREAL
from ..io.table import Table
from ..kernels.catalogue import CHOOSERS, Catalogue, MatterField, Page
from .axisymmetry import PRESET, symmetry_conflicts, usual_angles
from .mixtures import mixed, part_of
from .sections import MOST_POINTS as MOST_POINTS
from .sections import (
    SECTIONS,
    SHAPED,
    STATIONARY,
    Gauge,
    Grid,
    Initial,
    Matter,
    Output,
    Scheme,
    Search,
    Section,
    Time,
)

MOST_MEMBERS = 100_000
_TINY_STEP = 1e-40


class Parameters(Section):
    """Everything that decides a job. Make one with `gbssn.load_parameters`."""

    initial: Initial = Field(default_factory=Initial)
    matter: Matter = Field(default_factory=Matter)
    gauge: Gauge = Field(default_factory=Gauge)
    scheme: Scheme = Field(default_factory=Scheme)
    grid: Grid = Field(default_factory=Grid)
    time: Time = Field(default_factory=Time)
    output: Output = Field(default_factory=Output)
    search: Search = Field(default_factory=Search)
    # The contents of initial.file travel with the parameters, to workers and into stored files.
    table: InstanceOf[Table] | None = Field(None, repr=False)

    # So do the pages that the names stand for, with the text of any spec that is not installed.
    catalogue: SkipValidation[Catalogue] = Field((), repr=False)
    # These options were not set, so they follow their page if another is chosen.
    unset: frozenset[str] = Field(frozenset(), repr=False)
    # A job may change a slicing that the user did not choose.
    slicing_is_chosen: bool = Field(True, repr=False)
    # Of a mixture: each part's parameters, and the keys that were set for one part alone.
    mixture: SkipValidation[tuple["Parameters", ...]] = Field((), repr=False)
    own_keys: tuple[str, ...] = Field((), repr=False)

    def __getitem__(self, name: str) -> Any:
        """The value of "section.key"."""
        if self.mixture and (found := part_of(name, self.mixture[0].values))[1]:
            return self.mixture[found[1] - 1][found[0]]
        section, entry = name.split(".")
        options = getattr(self, section).model_extra or {}
        return options[entry] if entry in options else getattr(getattr(self, section), entry)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parameters) and all(
            getattr(self, part) == getattr(other, part) for part in ("values", "table", "pages")
        )

    def __hash__(self) -> int:
        return hash(tuple(self.values.items()))

    @property
    def values(self) -> dict[str, Any]:
        shared = {f"{s}.{name}": value for s in SECTIONS for name, value in getattr(self, s)}
        return shared | {key: self[key] for key in self.own_keys}

    @property
    def parts(self) -> tuple["Parameters", ...]:
        """One for each kind of matter that has fields."""
        return tuple(part for part in self.mixture or (self,) if part.fields)

    def page(self, kind: str) -> Page:
        """The chosen page of that kind. A function stands for a page with no options."""
        if kind == "matter" and self.mixture:
            return mixed(tuple(part.page(kind) for part in self.mixture))
        name = self[CHOOSERS[kind]]
        found = (page for page in self.catalogue if page.name == name and page.kind == kind)
        return next(found, Page(kind, "function"))

    @property
    def pages(self) -> Catalogue:
        """The matter first."""
        return tuple(map(self.page, CHOOSERS))

    @property
    def fields(self) -> list[MatterField]:
        fields = self.page("matter").fields
        return [f for f in fields if not f.when or self[f"matter.{f.when[0]}"] == f.when[1]]

    @property
    def is_areal(self) -> bool:
        """Whether the data are given as functions of the areal radius."""
        if self.table and AREAL in self.table.columns:
            return True
        return self.initial.radius == "areal" and self.initial.profile in SHAPED

    @property
    def is_axial(self) -> bool:
        return self.grid.symmetry == "axial"

    def require_spherical(self, job: str) -> None:
        if self.is_axial:
            raise InputError(f"{job} needs spherical symmetry: use --preset deep")

    @property
    def angles(self) -> int:
        return self.grid.angles or max(
            usual_angles(part.initial, part.table) for part in self.mixture or [self]
        )

    @property
    def formula_variables(self) -> tuple[str, ...]:
        return ("r", "centre", "width", *("rho", "z") * self.is_axial)

    @property
    def puncture_mass(self) -> float:
        """The mass of the black hole that the initial data hold at the origin, or else zero."""
        holes = (
            part for part in self.mixture or (self,) if part.initial.profile == "schwarzschild"
        )
        return next((part.initial.black_hole_mass for part in holes), 0.0)

    @property
    def is_stationary(self) -> bool:
        """Whether the data hold a star or a soliton."""
        return any(part.initial.profile in STATIONARY for part in self.mixture or (self,))

    @property
    def excises(self) -> bool:
        return self.time.past_horizon and self.grid.excise

    @property
    def is_complex(self) -> bool:
        """Whether the matter has two fields that a symmetry rotates into each other."""
        phase = self.page("matter").phase
        return bool(phase) and set(phase) <= {entry.name for entry in self.fields}

    def matter_constant(self, name: str, step: float = _TINY_STEP) -> float:
        """One of the page's formulas. In it, an option that is a formula stands for its slope."""
        page, values = self.page("matter"), {}
        for option in page.options:
            value = self[page.key(option)]
            if option.kind == "formula":  # by a complex step from zero
                tree = formula.parse(value or "0", (option.variable,))
                value = formula.evaluate(tree, {option.variable: step * 1j}).imag / step
            values[option.name] = dict(option.values).get(value, value or 0.0)
        return float(formula.evaluate(formula.parse(getattr(page, name), values), values))

    @property
    def field_mass(self) -> float:
        """√V′(0). What is under 1e-20 and changes with the step comes from the step alone."""
        if self.mixture:
            return max(part.field_mass for part in self.mixture)
        square = self.matter_constant("mass_squared")
        is_real = square > 1e-20 or square == self.matter_constant("mass_squared", _TINY_STEP**2)
        return math.sqrt(square) if is_real else 0.0

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        for conflict in self._conflicts():
            raise ValueError(conflict)
        return self

    def _matter_conflicts(self) -> Iterator[str]:
        page, culprit = self.page("matter"), "the matter's potential"
        for option in page.options:
            if option.kind == "formula" and (text := self[page.key(option)]):
                culprit, x = page.key(option), option.variable
                if not abs(formula.evaluate(formula.parse(text, (x,)), {x: 0.0})) < 1e-14:
                    yield f"{culprit} must vanish at {x} = 0, or space cannot be flat at infinity"
        slope, nearby = (self.matter_constant("mass_squared", step) for step in (_TINY_STEP, 1e-30))
        if not (slope >= 0 and abs(slope - nearby) <= 1e-6 * slope + 1e-10):
            yield f"{culprit} needs a finite slope of 0 or more where the field vanishes"
        if self.initial.profile == "boson-star" and not (self.is_complex and self.field_mass):
            choice = next((f"matter.{' = '.join(f.when)}" for f in page.fields if f.when), None)
            yield f"a boson star needs {choice or 'a complex field'} and a positive matter.mass"
        if self.initial.profile == "soliton" and not page.soliton:
            yield f"initial.profile is soliton, but {page.name} declares none"
        for first in self.fields[:1] if self.initial.direction == "ingoing" else ():
            if first.rate_column is None or first.potential:
                lack = "is a vector" if first.potential else "has no Lagrangian"
                yield f"initial.direction cannot be ingoing, since {page.name} {lack}"

    def _conflicts(self) -> Iterator[str]:
        yield from symmetry_conflicts(self)
        if not self.mixture:  # whose parts have been checked
            yield from self._data_conflicts()
        elif sum(part.initial.profile in (*STATIONARY, "table") for part in self.mixture) > 1:
            yield "only one part of a mixture can be a star or a table"
        yield from self._run_conflicts()

    def _data_conflicts(self) -> Iterator[str]:
        initial = self.initial
        if initial.profile == "table" and not initial.file:
            yield "initial.profile is table, so initial.file must name the table"
        if initial.profile == "formula":
            if not initial.formula:
                yield "initial.profile is formula, so initial.formula must be set"
            formula.parse(initial.formula or "", self.formula_variables)
        yield from self._matter_conflicts()
        if initial.profile == "boson-star" and initial.amplitude <= 0:
            yield "a boson star needs a positive initial.amplitude"

    def _puncture_conflicts(self) -> Iterator[str]:
        start = "time.past_horizon without grid.excise needs"
        if self.time.end is None:
            yield f"{start} time.end"
        if self.grid.map != "log":
            yield f"{start} a grid with no point at r = 0: set grid.map = log"
        if not self.page("shift").is_evolved:
            yield (
                f"{start} a shift, or the slices stretch without end: gauge.shift is "
                f"{self.gauge.shift}; set it to gamma-driver"
            )

    def _run_conflicts(self) -> Iterator[str]:
        time = self.time
        if self.puncture_mass and self.grid.map != "log":
            yield "a puncture needs a grid with no point at r = 0: use --preset deep"
        if time.past_horizon and not self.grid.excise:
            yield from self._puncture_conflicts()
        if self.output.infinity:
            if self.field_mass or not self.fields:
                yield "output.infinity needs massless matter, since nothing else gets there"
            if any(entry.rate_column is None for entry in self.fields):
                yield "output.infinity needs matter with a Lagrangian, which defines its waves"
        if self.search.masses and not self.grid.excise:
            yield "search.masses needs grid.excise"
        if (self.search.low is None) != (self.search.high is None):
            yield "search.low and search.high go together"
        if self.search.low is not None and self.search.low == self.search.high:
            yield "search.low and search.high must differ"


DEFAULT_PRESET = "deep"
_PAPER = {
    "grid.map": "paper",
    "grid.core": 1e-3,
    "scheme.order": 2,
    "scheme.implicit": "everywhere",
    "scheme.integrator": "crank-nicolson",
    "scheme.constraints": "free",
    "scheme.dissipation": 0.1,
    "search.tolerance": 1e-9,
}
_PUNCTURE = {
    # On the way to a horizon 1+log slicing often forms a gauge shock, and the shock-avoiding lapse
    # turns negative.
    "gauge.lapse": "maximal",
    "grid.spacing": 0.12,  # The slice is stretched where the horizon forms.
    "time.past_horizon": True,
}
# Each preset lists its departures from the keys' defaults.
PRESETS: dict[str, dict[str, Any]] = {
    DEFAULT_PRESET: {},
    "paper": _PAPER,
    "puncture": _PUNCTURE,
    "axisymmetric": PRESET,
}
