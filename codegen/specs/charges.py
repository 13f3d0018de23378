"""Diagnostics of a matter's Noether charge, and of the Coulomb field that goes with it."""

from sympy import Expr, S, cancel, expand
from sympy.core.function import AppliedUndef

from .dynamics import Dynamics, Sources
from .geometry.slices import Slice, from_generic, r
from .model import VectorField
from .varied import Varied


def _in_shell(g: Slice, matter: Varied, density: Expr) -> Expr:
    return g.symmetry.area(r) * from_generic(g, matter.weighted(density))


def _gauss_charge(matter: Varied, maxwell: list[VectorField]) -> Expr | None:
    """Return the flux whose integral over a sphere is the charge inside, if all of it is gauged."""
    action, fluxes = matter.action, []
    for pair in matter.pairs:
        for A in maxwell:
            source = action.force(matter.generic, A.form[0])
            charge = matter.noether_current([pair])[0]
            coupling = cancel(expand(source) / expand(charge))
            if coupling != 0 and not coupling.atoms(AppliedUndef):
                fluxes.append(action.current(matter.generic, A.form[0])[1] / coupling)
    return sum(fluxes) if len(fluxes) == len(matter.pairs) else None


def charge_diagnostics(g: Slice, matter: Dynamics, sources: Sources) -> dict[str, Expr]:
    """Return those of the following diagnostics that apply to the matter.

    charge_flux      the Noether charge that leaves a coordinate sphere in unit time
    charge_within    the Noether charge inside it, by Gauss's law
    coulomb_energy   Q²/2R, the energy of the field that this charge has outside the sphere
    """
    if not isinstance(matter, Varied):
        return {}
    rows, maxwell = {}, [A for A in matter.vectors if not matter.action.is_massive(A.parts)]
    if matter.pairs:
        rows["charge_flux"] = _in_shell(g, matter, matter.noether_current(matter.pairs)[1])
        if (flux := _gauss_charge(matter, maxwell)) is not None:
            rows["charge_within"] = _in_shell(g, matter, flux)
    if maxwell:
        no_field = dict.fromkeys((matter.momenta[A.field] for A in maxwell), S.Zero)
        electric = sum(sources.density.diff(E, 2).xreplace(no_field) * E**2 / 2 for E in no_field)
        R = g.areal_radius
        rows["coulomb_energy"] = g.symmetry.area(R) * R * electric / (g.dimension - 2)
    return rows
