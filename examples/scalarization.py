"""A neutron star that scalarizes spontaneously, in Damour and Esposito-Farèse's theory."""

from gbssn.codegen import field
from gbssn.codegen.specs import Background, Matter, MatterField, Number, Observable, Slice, r
from sympy import Expr, Symbol, exp, pi

import gbssn

chi, beta = field("chi", r, parity="even"), Symbol("beta")


def lagrangian(g: Background) -> Expr:
    """Return L in the Jordan frame. In the Einstein frame it is (R − 2∇χ·∇χ)/16π."""
    F = exp(-beta * chi**2)
    return F * (g.ricci_scalar - (2 - 6 * (beta * chi) ** 2) * g.dot(chi, chi)) / (16 * pi)


def charge(g: Slice) -> Expr:
    """Return the flux that, outside a static star, is the ω of χ = ω/R + …"""
    return -(g.areal_radius**2) * g.lapse * g.outward_derivative(chi)


theory = Matter(
    "scalar-tensor",
    fields=[MatterField(chi)],
    lagrangian=lagrangian,
    options=[Number(beta, -6.0, "β, in the coupling A = exp(βχ²/2)")],
    observables=[Observable("scalar_charge", charge, dimension=-1)],
)


def star(coupling: float, end: float) -> gbssn.Result:
    """Evolve a star of general relativity, with a faint pulse of the scalar field as a seed."""
    matter = {"model": ["fluid", "scalar-tensor"], "eos_1": "ideal-gas", "beta_2": coupling}
    initial = {"profile_1": "tov", "amplitude_1": 1.28e-3}
    initial |= {"amplitude_2": 1e-3, "centre_2": 0, "width_2": 8}
    keys = {"matter": matter, "initial": initial, "time.end": end}
    return gbssn.run(gbssn.load_parameters(overrides=keys, specs=[__file__]), errors=False)


if __name__ == "__main__":
    print(gbssn.plot(star(-6, end=300), "scalarization.png"))
