"""The rules for an outcome that need the Misner–Sharp mass, or that prepare an excision."""

import numpy as np

from ..holes.excision import deepest_point
from ..measure.reading import Reading
from ..rules.outcome import OutcomeRules
from ..state import State

# The waves have passed a radius once less than this share of the mass is inside it.
_LEFT_BEHIND = 1e-6


class SphericalOutcomeRules(OutcomeRules):
    def _unsupported(self, reading: Reading) -> str | None:
        horizon = reading.horizon
        assert horizon
        enclosed = reading.mass_within(horizon.point + 1)
        if horizon.mass / 2 < enclosed < 2 * horizon.mass:
            return None
        return f"a trapped surface of mass {horizon.mass:.3g} encloses matter of {enclosed:.3g}"

    def _waves_have_passed(self, reading: Reading) -> bool:
        if self.mass or not self.deadlines.passage or self.parameters.time.end is not None:
            return True
        stop = int(np.searchsorted(reading["areal_radius"][:-1], self.furthest_radius))
        return abs(reading.mass_within(stop or 1)) <= _LEFT_BEHIND * abs(self.scales.adm_mass)

    def _is_hole(self, state: State, reading: Reading, ended: bool) -> bool:
        if not super()._is_hole(state, reading, ended):
            return False
        if ended or not self.parameters.time.past_horizon:
            return True
        return self._excises and deepest_point(reading) is not None
