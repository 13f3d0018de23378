"""Matter in any symmetry, whose Lagrangian has only scalars and products of their gradients."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any, NoReturn

import numpy as np
from sympy import Dummy, Expr, Function, Matrix, S

from ..errors import SpecError
from ..language.tensors import Metric, Tensor, tensor
from .dynamics import Sources
from .frames import in_einstein_frame, without_gravity
from .geometry.slices import Slice
from .variation import Background, on_spheres, stable_derivative
from .varied import Varied
from .weak_fields import without_cancellation

_dot = Function("dot")


def _refuse(*_: Any) -> NoReturn:
    raise SpecError(
        "this matter needs spherical symmetry: axisymmetry takes only ordinary scalar fields"
    )


class _Products(Background):
    areal_radius, gradient, curl_squared = property(_refuse), _refuse, _refuse  # type: ignore[assignment]

    def dot(self, u: Expr | Tensor, v: Expr | Tensor) -> Expr:
        return _dot(u, v)


@dataclass(frozen=True)
class Scalars(Varied):
    """Scalar fields with L = −G_ab ∇^μu_a ∇_μu_b/2 − V, where G and V may depend on the fields."""

    @cached_property
    def _terms(self) -> tuple[Tensor, Expr]:
        """The kinetic matrix G and the potential V."""
        page, fields = self.page, self.fields
        if (
            self.fluids
            or self.has_ghosts
            or not page.lagrangian
            or page.observables
            or any(u.parity == "odd" for u in fields)
        ):
            _refuse()
        pairs = {pair: Dummy() for pair in combinations_with_replacement(fields, 2)}
        known = pairs | {pair[::-1]: X for pair, X in pairs.items()}
        L = on_spheres(self.with_options(without_gravity(page.lagrangian(_Products()))), S(2))
        L = in_einstein_frame(
            L, S(2), _dot, lambda L, A: L.replace(_dot, lambda *uv: _dot(*uv) / A**2)
        )
        L = L.replace(_dot, lambda *pair: S.Zero if 0 in pair else known.get(pair) or _refuse())
        G = [[-(1 + (u == v)) * L.diff(known[u, v]) for v in fields] for u in fields]
        if any(entry.has(*pairs.values()) for row in G for entry in row):
            _refuse()
        size = len(fields)
        return tensor(G).reshape(size, size), -L.xreplace(dict.fromkeys(pairs.values(), S.Zero))

    def _gradients(self, metric: Metric) -> Tensor:
        rows = [metric.partial(u) for u in self.fields]
        return tensor(rows).reshape(len(rows), len(metric.coordinates))

    def _variation(self, up: Tensor, down: Tensor, gradients: Tensor) -> tuple[Tensor, Tensor]:
        """Return T_μν = g_μν L − 2 ∂L/∂g^μν, and ∂L/∂u for each field."""
        (G, V), products = self._terms, gradients @ up @ gradients.T
        held = tensor([Dummy() for _ in products.flat]).reshape(products.shape)
        kinetic, values = -S((G * held).sum()) / 2, dict(zip(held.flat, products.flat, strict=True))
        forces = [
            kinetic.diff(u).xreplace(values) - stable_derivative(V, u, self.fields)
            for u in self.fields
        ]
        L = kinetic.xreplace(values) - without_cancellation(V)
        return down * L + gradients.T @ G @ gradients, tensor(forces)

    def _on_slice(self, g: Slice) -> tuple[Tensor, Tensor]:
        """Return the variation in the normal observer's frame, so that nothing is divided by α."""
        up, down = (np.pad(T, (1, 0)) for T in (g.physical.up, g.physical.down))
        up[0, 0] = down[0, 0] = -1
        rates = tensor([self.rate(g, u) for u in self.fields]).reshape(-1, 1)
        gradients = g.symmetry.named(np.hstack([rates, self._gradients(g.flat)]))
        return self._variation(up, down, gradients)

    def sources(self, g: Slice) -> Sources:
        T = g.symmetry.named(self._on_slice(g)[0])
        return Sources(T[0, 0], -T[0, 1:], T[1:, 1:], g.physical.trace(T[1:, 1:]))

    def evolution(self, g: Slice) -> dict[Expr, Expr]:
        """Return the Euler–Lagrange equations, derived as conservation laws for G_ab Ξ_b."""
        if not (fields := self.fields):
            return {}
        G, weight = self._terms[0], g.lapse * g.physical.volume_over(g.flat)
        momenta = tensor([self.momenta[u] for u in fields])
        velocities = {u: g.lapse * self.rate(g, u) + g.along_shift(u) for u in fields}
        fluxes = G @ (self._gradients(g.flat) @ g.physical.up * weight + np.outer(momenta, g.shift))
        change = tensor([g.flat.divergence(flux) for flux in fluxes])
        change += self._on_slice(g)[1] * weight
        for u, velocity in velocities.items():
            change -= tensor(Matrix(G).diff(u).tolist()) @ momenta * velocity
        rates: dict[Expr, Expr] = {}
        for u, rate in zip(fields, Matrix(G).LUsolve(Matrix(change)), strict=True):
            rates |= {u: velocities[u], self.momenta[u]: rate}
        return rates

    def covariant(self, g: Metric) -> tuple[Tensor, dict[str, Expr]]:
        """Return T_μν and each field's residual □u − …, from a four-metric and the fields alone."""
        G, gradients = self._terms[0], self._gradients(g)
        T, forces = self._variation(g.up, g.down, gradients)
        currents = G @ gradients @ g.up
        return T, {
            f"wave_{u.name}": (forces[k] + g.divergence(currents[k])) / G[k, k]
            for k, u in enumerate(self.fields)
        }

    def incoming(self, g: Slice) -> dict[str, Expr]:
        """Return nothing: ingoing waves need a family of spheres, so `Surfaces` measures them."""
        return {}

    def conserved(self, g: Slice) -> dict[str, Expr]:
        return {}
