"""The classes that define a perfect fluid and its equation of state."""

from dataclasses import dataclass, replace
from typing import Any

from sympy import Expr, S, Symbol, sympify

from ..errors import SpecError
from ..language.system import field
from .formulas import formula_text
from .geometry.slices import r
from .model import Matter, MatterField, Page
from .units import PHYSICAL

# These are measured in the fluid's rest frame. The internal energy is that of a unit volume.
energy_density, rest_density, internal_energy = (
    Symbol(name, positive=True) for name in ("energy_density", "rest_density", "internal_energy")
)
# Initial data give these two, as the normal observer measures them.
ENERGY = field("energy_density", r, parity="even")
MOMENTUM = field("momentum_density", r, parity="odd")


@dataclass(frozen=True, kw_only=True)
class EquationOfState(Page):
    """An equation of state, which becomes a choice of `matter.eos`.

    Args:
        name: The value of `matter.eos` that selects it.
        pressure: P as a function of `energy_density` alone, or else of `rest_density` and
            `internal_energy`.
        cold_energy: In the second case, the internal energy as a function of `rest_density` along
            the adiabat on which the initial data lie.
        density_unit: If the lengths are in solar masses, the density of one unit of
            `initial.amplitude`, such as 1 g/cm³. Results are then also given in physical units.
        refinement: The grid is finer by this factor, which may depend on the options.
        options: Its options, which become keys of `[matter]`.

    Example:
        >>> stiff = EquationOfState("stiff", pressure=0.9 * energy_density)
    """

    kind = "eos"
    pressure: Expr
    cold_energy: Expr | None = None
    density_unit: float | None = None
    refinement: Expr | float = 1

    def check(self) -> None:
        super().check()
        variables = {rest_density, internal_energy} if self.has_rest_mass else {energy_density}
        known = {option.symbol for option in self.options}
        for expression, allowed in ((self.pressure, variables), (self.cold_energy, {rest_density})):
            if stray := sorted(map(str, sympify(expression or 0).free_symbols - allowed - known)):
                raise SpecError(
                    f"{self.name} cannot use {stray[0]} there. The pressure depends on the options "
                    "and on energy_density; or, with a cold_energy, on rest_density and "
                    "internal_energy"
                )

    @property
    def has_rest_mass(self) -> bool:
        return self.cold_energy is not None

    def declared(self) -> dict[str, Any]:
        numbers = [option.symbol for option in self.options if isinstance(option.symbol, Symbol)]
        return super().declared() | {
            "relations": [("refinement", formula_text(self.refinement, numbers, "the refinement"))],
            "has_rest_mass": self.has_rest_mass,
            "density_unit": self.density_unit,
            "physical_units": list(PHYSICAL.items()),
        }


@dataclass(frozen=True, kw_only=True)
class Fluid(Matter):
    """A perfect fluid, whose equation of state `matter.eos` chooses.

    It has no field with a Lagrangian, so `hydrodynamics.py` adds its equations to those of any
    other matter.
    """

    fields: tuple[MatterField, ...] = ()
    lagrangian: Any = lambda _: S.Zero

    def with_options_of(self, eos: EquationOfState) -> "Fluid":
        return replace(self, options=[*self.options, *eos.options])

    def declared(self) -> dict[str, Any]:
        given = [MatterField(u).declared(has_rate=False) for u in (ENERGY, MOMENTUM)]
        given[0] |= {"is_positive": True}
        return super().declared() | {"fields": given, "is_fluid": True}
