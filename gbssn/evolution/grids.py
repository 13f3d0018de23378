"""The radial grids. Both end in a point at r = ∞, which is never stored or measured."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..errors import InputError
from ..generated import maps
from ..numerics.arrays import Array
from ..numerics.grid import Grid, mapped_grid
from ..numerics.integrators import INTEGRATORS
from ..numerics.interpolation import resample
from ..parameters.model import MOST_POINTS, Parameters
from ..parameters.sections import FEWEST_ANGLES

PAPER_POINTS = 2048
RATIO = math.sqrt(2)  # between the resolutions that give an error
_PAPER_SPACING = 15 / PAPER_POINTS
_LOG_SPACING = 0.17
_ANGLES_POWER = 0.7  # their error falls exponentially, so they need grow less than the points
_EVEN_PART = 5.0  # the log map's weight, per width of the data that fits inside the knee
_REFINEMENT = 1.5  # in e-folds of the core's radius
# The paper's grids, as multiples of the first one's R∞ − δ and of its points. Each step divides the
# smallest cell by 2.3. The outer cells grow, as the centre leaves them behind, but only so far.
_PAPER_LEVELS = np.cumprod([(1, 1), *[(2, 1.15)] * 6, *[(1.5, 1.5)] * 4], axis=0).tolist()
_PAPER_CORE_SHARE = 1 / 200  # of the evenly spaced part: ten cells at the default size


@dataclass(frozen=True)
class PaperLayout:
    """The grids of Akbarian & Choptuik, with a point at r = 0. A larger one has a lower δ."""

    delta: float
    r_infinity: float
    size: int

    @property
    def coarseness(self) -> float:
        """The spacing, relative to that at which the step sizes were chosen."""
        return (self.r_infinity - self.delta) / (self.size - 1) / _PAPER_SPACING

    @cached_property
    def _sizes(self) -> list[int]:
        return [round((self.size - 1) * points) + 1 for _, points in _PAPER_LEVELS]

    def size_for(self, size: int, length: float) -> int:
        """The rule holds no spacing, so that all resolutions change their grids together."""
        level = self._sizes.index(size)
        core = self.r_infinity / (self.r_infinity - self.delta) / math.prod(_PAPER_LEVELS[level])
        is_enough = length > _PAPER_CORE_SHARE * core or size == self._sizes[-1]
        return size if is_enough else self._sizes[level + 1]

    @lru_cache(16)  # noqa: B019
    def grid(self, size: int) -> Grid:
        span = _PAPER_LEVELS[self._sizes.index(size)][0]
        delta = self.delta - (span - 1) * (self.r_infinity - self.delta)
        x, spacing = np.linspace(delta, self.r_infinity, size, retstep=True)
        grid = mapped_grid(
            x, float(spacing), lambda x: maps.paper(x, delta, self.r_infinity), False
        )
        grid.r[0] = 0
        return grid

    def x_of(self, r: Array, size: int) -> Array:
        grid = self.grid(size)
        return resample(grid.r[:-1], grid.x[:-1], r)


@dataclass(frozen=True)
class LogLayout:
    """Cell-centred grids. A larger one has a smaller core, and the same outer points."""

    knee: float
    weight: float
    spacing: float
    core_share: float
    size: int

    @property
    def coarseness(self) -> float:
        return self.spacing / _LOG_SPACING

    def core(self, size: int) -> float:
        return self.knee * math.exp(self.weight * math.pi / 2 - (size - 0.5) * self.spacing)

    def size_for(self, size: int, length: float, refinement: float = _REFINEMENT) -> int:
        """The size whose core is small enough for a solution with this smallest length."""
        excess = math.log(self.core(size) / (self.core_share * length))
        return size + math.ceil(refinement / self.spacing) if excess > refinement / 2 else size

    def x_of(self, r: Array, size: int) -> Array:
        return np.asarray(maps.logarithmic(r, self.core(size), self.knee, self.weight)[0])

    @lru_cache(32)  # noqa: B019
    def grid(self, size: int) -> Grid:
        x = (np.arange(size) + 0.5) * self.spacing
        shape = (self.core(size), self.knee, self.weight)
        trial = np.arange(
            math.log(shape[0] * x[0]) - 10, math.log(self.knee * self.weight / x[0]) + 1, 0.01
        )
        r = np.exp(np.interp(x[:-1], self.x_of(np.exp(trial), size), trial))
        for _ in range(4):  # Newton's method
            reached, slope, curvature = maps.logarithmic(r, *shape)
            r = r + (x[:-1] - reached) * slope
        rows = [np.append(row, np.inf) for row in (r, slope, curvature)]
        return mapped_grid(x, self.spacing, lambda _: rows, True)


Layout = PaperLayout | LogLayout


def log_layout(
    extent: float, width: float, core: float, spacing: float, points: int | None = None
) -> LogLayout:
    """For data within r = `extent` that vary over lengths of `width`. `points` beats `spacing`."""
    weight = _EVEN_PART * extent / width
    span = weight * math.pi / 2 + math.log(extent / (core * width))
    if points is None and span / spacing > MOST_POINTS:
        raise InputError(
            f"data of width {width:.3g} that reach r = {extent:.3g} need {span / spacing:.3g} "
            f"points, beyond the limit of {MOST_POINTS:,}"
        )
    if points is None:
        return LogLayout(extent, weight, spacing, core, round(span / spacing + 0.5))
    return LogLayout(extent, weight, span / (points + 0.5), core, points + 1)


def layout_for(p: Parameters, extent: float, width: float) -> Layout:
    if p.grid.map == "paper":
        return PaperLayout(p.grid.delta, p.grid.r_infinity, (p.grid.points or PAPER_POINTS) + 1)
    return log_layout(extent, width, p.grid.core, p.grid.spacing, p.grid.points)


def resolution(p: Parameters, factor: float) -> dict[str, float]:
    """The keys to change for a grid and a step that are `factor` times as fine."""
    points = p.grid.points or (PAPER_POINTS if p.grid.map == "paper" else None)
    changes: dict[str, float] = (
        {"grid.points": round(points * factor)}
        if points
        else {"grid.spacing": p.grid.spacing / factor}
    )
    if p.is_axial:
        changes["grid.angles"] = max(round(p.angles * factor**_ANGLES_POWER), FEWEST_ANGLES)
    return changes | ({"time.step": p.time.step / factor} if p.time.step else {})


def error_orders(p: Parameters) -> tuple[int, int]:
    """Of the two leading errors: those in space and in time, or else the dissipation's."""
    space, time = p.scheme.order, INTEGRATORS[p.scheme.integrator].order
    return (space, time) if space != time else (space, space + 1)
