"""Neutron stars and the critical collapse of perfect fluids, against published values."""

import numpy as np

import gbssn

from .common import EXAMPLES, Row, Rows, near, parameters, stored_search

_STAR = {"matter_model": "fluid", "matter_eos": "ideal-gas", "initial_profile": "tov"}
_PULSE = {"matter_model": "fluid", "initial_centre": 0, "initial_radius": "areal"}
_FUNDAMENTAL = 0.044643  # This is ω of the star with ρ₀(0) = 1.28e-3, from an ODE solve.
_1_MS, _20_MS = 203, 4061  # The unit is the solar mass.
# Koike, Hara and Adachi 1995, and Maison 1996. Each exponent comes with the allowed miss.
_EXPONENTS = {0.1: (0.1875, 0.002), 1 / 3: (0.35580192, 5e-4), 0.8: (0.7294, 0.01)}


def _frequency(times: np.ndarray, values: np.ndarray) -> float:
    """Return the ω of the strongest oscillation, by the peak of a windowed Fourier integral."""
    window = np.sin(np.pi * times / times[-1]) ** 2 * np.gradient(times)
    values = values - np.polyval(np.polyfit(times, values, 2), times)
    omegas = np.linspace(0.02, 0.08, 3001)
    return omegas[np.argmax([abs(np.exp(1j * w * times) @ (window * values)) for w in omegas])]


def _static_star(**values: float) -> tuple[gbssn.Result, np.ndarray]:
    """Return the run of the stable star, and the relative change of its central density."""
    run = gbssn.run(parameters("deep", initial_amplitude=1.28e-3, **_STAR, **values), errors=False)
    return run, run["central_rest_density"] / 1.28e-3 - 1


def stable_star() -> Rows:
    """The surface sends one sound pulse to the centre, in the first millisecond.

    On the default grid it exceeds the bound of 1e-3, so the check asks that it converges away.
    """
    run, change = _static_star(time_end=_20_MS)
    times = run["time"]
    late = abs(change[times >= _1_MS]).max()
    yield Row("A star from 1 to 20 ms: central density", f"within {late:.1e}", late < 1e-3)
    spacing = run.parameters["grid.spacing"]
    finer = (_static_star(time_end=_1_MS, grid_spacing=spacing / k)[1] for k in (2, 4))
    pulses = [abs(each).max() for each in (change[times < _1_MS], *finer)]
    found = "{:.1e}; {:.1e} and {:.1e} on grids 2 and 4 times as fine".format(*pulses)
    yield Row("Its first pulse", found, pulses[0] > pulses[1] > pulses[2] and pulses[2] < 1e-3)
    drift = abs(run["rest_mass"] / run["rest_mass"][0] - 1).max()
    yield Row("Its rest mass", f"within {drift:.0e}", drift < 1e-8)
    miss = _frequency(times, change) / _FUNDAMENTAL - 1
    yield Row("Its ringing", f"{miss:+.2%} from the fundamental mode", abs(miss) < 3e-3)


def unstable_star() -> Rows:
    star = {"initial_amplitude": 8e-3, **_STAR}
    run = gbssn.run(parameters("deep", initial_velocity=0.005, time_end=1500, **star), errors=False)
    late = run["time"] > 750
    mean = np.average(run["central_rest_density"][late], weights=run["time_step"][late])
    # The stable star of the same rest mass has ρ₀(0) = 1.35e-3, and shocks heat this one.
    found = f"{run.outcome}; its central density oscillates about {mean:.2e}"
    yield Row("The unstable star, pushed out", found, run.outcome == "time-limit" and mean < 2e-3)
    run = gbssn.run(parameters("puncture", initial_velocity=-0.005, **star))
    yield near("Pushed in", run, "final_mass", run.adm_mass, 1e-3 * run.adm_mass)


def fluid_collapse() -> Rows:
    for w, (gamma, allowed) in _EXPONENTS.items():
        found = stored_search(f"fluid-{w:.2f}", parameters("deep", matter_w=w, **_PULSE))
        yield near(f"w = {w:.2f}", found, "gamma", gamma, allowed)
        if w == 1 / 3:
            yield near("w = 0.33", found, "threshold", 0.091457, 3e-6)
    tracked = gbssn.echoes(parameters("deep", search_half_echoes=8, **_PULSE))
    yield near("w = 0.33, tracked", tracked, "gamma", 0.35580192, 2 * tracked.gamma_error)


def axion_dilaton() -> Rows:
    """Compare with Hirschmann and Eardley's exponent."""
    family = {"matter_model": "axion-dilaton", "initial_centre": 0, "initial_frequency": 2}
    p = parameters("deep", (EXAMPLES / "axion_dilaton.py",), **family)
    for found in (stored_search("axion-dilaton", p), gbssn.echoes(p)):
        yield near(f"axion–dilaton, {found.kind}", found, "gamma", 0.2641066, 0.002)
        yield Row(
            "Its self-similarity", found.self_similarity, found.self_similarity == "continuous"
        )


CHECKS = {
    "stable-star": stable_star,
    "unstable-star": unstable_star,
    "fluid-collapse": fluid_collapse,
    "axion-dilaton": axion_dilaton,
}
