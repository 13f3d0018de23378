"""Solve the Hamiltonian constraint for ψ on an axisymmetric slice that is at rest."""

from collections.abc import Callable
from copy import copy
from functools import cache, partial

import numpy as np

from ...errors import InputError
from ...evolution.grids import Zone, covering, log_layout
from ...numerics.arrays import Array
from ...numerics.kernel import Kernel
from ...numerics.linear.krylov import ConjugateResiduals
from ...numerics.memory import require_bytes
from ...numerics.polar.angles import Angles
from ...numerics.polar.problem import PolarProblem, harmonics_of
from ...parameters.model import Parameters
from ..data.initial import NO_SOLUTION, InitialData, too_strong
from ..data.survey import last_arrival
from ..kernels import evolution_kernel, kernel_parameters, scaled_options
from ..roles import kernel_roles
from ..state import Focus, Scales
from .focus import on_hole
from .grids import PolarGrid
from .seeds import free_data, grid_zones, zones

# The constraint is solved on a grid this much finer. An odd factor keeps the run's own points.
_FINER = 3
_PERTURBATION, _TOLERANCE, _MOST_STEPS = 1e-7, 1e-13, 40
_LINEAR_TOLERANCE = 1e-3
_PROBED_RAYS = 4  # The matrices of flat space are measured on this many rays.
_STALLED = 0.2  # A tiny update that exceeds this share of the last is round-off.
_FAR = slice(-40, -10)  # The ADM mass is read from ψ at these points.
# Waves are extracted at this many masses, and at least this many times the extent of the data.
_TUBE_MASSES, _TUBE_EXTENTS = 30, 6
_WAVE_WIDTHS = 2.5  # On their way there, cells may be this much larger than in the data.
_BYTES = 2500  # The kernel's arrays and the Krylov vectors take this many bytes for each point.


@cache
def _accurate_at_infinity(kernel: Kernel) -> Kernel:
    """Return the kernel with a higher degree of extrapolation at infinity.

    An elliptic equation carries an error from there to every point, unlike a wave equation.
    """
    accurate = copy(kernel)
    accurate.right = kernel.right._replace(degree=max(kernel.right.degree, kernel.order - 1))
    return accurate


