"""Many steps in one compiled call must give exactly what single steps give."""

import numpy as np
import pytest

from gbssn.critical.trials import EarlySigns, follow
from gbssn.spacetime.rules.deadlines import NO_MINIMUM
from gbssn.spacetime.rules.limits import Stretch
from gbssn.spacetime.spherical.spacetime import SphericalSpacetime
from gbssn.spacetime.symmetries import begin

CENTRED = {"initial_centre": 0, "grid_spacing": 0.3}
NEAR = CENTRED | {"initial_amplitude": 0.3033}
CASES = {
    "dispersed": NEAR,
    "black-hole": CENTRED | {"initial_amplitude": 0.3034},
    "was reached": NEAR | {"time_max_steps": 51},
    "failed": NEAR | {"grid_refine": False, "grid_core": 1},
    "singular": CENTRED | {"initial_amplitude": 0.33, "grid_spacing": 0.17},
    "bounced": CENTRED | {"initial_amplitude": 0.02, "initial_width": 5, "matter_mass": 1},
}


def _followed(parameters, values, is_quick):
    spacetime, start = begin(parameters("deep", **values), NO_MINIMUM)
    signs = EarlySigns.of(spacetime.parameters, 0.5, True) if is_quick else None
    start = spacetime.advance(start, spacetime.read(start))
    spacetime = spacetime.with_options(skip_diagnostics=is_quick)
    return follow(spacetime, start, 0, keep=True, signs=signs)


@pytest.mark.parametrize(
    ("ending", "is_quick"), [*((name, False) for name in CASES), *((n, True) for n in [*CASES][:2])]
)
def test_a_stretch_gives_the_run_of_single_steps(parameters, monkeypatch, ending, is_quick):
    single, counts = SphericalSpacetime.advance, []
    monkeypatch.setattr(SphericalSpacetime, "advance", lambda *a: counts.append(1) or single(*a))
    quick, in_python = _followed(parameters, CASES[ending], is_quick), len(counts)
    monkeypatch.setattr(SphericalSpacetime, "stretch", lambda _, state, *__: Stretch(state))
    slow = _followed(parameters, CASES[ending], is_quick)

    assert ending in f"{slow.summary['outcome']} {slow.summary.get('reason')}"
    assert in_python < 0.9 * slow.steps
    assert (quick.summary, quick.compactness) == (slow.summary, slow.compactness)
    np.testing.assert_array_equal(quick.centre, slow.centre)
    assert quick.states.keys() == slow.states.keys()
    for step, state in slow.states.items():
        np.testing.assert_array_equal(quick.states[step].u, state.u)
        assert quick.states[step][1:] == state[1:]
