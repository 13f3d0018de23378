"""Combine a formulation, a gauge and matter into one system of evolution equations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from sympy import Derivative, Expr, Max, S, Tuple, exp, sqrt, sympify

from ...errors import SpecError
from ...language.bias import differentiated
from ...language.boundaries import PARITY
from ...language.system import System, t
from ..cosmology import Universe, hubble, hubble_slope
from ..dynamics import Dynamics, Sources
from ..formulations.constraints import hamiltonian
from ..geometry import edges, slices
from ..geometry.origin import keeping_fluxes, regular
from ..geometry.slices import Slice, alpha, ansatz, beta, r
from ..model import FarField, Formulation, Gauge, Lapse, Shift
from ..options import Settings
from ..variation import without
from .diagnostics import areal_velocity, diagnostics, roles

_NO_LIMIT = 1e30  # A parabolic gauge has no finite characteristic speed.


@dataclass(frozen=True)
class Model:
    """All the physics of a run. `settings` holds the options of the gauge."""

    matter: Dynamics
    formulation: Formulation
    lapse: Lapse
    shift: Shift
    background: FarField
    settings: Settings

    @property
    def is_expanding(self) -> bool:
        return self.background.boundary is None


@dataclass(frozen=True, eq=False)
class Equations:
    """The equations of a model on one kind of slice."""

    g: Slice
    sources: Sources
    rates: dict[Expr, Expr]
    constraints: dict[Expr, Expr]
    # The gauge and the formulation add these fields, which can propagate faster than light.
    own: list[Expr]
    speeds: dict[Expr, Expr]
    parameters: dict[Expr, float]

    @property
    def lapse_keeps_sign(self) -> bool:
        return bool(without(sympify(self.rates.get(alpha, 0)), [alpha]) == 0)


def _gauge_equations(
    gauge: Gauge, u: Expr, g: Slice, settings: Settings, rates: Mapping[Expr, Expr], advective: bool
) -> dict[Expr, Expr]:
    """Return ∂_t of `u` and of the gauge's own fields. `rates` holds ∂_t of the geometry."""
    if gauge.evolution is None:
        return {}
    written = gauge.evolution(g)
    written = written if isinstance(written, Mapping) else {u: written}
    if set(written) != {u, *gauge.fields} or not all(
        isinstance(e, Expr | int | float) for e in written.values()
    ):
        names = ", ".join(v.name for v in (u, *gauge.fields))
        raise SpecError(f"the {gauge.kind} {gauge.name} must give a sympy ∂_t for each of {names}")

    def advection(v: Expr) -> Expr:
        return g.along_shift(v) if advective else 0

    known = {v.diff(t): rate - advection(v) for v, rate in rates.items()}
    # Only in spherical symmetry is the radial derivative of a flux kept in conservation form.
    carried_out = keeping_fluxes if g.symmetry.is_spherical else differentiated
    radial = {v: carried_out(settings.with_options(written[v])) for v in (u, *gauge.fields)}
    components = g.symmetry.covariant(radial, f"the {gauge.kind} {gauge.name}")
    return {v: e.xreplace(known) + advection(v) for v, e in components.items()}


def _signal_speed(model: Model, g: Slice, u: Expr) -> Expr:
    """Estimate the coordinate speed of the waves in the field `u`."""
    driving = map(g.symmetry.vector_fields, (beta, slices.Lambda, *model.shift.fields))
    if model.shift.evolution and any(u in components for components in driving):
        return sympify(1)
    is_slicing = u in (alpha, slices.K, *model.lapse.fields)
    lapse = sqrt(abs(g.lapse) + 1e-30) if is_slicing else abs(g.lapse)
    return lapse / sqrt(g.radial_metric) + abs(g.symmetry.outward @ g.shift)


def field_equations(model: Model, stored: Slice, *, advective: bool, sigma: int) -> Equations:
    """Return the model's equations for the fields of the `stored` slice, in its symmetry."""
    expansion, slowing = (3 * hubble, 3 * hubble_slope) if model.is_expanding else (0, 0)
    g = replace(stored, K=stored.K + model.formulation.trace_excess - expansion)
    sources, scheme = model.matter.sources(g), Settings("scheme", model.formulation.options, {})
    symmetry, held = g.symmetry, Tuple(*g.conformal.down.flat, *g.A.flat)
    tensors = (*symmetry.metric_fields, *symmetry.curvature_fields)
    geometry = {
        u: scheme.with_options(rate)
        for u, rate in model.formulation.evolution(g, sources, sigma).items()
        if u not in tensors or held.has(u)
    }
    geometry[slices.K] += slowing
    if model.is_expanding and not model.lapse.evolution:
        # This gives the lapse the ADM form of ∂_t K. An error in the density then decays outside
        # the Hubble radius, where it would otherwise grow as a curvature does.
        geometry[slices.K] -= 8 * g.lapse * exp(-5 * g.phi) * hamiltonian(g, sources)
    constraints = {} if model.lapse.evolution else {alpha: regular(geometry.pop(slices.K))}
    rates = dict(geometry)
    for gauge, u in ((model.lapse, alpha), (model.shift, beta)):
        rates |= _gauge_equations(gauge, u, stored, model.settings, geometry, advective)
    matter = model.matter.evolution(g)
    if taken := {u.name for u in matter} & {u.name for u in (*rates, alpha, beta)}:
        raise SpecError(f"the matter's field {taken.pop()} has a name that the geometry uses")
    bssn = (slices.phi, slices.K, *tensors, *symmetry.vector_fields(slices.Lambda))
    return Equations(
        g,
        sources,
        {u: regular(e) for u, e in (rates | matter).items()},
        constraints,
        own=[u for u in rates if u not in bssn],
        speeds={u: _signal_speed(model, g, u) for u in rates | matter},
        parameters=edges.DAMPING
        | scheme.parameters
        | model.settings.parameters
        | model.matter.parameters,
    )


