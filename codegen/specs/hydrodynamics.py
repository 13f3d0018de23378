"""Derive the conservation laws of a perfect fluid from its stress tensor.

This is the Valencia form (Banyuls et al. 1997), with the momentum taken along the unit radial
vector s. The evolved fields are √(γ/γ̂) times what the normal observer n measures: the rest-mass
density D, the momentum density S, and the energy density less D, which is τ.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy import einsum
from sympy import Abs, Add, Dummy, Expr, Poly, S, Symbol, exp, expand, factor, log, pi, solve, sqrt

from ..algebra.functions import partial_derivative
from ..algebra.opaque import Held, greatest, least
from ..algebra.regroup import multiplied_out
from ..algebra.trees import replaced
from ..language.conservation import ConservationLaw, root
from ..language.system import field
from ..language.tensors import Tensor, tensor
from ..passes.stages import TINY
from .fluid_page import EquationOfState, energy_density, internal_energy, rest_density
from .geometry.slices import FLAT, GENERIC, Slice, from_generic, on_equator, r
from .model import Observable

vacuum_density = Symbol("vacuum_density")
_FASTEST = 1 - 1e-8  # This limit on S/E keeps the Lorentz factor finite.
# Truncation error may leave the kinetic energy above τ by this share of D, before S is limited.
_SLACK = 0.01
# These are the volume element, and the coordinate speeds of light and of the normal observer.
volume, light = (field(f"fluid_{name}", r, parity="even") for name in ("volume", "light"))
drift = field("fluid_drift", r, parity="odd")


class Projections(NamedTuple):
    """A fluid's T_μν in the frame of n and s. The radial stress is `pressure` + `ram`."""

    energy: Expr
    momentum: Expr
    ram: Expr
    pressure: Expr

    def tensor(self, g: Slice) -> Tensor:
        n, s = (g.four_metric.down @ vector for vector in _frame(g))
        nn, ns = np.outer(n, n), np.outer(n, s)
        isotropic = nn * self.energy + (g.four_metric.down + nn) * self.pressure
        return np.asarray(isotropic + (ns + ns.T) * self.momentum + np.outer(s, s) * self.ram)


def _frame(g: Slice) -> tuple[Tensor, Tensor]:
    return g.normal, tensor([0, 1 / sqrt(g.physical.down[0, 0]), 0, 0])


def geometry_of(g: Slice) -> dict[Expr, Expr]:
    """Return the quantities of a slice that appear in the fluxes."""
    speed = g.lapse / sqrt(g.physical.down[0, 0])
    return {volume: g.physical.volume_over(FLAT), light: speed, drift: -g.shift[0]}


_ABSTRACT = Projections(*(Dummy(name, real=True) for name in Projections._fields))


@cache
def _sources() -> tuple[Expr, Expr]:
    """Return the sources of the energy and of the momentum, on `GENERIC`.

    For ξ = −n and ξ = s, ∇_μ(T^μν ξ_ν) = T^μν ∇_μξ_ν. The pressure is differenced without the area
    r², and the momentum's source makes up for that.
    """
    g, (n, s) = GENERIC.four_metric, _frame(GENERIC)
    T, weight = g.raised(_ABSTRACT.tensor(GENERIC)), GENERIC.physical.volume_over(FLAT)
    energy, momentum = (
        GENERIC.lapse * weight * einsum("mn,mn", T, g.nabla(g.down @ xi, "d")) for xi in (-n, s)
    )
    flux = GENERIC.lapse * weight * _ABSTRACT.pressure * s[1]
    return multiplied_out(on_equator(energy)), multiplied_out(on_equator(momentum - 2 * flux / r))


@cache
def _sound_cone() -> Callable[[Expr, Expr], list[Expr]]:
    """Return the two speeds of sound in the normal frame, as a function of v and of c_s.

    The normal k of a wave front obeys (u·k)² = c_s² (k·k + (u·k)²).
    """
    speed, v, c = Dummy(real=True), Dummy(real=True), Dummy(positive=True)
    frequency_squared = (speed - v) ** 2 / (1 - v**2)
    cone = frequency_squared - c**2 * (1 - speed**2 + frequency_squared)
    found = sorted(map(factor, solve(cone, speed)), key=lambda e: e.subs({v: 0, c: S.Half}))
    return lambda velocity, sound: [e.xreplace({v: velocity, c: sound}) for e in found]


