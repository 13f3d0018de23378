import numpy as np
import pytest
from scipy.special import gammaincinv

import gbssn


def test_a_weak_pulse_has_the_mass_and_radius_of_flat_space(command):
    weak = "initial --preset deep --set initial.centre=0 --set initial.amplitude=1e-4 -o data.h5"
    found = command(weak, "--json").json
    # ρ = 2p²r² exp(−2r²), so the mass within r is an incomplete gamma function of order 5/2.
    assert found["adm_mass"] == pytest.approx(1e-8 * 3 * np.pi**1.5 / 2**2.5, rel=1e-5)
    assert found["radius"] == pytest.approx(np.sqrt(gammaincinv(2.5, 0.99) / 2), rel=1e-4)
    data = gbssn.load("data.h5")
    on_grid = (2 * data["misner_sharp_mass"] / data["areal_radius"])[data["r"] < 4].max()
    assert on_grid <= found["compactness"] < 1.01 * on_grid
    assert command("plot data.h5").status == 0
    assert command(weak).status == 2
    assert "ADM mass" in command(weak, "--force").out


def test_a_sweep_of_stars_passes_their_largest_mass(parameters):
    star = {"initial_profile": "boson-star", "matter_field": "complex", "matter_mass": 1}
    over = {"initial.amplitude": [0.06, 0.0765, 0.1, -1]}
    table = gbssn.sweep(parameters("deep", **star), over=over, job="initial", workers=1)
    assert table["failed"].tolist() == [0, 0, 0, 1]
    assert (table["adm_mass"][1], table["charge"][1]) == pytest.approx((0.633, 0.653), abs=1e-3)
    radius, mass = gbssn.figure(table).arrays["radius"]["members"]
    assert np.nanargmax(mass) == 1
    assert (np.diff(radius[:3]) < 0).all()
