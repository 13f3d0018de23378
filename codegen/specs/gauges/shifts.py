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
two_field_gamma_driver = Shift("two-field-gamma-driver", two_fields, fields=[B], options=_DRIVING)
