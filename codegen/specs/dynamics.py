"""Turn a matter model and the values of its options into equations on any slice."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy import einsum
from sympy import Abs, Dummy, Expr, Matrix, S, Symbol, expand, pi, sqrt

from ..algebra.trees import outermost
from ..errors import SpecError
from ..language.bias import differentiated
from ..language.system import System, t
from ..language.tensors import Tensor, tensor
from .characteristics import characteristics
from .geometry.origin import keeping_fluxes
from .geometry.slices import FLAT, GENERIC, Slice, alpha, beta, from_generic, on_equator, r, radial
from .hydrodynamics import Hydrodynamics, geometry_of
from .model import Matter, MatterField, Observable, VectorField, action_of
from .options import Settings
from .variation import Action, Vector, stable_derivative, written

_TINY = 1e-200  # This prevents a division by zero in empty space.


def _expanded(expression: Expr) -> Expr:
    """Multiply out an expression, except for the long Taylor series inside its `Piecewise`s."""
    hidden = {p: Dummy() for p in outermost(expression, lambda node: node.is_Piecewise)}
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

    @property
    def parameters(self) -> dict[Symbol, float]:
        return self.settings.parameters | dict.fromkeys(self.vacuum_energy.free_symbols, 0.0)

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
        return sum((each.projections(g).tensor(g) for each in self.fluids), self.field_stress(g))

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
        for own in (fluid.projections(g) for fluid in self.fluids):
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
            sources = fluid.sources(g)
            evolution |= {u: rate + in_gauge(sources[u]) for u, rate in fluid.law.rates.items()}
            pointwise |= fluid.pointwise() | {u: in_gauge(e) for u, e in geometry_of(g).items()}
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
        """Return T_μν on `GENERIC`, in terms of the fields alone."""
        return self.field_stress(GENERIC)

    def covariant_residuals(self) -> dict[str, Expr]:
        """Return ∇^μT_μν, which must vanish if the matter's evolution equations hold."""
        g = GENERIC.four_metric
        divergence = einsum("lm,lmn->n", g.up, g.nabla(self.covariant_stress(), "dd"))
        return {"conservation_t": divergence[0], "conservation_r": divergence[1]}

    def incoming(self, g: Slice) -> dict[str, Expr]:
        """Return the dimensionless amplitude of the ingoing waves."""
        ray = g.normal + tensor([0, 1 / sqrt(g.physical.down[0, 0]), 0, 0])
        flux = _expanded(on_equator(ray @ self.field_stress(g) @ ray))
        for own in (fluid.projections(g) for fluid in self.fluids):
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
    def action(self) -> Action:
        assert self.page.lagrangian
        return action_of(self.with_options(written(self.page.lagrangian)), self.present)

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
        weight = GENERIC.lapse * GENERIC.physical.volume_over(FLAT)
        return _expanded(weight * expression.xreplace(self._velocities(GENERIC)))

    def field_equation(self, u: Expr) -> Expr:
        """Return the Euler–Lagrange equation as a conservation law, on `GENERIC`."""
        charge, *flux = map(self.weighted, self.action.current(GENERIC, u))
        force = self.weighted(self.action.force(GENERIC, u))
        return charge.diff(t) + FLAT.divergence(tensor(flux)) - force

    def _divergence(self, A: Vector) -> Expr:
        raised = GENERIC.inverse_four_metric @ tensor([A.time_on(GENERIC), A.radial, 0, 0])
        charge, *flux = map(self.weighted, raised)
        return charge.diff(t) + FLAT.divergence(tensor(flux))

    def gauss(self, g: Slice) -> dict[VectorField, Expr]:
        return {A: from_generic(g, self.field_equation(A.form[0])) for A in self.vectors}

    @cached_property
    def _generic_evolution(self) -> dict[Expr, Expr]:
        velocities = self._velocities(GENERIC)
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

    def covariant_stress(self) -> Tensor:
        own = self.action.stress(GENERIC) - GENERIC.four_metric.down * self.vacuum_energy
        return sum((fluid.covariant_stress() for fluid in self.fluids), own)

    def covariant_residuals(self) -> dict[str, Expr]:
        """Return each field equation in terms of the four-metric, scaled to read □u − … = 0."""
        g, action = GENERIC, self.action
        rows = super().covariant_residuals() if self.fluids else {}
        for fluid in self.fluids:
            rows |= fluid.covariant_residuals()
        return rows | {
            f"wave_{u.name}": (action.force(g, u) - g.four_metric.divergence(action.current(g, u)))
            / action.on(g, action.inertia(u))
            for u in self.fields
        }

    def incoming(self, g: Slice) -> dict[str, Expr]:
        """Return (n + s)^μ ∂_μ(R√G·u) for each field.

        For a scalar in flat space, this is the value that u takes at the centre when the ray
        arrives.
        """
        is_slow = self.fluids or any(map(self.action.is_massive, self.action.vectors))
        rows = super().incoming(g) if is_slow else {}
        for u in (entry.field for entry in self.present if entry not in self.vectors):
            wave = self.action.on(GENERIC, self.action.wave(u))
            along_normal = GENERIC.normal @ GENERIC.four_metric.partial(wave)
            along_ray = along_normal + GENERIC.outward_derivative(wave)
            rows[f"incoming_{u.name}"] = from_generic(
                g, differentiated(along_ray).xreplace(self._velocities(GENERIC))
            )
        return rows

    @cached_property
    def _generic_characteristics(self) -> dict[str, Expr]:
        def in_frame(expression: Expr) -> Expr:
            evolved = self.action.on(GENERIC, expression).xreplace(self._velocities(GENERIC))
            return differentiated(on_equator(evolved).xreplace({alpha: S.One, beta: S.Zero}))

        return characteristics(self.action, in_frame)

    def characteristics(self, g: Slice) -> dict[str, Expr]:
        return {name: from_generic(g, e) for name, e in self._generic_characteristics.items()}

    def stiffness(self) -> Expr:
        if (V := self.action.potential) == 0:
            return S.Zero
        slopes = {u: stable_derivative(V, u, self.fields) for u in self.fields}
        size = sum(self.action.on(GENERIC, self.action.inertia(u)) * u**2 for u in self.fields)
        force = self.action.on(GENERIC, sum(u * slope for u, slope in slopes.items()))
        return Abs(force) / (size + _TINY)

    def noether_current(self, pairs: Sequence[tuple[Expr, Expr]]) -> Tensor:
        """Return the Noether current of the phase rotation of these `pairs`, on `GENERIC`."""
        current = {u: self.action.current(GENERIC, u) for pair in pairs for u in pair}
        return np.asarray(sum(current[y] * x - current[x] * y for x, y in pairs))

    def conserved(self, g: Slice) -> dict[str, Expr]:
        """Return the Noether charge per unit r. It is positive if the phase increases with time."""
        if not self.pairs:
            return {}
        density = self.weighted(self.noether_current(self.pairs)[0])
        return {"charge": 4 * pi * r**2 * from_generic(g, density)}


def dynamics(
    page: Matter,
    settings: Settings,
    densitised: bool = True,
    fluids: tuple[Hydrodynamics, ...] = (),
) -> Dynamics:
    if page.lagrangian:
        return Varied(page, settings, fluids, densitised=densitised)
    return Dynamics(page, settings)
