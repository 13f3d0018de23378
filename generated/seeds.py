# Emitted from codegen/specs/geometry/seeds.py. Do not edit.

import numpy


FIELDS = ['phi', 'gamma_mean', 'gamma_plus', 'gamma_rhoz', 'gamma_zz']


def brill(rho, z, amplitude):
    """The stored FIELDS."""
    c0 = rho**2
    c1 = amplitude*c0*numpy.exp(-c0 - z**2)
    c2 = numpy.exp(4*c1)
    c3 = c2**(-1/3)
    c4 = (1/2)*c3
    c5 = numpy.exp(2*c1)
    c6 = c4*c5
    return (
        (1/12)*numpy.log(c2),
        c4 + c6 - 1,
        -c4 + c6,
        0,
        c3*c5 - 1,
    )


def teukolsky(rho, z, amplitude):
    """The stored FIELDS."""
    c0 = rho**2
    c1 = z**2
    c2 = numpy.exp(-c0)
    c3 = numpy.exp(-c1)
    c4 = c2*c3
    c5 = 8*c4
    c6 = c0*c1*c5
    c7 = -32*c0*c4 + c5*rho**4
    c8 = (1/16)*amplitude
    c9 = c8*(-c5 - c6 - c7) + 1
    c10 = 16*c2*c3*rho*z - c5*rho**3*z
    c11 = c8*(-c5 + c6) + 1
    c12 = c8*(16*c4 + c7) + 1
    c13 = c9*(-1/256*amplitude**2*c10**2 + c11*c12)
    c14 = c13**(-1/3)
    c15 = (1/2)*c14
    c16 = c11*c15
    c17 = c15*c9
    return (
        (1/12)*numpy.log(c13),
        c16 + c17 - 1,
        c16 - c17,
        c10*c14*c8,
        c12*c14 - 1,
    )


def brill_lindquist(rho, z, separation, filling):
    """The stored FIELDS."""
    import scipy.special
    c0 = rho**2
    c1 = (1/2)*separation
    c2 = numpy.sqrt(c0 + (-c1 + z)**2)
    c3 = filling**(-1.0)
    c4 = numpy.sqrt(c0 + (c1 + z)**2)
    c5 = 1 + (1/2)*scipy.special.erf(c3*c4)/c4 + (1/2)*scipy.special.erf(c2*c3)/c2
    c6 = c5**12
    c7 = c5**4/c6**(1/3) - 1
    return (
        (1/12)*numpy.log(c6),
        c7,
        0,
        0,
        c7,
    )
