"""The two schemes and the gauges: their errors on one strong run, their orders, and the echoes."""

from typing import Any

from scipy.interpolate import CubicSpline

import gbssn
from gbssn.io.text.digits import with_error

from .common import EXAMPLES, EXPONENTS, Row, Rows, near, orders, parameters, stored_search

# These are for p = 0.02, from an independent implementation. Ψ(0) is given by proper time.
_PEAK_RICCI = 17.445
_CENTRAL_FIELD = {9: 0.092713, 9.5: 0.180609, 10: 0.104820, 10.5: -0.193232, 11: -0.170104}
_SHIFTS = ("zero", "gamma-driver")
_DRIVEN = {"gauge_shift": "gamma-driver"}
_COMPLEX = {"matter_field": "complex", "matter_mass": 0.5, "matter_quartic": 20}
_BOTH = ("paper", "deep")
# Each variant of the strong run has its presets and its keys.
_VARIANTS: dict[str, tuple[tuple[str, ...], dict[str, Any]]] = {
    "Gamma-driver": (_BOTH, _DRIVEN),
    "Gamma-driver, σ = 0": (("paper",), _DRIVEN | {"scheme_sigma": 0}),
    "Gamma-driver, advective": (("paper",), _DRIVEN | {"gauge_advective": True}),
    "eliminated constraints": (("paper",), {"scheme_constraints": "eliminated"}),
    "harmonic slicing": (_BOTH, {"gauge_lapse": "harmonic"}),
    "shock-avoiding slicing": (_BOTH, {"gauge_lapse": "shock-avoiding"}),
    "maximal slicing": (_BOTH, {"gauge_lapse": "maximal"}),
    "complex field": (_BOTH, _COMPLEX | {"initial_amplitude": 0.01, "initial_frequency": 0.5}),
    "ingoing": (
        _BOTH,
        {"initial_direction": "ingoing", "initial_amplitude": 0.009, "time_end": None},
    ),
    "fourth order": (("deep",), {"scheme_order": 4}),
}
_OTHER_MODELS: dict[str, dict[str, Any]] = {
    "charged scalar": {"matter_model": "charged-scalar", "initial_amplitude": 0.15},
    "Proca": {"matter_model": "proca", "initial_profile": "r-gaussian", "initial_amplitude": 0.1},
}


def _errors(preset: str, points: int | None, shift: str) -> tuple[float, float]:
    """Return the largest error of Ψ(0), and the relative one of the largest central curvature."""
    p = parameters(preset, initial_amplitude=0.02, grid_points=points, gauge_shift=shift)
    run = gbssn.run(p, errors=False)
    field = CubicSpline(run["proper_time"], run["central_Psi"])
    misses = [abs(field(time) - value) for time, value in _CENTRAL_FIELD.items()]
    return float(max(misses)), abs(run.max_central_ricci / _PEAK_RICCI - 1)


def strong_run() -> Rows:
    grids = (("paper", 2048, 1e-2), ("paper", 4096, 2.5e-3), ("deep", None, 1e-4))
    for preset, points, allowed in grids:
        field, peak = map(max, *(_errors(preset, points, shift) for shift in _SHIFTS))
        found = f"{field:.1e} in Ψ(0), and {peak:.1e} of the largest central curvature"
        label = f"errors of {preset}" + (f", {points} points" if points else "")
        yield Row(label, found, max(field, peak) < allowed)


def variants() -> Rows:
    strong = {"initial_amplitude": 0.018, "time_end": 14}
    for name, (presets, keys) in _VARIANTS.items():
        for preset in presets:
            yield orders(f"{name}, {preset}", gbssn.converge(parameters(preset, **strong | keys)))
    yield orders("time steps", gbssn.converge(parameters("deep", **strong), refine="time"))
    for name, keys in _OTHER_MODELS.items():
        p = parameters("deep", initial_centre=0, initial_frequency=1, **keys)
        yield orders(name, gbssn.converge(p))
    z4c = parameters("deep", initial_centre=0, initial_amplitude=0.2, scheme_formulation="z4c")
    yield orders("Z4c", gbssn.converge(z4c))


def paper_search() -> Rows:
    found, (gamma, period) = stored_search("paper", parameters("paper")), EXPONENTS["scalar"]
    yield Row("paper: δp", f"{found.delta_p:.1e}", found.converged)
    yield near("paper", found, "threshold", 0.02198733, 1e-5)
    yield near("paper", found, "gamma", gamma, 0.004)
    yield near("paper", found, "echo_period", period, 0.02)


def type_one() -> Rows:
    found = stored_search("type-one", gbssn.load_parameters(EXAMPLES / "type_one.toml"))
    names = ("threshold", "lifetime_exponent")
    numbers = [with_error(found.summary[n], found.summary[f"{n}_error"]) for n in names]
    text = "p* = {}, and the lifetime exponent is {}".format(*numbers)
    yield Row("a massive field: type I", text, found.type == "I" and found.converged)


def gauges() -> Rows:
    """Find how each variable changes from one echo to the next, with both shifts."""
    for shift in _SHIFTS:
        found = gbssn.echoes(parameters("deep", gauge_shift=shift))
        yield near(f"{shift} shift", found, "echo_period", EXPONENTS["scalar"][1], 1e-4)
        yield near(f"{shift} shift", found, "gamma", EXPONENTS["scalar"][0], 1e-3)
        yield near(f"{shift} shift", found, "central_amplitude", 0.617, 5e-4)
        for name, each in found.repetition.items():
            exponent = with_error(each["exponent"], each["exponent_error"])
            text = (
                f"{each['behaviour']}, s = {exponent}; the shape changes by {each['mismatch']:.1%}"
            )
            yield Row(f"{shift} shift: {name}", text, each["mismatch"] < 0.02)


CHECKS = {
    "strong-run": strong_run,
    "orders": variants,
    "paper-search": paper_search,
    "type-one": type_one,
    "gauges": gauges,
}
