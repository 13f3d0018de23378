"""A flat Friedmann universe, with the definitions that describe a curvature fluctuation in it.

Outside the Hubble radius the spatial metric is a²exp(2ζ)(dr² + r²dΩ²), or, in the areal radius,
a²[dr²/(1 − Kr²) + r²dΩ²]. `cosmology.py` derives the universe's equations from those of the matter.
"""

from sympy import Symbol, pi, sqrt

from .. import Number
from ..model import FarField, bend, deceleration, height, mass, radius

cosmological_constant = Symbol("cosmological_constant")
# This is 3(1 + w)/(5 + 3w), with the w of the universe.
F = (1 + deceleration) / (2 + deceleration)

expanding = FarField(
    "expanding",
    boundary=None,
    options=[Number(cosmological_constant, 0.0, "Λ", least=0)],
    vacuum_energy=cosmological_constant / (8 * pi),
    relations={
        "curvature_per_density": 8 * pi,
        "refinement": 1,
        "hubble_rate": 1 / (2 * mass),
        # The compaction function C and its shape parameter q, at a peak of −rζ′ or of Kr². The peak
        # has this `height`, and `bend` is r² times its second derivative.
        "zeta_compaction": F * (1 - (1 - height) ** 2),
        "zeta_shape": -bend / (2 * height * (2 - height) * (1 - height)),
        "K_compaction": F * height,
        "K_shape": -bend / (4 * height),
        # This is dζ/dr in K's coordinate, which is the areal radius.
        "zeta_slope": -height / (radius * sqrt(1 - height) * (1 + sqrt(1 - height))),
        # A fluctuation has dispersed once its largest compaction is this share of its δ.
        "dispersed_share": 0.4,
        # The next three guide a search, as in flat space. The first is for the density contrast.
        "dispersing_share": 0.15,
        "collapsing_compactness": 0.65,
        "nearly_trapped_compactness": 0.8,
    },
    defaults={
        "scheme.integrator": "ssprk4",
        "grid.core": 1.0,
        "gauge.lapse": "maximal",
        "time.substeps": 8,
    },
)
