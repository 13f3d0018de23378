"""Each model against independent masses and thresholds, and the published exponents."""

import gbssn

from .common import (
    EXAMPLES,
    EXPONENTS,
    YANG_MILLS,
    Row,
    Rows,
    agrees,
    near,
    orders,
    parameters,
    stored_search,
)


def _critical(label: str, model: str, threshold: float, allowed: float, **family: object) -> Rows:
    gamma, period = EXPONENTS[model]
    found = gbssn.search(parameters("deep", **family))
    yield Row(f"{label}: δp", f"{found.delta_p:.1e}", found.converged)
    yield near(label, found, "threshold", threshold, allowed)
    yield near(label, found, "gamma", gamma, 0.004)
    yield near(label, found, "echo_period", period, 0.003)


def scalar() -> Rows:
    strong = {"initial_amplitude": 0.018, "time_end": 14}
    for preset in ("paper", "deep"):
        yield orders(f"scalar, {preset}", gbssn.converge(parameters(preset, **strong)))
    yield from _critical("scalar", "scalar", 0.02198733, 5e-8)
    yield from _critical("scalar, r₀ = 0", "scalar", 0.3033507, 6e-7, initial_centre=0)


def yang_mills() -> Rows:
    start = gbssn.run(parameters("deep", initial_amplitude=1.55, time_end=0, **YANG_MILLS))
    yield near("Yang–Mills", start, "adm_mass", 0.545219024, 1e-7)
    test = gbssn.converge(parameters("deep", initial_amplitude=1.2, **YANG_MILLS))
    yield orders("Yang–Mills", test)
    yield from _critical("Yang–Mills", "yang-mills", 1.6453447, 2e-6, **YANG_MILLS)


def sigma() -> Rows:
    """Compare γ with Husa, Lechner, Pürrer, Thornburg and Aichelburg, gr-qc/0002067.

    Our Δ disagrees with theirs at η = 0.5, so the search's is compared with that of `echoes`.
    """
    family = {"matter_model": "sigma", "initial_profile": "r-gaussian", "initial_centre": 0}
    specs = (EXAMPLES / "sigma_model.py",)
    start = gbssn.run(parameters("deep", specs, initial_amplitude=1.79775, time_end=0, **family))
    yield near("sigma", start, "adm_mass", 0.540100730, 1e-7)
    yield orders(
        "sigma", gbssn.converge(parameters("deep", specs, initial_amplitude=1.2, **family))
    )
    for coupling, gamma in ((0.5, 0.115), (1, 0.116)):
        p = parameters("deep", specs, matter_coupling=coupling, search_tolerance=1e-11, **family)
        found = stored_search(f"sigma-{coupling}", p)
        yield near(f"sigma, η = {coupling}", found, "gamma", gamma, 0.005)
        own = {"matter_coupling": coupling, "gauge_lapse": "shock-avoiding"}
        tracked = gbssn.echoes(parameters("deep", specs, **own, **family))
        yield agrees(f"sigma, η = {coupling}, against `echoes`", found, "echo_period", tracked)


def echoes() -> Rows:
    for model, family in (("scalar", {}), ("yang-mills", YANG_MILLS)):
        found, (gamma, period) = gbssn.echoes(parameters("deep", **family)), EXPONENTS[model]
        yield near(f"echoes, {model}", found, "echo_period", period, 1e-4)
        yield near(f"echoes, {model}", found, "gamma", gamma, 1e-3)


def fifty_echoes() -> Rows:
    found = gbssn.echoes(parameters("deep", search_half_echoes=50))
    gamma, period = EXPONENTS["scalar"]
    for name, known, allowed in (("echo_period", period, 5e-7), ("gamma", gamma, 2e-5)):
        covered = min(allowed, found.summary[f"{name}_error"] or 0)
        yield near(f"{found.half_echoes} half echoes", found, name, known, covered)


CHECKS = {
    "scalar": scalar,
    "yang-mills": yang_mills,
    "sigma": sigma,
    "echoes": echoes,
    "fifty-echoes": fifty_echoes,
}
