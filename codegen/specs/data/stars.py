"""Stationary solutions of the matter's own equations, which are solved from these guesses."""

from sympy import Abs, Expr, Symbol, sqrt

from .. import Data, Number, amplitude, r
from ..data_page import Stationary, field_mass, is_odd, self_coupling, trial

PERTURBATION = Number(
    Symbol("perturbation"),
    0.0,
    "The star's field or density is multiplied by 1 + this, and the constraints are solved again",
    above=-1,
)


def by_parity(even: float, odd: float) -> Expr:
    return even + is_odd * (odd - even)


# The guess is the Gaussian rⁿ exp(−r²/2s²) that has the least energy in the Schrödinger–Poisson
# equations, with n = 1 for an odd field. These constants describe a star of mass M, in units of the
# field's mass.
size = by_parity(3.76, 7.67)  # This is s M.
norm = by_parity(5.57, 8.35)  # This is M/(central value² × s^(3 + 2n)).
depth = by_parity(1.128, 0.752)  # This is the central potential in units of M/s.
binding = by_parity(0.163, 0.054)  # This is (1 − ω)/M².
radius = (size / (norm * (amplitude / field_mass**is_odd) ** 2)) ** (1 / (4 + 2 * is_odd))
radius /= field_mass
mass = size / (field_mass * radius)

boson_star = Data(
    "boson-star",
    stationary=Stationary(
        potential=mass / field_mass / sqrt(r**2 + (radius / depth) ** 2),
        field=amplitude * r**is_odd / (1 + (r / radius) ** 2 / 16) ** 8,
        frequency=field_mass * (1 - binding * mass**2),
        weak_amplitude=field_mass**is_odd * 0.01 ** (1 + is_odd / 2),
    ),
    options=[PERTURBATION],
    lengths=(3 * radius + sqrt(Abs(self_coupling)) / field_mass**2, radius),
    conditions=[(amplitude, "a boson star needs a positive initial.amplitude")],
)

# A self-gravitating soliton has a mass of the order of its radius. `trial` is that mass.
soliton = Data(
    "soliton",
    stationary=Stationary(trial / sqrt(r**2 + trial**2 / 4), trials=(0.7, 1, 0.5, 1.4, 2)),
    options=[PERTURBATION],
    lengths=(4, 1),
)

velocity = Symbol("velocity")
tov = Data(
    "tov",
    kick=velocity * r,
    options=[
        PERTURBATION,
        Number(velocity, 0.0, "A radial push: S/E at the star's surface", least=-0.5, most=0.5),
    ],
    amplitude=1.28e-3,
    conditions=[(amplitude, "a star needs a positive initial.amplitude")],
)
