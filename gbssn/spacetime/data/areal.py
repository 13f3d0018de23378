"""Transform initial data from the areal radius to the isotropic one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import NumericalError
from ...evolution.grids import Zone, covering, log_layout
from ...numerics.arrays import Array
from ...numerics.line.problem import LineProblem
from ...numerics.stepping.newton import solve_constraints
from ...parameters.model import Parameters
from ..kernels import initial_kernel, kernel_parameters
from .curves import Curve, spline
from .profiles import Profile

_SPACING = 0.04  # At sixth order this spacing leaves errors near round-off.
_SHORTEST_STRIDE = 1e-3


class Isotropic(NamedTuple):
    given: Callable[[Array], Array]  # This maps radii to the rows that the constraints need.
    conformal_factor: Curve  # This is ψ − 1.
    zones: tuple[Zone, ...]


def _continued(problem: LineProblem, given: Array) -> Array:
    """Solve the constraints by continuation in the amplitude, starting from flat space.

    A solution counts only if its isotropic radius rises with the areal one.
    """
    u, done, stride = np.zeros(problem.shape), 0.0, 1.0
    radius = problem.kernel.diagnostics.index("isotropic_r")
    while done < 1:
        if stride < _SHORTEST_STRIDE:
            raise NumericalError("no slice holds these data")
        problem.give((share := min(done + stride, 1.0)) * given)
        try:
            trial = solve_constraints(problem, u)
            r = problem.diagnostics(trial, 0)[radius, :-1]
            is_valid = trial[0].min() > -1 and (np.diff(r) > 0).all()
        except NumericalError:
            is_valid = False
        u, done, stride = (trial, share, 1.5 * stride) if is_valid else (u, done, stride / 2)
    return u


def isotropic(p: Parameters, profile: Profile, data: Callable[[Array], Array]) -> Isotropic:
    """Return the data as functions of the isotropic radius.

    `data` gives the matter at any areal radii, and the constraints then say at which r each of them
    lies.
    """
    layout = log_layout(covering(profile.zones), 1e-3, _SPACING)
    grid, kernel = layout.grid(layout.size), initial_kernel(p, areal=True)
    problem = LineProblem(kernel, grid, kernel_parameters(p, kernel))
    u = _continued(problem, np.pad(data(grid.r[:-1]), ((0, 0), (0, 1))))
    found = dict(zip(kernel.diagnostics, problem.diagnostics(u, 0)[:, :-1], strict=True))
    r = found["isotropic_r"]
    curves = [
        spline(r, found[f"isotropic_{entry.name}"], entry.parity == "odd")
        for entry in kernel.inputs[len(kernel.fields) :]
    ]

    def in_isotropic_radius(zone: Zone) -> Zone:
        inside = max(zone.extent - 2 * zone.width, 0)
        inner, outer = np.interp([inside, zone.extent], grid.r[:-1], r).tolist()
        return zone._replace(
            extent=outer, width=zone.width * (outer - inner) / (zone.extent - inside)
        )

    return Isotropic(
        lambda at: np.array([curve(at)[0] for curve in curves]),
        spline(r, u[0, :-1]),
        tuple(map(in_isotropic_radius, profile.zones)),
    )
