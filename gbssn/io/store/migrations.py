"""Migrate records of earlier format versions as they are read."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...numerics.arrays import Array
from .record import Variable

# Earlier files lack these keys. The values reproduce the behaviour of those releases.
LATER_KEYS = {
    "matter.model": "scalar",
    "gravity.background": "flat",
    "gravity.dimension": 4.0,
    "scheme.formulation": "bssn",
    "initial.radius": None,
    "initial.columns": None,
    "grid.refine": True,
    "grid.focus": 1.0,
    "grid.symmetry": "spherical",
    "output.infinity": False,
    "search.masses": False,
    "scheme.implicit": "everywhere",
    "time.substeps": 1,
}


def _scalar_roles(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Return the roles of the scalar field, which was the only matter in format 1."""
    is_complex = parameters["matter.field"] == "complex"
    labels = {"Psi": r"\Psi"} | ({"Psi_im": r"\Psi_{im}"} if is_complex else {})
    observables = [("density", 2, r"\rho"), ("ricci", 2, "R")]
    observables += [(name, 0, label) for name, label in labels.items()]
    return {
        "lapse": "alpha",
        "shift": "beta",
        "conformal_factor": "phi",
        "geometry": {"gamma_thth": 1, "K": 0, "Lambda": 0},
        "matter": list(labels),
        "wave_powers": [1.0] * len(labels),
        "observables": [
            dict(zip(("name", "dimension", "label"), o, strict=True)) for o in observables
        ],
        "echoing": "Psi",
        "scaling": "ricci",
        "constraints": ["hamiltonian", "momentum", "connection", "trace", "determinant"],
        "conserved": ["charge"] * is_complex,
        "incoming": [f"incoming_{name}" for name in labels],
        "is_scale_free": not any(
            parameters[f"matter.{n}"] for n in ("mass", "quartic", "potential")
        ),
    }


def _state(old: Mapping[str, Any], densities: list[float]) -> dict[str, Any]:
    """Convert a run's state from format 1.

    `densities` are the central densities on the earlier slices, where those were stored.
    """
    before_last, last = [0.0, 0.0, *densities][-2:]
    memory = {
        "peaks": [
            [max(densities, default=0.0), last, before_last],
            [old["peak_ricci"], old["ricci_1"], old["ricci_2"]],
        ],
        "earlier_step": old["time_step_2"],
        "last_lapse": old["lapse_2"],
        "earlier_lapse": old["lapse_3"],
        "largest_density": old["peak_density"],
        "largest_field": old["peak_field"],
        **{n: old[n] for n in ("proper_time", "proper_step", "dispersal_time", "horizon_time")},
    }
    return {"memory": memory, **{name: old[name] for name in ("step", "time", "time_step")}}


def _from_format_1(record: dict[str, Any], variables: Mapping[str, Variable]) -> None:
    kind, notes = record["format"].removeprefix("gbssn-"), record["notes"]
    if kind == "solution":
        return
    record["parameters"]["grid.excise"] = not record["parameters"]["time.past_horizon"]
    notes["roles"] = _scalar_roles(record["parameters"])
    if kind == "run":
        densities = variables["central_density"].values[:].tolist()
        notes["state"] = _state(notes["state"], densities[:-1])


def _formulas(variables: Mapping[str, Variable]) -> dict[str, Any]:
    """Return the formulas of the roles, as they held for every run of the formats 1 and 2."""
    radial, shape = (
        ("gamma_rr^-0.5", "gamma_rr") if "gamma_rr" in variables else ("gamma_thth",) * 2
    )
    return {
        "compactness": ["2*misner_sharp_mass/areal_radius", ["areal_radius", "misner_sharp_mass"]],
        "curvature": ["8*pi*max_density", ["max_density"]],
        "light_speed": [f"alpha*exp(-2*phi)*{radial}", ["alpha", "phi", shape]],
    }


def _horizon_meridian(theta: Array, r: Array, snapshots: int) -> dict[str, Variable]:
    """Return ρ and z along the horizon. Format 2 kept only its last radii above the equator."""
    rho, z = np.full((2, snapshots, 2 * len(r)), np.nan)
    rho[-1] = np.append(r * np.sin(theta), (r * np.sin(theta))[::-1])
    z[-1] = np.append(r * np.cos(theta), -(r * np.cos(theta))[::-1])
    return {
        "horizon_rho": Variable(("snapshot", "horizon_point"), rho, "ρ along the horizon"),
        "horizon_z": Variable(("snapshot", "horizon_point"), z, "z along the horizon"),
    }


def _from_format_2(record: dict[str, Any], variables: dict[str, Variable]) -> None:
    """Migrate a record from format 2.

    In that format a run had a single resolution, and it monitored the incoming waves differently.
    """
    notes, summary = record["notes"], record["summary"]
    if roles := notes.get("roles"):
        roles["formulas"] = _formulas(variables)
    if scales := notes.get("scales"):
        notes["scales"] = {n: v for n, v in scales.items() if n not in ("incoming", "swing")}
    if record["parameters"].get("initial.profile") == "brill":  # Its centre had no effect.
        record["parameters"]["initial.centre"] = 0.0
    if "angle" in variables and "snapshot" in variables:  # The rays never moved.
        theta = np.tile(variables["angle"].values[:], (variables["snapshot"].values.shape[0], 1))
        variables["theta"] = Variable(("snapshot", "angle"), theta, "θ of each ray, from the axis")
        if "horizon_r" in variables:
            variables |= _horizon_meridian(theta[-1], variables["horizon_r"].values[:], len(theta))
    if record["format"] == "gbssn-sweep":
        notes["errors"] = False
    if record["format"] == "gbssn-run":
        summary["grid_outcome"] = summary["outcome"]
        if "strain" in (memory := notes["state"]["memory"]):
            memory["violation"] = memory.pop("strain")


def migrate(record: dict[str, Any], variables: dict[str, Variable]) -> None:
    """Bring a stored record and its variables up to the current format, in place."""
    if record["format_version"] < 2:
        _from_format_1(record, variables)
    if record["format_version"] < 3:
        _from_format_2(record, variables)
    if "scheme.order" in record["parameters"]:
        record["parameters"] = LATER_KEYS | record["parameters"]
