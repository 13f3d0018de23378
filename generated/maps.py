# Emitted from codegen/specs/geometry/maps.py. Do not edit.

import numpy


def paper(x, delta, r_infinity):
    """Return the map and its first two derivatives by x."""
    c0 = numpy.exp(x)
    c1 = r_infinity - x
    return numpy.array([
        c0 - r_infinity/(-delta + r_infinity) - numpy.exp(delta) + r_infinity/c1,
        c0 + r_infinity/c1**2,
        c0 + 2*r_infinity/c1**3,
    ])


def logarithmic(r, core, knee):
    """Return the map and its first two derivatives by r."""
    c0 = core**(-1.0)
    c1 = knee**(-1.0)
    c2 = r**2
    c3 = c2/knee**2 + 1
    c4 = c2/core**2 + 1
    return numpy.array([
        numpy.arcsinh(c0*r) - numpy.arcsinh(c1*r),
        c0/numpy.sqrt(c4) - c1/numpy.sqrt(c3),
        r*(-1/(c4**(3/2)*core**3) + 1/(c3**(3/2)*knee**3)),
    ])


def even_zone(r, knee, weight):
    """Return the map and its first two derivatives by r."""
    c0 = knee**(-1.0)
    c1 = 1 + r**2/knee**2
    return numpy.array([
        weight*numpy.arctan(c0*r),
        c0*weight/c1,
        -2*r*weight/(c1**2*knee**3),
    ])


def focus(r, pole, core, knee, weight):
    """Return the map and its first two derivatives by r."""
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
    return numpy.array([
        weight*(numpy.arcsinh(c0*c1) + numpy.arcsinh(c0*c3) - numpy.arcsinh(c1*c4) - numpy.arcsinh(c3*c4)),
        weight*(c0/numpy.sqrt(c10*c8 + 1) + c0/numpy.sqrt(c9) - c4/numpy.sqrt(c10*c5 + 1) - c4/numpy.sqrt(c7)),
        weight*(c1*c11/c7**(3/2) - c1*c12/c9**(3/2) - c11*c2/(c13*c5 + 1)**(3/2) + c12*c2/(c13*c8 + 1)**(3/2)),
    ])


def exterior(r, pole):
    """Return the map and its first two derivatives by r."""
    c0 = pole - r
    c1 = -c0
    return numpy.array([
        2*numpy.log(c1),
        2/c1,
        -2/c0**2,
    ])


def accretion(r, pole):
    """Return the map and its first two derivatives by r."""
    c0 = pole**(-3.0)
    c1 = r**3
    c2 = -c0*c1 + 1
    c3 = -c2
    c4 = c2**(-1.0)
    return numpy.array([
        (1/3)*numpy.log(c3),
        c0*r**2/c3,
        -c0*c4*r*(3*c0*c1*c4 + 2),
    ])
