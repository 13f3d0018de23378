"""The parameters of a job as a whole, and what follows from them and from their pages."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pydantic import Field, InstanceOf, SkipValidation

from ..errors import InputError
from ..generated.relations import horizon_radius
from ..io.text import formula
from ..io.text.columns import Columns
from ..io.text.headers import AREAL
from ..io.text.table import Table
from ..kernels.catalogue import CHOOSERS, Catalogue, MatterField, Page
from ..kernels.data import DataFacts, evaluated
from . import dimension
from .angles import usual_angles
from .mixtures import mixed, part_of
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
from .symmetry import SYMMETRIES, Symmetry

MOST_MEMBERS = 100_000
TINY_STEP = 1e-40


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
    # So do the numbers of each table that an option names, by that name.
    tables: SkipValidation[Mapping[str, Columns]] = Field({}, repr=False)

    # So do the pages that the names stand for, with the text of any spec that is not installed.
    catalogue: SkipValidation[Catalogue] = Field((), repr=False)
    # These options were not set, so they follow their page if another is chosen.
    unset: frozenset[str] = Field(frozenset(), repr=False)
    # A job may change a slicing that the user did not choose.
    slicing_is_chosen: bool = Field(True, repr=False)
    # A mixture has the parameters of each part, and the keys that were set for one part alone.
    mixture: SkipValidation[tuple["Parameters", ...]] = Field((), repr=False)
    own_keys: tuple[str, ...] = Field((), repr=False)

    def __getitem__(self, name: str) -> Any:
        """Return the value of "section.key"."""
        if self.mixture and (found := part_of(name, self.mixture[0].values))[1]:
            return self.mixture[found[1] - 1][found[0]]
        section, entry = name.split(".")
        options = getattr(self, section).model_extra or {}
        return options[entry] if entry in options else getattr(getattr(self, section), entry)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parameters) and all(
            getattr(self, part) == getattr(other, part)
            for part in ("values", "table", "tables", "pages", "data_pages", "equations_of_state")
        )

    def __hash__(self) -> int:
        return hash(tuple(self.values.items()))

    @property
    def values(self) -> dict[str, Any]:
        shared = {f"{s}.{name}": value for s in SECTIONS for name, value in getattr(self, s)}
        return shared | {key: self[key] for key in self.own_keys}

    @property
    def parts(self) -> tuple["Parameters", ...]:
        """The parameters of each kind of matter that has fields."""
        return tuple(part for part in self.mixture or (self,) if part.fields)

    def page(self, kind: str) -> Page:
        """Return the chosen page of that kind. A function stands for a page with no options."""
        if kind == "matter" and self.mixture:
            return mixed(tuple(part.page(kind) for part in self.mixture))
        name = self[CHOOSERS[kind]]
        found = (page for page in self.catalogue if page.name == name and page.kind == kind)
        page = next(found, Page(kind, "function"))
        # A fluid has the options of its equation of state too.
        return (
            page._replace(options=page.options + self.page("eos").options)
            if page.is_fluid
            else page
        )

    @property
    def pages(self) -> Catalogue:
        """The pages that make up the equations, the matter first."""
        return tuple(self.page(kind) for kind in CHOOSERS if kind not in ("data", "eos"))

    @property
    def equations_of_state(self) -> Catalogue:
        """The equation of state of each part that is a fluid."""
        parts = self.mixture or (self,)
        return tuple(part.page("eos") for part in parts if part.page("matter").is_fluid)

    @property
    def has_fluid(self) -> bool:
        return bool(self.equations_of_state)

    @property
    def density_unit(self) -> float:
        """The density that one unit of this part's amplitude stands for."""
        return next((page.density_unit for page in self.equations_of_state), None) or 1.0

    @property
    def physical_units(self) -> dict[str, float]:
        """One unit of length in km, ms and so on, if the lengths are solar masses."""
        pages = (page for page in self.equations_of_state if page.density_unit or self.matter.units)
        return dict(next((page.physical_units for page in pages), ()))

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
        known = self.data_options | dimension.constants(self.gravity.dimension)
        return evaluated(self.data.steps(group), known | more)

    def data_satisfy(self, condition: str) -> bool:
        """Return whether a formula in the options of the data's page is positive."""
        return bool(evaluated((("margin", condition),), self.data_options)["margin"] > 0)

    def relation(self, name: str, **values: Any) -> Any:
        """Return one of the background's relations, at those `values` of its variables."""
        steps = tuple(step for step in self.page("background").relations if step[0] == name)
        return evaluated(steps, {"dimension": self.gravity.dimension} | values)[name]

    def far_field(self, name: str, **values: float) -> float:
        return float(self.relation(name, **values))

    @property
    def spacing(self) -> float:
        """The log grid's step in x: grid.spacing, refined as the dimension and any fluid ask."""
        factors = [self.far_field("refinement")]
        for part in self.mixture or (self,):
            for page in part.equations_of_state:
                numbers = {o.name: part[page.key(o)] for o in page.options if o.kind == "number"}
                factors.append(float(evaluated(page.relations, numbers)["refinement"]))
        return self.grid.spacing / max(factors)

    @property
    def has_other_dimension(self) -> bool:
        return self.gravity.dimension != dimension.USUAL

    def mass_length(self, mass: float) -> float:
        """Return the length that belongs to a mass, which for D = 4 is its size."""
        return float(horizon_radius(mass, self.gravity.dimension)) / 2

    @property
    def is_expanding(self) -> bool:
        return self.page("background").is_expanding

    @property
    def is_explicit(self) -> bool:
        """Whether the steps must keep the Courant condition."""
        return self.has_fluid or self.is_expanding

    @property
    def shape(self) -> Shape:
        """The formula of the data's shape, with what is needed to sample it."""
        text = self.data.shape or (self.initial.formula if self.data.is_typed else None) or "0"
        if self.is_expanding and self.initial.curvature == "spectrum":
            text = re.sub(r"\bk\b", "r", text)
        options = self.data_options
        del options["amplitude"]
        scales = self.data_values("scales")
        width = float(scales.get("shortest", options.get("width", 1)))
        extent = float(scales.get("extent", options.get("centre", 0) + 2 * width))
        return Shape(text, tuple(options.items()), extent, width, self.symmetry.has_angles)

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
    def symmetry(self) -> Symmetry:
        return SYMMETRIES[self.grid.symmetry]

    def require_spherical(self, job: str) -> None:
        if self.symmetry.has_angles:
            raise InputError(f"{job} needs spherical symmetry: use --preset deep")

    @property
    def angles(self) -> int:
        """The number of rays in axisymmetry."""
        return self.grid.angles or max(part._usual_angles for part in self.mixture or (self,))

    @property
    def _usual_angles(self) -> int:
        data, shape = self.data, None
        if data.is_pulse and (data.is_typed or data.is_axial or self.initial.eccentricity):
            shape = tuple(map(tuple, self.table.columns.values())) if self.table else self.shape
        return usual_angles(self.data_values("scales")["angles"], shape, self.initial.stretch)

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
        return self.time.past_horizon and self.grid.excise and not self.symmetry.has_angles

    @property
    def records_infinity(self) -> bool:
        """Whether the waves are carried to infinity. An axisymmetric hole always needs them."""
        return self.output.infinity or (self.time.past_horizon and self.symmetry.has_angles)

    @property
    def is_complex(self) -> bool:
        """Whether the matter has two fields that a symmetry rotates into each other."""
        phase = self.page("matter").phase
        return bool(phase) and set(phase) <= {entry.name for entry in self.fields}

    def matter_constant(self, name: str, step: float = TINY_STEP) -> float:
        """Evaluate one of the constants that the matter's page declares."""
        return self.matter_formula(getattr(self.page("matter"), name), step)

    def matter_formula(self, text: str, step: float = TINY_STEP) -> float:
        """Evaluate a formula in the matter's options.

        An option that is a formula stands for its slope at zero.
        """
        page, values = self.page("matter"), {"dimension": self.gravity.dimension}
        for option in page.options:
            value = self[page.key(option)]
            if option.kind == "table":
                continue
            if option.kind == "formula":  # A complex step from zero gives that slope.
                tree = formula.parse(value or "0", (option.variable,))
                value = formula.evaluate(tree, {option.variable: step * 1j}).imag / step
            values[option.name] = dict(option.values).get(value, value or 0.0)
        return float(formula.evaluate(formula.parse(text, values), values))

    @property
    def field_mass(self) -> float:
        """The field's mass, √V′(0).

        A square under 1e-20 that changes with the complex step is only an artefact of that step.
        """
        if self.mixture:
            return max(part.field_mass for part in self.mixture)
        square = self.matter_constant("mass_squared")
        is_real = square > 1e-20 or square == self.matter_constant("mass_squared", TINY_STEP**2)
        return math.sqrt(square) if is_real else 0.0
