"""Solve the Hamiltonian constraint for ψ on an axisymmetric slice that is at rest."""

from copy import copy
from dataclasses import replace
from functools import cache

import numpy as np

from ...errors import InputError
from ...evolution.grids import LogLayout, Zone, covering, log_layout
from ...numerics.arrays import Array
from ...numerics.kernel import Kernel
from ...numerics.memory import require_bytes
from ...numerics.polar.harmonics import angles
from ...numerics.polar.problem import PolarProblem
from ...parameters.model import Parameters
from ..data.initial import NO_SOLUTION, InitialData, too_strong
from ..data.survey import last_arrival
from ..kernels import evolution_kernel, kernel_parameters, scaled_options
from ..roles import kernel_roles
from ..state import Scales
from .seeds import free_data, grid_zones, zones

# The constraint is solved on a grid this much finer. An odd factor keeps the run's own points.
_FINER = 3
_NUDGE, _TOLERANCE, _MOST_STEPS = 1e-7, 1e-13, 40
_SLOW = 0.2  # A Jacobian is reused while each update is under this share of the last.
_STALLED = 0.8  # A tiny update that exceeds this share of the last is round-off.
_FAR = slice(-40, -10)  # The ADM mass is read from ψ at these points.
# These are the bytes per point for the kernel's arrays, and for each ray in the banded matrix.
_BYTES, _BAND_BYTES = 2000, 320


@cache
def _accurate_at_infinity(kernel: Kernel) -> Kernel:
    """Return the kernel with a higher degree of extrapolation at infinity.

    An elliptic equation carries an error from there to every point, unlike a wave equation.
    """
    accurate = copy(kernel)
    accurate.right = kernel.right._replace(degree=max(kernel.right.degree, kernel.order - 1))
    return accurate


class _Constraint:
    def __init__(self, problem: PolarProblem, u: Array) -> None:
        self.problem, self.u, kernel = problem, u, problem.kernel
        self.phi = u[kernel.fields.index(kernel_roles(kernel).conformal_factor), :, :-1]

    def measured(self, name: str) -> Array:
        row = self.problem.kernel.diagnostics.index(name)
        return self.problem.diagnostics(self.u, 0)[row, :, :-1]

    def _jacobian(self, defect: Array) -> Array:
        """Return the derivative of the constraint by ψ, in LAPACK's banded storage.

        It is taken by finite differences, and shells that share no stencil are perturbed together.
        """
        (count, n), kernel = self.phi.shape, self.problem.kernel
        reach = max(kernel.order // 2, kernel.right.degree - 1)
        half, kept = (reach + 1) * count - 1, self.phi.copy()
        bands, (rays, shells) = np.zeros((2 * half + 1, count * n)), np.indices((count, n))
        for ray, first in np.ndindex(count, period := 2 * reach + 1):
            self.phi[ray, first::period] += _NUDGE
            change = (self.measured("hamiltonian") - defect) / _NUDGE
            self.phi[:] = kept
            nudged = shells + (first - shells + reach) % period - reach
            real = (nudged >= 0) & (nudged < n)
            rows, columns = (shells * count + rays)[real], nudged[real] * count + ray
            bands[half + rows - columns, columns] = change[real]
        return bands / np.exp(kept).T.ravel()

    def solve(self) -> bool:
        """Run Newton's method in ψ, and return whether it converged.

        The constraint is linear in ψ unless the matter has a potential.
        """
        from scipy.linalg.lapack import dgbtrf, dgbtrs

        factors, last = None, np.inf
        for _ in range(_MOST_STEPS):
            defect = self.measured("hamiltonian")
            if factors is None:
                half = len(bands := self._jacobian(defect)) // 2
                *factors, _ = dgbtrf(np.pad(bands, ((half, 0), (0, 0))), half, half)
            step = dgbtrs(factors[0], half, half, defect.T.ravel(), factors[1])[0]
            share = -step.reshape(self.phi.T.shape).T / np.exp(self.phi)
            if not share.min() > -1:
                return False
            self.phi += np.log1p(share)
            # The tolerance is relative, so that weak data keep their digits.
            size, allowed = abs(share).max(), _TOLERANCE * min(10 * abs(self.phi).max(), 1)
            is_round_off = _STALLED * last < size < 100 * _TOLERANCE
            if size <= allowed or _SLOW * last < size < 100 * allowed or is_round_off:
                return True
            factors, last = factors if size < _SLOW * last else None, size
        return False

    @property
    def adm_mass(self) -> float:
        """The ADM mass, from the angular mean of ψ far out, which is 1 + M/2r + …"""
        psi = angles(len(self.phi)).weights @ np.expm1(self.phi[:, _FAR])
        fit = np.polynomial.Polynomial.fit(1 / self.problem.grid.r[:-1][_FAR], psi, 2)
        return float(2 * fit.deriv()(0))


def _layout(p: Parameters, of_data: list[Zone]) -> LogLayout:
    layout = log_layout(grid_zones(p, of_data), p.grid.core, p.grid.spacing, p.grid.points)
    if layout.size < (fewest := p.angles + 16):
        raise InputError(f"{p.angles} angles need {fewest} radial points: refine the grid")
    points = layout.size * p.angles
    require_bytes(points, (_BYTES + _BAND_BYTES * p.angles) * _FINER * points)
    return layout


# Data that are too strong are refused with a message.
@np.errstate(over="ignore", invalid="ignore")
def initial_data(p: Parameters) -> InitialData:
    kernel, of_data = evolution_kernel(p), zones(p)
    layout, count = _layout(p, of_data), p.angles
    fine = replace(layout, spacing=layout.spacing / _FINER, size=_FINER * layout.size - _FINER // 2)
    grid, theta, roles = fine.grid(fine.size), angles(count).theta, kernel_roles(kernel)
    u = np.zeros((len(kernel.fields), count, len(grid)))
    fields = dict(zip(kernel.fields, u, strict=True))
    rho, z = (np.outer(f(theta), grid.r[:-1]) for f in (np.sin, np.cos))
    for name, values in free_data(p, rho, z).items():
        fields[name][:, :-1] = values
    fields[roles.lapse][:] = 1

    unscaled = scaled_options(p, adm_mass=1, width=1)  # No constraint depends on these options.
    options = kernel_parameters(p, kernel, unscaled)
    constraint = _Constraint(PolarProblem(_accurate_at_infinity(kernel), grid, options, count), u)
    for name, defined in kernel.roles["defined"].items():
        fields[name][:, :-1] -= constraint.measured(defined)
    if not p.data.is_exact and not constraint.solve():
        raise too_strong(p, NO_SOLUTION)
    if p.initial.lapse == "pre-collapsed":
        fields[roles.lapse][:] = np.exp(-2 * fields[roles.conformal_factor])
    fields = {name: values[:, _FINER // 2 :: _FINER] for name, values in fields.items()}
    extent, width = max(z.extent for z in of_data), min(z.width for z in covering(of_data))
    scales = Scales(layout, extent, width, None, constraint.adm_mass, arrival=last_arrival(of_data))
    return InitialData(scales, fields)
