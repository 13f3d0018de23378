"""Gravitational collapse. These names, and `gbssn.codegen`'s, are public."""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0.dev0"

# Each is imported when first used, so that the command starts quickly.
_HOMES = {
    "InputError": "errors",
    "NumericalError": "errors",
    "ParameterWarning": "errors",
    "Result": "io.store.result",
    "load": "io.store.result",
    "load_parameters": "parameters.reading",
    "run": "spacetime.jobs.run",
    "search": "critical.search.job",
    "Threshold": "critical.search.thresholds",
    "echoes": "critical.tracking.job",
    "converge": "studies.converge",
    "sweep": "studies.sweep",
    "reproduce": "studies.reproduce",
    "plot": "plots.saving",
    "figure": "plots.saving",
    "causal_structure": "spacetime.measure.causal",
    "fit": "critical.fits.late_times",
    "initial_data": "spacetime.jobs.first_slice",
    "equations": "spacetime.jobs.equations",
    "build": "kernels.loading",
    "Interval": "toolkit.domains",
    "Box": "toolkit.domains",
    "Zoom": "toolkit.domains",
    "Setup": "toolkit.setups",
    "modes": "studies.modes",
    "solve": "toolkit.solving",
    "residuals": "toolkit.residuals",
}
__all__ = list(_HOMES)

if TYPE_CHECKING:
    from .critical.fits.late_times import fit as fit
    from .critical.search.job import search as search
    from .critical.search.thresholds import Threshold as Threshold
    from .critical.tracking.job import echoes as echoes
    from .errors import InputError as InputError
    from .errors import NumericalError as NumericalError
    from .errors import ParameterWarning as ParameterWarning
    from .io.store.result import Result as Result
    from .io.store.result import load as load
    from .kernels.loading import build as build
    from .parameters.reading import load_parameters as load_parameters
    from .plots.saving import figure as figure
    from .plots.saving import plot as plot
    from .spacetime.jobs.equations import equations as equations
    from .spacetime.jobs.first_slice import initial_data as initial_data
    from .spacetime.jobs.run import run as run
    from .spacetime.measure.causal import causal_structure as causal_structure
    from .studies.converge import converge as converge
    from .studies.modes import modes as modes
    from .studies.reproduce import reproduce as reproduce
    from .studies.sweep import sweep as sweep
    from .toolkit.domains import Box as Box
    from .toolkit.domains import Interval as Interval
    from .toolkit.domains import Zoom as Zoom
    from .toolkit.residuals import residuals as residuals
    from .toolkit.setups import Setup as Setup
    from .toolkit.solving import solve as solve


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gbssn' has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
