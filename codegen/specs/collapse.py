"""Geometry, matter and gauge, put together as one system."""

from sympy import Symbol

from ..boundaries import PARITY
from ..system import System
from . import bssn, edges, gauge, geometry
from .diagnostics import diagnostics
from .geometry import alpha, ansatz, beta, on_equator
from .matter import Scalar, mass, quartic

epsilon = Symbol("dissipation")
DEFAULTS = {epsilon: 0.1, gauge.mu: 0.75, gauge.eta: 1.0, gauge.kappa: 1.0, mass: 0.0, quartic: 0.0}


def collapse(
    scalar: Scalar,
    *,
    lapse: str | gauge.Slicing = "1+log",
    shift: str = "zero",
    advective: bool = False,
    sigma: int = 1,
    eliminated: bool = False,
    order: int = 2,
    parity: bool = False,
) -> System:
    shifted, maximal = shift != "zero", lapse == "maximal"
    fixed_volume = sigma == 1 or not shifted
    g = ansatz(
        shift=shifted,
        unit_determinant=eliminated and fixed_volume,
        trace_free=eliminated,
        maximal=maximal,
    )
    matter = scalar.sources(g)

    evolution = bssn.evolution(g, matter, sigma)
    constraints = {}
    if eliminated:
        del evolution[geometry.A_rr]
        if fixed_volume:
            del evolution[geometry.gamma_rr]
    if maximal:
        constraints[alpha] = evolution.pop(geometry.K)
    else:
        slicing = gauge.SLICINGS[lapse] if isinstance(lapse, str) else lapse
        evolution[alpha] = slicing(g) + (g.along_shift(alpha) if advective else 0)
    if shifted:
        evolution[beta] = gauge.gamma_driver(g) + (g.along_shift(beta) if advective else 0)
    evolution |= scalar.evolution(g)

    evolution = {u: on_equator(e) for u, e in evolution.items()}
    constraints = {u: on_equator(e) for u, e in constraints.items()}
    measured = diagnostics(g, scalar, matter, fixed_volume)
    measured["drift_squared"] = gauge.drift_squared(g, evolution.get(alpha, 0))
    # The paper damps every field alike. That smothers the deep echoes, where all signals slow down.
    speeds = {u: gauge.signal_speed(g, u) if parity else 1 for u in evolution}
    return System(
        evolution=evolution,
        constraints=constraints,
        parameters=DEFAULTS,
        left=PARITY if parity else edges.paper_origin(evolution | constraints, fixed_volume),
        right=edges.flat_infinity(evolution | constraints),
        diagnostics={name: on_equator(e) for name, e in measured.items()},
        order=order,
        dissipation={u: epsilon * speed for u, speed in speeds.items()},
    )
