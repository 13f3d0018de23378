"""A charged black hole at a moment of time symmetry, with an optional pulse outside it."""

from sympy import Symbol, sqrt

from .. import Data, Number, Puncture, r
from .black_holes import MASS, M
from .pulses import GAUSSIAN, LENGTHS, PULSE

Q = Symbol("black_hole_charge")

reissner_nordstrom = Data(
    "reissner-nordstrom",
    puncture=Puncture(M, sqrt((1 + M / (2 * r)) ** 2 - (Q / (2 * r)) ** 2), charge=Q),
    shape=GAUSSIAN,
    options=[*PULSE, MASS, Number(Q, 0.0, "Q, the hole's electric charge, in Gaussian units")],
    amplitude=0,
    lengths=LENGTHS,
    defaults={"matter.model": "charged-scalar"},
    conditions=[
        (M**2 - Q**2, "initial.black_hole_charge must be smaller in size than the hole's mass")
    ],
)
