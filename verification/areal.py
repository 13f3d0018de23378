"""Data in the areal radius, as most papers give them."""

import gbssn

from .common import Rows, near, parameters

# Of Ψ = p·exp(−R²). SFcollapse1D (Werneck et al. 2021), extrapolated in its grid, gives 0.33604.
_THRESHOLD = 0.336036


def areal() -> Rows:
    family = {
        "initial_profile": "formula",
        "initial_formula": "exp(-R^2)",
        "initial_radius": "areal",
    }
    found = gbssn.search(parameters("deep", search_tolerance=1e-9, search_fit=False, **family))
    yield near("scalar, areal radius", found, "p_low", _THRESHOLD, 1e-6)


CHECKS = {"areal": areal}
