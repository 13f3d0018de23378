"""Find the small perturbations that go as e^{λt}, from the generated Jacobian."""

import math
import os
import warnings
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from ..errors import InputError, ParameterWarning
from ..io.claims import claimed, refuse_overwriting
from ..io.store.record import Variable, plain
from ..io.store.result import Result, save
from ..numerics.arrays import Array
from ..numerics.linear.blas import one_blas_thread
from ..numerics.linear.mode_checks import smooth_modes
from ..numerics.linear.spectrum import fastest_growing, nearest_modes
from ..numerics.problem import Problem
from ..parameters.model import Parameters
from ..parameters.writing import stored
from ..spacetime.data.hydrostatic import solved_star
from ..spacetime.data.pulsations import radial_modes
from ..toolkit.recorder import named_axes
from ..toolkit.setups import Setup
from ..toolkit.values import as_complex, by_name, face_values, input_names, integer, real
from .subjects.kinds import subject_of
from .subjects.subject import Subject

_STAR_CELLS, _MOST_PULSATIONS = (1000, 1400, 2000, 2800, 8000), 100


def _setup(system: Any, grid: Any, background: Any, parameters: Any) -> Setup:
    if isinstance(system, Setup):
        return system.changed(by_name(parameters, "parameters"))
    if isinstance(background, Result):  # Its last snapshot is taken.
        parameters = background.parameters | by_name(parameters, "parameters")
        kernel = Setup(system, grid).kernel
        names = [name for name in input_names(kernel) if name not in face_values(kernel)]
        if lacking := [name for name in names if name not in background]:
            raise InputError(f"the background has no field {lacking[0]}")
        system = kernel
        background = {name: background.variables[name].values[-1:][0] for name in names}
        parameters = {k: v for k, v in parameters.items() if k in kernel.parameters}
    return Setup(system, grid, background, parameters=parameters)


def _pulsations(p: Parameters, count: int, near: complex | None) -> Result:
    """Return the radial modes of a fluid star. A stable one has λ = iω, an unstable one λ > 0."""
    if len(p.parts) > 1 or any(x for name, x in p.data_options.items() if name != "amplitude"):
        raise InputError("modes needs a fluid star alone, without a perturbation or a velocity")
    if count > _MOST_PULSATIONS:
        raise InputError(
            f"a star's modes are limited to {_MOST_PULSATIONS}, and {count} are asked for"
        )
    star, sought = solved_star(p), count if near is None else _MOST_PULSATIONS
    *coarser, (squares, radii, shapes) = (radial_modes(star, sought, n) for n in _STAR_CELLS)
    values = np.sqrt(-squares + 0j)
    # Where the adiabatic index jumps, the convergence is irregular, so several grids are compared.
    errors = np.max([abs(values - np.sqrt(-rough + 0j)) for rough, _, _ in coarser], axis=0)
    kept = np.arange(count) if near is None else np.argsort(abs(values - near))[:count]
    variables = {
        "eigenvalue": Variable(("mode",), values[kept], "λ, of exp(λt)"),
        "eigenvalue_error": Variable(("mode",), errors[kept], "of λ, from coarser grids"),
        "r": Variable(("r",), radii, "areal radius"),
        "displacement": Variable(("mode", "r"), shapes[kept] + 0j, "over that of the surface"),
    }
    if unit := p.physical_units.get("khz"):
        variables["frequency_khz"] = Variable(("mode",), unit * values[kept].imag, "ω/2π in kHz")
        variables["frequency_khz_error"] = Variable(("mode",), unit * errors[kept])
    about = {**star.numbers, "count": count, **named_axes(("r",))}
    return Result("modes", plain(about), stored(p), None, variables, {"is_polar": False})


