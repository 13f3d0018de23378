"""Black holes past their horizons, the law of their masses, and the waves that leave them."""

import math
from typing import Any, NamedTuple

import numpy as np

import gbssn
from gbssn.critical.search.job import complete
from gbssn.critical.search.spacetimes import family_of
from gbssn.critical.search.starting import tuned_parameters
from gbssn.critical.search.state import SearchState
from gbssn.execution.workers import started_workers
from gbssn.io.text.digits import with_error
from gbssn.spacetime.jobs.ladder import unrecorded_run
from gbssn.spacetime.symmetries import begin

from .common import EXPONENTS, YANG_MILLS, Row, Rows, near, parameters, stored_search

_FAMILIES = 60
_MODE = 0.110455 - 0.104896j  # Schwarzschild's, for a scalar with l = 0 and M = 1


def _threshold(tolerance: float, **family: Any) -> float:
    """The collapsing end of a bracket; on the preset's own grid, if the tolerance needs that."""
    grid = {"grid_spacing": 0.2} if tolerance > 1e-4 else {}
    p = parameters("puncture", search_tolerance=tolerance, search_fit=False, **grid | family)
    with started_workers(None, 1) as workers:
        return float(complete(family_of(tuned_parameters(p)), SearchState(1), workers).p_high)


def random_family(seed: int) -> tuple[dict[str, Any], float]:
    """With its distance above the threshold. Those of the seeds are even in its logarithm."""
    chance = np.random.default_rng([17, seed])
    width = float(np.exp(chance.uniform(-1.5, 1.5)))
    family = {"initial_width": width, "initial_centre": 0.0}
    if chance.random() < 0.6:
        family["initial_centre"] = width * chance.uniform(4, 8)
        family["initial_profile"] = str(chance.choice(["gaussian", "r2-gaussian", "tanh"]))
        if chance.choice(2) and family["initial_profile"] != "tanh":  # which is not zero at r = 0
            family["initial_direction"] = "ingoing"
    else:
        family["initial_profile"] = str(chance.choice(["gaussian", "r2-gaussian", "sech"]))
    kinds: list[dict[str, Any]] = [
        {},
        {"gauge_shift": "gamma-driver"},
        {"matter_quartic": chance.uniform(0.1, 1) / width**2},
        {**YANG_MILLS, "initial_direction": "time-symmetric"},
        {"matter_mass": chance.uniform(0.01, 0.1) / width},
        {"matter_model": "charged-scalar", "initial_frequency": chance.uniform(0.1, 1) / width},
    ]
    kind = kinds[chance.choice(len(kinds), p=[0.45, 0.15, 0.1, 0.1, 0.1, 0.1])]
    return family | kind, 10 ** (-6 + 6 * seed / (_FAMILIES - 1))


class _Fate(NamedTuple):
    reason: str
    share: float  # of the ADM mass
    late_growth: float
    loss: float


def _fate(seed: int) -> _Fate:
    family, distance = random_family(seed)
    threshold = _threshold(distance / 3, **family)
    while True:
        p = parameters("puncture", initial_amplitude=threshold * (1 + distance), **family)
        try:
            spacetime, start = begin(p)
            break
        except gbssn.InputError:  # no slice can hold so much
            distance /= 2
    slices = [(s.time, r.horizon and r.horizon.mass, v) for s, r, v in spacetime.history(start)]
    *_, verdict = slices[-1]
    assert verdict
    if verdict.outcome != "black-hole":
        return _Fate(f"{seed}: {verdict.reason}", math.nan, math.nan, math.nan)
    time, mass = np.array([row[:2] for row in slices if row[1]]).T
    late = 1 - np.interp(time[0] + 0.75 * np.ptp(time), time, mass) / mass[-1]
    loss = (1 - mass / np.maximum.accumulate(mass)).max()
    return _Fate(verdict.reason, mass[-1] / spacetime.scales.adm_mass, late, loss)


def families() -> Rows:
    with started_workers(None, None) as workers:
        fates = workers.map(_fate, [(seed,) for seed in range(_FAMILIES)])
    holes = [fate for fate in fates if fate.share > 0]
    for failure in (fate for fate in fates if not fate.share > 0):
        yield Row("A family with no hole", failure.reason, False)
    _, shares, late, losses = zip(*holes, strict=True)
    found = f"{len(holes)} holes, with {min(shares):.0e} to {max(shares):.2f} of the ADM mass"
    yield Row(f"{_FAMILIES} random families", found, len(holes) == _FAMILIES)
    count = sum("had settled" in fate.reason for fate in holes)
    found = f"{max(late):.0e}; {count} runs stopped by themselves"
    yield Row("The largest growth in the last quarter of a life", found, max(late) < 1e-4)
    yield Row("The largest loss of a horizon's mass", f"{max(losses):.0e}", max(losses) < 1e-4)


def schwarzschild() -> Rows:
    for lapse in ("unit", "pre-collapsed"):
        hole = {"initial_profile": "schwarzschild", "initial_lapse": lapse, "time_end": 1000}
        run = gbssn.run(parameters("puncture", **hole))
        drift = abs(run["horizon_mass"] - 1).max()
        yield Row(f"Schwarzschild to t = {run.time:g} M, {lapse}", f"{drift:.0e}", drift < 1e-5)


def small_hole() -> Rows:
    above = parameters("puncture", initial_amplitude=_threshold(1e-14) * (1 + 3e-14))
    run = gbssn.run(above, errors=False)  # So narrow a bracket holds on one grid only.
    share = run.horizon_mass / run.adm_mass
    found = f"{share:.1e} of the ADM mass, in {run.steps} steps"
    yield Row("A hole at 3e-14 above the threshold", found, "had settled" in run.reason)


