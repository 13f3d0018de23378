"""Choose a grid for spherical initial data, and solve the constraints on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...errors import InputError, NumericalError
from ...evolution.grids import Zone, covering, layout_for, reaching
from ...generated.relations import extra_falloff
from ...numerics.arrays import Array
from ...numerics.grids.grid import Grid
from ...numerics.grids.interpolation import resample
from ...numerics.grids.shells import shell_weights
from ...numerics.line.problem import LineProblem
from ...numerics.memory import require_memory
from ...numerics.stepping.newton import solve_constraints
from ...parameters.model import Parameters
from ..kernels import evolution_kernel, initial_kernel, kernel_parameters
from ..roles import Roles, kernel_roles
from ..state import Scales
from .areal import isotropic
from .curves import Curve
from .hydrostatic import hydrostatic
from .profiles import Profile, matter_data, pulse
from .stars import stationary
from .survey import last_arrival

_FEWEST_POINTS_PER_WIDTH = 2
# A Coulomb field has energy all the way to infinity. These weights add the last half cell, by the
# Euler–Maclaurin formula on an extrapolated cubic.
_LAST_HALF_CELL = np.array([-1, 4, -6, 4]) / 2 + np.array([11 / 6, -7, 19 / 2, -13 / 3]) / 12
# A field is negligible below this share of its size, and is sampled this many widths out.
_NEGLIGIBLE, _WIDEST_TAIL = 1e-6, 16
# The solutions over the areal and the isotropic radius must agree in ψ to this share.
_AGREEMENT = 0.01
_MOST_MASSES, _ROUND_OFF = 20, 1e-14
NO_SOLUTION = (
    "the constraints have no solution for these data: so much energy would close the slice"
)
_NO_AREAL_SLICE = (
    "the grid cannot resolve these data in the areal radius, where 2m/R comes too near 1"
)


@dataclass(frozen=True)
class InitialData:
    scales: Scales
    fields: dict[str, Array]  # These are stored values. A field that is missing is zero.


def _check_resolution(p: Parameters, profile: Profile, r: Array) -> None:
    for zone in covering(profile.zones) if profile.scale else ():
        near = max(zone.extent - 2 * zone.width, zone.width)
        spacing = np.interp(near, r[:-1], np.diff(r), right=np.inf)
        if not spacing * _FEWEST_POINTS_PER_WIDTH <= zone.width:
            raise InputError(
                f"the grid cannot resolve data of width {zone.width:.3g} near r = {near:.3g}, "
                f"where its spacing is {spacing:.3g}: raise grid.points"
                + ", or use --preset deep, whose grid fits the data"
                * (p.grid.map == "paper")
            )


def _with_infinity(rows: Array) -> Array:
    return np.concatenate([rows, np.zeros((*rows.shape[:-1], 1))], axis=-1)


def too_strong(p: Parameters, cause: str) -> InputError:
    return InputError(f"{cause}. Lower initial.amplitude, which is {p['initial.amplitude']:g}")


def require_attraction(p: Parameters, least_coupling: float) -> None:
    """Refuse data on which the F of a Lagrangian's F·R is not positive."""
    if not least_coupling > 0:
        raise too_strong(p, "these data reach F ≤ 0, where gravity is no longer attractive")


def _profiles(p: Parameters) -> list[Profile]:
    """Return the profile of each part of the matter."""
    return [
        (hydrostatic if each.is_hydrostatic else stationary if each.is_stationary else pulse)(part)
        for part in p.parts
        for each in [part.data]
    ]


def _together(p: Parameters, profiles: list[Profile]) -> Profile:
    """Return the zones and the star of all parts together."""
    shown = [profile for profile in profiles if profile.scale] or profiles
    scale = max((abs(profile.scale) for profile in shown), default=0.0)
    zones = tuple(
        zone._replace(focusing=zone.focusing * (profile.scale / (scale or 1)) ** 2)
        for profile in sorted(shown, key=lambda profile: profile.width)
        for zone in profile.zones
    )
    empty = Zone(p["initial.centre"] + 2 * p["initial.width"], p["initial.width"])
    star = next((profile.star for profile in shown if profile.star), None)
    return Profile({}, {}, scale, zones or (empty,), star)


def _given(p: Parameters, profiles: list[Profile], roles: Roles, r: Array) -> Array:
    """Return the rows of the matter that the constraints' kernel is given."""
    data: list[Array] = []
    for part, profile in zip(p.parts, profiles, strict=True):
        waves = sum(bool(entry.rate_column) for entry in p.fields[: len(data)])
        powers = [each + extra_falloff(p.gravity.dimension) for each in roles.wave_powers[waves:]]
        data += matter_data(part, profile, powers, r)
    rows = {
        name: row
        for entry, own in zip(p.fields, data, strict=True)
        for name, row in zip(
            (entry.name, f"{entry.name}_slope", entry.rate_column, entry.potential),
            own,
            strict=True,
        )
    }
    kernel = initial_kernel(p)
    names = (entry.name for entry in kernel.inputs[len(kernel.fields) :])
    return np.array([rows[name] for name in names if name in rows]).reshape(-1, len(r))


def _with_geometry(p: Parameters, matter: Array, psi: Curve | None, r: Array) -> Array:
    """Return all the rows that the constraints' kernel is given, from those of the `matter`.

    `psi` is an estimate of ψ − 1, if the data come with one.
    """
    kernel, rows = initial_kernel(p), iter(matter)
    known = part.data_values("puncture", r=r) if (part := p.puncture) else {}
    names = [entry.name for entry in kernel.inputs[len(kernel.fields) :]]
    if any(np.any(known[name]) for name in known.keys() - names):
        raise InputError(
            f"a charged black hole needs a Maxwell field, which {p.matter.model} lacks"
        )
    known["reference_psi"] = 1 + psi(r)[0] if psi else 0
    found = [known[name] + 0 * r if name in known else next(rows) for name in names]
    return np.array(found).reshape(-1, len(r))


