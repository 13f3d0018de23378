"""A page of initial data as the runtime sees it: plain facts, and formulas to evaluate."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..io.text import formula

Steps = tuple[tuple[str, str], ...]


def evaluated(steps: Steps, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the value of each named formula. A formula may use the `values` and earlier ones."""
    known, found = dict(values), {}
    for name, text in steps:
        found[name] = known[name] = formula.evaluate(formula.parse(text, known), known)
    return {name: value for name, value in found.items() if not name.startswith("part_")}


class DataFacts(NamedTuple):
    """What `codegen.specs.Data` declares, which explains each entry."""

    shape: str | None
    shape_key: str | None
    formulas: tuple[tuple[str, Steps], ...]
    is_axial: bool
    is_exact: bool
    has_horizon: bool
    has_any_dimension: bool
    trials: tuple[float, ...]
    defaults: tuple[tuple[str, Any], ...]
    exceptions: tuple[tuple[str, tuple[tuple[str, Any], ...]], ...]
    conditions: tuple[tuple[str, str], ...]

    def steps(self, group: str) -> Steps:
        return dict(self.formulas).get(group, ())

    def gives(self, group: str, name: str) -> bool:
        return name in dict(self.steps(group))

    @property
    def has_shape(self) -> bool:
        return bool(self.shape or self.shape_key)

    @property
    def is_pulse(self) -> bool:
        """Whether the data are a shape of the matter, with no black hole."""
        return self.has_shape and not self.has_horizon

    @property
    def is_table(self) -> bool:
        return self.shape_key == "initial.file"

    @property
    def is_typed(self) -> bool:
        return self.shape_key == "initial.formula"

    @property
    def is_surveyed(self) -> bool:
        """Whether the lengths of the data must be measured, since the page gives none."""
        return not self.gives("scales", "extent")

    @property
    def is_metric(self) -> bool:
        return bool(self.steps("metric"))

    @property
    def is_stationary(self) -> bool:
        return bool(self.trials) or self.is_hydrostatic

    @property
    def is_hydrostatic(self) -> bool:
        return bool(self.steps("kick"))

    @property
    def turns(self) -> bool:
        """Whether the data are a star whose field turns as exp(iωt)."""
        return self.gives("guess", "frequency")