def _modes(subject: Subject, count: int, near: complex | None) -> Result:
    linear = subject.linearized()
    problem, matrix, mass = linear.problem, linear.matrix, linear.problem.mass
    finer, errors = cache(lambda: subject.on_finer_grid(linear)), dict[bytes, float]()

    def resolved(value: complex, found: Array) -> Array:
        kept = []
        for mode in smooth_modes(problem, found):
            errors[mode.tobytes()], persists = finer().compared(value, mode)
            kept += [mode] * persists
        return np.array(kept)

    if linear.growth and near is None:
        values, shapes = fastest_growing(matrix, mass, *linear.growth)
    elif linear.growth:  # A spacetime's modes reach into the sponge, where none is resolved.
        values, shapes = nearest_modes(matrix, mass, count, near or 0, lambda _, found: found)
    else:
        values, shapes = nearest_modes(matrix, mass, count, near or 0, resolved)
        if len(values) < count:
            message = (
                f"this grid resolves only {len(values)} modes near {near or 0j:.4g}, and {count} "
                "are asked for: use more cells"
            )
            warnings.warn(message, ParameterWarning, stacklevel=3)
    found = [
        errors.get(mode.tobytes()) or finer().compared(value, mode)[0]
        for value, mode in zip(values, shapes, strict=True)
    ]
    return _result(problem, values, found, shapes, linear.summary, subject.values)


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

    Args:
        system: A `System`, a `Setup`, or the `Parameters` of a spacetime whose first slice is
            stationary.
        grid: The grid of a `System`.
        background: The solution about which a `System` is linearized: values for its fields, or a
            `Result`, whose last snapshot is taken. The default is zero.
        count: How many modes to find.
        near: The default is 0. For a spacetime the default is to find the one mode that grows
            fastest, if any does; and for a fluid star, its lowest radial modes.
        parameters: Values of the system's parameters.
        output: The result file.
        force: Overwrite an existing `output`.

    Returns:
        A `Result` with the arrays `eigenvalue` and `eigenvalue_error`, and each field's modes.

    Example:
        >>> found = gbssn.modes(heat, gbssn.Interval(0, 1, 50), count=3)
        >>> found["eigenvalue"], found["eigenvalue_error"]
    """
    if (count := integer(count, "count")) < 1:
        raise InputError(f"count must be at least 1, not {count}")
    try:
        target = complex(0 if near is None else near)
    except (TypeError, ValueError):
        raise InputError(f"near must be a number, not {near!r}") from None
    real(abs(target), "near")
    with claimed(output) as path, one_blas_thread():
        refuse_overwriting(path, force)
        if not isinstance(system, Parameters):
            system = _setup(system, grid, background, parameters)
        elif not (grid is background is parameters is None):
            raise InputError("the Parameters of a spacetime hold its grid and background")
        wanted = count, None if near is None else target
        if isinstance(system, Parameters) and any(
            part.data.is_hydrostatic for part in system.parts
        ):
            result = _pulsations(system, *wanted)
        elif (subject := subject_of(system)).kernel.has_stages:
            raise InputError(
                "of systems with conservation laws or pointwise fields, only a fluid star has modes"
            )
        else:
            result = _modes(subject, *wanted)
        return save(result, path) if path else result


def _result(
    problem: Problem,
    eigenvalues: Array,
    errors: list[float],
    vectors: Array,
    about: dict[str, Any],
    values: dict[str, Any],
) -> Result:
    """Return the result. A complex field changes by a·e^{λt} + conj(b·e^{λt}).

    The mode a is stored under the field's name, and b as NAME_conjugate.
    """
    kernel, axes = problem.kernel, [along.r for along in problem.grid.axes]
    axes[0] = axes[0][np.isfinite(axes[0])]  # A radial grid ends at infinity.
    sizes = list(map(len, axes))
    rows = dict(zip(kernel.fields, vectors[:, :, : math.prod(sizes)].swapaxes(0, 1), strict=True))
    mirrored = as_complex(
        {name: -row if name.endswith("/im") else row for name, row in rows.items() if "/" in name}
    )
    shapes = as_complex(rows) | {f"{name}_conjugate": row for name, row in mirrored.items()}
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
