"""A model's evolution equations and covariant residuals in axisymmetry, as systems along a ray."""

from collections.abc import Mapping
from typing import Any

from sympy import Expr, Max, Symbol, eye, pi, sqrt
from sympy.core.function import AppliedUndef

from ...errors import SpecError
from ...language.boundaries import PARITY, Boundary
from ...language.system import t
from ...language.tensors import tensor
from ...passes.parts import SystemInParts
from ..dynamics import Sources
from ..formulas import formula_text
from ..formulations import constraints
from ..geometry import axis, edges
from ..geometry.axis import Axial, Framed, ansatz, azimuthal_number, z
from ..geometry.slices import Lambda, Slice
from ..scalars import Scalars
from .collapse import Equations, Model, field_equations, gauge_limits
from .diagnostics import balance, ricci_scalar, roles
from .weyl import Surfaces, Weyl, harmonic, near_field

_WAVE_DEGREES = range(2, 13, 2)  # Ψ₄ is expanded in the harmonics with these l.
_KRETSCHMANN = {"name": "kretschmann", "dimension": 4, "label": "I", "is_central": False}
_COMPONENTS = {"t_t": (0, 0), "t_rho": (0, 1), "t_z": (0, 2), "rho_rho": (1, 1), "rho_z": (1, 2)}
_COMPONENTS |= {"z_z": (2, 2), "phi_phi": (3, 3)}


def _symmetry(g: Slice) -> Axial:
    assert isinstance(g.symmetry, Axial)
    return g.symmetry


def _fields_in(meridian: axis.Meridian, results: list[Expr]) -> set[Expr]:
    written = (*meridian.used_by(results).values(), *results)
    return set().union(*(e.atoms(AppliedUndef) for e in written))


def _along_rays(
    g: Slice,
    evolution: Mapping[Expr, Expr],
    diagnostics: Mapping[str, Expr],
    parameters: Mapping[Expr, float],
    about: Mapping[str, Any],
    dissipation: Mapping[Expr, Expr],
    order: int,
    outer_boundary: Boundary,
) -> SystemInParts:
    """Return the system along a ray. Any field that appears but is not evolved counts as given."""
    meridian = _symmetry(g).meridian
    rates = {u: meridian.named(e) for u, e in evolution.items()}
    measured = {name: meridian.named(e) for name, e in diagnostics.items()}
    strengths = {u: meridian.named(e) for u, e in dissipation.items()}
    parts = meridian.used_by(results := [*rates.values(), *measured.values(), *strengths.values()])
    used = _fields_in(meridian, results)
    given = sorted(used - set(rates), key=lambda u: (u in meridian.by_angle, u.name))
    by_angle = {u.name: meridian.by_angle[u] for u in given if u in meridian.by_angle}
    numbers = {u.name: azimuthal_number(u) for u in (*rates, *given) if u.name not in by_angle}
    odd = [u.name for u in (*rates, *given) if u.name in numbers and u.parity == "odd"]
    return SystemInParts(
        parts=parts,
        evolution=rates,
        given=given,
        parameters={**axis.RAY, **parameters},
        left=PARITY,
        right=outer_boundary,
        diagnostics=measured,
        order=order,
        dissipation=strengths,
        roles={**about, "azimuthal": numbers, "odd": odd, "by_angle": by_angle},
    )


def _limits(equations: Equations) -> dict[str, Expr]:
    """Return the fastest speed and decay rate, which limit an explicit time step.

    Each speed is found relative to that of light along z, and is then multiplied by the speed of
    light in the direction where that is greatest.
    """
    g, meridian = equations.g, _symmetry(equations.g).meridian

    def coupling(u: Expr, v: Expr, order: int) -> Expr:
        return meridian.derivative(equations.rates[u], meridian.by(meridian.jet(v, *[z] * order)))

    up = g.physical.up
    speed_squared, decay = gauge_limits(equations, coupling, g.lapse**2 * up[1, 1])
    largest_inverse_metric = Max(*up.diagonal(), evaluate=False) + abs(up[0, 1])
    drift = abs(g.shift[0]) + abs(g.shift[1])
    speed = sqrt(meridian.named(speed_squared) * largest_inverse_metric / up[1, 1]) + drift
    return {"fastest_speed": speed, "fastest_decay": decay}


def _constraints(g: Slice, sources: Sources) -> dict[str, Expr]:
    named = g.symmetry.named
    terms = {
        "hamiltonian": constraints.hamiltonian_terms(g, sources),
        "momentum": constraints.momentum_terms(g, sources),
    }
    connection = constraints.connection(g)
    return {
        **balance({name: list(map(named, each)) for name, each in terms.items()}),
        "momentum_z": sum(constraints.momentum_terms(g, sources, 1)),
        "connection": connection[0],
        "connection_z": connection[1],
        "trace": g.conformal.trace(axis.symmetric(*axis.CURVATURE)),
        "determinant": constraints.determinant(g),
    }