def gauge_limits(
    equations: Equations, coupling: Callable[[Expr, Expr, int], Expr], light: Expr
) -> tuple[Expr, Expr]:
    """Return the limits on an explicit time step: the greatest speed squared, and the decay rate.

    `coupling(u, v, k)` is the coefficient of the k-th derivative of v in the equation of u.
    """

    def speed_squared(u: Expr) -> Expr:
        pairs = ((coupling(u, v, k), v, 2 - k) for v in equations.rates for k in (0, 1))
        waves = sum(first * coupling(v, u, k) for first, v, k in pairs if first != 0)
        return abs(waves) + _NO_LIMIT * abs(coupling(u, u, 2)) + coupling(u, u, 1) ** 2

    greatest = Max(light, *map(speed_squared, equations.own), evaluate=False)
    return greatest, sum(abs(coupling(u, u, 0)) for u in equations.own)


def _limits(equations: Equations, matter_speed: Expr | None) -> dict[str, Expr]:
    """Return the diagnostics that limit an explicit step. `matter_speed` is in units of c."""
    rates = {u: differentiated(sympify(rate)) for u, rate in equations.rates.items()}

    def coupling(u: Expr, v: Expr, order: int) -> Expr:
        return rates[u].diff(v.diff(r, order))

    g = equations.g
    light = g.lapse**2 / g.radial_metric
    if matter_speed is not None:
        light *= Max(1, matter_speed**2, evaluate=False)
    speed_squared, decay = gauge_limits(equations, coupling, light)
    return {"fastest_speed": sqrt(speed_squared) + abs(g.shift[0]), "fastest_decay": decay}


def _drift_squared(g: Slice, lapse_rate: Expr) -> Expr:
    """Return the square of the rate at which the gauge changes its own characteristic speeds."""
    slope = differentiated(sympify(lapse_rate)).diff(g.lapse)
    return slope**2 / 4 + Derivative(g.shift[0], r) ** 2


def collapse(
    model: Model,
    *,
    advective: bool = False,
    sigma: int = 1,
    eliminated: bool = False,
    order: int = 2,
    parity: bool = False,
) -> System:
    shifted = model.shift.evolution is not None
    fixed_volume = sigma == 1 or not shifted
    stored = ansatz(
        shift=shifted,
        unit_determinant=eliminated and fixed_volume,
        trace_free=eliminated,
        maximal=model.lapse.evolution is None,
        symmetry=model.matter.symmetry,
    )
    equations = field_equations(model, stored, advective=advective, sigma=sigma)
    g, unknowns = equations.g, equations.rates | equations.constraints
    measured = diagnostics(g, model.matter, equations.sources, fixed_volume, model.is_expanding)
    fields, universe, light = unknowns | dict.fromkeys(model.matter.fluid_fields), None, S.One
    if model.background.boundary:
        outer = model.background.boundary(fields)
    else:
        universe, light = Universe(model.matter), exp(-2 * slices.phi)
        outer = universe.boundary([*fields])
        measured |= universe.diagnostics(g, equations.sources, areal_velocity(g))
        # These are the variables of the exterior.
        measured["peculiar_rate"] = areal_velocity(g) / g.areal_radius - hubble
        measured["areal_slope"] = g.outward_derivative(g.areal_radius)
    measured["drift_squared"] = _drift_squared(g, equations.rates.get(alpha, 0))
    measured |= _limits(equations, measured.get("characteristic_speed"))
    system = System(
        evolution=equations.rates,
        constraints=equations.constraints,
        parameters=equations.parameters,
        left=PARITY if parity else edges.paper_origin(unknowns, fixed_volume),
        right=outer,
        diagnostics={name: regular(e) for name, e in measured.items()},
        order=order,
        # The paper gives every field the same dissipation. That damps the late echoes too strongly,
        # because their coordinate speeds are small.
        dissipation={
            u: edges.damping(v if parity else 1, light) for u, v in equations.speeds.items()
        },
        roles=roles(g, model.matter, equations.lapse_keeps_sign, model.is_expanding),
    )
    system = model.matter.with_fluids(system, g, regular)
    return universe.added_to(system) if universe else system
