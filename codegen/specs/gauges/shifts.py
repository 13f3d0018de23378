"""Shift conditions."""

from sympy import Expr, Symbol

from ...language.system import field, t
from .. import Number, Shift, Slice, r

mu, eta = Symbol("mu"), Symbol("eta")
B = field("B", r, parity="odd")

_DRIVING = [
    Number(mu, 0.75, "μ, in ∂β/∂t = μΛ̃ − ηβ, or in ∂β/∂t = μB and ∂B/∂t = ∂Λ̃/∂t − ηB", above=0),
    Number(eta, "1/(2*adm_mass)", "η; by default 1/(2 M_ADM)", least=0),
]


def one_field(g: Slice) -> Expr:
    return mu * g.Lambda[0] - eta * g.shift[0]


def two_fields(g: Slice) -> dict[Expr, Expr]:
    return {g.shift[0]: mu * B, B: g.Lambda[0].diff(t) - eta * B}


zero = Shift("zero", None)
gamma_driver = Shift("gamma-driver", one_field, options=_DRIVING)
# The stronger damping keeps the horizons large in the coordinates, and far from their punctures.
puncture_gamma_driver = Shift(
    "puncture-gamma-driver",
    one_field,
    options=[_DRIVING[0], Number(eta, "3/adm_mass", "η; by default 3/M_ADM", least=0)],
)
# This is nearly the diffusion ∂_t Λ̃ = (μ/η)∇²Λ̃. It is slow enough to leave the waves alone, but it
# undoes the lasting distortion that a strong one gives to the coordinates.
slow_gamma_driver = Shift(
    "slow-gamma-driver",
    one_field,
    options=[
        Number(mu, 0.08, "μ, in ∂β/∂t = μΛ̃ − ηβ", above=0),
        Number(eta, "20/width", "η; by default 20/σ", least=0),
    ],
)
two_field_gamma_driver = Shift("two-field-gamma-driver", two_fields, fields=[B], options=_DRIVING)
