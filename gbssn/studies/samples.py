"""One run of a convergence test: fields, constraints and residuals at given times and radii."""

import math
import time
from collections import deque
from typing import Any, NamedTuple

import numpy as np

from ..evolution.driver import Verdict
from ..evolution.state import State
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import derivative_weights
from ..spacetime.kernels import require_hash
from .subjects.subject import Measured, Subject


class Samples(NamedTuple):
    points: int
    steps: int
    seconds: float
    verdict: Verdict
    reached: int  # The run reached this many of the times.
    measured: Measured  # Each array has the time as its first axis.


def _fields_at(window: list[Any], moment: float) -> Array:
    """Interpolate the fields of some consecutive states to a time among them."""
    weights = derivative_weights([state.time for state in window], moment, 0)
    middle = window[len(window) // 2].u
    return middle + np.tensordot(weights, [state.u - middle for state in window], 1)


def sampled(subject: Subject, kernel: str, times: Array, places: list[Array]) -> Samples:
    """Evolve one resolution, on a worker, and measure it at those `times` and `places`."""
    require_hash(subject.kernel, kernel)
    began, (rules, start) = time.monotonic(), subject.begin()
    rows: list[Measured] = []
    recent: deque[State[Any]] = deque(maxlen=subject.window)
    waiting = deque(times.tolist())
    for state, _, verdict in rules.history(start):
        if verdict and verdict.outcome != "finished":
            break
        recent.append(state)
        middle = recent[-1 if verdict else len(recent) // 2]
        while waiting and len(recent) == recent.maxlen and waiting[0] <= middle.time:
            window = [rules.regridded(each, rules.grid_of(state)) for each in recent]
            now = state._replace(u=_fields_at(window, waiting[0]), time=waiting.popleft())
            rows.append(subject.measured(rules, start, now, window, places))
    assert verdict
    stacked = (
        {name: np.array([row[k][name] for row in rows]) for name in (rows[0][k] if rows else ())}
        for k in range(len(Measured._fields))
    )
    # The point at infinity of a radial grid does not count.
    points = math.prod(int(np.isfinite(a.r).sum()) for a in rules.grid(rules.grid_of(start)).axes)
    return Samples(
        points, state.step, time.monotonic() - began, verdict, len(rows), Measured(*stacked)
    )
