"""The symbols, labels and titles of figures."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from matplotlib.mathtext import MathTextParser

from ..io.store.result import Result
from ..io.text.strings import printable
from ..spacetime.roles import Observable, Roles, is_universe

# A kernel's metadata labels its observables. These are the symbols of the other profiles, and they
# also replace the metadata's R and I for the two curvature scalars.
_SYMBOLS = {
    "areal_radius": "R",
    "ricci": "^{(4)}R",
    "kretschmann": r"R_{\mu\nu\kappa\lambda}R^{\mu\nu\kappa\lambda}",
    "misner_sharp_mass": "m",
    "compactness": "2m/R",
    "expansion": r"\Theta",
    "hamiltonian": r"\mathcal{H}",
    "light_speed": r"\alpha/\sqrt{\gamma_{rr}}",
    "gamma_rr": r"\tilde\gamma_{rr}",
    "gamma_thth": r"\tilde\gamma_{\theta\theta}/r^2",
    "A_rr": r"\tilde A_{rr}",
    "A_thth": r"\tilde A_{\theta\theta}/r^2",
    "psi4": r"\Psi_4",
    "Lambda": r"\tilde\Lambda",
    "velocity": "v",
    "compaction": r"\mathcal{C}",
    "ingoing_expansion": r"\Theta_-",
}
# These label the time series and summary entries, for which the metadata has no labels.
_SCALAR_LABELS = {
    "hamiltonian_share": "Hamiltonian",
    "momentum_share": "momentum",
    "adm_mass": "ADM mass",
    "horizon_mass": "horizon mass",
    "radius": "areal radius of the star",
    "radius_km": "areal radius in km",
    "rest_mass": "rest mass",
    "compaction_threshold": r"threshold $\delta_c$",
    "mass_over_horizon_mass": r"final mass $M/M_H$",
    "mass_prefactor": r"$\mathcal{K}$",
    "star_frequency": r"frequency $\omega$",
    "p_low": "threshold at this resolution",
    "gamma": r"$\gamma$",
    "lifetime_exponent": r"$\sigma$",
    "echo_period": r"$\Delta$",
}
# A title ends with one of these if the best estimate of the outcome is not that of the stored grid.
_OTHER_OUTCOMES = {
    "black-hole": "finer grids form a black hole",
    "dispersed": "finer grids disperse",
    "undecided": "the true outcome is undecided",
}


def escaped(text: object, longest: int = 70) -> str:
    """Return a user's text, shortened and escaped so that it is not read as mathematics."""
    return printable(text).replace("\n", " ")[:longest].replace("$", r"\$")


@cache
def can_be_drawn(text: str) -> bool:
    """Return whether matplotlib can typeset this text."""
    try:
        MathTextParser("path").parse(text)
    except ValueError:
        return False
    return True


def symbol(observable: Observable, dimensionless: bool = False) -> str:
    """Return an observable's symbol, with the factor (T* − T)ⁿ if it is to be `dimensionless`."""
    label = _SYMBOLS.get(observable.name, observable.label)
    if not can_be_drawn(f"${label}$"):
        return escaped(observable.name)
    power = observable.dimension * dimensionless
    factor = rf"(T^\star - T)^{{{power:g}}}\,".replace("^{1}", "") if power else ""
    return f"${factor}{{{label}}}$"


def central_symbol(observable: Observable, dimensionless: bool = False) -> str:
    """Return the symbol of an observable's value at the centre."""
    if "/" in observable.label:  # Without brackets, only the denominator would seem to be central.
        observable = observable._replace(label=f"({observable.label})")
    return f"{symbol(observable, dimensionless)}$(0)$"


def moduli(roles: Roles) -> dict[str, Sequence[str]]:
    """Return the real and imaginary parts of each complex field, under the key abs_NAME."""
    return {f"abs_{parts[0]}": parts for parts in roles.turning}


def modulus_name(name: str, roles: Roles) -> str:
    """Return the name of a complex field's modulus, or else the real field's own name."""
    return f"abs_{name}" if f"abs_{name}" in moduli(roles) else name


def observable_named(name: str, roles: Roles) -> Observable:
    """Return the observable of that name. Any other profile gets a label made from its name."""
    if parts := moduli(roles).get(name):
        real = observable_named(parts[0], roles)
        return Observable(name, real.dimension, f"|{real.label}|")
    stem, _, index = name.partition("_")
    is_greek = len(stem) > 1 and stem.isalpha() and can_be_drawn(f"$\\{stem}$")
    label = f"\\{stem}" if is_greek else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    label += rf"_\mathrm{{{index.replace('_', ',')}}}" if index else ""
    return next((o for o in roles.observables if o.name == name), Observable(name, 0, label))


