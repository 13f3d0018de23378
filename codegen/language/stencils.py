"""Derive finite differences for unit spacing, and the chain rule for a mapped grid."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from math import prod
from typing import Literal, get_args

from sympy import (
    Expr,
    Matrix,
    Rational,
    S,
    Symbol,
    bernoulli,
    binomial,
    factorial,
    finite_diff_weights,
    latex,
)

from ..errors import SpecError
from .values import as_whole

Bias = Literal["centred", "forward", "backward", "ahead", "behind"]


@dataclass(frozen=True)
class Stencil:
    """A finite difference: Σ weight·u[i + offset] ≈ hⁿ u⁽ⁿ⁾ at i + `at`, for n = `derivative`."""

    derivative: int
    offsets: tuple[int, ...]
    weights: tuple[Rational, ...]
    at: Rational = S.Zero

    @property
    def terms(self) -> dict[int, Rational]:
        return {k: w for k, w in zip(self.offsets, self.weights, strict=True) if w != 0}

    def leading_error(self) -> tuple[Rational, int]:
        """Return (c, n) such that the leading truncation error is c·h^(n − derivative)·u⁽ⁿ⁾."""
        n = self.derivative + 1
        while (moment := sum(w * (k - self.at) ** n for k, w in self.terms.items())) == 0:
            n += 1
        return moment / factorial(n), n

    def __str__(self) -> str:
        total = " + ".join(f"{w}·u[i{k:+}]" for k, w in self.terms.items())
        return f"({total.replace('+ -', '- ').replace('i+0', 'i')}) / h^{self.derivative}"

    def _repr_latex_(self) -> str:
        total = sum(w * Symbol(f"u_{{i{k:+}}}" if k else "u_{i}") for k, w in self.terms.items())
        return rf"$\frac{{1}}{{h^{self.derivative}}}\left({latex(total)}\right)$"


HERE = Stencil(0, (0,), (S.One,))  # this stencil takes the value at the point itself
Offset = tuple[int, ...]


def product_terms(stencils: tuple[Stencil, ...]) -> dict[Offset, Rational]:
    """Return the weights, by offset, of the tensor product of one stencil for each axis."""
    return {
        tuple(k for k, _ in terms): prod(weight for _, weight in terms)
        for terms in product(*(along.terms.items() for along in stencils))
    }


def stencil(derivative: int, order: int = 2, bias: Bias = "centred") -> Stencil:
    """Return the narrowest finite-difference stencil of a given order of accuracy.

    Args:
        derivative: The order of the derivative, at least 1.
        order: The order of accuracy, which must be even.
        bias: "centred"; "forward" or "backward", which are one-sided; or "ahead" or "behind",
            which are the off-centred stencils that `upwind` uses.

    Returns:
        The stencil, with its `offsets`, its `weights` and its `leading_error()`.

    Example:
        >>> stencil(2, order=4).weights
        (-1/12, 4/3, -5/2, 4/3, -1/12)
    """
    derivative, order = as_whole(derivative, "the derivative"), as_whole(order, "the order")
    if derivative < 1 or order < 2 or order % 2:
        raise SpecError(
            f"no stencil for derivative {derivative} at order {order}: "
            "the derivative must be at least 1, and the order even and at least 2"
        )
    if bias not in get_args(Bias):
        kinds = ", ".join(get_args(Bias))
        raise SpecError(f"the bias of a stencil is one of {kinds}, not {bias!r}")
    return _stencil(derivative, order, bias)


@cache
def _stencil(derivative: int, order: int, bias: Bias) -> Stencil:
    reach, points = (derivative + order - 1) // 2, derivative + order
    lead = order // 2 - 1
    spans = {
        "centred": range(-reach, reach + 1),
        "forward": range(points),
        "backward": range(1 - points, 1),
        # These are off centre by one point, because fully one-sided advection is unstable above
        # second order.
        "ahead": range(-lead, points - lead),
        "behind": range(lead + 1 - points, lead + 1),
    }
    offsets = tuple(spans[bias])
    return Stencil(derivative, offsets, tuple(finite_diff_weights(derivative, offsets, 0)[-1][-1]))


@cache
def stencil_at(at: Rational, derivative: int, order: int, bias: Bias) -> Stencil:
    """Return a stencil for i + `at`, which is a grid point or a face midway between two.

    Derivative 0 interpolates the value.
    """
    if at.is_Integer:
        plain = stencil(derivative, order, bias) if derivative else HERE
        return replace(plain, offsets=tuple(k + int(at) for k in plain.offsets), at=at)
    if bias != "centred":
        raise SpecError("a one-sided derivative cannot be part of a flux that is centred")
    reach, below = (derivative + order) // 2, int(at - S.Half)
    offsets = tuple(range(below + 1 - reach, below + 1 + reach))
    return Stencil(
        derivative, offsets, tuple(finite_diff_weights(derivative, offsets, at)[-1][-1]), at
    )


def truncated(one_sided: Stencil, points: int) -> Stencil:
    """Return a stencil for the same derivative that uses at most the nearest `points` points."""
    offsets = tuple(k for k in one_sided.offsets if abs(k) < max(points, one_sided.derivative + 1))
    weights = finite_diff_weights(one_sided.derivative, offsets, 0)[-1][-1]
    return Stencil(one_sided.derivative, offsets, tuple(weights))


@cache
def end_weights(order: int, gap: Rational = S.Zero) -> tuple[Rational, ...]:
    """Return the end weights of Gregory's rule, for a limit `gap` cells before the first point."""
    powers = range(order - 1)
    moments = Matrix([[(gap + k) ** n for k in powers] for n in powers])
    # The Euler–Maclaurin formula gives the difference between the integral and the plain sum.
    remainders = Matrix([bernoulli(n + 1, gap) / (n + 1) for n in powers])
    return tuple(1 + correction for correction in moments.LUsolve(remainders))


def kreiss_oliger(order: int) -> Stencil:
    """Return the Kreiss–Oliger dissipation operator for a scheme of this order.

    It is normalized to multiply the shortest wave on the grid by −1.
    """
    reach = order // 2 + 1
    offsets = tuple(range(-reach, reach + 1))
    weights = (-((-1) ** abs(k)) * binomial(2 * reach, reach + k) / 4**reach for k in offsets)
    return Stencil(2 * reach, offsets, tuple(weights))


def chain_rule(derivative: int, map_derivatives: tuple[Symbol, ...]) -> dict[int, Expr]:
    """Return c such that dⁿu/drⁿ = Σ c[j]·dʲu/dxʲ, where `map_derivatives`[k] is dᵏ⁺¹r/dxᵏ⁺¹."""
    coefficients: dict[int, Expr] = {1: 1 / map_derivatives[0]}
    for n in range(2, derivative + 1):
        along_x = {
            j: sum(c.diff(map_derivatives[k]) * map_derivatives[k + 1] for k in range(n - 1))
            for j, c in coefficients.items()
        }
        coefficients = {
            j: ((along_x.get(j, 0) + coefficients.get(j - 1, 0)) / map_derivatives[0]).expand()
            for j in range(1, n + 1)
        }
    return coefficients
