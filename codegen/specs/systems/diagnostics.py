"""The quantities that the runtime measures on each slice, and the role of each."""

from collections.abc import Mapping, Sequence
from typing import Any

from numpy import einsum
from sympy import Abs, Add, Expr, Symbol, latex, pi, sqrt, symbols
from sympy.core.function import AppliedUndef

from ...errors import SpecError
from ..charges import charge_diagnostics
from ..dynamics import Dynamics, Sources
from ..formulas import formula_text
from ..formulations import constraints
from ..geometry import slices
from ..geometry.origin import regular
from ..geometry.slices import FLAT, Slice, from_generic, r
from ..varied import Varied

_CONSTRAINTS = ("hamiltonian", "momentum", "connection", "trace", "determinant")
_CURVATURES = (
    {"name": "density", "dimension": 2, "label": r"\rho"},
    {"name": "ricci", "dimension": 2, "label": "R"},
)


def areal_velocity(g: Slice) -> Expr:
    """Return n^μ ∂_μ R, from the definition of the extrinsic curvature."""
    return -g.areal_radius * einsum("ik,kj->ij", g.physical.up, g.extrinsic)[1, 1]


def compactness(g: Slice) -> Expr:
    """Return 1 − ∇^μR ∇_μR, which in 3 + 1 dimensions is 2m/R for the Misner–Sharp mass m."""
    return 1 + areal_velocity(g) ** 2 - g.outward_derivative(g.areal_radius) ** 2


def mass_per_radius(g: Slice, matter: Sources) -> Expr:
    """Return ∂_r of the Misner–Sharp mass in terms of the matter. Its integral is conserved."""
    R = g.areal_radius
    return g.symmetry.area(R) * (
        matter.density * R.diff(r) + matter.momentum[0] * areal_velocity(g)
    )


def expansion(g: Slice) -> Expr:
    """Return the expansion along the outgoing null vector (n + s)/√2."""
    R = g.areal_radius
    return (g.dimension - 1) / sqrt(2) * (areal_velocity(g) + g.outward_derivative(R)) / R


def ricci_scalar(g: Slice, matter: Sources) -> Expr:
    """Return the Ricci scalar of spacetime, which is −16πT/(D − 2) by Einstein's equations."""
    return 16 * pi / (g.dimension - 1) * (matter.density - matter.stress_trace)


def density_size(matter: Dynamics, sources: Sources) -> Expr:
    """Return |ρ|. Only a ghost can make the density negative."""
    return Abs(regular(sources.density), evaluate=False) if matter.has_ghosts else sources.density


def pace_squared(g: Slice, stiffness: Expr, density: Expr) -> Expr:
    """Return the square of the rate, in coordinate time, at which the slice is changing."""
    shear = einsum("ik,kj->ij", g.conformal.up, g.A)[0, 0]
    return g.lapse**2 * (8 * pi * density + g.K**2 + shear**2 + 2 * stiffness)


def balance(constraints: Mapping[str, Sequence[Expr]]) -> dict[str, Expr]:
    """Return each constraint, and as NAME_terms the sum of the absolute values of its terms.

    A violation of the constraint is measured relative to that sum.
    """
    return {name: Add(*terms) for name, terms in constraints.items()} | {
        f"{name}_terms": sum(Abs(regular(term), evaluate=False) for term in terms)
        for name, terms in constraints.items()
    }


def _static_observer(g: Slice, matter: Dynamics) -> dict[str, Expr]:
    """Return what an observer at fixed areal radius measures, with Kodama's vector as the clock."""
    dR_ds = g.outward_derivative(g.areal_radius)
    seen = {"clock_rate": g.lapse / dR_ds}
    for A in matter.vectors if isinstance(matter, Varied) else ():
        assert isinstance(matter, Varied)
        scale = sqrt(g.physical.down[0, 0])
        seen[f"{A.name}_static"] = -dR_ds * A.potential - areal_velocity(g) * A.field / scale
        seen[f"{A.name}_electric"] = matter.rate(g, A.field) / scale
    return seen


def diagnostics(
    g: Slice, matter: Dynamics, sources: Sources, fixed_volume: bool, is_expanding: bool = False
) -> dict[str, Expr]:
    *others, expansion, density = constraints.hamiltonian_terms(g, sources)
    terms = {
        # In a universe the last two terms cancel, and their size would hide a violation.
        "hamiltonian": (
            *others,
            *([expansion + density] if is_expanding else [expansion, density]),
        ),
        "momentum": constraints.momentum_terms(g, sources),
    }
    return {
        **balance(terms),
        "connection": constraints.connection(g)[0],
        "trace": constraints.trace(g),
        "determinant": constraints.determinant(g) if fixed_volume else 0,
        **observed(g, matter, sources),
        **matter.incoming(g),
    }


