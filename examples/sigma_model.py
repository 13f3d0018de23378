"""The SU(2) sigma model in its hedgehog form: matter of your own, from outside the package.

gbssn evolve --spec examples/sigma_model.py --preset deep --set matter.model=sigma \
    --set initial.profile=r-gaussian --set initial.centre=0 --set initial.amplitude=1.5
"""

from gbssn.codegen import field
from gbssn.codegen.specs import Background, Matter, MatterField, Number, Observable, r
from sympy import Expr, Symbol, pi, sin

w = field("w", r, parity="even")
chi = r * w
eta = Symbol("coupling")


def lagrangian(g: Background) -> Expr:
    return -eta / (8 * pi) * (g.dot(chi, chi) + 2 * sin(chi) ** 2 / g.areal_radius**2)


sigma = Matter(
    "sigma",
    lagrangian=lagrangian,
    fields=[MatterField(w, shape=chi)],
    options=[Number(eta, 0.5, "η, the coupling to gravity", above=0)],
    observables=[Observable("slope", lambda g: chi / g.areal_radius, 1, label=r"\chi'")],
    echoing="slope",
)
