"""A real or complex scalar field, with any potential."""

from sympy import Expr, Function, Symbol

from ...language.system import field
from .. import Background, Choice, Formula, Matter, MatterField, Number, r

Psi, Psi_im = field("Psi", r, parity="even"), field("Psi_im", r, parity="even")
mass, quartic, potential = Symbol("mass"), Symbol("quartic"), Function("potential")

s = Psi**2 + Psi_im**2
V = mass**2 * s + quartic * s**2 / 2 + potential(s)
POTENTIAL: list[Number | Formula] = [
    Number(mass, 0.0, "m, in V = m²|Ψ|² + λ|Ψ|⁴/2", least=0),
    Number(quartic, 0.0, "λ, the self-interaction"),
    Formula(potential, "s", "A further term of V, as a formula in s = |Ψ|²"),
]


def lagrangian(g: Background) -> Expr:
    """Return L = −(∇^μΨ* ∇_μΨ + V(|Ψ|²))/2."""
    return -(g.dot(Psi, Psi) + g.dot(Psi_im, Psi_im) + V) / 2


scalar = Matter(
    "scalar",
    lagrangian=lagrangian,
    fields=[
        MatterField(Psi, suffix=""),
        MatterField(Psi_im, suffix="_im", when=("field", "complex")),
    ],
    phase=(Psi, Psi_im),
    options=[
        Choice(Symbol("field"), {"real": 1, "complex": 2}, "The kind of scalar field"),
        *POTENTIAL,
    ],
    scaling="ricci",
)
