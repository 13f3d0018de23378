"""Boundary rules for the spacetime fields: regularity at the origin, and damping far out."""

from collections.abc import Mapping

from sympy import Derivative, Eq, Expr, Max, symbols

from ...language.boundaries import Boundary, Condition, condition, dirichlet, neumann
from ...language.system import t
from .slices import A_rr, A_thth, alpha, gamma_rr, gamma_thth, r

epsilon, onset, absorption = symbols("dissipation_scheme onset_sponge absorption_sponge")
DAMPING = {epsilon: 0.1, onset: 1.0, absorption: 0.0}


def damping(speed: Expr | int, light: Expr | int = 1) -> Expr:
    """Return the strength of the Kreiss–Oliger dissipation.

    It rises in a sponge layer, where the coarse outer grid would otherwise reflect outgoing waves.
    `light` is the coordinate speed of light there.
    """
    return epsilon * speed + absorption * light * (1 - onset**2 / Max(r**2, onset**2)) ** 4


def paper_origin(equations: Mapping[Expr, Expr], fixed_volume: bool) -> Boundary:
    """Return the regularity conditions of Akbarian & Choptuik, for a grid with a point at r = 0.

    The tensors are isotropic there, and their radial derivatives vanish. The second condition
    replaces their equations at the next point. If det γ̃ is not fixed, isotropy of the metric gives
    only γ̃_rr = γ̃_θθ.
    """
    rules: list[Condition] = []
    for u, equation in equations.items():
        no_slope = condition(u, Eq(u.diff(r), 0), row=1)
        if u in (A_rr, A_thth) or (fixed_volume and u in (gamma_rr, gamma_thth)):
            rules += [dirichlet(u, u.offset), no_slope]
        elif u == gamma_rr:
            rules += [dirichlet(u, gamma_thth), no_slope]
        elif u.parity == "odd":
            rules.append(dirichlet(u))
        elif u == alpha and not equation.has(Derivative) and not equation.has(1 / r):
            rules.append(condition(u, Eq(u.diff(t), equation)))
        else:
            rules.append(neumann(u))
    return Boundary(tuple(rules), is_stabilized=False)
