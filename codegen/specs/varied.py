"""Derive the equations of matter that has a Lagrangian, on any spherical slice."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from sympy import Abs, Derivative, Expr, Matrix, S, cancel, expand, factor, pi

from ..algebra.trees import derivative
from ..errors import SpecError
from ..language.bias import differentiated
from ..language.system import t
from ..language.tensors import Tensor, tensor
from .characteristics import characteristics
from .dynamics import Dynamics, expanded_in_metric
from .frames import RICCI, coupling, fields_in, jordan_slice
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
)
from .hydrodynamics import Hydrodynamics
from .model import Matter, MatterField, Observable, VectorField, action_of
from .options import Settings
from .variation import Action, Vector, einstein_lagrangian, on_spheres, stable_derivative, written

_TINY = 1e-200  # This prevents a division by zero in empty space.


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
        return expanded_in_metric(weight * expression.xreplace(self._velocities(self.generic)))

    def field_equation(self, u: Expr) -> Expr:
        """Return the Euler–Lagrange equation as a conservation law, on the generic slice."""
        charge, *flux = map(self.weighted, self.action.current(self.generic, u))
        force, F = self.action.force(self.generic, u), self.coupling
        # A fluid's action changes by its trace times δ ln A, where A² = 1/F.
        for own in self.fluid_projections(self.generic) if F.has(u) else ():
            force += (own.energy - 3 * own.pressure - own.ram) * F.diff(u) / (2 * F)
        force = self.weighted(force)
        return charge.diff(t) + self.symmetry.flat.divergence(tensor(flux)) - force

    def _mass_current(self, A: Vector) -> Tensor:
        """Return ∂L/∂A, less the current of each charged field, which is conserved by itself."""
        source = tensor([*(self.action.force(self.generic, u) for u in (A.time, A.radial)), 0, 0])
        for pair in self.pairs:
            if source[1].has(slope := pair[1].diff(r)):
                own = self.noether_current([pair])
                charge = cancel(derivative(source[1], slope) / derivative(own[1], slope))
                if not charge.has(r):
                    source = tensor([factor(each) for each in source - own * charge])
        if any(each.has(Derivative) for each in source[:2]):
            raise SpecError(
                f"the massive vector {A.radial.name} may multiply a gradient only as in ∇Ψ + iqAΨ, "
                "where Ψ is declared in `phase` and q is a constant"
            )
        return source

    def _divergence(self, A: Vector) -> Expr:
        """Return the divergence that vanishes, and so gives the rate of a vector's potential.

        For a massless vector it is that of A, which is the Lorenz gauge.
        """
        g = self.generic
        current = g.inverse_four_metric @ tensor([A.time_on(g), A.radial, 0, 0])
        if self.action.is_massive(A):
            current = self._mass_current(A)
        charge, *flux = map(self.weighted, current)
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