@dataclass(frozen=True)
class Hydrodynamics:
    """The equations of one fluid. In a mixture, `ending` distinguishes the names of its fields."""

    eos: EquationOfState
    with_options: Callable[[Expr], Expr]
    ending: str = ""

    def own(self, name: str, parity: str = "even", positive: bool = False) -> Expr:
        return field(name + self.ending, r, parity=parity, positive=positive)  # type: ignore[arg-type]

    @cached_property
    def variables(self) -> dict[Symbol, Expr]:
        """The primitive field for each variable of the equation of state."""
        if not self.eos.has_rest_mass:
            return {energy_density: self.own("fluid_density", positive=True)}
        return {x: self.own(x.name, positive=True) for x in (rest_density, internal_energy)}

    @property
    def four_velocity(self) -> Expr:
        """The primitive u·s = Wv, which may have any value."""
        return self.own("four_velocity", "odd")

    @property
    def D(self) -> Expr:
        return self.own("D", positive=True) if self.eos.has_rest_mass else S.Zero

    @property
    def S(self) -> Expr:
        return self.own("S", "odd")

    @property
    def tau(self) -> Expr:
        return self.own("tau", positive=True)

    @cached_property
    def _pressure(self) -> Expr:
        return self.with_options(self.eos.pressure)

    @cached_property
    def pressure(self) -> Expr:
        return Held(replaced(self._pressure, self.variables))

    @property
    def density(self) -> Expr:
        """The energy density in the rest frame."""
        return sum(self.variables.values())

    @property
    def lorentz_factor(self) -> Expr:
        return sqrt(1 + self.four_velocity**2)

    @cached_property
    def sound_speed_squared(self) -> Expr:
        """dP/de along an adiabat, where the first law gives de = (e + P) dρ₀/ρ₀."""
        P, n, u = self._pressure, rest_density, internal_energy
        slope = partial_derivative(P, energy_density)
        if self.eos.has_rest_mass:
            slope = n * partial_derivative(P, n) + (u + P) * partial_derivative(P, u)
            slope /= n + u + P
        return replaced(slope, self.variables)

    @cached_property
    def _motion(self) -> Projections:
        """The projections of T_μν = (e + P) u_μ u_ν + P g_μν, with u = W n + Wv s."""
        z, inertia = self.four_velocity, Held(self.density + self.pressure)
        ram = inertia * z**2
        return Projections(
            self.density + ram, inertia * z * self.lorentz_factor, ram, self.pressure
        )

    def _recovered(self) -> dict[Expr, Expr]:
        """Return the primitives, and the pointwise fields that lead to them.

        With k = S/E, the velocity is kx, where x = E/(E + P). Where E is below the vacuum density,
        k is taken towards zero, so no atmosphere is needed.
        """
        D, tau = (greatest(u / volume, 0) for u in (self.D, self.tau))
        E, k, x = self.own("fluid_energy"), self.own("fluid_k", "odd"), self.own("fluid_x")
        ratio = self.S / volume / (E + self.with_options(vacuum_density) + TINY)
        limit = sqrt(Held(1 - Held(D / (E + _SLACK * D)) ** 2)) * _FASTEST  # Cold matter has this.
        known = {E: D + tau + TINY, k: least(greatest(ratio, -limit), limit)}
        v = k * x
        inverse_W = sqrt((1 - v) * (1 + v))
        values = {energy_density: E * Held(1 - k * v)}
        if self.eos.has_rest_mass:  # This is e − ρ₀, without the cancellation at low speeds.
            heat = tau - E * k * v + D * v**2 / (1 + inverse_W)
            values = {rest_density: D * inverse_W, internal_energy: heat}
        values = {name: greatest(value, TINY) for name, value in values.items()}
        known[x] = root(x * (1 + replaced(self._pressure, values) / E) - 1, S.Half, 1, guess=1)
        if self.is_scale_free:  # P = wρ makes that equation a quadratic.
            w = self._pressure / energy_density
            c, b, a = map(Poly(x * (1 + w * (1 - k * v)) - 1, x).nth, range(3))
            known[x] = -2 * c / (b + sqrt(b**2 - 4 * a * c))
        known |= {self.variables[name]: value for name, value in values.items()}
        return known | {self.four_velocity: v / inverse_W}

    @property
    def is_scale_free(self) -> bool:
        return not (
            self.eos.has_rest_mass or expand(self._pressure / energy_density).has(energy_density)
        )

    @cached_property
    def law(self) -> ConservationLaw:
        """The fluxes √−g T^rν ξ_ν and √−g ρ₀ u^r, over √γ̂."""
        T, z, W = self._motion, self.four_velocity, self.lorentz_factor
        n = self.variables.get(rest_density, S.Zero)
        # Rest mass is subtracted from the energy symbolically, as W − 1 = z²/(W + 1).
        inertia, kinetic = self.density - n + T.pressure, n * z**2 / (W + 1)
        balances = {
            self.S: (T.momentum, T.ram, T.pressure),
            self.tau: (
                self.density - n + inertia * z**2 + kinetic * W,
                (inertia * W + kinetic) * z,
            ),
        }
        balances |= {self.D: (n * W, n * z)} if self.eos.has_rest_mass else {}
        sound = sqrt(least(greatest(self.sound_speed_squared, 0), 1))
        slow, fast = map(Held, _sound_cone()(z / W, sound))
        middle, half = light * (fast + slow) / 2 + drift, Abs(light) * (fast - slow) / 2
        recovered = self._recovered()
        return ConservationLaw(
            conserved={u: volume * amount for u, (amount, *_) in balances.items()},
            fluxes={
                r: [
                    Add(*(volume * light * term for term in flux), volume * drift * amount)
                    for amount, *flux in balances.values()
                ]
            },
            primitives={w: recovered[w] for w in (*self.variables.values(), z)},
            speeds={r: (middle - half, middle + half)},
            areas={r: r**2},
            pressures={self.S: volume * light * T.pressure},
            repaired=[self.S],
        )

    def pointwise(self) -> dict[Expr, Expr]:
        """Return the steps towards the primitives, and the two stresses that the sources need."""
        stresses = {self.own("pressure"): self.pressure, self.own("fluid_ram"): self._motion.ram}
        steps = {u: e for u, e in self._recovered().items() if u not in self.law.primitives}
        return steps | stresses

    def projections(self, g: Slice) -> Projections:
        """Return the projections of T_μν, from the evolved fields and the pointwise stresses."""
        weight = g.physical.volume_over(FLAT)
        stresses = self.own("fluid_ram"), self.own("pressure")
        return Projections((self.tau + self.D) / weight, self.S / weight, *stresses)

    def at_rest(self, g: Slice) -> dict[Expr, Expr]:
        """Return the momentum and the stresses of the fluid where it is at rest."""
        D, tau = (u / g.physical.volume_over(FLAT) for u in (self.D, self.tau))
        values = {energy_density: tau, internal_energy: tau, rest_density: D}
        pressure = Held(replaced(self._pressure, values))
        return {self.S: S.Zero, self.own("fluid_ram"): S.Zero, self.own("pressure"): pressure}

    def sources(self, g: Slice) -> dict[Expr, Expr]:
        """Return ∂_t of each field, apart from the divergence of its flux."""
        values = dict(zip(_ABSTRACT, self.projections(g), strict=True))
        energy, momentum = (replaced(from_generic(g, e), values) for e in _sources())
        return dict.fromkeys(self.law.conserved, S.Zero) | {self.tau: energy, self.S: momentum}

    def covariant_stress(self) -> Tensor:
        """Return T_μν = (e + P) u_μ u_ν + P g_μν on `GENERIC`, in terms of the primitives."""
        g, P = GENERIC.four_metric.down, self.own("pressure")
        u = g @ self._vector()
        return np.asarray(np.outer(u, u) * (self.density + P) + g * P)

    def _vector(self) -> Tensor:
        n, s = _frame(GENERIC)
        return n * self.lorentz_factor + s * self.four_velocity

    def covariant_residuals(self) -> dict[str, Expr]:
        if not self.eos.has_rest_mass:
            return {}
        current = self._vector() * self.variables[rest_density]
        return {f"continuity{self.ending}": GENERIC.four_metric.divergence(current)}

    @property
    def observables(self) -> list[Observable]:
        P, n = self.own("pressure"), self.variables.get(rest_density)
        pressure = Observable(P.name, lambda _: P, 2, "P")
        return [pressure, Observable(n.name, lambda _: n, 2, r"\rho_0")] if n else [pressure]

    def diagnostics(self) -> dict[str, Expr]:
        """Return the primitives, the velocity, and the conserved rest mass.

        `added_mass` is the energy that the limits on the primitives add to the evolved one.
        """
        shell, law = 4 * pi * r**2, self.law
        added = sum(law.conserved[u] - u for u in law.conserved if u != self.S)
        rows = {w.name: w for w in law.primitives if w != self.variables.get(rest_density)}
        rows[f"velocity{self.ending}"] = self.four_velocity / self.lorentz_factor
        rows["added_mass_per_radius"] = shell * greatest(added, 0)
        if self.eos.has_rest_mass:
            rows["rest_mass_per_radius"] = shell * self.D
            rows["rest_mass_flux"] = shell * law.flux_along(r)[self.D]
        return rows

    def on_adiabat(self, n: Expr) -> tuple[Expr, Expr]:
        """Return the internal energy and the pressure of unheated matter of rest density n."""
        u = self.with_options(self.eos.cold_energy)
        P = self._pressure.xreplace({internal_energy: u})
        return u.xreplace({rest_density: n}), P.xreplace({rest_density: n})

    def unheated(self, E: Expr, J: Expr, name: str = "data") -> tuple[dict[Expr, Expr], Expr]:
        """Return the pointwise fields that find D from the normal observer's E and J, and D."""
        if not self.eos.has_rest_mass:
            return {}, S.Zero
        E, y = Held(greatest(E, TINY)), self.own(f"log_share_of_{name}")
        n = E * exp(y)
        u, P = self.on_adiabat(n)
        v = J / (E + P)
        return {y: root(log((n + u) / (E - J * v)), -30, 0, guess=0)}, n / sqrt(1 - v**2)
