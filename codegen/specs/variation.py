"""Derive the stress tensor, the field equations and the constants of a Lagrangian."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, NamedTuple, Protocol

import numpy as np
from sympy import Derivative, Dummy, Expr, S, Symbol, cancel, expand, limit, oo, sqrt
from sympy.core.function import AppliedUndef

from ..algebra.trees import derivative
from ..errors import SpecError
from ..language.bias import differentiated
from ..language.tensors import Metric, Tensor, scaled, symmetrized, tensor
from ..language.values import is_field, t
from .frames import RICCI, in_einstein_frame, without_gravity
from .geometry.slices import r
from .options import Formula, Option
from .weak_fields import without_cancellation

# A Lagrangian depends on the metric through g^μν in the t–r plane, and the areal radius.
_UP = tensor([[Dummy(f"g_{m}{n}", real=True) for n in "tr"] for m in "tr"])
_RADIUS, _SPHERES = Dummy("R", positive=True), Dummy("n", positive=True)


def _gradient(u: Expr) -> Tensor:
    return tensor([u.diff(t), u.diff(r)])


class Background:
    """A spherically symmetric spacetime, which a Lagrangian receives as its argument.

    Attributes:
        areal_radius: The areal radius R.
        sphere_dimension: The dimension of the spheres of symmetry, D − 2.
        ricci_scalar: The Ricci scalar of spacetime, which a function of the scalars may multiply.
        gradient: A function that returns the one-form (∂_t u, ∂_r u) of a scalar u.

    Example:
        >>> def lagrangian(g: Background):
        ...     return -(g.dot(chi, chi) + 2 * sin(chi) ** 2 / g.areal_radius**2) / 2
    """

    areal_radius, sphere_dimension, ricci_scalar = _RADIUS, _SPHERES, RICCI
    gradient = staticmethod(_gradient)

    def dot(self, u: Expr | Tensor, v: Expr | Tensor) -> Expr:
        """Return u^μ v_μ for two one-forms. A scalar argument stands for its gradient."""
        first, second = (x if isinstance(x, np.ndarray) else _gradient(x) for x in (u, v))
        return first @ _UP @ second

    def curl_squared(self, form: Tensor) -> Expr:
        """Return F^μν F_μν, where F is the exterior derivative of the one-form."""
        determinant = _UP[0, 0] * _UP[1, 1] - _UP[0, 1] * _UP[1, 0]
        return 2 * determinant * (form[1].diff(t) - form[0].diff(r)) ** 2


class Geometry(Protocol):
    """The properties of a spacetime that a variation uses. A vector field needs a full `Slice`."""

    @property
    def areal_radius(self) -> Expr: ...
    @property
    def four_metric(self) -> Metric: ...
    @property
    def inverse_four_metric(self) -> Tensor: ...


class Vector(NamedTuple):
    time: Expr  # This is A_t, which appears only in the Lagrangian.
    radial: Expr
    potential: Expr

    def time_on(self, g: Any) -> Expr:
        return g.shift[0] * self.radial - g.lapse * self.potential


def _rescaled(L: Expr, radius: Expr, up: Tensor) -> Expr:
    return L.xreplace({_RADIUS: radius, **dict(zip(_UP.flat, up.flat, strict=True))})


def without(expression: Expr, fields: Sequence[Expr]) -> Expr:
    """Return the expression with these fields set to zero."""
    return differentiated(expression.xreplace(dict.fromkeys(fields, S.Zero)))


def stable_derivative(expression: Expr, variable: Expr, fields: Sequence[Expr]) -> Expr:
    """Return ∂`expression`/∂`variable`, in a form that stays accurate where `fields` are weak.

    The derivative of cos √(u² + v²) is 0/0 in the vacuum. In such a case the Taylor series is
    differentiated instead.
    """
    identity = {Derivative(variable, variable): S.One}  # Sympy leaves it in the slope of |u|.
    slope = derivative(expression, variable).xreplace(identity)
    if without(slope, fields).has(S.NaN):
        return derivative(without_cancellation(expression), variable).xreplace(identity)
    return without_cancellation(slope)


@dataclass(frozen=True)
class Action:
    """The action ∫ L √−g, where L depends on the fields, their gradients and the `Background`."""

    L: Expr
    fields: Sequence[Expr]
    vectors: Sequence[Vector] = ()
    ghosts: Sequence[Expr] = ()

    def __post_init__(self) -> None:
        if any(d.derivative_count > 1 for d in self.L.atoms(Derivative)):
            raise SpecError("a Lagrangian may hold first derivatives only")
        used = {u for u in self.L.atoms(AppliedUndef) if is_field(u)}
        if stray := sorted(u.name for u in used - set(self.components)):
            raise SpecError(f"the Lagrangian uses {stray[0]}, which is not among its fields")

    @property
    def components(self) -> list[Expr]:
        return [*self.fields, *(A.time for A in self.vectors)]

    def on(self, g: Geometry, expression: Expr) -> Expr:
        values = {A.time: A.time_on(g) for A in self.vectors}
        values |= {u.diff(r): value.diff(r) for u, value in values.items()}
        return _rescaled(expression, g.areal_radius, g.inverse_four_metric[:2, :2]).xreplace(values)

    def _slope(self, variable: Expr) -> Expr:
        return stable_derivative(self.L, variable, self.components)

    def stress(self, g: Geometry) -> Tensor:
        """Return T_μν = g_μν L − 2 ∂L/∂g^μν. On the spheres, ∂R/∂g^AB = −R g_AB/2n."""
        metric, n = g.four_metric.down, g.four_metric.dimension - 2
        slope = scaled(metric, self.on(g, -_RADIUS * self._slope(_RADIUS) / (2 * n)))
        slope[:2, :2] = symmetrized(
            tensor([[self.on(g, derivative(self.L, entry)) for entry in row] for row in _UP])
        )
        return scaled(metric, self.on(g, without_cancellation(self.L))) - 2 * slope

    def current(self, g: Geometry, u: Expr) -> Tensor:
        """Return ∂L/∂(∂_μu)."""
        return tensor([*(self.on(g, derivative(self.L, slope)) for slope in _gradient(u)), 0, 0])

    def force(self, g: Geometry, u: Expr) -> Expr:
        """Return ∂L/∂u. By the field equation it equals the divergence of the current."""
        return self.on(g, self._slope(u))

    def inertia(self, u: Expr) -> Expr:
        """Return the kinetic coefficient G, where a weak field has L = −G ∇^μu ∇_μu/2 + …"""
        slope = reduce(derivative, (u.diff(t), u.diff(t), _UP[0, 0]), self.L)
        G = cancel(without(-slope, self.components))
        if G == 0 or (G.is_negative and u not in self.ghosts):
            raise SpecError(
                f"the Lagrangian needs a term in −g.dot(…, …) that holds {u.name}; if the other "
                "sign is meant, declare the field with is_ghost=True"
            )
        return G

    def positive_inertia(self, u: Expr) -> Expr:
        return -self.inertia(u) if u in self.ghosts else self.inertia(u)

    def wave(self, u: Expr) -> Expr:
        """Return R√G·u, whose dimensionless derivative along ingoing rays gives their energy."""
        return _RADIUS * sqrt(self.positive_inertia(u)) * u

    def wave_power(self, u: Expr) -> float:
        """Return the m for which a weak wave is f(r ± t)/r^m, far out in Minkowski space."""
        factor = (self.wave(u) / u).xreplace({_RADIUS: r})
        return float(limit(cancel(r * factor.diff(r) / factor), r, oo))

    @cached_property
    def potential(self) -> Expr:
        """The part of −L that contains no gradient, far from the centre."""
        curvature = Dummy()
        V = -_rescaled(self.L, 1 / curvature, np.zeros((2, 2), int) + S.Zero).subs(curvature, 0)
        # A vector's terms contain the metric even when they have no gradient.
        static = self.L.xreplace(dict.fromkeys(self.L.atoms(Derivative), S.Zero))
        static = without(static, [A.time for A in self.vectors])
        return V - expand(static - without(static, [A.radial for A in self.vectors]))

    def is_massive(self, A: Vector) -> bool:
        return bool(without(derivative(derivative(self.L, A.time), A.time), self.components) != 0)

    @property
    def is_scale_free(self) -> bool:
        """Whether L scales as a curvature does, so that the theory has no length of its own."""
        by_metric = sum(entry * derivative(self.L, entry) for entry in _UP.flat)
        return bool(expand(by_metric - _RADIUS * derivative(self.L, _RADIUS) / 2 - self.L) == 0)


def written(lagrangian: Callable[[Background], Expr]) -> Expr:
    if not isinstance(L := lagrangian(Background()), Expr):
        raise SpecError(f"a Lagrangian must return a sympy expression, not {L!r}")
    return differentiated(without_gravity(L))


def on_spheres(L: Expr, n: Expr) -> Expr:
    """Return a page's Lagrangian for spheres of dimension n."""
    return L.xreplace({_SPHERES: n})


