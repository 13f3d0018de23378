"""Small perturbations that go as e^{λt}, from the generated Jacobian."""

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.sparse import csc_array, eye_array, kron

from ..errors import InputError
from ..io.claims import claimed, refuse_overwriting
from ..io.record import Variable, plain
from ..io.result import Result, save
from ..numerics.arrays import Array
from ..numerics.newton import Bound
from ..numerics.problem import Problem
from ..numerics.spectrum import fastest_growing, jacobian_matrix, nearest_modes
from ..parameters.model import Parameters
from ..parameters.writing import stored
from ..spacetime.spacetime import Spacetime
from ..toolkit.recorder import named_axes
from ..toolkit.rules import Rules
from ..toolkit.setups import Setup
from ..toolkit.values import joined, named, real, whole

_CLEAR = 3  # a growth rate must be so many times what the grid's error could give
_STATIONARY = 1e-3  # of the terms that must cancel: the most that may be left of them


def _turning(spacetime: Spacetime, u: Array, rates: Array) -> tuple[Array, float]:
    """What turns the phase of the matter, as a matrix on the fields; and the rate of turning."""
    fields = spacetime.kernel.fields
    generator = np.zeros((len(fields), len(fields)))
    for pair in spacetime.roles.turning:
        a, b = map(fields.index, pair)
        generator[a, b], generator[b, a] = -1, 1
    turned = generator @ u
    return generator, float((turned * rates).sum() / ((turned**2).sum() or 1))


def _spacetime(p: Parameters) -> tuple[Problem, Array, csc_array, Array, dict[str, Any]]:
    """About the first slice. A star whose phase turns is at rest in a frame that turns with it."""
    p.require_spherical("modes")
    spacetime, start = Spacetime.begin(p)
    problem, u = spacetime.problem(start.u.shape[1]), start.u
    rates = problem.pattern.mass * problem.residual(u, 0)
    generator, frequency = _turning(spacetime, u, rates)
    turning = kron(eye_array(u.shape[1]), generator) * problem.pattern.mass.T.reshape(-1, 1)
    matrix = csc_array(jacobian_matrix(problem, u) - frequency * turning)
    about = {"frequency": frequency, "adm_mass": spacetime.scales.adm_mass}
    return (
        problem,
        u,
        matrix,
        rates - frequency * generator @ u,
        about | {"width": spacetime.scales.width},
    )


def _setup(system: Any, grid: Any, background: Any, parameters: Any) -> Setup:
    if isinstance(system, Setup):
        return system.changed(named(parameters, "parameters"))
    if isinstance(background, Result):  # its last snapshot
        parameters = background.parameters | named(parameters, "parameters")
        kernel = Setup(system, grid).kernel
        names = joined(dict.fromkeys((entry.name for entry in kernel.inputs), 0))
        if lacking := [name for name in names if name not in background]:
            raise InputError(f"the background has no field {lacking[0]}")
        system, background = (
            kernel,
            {name: background._variables[name].values[-1:][0] for name in names},
        )
        parameters = {k: v for k, v in parameters.items() if k in kernel.parameters}
    return Setup(system, grid, background, parameters=parameters)


def modes(
    system: Any,
    grid: Any = None,
    background: Mapping[Any, Any] | Result | None = None,
    *,
    count: int = 6,
    near: complex | None = None,
    parameters: Mapping[Any, float] | None = None,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
) -> Result:
    """The `count` eigenvalues λ nearest to `near`, the nearest first, and their modes.

    For a `System` or a `Setup`, `near` is 0 and the background zero unless they are given. For the
    `Parameters` of a spacetime the background is its first slice, which must be stationary, and
    without `near` the result is the one mode that grows fastest, if any does.
    """
    if (count := whole(count, "count")) < 1:
        raise InputError(f"count must be at least 1, not {count}")
    try:
        target = complex(0 if near is None else near)
    except (TypeError, ValueError):
        raise InputError(f"near must be a number, not {near!r}") from None
    real(abs(target), "near")
    with claimed(output) as path:
        refuse_overwriting(path, force)
        if isinstance(system, Parameters):
            if not (grid is background is parameters is None):
                raise InputError("the Parameters of a spacetime hold its grid and background")
            problem, u, matrix, rates, about = _spacetime(system)
            values, width = stored(system), about.pop("width")
        else:
            rules = Rules(_setup(system, grid, background, parameters))
            problem = rules.problem((u := rules.begin().u).shape[1])
            matrix, about, values, width = jacobian_matrix(problem, u), {}, dict(rules.values), None
            rates = problem.pattern.mass * problem.residual(u, 0)
        if not problem.kernel.evolved:
            raise InputError("the system has no evolution equations, and so no modes")
        about["largest_rate"] = abs(rates).max()
        if width and about["largest_rate"] * width > _STATIONARY * np.ptp(u, axis=1).max():
            raise InputError(
                "the first slice is not stationary, so it has no modes: its fields change at rates "
                f"of up to {about['largest_rate']:.2g}. Its lapse must be the static one too"
            )
        if width and near is None:
            # The family of stars is a double zero, which their error splits by its square root.
            error = about["largest_rate"] / width / max(np.ptp(u, axis=1).max(), 1e-300)
            found = fastest_growing(matrix, problem.pattern.mass, 1 / width, _CLEAR * error**0.5)
        else:
            found = nearest_modes(matrix, problem.pattern.mass, count, target)
        result = _result(problem, *found, about, values)
        return save(result, path) if path else result


def _result(
    problem: Bound,
    eigenvalues: Array,
    vectors: Array,
    about: dict[str, Any],
    values: dict[str, Any],
) -> Result:
    """A complex field changes by a·e^{λt} + conj(b·e^{λt}); b is stored as NAME_conjugate."""
    kernel, axes = problem.kernel, [along.r for along in problem.grid.axes]
    axes[0] = axes[0][np.isfinite(axes[0])]  # a radial grid ends at infinity
    sizes = list(map(len, axes))
    rows = dict(zip(kernel.fields, vectors[:, :, : math.prod(sizes)].swapaxes(0, 1), strict=True))
    mirrored = joined(
        {name: -row if name.endswith("/im") else row for name, row in rows.items() if "/" in name}
    )
    shapes = joined(rows) | {f"{name}_conjugate": row for name, row in mirrored.items()}
    flat = np.hstack(list(shapes.values()))
    peaks = np.take_along_axis(flat, abs(flat).argmax(axis=1)[:, None], 1)
    variables = {
        "eigenvalue": Variable(("mode",), eigenvalues, "λ, of exp(λt)"),
        **{x: Variable((x,), r) for x, r in zip(kernel.coordinates, axes, strict=True)},
        **{
            name: Variable(("mode", *kernel.coordinates), (row / peaks).reshape(len(row), *sizes))
            for name, row in shapes.items()
        },
    }
    about |= {
        "count": len(eigenvalues),
        **named_axes(kernel.coordinates),
        "kernel_hash": kernel.hash,
    }
    return Result("modes", plain(about), values, None, variables, {"is_polar": kernel.is_polar})