class _Constraint:
    def __init__(self, on_rays: Callable[[Angles], PolarProblem], angles: Angles, u: Array) -> None:
        self._on_rays, self.problem, self.u = on_rays, on_rays(angles), u
        kernel = self.problem.kernel
        self.phi = u[kernel.fields.index(kernel_roles(kernel).conformal_factor), :, :-1]

    def measured(self, name: str) -> Array:
        row = self.problem.kernel.diagnostics.index(name)
        return self.problem.diagnostics(self.u, 0)[row, :, :-1]

    def _response(self, defect: Array, direction: Array) -> Array:
        """Return the constraint's derivative along a change of ln ψ, by a finite difference."""
        kept, size = self.phi.copy(), _PERTURBATION / (abs(direction).max() or 1)
        self.phi += size * direction
        changed = self.measured("hamiltonian")
        self.phi[:] = kept
        return (changed - defect) / size

    def _stiffness(self, defect: Array) -> Array:
        """Return the constraint's response to the shortest radial wave, at each point."""
        return abs(self._response(defect, (-1.0) ** np.arange(self.phi.shape[1])))

    @property
    def _modes(self) -> tuple[Array, Array, Array]:
        kernel = self.problem.kernel
        return harmonics_of(
            kernel, kernel_roles(kernel).conformal_factor, self.problem.angles
        ).modes

    def _bands(self, reach: int) -> Array:
        """Return each harmonic's matrix in LAPACK's band storage, over the `_stiffness`.

        The slice must be spherical, so that the harmonics do not mix. They are then all probed at
        once, on shells that share no stencil.
        """
        (count, n), (_, forward, backward) = self.phi.shape, self._modes
        stiffness = self._stiffness(defect := self.measured("hamiltonian"))
        bands, shells = np.zeros((3 * reach + 1, count, n)), np.arange(n)
        for first in range(period := 2 * reach + 1):
            probe = np.outer(backward.sum(axis=1), shells % period == first)
            change = forward @ (self._response(defect, probe) / stiffness)
            probed = shells + (first - shells + reach) % period - reach
            real = (probed >= 0) & (probed < n)
            bands[2 * reach + (shells - probed)[real], :, probed[real]] = change.T[real]
        return bands

    def _flat_solver(self) -> Callable[[Array], Array]:
        """Return a solver of the constraint linearized about flat space, over its `_stiffness`.

        A harmonic's matrix is linear in l(l + 1) there, so those of a few rays give them all.
        """
        from scipy.linalg.lapack import dgbtrf, dgbtrs

        kernel, (degrees, forward, backward) = self.problem.kernel, self._modes
        u = np.zeros((len(self.u), _PROBED_RAYS, self.u.shape[2]))
        u[kernel.fields.index(kernel_roles(kernel).lapse)] = 1
        reach = max(kernel.order // 2, kernel.right.degree - 1)
        few = _Constraint(self._on_rays, Angles(_PROBED_RAYS), u)._bands(reach)
        monopole, quadrupole = few[:, :1], few[:, 1:2]
        bands = monopole + (degrees * (degrees + 1) / 6)[:, None] * (quadrupole - monopole)
        factors, pivots, _ = dgbtrf(bands.reshape(len(bands), -1), reach, reach)

        def solved(source: Array) -> Array:
            found = dgbtrs(factors, reach, reach, (forward @ source).ravel(), pivots)[0]
            return np.asarray(backward @ found.reshape(source.shape))

        return solved

    def solve(self) -> bool:
        """Run Newton's method in ψ, and return whether it converged.

        The solver of flat space is the preconditioner. The finite differences are of ln ψ.
        """
        flat_solver, last = self._flat_solver(), np.inf

        def product(change: Array) -> Array:
            return flat_solver(weights * self._response(defect, change / psi))

        for _ in range(_MOST_STEPS):
            psi, defect = np.exp(self.phi), self.measured("hamiltonian")
            if last > _LINEAR_TOLERANCE:  # After a smaller update, the old directions still serve.
                weights, krylov = psi / self._stiffness(defect), ConjugateResiduals()
            if not np.isfinite(source := flat_solver(-weights * defect)).all():
                return False
            # The tolerance is relative, so that weak data keep their digits.
            allowed = _TOLERANCE * min(10 * abs(self.phi).max(), 1)
            wanted = max(_LINEAR_TOLERANCE * abs(source).max(), allowed / 10)
            if not (share := krylov.solve(product, source, wanted, _MOST_STEPS) / psi).min() > -1:
                return False
            self.phi += np.log1p(share)
            if (size := abs(share).max()) <= allowed or _STALLED * last < size < 1000 * _TOLERANCE:
                return True
            last = size
        return False

    @property
    def adm_mass(self) -> float:
        """The ADM mass, from the angular mean of ψ far out, which is 1 + M/2r + …"""
        psi = self.problem.angles.weights @ np.expm1(self.phi[:, _FAR])
        fit = np.polynomial.Polynomial.fit(1 / self.problem.grid.r[:-1][_FAR], psi, 2)
        return float(2 * fit.deriv()(0))


def holes_of_data(p: Parameters) -> tuple[float, float] | None:
    """Return the height on the axis and the mass of each hole that the data hold, if any."""
    scales = p.data_values("scales")
    return (float(scales["hole_z"]), float(scales["hole_mass"])) if "hole_z" in scales else None


def first_focus(p: Parameters, plain: PolarGrid) -> Focus | None:
    holes = holes_of_data(p)
    return on_hole(plain, *holes) if holes else None


def _first_grid(p: Parameters, needed: list[Zone]) -> PolarGrid:
    layout = log_layout(needed, p.grid.core, p.grid.spacing, p.grid.points)
    if layout.size < (fewest := 2 * p.angles // 3 + 20):
        raise InputError(f"{p.angles} angles need {fewest} radial points: refine the grid")
    grid = PolarGrid(layout, layout.size, p.angles)
    grid = grid._replace(focus=first_focus(p, grid))
    points = (grid.size + grid.added) * grid.angles.count
    require_bytes(points, _BYTES * _FINER * points)
    return grid


# Data that are too strong are refused with a message.
@np.errstate(over="ignore", invalid="ignore")
def _solved(p: Parameters, own: PolarGrid) -> tuple[dict[str, Array], float]:
    """Return the fields on a run's grid, and their ADM mass."""
    kernel, grid, angles = evolution_kernel(p), own.radial(_FINER), own.angles
    u, roles = np.zeros((len(kernel.fields), angles.count, len(grid))), kernel_roles(kernel)
    fields = dict(zip(kernel.fields, u, strict=True))
    rho, z = (np.outer(f(angles.theta), grid.r[:-1]) for f in (np.sin, np.cos))
    for name, values in free_data(p, rho, z).items():
        fields[name][:, :-1] = values
    fields[roles.lapse][:] = 1

    unscaled = scaled_options(p, adm_mass=1, width=1)  # No constraint depends on these options.
    options = kernel_parameters(p, kernel, unscaled)
    on_rays = partial(PolarProblem, _accurate_at_infinity(kernel), grid, options)
    constraint = _Constraint(on_rays, angles, u)
    for name, defined in kernel.roles["defined"].items():
        fields[name][:, :-1] -= constraint.measured(defined)
    if not p.data.is_exact and not constraint.solve():
        raise too_strong(p, NO_SOLUTION)
    if p.initial.lapse == "pre-collapsed":
        fields[roles.lapse][:] = np.exp(-2 * fields[roles.conformal_factor])
    coarse = {name: values[:, _FINER // 2 :: _FINER] for name, values in fields.items()}
    return coarse, constraint.adm_mass


def initial_data(p: Parameters) -> InitialData:
    evolution_kernel(p)  # This refuses matter that needs spherical symmetry, before its data.
    of_data, envelope = zones(p), 0.0
    extent, width = max(z.extent for z in of_data), min(z.width for z in covering(of_data))
    fields, mass = _solved(p, grid := _first_grid(p, needed := grid_zones(p, of_data)))
    if p.records_infinity:  # The mass decides how far the grid must carry waves.
        envelope = float(f"{max(_TUBE_MASSES * mass, _TUBE_EXTENTS * extent):.2g}")
        wave_zone = Zone(envelope + mass, _WAVE_WIDTHS * width)
        fields, mass = _solved(p, grid := _first_grid(p, covering([*needed, wave_zone])))
    scales = Scales(grid.layout, extent, width, None, mass, envelope, arrival=last_arrival(of_data))
    return InitialData(scales, fields)
