"""Thresholds and masses of primordial black holes."""

import numpy as np

import gbssn
from gbssn.io.text.digits import with_error

from .common import Row, Rows, near, parameters, stored_search

_FINER = {"grid_spacing": 0.059, "search_fit": False, "search_tolerance": 1e-9}


def thresholds() -> Rows:
    """Compare with an independent Misner–Sharp code, in the limit ε → 0."""
    known = {"K": ("compaction_threshold", 0.49717, 5e-5), "zeta": ("threshold", 0.7958, 4e-4)}
    for kind, (name, value, allowed) in known.items():
        p = parameters("primordial", initial_curvature=kind, search_fit=False)
        found = stored_search(f"primordial-{kind}", p)
        yield near(f"Gaussian {kind}", found, name, value, allowed)
        epsilon = gbssn.initial_data(p, errors=False).epsilon / 2
        p = parameters("primordial", initial_curvature=kind, initial_epsilon=epsilon, **_FINER)
        finer = stored_search(f"primordial-{kind}-finer", p)
        # The bracket is that of this one grid and ε.
        miss = abs((finer.p_low + finer.p_high) / 2 - found.threshold)
        text = f"p* moves by {miss:.1e}, and its error was {found.threshold_error:.1e}"
        yield Row("At twice the resolution and half the ε", text, miss < found.threshold_error)


def masses() -> Rows:
    found = stored_search(
        "primordial-masses", parameters("primordial", initial_curvature="K", search_masses=True)
    )
    yield near("Gaussian K", found, "gamma_final_mass", 0.3558, 0.002)
    prefactor, error = found.mass_prefactor, found.mass_prefactor_error
    yield Row("Its 𝒦", with_error(prefactor, error), error < 0.02 * prefactor)
    amplitude = 0.5886 * 1.5 * np.e  # Bloomfield's public code gives 2.80(3) at this δ.
    run = gbssn.run(parameters("primordial", initial_curvature="K", initial_amplitude=amplitude))
    yield near("δ = 0.5886", run, "mass_over_horizon_mass", 2.8, 0.05 * 2.8, 0.03)


def profiles() -> Rows:
    """Search thirty seeded random shapes and equations of state."""
    random = np.random.default_rng(0)
    shallow = {"search_tolerance": 1e-5, "search_fit": False, "initial_profile": "super-gaussian"}
    for k in range(30):
        q, w = 0.3 * 100 ** random.random(), random.uniform(0.1, 0.6)
        p = parameters("primordial", initial_curvature="K", initial_q=q, matter_w=w, **shallow)
        found = stored_search(f"primordial-random-{k}", p)
        delta, error = found.compaction_threshold, found.compaction_threshold_error
        text = with_error(delta, error) if delta else found.reason
        yield Row(f"q = {q:.3g}, w = {w:.3f}: δc", text, bool(delta and found.converged))


CHECKS = {
    "primordial-thresholds": thresholds,
    "primordial-masses": masses,
    "primordial-profiles": profiles,
}
