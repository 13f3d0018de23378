"""A perfect fluid, T_μν = (e + P) u_μ u_ν + P g_μν. `equations_of_state/` gives its pressure."""

from .. import Number
from ..fluid_page import Fluid
from ..hydrodynamics import vacuum_density

fluid = Fluid(
    "fluid",
    options=[
        Number(
            vacuum_density,
            "1e-13*adm_mass/width^3",
            "The fluid is brought to rest where its density is lower; by default 1e-13 M/σ³",
            above=0,
        )
    ],
    # Steps are explicit, so the finest cells and the speed of the slicing set their length.
    defaults={
        "scheme.integrator": "ssprk4",
        "grid.core": 1.0,
        "gauge.lapse": "maximal",
        "grid.spacing": 0.12,
        "search.tolerance": 1e-12,
        "initial.amplitude": 1e-4,  # The default shell then has a mass of about 0.2.
    },
)
