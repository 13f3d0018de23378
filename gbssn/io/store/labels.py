"""Provide the names, units and coordinates with which other programs label a result's arrays."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from .record import Record, Variable
from .units import CONVENTION, units

_RADII = ("r", "areal_radius", "similarity_radius")
_MEANINGS = {
    "t": "time",
    "time": "coordinate time",
    "proper_time": "central proper time",
    "r": "coordinate radius",
    "areal_radius": "areal radius R",
    "similarity_radius": "R/(T* − T)",
    "p": "the tuned parameter",
    "steps": "number of time steps",
    "adm_mass": "ADM mass",
    "alpha": "lapse α",
    "beta": "radial shift β",
    "phi": "conformal exponent φ = ln ψ",
    "gamma_rr": "conformal metric γ̃_rr",
    "gamma_thth": "conformal metric γ̃_θθ/r²",
    "K": "trace of the extrinsic curvature",
    "A_rr": "conformal traceless curvature Ã_rr",
    "A_thth": "conformal traceless curvature Ã_θθ/r²",
    "Lambda": "conformal connection Λ̃",
}


def _long_name(name: str, variable: Variable, kind: str) -> str:
    """Return an array's description, or else the standard one for its name.

    A user's own fields have no standard descriptions.
    """
    usual = _MEANINGS.get(name) if kind != "solution" else None
    return variable.meaning or usual or name.replace("_", " ")


def _coordinates(name: str, variables: Mapping[str, Variable]) -> list[str]:
    """Return the radii that go with an array. They change in time, so none is a dimension."""
    return [
        radius
        for radius in _RADII
        if radius in variables
        and name not in _RADII
        and len(variables[radius].dimensions) > 1
        and variables[radius].dimensions == variables[name].dimensions
    ]


def labelled_variables(result: Record) -> dict[str, tuple[Variable, dict[str, str]]]:
    """Return each array with its netCDF attributes. A dimension without an array is numbered."""
    variables = dict(result.variables)
    for variable in result.variables.values():
        for dimension, size in zip(variable.dimensions, variable.values.shape, strict=True):
            numbers = Variable((dimension,), np.arange(size), f"{dimension} number")
            variables.setdefault(dimension, numbers)
    labelled = {}
    for name, variable in variables.items():
        attributes = {
            "long_name": _long_name(name, variable, result.kind),
            "units": units(name, result.notes) if name in result else "1",
            "coordinates": " ".join(_coordinates(name, variables)),
        }
        labelled[name] = variable, {key: text for key, text in attributes.items() if text}
    return labelled


def file_attributes(result: Record) -> dict[str, Any]:
    """Return the provenance, summary and parameters as netCDF attributes: numbers and text."""
    values: dict[str, Any] = {"unit_system": CONVENTION if "roles" in result.notes else None}
    attributes: dict[str, Any] = {}
    for name, value in (values | result.provenance | result.summary | result.parameters).items():
        if isinstance(value, str):
            attributes[name] = value.encode(errors="replace").decode().replace("\0", "")
        elif isinstance(value, float) or (type(value) is int and abs(value) < 2**63):
            attributes[name] = value
        elif value is not None:
            attributes[name] = json.dumps(value)
    return attributes
