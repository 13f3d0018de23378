"""Metrics of vacuum data in axisymmetry, which the Hamiltonian constraint then rescales."""

from itertools import product

from sympy import Expr, Matrix, Rational, Symbol, erf, exp, log, sqrt, symbols

from ...tensors import Tensor, diagonal, tensor
from .axis import METRIC, rho, tensor_parts, z
from .slices import phi

amplitude, _y = symbols("amplitude y")  # lengths are in units of the wave's width
separation, filling = symbols("separation filling")  # or of a hole's bare mass
FIELDS = (phi, *METRIC)


def brill() -> Tensor:
    """e^{2q}(dρ² + dz²) + ρ² dφ²."""
    q = amplitude * rho**2 * exp(-(rho**2) - z**2)
    return diagonal(exp(2 * q), exp(2 * q), 1)


def transverse_wave(potential: Expr, radius_squared: Symbol) -> Tensor:
    """The quadrupole wave without trace or divergence, from a spherical solution of □f = 0."""
    axes = (rho, z, _y)

    def across(i: int, j: int, f: Expr) -> Expr:
        return sum(f.diff(x, 2) for x in axes) * int(i == j) - f.diff(axes[i], axes[j])

    f = potential.subs(radius_squared, sum(x**2 for x in axes))
    h = diagonal(0, 0, 0)
    for i, j in product(range(3), repeat=2):
        wave = across(i, 1, across(j, 1, f)) - across(i, j, across(1, 1, f)) / 2
        h[i, j] = wave.subs(_y, 0)
    return h


def teukolsky() -> Tensor:
    """At the moment of time symmetry. The amplitude is h_zz at the origin."""
    h = transverse_wave(exp(-(square := Symbol("square"))), square)
    h = tensor(Matrix(h).expand().tolist())
    return diagonal(1, 1, 1) + h * (amplitude / h[1, 1].subs({rho: 0, z: 0}))


def brill_lindquist() -> Tensor:
    """ψ⁴ times the flat metric. Each pole M/2r of ψ is that of a small Gaussian ball."""
    distances = (sqrt(rho**2 + (z + side * separation / 2) ** 2) for side in (-1, 1))
    psi = 1 + sum(erf(distance / filling) / (2 * distance) for distance in distances)
    return diagonal(1, 1, 1) * psi**4


def stored(metric: Tensor) -> list[Expr]:
    """The `FIELDS`, each less its offset."""
    determinant = (metric[0, 0] * metric[1, 1] - metric[0, 1] ** 2) * metric[2, 2]
    conformal = tensor_parts(metric * determinant ** Rational(-1, 3))
    return [log(determinant) / 12, *(e - u.offset for e, u in zip(conformal, METRIC, strict=True))]
