"""Choose adaptive time steps from their errors, and test fixed ones for instability."""

import math
from collections.abc import Sequence

import numpy as np

from ...errors import NumericalError
from ..arrays import Array
from ..box.problem import BoxStepper
from ..compiled.vectors import magnitudes
from ..problem import Problem
from .integrators import INTEGRATORS, Integrator
from .newton import solve_constraints

# A step aims at this share of the tolerance. Few are then rejected, and each rejection makes the
# solution jump as a function of its parameters.
_AIM = 0.3
_FASTEST_GROWTH = 4.0
_ROUND_OFF = 1e-14  # This is a share of the largest field.
_FIRST_STEP = 1e-6  # This is a share of the whole time.
_SUDDEN = 0.3  # A change by this share of a field's size in one step calls for a test.
_MOST_PROBES = 400
_PILOT_STEPS, _PILOT_TOLERANCE = 50, 1e-2


def _excess(
    error: Array, old: Array, new: Array, tolerance: float, is_short: bool, floors: Sequence[float]
) -> float:
    """Return the error in units of the tolerance. A short step ignores fields that are zero."""
    before = magnitudes(old)
    sizes = list(map(max, before, magnitudes(new), floors or before))
    noise = _ROUND_OFF * max(sizes) + 1e-300
    return max(
        wrong / (tolerance * size + noise) if start or not is_short else 0.0
        for wrong, size, start in zip(magnitudes(error), sizes, before, strict=True)
    )


def controlled_step(
    integrator: Integrator,
    problem: Problem,
    u: Array,
    t: float,
    dt: float,
    tolerance: float,
    span: float,
    floors: Sequence[float] = (),
) -> tuple[Array, float, float]:
    """Take a step of `dt`, or less if its error needs that.

    Return the new state, the step's length, and the length to try next. `span` is the time that
    the whole evolution is to last. No field counts as smaller than its entry in `floors`.
    """
    while t + dt > t:
        try:
            new, error = integrator.with_error(problem, u, t, dt)
            excess = _excess(error, u, new, tolerance, dt <= _FIRST_STEP * span, floors)
        except NumericalError:
            excess = math.inf
        factor = (_AIM / (excess + 1e-300)) ** (1 / integrator.error_order)
        if excess <= 1:
            return new, dt, dt * min(factor, _FASTEST_GROWTH)
        dt *= factor if factor > 0.1 else 0.1
    raise NumericalError(
        f"the clock has stopped at t = {t:.10g}: no step is short enough to keep the tolerance, "
        "so the solution may blow up there"
    )


def pulse_response(
    integrator: Integrator, problem: Problem, u: Array, t: float, peak: float
) -> list[float]:
    """Estimate the size of each field's response to a pulse that peaks at the time `peak`.

    The sizes are all zero unless the equations are driven far harder then than they are now.
    """
    now = problem.residual(u, t)
    widths = ((peak - t) * 0.5 ** np.arange(1, 25)).tolist()
    drives = np.array([magnitudes(problem.residual(u, peak - width) - now) for width in widths])
    largest = drives.max(axis=0)
    is_pulsed = (largest > 1e3 * np.array(magnitudes(now))) & np.isfinite(largest)
    if not is_pulsed.any():
        return [0.0] * len(u)
    width = widths[(drives[:, is_pulsed] >= largest[is_pulsed] / 2).any(axis=1).argmax()]
    time, dt = peak - width, width / 4
    try:
        u = solve_constraints(problem, u, time)
        for _ in range(_PILOT_STEPS):
            if (dt := min(dt, peak - time)) < 1e-6 * width:
                break
            span = width / 4 / _FIRST_STEP
            u, taken, dt = controlled_step(integrator, problem, u, time, dt, _PILOT_TOLERANCE, span)
            time += taken
    except NumericalError:
        return [0.0] * len(u)
    return list(magnitudes(u))


def first_step(span: float) -> float:
    return _FIRST_STEP * span


def checked_step(integrator: Integrator, problem: Problem, u: Array, t: float, dt: float) -> Array:
    """Take a step of fixed length, and check any large change against adaptive steps.

    It fails if the solution blows up within the step, or if an explicit step is unstable.
    """
    stepper = problem.explicit_stepper(integrator.explicit) if integrator.explicit else None
    if isinstance(stepper, BoxStepper):
        return stepper.checked_step(u, t, dt)
    new = integrator.step(problem, u, t, dt)
    before, changes = magnitudes(u), magnitudes(new - u)
    noise = 1e4 * _ROUND_OFF * max(before)
    if all(change <= _SUDDEN * size + noise for change, size in zip(changes, before, strict=True)):
        return new
    probe, now, trial = u, t, dt
    method = integrator if problem.kernel.has_stages else INTEGRATORS["rodas"]
    for _ in range(_MOST_PROBES):
        try:
            probe, taken, trial = controlled_step(
                method, problem, probe, now, trial, 1e-2, dt / _FIRST_STEP
            )
        except NumericalError:
            break
        now += taken
        if (left := t + dt - now) <= 1e-9 * dt:
            size = max(*before, *magnitudes(probe))
            if integrator.explicit and np.abs(new - probe).max() > _SUDDEN * size + 1e-300:
                raise NumericalError(
                    f"explicit steps of {dt:.3g} are unstable at t = {t:.6g}: lower the step"
                )
            return new
        trial = min(trial, left)
    else:
        if trial > 1e-9 * dt:  # The solution is merely fast, and a step may pass over that.
            return new
    raise NumericalError(
        f"the solution blows up near t = {now:.6g}, and a step of {dt:.3g} would leap over that"
    )
