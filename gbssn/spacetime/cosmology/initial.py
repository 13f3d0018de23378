"""The first slice of a curvature fluctuation, long before it enters the Hubble radius."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import InputError
from ...evolution.grids import Zone, covering, layout_for
from ...numerics.arrays import Array
from ...numerics.grids.grid import separate_points
from ...numerics.kernel import Kernel
from ...numerics.line.problem import LineProblem
from ...numerics.memory import require_memory
from ...parameters.model import Parameters
from ..data.initial import InitialData
from ..data.survey import zones
from ..kernels import evolution_kernel, fluctuation_kernel, kernel_parameters
from ..roles import kernel_roles
from ..state import Scales
from .curvature import Fluctuation, fluctuation, unit_profile

# This is ε = 1/(aHr_m) on the first slice, at the usual spacing. It falls as the square of the
# spacing, so its error is of fourth order too, and other resolutions show it.
_EPSILON = 1e-3
_LONGEST = 100  # The universe is followed back for at most this many e-folds.
_POINTS = 16
_SAMPLING = 1e-8  # This is the relative error that sampling leaves in the peak of a profile.
# A sharp edge is given this multiple of its width, since it spreads before it can collapse.
_EDGE = 3
Values = tuple[tuple[str, float], ...]


def _uniform(kernel: Kernel, values: Values) -> LineProblem:
    return LineProblem(kernel, separate_points(_POINTS, kernel.map_derivatives, True), dict(values))


def _measured(problem: LineProblem, state: Array) -> dict[str, float]:
    rows = problem.diagnostics(np.repeat(state[:, None], _POINTS, 1), 0)[:, 0]
    return dict(zip(problem.kernel.diagnostics, rows.tolist(), strict=True))


@lru_cache(16)
def _universe(kernel: Kernel, values: Values, epsilon: float) -> tuple[Array, float]:
    """Follow the universe back from horizon entry, where a = 1, until aH is 1/ε times as large.

    Return its fields and its deceleration parameter then.
    """
    from scipy.integrate import solve_ivp

    problem = _uniform(kernel, values)
    rows = _measured(problem, np.ones(len(kernel.fields)))
    entry = np.array([rows[f"entry_{name}"] for name in kernel.fields])
    if not (np.isfinite(entry).all() and _measured(problem, entry)["deceleration"] > -1):
        raise InputError(
            "the potential or Λ alone exceeds the density at horizon entry: lower "
            "initial.hubble_mass or initial.background_field"
        )

    def slopes(_: float, state: Array) -> Array:
        rates = problem.residual(np.repeat(state[:, None], _POINTS, 1), 0)[:, 0]
        return rates / _measured(problem, state)["hubble_rate"]

    def is_early(e_folds: float, state: Array) -> float:
        growth = _measured(problem, state)["hubble_rate"] / dict(values)["hubble_entry"]
        return e_folds + math.log(growth * epsilon)

    is_early.terminal = True  # type: ignore[attr-defined]
    precision: dict[str, Any] = {"rtol": 1e-10, "atol": 1e-12 * np.where(entry, abs(entry), 1)}
    found = solve_ivp(slopes, (0, -_LONGEST), entry, "DOP853", events=is_early, **precision)
    if found.status != 1:
        raise InputError("in this universe the fluctuation was never outside the Hubble radius")
    return found.y[:, -1], _measured(problem, found.y[:, -1])["deceleration"]


def _kernel_values(p: Parameters) -> Values:
    entry = {
        "entry.hubble": p.far_field("hubble_rate", mass=p.initial.hubble_mass),
        "entry.field": p.initial.background_field,
    }
    return tuple(kernel_parameters(p, fluctuation_kernel(p), entry).items())


def start_epsilon(p: Parameters) -> float:
    """Return ε = 1/(aHr_m) on the first slice."""
    return p.initial.epsilon or _EPSILON * min(layout_for(p, [Zone(2, 1)]).coarseness, 3) ** 2


def peak_numbers(p: Parameters, found: Fluctuation | None = None) -> dict[str, Any]:
    """Return δ, r_m, q and the type, as the fluctuation has them far outside the Hubble radius."""
    found = found or fluctuation(p)[0]
    kind = "K" if p.initial.curvature == "K" else "zeta"
    deceleration = _universe(fluctuation_kernel(p), _kernel_values(p), start_epsilon(p))[1]
    values = {"height": found.peak.height, "bend": found.peak.bend, "deceleration": deceleration}
    numbers: dict[str, Any] = {
        "compaction": p.far_field(f"{kind}_compaction", **values),
        "peak_radius": found.peak.radius,
        "fluctuation_type": "II" if found.is_type_two else "I",
    }
    numbers |= {
        f"{name}_error": _SAMPLING * abs(numbers[name]) for name in ("compaction", "peak_radius")
    }
    if not 0 < found.peak.height < 1:
        reason = "it is defined only at a positive peak of type I"
        return numbers | {"shape_parameter": None, "shape_parameter_reason": reason}
    shape = p.far_field(f"{kind}_shape", **values)
    return numbers | {
        "shape_parameter": shape,
        "shape_parameter_error": 100 * _SAMPLING * abs(shape),
    }


def _zones(p: Parameters, found: Fluctuation, r: Array) -> list[Zone]:
    slopes = found.zeta(r)[1] if found.peak.height else unit_profile(p)[0](r)[1]
    # Curvature that falls off slowly holds no energy to speak of, so the peaks of rζ′ count alike.
    parts = zones((slopes / np.hypot(1, r / found.peak.radius))[None], r)
    # A cusp deep inside the first peak is smoothed by sound waves before the peak can collapse.
    parts = tuple(z for z in parts if z.extent > found.isotropic_peak / 2) or parts
    return covering(
        zone._replace(width=max(zone.width, min(_EDGE * zone.width, zone.extent / _EDGE)))
        for zone in parts
    )


def initial_data(p: Parameters) -> InitialData:
    found, radii = fluctuation(p)
    kernel, values, needed = fluctuation_kernel(p), _kernel_values(p), _zones(p, found, radii)
    layout = layout_for(p, needed)
    require_memory(evolving := evolution_kernel(p), layout.size)
    grid, background = layout.grid(layout.size), _universe(kernel, values, start_epsilon(p))[0]
    # A constant in ζ sets the scale factor, so that the peak has the Hubble radius at entry.
    log_scale = -math.log(dict(values)["hubble_entry"] * found.areal_peak)
    problem = LineProblem(kernel, grid, dict(values))
    problem.give(np.append(found.zeta(grid.r[:-1])[0], 0)[None] + log_scale)
    u = np.repeat(background[:, None], len(grid), 1)
    fields = dict(zip(kernel.diagnostics, problem.diagnostics(u, 0), strict=True))
    if not np.isfinite([*fields.values()])[:, :-1].all():
        raise InputError("this fluctuation would need a negative density: lower initial.epsilon")
    # At infinity the slice is uniform.
    uniform = _uniform(kernel, values)
    uniform.give(np.full((1, _POINTS), log_scale))
    for name, value in _measured(uniform, background).items():
        fields[name][-1] = value
    fields |= zip(kernel.fields, u, strict=True)
    fields[kernel_roles(evolving).lapse] = np.ones(len(grid))
    extent, width = max(z.extent for z in needed), min(z.width for z in needed)
    numbers = peak_numbers(p, found) | {"epsilon": start_epsilon(p)}
    scales = Scales(
        layout,
        extent,
        width,
        None,
        p.initial.hubble_mass,
        zones=tuple(needed),
        numbers=numbers,
        entry_scale=math.exp(log_scale),
    )
    return InitialData(scales, fields)
