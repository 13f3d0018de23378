"""Vector fields, stars, solitons and Z4c, against published values and each other."""

import numpy as np

import gbssn

from .common import YANG_MILLS, Row, Rows, agrees, near, parameters, stored_search

_SOLITON = {"matter_model": "yang-mills", "initial_profile": "soliton"}


def z4c() -> Rows:
    for model, family in (("scalar", {"initial_centre": 0}), ("yang-mills", YANG_MILLS)):
        shallow = {"search_tolerance": 1e-8, "search_fit": False, **family}
        first, second = (
            stored_search(f"{model}-{name}", parameters("deep", scheme_formulation=name, **shallow))
            for name in ("bssn", "z4c")
        )
        yield agrees(f"Z4c against BSSN, {model}", second, "threshold", first)


def charge() -> Rows:
    """Gundlach and Martín-García 1996."""
    family = {"matter_model": "charged-scalar", "initial_centre": 0, "initial_frequency": 0.3}
    found = stored_search("charged", parameters("deep", **family))
    yield near("charged scalar", found, "gamma_charge", 0.883, 0.02, 0.007)


def proca() -> Rows:
    """Brito, Cardoso, Herdeiro and Radu 2016."""
    star = {"matter_model": "proca", "initial_profile": "boson-star"}
    slopes = np.linspace(0.019, 0.029, 5)
    masses = [
        gbssn.run(parameters("deep", initial_amplitude=slope, time_end=0, **star)).adm_mass
        for slope in slopes
    ]
    largest = np.polynomial.Polynomial.fit(slopes, masses, 4).linspace(1000)[1].max()
    yield Row("Proca star: largest mass", f"{largest:.5f}", abs(largest / 1.058 - 1) < 1e-3)
    stable = gbssn.run(parameters("deep", initial_amplitude=0.01, time_end=350, **star))
    periods = stable.time * stable.star_frequency / (2 * np.pi)
    change = np.ptp(stable["max_density"]) / stable["max_density"][0]
    found = f"its largest density holds within {change:.0e} for {periods:.0f} periods"
    yield Row("A stable one", found, change < 1e-3 and periods >= 50)


def soliton() -> Rows:
    start = gbssn.run(parameters("deep", time_end=0, **_SOLITON))
    yield near("soliton", start, "adm_mass", 0.82864698, 1e-7)
    lifetime = 1 / gbssn.modes(parameters("deep", **_SOLITON))["eigenvalue"][0].real
    kink = {
        "matter_model": "yang-mills",
        "initial_profile": "formula",
        "initial_formula": "2*r^2/(r^2 + width^2)",
        "gauge_lapse": "shock-avoiding",
        "search_parameter": "initial.width",
        "search_low": 0.4,
        "search_high": 1.5,
        "search_tolerance": 1e-7,
        "grid_spacing": 0.2,
    }
    found = stored_search("kink", parameters("deep", initial_centre=0, **kink))
    yield near("Yang–Mills, type I", found, "lifetime_exponent", lifetime, 0.03 * lifetime)
    yield near("Yang–Mills, type I", found, "threshold_mass", start.adm_mass, 0.02)


CHECKS = {"z4c": z4c, "charge": charge, "proca": proca, "soliton": soliton}
