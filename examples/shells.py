"""A kind of initial data: two concentric shells, of which the outer one has the opposite sign."""

from gbssn.codegen.specs import Data, Number, r
from sympy import Symbol, exp

gap = Symbol("gap")

shells = Data(
    "shells",
    shape=exp(-(r**2)) - exp(-((r - gap) ** 2)) / gap,
    options=[Number(gap, 5.0, "The radius of the outer shell", least=4)],
    amplitude=0.05,
)
