"""Equations of state without a unit of their own."""

from sympy import Symbol

from .. import EquationOfState, Number, energy_density, internal_energy, rest_density

w, Gamma, K = Symbol("w"), Symbol("adiabatic_index"), Symbol("polytropic_constant")

linear = EquationOfState(
    "linear",
    pressure=w * energy_density,
    refinement=1 + 3 * w**4 / 2,  # A stiff fluid leaves the centre in a steep front.
    options=[Number(w, 1 / 3, "w, in P = wρ; 0 is dust and 1/3 is radiation", least=0, most=1)],
)

ideal_gas = EquationOfState(
    "ideal-gas",
    pressure=(Gamma - 1) * internal_energy,
    cold_energy=K * rest_density**Gamma / (Gamma - 1),
    options=[
        Number(Gamma, 2.0, "Γ, in P = (Γ − 1)ρ₀ε", above=1, most=2),
        Number(K, 100.0, "K, in the P = Kρ₀^Γ of the initial data", above=0),
    ],
)
