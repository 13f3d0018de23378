"""Axisymmetry against the spherical code, and against published values."""

import math

import gbssn
from gbssn.io.text.digits import with_error
from gbssn.parameters.model import Parameters

from .common import (
    BRILL_MASSES,
    EXPONENTS,
    Row,
    Rows,
    agrees,
    near,
    orders,
    parameters,
    stored_search,
)

_SPHEROID = {"initial_eccentricity": 0.70710678}
_BRILL, _HOLES = {"initial_profile": "brill"}, {"initial_profile": "brill-lindquist"}
_BALANCE = ("final_mass", "radiated_energy")
_QUASINORMAL = {"ringdown_frequency": 0.37367, "ringdown_damping": 0.08896}  # These are Mω.
_BRILL_THRESHOLDS = (4.69670, -3.50911)  # These are the published values.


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
    yield orders(
        "Brill wave",
        gbssn.converge(_axial(grid_angles=14, time_end=1, gauge_shift="zero", **_BRILL)),
    )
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
    yield agrees("round pulse", ours, "threshold", theirs)
    found = stored_search("spheroid", _axial(**_SPHEROID))
    yield Row("spheroid: δp", f"{found.delta_p:.1e}", found.converged)
    yield near("spheroid", found, "threshold", 0.304861, 1e-5)
    for name, known in zip(("gamma", "echo_period"), EXPONENTS["scalar"], strict=True):
        # The spheroid is still aspherical at this depth, which shifts both by a few percent.
        yield near("spheroid, within 3% of a sphere", found, name, known, *[0.03 * known] * 2)


def _balance(label: str, run: gbssn.Result, allowed: float) -> Row:
    if run.final_mass is None or run.radiated_energy is None:
        return Row(f"{label}: balance", run.reason, False)
    missing = (run.final_mass + run.radiated_energy) / run.adm_mass - 1
    parts = (with_error(run.summary[n], run.summary[f"{n}_error"]) for n in _BALANCE)
    found = f"{' + '.join(parts)}; {missing:+.1e} from the ADM mass"
    return Row(f"{label}: balance", found, abs(missing) < allowed)


def collisions() -> Rows:
    for separation in (4, 20):
        run = gbssn.run(_axial(initial_separation=separation, **_HOLES, time_past_horizon=True))
        yield _balance(label := f"two holes, {separation} apart", run, 1e-4)
        for name, known in _QUASINORMAL.items():
            allowed = run.summary[f"{name}_error"]
            yield near(label, run, name, round(known / run.final_mass, 6), allowed)


def brill() -> Rows:
    run = gbssn.run(_axial(initial_amplitude=4, **_BRILL), errors=False)
    yield Row("Brill wave, A = 4", run.reason, run.outcome == "dispersed")
    run = gbssn.run(_axial(initial_amplitude=5, time_past_horizon=True, **_BRILL), errors=False)
    missing = (run.final_mass + run.radiated_energy) / run.adm_mass - 1
    found = f"{run.final_mass:.5f} + {run.radiated_energy:.5f}; {missing:+.1e} from the ADM mass"
    yield Row("Brill wave, A = 5: balance", found, abs(missing) < 1e-3)


def brill_thresholds() -> Rows:
    for known in _BRILL_THRESHOLDS:
        sign = math.copysign(1, known)  # The search is told only this.
        found = stored_search(f"brill{sign:+g}", _axial(initial_amplitude=sign, **_BRILL))
        yield Row("Brill waves: δp", f"{found.delta_p:.1e}", found.converged)
        yield near("Brill waves", found, "threshold", known, 1e-3 * abs(known))


CHECKS = {
    "axial-data": data,
    "axial-runs": runs,
    "axial-thresholds": thresholds,
    "collisions": collisions,
    "brill": brill,
    "brill-thresholds": brill_thresholds,
}
