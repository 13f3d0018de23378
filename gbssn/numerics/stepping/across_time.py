"""Evaluate diagnostics that contain time derivatives, by differencing across stored slices."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays import Array
from ..grids.interpolation import derivative_weights
from ..kernel import Input
from ..problem import Problem


def diagnostics_at(
    problem: Problem, time: float, times: Sequence[float], fields: Mapping[str, Array]
) -> Array:
    """Return the diagnostics at `time`, for a kernel whose inputs are all given fields.

    `fields` holds arrays [time, point] at the `times`, with their offsets included.
    """
    problem.give(inputs_at(problem.kernel.inputs, time, times, fields))
    return problem.diagnostics(np.empty(problem.shape), time)


def inputs_at(
    entries: Sequence[Input], time: float, times: Sequence[float], fields: Mapping[str, Array]
) -> Array:
    inputs = []
    for entry in entries:
        values = fields[entry.name]
        middle = values[len(times) // 2]  # subtracting this reduces round-off
        change = derivative_weights(times, time, entry.time_order) @ (values - middle)
        inputs.append(change if entry.time_order else change + (middle - entry.offset))
    return np.array(inputs)
