"""Give the units of a spacetime's quantities. With G = c = 1, each is a power of length."""

import re
from collections.abc import Mapping

from ...generated.relations import charge_power, mass_power
from .notes import Notes

CONVENTION = "G = c = 1; length is the unit in which the initial data and the options are given"

_NAMES_BY_POWER = {
    2: "charge horizon_area",
    1: """time proper_time time_step proper_step retarded_time snapshot crossing r radius
        areal_radius time_to_accumulation accumulation_time excision_time horizon_time mass
        peak_rho peak_z horizon_rho horizon_z separate_horizon_z merger_time
        radiated_energy lifetime_exponent""",
    0: """alpha beta beta_z phi lapse clock_rate compactness similarity_radius luminosity angle
        theta tetrad_factor matter_luminosity
        determinant steps first_step snapshot_step bounces failed finished bound hyperbolicity
        constraint_violation gamma gamma_line gamma_mass gamma_final_mass gamma_charge echo_period
        wiggle_period mass_wiggle_period characteristic_speed velocity
        mass_over_horizon_mass""",
    -1: """K Lambda Lambda_z Theta expansion connection connection_z trace star_frequency
        ringdown_frequency ringdown_damping psi4_20_at_infinity psi4_40_at_infinity""",
    -2: "density ricci hamiltonian momentum momentum_z psi4 D S tau",
    -4: "kretschmann",
}
_POWERS = {name: power for power, names in _NAMES_BY_POWER.items() for name in names.split()}
_FAMILIES = {
    r"\w+_(share|lapse)|gamma_\w+": 0,
    r"\w+_(mass|r|areal_radius)": 1,
    r"\w+_charge": 2,
    r"A_(rr|thth|mean|plus|rhoz|zz)": -1,
    r"(einstein|psi4)_\w+": -2,
}
# These mark where or how a quantity is measured, and leave its units as they are.
_QUALIFIED = re.compile(r"(?:max_)?(?:central_)?(\w+?)(?:_at_radius|_at_tube|_norm)?(?:_error)?")


def mass_powers(dimension: float) -> dict[str, float]:
    """Return the powers of length of the masses and the charges, in any dimension."""
    masses = "mass adm_mass horizon_mass final_mass aged_mass misner_sharp_mass threshold_mass"
    charges = dict.fromkeys(("charge", "horizon_charge"), charge_power(dimension))
    return dict.fromkeys(masses.split(), mass_power(dimension)) | charges


def _power(name: str, own: Mapping[str, float], waves: Mapping[str, float]) -> float | None:
    """Return the power of length, given those of the model's `own` names and of its `waves`."""
    for ending, shift in (("_at_infinity", 0), ("_news", -1)):
        if (field := name.removesuffix(ending)) != name and field in own and field in waves:
            return own[field] + waves[field] + shift
    match = _QUALIFIED.fullmatch(name)
    for known in (own, _POWERS):
        for stem in (name, match[1] if match else name):
            if stem in known:
                return known[stem]
    stem = match[1] if match else name
    return next((power for family, power in _FAMILIES.items() if re.fullmatch(family, stem)), None)


def units(name: str, notes: Notes) -> str | None:
    """Return the units of a stored array, such as "length^-2" or "1", or None if they are unknown.

    `notes` are those of the array's result. Units are unknown for a user's own system, and for a
    swept key.
    """
    if not (roles := notes.get("roles")):
        return None
    own = {entry["name"]: -entry["dimension"] for entry in roles["observables"]}
    own |= notes.get("length_powers", {})
    power = _power(name, own, dict(zip(roles["matter"], roles["wave_powers"], strict=False)))
    if power is None:
        return None
    return "1" if power == 0 else "length" if power == 1 else f"length^{power:g}"
