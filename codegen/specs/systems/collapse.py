"""A formulation, a gauge and matter, put together as one system."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sympy import Derivative, Expr, Max, sqrt, sympify

from ...boundaries import PARITY
from ...errors import SpecError
from ...system import System, differentiated, t
from ..dynamics import Dynamics
from ..geometry import edges, slices
from ..geometry.origin import regular
from ..geometry.slices import Slice, alpha, ansatz, beta, r
from ..model import Formulation, Gauge, Lapse, Shift
from ..options import Settings
from ..variation import without
from .diagnostics import diagnostics, roles

_BSSN = (
    *(slices.phi, slices.gamma_rr, slices.gamma_thth),
    *(slices.K, slices.A_rr, slices.A_thth, slices.Lambda),
)
_NO_LIMIT = 1e30  # a gauge that diffuses has no fastest speed


@dataclass(frozen=True)
class Model:
    """All the physics of a run. `settings` are those of the gauge."""

    matter: Dynamics
    formulation: Formulation
    lapse: Lapse
    shift: Shift
    settings: Settings


def _gauge_equations(
    gauge: Gauge, u: Expr, g: Slice, settings: Settings, rates: Mapping[Expr, Expr], advective: bool
) -> dict[Expr, Expr]:
    """For `u` and the gauge's own fields. `rates` are the equations of the geometry."""
    if gauge.evolution is None:
        return {}
    written = gauge.evolution(g)
    written = written if isinstance(written, Mapping) else {u: written}
    if set(written) != {u, *gauge.fields} or not all(
        isinstance(e, Expr | int | float) for e in written.values()
    ):
        names = ", ".join(v.name for v in (u, *gauge.fields))
        raise SpecError(f"the {gauge.kind} {gauge.name} must give a sympy ∂_t for each of {names}")

    def drag(v: Expr) -> Expr:
        return g.along_shift(v) if advective else 0

    known = {v.diff(t): rate - drag(v) for v, rate in rates.items()}
    return {
        v: differentiated(settings.settled(written[v])).xreplace(known) + drag(v)
        for v in (u, *gauge.fields)
    }


def _signal_speed(model: Model, g: Slice, u: Expr) -> Expr:
    """Roughly the coordinate speed of the waves that the field `u` carries."""
    if model.shift.evolution and u in (beta, slices.Lambda, *model.shift.fields):
        return sympify(1)
    is_slicing = u in (alpha, slices.K, *model.lapse.fields)
    lapse = sqrt(abs(g.lapse) + 1e-30) if is_slicing else abs(g.lapse)
    return lapse / sqrt(g.physical.down[0, 0]) + abs(g.shift[0])


def _drift_squared(g: Slice, lapse_rate: Expr) -> Expr:
    """The square of the rate at which the gauge changes the speeds of its own waves."""
    return (sympify(lapse_rate).diff(g.lapse) / 2) ** 2 + Derivative(g.shift[0], r) ** 2


def _stiffness(g: Slice, evolution: Mapping[Expr, Expr], own: Sequence[Expr]) -> dict[str, Expr]:
    """What limits an explicit step. Only the `own` fields of the gauge can outrun light."""

    def coupling(u: Expr, v: Expr, order: int) -> Expr:
        return sympify(evolution[u]).diff(v.diff(r, order))

    def speed_squared(u: Expr) -> Expr:
        pairs = ((coupling(u, v, k), v, 2 - k) for v in evolution for k in (0, 1))
        waves = sum(first * coupling(v, u, k) for first, v, k in pairs if first != 0)
        return abs(waves) + _NO_LIMIT * abs(coupling(u, u, 2)) + coupling(u, u, 1) ** 2

    light = g.lapse**2 / g.physical.down[0, 0]
    return {
        "fastest_speed": sqrt(Max(light, *map(speed_squared, own), evaluate=False))
        + abs(g.shift[0]),
        "fastest_decay": sum(abs(coupling(u, u, 0)) for u in own),
    }


def collapse(
    model: Model,
    *,
    advective: bool = False,
    sigma: int = 1,
    eliminated: bool = False,
    order: int = 2,
    parity: bool = False,
) -> System:
    shifted, maximal = model.shift.evolution is not None, model.lapse.evolution is None
    fixed_volume = sigma == 1 or not shifted
    stored = ansatz(
        shift=shifted,
        unit_determinant=eliminated and fixed_volume,
        trace_free=eliminated,
        maximal=maximal,
    )
    g = replace(stored, K=stored.K + model.formulation.trace_excess)
    sources, scheme = model.matter.sources(g), Settings("scheme", model.formulation.options, {})

    written = model.formulation.evolution(g, sources, sigma)
    geometry = {u: scheme.settled(rate) for u, rate in written.items()}
    if eliminated:
        del geometry[slices.A_rr]
        if fixed_volume:
            del geometry[slices.gamma_rr]
    constraints = {alpha: regular(geometry.pop(slices.K))} if maximal else {}
    evolution = dict(geometry)
    for gauge, u in ((model.lapse, alpha), (model.shift, beta)):
        evolution |= _gauge_equations(gauge, u, stored, model.settings, geometry, advective)
    matter = model.matter.evolution(g)
    if taken := {u.name for u in matter} & {u.name for u in (*evolution, alpha, beta)}:
        raise SpecError(f"the matter's field {taken.pop()} has a name that the geometry uses")
    evolution = {u: regular(e) for u, e in (evolution | matter).items()}

    measured = diagnostics(g, model.matter, sources, fixed_volume)
    measured["drift_squared"] = _drift_squared(g, evolution.get(alpha, 0))
    if parity:
        own = [u for u in evolution if u not in matter and u not in _BSSN]
        measured |= _stiffness(g, evolution, own)
    # The paper damps every field alike. That smothers the deep echoes, where all signals slow down.
    speeds = {u: _signal_speed(model, g, u) if parity else 1 for u in evolution}
    return System(
        evolution=evolution,
        constraints=constraints,
        parameters=edges.DAMPING
        | scheme.parameters
        | model.settings.parameters
        | model.matter.settings.parameters,
        left=PARITY if parity else edges.paper_origin(evolution | constraints, fixed_volume),
        right=edges.flat_infinity(evolution | constraints),
        diagnostics={name: regular(e) for name, e in measured.items()},
        order=order,
        dissipation={u: edges.damping(speed) for u, speed in speeds.items()},
        roles=roles(g, model.matter, without(sympify(evolution.get(alpha, 0)), [alpha]) == 0),
    )
