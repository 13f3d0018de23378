"""The wave zone: how far a grid carries waves, where it absorbs them, and when some come back."""

import numpy as np

from ..parameters.model import Parameters
from .state import Scales

_FEWEST_CELLS_A_WAVE = 4  # in its width; with fewer it is damped within a few widths
_SPONGE_CELLS = 5  # in that width, at the default resolution: the sponge begins there
_ABSORPTION = 8.0  # the dissipation that it rises to
_FEWEST_SPONGE_CELLS = 60  # with fewer, one that begins on coarse cells is itself a mirror
_SPONGE_FACE = 1.2  # where that mirror is, as a multiple of the onset
_FEWEST_CELLS_LEFT = 8  # between a wave and infinity; with fewer, 1e-4 of it can be turned back
_TEST_FIELD = 1e-4  # of the hole's mass
_TAIL_REACH = 1.5  # the way out and back, less for the cells that damp waves ahead of the sponge


def tube_radius(p: Parameters, scales: Scales) -> float:
    """The areal radius from which light cones are followed: outside the data, and any hole."""
    mass = scales.adm_mass
    isotropic = max(scales.envelope, scales.width, 2 * mass)
    return p.far_field("areal_radius", radius=isotropic, mass=mass)


def furthest_radius(p: Parameters, scales: Scales) -> float:
    """Of those where waves are recorded; zero if there are none."""
    return max([*p.output.radii, tube_radius(p, scales) if p.output.infinity else 0.0])


class WaveZone:
    def __init__(self, p: Parameters, scales: Scales) -> None:
        self._scales, self._furthest = scales, furthest_radius(p, scales)
        self._is_damped = p.scheme.dissipation > 0
        hole = p.puncture_mass
        self._is_test_field = scales.adm_mass - hole < _TEST_FIELD * hole
        grid = scales.layout.grid(scales.layout.size)
        self._r, self._cells = grid.r[:-1], grid.slopes[0, :-1]

    def _where_cells_are(self, width: float) -> float:
        return float(np.interp(width, self._cells, self._r))

    @property
    def sponge(self) -> dict[str, float]:
        """It lies at the same place at every resolution, and never within the data."""
        scales = self._scales
        onset = self._where_cells_are(scales.layout.coarseness * scales.width / _SPONGE_CELLS)
        onset = max(onset, 1.5 * scales.extent)
        return {"sponge.onset": onset, "sponge.absorption": _ABSORPTION * self._is_damped}

    @property
    def tail_until(self) -> float | None:
        """A wave's own gravity scatters it, and the sponge takes that part of the tail away."""
        return None if self._is_test_field else _TAIL_REACH * self.sponge["sponge.onset"]

    def spoilt_from(self, end: float, excision: float) -> float | None:
        """When a wave that the grid has turned back may be seen, if that is before the end.

        The grid that follows an excision turns none back, but keeps those that are on their way.
        """
        is_stretched = self._r < _FEWEST_CELLS_LEFT * self._cells
        is_coarse = self._cells * _FEWEST_CELLS_A_WAVE > self._scales.width
        in_sponge = self._r > (onset := self.sponge["sponge.onset"])
        if not self._is_damped:
            is_stretched |= is_coarse
        elif is_coarse[in_sponge.argmax()] and in_sponge.sum() < _FEWEST_SPONGE_CELLS:
            is_stretched |= self._r > _SPONGE_FACE * onset
        is_stretched &= self._r > self._scales.extent
        mirror = float(self._r[is_stretched.argmax() if is_stretched.any() else -1])
        reached = mirror - self._scales.extent
        returned = max(reached + mirror - self._furthest, 0.0)
        return returned if reached < excision and returned < end else None

    def doubt(self, spoilt_from: float | None) -> str | None:
        reach = self._where_cells_are(self._scales.width / _FEWEST_CELLS_A_WAVE)
        if self._furthest > max(reach, self._scales.extent):
            return (
                f"this grid loses the waves beyond r = {reach:.3g}, short of where they are "
                "recorded: use --preset deep, and leave grid.points unset"
            )
        if spoilt_from is None:
            return None
        return (
            f"from t = {spoilt_from:.3g} on, waves that the outer grid has turned back may "
            "spoil the run: to put that off, use --preset deep with a larger output.radii"
        )
