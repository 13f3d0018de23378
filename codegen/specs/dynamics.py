"""Turn a matter model and the values of its options into equations on any slice."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from sympy import Abs, Derivative, Dummy, Expr, S, Symbol, expand, sqrt

from ..algebra.trees import outermost
from ..errors import SpecError
from ..language.bias import differentiated
from ..language.system import System
from ..language.tensors import Tensor, tensor
from .geometry.origin import keeping_fluxes
from .geometry.slices import (
    SPHERICAL,
    Slice,
    Symmetry,
    alpha,
    on_equator,
    radial,
)
from .hydrodynamics import Hydrodynamics, Projections, geometry_of
from .model import Matter, MatterField, Observable, VectorField
from .options import Settings


def expanded_in_metric(expression: Expr) -> Expr:
    """Multiply out an expression, so that the metric cancels wherever it can.

    The long Taylor series inside its `Piecewise`s stay as they are. So does a denominator such as
    1 + u², into which sympy would multiply the lapse.
    """

    def is_kept(node: Expr) -> bool:
        is_denominator = node.is_Pow and node.base.is_Add and node.exp.is_negative
        return bool(node.is_Piecewise or (is_denominator and not node.has(Derivative, alpha)))

    hidden = {p: Dummy() for p in outermost(expression, is_kept)}
    return expand(expression.xreplace(hidden)).xreplace({d: p for p, d in hidden.items()})


@dataclass(frozen=True, eq=False)
class Sources:
    """The projections of the matter's stress tensor, which are the sources of the geometry."""

    density: Expr
    momentum: Tensor
    stress: Tensor
    stress_trace: Expr


