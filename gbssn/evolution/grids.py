"""The radial grids. Both end in a point at r = ∞, which is never stored or measured."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..generated import maps
from ..numerics.arrays import Array
from ..numerics.grids.grid import Grid, inverse_map, mapped_grid
from ..numerics.grids.interpolation import resample
from ..numerics.stepping.integrators import INTEGRATORS
from ..parameters.model import Parameters
from ..parameters.sections import FEWEST_ANGLES, MOST_POINTS

PAPER_POINTS = 2048
RATIO = math.sqrt(2)  # This is the ratio between the resolutions that give an error.
_PAPER_SPACING = 15 / PAPER_POINTS
_LOG_SPACING = 0.17
# The error in angle falls exponentially, so the angles need grow only as this power.
ANGLES_POWER = 0.7
# The log map has this weight for each width of the data that fits inside the knee.
_EVEN_PART = 5.0
_REFINEMENT = 1.5  # The core's radius shrinks by this many e-folds at once.
_SMALL_REFINEMENT = 0.6  # With explicit steps it shrinks and grows by this many.
# These are the paper's grids, as multiples of the first one's R∞ − δ and of its points. Each step
# divides the smallest cell by 2.3. The outer cells grow as the centre leaves them behind, but only
# for six steps.
_PAPER_LEVELS = np.cumprod([(1, 1), *[(2, 1.15)] * 6, *[(1.5, 1.5)] * 4], axis=0).tolist()
# The grid is refined at this share of its evenly spaced part, which is ten cells at the default
# size.
_PAPER_CORE_SHARE = 1 / 200


_SLACK = 4  # At its knee a zone has half of its points per width, and half of that is enough.


class Zone(NamedTuple):
    """A part of the data that lies within r = `extent`, and varies over lengths of `width`."""

    extent: float
    width: float
    focusing: float = 0.0  # This is roughly the density that it would reach at the centre.

    @property
    def widths(self) -> float:
        return self.extent / self.width

    @property
    def term(self) -> tuple[float, float]:
        """The knee and the weight of the term of a map that resolves this zone."""
        return self.extent, _EVEN_PART * self.extent / self.width


def covering(zones: Iterable[Zone]) -> list[Zone]:
    """Return those of the `zones` that a grid needs to resolve all of them, the outermost last.

    The first is always kept, unless another one is at least as fine and reaches at least as far.
    """
    first, *others = zones
    chosen = [first]
    for zone in sorted(others, key=lambda zone: (zone.width, -zone.extent)):
        if zone.extent >= first.extent and zone.width <= first.width and chosen == [first]:
            chosen = [zone]
        elif sum(zone.width / z.width / (1 + (zone.extent / z.extent) ** 2) for z in chosen) < (
            1 / _SLACK
        ):
            chosen.append(zone)
    return sorted(chosen)


def reaching(zones: Sequence[Zone], radius: float) -> list[Zone]:
    """Return the `zones` that a grid needs, if it is to carry all their waves out to a `radius`."""
    needed = covering(zones)
    recorded = Zone(radius, min(zone.width for zone in needed))
    return covering([recorded, *needed]) if radius > needed[0].extent else needed


def even_zones(r: Array, terms: Iterable[tuple[float, float]]) -> Array:
    """Return what the `terms` of some zones add to a map's x, dx/dr and d²x/dr²."""
    return np.sum([maps.even_zone(r, knee, weight) for knee, weight in terms], axis=0)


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
        """Return the size for a solution with this smallest length.

        The rule holds no spacing, so that all resolutions change their grids together.
        """
        level = self._sizes.index(size)
        core = self.r_infinity / (self.r_infinity - self.delta) / math.prod(_PAPER_LEVELS[level])
        is_enough = length > _PAPER_CORE_SHARE * core or size == self._sizes[-1]
        return size if is_enough else self._sizes[level + 1]

    @lru_cache(48)  # noqa: B019
    def grid(self, size: int) -> Grid:
        span = _PAPER_LEVELS[self._sizes.index(size)][0]
        delta = self.delta - (span - 1) * (self.r_infinity - self.delta)
        x, spacing = np.linspace(delta, self.r_infinity, size, retstep=True)
        grid = mapped_grid(
            x, float(spacing), lambda x: maps.paper(x, delta, self.r_infinity), False
        )
        grid.r[0] = 0
        return grid

    def kept(self, size: int, dropped: int) -> int:
        """Return the points that a grid keeps, if the largest has lost `dropped` outer ones."""
        if not dropped:
            return size
        edge = self.grid(self._sizes[-1]).r[-1 - dropped]
        return int(np.searchsorted(self.grid(size).r, edge, "right"))

    def whole_size(self, kept: int, dropped: int) -> int:
        return next(size for size in self._sizes if self.kept(size, dropped) >= kept)

    def dropped(self, size: int, kept: int) -> int:
        """Return the most points that may be dropped, if a grid is to keep so many."""
        largest = self.grid(self._sizes[-1]).r
        return len(largest) - 1 - int(np.searchsorted(largest, self.grid(size).r[kept - 1]))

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
    inner_terms: tuple[tuple[float, float], ...] = ()  # These resolve zones inside the knee.

    @property
    def coarseness(self) -> float:
        return self.spacing / _LOG_SPACING

    def core(self, size: int) -> float:
        return self.knee * math.exp(self._total_weight * math.pi / 2 - (size - 0.5) * self.spacing)

    @property
    def _total_weight(self) -> float:
        return self.weight + sum(weight for _, weight in self.inner_terms)

    def _mapped(self, r: Array, size: int) -> Array:
        """Return x, dx/dr and d²x/dr²."""
        zones = even_zones(r, [(self.knee, self.weight), *self.inner_terms])
        return np.asarray(maps.logarithmic(r, self.core(size), self.knee) + zones)

    def size_for(self, size: int, length: float, refinement: float = _REFINEMENT) -> int:
        """Return the size whose core is small enough for a solution with this smallest length."""
        excess = math.log(self.core(size) / (self.core_share * length))
        return size + math.ceil(refinement / self.spacing) if excess > refinement / 2 else size

    def shortest_length(self, size: int) -> float:
        """Return the smallest length for which `size_for` keeps this size."""
        return self.core(size) / self.core_share * math.exp(-_REFINEMENT / 2)

    def nearest_size(self, size: int, length: float) -> int:
        """Return the size for explicit steps, which a needlessly small core would slow down."""
        if self.core(size) < self.core_share * length * math.exp(-2 * _SMALL_REFINEMENT):
            return max(size - math.ceil(_SMALL_REFINEMENT / self.spacing), self.size)
        return self.size_for(size, length, _SMALL_REFINEMENT)

    def kept(self, size: int, dropped: int) -> int:
        return size - dropped

    def whole_size(self, kept: int, dropped: int) -> int:
        return kept + dropped

    def dropped(self, size: int, kept: int) -> int:
        return size - kept

    def x_of(self, r: Array, size: int) -> Array:
        return np.asarray(self._mapped(r, size)[0])

    def _trial_radii(self, least: float, most: float) -> Array:
        """Return values of ln r between which the map is nearly linear."""
        return np.arange(least, most, 0.01)

    @lru_cache(32)  # noqa: B019
    def grid(self, size: int) -> Grid:
        x = (np.arange(size) + 0.5) * self.spacing
        furthest = self.knee * self._total_weight / x[0]
        trial = self._trial_radii(math.log(self.core(size) * x[0]) - 10, math.log(furthest) + 1)
        finite = inverse_map(lambda r: self._mapped(r, size), x[:-1], np.exp(trial))
        rows = [np.append(row, np.inf) for row in finite]
        return mapped_grid(x, self.spacing, lambda _: rows, True)


