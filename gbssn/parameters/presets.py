"""The presets. Each lists its departures from the defaults of the keys."""

from typing import Any

DEFAULT_PRESET = "deep"
_PAPER = {
    "grid.map": "paper",
    "grid.core": 1e-3,
    "scheme.order": 2,
    "scheme.implicit": "everywhere",
    "scheme.integrator": "crank-nicolson",
    "scheme.constraints": "free",
    "scheme.dissipation": 0.1,
    "search.tolerance": 3e-10,  # The echoes that Δ needs are only just seen at 1e-9.
}
_PUNCTURE = {
    # On the way to a horizon 1+log slicing often forms a gauge shock, and the shock-avoiding lapse
    # turns negative.
    "gauge.lapse": "maximal",
    "grid.spacing": 0.12,  # The slice is stretched where the horizon forms.
    "time.past_horizon": True,
}
_AXISYMMETRIC = {
    "grid.symmetry": "axial",
    "grid.core": 0.5,
    "scheme.integrator": "rk4",
    "scheme.implicit": "everywhere",
    "scheme.constraints": "free",
    "time.substeps": 2,
    "initial.centre": 0.0,
    "initial.amplitude": 0.28,
    "search.tolerance": 1e-10,
}
_PRIMORDIAL = {
    "matter.model": "fluid",
    "gravity.background": "expanding",
    "initial.centre": 0.0,
    "initial.amplitude": 0.9,
    "time.past_horizon": True,
    "search.tolerance": 1e-10,
}
PRESETS: dict[str, dict[str, Any]] = {
    DEFAULT_PRESET: {},
    "paper": _PAPER,
    "puncture": _PUNCTURE,
    "axisymmetric": _AXISYMMETRIC,
    "primordial": _PRIMORDIAL,
}
