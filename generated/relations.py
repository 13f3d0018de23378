# Emitted from codegen/specs/relations.py. Do not edit.

import math


def unit_area(D):
    """Return the area of a unit sphere of symmetry."""
    return ((4*math.pi) if (D == 4) else (2*math.pi**((1/2)*D - 1/2)/math.gamma((1/2)*D - 1/2)))


def mass_power(D):
    """Return the power of length that a mass has."""
    return D - 3


def charge_power(D):
    """Return the power of length that the Noether charge of a field has."""
    return D - 2


def horizon_radius(mass, D):
    """Return the areal radius of a static black hole with the size of this mass."""
    return (16*math.pi*(((1/4)/math.pi) if (D == 4) else ((1/2)*math.pi**(1/2 - 1/2*D)*math.gamma((1/2)*D - 1/2)))*abs(mass)/(D - 2))**(1/(D - 3))


def extra_falloff(D):
    """Return the power of 1/r by which a spherical wave falls off faster than it does for D = 4."""
    return (1/2)*D - 2


def inverse_final_mass(t0, m0, t1, m1):
    """Return 1/M_∞ of Zel'dovich and Novikov's law of accretion, from the mass at two times."""
    return (-m0*t1 + m1*t0)/(m0*m1*t0 - m0*m1*t1)
