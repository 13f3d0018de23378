"""What the runtime measures on each slice."""

from numpy import einsum
from sympy import Expr, pi, sqrt

from . import constraints
from .geometry import FLAT, Slice, r
from .matter import Scalar, Sources


def areal_radius(g: Slice) -> Expr:
    return sqrt(g.physical.down[1, 1])


def outward_derivative(g: Slice, scalar: Expr) -> Expr:
    """s^i ∂_i, where s is the unit radial vector."""
    return scalar.diff(r) / sqrt(g.physical.down[0, 0])


def areal_velocity(g: Slice) -> Expr:
    """n^μ ∂_μ R, from the definition of the extrinsic curvature."""
    return -areal_radius(g) * einsum("ik,kj->ij", g.physical.up, g.extrinsic)[1, 1]


def misner_sharp_mass(g: Slice) -> Expr:
    """(R/2)(1 − ∇^μR ∇_μR)."""
    R = areal_radius(g)
    return R / 2 * (1 + areal_velocity(g) ** 2 - outward_derivative(g, R) ** 2)


def mass_per_radius(g: Slice, matter: Sources) -> Expr:
    """∂_r of the Misner–Sharp mass as the matter dictates it. Its integral is conserved."""
    R = areal_radius(g)
    return 4 * pi * R**2 * (matter.density * R.diff(r) + matter.momentum[0] * areal_velocity(g))


def expansion(g: Slice) -> Expr:
    """The rate at which area grows along the outgoing null vector (n + s)/√2."""
    R = areal_radius(g)
    return sqrt(2) * (areal_velocity(g) + outward_derivative(g, R)) / R


def ricci_scalar(matter: Sources) -> Expr:
    """The four-dimensional one, −8πT by Einstein's equations."""
    return 8 * pi * (matter.density - matter.stress_trace)


def pace_squared(g: Slice, scalar: Scalar, matter: Sources) -> Expr:
    """The square of the rate, in coordinate time, at which the slice is changing."""
    shear = einsum("ik,kj->ij", g.conformal.up, g.A)[0, 0]
    return g.lapse**2 * (8 * pi * matter.density + g.K**2 + shear**2 + 2 * abs(scalar.stiffness))


def incoming_wave(g: Slice, scalar: Scalar, Psi: Expr) -> Expr:
    """(n + s)^μ ∂_μ(RΨ). In flat space, it is the value Ψ(0) takes when this ray arrives."""
    R = areal_radius(g)
    along_normal = R * (g.normal @ scalar.gradient(g, Psi)) + Psi * areal_velocity(g)
    return along_normal + outward_derivative(g, R * Psi)


def diagnostics(g: Slice, scalar: Scalar, matter: Sources, fixed_volume: bool) -> dict[str, Expr]:
    measured = {
        "hamiltonian": constraints.hamiltonian(g, matter),
        "momentum": constraints.momentum(g, matter),
        "connection": constraints.connection(g),
        "trace": constraints.trace(g),
        "determinant": constraints.determinant(g) if fixed_volume else 0,
        "density": matter.density,
        "ricci": ricci_scalar(matter),
        "misner_sharp_mass": misner_sharp_mass(g),
        "compactness": 2 * misner_sharp_mass(g) / areal_radius(g),
        "mass_per_radius": mass_per_radius(g, matter),
        "areal_radius": areal_radius(g),
        "expansion": expansion(g),
        "pace_squared": pace_squared(g, scalar, matter),
        "radial_scale": sqrt(g.physical.down[0, 0]),
        "angular_scale": sqrt(g.physical.down[1, 1] / FLAT.down[1, 1]),
    }
    for Psi in scalar.components:
        measured[f"incoming_{Psi.name}"] = incoming_wave(g, scalar, Psi)
    if scalar.is_complex:
        measured["charge_per_radius"] = scalar.charge_per_radius(g)
    return measured