def einstein_lagrangian(L: Expr, n: Expr) -> Expr:
    def scaled(L: Expr, A: Expr) -> Expr:
        return _rescaled(L, A * _RADIUS, _UP / A**2)

    return in_einstein_frame(on_spheres(L, n), n, Background().dot, scaled)


def vacuum_constants(action: Action, options: Sequence[Option]) -> dict[str, Any]:
    """Return what the runtime must know of a Lagrangian. Numbers are formulas in the options.

    The first field's m² and λ are defined by V = G(m²u² + λu⁴/2)/2 + …. In the formulas, the name
    of a `Formula` stands for its derivative at zero.
    """
    L, fields = action.L, action.components
    facts: dict[str, Any] = {"needs_two_spheres": L.has(_RADIUS) and not L.has(_SPHERES)}
    facts["couples_to_curvature"] = L.has(RICCI)
    for option in options:
        if isinstance(option, Formula):
            slope = Symbol(str(option.symbol))
            L = L.replace(option.symbol, lambda x, slope=slope: slope * x)
    L = einstein_lagrangian(L, (D := Symbol("dimension", positive=True)) - 2)
    known = {t, r, D, _RADIUS, *_UP.flat, *(o.symbol for o in options)}
    known |= {Symbol(str(o.symbol)) for o in options if isinstance(o, Formula)}
    if stray := sorted(map(str, L.free_symbols - known)):
        raise SpecError(f"the Lagrangian uses the symbol {stray[0]}: add it to the options")
    action, u = replace(action, L=L), fields[0]
    if expand(without(L, fields)) != 0:
        raise SpecError("the Lagrangian must vanish with its fields, or space cannot be flat")
    flat = tensor([[-1, 0], [0, 1]])
    G, V = (_rescaled(e, r, flat) for e in (action.inertia(u), action.potential))

    def coefficient(order: int, divisor: int) -> str:
        value = cancel(without(V.diff(u, order), fields) / (divisor * G))
        return str(limit(value, r, oo) if value.has(r) else value)

    inertias = {u.name: _rescaled(action.positive_inertia(u), r, flat) for u in action.fields}
    facts["inertias"] = [(name, str(G.subs(r, 1))) for name, G in inertias.items()]
    return facts | {"mass_squared": coefficient(2, 1), "self_coupling": coefficient(4, 6)}
