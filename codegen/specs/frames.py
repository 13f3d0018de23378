"""Take a Lagrangian that holds F(φ)R from the Jordan frame to the Einstein frame.

With spheres of dimension n, the Jordan metric is A² times the Einstein metric, where Aⁿ = 1/F. The
Einstein metric obeys Einstein's equations, with a Lagrangian that has first derivatives only.
"""

from collections.abc import Callable
from dataclasses import replace

from sympy import Add, Derivative, Dummy, Expr, S, expand, expand_mul, log, pi
from sympy.core.function import AppliedUndef

from ..errors import SpecError
from ..language.values import is_field
from .geometry.slices import Slice

RICCI = Dummy("ricci_scalar", real=True)


def fields_in(expression: Expr) -> list[Expr]:
    return sorted(filter(is_field, expression.atoms(AppliedUndef)), key=str)


def without_gravity(L: Expr) -> Expr:
    """Return L without the Einstein–Hilbert term, R/16π, which a page may write or leave out."""
    if not L.has(RICCI):
        return L
    slope = 16 * pi * L.diff(RICCI)
    if slope.has(Derivative, Dummy) or not slope.has(AppliedUndef):
        raise SpecError("g.ricci_scalar may only be multiplied by a function of scalar fields")
    in_vacuum = slope.xreplace(dict.fromkeys(fields_in(slope), S.Zero))
    in_vacuum = expand(in_vacuum.replace(lambda e: isinstance(e, AppliedUndef), lambda _: S.Zero))
    if in_vacuum not in (0, 1):
        raise SpecError(
            f"in F·g.ricci_scalar/16π, F is {in_vacuum} where the fields vanish; it must be 1 "
            "there, since G = 1, or 0 if the Einstein–Hilbert term is left out"
        )
    return L - in_vacuum * RICCI / (16 * pi)


def coupling(L: Expr) -> Expr:
    """Return F, for a Lagrangian that is `without_gravity`."""
    return expand_mul(1 + 16 * pi * L.diff(RICCI))


def in_einstein_frame(
    L: Expr, n: Expr, dot: Callable[[Expr, Expr], Expr], scaled: Callable[[Expr, Expr], Expr]
) -> Expr:
    """Return the Lagrangian of the Einstein frame.

    `dot(u, v)` is ∇u·∇v, and `scaled(L, A)` is L for the metric times A².
    """
    if not L.has(RICCI):
        return L
    F, A = coupling(L), Dummy(positive=True)
    terms = Add.make_args(expand_mul(scaled(L.xreplace({RICCI: S.Zero}), A)))
    matter = Add(*(A**2 / F * term for term in terms)).xreplace({A: F ** (-1 / n)})
    slopes = {u: F.diff(u) / F for u in fields_in(F)}
    kinetic = sum(a * b * dot(u, v) for u, a in slopes.items() for v, b in slopes.items())
    return matter - (n + 1) / (16 * pi * n) * kinetic


def jordan_slice(g: Slice, F: Expr, rate: Callable[[Expr], Expr]) -> Slice:
    """Return the slice of the Jordan metric. `rate(u)` is n^μ∂_μu in the Einstein frame."""
    n = g.dimension - 1
    A, growth = F ** (-1 / n), -sum(F.diff(u) / F * rate(u) for u in fields_in(F)) / n
    K = (g.K - g.dimension * growth) / A
    return replace(g, phi=g.phi + log(A) / 2, lapse=A * g.lapse, K=K, A=g.A / A)
