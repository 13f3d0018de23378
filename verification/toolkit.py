"""The toolkit on hard problems, and the modes of stars."""

import runpy
from typing import Any

import numpy as np

import gbssn

from .common import EXAMPLES, EXPONENTS, Row, Rows, near, parameters

STAR = {"matter_field": "complex", "matter_mass": 1, "initial_profile": "boson-star"}


def _example(name: str) -> dict[str, Any]:
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def wave_map() -> Rows:
    example = _example("wave_map")
    run = gbssn.solve(example["pulse"](16, steepest=1e7))
    factor, misfit = abs(run["slope"][-1] / run["slope"][0]), example["misfit"](run)
    yield Row("wave map: scales followed", f"{factor:.1e}", factor > 1e6)
    yield Row("wave map: off 2 arctan(r/(T − t))", f"{misfit:.0e}", misfit < 1e-3)
    coarse, fine = (example["threshold"](cells, 1e-6) for cells in (12, 24))
    allowed = 2 * (coarse.threshold_error + fine.threshold_error)
    yield near("wave map, against a finer search", coarse, "threshold", fine.threshold, allowed)


def polar_areal() -> Rows:
    found = _example("polar_areal")["critical"](12, 1e-9)
    # A separate code of our own gave this p*, and SFcollapse1D, extrapolated, gives 0.33604.
    yield near("polar-areal", found, "threshold", 0.336036, 1e-4)
    yield near("polar-areal", found, "gamma", EXPONENTS["scalar"][0], 0.01)


def star_modes() -> Rows:
    """λ² passes smoothly through zero, where the mass should be largest."""
    central = np.array([0.07, 0.075, 0.08, 0.085, 0.09, 0.095])
    stars = [gbssn.modes(parameters("deep", initial_amplitude=c, **STAR)) for c in central]
    growing = np.array([star.count > 0 for star in stars])
    squares = [star["eigenvalue"][0].real ** 2 for star in stars if star.count]
    fit = np.polynomial.Polynomial.fit
    onset, heaviest = (
        min(curve.roots(), key=lambda root: abs(root - central.mean())).real
        for curve in (
            fit(central[growing], squares, 2),
            fit(central, [s.adm_mass for s in stars], 4).deriv(),
        )
    )
    passes = abs(onset / heaviest - 1) < 0.01 and (growing == (central > heaviest)).all()
    yield Row(
        "boson stars: onset of instability", f"{onset:.5f}; largest mass at {heaviest:.5f}", passes
    )


CHECKS = {"wave-map": wave_map, "polar-areal": polar_areal, "star-modes": star_modes}