def mass_law() -> Rows:
    gamma, period = EXPONENTS["scalar"]
    found = stored_search("masses", parameters("deep", search_masses=True))
    yield near("mass law", found, "gamma_final_mass", gamma, 0.003)
    yield near("mass law", found, "mass_wiggle_period", period / (2 * gamma), 0.1)


def slicings() -> Rows:
    """Each at the same distances from its own grid's threshold."""
    distances, masses = np.logspace(-9, -3, 7), []
    for lapse in ("1+log", "shock-avoiding"):
        own = {"gauge_lapse": lapse, "grid_spacing": 0.17}
        threshold = _threshold(1e-13, **own)
        family = family_of(parameters("deep", search_masses=True, **own))
        runs = [family.run(threshold * (1 + d), False).summary for d in distances]
        masses.append(np.array([[run["aged_mass"], run["horizon_mass"]] for run in runs]))
    aged, first = abs(masses[0] / masses[1] - 1).max(axis=0)
    found = f"{aged:.1e}; the first horizons' by {first:.0%}"
    yield Row("Two slicings: the masses differ by", found, aged < 0.01)


def _flat(u: Any) -> Any:
    """RΨ of the outgoing half of the usual pulse, over its amplitude."""
    return sum(-u / 2 * np.exp(-((u + way * 10) ** 2)) for way in (1, -1))


def weak_pulse() -> Rows:
    faint = 1e-8
    run = gbssn.run(parameters("deep", initial_amplitude=faint, output_radii=[200]))
    wave, exact = 200 * run["Psi_at_radius"][:, 0] / faint, _flat(run["time"] - 200)
    error = abs(wave - exact).max() / 5
    yield Row("A weak pulse at R = 200, over its peak", f"{error:.0e}", error < 1e-4)
    run = gbssn.run(parameters("deep", initial_amplitude=faint, output_infinity=True))
    error = abs(run["Psi_at_infinity"] / faint - _flat(run["retarded_time"])).max() / 5
    yield Row("At null infinity", f"{error:.0e}", error < 1e-4)


def balance() -> Rows:
    charged = {"matter_model": "charged-scalar", "initial_centre": 0, "initial_frequency": 1}
    cases = [({}, 0.02), ({}, 0.0215), ({}, 0.0225), ({}, 0.03), ({"initial_centre": 0}, 0.33)]
    cases += [(YANG_MILLS, 1.4), (YANG_MILLS, 1.9), (charged, 0.35)]
    cases += [(charged | {"time_end": 40}, 0.2)]  # by itself it stops with 6e-6 yet to leave
    for family, amplitude in cases:
        missing = []
        for spacing in (0.17, 0.12):  # the second is the preset's
            own = {"initial_amplitude": amplitude, "grid_spacing": spacing, **family}
            run = unrecorded_run(parameters("puncture", output_infinity=True, **own))
            left = math.nan if run["final_mass"] is None else run["final_mass"]
            missing.append(abs((left + run["radiated_energy"]) / run["adm_mass"] - 1))
        label = f"{family.get('matter_model', 'scalar')} at {amplitude}, {run['outcome']}"
        found = "{:.0e} on a coarser grid, and {:.0e}".format(*missing)
        falls = missing[1] < max(missing[0] / 2, 2e-6)  # a run ends with 1e-6 yet to leave
        yield Row(f"Energy missing: {label}", found, missing[1] < 1e-4 and falls)


def late_times() -> Rows:
    pulse = {"initial_amplitude": 1e-6, "initial_centre": 5, "initial_direction": "ingoing"}
    far = {"output_radii": [10], "output_infinity": True, "time_end": 1000}
    run = gbssn.run(parameters("puncture", initial_profile="schwarzschild", **pulse, **far))
    for radius, exponent in ((10, 3), (math.inf, 2)):
        windows = [None, (25, 70), (30, 85), (30, 150), (40, 80), (50, 120), (80, 160)]
        fits = [gbssn.fit(run, "ringdown", radius=radius, window=window) for window in windows]
        misses = [abs(f["frequency"] / _MODE.real - 1) for f in fits]
        misses += [abs(f["damping"] / _MODE.imag + 1) for f in fits]
        usual = [with_error(fits[0][n], fits[0][f"{n}_error"]) for n in ("frequency", "damping")]
        found = f"{usual[0]}, {usual[1]}; in seven windows, within {max(misses):.2%}"
        yield Row(f"Ring-down at R = {radius}", found, max(misses) < 0.02)
        tail = gbssn.fit(run, "tail", radius=radius)
        found = with_error(tail["exponent"], tail["exponent_error"])
        yield Row(f"Tail at R = {radius}", found, abs(tail["exponent"] - exponent) < 0.05)


def tail_of_a_collapse() -> Rows:
    far = {"output_radii": [5, 80], "output_infinity": True, "time_end": 280, "grid_spacing": 0.24}
    run = gbssn.run(parameters("puncture", initial_centre=0, initial_amplitude=0.4, **far))
    for radius, exponent in ((5, 3), (math.inf, 2)):
        tail = gbssn.fit(run, "tail", radius=radius)
        found = with_error(tail["exponent"], tail["exponent_error"])
        yield Row(
            f"After a collapse, at R = {radius}", found, abs(tail["exponent"] - exponent) < 0.05
        )


CHECKS = {
    "families": families,
    "schwarzschild": schwarzschild,
    "small-hole": small_hole,
    "mass-law": mass_law,
    "slicings": slicings,
    "weak-pulse": weak_pulse,
    "balance": balance,
    "late-times": late_times,
    "collapse-tail": tail_of_a_collapse,
}
