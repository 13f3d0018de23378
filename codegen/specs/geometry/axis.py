"""An axisymmetric slice without twist, in the orthonormal frame (e_ρ, e_z, e_φ) of flat space.

In that frame the flat covariant derivative takes the place of ∂, so every equation keeps its
Cartesian form. The kernel works along rays of constant θ, and receives the θ derivatives of the
fields as further fields.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from sympy import Derivative, Expr, Matrix, S, Symbol, expand, sqrt, symbols
from sympy.core.function import AppliedUndef

from ...errors import SpecError
from ...language.system import field, t
from ...language.tensors import Metric, Tensor, diagonal, tensor
from ...language.values import is_field
from ...passes.parts import Parts, Rule
from .slices import K, Lambda, Slice, Symmetry, alpha, beta, phi, r

sine, cosine = symbols("sine cosine")  # These are sin θ and cos θ.
# These are d ln h/dθ and d² ln h/dθ², for the surface r = h(θ).
dlnh_dtheta, d2lnh_dtheta2 = symbols("dlnh_dtheta d2lnh_dtheta2")
RAY = {sine: 1.0, cosine: 0.0}
rho, z, azimuth = symbols("rho z varphi")

_BY_ANGLE = {sine: cosine, cosine: -sine, dlnh_dtheta: d2lnh_dtheta2}
# These are the gradients of r and θ.
_GRADIENTS = {rho: (sine, cosine / r), z: (cosine, -sine / r), t: (S.Zero, S.Zero)}
# Under a rotation about the axis, each part of a symmetric tensor goes as e^{imφ}, with this m.
_TENSOR_PARTS = {"mean": 0, "plus": 2, "rhoz": 1, "zz": 0}


def _tensor_fields(stem: str, offset: int) -> tuple[Expr, ...]:
    return tuple(
        field(f"{stem}_{part}", r, parity="even", offset=0 if m else offset)
        for part, m in _TENSOR_PARTS.items()
    )


METRIC, CURVATURE = _tensor_fields("gamma", 1), _tensor_fields("A", 0)


def symmetric(mean: Expr, plus: Expr, mixed: Expr, along: Expr) -> Tensor:
    return tensor([[mean + plus, mixed, 0], [mixed, along, 0], [0, 0, mean - plus]])


def tensor_parts(T: Tensor) -> tuple[Expr, ...]:
    return (T[0, 0] + T[2, 2]) / 2, (T[0, 0] - T[2, 2]) / 2, T[0, 1], T[1, 1]


def _along_z(u: Expr) -> Expr:
    return field(f"{u.name}_z", r, parity="odd")


def azimuthal_number(u: Expr) -> int:
    """Return the field's azimuthal number m.

    Its harmonics are then those with l ≥ m, where l is even or odd as the field is in r.
    """
    if u in (*METRIC, *CURVATURE):
        return _TENSOR_PARTS[u.name.partition("_")[2]]
    return int(u.parity == "odd" and not u.name.endswith("_z"))


@cache
def _on_rays(along: tuple[Symbol, ...]) -> dict[tuple[int, int], Expr]:
    """Return a derivative by ρ and z as the coefficient of each ∂_r^a ∂_θ^b."""
    if not along:
        return {(0, 0): S.One}
    terms: dict[tuple[int, int], Expr] = defaultdict(lambda: S.Zero)
    of_r, of_angle = _GRADIENTS[along[0]]
    for (a, b), c in _on_rays(along[1:]).items():
        turned = c.diff(sine) * cosine - c.diff(cosine) * sine
        terms[a, b] += of_r * c.diff(r) + of_angle * turned
        terms[a + 1, b] += of_r * c
        terms[a, b + 1] += of_angle * c
    return {key: expand(c) for key, c in terms.items()}


class Meridian(Parts):
    """The named subexpressions of a system, as functions of t, ρ and z."""

    def __init__(self) -> None:
        super().__init__()
        self._jets: dict[Expr, tuple[Expr, tuple[Symbol, ...]]] = {}
        self.rules = {x: self._rule(x) for x in _GRADIENTS}
        # This gives each θ derivative's field and order.
        self.by_angle: dict[Expr, tuple[str, int]] = {}

    def _by_angle(self, u: Expr, count: int) -> Expr:
        if count:
            v = field(f"{u.name}_{'theta' * count}", r, parity=u.parity)
            self.by_angle[v] = u.name, count
        return v if count else u

    def jet(self, u: Expr, *along: Symbol) -> Expr:
        """Return the symbol for the derivative of the field `u` by the coordinates `along`."""
        along = tuple(sorted(along, key=str))
        symbol = Symbol(f"{u.name}_by_{'_'.join(map(str, along))}") if along else u
        if along and symbol not in self._jets:
            self._jets[symbol], in_time = (u, along), along.count(t)
            terms = _on_rays(tuple(x for x in along if x != t)).items()
            self.define(
                symbol,
                sum(
                    self.named(c) * self._by_angle(u, b).diff(t, in_time).diff(r, a)
                    for (a, b), c in terms
                    if c != 0
                ),
            )
        return symbol

    @property
    def jets(self) -> dict[Expr, tuple[Expr, tuple[Symbol, ...]]]:
        """The symbol of each derivative so far, with its field and its coordinates."""
        return dict(self._jets)

    def _rule(self, x: Symbol) -> Rule:
        def rule(e: Expr) -> Expr | None:
            if is_field(e) or e in self._jets:
                u, along = self._jets.get(e, (e, ()))
                return self.jet(u, x, *along)
            if e in _BY_ANGLE:
                return _BY_ANGLE[e] * _GRADIENTS[x][1]
            return _GRADIENTS[x][0] if e == r else None

        return rule

    @cache  # noqa: B019
    def by(self, variable: Expr) -> Rule:
        """Return the rule that differentiates by one field, derivative or parameter alone."""
        return lambda e: (
            S.One if e == variable else S.Zero if is_field(e) or e in self._jets else None
        )


@dataclass(frozen=True, eq=False)
class Framed(Metric):
    """A metric whose last three indices refer to the frame. Results are named subexpressions."""

    meridian: Meridian

    def partial(self, T: Tensor | Expr) -> Tensor:
        """Return the flat covariant derivative. Along φ only the frame's rotation contributes."""
        T, size, parts = np.asarray(T, object), len(self.coordinates), self.meridian
        derivative = np.vectorize(parts.derivative, otypes=[object], excluded=[1])
        turn = np.zeros((size, size), int)
        turn[-3, -1], turn[-1, -3] = -1, 1
        turned = np.zeros(T.shape, object)
        for slot in range(T.ndim):
            turned += np.moveaxis(np.tensordot(turn, T, (1, slot)), 0, slot)
        rows = [derivative(T, parts.rules[x]) for x in self.coordinates[:-1]]
        rows.append(np.asarray(parts.named(turned / parts.named(r * sine)), object))
        return tensor([row.tolist() for row in rows])

    @cached_property
    def _entries(self) -> Matrix:
        return Matrix(self.meridian.named(self.down))

    @cached_property
    def up(self) -> Tensor:
        block, named = self._entries[:-1, :-1], self.meridian.named
        inverse = block.adjugate() * named(1 / named(block.det(method="berkowitz")))
        return named(tensor(Matrix.diag(inverse, 1 / self._entries[-1, -1]).tolist()))

    @cached_property
    def determinant(self) -> Expr:
        block, named = self._entries[:-1, :-1], self.meridian.named
        return named(named(block.det(method="berkowitz")) * self._entries[-1, -1])

    @cached_property
    def christoffel(self) -> Tensor:
        return self.meridian.named(super().christoffel)

    def volume_over(self, reference: Metric) -> Expr:
        return self.meridian.named(sqrt(self.determinant / reference.determinant))

    def nabla(self, T: Tensor, indices: str) -> Tensor:
        return self.meridian.named(super().nabla(self.meridian.named(T), indices))

    def raised(self, T: Tensor) -> Tensor:
        return self.meridian.named(super().raised(self.meridian.named(T)))

    def trace(self, T: Tensor) -> Expr:
        return self.meridian.named(super().trace(self.meridian.named(T)))

    def trace_free(self, T: Tensor) -> Tensor:
        return super().trace_free(self.meridian.named(T))