def _envelope(matter: Callable[[Array], Array], zones: Sequence[Zone]) -> float:
    """Return the radius beyond which the data are negligible, or else fall only as a power."""
    ends = [zone.extent + _WIDEST_TAIL * min(zone.width, zone.extent / 2) for zone in zones]
    r = np.concatenate([np.linspace(0, end, 1025)[1:] for end in ends])
    sizes = abs(r * matter(r))
    is_present = (sizes > _NEGLIGIBLE * sizes.max(axis=1, keepdims=True)).any(axis=0)
    return float(r[is_present].max(initial=zones[-1].extent))


def _solution(p: Parameters, problem: LineProblem, guess: Array) -> Array:
    if "ricci_coupling" in (names := problem.kernel.diagnostics):
        require_attraction(p, problem.diagnostics(guess, 0)[names.index("ricci_coupling")].min())
    try:
        solution = solve_constraints(problem, guess)
    except NumericalError:
        solution = None
    if p.is_areal and (
        solution is None or not abs((1 + solution[0]) / (1 + guess[0]) - 1).max() < _AGREEMENT
    ):
        raise too_strong(p, _NO_AREAL_SLICE)
    if solution is None or not solution[0].min() > -1:
        raise too_strong(p, NO_SOLUTION)
    return solution


def _solved(
    p: Parameters, grid: Grid, given: Array, psi: Curve | None, extent: float
) -> tuple[dict[str, Array], float]:
    """Solve the constraints, and return the fields and the ADM mass.

    For a D that is not an integer, the kernel is told the mass, so that is found by iteration.
    """
    kernel, mass = initial_kernel(p), 0.0
    u, finite = np.zeros((len(kernel.fields), len(grid))), slice(0 if grid.mirrored else 1, -1)
    weights = shell_weights(grid, p.gravity.dimension - 2)[finite]
    if psi:
        u[0, :-1] = psi(grid.r[:-1])[0]
    for _ in range(_MOST_MASSES if p.gravity.dimension % 1 else 1):
        far = {"far.mass": mass, "far.length": extent}
        problem = LineProblem(kernel, grid, kernel_parameters(p, kernel, far))
        problem.give(given)
        u = _solution(p, problem, u)
        fields = dict(zip((entry.name for entry in kernel.inputs), [*u, *given], strict=True))
        fields |= zip(kernel.diagnostics, problem.diagnostics(u, 0), strict=True)
        shells = fields["adm_mass_per_radius"][finite] * weights
        mass = float(shells.sum() + shells[-4:] @ _LAST_HALF_CELL)
        if abs(mass - far["far.mass"]) <= _ROUND_OFF * abs(mass):
            break
    return fields, p.puncture_mass + mass


@np.errstate(over="ignore", invalid="ignore")  # Data that are too strong get a message.
def initial_data(p: Parameters) -> InitialData:
    profile = _together(p, profiles := _profiles(p))
    roles = kernel_roles(evolving := evolution_kernel(p))
    matter: Callable[[Array], Array] = partial(_given, p, profiles, roles)
    conformal_factor = profile.star.conformal_factor if profile.star else None
    if p.is_areal:
        try:
            matter, conformal_factor, zones = isotropic(p, profile, matter)
        except NumericalError:
            raise too_strong(p, _NO_AREAL_SLICE) from None
        profile = replace(profile, zones=zones)
    zones = profile.zones
    if bare_mass := p.puncture_mass:
        length = p.mass_length(bare_mass)
        hole = Zone(max(profile.extent, 2 * length), min(profile.width, length))
        zones = (hole, *zones) if profile.scale else (Zone(12 * length, length),)
    needed = covering(zones)
    extent, width = max(zone.extent for zone in zones), min(zone.width for zone in needed)
    envelope = _envelope(matter, needed) if p.time.past_horizon or p.output.infinity else 0.0
    # The even spacing reaches as far as waves are recorded. For null infinity it reaches twice as
    # far, since cells have doubled by the knee, which would damp the short waves of a strong run.
    layout = layout_for(
        p, reaching(zones, max([2 * envelope * p.output.infinity, *p.output.radii]))
    )
    require_memory(evolving, layout.size)
    grid = layout.grid(layout.size)
    r = grid.r[:-1]
    _check_resolution(p, profile, r)

    given = _with_infinity(_with_geometry(p, matter(r), conformal_factor, r))
    fields, adm_mass = _solved(p, grid, given, conformal_factor, extent)
    fields[roles.lapse] = np.ones(len(grid))
    if profile.star:
        fields[roles.lapse][:-1] += profile.star.lapse(r)[0]
    elif p.initial.lapse == "pre-collapsed":
        fields[roles.lapse] = np.exp(-2 * fields[roles.conformal_factor])
    numbers = dict(profile.star.numbers) if profile.star and len(p.parts) == 1 else {}
    if profile.star and (surface := profile.star.surface) and not numbers:
        exponent = resample(r, fields[roles.conformal_factor][:-1], np.array([surface]), 6)
        numbers["radius"] = surface * float(np.exp(2 * exponent[0]))
    adm_mass = numbers.get("adm_mass", adm_mass)
    frequency = profile.star.frequency if profile.star else None
    scales = Scales(layout, extent, width, frequency, adm_mass, envelope=envelope)
    scales = replace(scales, zones=tuple(needed), arrival=last_arrival(zones))
    return InitialData(replace(scales, numbers=numbers), fields)
