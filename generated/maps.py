# Emitted from codegen/specs/geometry/maps.py. Do not edit.

import numpy


def paper(x, delta, r_infinity):
    """r, dr/dx and d2r/dx2."""
    c0 = numpy.exp(x)
    c1 = r_infinity - x
    return (
        c0 - r_infinity/(-delta + r_infinity) - numpy.exp(delta) + r_infinity/c1,
        c0 + r_infinity/c1**2,
        c0 + 2*r_infinity/c1**3,
    )


def logarithmic(r, core, knee, weight):
    """x, dr/dx and d2r/dx2."""
    c0 = core**(-1.0)
    c1 = knee**(-1.0)
    c2 = c1*r
    c3 = r**2
    c4 = c3/core**2 + 1
    c5 = c3/knee**2 + 1
    c6 = c0/numpy.sqrt(c4) + c1*weight/c5 - c1/numpy.sqrt(c5)
    c7 = r/knee**3
    return (
        weight*numpy.arctan(c2) - numpy.arcsinh(c2) + numpy.arcsinh(c0*r),
        c6**(-1.0),
        (2*c7*weight/c5**2 - c7/c5**(3/2) + r/(c4**(3/2)*core**3))/c6**3,
    )


def even_zone(r, knee, weight):
    """x, dr/dx and d2r/dx2."""
    c0 = 1 + r**2/knee**2
    return (
        weight*numpy.arctan(r/knee),
        c0*knee/weight,
        2*c0*r/weight**2,
    )


def focus(r, pole, core, knee, weight):
    """x, dx/dr and d2x/dr2."""
    c0 = core**(-1.0)
    c1 = pole + r
    c2 = pole - r
    c3 = -c2
    c4 = knee**(-1.0)
    c5 = knee**(-2.0)
    c6 = c1**2
    c7 = c5*c6 + 1
    c8 = core**(-2.0)
    c9 = c6*c8 + 1
    c10 = c3**2
    c11 = knee**(-3.0)
    c12 = core**(-3.0)
    c13 = c2**2
    return (
        weight*(numpy.arcsinh(c0*c1) + numpy.arcsinh(c0*c3) - numpy.arcsinh(c1*c4) - numpy.arcsinh(c3*c4)),
        weight*(c0/numpy.sqrt(c10*c8 + 1) + c0/numpy.sqrt(c9) - c4/numpy.sqrt(c10*c5 + 1) - c4/numpy.sqrt(c7)),
        weight*(c1*c11/c7**(3/2) - c1*c12/c9**(3/2) - c11*c2/(c13*c5 + 1)**(3/2) + c12*c2/(c13*c8 + 1)**(3/2)),
    )


def exterior(r, pole, knee, weight):
    """x, dr/dx and d2r/dx2."""
    c0 = knee**(-1.0)
    c1 = -pole + r
    c2 = 1 + r**2/knee**2
    c3 = c0*weight/c2 + 2/c1
    return (
        weight*numpy.arctan(c0*r) + 2*numpy.log(c1),
        c3**(-1.0),
        (2*r*weight/(c2**2*knee**3) + 2/c1**2)/c3**3,
    )
