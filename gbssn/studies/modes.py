"""Small perturbations that go as e^{λt}, from the generated Jacobian."""

import math
import os
import warnings
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from scipy.sparse import csc_array, eye_array, kron

from ..errors import InputError, ParameterWarning
from ..evolution.grids import resolution
from ..io.claims import claimed, refuse_overwriting
from ..io.store.record import Variable, plain
from ..io.store.result import Result, save
from ..numerics.arrays import Array
from ..numerics.line.problem import LineProblem
from ..numerics.linear.blas import one_blas_thread
from ..numerics.linear.mode_checks import FinerGrid, interpolated, smooth_modes
from ..numerics.linear.spectrum import fastest_growing, jacobian_matrix, nearest_modes
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from ..parameters.reading import changed
from ..parameters.writing import stored
from ..spacetime.rules.spacetime import Spacetime
from ..toolkit.domains import cells_of, with_cells
from ..toolkit.recorder import named_axes
from ..toolkit.rules import Rules
from ..toolkit.setups import Setup
from ..toolkit.values import face_values, joined, named, real, whole

_FINER = 1.5, 1.25  # the second grid, which gives the errors: of a line, and of a box
_CLEAR = 3  # a growth rate must be so many times what the grid's error could give
_STATIONARY = 1e-3  # of the terms that must cancel: the most that may be left of them


def _turning(spacetime: Spacetime, u: Array, rates: Array) -> tuple[Array, float]:
    """Return the matrix on the fields that turns the matter's phase, and the rate of turning."""
    fields = spacetime.kernel.fields
    generator = np.zeros((len(fields), len(fields)))
    for pair in spacetime.roles.turning:
        a, b = map(fields.index, pair)
        generator[a, b], generator[b, a] = -1, 1
    turned = generator @ u
    return generator, float((turned * rates).sum() / ((turned**2).sum() or 1))


def _spacetime(p: Parameters) -> tuple[LineProblem, Array, csc_array, Array, dict[str, Any]]:
    """Linearize about the first slice, in a frame that turns with the phase of a star."""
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
        names = {name: 0 for name in names if name not in face_values(kernel)}
        if lacking := [name for name in names if name not in background]:
            raise InputError(f"the background has no field {lacking[0]}")
        system, background = (
            kernel,
            {name: background._variables[name].values[-1:][0] for name in names},
        )
        parameters = {k: v for k, v in parameters.items() if k in kernel.parameters}
    return Setup(system, grid, background, parameters=parameters)


def _finer_setup(setup: Setup, problem: Problem, u: Array) -> FinerGrid:
    """Repeat a problem on a finer grid. Values that exist only at the points are interpolated."""
    ratio, domain = _FINER[len(problem.grid.axes) > 1], setup.grid
    if isinstance(domain, Parameters):
        finer = setup.replaced({"grid": changed(domain, resolution(domain, ratio))})
    else:
        ratio = (cells := math.ceil(ratio * cells_of(domain))) / cells_of(domain)
        finer = setup.replaced({"grid": with_cells(domain, cells)})
    kernel, layout = setup.kernel, finer.layout()
    old = np.vstack([u, problem.given]) + np.array([[entry.offset] for entry in kernel.inputs])
    axes, least = layout.grid(layout.size).axes, old.min(axis=1, keepdims=True)
    # Beside a jump the polynomial overshoots, and could turn a conductivity negative.
    new = np.maximum(interpolated(old, problem, axes), np.where(least > 0, least / 2, -np.inf))
    rows = zip(kernel.inputs, new.reshape(len(new), *map(len, axes)), strict=True)
    arrays = {
        name: values
        for name, values in joined({entry.name: row for entry, row in rows}).items()
        if np.ndim(setup.initial.get(name, 0)) or name in face_values(kernel)
    }
    rules = Rules(finer.replaced({"initial": {**setup.initial, **arrays}}))
    other = rules.problem((v := rules.begin().u).shape[1])
    return FinerGrid(problem, other, jacobian_matrix(other, v), ratio)


