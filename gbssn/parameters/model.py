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
from ..kernels.data import DataFacts, evaluated
from .axisymmetry import PRESET, symmetry_conflicts, usual_angles
from .mixtures import mixed, part_of
from .sections import MOST_POINTS as MOST_POINTS
from .sections import (
    SECTIONS,
    Gauge,
    Gravity,
    Grid,
    Initial,
    Matter,
    Output,
    Scheme,
    Search,
    Section,
    Time,
)
from .shapes import Shape

MOST_MEMBERS = 100_000
_TINY_STEP = 1e-40


class Parameters(Section):
    """Everything that decides a job. Make one with `gbssn.load_parameters`."""

    initial: Initial = Field(default_factory=Initial)
    matter: Matter = Field(default_factory=Matter)
    gravity: Gravity = Field(default_factory=Gravity)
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
            getattr(self, part) == getattr(other, part)
            for part in ("values", "table", "pages", "data_pages")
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
        """The pages that make up the equations, the matter first."""
        return tuple(self.page(kind) for kind in CHOOSERS if kind != "data")

    @property
    def data_pages(self) -> Catalogue:
        """The page of initial data of each part of the matter."""
        return tuple(part.page("data") for part in self.mixture or (self,))

    @property
    def data(self) -> DataFacts:
        """What the page of initial data declares. In a mixture, ask each part."""
        facts = self.page("data").data
        assert facts
        return facts

    @property
    def data_options(self) -> dict[str, float]:
        return {o.name: self[f"initial.{o.name}"] for o in self.page("data").options}

    def data_values(self, group: str, **more: Any) -> dict[str, Any]:
        """Return a group of the data page's formulas, evaluated at its options and at `more`."""
        return evaluated(self.data.steps(group), self.data_options | more)

    def far_field(self, name: str, **values: float) -> float:
        """Return one of the background's relations, at those `values` of its variables."""
        steps = tuple(step for step in self.page("background").relations if step[0] == name)
        return float(evaluated(steps, values)[name])

    @property
    def shape(self) -> Shape:
        """The formula of the data's shape, with what is needed to sample it."""
        text = self.data.shape or (self.initial.formula if self.data.is_typed else None) or "0"
        options = self.data_options
        del options["amplitude"]
        scales = self.data_values("scales")
        width = float(scales.get("shortest", options.get("width", 1)))
        extent = float(scales.get("extent", options.get("centre", 0) + 2 * width))
        return Shape(text, tuple(options.items()), extent, width, self.is_axial)

    @property
    def fields(self) -> list[MatterField]:
        fields = self.page("matter").fields
        return [f for f in fields if not f.when or self[f"matter.{f.when[0]}"] == f.when[1]]

    @property
    def is_areal(self) -> bool:
        """Whether the data are given as functions of the areal radius."""
        if self.table and AREAL in self.table.columns:
            return True
        return self.initial.radius == "areal" and any(
            part.data.is_pulse for part in self.mixture or (self,)
        )

    @property
    def is_axial(self) -> bool:
        return self.grid.symmetry == "axial"

    def require_spherical(self, job: str) -> None:
        if self.is_axial:
            raise InputError(f"{job} needs spherical symmetry: use --preset deep")

    @property
    def angles(self) -> int:
        return self.grid.angles or max(map(usual_angles, self.mixture or [self]))

    @property
    def puncture(self) -> "Parameters | None":
        """The part whose data hold a black hole at the origin, if there is one."""
        return next((part for part in self.mixture or (self,) if part.data.steps("puncture")), None)

    @property
    def puncture_mass(self) -> float:
        """The mass of that black hole, or else zero."""
        return float(part.data_values("scales")["hole_mass"]) if (part := self.puncture) else 0.0

    @property
    def is_stationary(self) -> bool:
        """Whether the data hold a star or a soliton."""
        return any(part.data.is_stationary for part in self.mixture or (self,))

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
        if self.data.turns and not (self.is_complex and self.field_mass):
            choice = next((f"matter.{' = '.join(f.when)}" for f in page.fields if f.when), None)
            yield f"a star needs {choice or 'a complex field'} and a positive matter.mass"
        if self.data.is_stationary and not (self.data.gives("guess", "field") or page.soliton):
            yield f"initial.profile is {self.initial.profile}, but {page.name} declares none"
        for first in self.fields[:1] if self.initial.direction == "ingoing" else ():
            if first.rate_column is None or first.potential:
                lack = "is a vector" if first.potential else "has no Lagrangian"
                yield f"initial.direction cannot be ingoing, since {page.name} {lack}"

    def _conflicts(self) -> Iterator[str]:
        yield from symmetry_conflicts(self)
        if not self.mixture:  # whose parts have been checked
            yield from self._data_conflicts()
        elif sum(part.data.is_stationary or part.data.is_table for part in self.mixture) > 1:
            yield "only one part of a mixture can be a star or a table"
        elif len({part.puncture_mass for part in self.mixture} - {0}) > 1:
            yield "the parts of a mixture share one black hole, so they must agree on its mass"
        if self.puncture and self.is_areal:
            yield "the areal radius is no coordinate on a slice through a black hole's throat"
        yield from self._run_conflicts()

    def _data_conflicts(self) -> Iterator[str]:
        if (key := self.data.shape_key) and not self[key]:
            yield f"initial.profile is {self.initial.profile}, so {key} must be set"
        if self.data.is_typed:
            self.shape.parsed()
        yield from self._matter_conflicts()
        for text, message in self.data.conditions:
            if not evaluated((("margin", text),), self.data_options)["margin"] > 0:
                yield message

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
        if self.puncture and self.grid.map != "log":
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
