"""Axisymmetric gravitational waves at a moment of time symmetry."""

from itertools import product

from sympy import Expr, Matrix, Symbol, exp

from ...language.tensors import Tensor, diagonal, tensor
from .. import Data, Number, amplitude, rho, z
from .pulses import WIDTH, centre, width

_y = Symbol("y")
# 1+log slicing forms a shock in a strong wave.
VACUUM = {"matter.model": "vacuum", "gauge.lapse": "shock-avoiding", "search.tolerance": 1e-3}


def brill_metric() -> Tensor:
    """Return e^{2q}(dρ² + dz²) + ρ² dφ². The ring's mirror image makes q even in ρ."""
    ring = sum(exp(-(((rho - side * centre) / width) ** 2)) for side in (-1, 1))
    ring /= 1 + exp(-((2 * centre / width) ** 2))  # It is 1 at ρ = ρ₀.
    q = amplitude * (rho / width) ** 2 * ring * exp(-((z / width) ** 2))
    return diagonal(exp(2 * q), exp(2 * q), 1)


brill = Data(
    "brill",
    metric=brill_metric,
    options=[Number(centre, 0.0, "ρ₀, the radius of the wave's ring", least=0), WIDTH],
    amplitude=1,
    lengths=(centre + 3 * width, width),
    # A strong wave steepens near ρ = 1.1 σ, and errors that are made there focus on the axis.
    grid_lengths=(centre + 1.55 * width, width * 0.42),
    angles=104,
    # The wave collapses in thin layers round a place on the axis, so the focus must be broad. The
    # steps are far shorter than any change in the wave, so four are recorded as one.
    defaults=VACUUM
    | {"gauge.shift": "slow-gamma-driver", "gauge.advective": True, "scheme.dissipation": 0.2}
    | {"grid.core": 1.6, "grid.focus": 4.0, "time.substeps": 4}
    | {"search.fit": False},  # No universal exponent is known in a vacuum.
    # A negative wave collapses to a disc, which any shift squeezes further.
    exceptions=[(-amplitude, {"gauge.shift": "zero", "grid.angles": 80, "grid.core": 1.0})],
)


def transverse_wave(potential: Expr, radius_squared: Symbol) -> Tensor:
    """Return the quadrupole wave without trace or divergence, from a spherical f with □f = 0."""
    axes = (rho, z, _y)

    def across(i: int, j: int, f: Expr) -> Expr:
        return sum(f.diff(x, 2) for x in axes) * int(i == j) - f.diff(axes[i], axes[j])

    f = potential.subs(radius_squared, sum(x**2 for x in axes))
    h = diagonal(0, 0, 0)
    for i, j in product(range(3), repeat=2):
        wave = across(i, 1, across(j, 1, f)) - across(i, j, across(1, 1, f)) / 2
        h[i, j] = wave.subs(_y, 0)
    return h


def teukolsky_metric() -> Tensor:
    """Return the metric of Teukolsky's wave, whose amplitude is h_zz at the origin."""
    h = Matrix(transverse_wave(exp(-(square := Symbol("square"))), square)).expand()
    h *= amplitude / h[1, 1].subs({rho: 0, z: 0})
    return diagonal(1, 1, 1) + tensor(h.xreplace({rho: rho / width, z: z / width}).tolist())


teukolsky = Data(
    "teukolsky",
    metric=teukolsky_metric,
    options=[WIDTH],
    amplitude=1e-4,
    lengths=(3 * width, width),
    defaults=VACUUM,
)
