"""The expansion and the area of a closed surface in an axisymmetric slice, point by point.

The surface is r = h(θ), in polar coordinates about any point of the axis. Its points are not those
of a grid, so the fields and their derivatives by ρ and z are all given.
"""

from sympy.core.function import AppliedUndef

from ...language.boundaries import Boundary
from ...language.system import field
from ...passes.parts import SystemInParts
from ..geometry.axis import ansatz, cosine, d2lnh_dtheta2, dlnh_dtheta, rho, sine
from ..geometry.slices import r
from .weyl import Surfaces


def surfaces() -> SystemInParts:
    g = ansatz(shift=False)
    meridian, surface = g.flat.meridian, Surfaces(g, dlnh_dtheta)  # type: ignore[attr-defined]
    expansion = meridian.named(surface.expansions[0])
    measured = {"expansion": expansion, "area": surface.area}
    for shape in (dlnh_dtheta, d2lnh_dtheta2):
        measured[f"expansion_by_{shape}"] = meridian.derivative(expansion, meridian.by(shape))

    parts = {s: e for s, e in meridian.used_by(measured.values()).items() if s not in meridian.jets}
    used = set().union(*(e.free_symbols | e.atoms(AppliedUndef) for e in parts.values()))
    # Each input is a field with the number of its derivative: none, by ρ, or by z.
    inputs = {u: (u.name, 0) for u in used if isinstance(u, AppliedUndef)}
    for symbol, (u, along) in meridian.jets.items():
        inputs |= {symbol: (u.name, 1 if along == (rho,) else 2)} if symbol in used else {}
    names = {e: e.name for e in (*inputs, sine, cosine, dlnh_dtheta, d2lnh_dtheta2)} | {r: "h"}
    given = {e: field(name, r, offset=getattr(e, "offset", 0)) for e, name in names.items()}
    return SystemInParts(
        parts={symbol: e.xreplace(given) for symbol, e in parts.items()},
        given=sorted(given.values(), key=str),
        left=Boundary((), degree=2),
        right=Boundary((), degree=2),
        diagnostics=measured,
        roles={"sampled": {e.name: inputs[e] for e in sorted(inputs, key=str)}},
    )
