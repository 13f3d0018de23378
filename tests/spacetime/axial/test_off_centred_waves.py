import numpy as np

import gbssn

# With these keys, vacuum data take the kernel that the other tests have built.
WAVE = {"initial_profile": "brill", "matter_model": "scalar", "gauge_lapse": "1+log"}
WAVE |= {"gauge_shift": "zero"}


def test_the_mass_of_an_off_centred_brill_wave_converges_at_the_design_order(parameters):
    ring = {"initial_centre": 2, "initial_amplitude": 0.05, "grid_angles": 16, **WAVE}
    coarse, middle, fine = (
        gbssn.initial_data(parameters("axisymmetric", grid_points=n, **ring), errors=False).adm_mass
        for n in (50, 100, 200)
    )
    assert fine > 0.01
    assert np.log2(abs((middle - coarse) / (fine - middle))) > 5.5