Layout = PaperLayout | LogLayout


def log_layout(
    zones: Iterable[Zone], core: float, spacing: float, points: int | None = None
) -> LogLayout:
    """Return the log grid with a term for each zone. A number of `points` overrides `spacing`."""
    *inner, outermost = chosen = sorted(zones)
    extent, width = outermost.extent, min(zone.width for zone in chosen)
    span = sum(zone.term[1] for zone in chosen) * math.pi / 2 + math.log(extent / (core * width))
    if points is None and span / spacing > MOST_POINTS:
        raise InputError(
            f"data of width {width:.3g} that reach r = {extent:.3g} need {span / spacing:.3g} "
            f"points, beyond the limit of {MOST_POINTS:,}"
        )
    spacing = spacing if points is None else span / (points + 0.5)
    size = round(span / spacing + 0.5) if points is None else points + 1
    return LogLayout(*outermost.term, spacing, core, size, tuple(zone.term for zone in inner))


def layout_for(p: Parameters, zones: Iterable[Zone]) -> Layout:
    if p.grid.map == "paper":
        return PaperLayout(p.grid.delta, p.grid.r_infinity, (p.grid.points or PAPER_POINTS) + 1)
    return log_layout(zones, p.grid.core, p.spacing, p.grid.points)


def resolution(p: Parameters, factor: float) -> dict[str, float]:
    """Return the keys to change for a grid and a step that are `factor` times as fine."""
    points = p.grid.points or (PAPER_POINTS if p.grid.map == "paper" else None)
    changes: dict[str, float] = (
        {"grid.points": round(points * factor)}
        if points
        else {"grid.spacing": p.grid.spacing / factor}
    )
    if p.symmetry.has_angles:
        changes["grid.angles"] = max(round(p.angles * factor**ANGLES_POWER), FEWEST_ANGLES)
    return changes | ({"time.step": p.time.step / factor} if p.time.step else {})


def error_orders(p: Parameters) -> tuple[int, int]:
    """Return the orders of the two leading truncation errors.

    The first is the order in space. The second is the order in time or, if those two are equal, the
    order of the dissipation.
    """
    space, time = p.scheme.order, INTEGRATORS[p.scheme.integrator].order
    if p.has_fluid:  # WENO has fifth order where the flow is smooth, and a shock lowers that.
        return min(space, 5), 3
    return (space, time) if space != time else (space, space + 1)
