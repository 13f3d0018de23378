"""What other programs need to label a stored array: its long name, and its coordinates."""

from collections.abc import Mapping

from .result import Variable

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


def long_name(name: str, variable: Variable, kind: str) -> str:
    """Its own meaning; else the usual one, unless the names are a user's; else its name."""
    usual = _MEANINGS.get(name) if kind != "solution" else None
    return variable.meaning or usual or name.replace("_", " ")


def coordinates(name: str, variables: Mapping[str, Variable]) -> list[str]:
    """The radii that go with an array. They change from slice to slice, so none is a dimension."""
    return [
        radius
        for radius in _RADII
        if radius in variables
        and name not in _RADII
        and len(variables[radius].dimensions) > 1
        and variables[radius].dimensions == variables[name].dimensions
    ]
