"""The wave zone: how far a grid carries waves, where it absorbs them, and when it reflects some."""

import numpy as np

from ...parameters.model import Parameters
from ..state import Scales

_FEWEST_CELLS_A_WAVE = 4  # A wave with fewer cells in its width is damped within a few widths.
# The sponge begins where the default resolution has this many cells in the data's width.
_SPONGE_CELLS = 5
_ABSORPTION = 8.0  # The dissipation rises by this much in the sponge.
# A sponge with fewer cells reflects waves itself, if it begins on coarse cells.
_FEWEST_SPONGE_CELLS = 60
_SPONGE_FACE = 1.2  # That reflection takes place at this multiple of the sponge's onset.
_FEWEST_CELLS_LEFT = 8  # With fewer cells between a wave and infinity, 1e-4 of it can be reflected.
_TEST_FIELD = 1e-4  # Matter with less than this share of a hole's mass is a test field.
# A tail is affected after this many light times to the sponge. That is the way out and back, less
# the cells that damp waves ahead of it.
_TAIL_REACH = 1.5


def tube_radius(p: Parameters, scales: Scales) -> float:
    """Return the areal radius of the world tube, which lies outside the data and any hole."""
    mass = p.mass_length(scales.adm_mass)
    isotropic = max(scales.envelope, scales.width, 2 * mass)
    return p.far_field("areal_radius", radius=isotropic, mass=mass)


def furthest_radius(p: Parameters, scales: Scales) -> float:
    """Return the furthest radius at which waves are recorded, or zero if there is none."""
    return max([*p.output.radii, tube_radius(p, scales) if p.records_infinity else 0.0])


class WaveZone:
    def __init__(self, p: Parameters, scales: Scales) -> None:
        self._scales, self._furthest = scales, furthest_radius(p, scales)
        # A fluid's waves fade on coarse cells, and those of a universe never get that far.
        self._reflects = not (p.is_expanding or p.page("matter").is_fluid)
        self._is_damped = p.scheme.dissipation > 0
        hole = p.puncture_mass
        self._is_test_field = abs(scales.adm_mass - hole) < _TEST_FIELD * hole
        grid = scales.layout.grid(scales.layout.size)
        self._r, self._cells = grid.r[:-1], grid.slopes[0, :-1]

    def _where_cells_are(self, width: float) -> float:
        return float(np.interp(width, self._cells, self._r))

    @property
    def sponge(self) -> dict[str, float]:
        """The sponge's parameters.

        It lies at the same place at every resolution, outside the data.
        """
        scales = self._scales
        onset = self._where_cells_are(scales.layout.coarseness * scales.width / _SPONGE_CELLS)
        onset = max(onset, 1.5 * scales.extent)
        return {"sponge.onset": onset, "sponge.absorption": _ABSORPTION * self._is_damped}

    @property
    def tail_until(self) -> float | None:
        """The time at which the sponge starts to affect the tail, or None for a test field.

        A wave's own gravity scatters it, and the sponge removes that part of the tail.
        """
        return None if self._is_test_field else _TAIL_REACH * self.sponge["sponge.onset"]

    def spoilt_from(self, end: float, excision: float) -> float | None:
        """Return when a reflected wave may first be seen, or None if that is after the `end`.

        The grid that follows an excision reflects no waves, but it keeps those that are already on
        their way.
        """
        if not self._reflects:
            return None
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

    def warning(self, spoilt_from: float | None) -> str | None:
        reach = self._where_cells_are(self._scales.width / _FEWEST_CELLS_A_WAVE)
        if self._furthest > max(reach, self._scales.extent):
            return (
                f"this grid does not resolve waves beyond r = {reach:.3g}, inside where they are "
                "recorded: use --preset deep, and leave grid.points unset"
            )
        if spoilt_from is None:
            return None
        return (
            f"from t = {spoilt_from:.3g} on, waves that the outer grid has reflected may "
            "spoil the run: to delay that, use --preset deep with a larger output.radii"
        )