@dataclass(frozen=True)
class Dynamics:
    """The equations of matter that gives its stress tensor and its evolution directly."""

    page: Matter
    settings: Settings
    # Fluids and a cosmological constant add to the matter that the page's fields make up.
    fluids: tuple[Hydrodynamics, ...] = ()
    vacuum_energy: Expr = S.Zero
    symmetry: Symmetry = SPHERICAL

    @property
    def generic(self) -> Slice:
        return self.symmetry.generic

    @property
    def coupling(self) -> Expr:
        """The F of F·R/16π. Unless it is 1, every slice is that of the Einstein frame."""
        return S.One

    @property
    def has_ghosts(self) -> bool:
        return any(entry.is_ghost for entry in self.present)

    def fluid_slice(self, g: Slice) -> Slice:
        """Return the slice of the metric that the fluids move in, which is the Jordan frame's."""
        return g

    def fluid_projections(self, g: Slice) -> list[Projections]:
        """Return what each fluid adds to the sources of `g`. In the Einstein frame it is T/F²."""
        found = (fluid.projections(self.fluid_slice(g)) for fluid in self.fluids)
        return [Projections(*(part / self.coupling**2 for part in own)) for own in found]

    @property
    def parameters(self) -> dict[Symbol, float]:
        vacuum = dict.fromkeys(self.vacuum_energy.free_symbols, 0.0)
        return self.settings.parameters | vacuum | self.symmetry.parameters

    @cached_property
    def present(self) -> list[MatterField]:
        chosen = self.settings.chosen
        return [f for f in self.page.fields if not f.when or chosen(f.when[0]) == f.when[1]]

    @property
    def fields(self) -> list[Expr]:
        return [entry.field for entry in self.present]

    def _substituted(self, expression: Expr) -> Expr:
        absent = [entry.field for entry in self.page.fields if entry not in self.present]
        return self.settings.with_options(expression).xreplace(dict.fromkeys(absent, S.Zero))

    def with_options(self, expression: Expr) -> Expr:
        """Return a page's expression with its options' values, and without the absent fields."""
        return differentiated(self._substituted(expression))

    def stress(self, g: Slice) -> Tensor:
        """Return T_μν in terms of the evolved variables."""
        return sum((own.tensor(g) for own in self.fluid_projections(g)), self.field_stress(g))

    def field_stress(self, g: Slice) -> Tensor:
        assert self.page.stress
        if np.shape(T := self.page.stress(g)) != (4, 4):
            raise SpecError(f"the stress of {self.page.name} must be T_μν, a 4 × 4 array")
        return np.vectorize(self.with_options, otypes=[object])(tensor(T))

    def sources(self, g: Slice) -> Sources:
        """Return ρ = T_μν n^μ n^ν, S_i = −T_μi n^μ and S_ij = T_ij."""
        T = self.field_stress(g)
        flux = g.normal @ T
        density, momentum, stress = g.normal @ flux, -flux[1:], T[1:, 1:]
        for own in self.fluid_projections(g):
            s = radial(sqrt(g.physical.down[0, 0]))
            density, momentum = density + own.energy, momentum + s * own.momentum
            stress = stress + g.physical.down * own.pressure + np.outer(s, s) * own.ram
        if self.vacuum_energy:
            density += self.vacuum_energy
            stress = stress - g.physical.down * self.vacuum_energy
        return Sources(density, momentum, stress, g.physical.trace(stress))

    def with_fluids(self, system: System, g: Slice, in_gauge: Callable[[Expr], Expr]) -> System:
        """Add the fluids' equations to a system. `in_gauge` writes `g` in that system's fields."""
        evolution = dict(system.evolution)
        pointwise: dict[Expr, Expr] = {}
        for fluid in self.fluids:
            sources, geometry = fluid.sources(own := self.fluid_slice(g)), geometry_of(own)
            evolution |= {u: rate + in_gauge(sources[u]) for u, rate in fluid.law.rates.items()}
            pointwise |= fluid.pointwise() | {u: in_gauge(e) for u, e in geometry.items()}
        laws = [fluid.law for fluid in self.fluids]
        return replace(system, evolution=evolution, pointwise=pointwise, laws=laws)

    @property
    def fluid_fields(self) -> list[Expr]:
        return [u for fluid in self.fluids for u in fluid.law.conserved]

    @property
    def observables(self) -> list[Observable]:
        return [*self.page.observables, *(o for fluid in self.fluids for o in fluid.observables)]

    def evolution(self, g: Slice) -> dict[Expr, Expr]:
        assert self.page.evolution
        rates = self.page.evolution(g)
        if not isinstance(rates, Mapping) or not set(self.fields) <= set(rates):
            raise SpecError(f"the evolution of {self.page.name} must map each field to its ∂_t")
        return {u: keeping_fluxes(self._substituted(rates[u])) for u in self.fields}

    def covariant_stress(self) -> Tensor:
        """Return T_μν on the generic slice, in terms of the fields alone."""
        return self.field_stress(self.generic)

    def covariant_residuals(self) -> dict[str, Expr]:
        """Return ∇^μT_μν, which must vanish if the matter's evolution equations hold."""
        g = self.generic.four_metric
        divergence = g.contract("lm,lmn->n", g.up, g.nabla(self.covariant_stress(), "dd"))
        return {"conservation_t": divergence[0], "conservation_r": divergence[1]}

    def incoming(self, g: Slice) -> dict[str, Expr]:
        """Return the dimensionless amplitude of the ingoing waves."""
        ray = g.normal + tensor([0, 1 / sqrt(g.physical.down[0, 0]), 0, 0])
        flux = expanded_in_metric(on_equator(ray @ self.field_stress(g) @ ray))
        for own in self.fluid_projections(g):
            flux += own.energy - 2 * own.momentum + own.ram + own.pressure
        return {"incoming": g.areal_radius * sqrt(Abs(flux))}

    def stiffness(self) -> Expr:
        """Return the square of the frequency at which the fields oscillate in their potential."""
        return S.Zero

    def characteristics(self, g: Slice) -> dict[str, Expr]:
        """Return the diagnostics of the characteristic speeds, unless all equal that of light."""
        return {}

    def gauss(self, g: Slice) -> dict[VectorField, Expr]:
        """Return Gauss's law for each vector field."""
        return {}

    def conserved(self, g: Slice) -> dict[str, Expr]:
        """Return, for each conserved quantity, the amount in a shell divided by its width dr."""
        return {}

    def other_momenta(self, g: Slice) -> dict[str, Expr]:
        """Return, by name, the momenta that a system with the other densitization would evolve."""
        return {}
