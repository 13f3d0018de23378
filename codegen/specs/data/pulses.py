"""Pulses of the matter's first field, which lie at a radius r₀ and have a width σ."""

from sympy import Abs, Expr, Symbol, exp, tanh

from .. import Data, Number, r

centre, width = Symbol("centre"), Symbol("width")
WIDTH = Number(width, 1.0, "σ, the width of the pulse", least=1e-30)
PULSE = [Number(centre, 10.0, "r₀, where the pulse starts", least=0), WIDTH]
LENGTHS = (centre + 2 * width, width)
x = (r - centre) / width
GAUSSIAN = exp(-(x**2))


def pulse(name: str, shape: Expr) -> Data:
    return Data(name, shape=shape, options=PULSE, lengths=LENGTHS)


gaussian = pulse("gaussian", GAUSSIAN)
r_gaussian = pulse("r-gaussian", r / width * GAUSSIAN)
r2_gaussian = pulse("r2-gaussian", (r / width) ** 2 * GAUSSIAN)
r3_gaussian = pulse("r3-gaussian", (r / width) ** 3 * GAUSSIAN)
# This form of 1/cosh x does not overflow far from the pulse.
decay = exp(-Abs(r - centre) / width)
sech = pulse("sech", 2 * decay / (1 + decay**2))
step = pulse("tanh", (1 - tanh(x)) / 2)

typed = Data("formula", shape="initial.formula", options=PULSE, amplitude=1, angles=12)
tabulated = Data("table", shape="initial.file", amplitude=1)

# As a curvature K, this has its peak of compaction at r = σ, with the shape parameter q.
q = Symbol("q")
super_gaussian = Data(
    "super-gaussian",
    shape=exp(-((r / width) ** (2 * q)) / q),
    options=[WIDTH, Number(q, 1.0, "q, in exp(−(r/σ)^(2q)/q)", least=0.2, most=50)],
    amplitude=1,
)