def observed(g: Slice, matter: Dynamics, sources: Sources) -> dict[str, Expr]:
    """Return the diagnostics that do not depend on the formulation."""
    dR_ds = g.outward_derivative(g.areal_radius)
    size = density_size(matter, sources)
    measured = {
        "density": sources.density,
        **({"density_size": size} if matter.has_ghosts else {}),
        "ricci": ricci_scalar(g, sources),
        "misner_sharp_mass": g.symmetry.horizon_mass(g.areal_radius) * compactness(g),
        "compactness": compactness(g),
        "mass_per_radius": mass_per_radius(g, sources),
        "areal_radius": g.areal_radius,
        "expansion": expansion(g),
        "tilt": dR_ds * (dR_ds - areal_velocity(g)),
        "pace_squared": pace_squared(g, from_generic(g, matter.stiffness()), size),
        "radial_scale": sqrt(g.physical.down[0, 0]),
        "angular_scale": sqrt(g.physical.down[1, 1] / FLAT.down[1, 1]),
        **_static_observer(g, matter),
        **matter.other_momenta(g),
        **matter.characteristics(g),
        **{f"gauss_{A.name}": law for A, law in matter.gauss(g).items()},
        **{f"{name}_per_radius": e for name, e in matter.conserved(g).items()},
        **charge_diagnostics(g, matter, sources),
    }
    for fluid in matter.fluids:  # The totals are those of all fluids together.
        measured |= {name: measured.get(name, 0) + e for name, e in fluid.diagnostics().items()}
    for observable in matter.observables:
        if observable.name in (*measured, "lapse"):
            raise SpecError(f"the observable {observable.name} has a name that is in use")
        measured[observable.name] = matter.with_options(observable.expression(g))
    return measured


def _formulas(g: Slice) -> dict[str, tuple[str, list[str]]]:
    """Return what the runtime derives from recorded values: each formula with its variables."""
    mass, radius, density, area, horizon_mass = symbols(
        "misner_sharp_mass areal_radius max_density area horizon_mass"
    )
    formulas = {
        "compactness": mass / g.symmetry.horizon_mass(radius),
        "curvature": 8 * pi * density,
        "irreducible_mass": sqrt(area / (16 * pi)),
        "horizon_area": 16 * pi * horizon_mass**2,
    }
    if g.symmetry.is_spherical:  # A light ray is radial only in spherical symmetry.
        speed = g.lapse / sqrt(g.physical.down[0, 0])
        formulas["light_speed"] = speed.xreplace(
            {u: Symbol(u.name) for u in speed.atoms(AppliedUndef)}
        )
    return {
        name: (formula_text(e, e.free_symbols, name), sorted(map(str, e.free_symbols)))
        for name, e in formulas.items()
    }


def roles(
    g: Slice, matter: Dynamics, lapse_keeps_sign: bool, is_expanding: bool = False
) -> dict[str, Any]:
    """Return the roles of the fields and diagnostics. The runtime knows no other physics."""
    page, action = matter.page, matter.action if isinstance(matter, Varied) else None
    echoing = page.echoing or next((u.name for u in matter.fields), "density")
    fields = [
        {"name": u.name, "dimension": 0, "label": latex(Symbol(u.name))}
        for u in matter.fields
        if u.parity == "even" or u.name == echoing
    ]
    own = [
        {"name": o.name, "dimension": o.dimension, "label": o.label or latex(Symbol(o.name))}
        for o in matter.observables
    ]
    shapes = (slices.gamma_thth, slices.K, slices.Lambda)
    turning = [[x.name, y.name] for x, y in matter.turning] if isinstance(matter, Varied) else []
    fluids, conserved = {}, list(matter.conserved(g))
    if matter.fluids:
        conserved += ["rest_mass"] * any(fluid.eos.has_rest_mass for fluid in matter.fluids)
        fluids["fluid_fields"] = [u.name for u in matter.fluid_fields]
        fluids["profiles"] = [f"velocity{fluid.ending}" for fluid in matter.fluids]
    is_scale_free = action and action.is_scale_free and all(f.is_scale_free for f in matter.fluids)
    found: dict[str, Any] = {
        **fluids,
        **({"turning": turning} if turning else {}),
        "lapse": g.lapse.name,
        "lapse_keeps_sign": lapse_keeps_sign,
        "shift": slices.beta.name,
        "conformal_factor": slices.phi.name,
        "geometry": {u.name: u.offset for u in shapes},
        "matter": [u.name for u in matter.fields],
        "wave_powers": [action.wave_power(u) for u in matter.fields] if action else [],
        "observables": [*_CURVATURES, *fields, *own],
        "echoing": echoing,
        "scaling": page.scaling,
        "constraints": [*_CONSTRAINTS, *(f"gauss_{A.name}" for A in matter.gauss(g))],
        "conserved": conserved,
        "incoming": list(matter.incoming(g)),
        "is_scale_free": bool(is_scale_free),
        "formulas": _formulas(g),
    }
    if matter.has_ghosts:
        found["has_ghosts"] = True
    if not found["matter"] and found.get("fluid_fields"):  # Radiation has no Ricci scalar.
        found["peaks"] = ["density"]
    if is_expanding:  # The density itself is largest at the start, so its contrast is followed.
        found["observables"].append({"name": "contrast", "dimension": 2, "label": r"\rho/\rho_b"})
        found["profiles"] = [*found.get("profiles", ()), "compaction", "ingoing_expansion"]
        found |= {"scaling": "contrast", "peaks": ["contrast"]}
    return found
