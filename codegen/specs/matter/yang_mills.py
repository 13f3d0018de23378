"""Magnetic SU(2) Yang–Mills, with the potential W. The vacua are W = ±1."""

from sympy import Expr, pi

from ...language.system import field
from .. import Background, Matter, MatterField, Observable, r

w = field("w", r, parity="even")
W = 1 - r**2 * w


def lagrangian(g: Background) -> Expr:
    R = g.areal_radius
    return -(g.dot(W, W) / R**2 + (1 - W**2) ** 2 / (2 * R**4)) / (4 * pi)


yang_mills = Matter(
    "yang-mills",
    lagrangian=lagrangian,
    fields=[MatterField(w, shape=1 - W)],
    # At the critical point 1 − W shrinks with R, so that the magnetic field grows only as 1/R.
    observables=[
        Observable("magnetic_field", lambda g: (1 - W**2) / g.areal_radius**2, 1, label="B")
    ],
    # This is near the Bartnik–McKinnon soliton, in which W falls from 1 to −1.
    soliton="2*r^2/(r^2 + 0.3)",
    echoing="magnetic_field",
)
