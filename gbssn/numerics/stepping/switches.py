"""Find the times at which a source or a boundary value jumps or peaks."""

import math
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from ..arrays import Array
from ..grids.grid import Grid
from ..kernel import Kernel

_SAMPLES = 32  # each round of the search samples its interval of time this often
_PLACES = 17  # a function of the coordinates is sampled at this many points on each axis


def _evaluated(tree: Any, values: Mapping[str, Any]) -> Any:
    if not isinstance(tree, list):
        return values[tree] if isinstance(tree, str) else tree
    name, *arguments = tree
    if (function := getattr(np, name, None)) is None:
        import scipy.special

        function = getattr(scipy.special, name)
    found = [_evaluated(argument, values) for argument in arguments]
    return reduce(function, found) if getattr(function, "nin", 0) == 2 else function(*found)


def margin(t: float) -> float:
    """Return an interval of time that is at the level of round-off at the time `t`."""
    return 64 * math.ulp(max(t, 1e-200))


class Switches:
    """The switches of a kernel: the times when the sign or floor of one of its functions changes.

    A function that varies in space is represented by its minimum and its maximum. A moving source
    therefore has one switch as it enters the grid, and another as it leaves.
    """

    def __init__(self, kernel: Kernel, axes: Sequence[Grid], values: Mapping[str, float]) -> None:
        places = (axis.r[np.isfinite(axis.r)] for axis in axes)
        few = (r[np.linspace(0, len(r) - 1, _PLACES).round().astype(int)] for r in places)
        points = (along.reshape(1, -1) for along in np.meshgrid(*few))
        self._values = {**values, **dict(zip(kernel.coordinates, points, strict=True))}
        self._functions = kernel.switches

    def _signs(self, times: Array, only_peaks: bool = False) -> Array:
        """Return an array [function, time] that changes only at the switches."""
        rows, values = [np.zeros(len(times))], {**self._values, "t": times[:, None]}
        with np.errstate(all="ignore"):
            for kind, tree in self._functions:
                if kind == "peak" or not only_peaks:
                    found = _evaluated(tree, values)
                    level = np.floor if kind == "floor" else np.sign
                    rows += [level(found.min(axis=1)), level(found.max(axis=1))]
        return np.nan_to_num(rows, nan=0.5)

    def is_at(self, t: float, only_peaks: bool = False) -> bool:
        """Tell whether there is a switch at `t`, to within round-off."""
        before, after = self._signs(np.array([t - margin(t), t + margin(t)]), only_peaks).T
        return bool((before != after).any())

    def first(self, start: float, stop: float) -> float:
        """Return the time of the first switch after `start`, or `stop` if none comes before it."""
        low, high = start + margin(start), stop - margin(stop) / 2
        found = stop
        while high - low > margin(high) / 16:
            signs = self._signs(times := np.linspace(low, high, _SAMPLES + 1))
            if not (k := (signs != signs[:, :1]).any(axis=0).argmax()):
                break
            low, high = float(times[k - 1]), float(times[k])
            found = high
        return found