def symbol_of(name: str, roles: Roles) -> str:
    """Return the symbol of the profile with this name."""
    return symbol(observable_named(name, roles))


def label_of(name: str) -> str:
    """Return the label of a stored array or summary entry. By default it is the name itself."""
    return f"${_SYMBOLS[name]}$" if name in _SYMBOLS else _SCALAR_LABELS.get(name, escaped(name))


def column_label(name: str, roles: Roles | None) -> str:
    """Return the label of a sweep's column. The maximum of an observable gets its symbol."""
    for observable in roles.observables if roles else ():
        if name == observable.peak:
            text = central_symbol(observable) if observable.is_central else symbol(observable)
            return f"max |{text}|"
    return f"max {label_of(name)}" if name == "compactness" else label_of(name)


def distinct_texts(values: Sequence[float]) -> list[str]:
    """Return the values as text, with the fewest digits, from three up, that tell them apart."""
    candidates = ([f"{value:.{digits}g}" for value in values] for digits in range(3, 18))
    return next(texts for texts in candidates if len(set(texts)) == len(set(values)))


def result_labels(results: Sequence[Result]) -> list[str]:
    """Label results by the one or two parameters in which they differ, or else by their files."""
    columns: dict[str, list[Any]] = {
        key: [r.parameters.get(key) for r in results] for key in results[0].parameters
    }
    differing = {
        key: distinct_texts(values)
        if all(type(v) is float for v in values)
        else list(map(str, values))
        for key, values in columns.items()
        if any(v != values[0] for v in values) and not key.startswith("output.")
    }
    if not 0 < len(differing) < 3:
        return [escaped(r.path.stem if r.path else k + 1, 30) for k, r in enumerate(results)]
    return [
        escaped(", ".join(f"{key.split('.')[-1]} = {texts[k]}" for key, texts in differing.items()))
        for k in range(len(results))
    ]


def joined(*parts: str) -> str:
    """Join the parts of a label with commas, and leave out any that are empty."""
    return ", ".join(filter(None, parts))


def run_title(run: Result, *others: Result) -> str:
    """Return the title of a run's figure. Several runs have none, since they have labels."""
    if others:
        return ""
    name, words = ("compaction", "compaction δ =") if is_universe(run) else ("adm_mass", "ADM mass")
    data = f"{words} {_title_value(run, name)}"
    if run.kind == "initial":
        return f"Initial data with {data}"
    if run.outcome == "failed":
        return escaped(f"The run failed: {run.reason.partition(';')[0]}", 120)
    title = f"{data[0].upper()}{data[1:]}: {_grid_outcome_text(run)}"
    if run.grid_outcome == run.outcome:
        return title
    return f"{title} on this grid; {_OTHER_OUTCOMES.get(run.outcome, 'finer grids differ')}"


def _title_value(run: Result, name: str) -> str:
    """Return an entry of a run's summary to four digits, or with its error if that affects them."""
    value, error = run.summary[name], run.summary.get(f"{name}_error") or 0
    return with_uncertainty(value, error if error > 5e-5 * abs(value) else None)


def _grid_outcome_text(run: Result) -> str:
    """Describe how a run ended on its stored grid."""
    if run.grid_outcome != "black-hole":
        event = "dispersal" if run.grid_outcome == "dispersed" else "no horizon"
        return f"{event} by t = {run.time:.4g}"
    if run.summary.get("final_mass"):
        return f"black hole of final mass {_title_value(run, 'final_mass')}"
    horizon = "horizon"
    if run.summary.get("horizon_mass"):
        # For a charged hole, R/2 is only the irreducible mass.
        kind = "irreducible mass" if run.summary.get("horizon_charge") else "mass"
        horizon += f" of {kind} {_title_value(run, 'horizon_mass')}"
    if run.parameters.get("time.past_horizon"):
        return f"{horizon} at t = {run.time:.4g}"
    return f"{horizon} forms at t = {run.summary.get('horizon_time') or run.time:.4g}"


def with_uncertainty(value: float, error: float | None) -> str:
    """Return a value with its error in the last two digits, as in 0.3726(26)."""
    if not error:
        return f"{value:.4g}"
    digits = min(max(1 - math.floor(math.log10(error)), 0), 20)
    return f"{value:.{digits}f}({error * 10**digits:.0f})"
