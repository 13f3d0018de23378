"""Turn a matter model and the values of its options into equations on any slice."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from sympy import Abs, Derivative, Dummy, Expr, Matrix, S, Symbol, expand, pi, sqrt

from ..algebra.trees import outermost
from ..errors import SpecError
from ..language.bias import differentiated
from ..language.system import System, t
from ..language.tensors import Tensor, tensor
from .characteristics import characteristics
from .frames import RICCI, coupling, fields_in, jordan_slice
from .geometry.origin import keeping_fluxes
from .geometry.slices import (
    FLAT,
    SPHERICAL,
    Slice,
    Symmetry,
    alpha,
    beta,
    from_generic,
    on_equator,
    r,
    radial,
)
from .hydrodynamics import Hydrodynamics, Projections, geometry_of
from .model import Matter, MatterField, Observable, VectorField, action_of
from .options import Settings
from .variation import Action, Vector, einstein_lagrangian, on_spheres, stable_derivative, written

_TINY = 1e-200  # This prevents a division by zero in empty space.


def _expanded(expression: Expr) -> Expr:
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
            density, stress = (
                density + self.vacuum_energy,
                stress - g.physical.down * self.vacuum_energy,
            )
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
        flux = _expanded(on_equator(ray @ self.field_stress(g) @ ray))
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


@dataclass(frozen=True)
class Varied(Dynamics):
    """The equations of matter with a Lagrangian, which follow by varying the action.

    Each field u is evolved with Ξ = √(γ/γ̂) n^μ∂_μu. At a puncture √γ diverges, and around an
    excised hole it varies as strongly as the coordinates do. In those cases n^μ∂_μu is evolved in
    place of Ξ.
    """

    densitised: bool = True

    @cached_property
    def lagrangian(self) -> Expr:
        """The page's Lagrangian with its options, in the frame in which it is written."""
        assert self.page.lagrangian
        L = self.with_options(written(self.page.lagrangian))
        return on_spheres(L, self.symmetry.dimension - 1)

    @cached_property
    def action(self) -> Action:
        L = einstein_lagrangian(self.lagrangian, self.symmetry.dimension - 1)
        return action_of(L, self.present)

    @cached_property
    def coupling(self) -> Expr:
        F = coupling(self.lagrangian)
        if set(fields_in(F)) & {A.field for A in self.vectors}:
            raise SpecError("g.ricci_scalar may only be multiplied by a function of scalar fields")
        return F

    def fluid_slice(self, g: Slice) -> Slice:
        return g if self.coupling == 1 else jordan_slice(g, self.coupling, partial(self.rate, g))

    @property
    def observables(self) -> list[Observable]:
        coupled = [Observable("ricci_coupling", lambda _: self.coupling, 0, "F")]
        return super().observables + coupled * (self.coupling != 1)

    @property
    def momenta(self) -> dict[Expr, Expr]:
        return {f.field: f.companion("Xi" if self.densitised else "rate") for f in self.present}

    @property
    def vectors(self) -> list[VectorField]:
        return [entry for entry in self.present if isinstance(entry, VectorField)]

    @property
    def pairs(self) -> list[tuple[Expr, Expr]]:
        """The real and the imaginary part of each complex field."""
        pairs = zip(self.page.phase[::2], self.page.phase[1::2], strict=True)
        return [pair for pair in pairs if set(pair) <= set(self.fields)]

    def variables(self, entry: MatterField) -> list[Expr]:
        """Return the field, and then its evolved variables that are odd under time reversal."""
        potential = [entry.potential] if isinstance(entry, VectorField) else []
        return [entry.field, self.momenta[entry.field], *potential]

    @property
    def turning(self) -> list[tuple[Expr, Expr]]:
        """The real and the imaginary part of each complex evolved variable, momenta included."""
        variables = {entry.field: self.variables(entry) for entry in self.present}
        return [p for x, y in self.pairs for p in zip(variables[x], variables[y], strict=True)]

    def rate(self, g: Slice, u: Expr) -> Expr:
        return self.momenta[u] / (g.physical.volume_over(g.flat) if self.densitised else 1)

    def other_momenta(self, g: Slice) -> dict[str, Expr]:
        stem, weight = ("rate", 1) if self.densitised else ("Xi", g.physical.volume_over(FLAT))
        return {f.companion(stem).name: weight * self.rate(g, f.field) for f in self.present}

    def _velocities(self, g: Slice) -> dict[Expr, Expr]:
        # The field's shape is the true scalar, so it is the shape that the shift advects.
        drift = {
            f.field: g.along_shift(f.field) + f.power * g.shift[0] * f.field / r
            for f in self.present
        }
        drift |= {A.radial: A.time_on(g).diff(r) for A in self.action.vectors}
        return {u.diff(t): g.lapse * self.rate(g, u) + drift[u] for u in self.fields}

    def field_stress(self, g: Slice) -> Tensor:
        return tensor(Matrix(self.action.stress(g)).xreplace(self._velocities(g)).tolist())

    def weighted(self, expression: Expr) -> Expr:
        """Return the expression times √−g/√γ̂, in terms of the evolved variables."""
        weight = self.generic.lapse * self.generic.physical.volume_over(FLAT)
        return _expanded(weight * expression.xreplace(self._velocities(self.generic)))

    def field_equation(self, u: Expr) -> Expr:
        """Return the Euler–Lagrange equation as a conservation law, on the generic slice."""
        charge, *flux = map(self.weighted, self.action.current(self.generic, u))
        force, F = self.action.force(self.generic, u), self.coupling
        # A fluid's action changes by its trace times δ ln A, where A² = 1/F.
        for own in self.fluid_projections(self.generic) if F.has(u) else ():
            force += (own.energy - 3 * own.pressure - own.ram) * F.diff(u) / (2 * F)
        force = self.weighted(force)
        return charge.diff(t) + self.symmetry.flat.divergence(tensor(flux)) - force

    def _divergence(self, A: Vector) -> Expr:
        raised = self.generic.inverse_four_metric @ tensor(
            [A.time_on(self.generic), A.radial, 0, 0]
        )
        charge, *flux = map(self.weighted, raised)
        return charge.diff(t) + self.symmetry.flat.divergence(tensor(flux))

    def gauss(self, g: Slice) -> dict[VectorField, Expr]:
        return {A: from_generic(g, self.field_equation(A.form[0])) for A in self.vectors}

    @cached_property
    def _generic_evolution(self) -> dict[Expr, Expr]:
        velocities = self._velocities(self.generic)
        slopes = {jet.diff(r): velocity.diff(r) for jet, velocity in velocities.items()}
        potentials = {}
        for A in self.action.vectors:
            lorenz, change = self._divergence(A).xreplace(velocities), A.potential.diff(t)
            potentials[change] = expand(-lorenz.xreplace({change: 0}) / lorenz.diff(change))
        if not self.fields:
            return {}
        equations = Matrix([self.field_equation(u) for u in self.fields])
        equations = equations.xreplace(velocities | slopes | potentials)
        unknowns = [momentum.diff(t) for momentum in self.momenta.values()]
        inertia, rest = equations.jacobian(unknowns), equations.xreplace(dict.fromkeys(unknowns, 0))
        rates: dict[Expr, Expr] = {}
        for (u, momentum), change in zip(self.momenta.items(), inertia.LUsolve(-rest), strict=True):
            rates |= {u: velocities[u.diff(t)], momentum: change}
        return rates | {change.expr: rate for change, rate in potentials.items()}

    def evolution(self, g: Slice) -> dict[Expr, Expr]:
        return {u: from_generic(g, rate) for u, rate in self._generic_evolution.items()}

    @cached_property
    def _written_action(self) -> Action:
        return action_of(self.lagrangian.xreplace({RICCI: S.Zero}), self.present)

    def covariant_stress(self) -> Tensor:
        g = self.generic
        own = self._written_action.stress(g) - g.four_metric.down * self.vacuum_energy
        return sum((fluid.covariant_stress() for fluid in self.fluids), own)

    def covariant_residuals(self) -> dict[str, Expr]:
        """Return each field equation in terms of the four-metric, scaled to read □u − … = 0."""
        g, action, F = self.generic, self._written_action, self.coupling
        metric, rows = g.four_metric, {}
        ricci = metric.trace(metric.ricci) if F != 1 else 0
        if self.fluids:  # The other fields' stress is conserved apart from their force on F.
            slope = metric.partial(F) * ricci / (16 * pi)
            conservation = super().covariant_residuals().items()
            rows = {name: e + slope[k] for k, (name, e) in enumerate(conservation)}
        for fluid in self.fluids:
            rows |= fluid.covariant_residuals()
        for u in self.fields:
            force = action.force(g, u) + F.diff(u) * ricci / (16 * pi)
            inertia = action.on(g, self.action.inertia(u))
            rows[f"wave_{u.name}"] = (force - metric.divergence(action.current(g, u))) / inertia
        return rows

    def incoming(self, g: Slice) -> dict[str, Expr]:
        """Return (n + s)^μ ∂_μ(R√G·u) for each field.

        For a scalar in flat space, this is the value that u takes at the centre when the ray
        arrives.
        """
        is_slow = self.fluids or any(map(self.action.is_massive, self.action.vectors))
        rows = super().incoming(g) if is_slow else {}
        for u in (entry.field for entry in self.present if entry not in self.vectors):
            wave = self.action.on(self.generic, self.action.wave(u))
            along_normal = self.generic.normal @ self.generic.four_metric.partial(wave)
            along_ray = along_normal + self.generic.outward_derivative(wave)
            # With spheres of dimension n, a wave falls as R^(−n/2).
            along_ray += (self.symmetry.dimension - 3) / 2 * wave / self.generic.areal_radius
            rows[f"incoming_{u.name}"] = from_generic(
                g, differentiated(along_ray).xreplace(self._velocities(self.generic))
            )
        return rows

    @cached_property
    def _generic_characteristics(self) -> dict[str, Expr]:
        def in_frame(expression: Expr) -> Expr:
            evolved = self.action.on(self.generic, expression).xreplace(
                self._velocities(self.generic)
            )
            return differentiated(on_equator(evolved).xreplace({alpha: S.One, beta: S.Zero}))

        return characteristics(self.action, in_frame)

    def characteristics(self, g: Slice) -> dict[str, Expr]:
        return {name: from_generic(g, e) for name, e in self._generic_characteristics.items()}

    def stiffness(self) -> Expr:
        if (V := self.action.potential) == 0:
            return S.Zero
        slopes = {u: stable_derivative(V, u, self.fields) for u in self.fields}
        size = sum(
            self.action.on(self.generic, self.action.positive_inertia(u)) * u**2
            for u in self.fields
        )
        force = self.action.on(self.generic, sum(u * slope for u, slope in slopes.items()))
        return Abs(force) / (size + _TINY)

    def noether_current(self, pairs: Sequence[tuple[Expr, Expr]]) -> Tensor:
        """Return the Noether current of these `pairs`' phase rotation, on the generic slice."""
        current = {u: self.action.current(self.generic, u) for pair in pairs for u in pair}
        return np.asarray(sum(current[y] * x - current[x] * y for x, y in pairs))

    def conserved(self, g: Slice) -> dict[str, Expr]:
        """Return the Noether charge per unit r. It is positive if the phase increases with time."""
        if not self.pairs:
            return {}
        density = self.weighted(self.noether_current(self.pairs)[0])
        return {"charge": self.symmetry.area(r) * from_generic(g, density)}


def dynamics(
    page: Matter,
    settings: Settings,
    densitised: bool = True,
    fluids: tuple[Hydrodynamics, ...] = (),
    symmetry: Symmetry = SPHERICAL,
) -> Dynamics:
    if page.lagrangian:
        return Varied(page, settings, fluids, symmetry=symmetry, densitised=densitised)
    return Dynamics(page, settings)
