"""Axisymmetry against the spherical code, and against published values."""

import gbssn
from gbssn.parameters.model import Parameters

from .common import BRILL_MASSES, EXPONENTS, Row, Rows, near, orders, parameters, stored_search

_SPHEROID = {"initial_eccentricity": 0.70710678}
_BRILL = {"initial_profile": "brill"}


def _axial(**values: object) -> Parameters:
    return parameters("axisymmetric", **values)


def data() -> Rows:
    for amplitude, mass in BRILL_MASSES.items():
        wave = gbssn.initial_data(_axial(initial_amplitude=amplitude, **_BRILL), errors=False)
        yield near(f"Brill wave, A = {amplitude}", wave, "adm_mass", mass, 1e-6)
    yield near(
        "spheroid",
        gbssn.initial_data(_axial(**_SPHEROID), errors=False),
        "adm_mass",
        0.30428791,
        1e-6,
    )
    shared, apart = 1.4, 1.7
    while apart - shared > 2e-5:
        middle = (shared + apart) / 2
        holes = _axial(initial_profile="brill-lindquist", initial_separation=middle)
        shared, apart = (
            (middle, apart)
            if gbssn.initial_data(holes, errors=False).horizon_mass
            else (shared, middle)
        )
    found = f"up to {shared:.5f}; {shared - 1.532395:+.1e} from 1.532395"
    yield Row("Brill–Lindquist holes share a horizon", found, abs(shared - 1.532395) < 1e-3)


def runs() -> Rows:
    yield orders("spheroid", gbssn.converge(_axial(initial_amplitude=0.2, **_SPHEROID)))
    yield orders("Brill wave", gbssn.converge(_axial(grid_angles=14, time_end=1, **_BRILL)))
    round_pulse = gbssn.run(
        parameters("deep", initial_centre=0, initial_amplitude=0.28), errors=False
    )
    peak = round_pulse.max_central_ricci
    yield near(
        "round pulse", gbssn.run(_axial(), errors=False), "max_central_ricci", peak, 1e-3 * peak
    )
    # The peak is the same in every gauge and formulation.
    other = {"scheme_formulation": "z4c", "gauge_shift": "gamma-driver"}
    other |= {"gauge_lapse": "shock-avoiding"}
    peak = gbssn.run(_axial(**_SPHEROID, **other), errors=False).max_central_ricci
    yield near(
        "spheroid",
        gbssn.run(_axial(**_SPHEROID), errors=False),
        "max_central_ricci",
        peak,
        1e-3 * peak,
    )


def thresholds() -> Rows:
    shallow = {"search_tolerance": 1e-7, "search_fit": False}
    ours = stored_search("round", _axial(grid_angles=5, **shallow))
    theirs = stored_search("sphere", parameters("deep", initial_centre=0, **shallow))
    allowed = ours.threshold_error + theirs.threshold_error
    yield near("round pulse", ours, "threshold", theirs.threshold, allowed)
    found = stored_search("spheroid", _axial(**_SPHEROID))
    yield Row("spheroid: δp", f"{found.delta_p:.1e}", found.converged)
    yield near("spheroid", found, "threshold", 0.304861, 1e-5)
    for name, known in zip(("gamma", "echo_period"), EXPONENTS["scalar"], strict=True):
        yield near("spheroid", found, name, known, 0.03 * known)


def brill() -> Rows:
    for amplitude, fate in ((4, "dispersed"), (5, "black-hole")):
        run = gbssn.run(_axial(initial_amplitude=amplitude, **_BRILL), errors=False)
        yield Row(f"Brill wave, A = {amplitude}", run.reason, run.outcome == fate)
    found = stored_search("brill", _axial(**_BRILL))
    ends = f"[{found.p_low:.4f}, {found.p_high:.4f}], where {found.reason}"
    yield Row("Its threshold", ends, max(4.6967 - found.p_low, found.p_high - 4.6967) < 0.01)


CHECKS = {"axial-data": data, "axial-runs": runs, "axial-thresholds": thresholds, "brill": brill}
