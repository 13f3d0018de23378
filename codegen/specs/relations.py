"""Relations that hold for every model. The runtime calls them as `gbssn.generated.relations`."""

from collections.abc import Callable

from sympy import Eq, Expr, Piecewise, Symbol, gamma, pi, solve, symbols

from .geometry.slices import ANY_DIMENSION

D = Symbol("D")  # This is the dimension of spacetime.
mass, t0, m0, t1, m1 = symbols("mass t0 m0 t1 m1", real=True)


def unit_area() -> Expr:
    """Return the area of a unit sphere of symmetry."""
    general = 2 * pi ** ((D - 1) / 2) / gamma((D - 1) / 2)
    return Piecewise((general.subs(D, 4), Eq(D, 4)), (general, True))  # This rounds as 4π does.


def _horizon_mass() -> tuple[Expr, Expr]:
    """Return the a and n of M = aRⁿ, for a static black hole with the areal radius R."""
    R = Symbol("R", positive=True)
    M = ANY_DIMENSION.horizon_mass(R)
    values = {ANY_DIMENSION.D: D, ANY_DIMENSION.unit_area: unit_area()}
    return M.subs(R, 1).xreplace(values), (R * M.diff(R) / M).simplify().xreplace(values)


def mass_power() -> Expr:
    """Return the power of length that a mass has."""
    return _horizon_mass()[1]


def charge_power() -> Expr:
    """Return the power of length that the Noether charge of a field has."""
    return mass_power() + 1


def horizon_radius() -> Expr:
    """Return the areal radius of a static black hole with the size of this mass."""
    factor, power = _horizon_mass()
    return (abs(mass) / factor) ** (1 / power)


def extra_falloff() -> Expr:
    """Return the power of 1/r by which a spherical wave falls off faster than it does for D = 4."""
    return (D - 4) / 2


def inverse_final_mass() -> Expr:
    """Return 1/M_∞ of Zel'dovich and Novikov's law of accretion, from the mass at two times."""
    limit, rate = symbols("limit rate")
    law = [limit + rate / time - 1 / then for time, then in ((t0, m0), (t1, m1))]
    return solve(law, [limit, rate])[limit]


ARGUMENTS: dict[Callable[[], Expr], tuple[Symbol, ...]] = {
    unit_area: (D,),
    mass_power: (D,),
    charge_power: (D,),
    horizon_radius: (mass, D),
    extra_falloff: (D,),
    inverse_final_mass: (t0, m0, t1, m1),
}