def _observed(g: Slice, matter: Scalars, sources: Sources) -> dict[str, Expr]:
    weyl, surfaces = Weyl(g, sources), Surfaces(g)
    (outgoing, ingoing), (psi0, psi4) = surfaces.expansions, weyl.waves()
    rate_squared = (
        8 * pi * sources.density + g.K**2 + g.conformal.square(g.A) + 2 * matter.stiffness()
    )
    return {
        "density": sources.density,
        "ricci": ricci_scalar(g, sources),
        **{o.name: o.expression(g) for o in matter.observables},
        "kretschmann": weyl.kretschmann,
        "strength": weyl.strength,
        "psi4": psi4,
        "pace_squared": g.lapse**2 * rate_squared,
        "radial_scale": sqrt(g.radial_metric),
        "area": surfaces.area,
        # The mean of this over a surface is 2m/R, where m is the Hawking mass.
        "trapping": 1 + surfaces.area * outgoing * ingoing / 4,
        "expansion": outgoing / sqrt(2),
        **surfaces.radiation(sources),
        "incoming_gravity": surfaces.area * psi0 / 4,
        **{f"incoming_{u.name}": surfaces.incoming(u, matter.rate(g, u)) for u in matter.fields},
    }


def collapse(model: Model, *, advective: bool, sigma: int, order: int) -> SystemInParts:
    if model.lapse.evolution is None:
        raise SpecError(f"{model.lapse.name} slicing needs spherical symmetry")
    assert isinstance(model.matter, Scalars)
    stored = ansatz(shift=model.shift.evolution is not None)
    equations = field_equations(model, stored, advective=advective, sigma=sigma)
    g, sources = equations.g, equations.sources
    laws, observed = _constraints(g, sources), _observed(g, model.matter, sources)
    if sigma == 0:
        del laws["determinant"]

    about = roles(g, model.matter, equations.lapse_keeps_sign)
    about["observables"].append(_KRETSCHMANN)
    about["tube"] = ["tetrad_factor", "matter_luminosity", *(f"psi4_{n}0" for n in _WAVE_DEGREES)]
    news = Symbol("news")  # This is R ∂h₊/∂t, of one harmonic.
    about["formulas"]["luminosity"] = formula_text(news**2 / (16 * pi), [news], "flux"), ["news"]
    conformal = (*axis.METRIC, *axis.CURVATURE, *g.symmetry.vector_fields(Lambda))
    about["conformal_geometry"] = [u.name for u in conformal]
    about["matter_fields"] = [u.name for pair in model.matter.momenta.items() for u in pair]
    about["geometry"] = {"K": 0}
    about["near_field"] = [[degree, near_field(degree)] for degree in _WAVE_DEGREES]
    about["harmonics"] = [[degree, harmonic(degree)] for degree in _WAVE_DEGREES]
    about["defined"] = {"Lambda": "connection", "Lambda_z": "connection_z"}
    about["constraints"] = [name for name in laws if not name.endswith("_terms")]
    about["incoming"] = [name for name in observed if name.startswith("incoming")]
    about |= {} if model.matter.fields else {"scaling": _KRETSCHMANN["name"]}
    measured = laws | observed | (limits := _limits(equations))
    # Where the lapse collapses, light stands still, but these gauges still make short waves.
    is_active = model.shift.evolution is not None or not equations.lapse_keeps_sign
    dissipation = {
        u: edges.damping(limits["fastest_speed"] if is_active else speed)
        for u, speed in equations.speeds.items()
    }
    assert model.background.boundary  # The parameters refuse an axisymmetric universe.
    return _along_rays(
        g,
        equations.rates,
        measured,
        equations.parameters,
        about,
        dissipation,
        order,
        model.background.boundary(equations.rates),
    )


def einstein_residuals(matter: Scalars, *, order: int, shift: bool) -> SystemInParts:
    """Return the covariant residuals, as `einstein.py` does in spherical symmetry.

    The BSSN fields serve only to write down the four-metric.
    """
    slice_ = ansatz(shift=shift)
    meridian = _symmetry(slice_).meridian
    g = Framed(meridian.named(slice_.four_metric.down), (t, *slice_.flat.coordinates), meridian)
    T, waves = matter.covariant(g)
    ricci = meridian.named(g.ricci)
    residual = g.up @ (ricci - T * 8 * pi) - tensor(eye(4).tolist()) * g.trace(ricci) / 2
    measured = {f"einstein_{name}": residual[index] for name, index in _COMPONENTS.items()}
    return _along_rays(
        slice_,
        {},
        measured | waves,
        matter.settings.parameters,
        {},
        {},
        order + 2,
        Boundary((), degree=2),
    )