class Axial(Symmetry):
    """The storage of tensors in axisymmetry. A vector's plain name denotes its ρ component."""

    is_spherical, outward = False, tensor([sine, cosine, 0])
    metric_fields, curvature_fields = METRIC, CURVATURE
    tensor_parts = staticmethod(tensor_parts)

    def __init__(self) -> None:
        self.meridian = Meridian()
        self.flat = Framed(diagonal(1, 1, 1), (rho, z, azimuth), self.meridian)

    def named(self, T: Any) -> Any:
        return self.meridian.named(T)

    def vector_fields(self, u: Expr) -> tuple[Expr, ...]:
        return (u, _along_z(u)) if u.parity == "odd" else (u,)

    def covariant(self, radial: Mapping[Expr, Expr], name: str) -> dict[Expr, Expr]:
        """Return the equation of every component, from that of the radial one.

        This is possible for a sum of vectors with scalar coefficients, which has the same form in
        every component.
        """
        equations: dict[Expr, Expr] = {}
        for u, e in radial.items():
            fields = e.atoms(AppliedUndef)
            vectors = {v: _along_z(v) for v in fields if v.parity == "odd"}
            factor = Symbol("factor")
            scaled = e.xreplace({v: factor * v for v in vectors}).doit()
            if (
                any(r in d.variables for d in e.atoms(Derivative))
                or e.xreplace(dict.fromkeys(fields, factor)).has(r)
                or fields & {*METRIC, *CURVATURE}
                or expand(scaled - e * (factor if u.parity == "odd" else 1)) != 0
            ):
                raise SpecError(f"{name} is written for spherical symmetry alone")
            equations |= dict(zip(self.vector_fields(u), (e, e.xreplace(vectors)), strict=False))
        return equations


def ansatz(*, shift: bool) -> Slice:
    """Return the axisymmetric slice in terms of the fields.

    Ã is the trace-free part of the stored tensor, because eliminating one component would single
    out a direction.
    """
    symmetry, A = Axial(), symmetric(*CURVATURE)
    conformal = Framed(symmetric(*METRIC), symmetry.flat.coordinates, symmetry.meridian)
    connection, drift = (tensor([*symmetry.vector_fields(u), 0]) for u in (Lambda, beta))
    A = A - conformal.down * conformal.trace(A) / symmetry.dimension
    return Slice(phi, conformal, K, A, connection, alpha, drift * int(shift), symmetry)