def _of_setup(setup: Setup, count: int, near: complex) -> Result:
    rules = Rules(setup)
    if not rules.kernel.evolved:
        raise InputError("the system has no evolution equations, and so no modes")
    problem = rules.problem((u := rules.begin().u).shape[1])
    mass, finer = problem.pattern.mass, cache(lambda: _finer_setup(setup, problem, u))
    errors: dict[bytes, float] = {}

    def true_modes(value: complex, found: Array) -> Array:
        kept = []
        for mode in smooth_modes(problem, found):
            errors[mode.tobytes()], persists = finer().compared(value, mode)
            kept += [mode] * persists
        return np.array(kept)

    values, shapes = nearest_modes(jacobian_matrix(problem, u), mass, count, near, true_modes)
    if len(values) < count:
        message = (
            f"this grid resolves only {len(values)} modes near {near:.4g}, and {count} are asked "
            "for: use more cells"
        )
        warnings.warn(message, ParameterWarning, stacklevel=3)
    about = {"largest_rate": abs(mass * problem.residual(u, 0)).max()}
    found = values, [errors[mode.tobytes()] for mode in shapes], shapes
    return _result(problem, *found, about, dict(rules.values))


def _of_spacetime(p: Parameters, count: int, near: complex | None) -> Result:
    problem, u, matrix, rates, about = _spacetime(p)
    mass, width, span = problem.pattern.mass, about.pop("width"), np.ptp(u, axis=1).max()
    about["largest_rate"] = abs(rates).max()
    if about["largest_rate"] * width > _STATIONARY * span:
        raise InputError(
            "the first slice is not stationary, so it has no modes: its fields change at rates "
            f"of up to {about['largest_rate']:.2g}. Its lapse must be the static one too"
        )
    if near is None:
        # The family of stars is a double zero, which their error splits by its square root.
        error = about["largest_rate"] / width / max(span, 1e-300)
        values, shapes = fastest_growing(matrix, mass, 1 / width, _CLEAR * error**0.5)
    else:
        values, shapes = nearest_modes(matrix, mass, count, near, lambda _, found: found)
    errors = []
    if len(values):
        other, _, matrix, *_ = _spacetime(changed(p, resolution(p, _FINER[0])))
        finer = FinerGrid(problem, other, matrix, _FINER[0])
        errors = [finer.compared(*pair)[0] for pair in zip(values, shapes, strict=True)]
    return _result(problem, values, errors, shapes, about, stored(p))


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
    """Return the `count` eigenvalues λ nearest to `near`, with their errors and their modes.

    For a `System` or a `Setup`, `near` is 0 and the background zero unless they are given. For the
    `Parameters` of a spacetime the background is its first slice, which must be stationary, and
    without `near` the result is the one mode that grows fastest, if any does.

        found = modes(heat, Interval(0, 1, 50), count=3)
        print(found["eigenvalue"], found["eigenvalue_error"])
    """
    if (count := whole(count, "count")) < 1:
        raise InputError(f"count must be at least 1, not {count}")
    try:
        target = complex(0 if near is None else near)
    except (TypeError, ValueError):
        raise InputError(f"near must be a number, not {near!r}") from None
    real(abs(target), "near")
    with claimed(output) as path, one_blas_thread():
        refuse_overwriting(path, force)
        if isinstance(system, Parameters):
            if not (grid is background is parameters is None):
                raise InputError("the Parameters of a spacetime hold its grid and background")
            result = _of_spacetime(system, count, None if near is None else target)
        else:
            result = _of_setup(_setup(system, grid, background, parameters), count, target)
        return save(result, path) if path else result


def _result(
    problem: Problem,
    eigenvalues: Array,
    errors: list[float],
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
        "eigenvalue_error": Variable(("mode",), np.array(errors, float), "of λ, from a finer grid"),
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
