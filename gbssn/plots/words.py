"""The symbols, labels and titles of figures."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from matplotlib.mathtext import MathTextParser

from ..io.result import Result
from ..io.text import decimals_for, printable
from ..spacetime.roles import Observable, Roles

_SYMBOLS = {
    "areal_radius": "R",
    "ricci": "^{(4)}R",
    "misner_sharp_mass": "m",
    "compactness": "2m/R",
    "expansion": r"\Theta",
    "hamiltonian": r"\mathcal{H}",
    "light_speed": r"\alpha/\sqrt{\gamma_{rr}}",
    "gamma_rr": r"\tilde\gamma_{rr}",
    "gamma_thth": r"\tilde\gamma_{\theta\theta}/r^2",
    "A_rr": r"\tilde A_{rr}",
    "A_thth": r"\tilde A_{\theta\theta}/r^2",
    "kretschmann": r"R_{\mu\nu\kappa\lambda}R^{\mu\nu\kappa\lambda}",
    "psi4": r"\Psi_4",
    "Lambda": r"\tilde\Lambda",
}


def literal(text: object, longest: int = 70) -> str:
    """Users' text, which must not be read as mathematics."""
    return printable(text).replace("\n", " ")[:longest].replace("$", r"\$")


@cache
def can_be_drawn(text: str) -> bool:
    try:
        MathTextParser("path").parse(text)
    except ValueError:
        return False
    return True


def symbol(observable: Observable, power_of_time: bool = False) -> str:
    """Its label as mathematics, if that can be drawn; with (T* − T)ⁿ, so that it repeats."""
    label = _SYMBOLS.get(observable.name, observable.label)
    if not can_be_drawn(f"${label}$"):
        return literal(observable.name)
    power = observable.dimension * power_of_time
    factor = rf"(T^\star - T)^{{{power:g}}}\,".replace("^{1}", "") if power else ""
    return f"${factor}{{{label}}}$"


def central(observable: Observable, power_of_time: bool = False) -> str:
    return f"{symbol(observable, power_of_time)}$(0)$"


def quantity(name: str, roles: Roles) -> Observable:
    """Any profile, with a label made from its name."""
    stem, _, index = name.partition("_")
    is_greek = len(stem) > 1 and stem.isalpha() and can_be_drawn(f"$\\{stem}$")
    label = f"\\{stem}" if is_greek else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    label += rf"_\mathrm{{{index.replace('_', ',')}}}" if index else ""
    return next((o for o in roles.observables if o.name == name), Observable(name, 0, label))


def distinct(values: Sequence[float]) -> list[str]:
    """With the fewest digits, from three up, that tell them apart."""
    options = ([f"{value:.{digits}g}" for value in values] for digits in range(3, 18))
    return next(texts for texts in options if len(set(texts)) == len(set(values)))


def result_labels(results: Sequence[Result]) -> list[str]:
    """The one or two parameters in which they differ; else the names of their files."""
    columns: dict[str, list[Any]] = {
        key: [r.parameters.get(key) for r in results] for key in results[0].parameters
    }
    differing = {
        key: distinct(values) if all(type(v) is float for v in values) else list(map(str, values))
        for key, values in columns.items()
        if any(v != values[0] for v in values) and not key.startswith("output.")
    }
    if not 0 < len(differing) < 3:
        return [literal(r.path.stem if r.path else k + 1, 30) for k, r in enumerate(results)]
    return [
        literal(", ".join(f"{key.split('.')[-1]} = {texts[k]}" for key, texts in differing.items()))
        for k in range(len(results))
    ]


def joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def run_title(run: Result, *others: Result) -> str:
    """Several runs have their labels instead."""
    if others:
        return ""
    mass = f"ADM mass {run.adm_mass:.4g}"
    if run.kind == "initial":
        return f"initial data of {mass}"
    if run.outcome == "black-hole":
        return f"{mass}: at t = {run.time:.4g}, a horizon of mass {run.horizon_mass:.3g}"
    if run.outcome == "failed":
        return literal(f"failed: {run.reason.partition(';')[0]}", 120)
    fate = "dispersed by" if run.outcome == "dispersed" else "no horizon at"
    return f"{mass}: {fate} t = {run.time:.4g}"


def rounded(value: float, error: float | None) -> str:
    """value(error), with the error in the last two digits, as journals print it."""
    if not error:
        return f"{value:.4g}"
    digits = decimals_for(error)
    return f"{value:.{digits}f}({error * 10**digits:.0f})"
