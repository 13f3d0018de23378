"""Format results as text for the terminal."""

from collections.abc import Iterator
from typing import Any

from ..io.store.result import Result
from ..io.text.digits import entry_text, with_error

Lines = Iterator[tuple[str, str]]

# A report of a run or of initial data gives those of these numbers that it has, in this order.
_NUMBERS = {
    "adm_mass": "ADM mass",
    "compaction": "δ, the compaction at r_m",
    "peak_radius": "its radius r_m",
    "shape_parameter": "shape parameter q",
    "charge": "Noether charge",
    "rest_mass": "rest mass",
    "radius": "radius of the matter",
    "radius_km": "  in km",
    "compactness": "largest compactness",
    "central_density": "central ρ",
    "horizon_time": "horizon forms at t",
    "horizon_time_ms": "  in ms",
    "horizon_mass": "horizon mass",
    "separate_horizon_mass": "mass of each of two horizons",
    "separate_horizon_z": "  which lie at ±z",
    "merger_time": "the horizons merge at t",
    "final_mass": "final mass",
    "mass_over_horizon_mass": "final mass over M_H",
    "radiated_energy": "radiated energy",
    "ringdown_frequency": "ring-down frequency",
    "ringdown_damping": "ring-down damping rate",
    "horizon_charge": "horizon's Noether charge",
    "star_frequency": "star's frequency",
    "max_central_ricci": "largest central |R|",
    "max_central_density": "largest central ρ",
    "max_central_contrast": "largest central ρ/ρ_b",
    "max_kretschmann": "largest |Kretschmann scalar|",
    "added_mass": "mass added near the vacuum",
    "time": "last time",
    "time_ms": "  in ms",
    "proper_time": "last central proper time",
}
_FITS = {
    "gamma": "γ",
    "gamma_line": "γ, straight line",
    "gamma_mass": "γ, first-horizon mass (depends on the slicing)",
    "gamma_final_mass": "γ, from the holes' masses",
    "mass_wiggle_period": "period of their wiggle",
    "mass_prefactor": "𝒦, in M = 𝒦 M_H (δ − δc)^γ",
    "gamma_charge": "exponent of the horizon's charge",
    "wiggle_period": "wiggle period",
    "echo_period": "Δ",
    "accumulation_time": "T*, proper",
    "central_amplitude": "central amplitude",
    "lifetime_exponent": "lifetime per e-fold of |p − p*|",
    "threshold_mass": "mass of the critical star",
}


def _fits(summary: dict[str, Any]) -> Lines:
    if kind := summary.get("self_similarity"):
        yield "self-similarity", kind
    expected = ["lifetime_exponent"] if summary.get("type") == "I" else ["gamma", "echo_period"]
    for name, label in _FITS.items():
        if summary.get(name) is not None or name in expected:
            yield label, entry_text(summary, name)


def _numbers(summary: dict[str, Any]) -> Lines:
    """Yield each number with its error, or the reason why there is none."""
    for name, label in _NUMBERS.items():
        if (is_known := summary.get(name) is not None) or f"{name}_reason" in summary:
            is_mass = name.endswith("_mass") and name != "mass_over_horizon_mass"
            is_solar = is_known and is_mass and "mass_unit" in summary
            yield label, entry_text(summary, name) + " M☉" * is_solar
    if "finest_resolution" not in summary:
        yield "errors", "none: these numbers come from a single resolution"


def _run(result: Result) -> Lines:
    yield "outcome", f"{result.outcome}: {result.reason}"
    if result.grid_outcome != result.outcome:
        yield "on the stored grid", result.grid_outcome
    yield "slicing", result.slicing
    if kind := result.summary.get("horizon_type"):
        yield "horizon", f"type {kind}"
    yield from _numbers(result.summary)
    yield "steps", str(result.steps)


def _initial(result: Result) -> Lines:
    if kind := result.summary.get("fluctuation_type"):
        yield "fluctuation", f"type {kind}"
    yield from _numbers(result.summary)


def _search(result: Result) -> Lines:
    if result.threshold is not None or result.p_low is not None:
        yield "threshold", entry_text(result.summary, "threshold")
    for name, label in (("compaction_threshold", "δc"), ("shape_parameter", "shape parameter q")):
        if result.summary.get(name) is not None:
            yield label, entry_text(result.summary, name)
    yield "stopped", result.reason
    if result.p_low is not None:
        until = result.bound_until
        quiet = f"is bound, and may collapse after t = {until:.4g}" if until else "disperses"
        for side in ("low", "high"):
            fate = "collapses" if result.collapse_side == side else quiet
            yield f"p_{side}", f"{result.summary[f'p_{side}']!r}  {fate}, on this grid"
        yield "δp", f"{result.delta_p:.2g}, in {result.parameter}"
    for low, high in result.other_crossings:
        yield "not monotonic", f"the outcome also changes between {low!r} and {high!r}"
    yield "evolutions", f"{result.evolutions}, of which {result.undecided} counted on neither side"
    if result.p_low is not None:
        yield "collapse", f"type {result.type}" if result.type else f"none: {result.type_reason}"
    yield from _fits(result.summary)
    if result.half_echoes:
        yield "echoes", f"{result.half_echoes / 2:g}"


def _echoes(result: Result) -> Lines:
    yield "stopped", result.reason
    yield "half echoes", str(result.half_echoes)
    yield from _fits(result.summary)
    for name, found in result.summary.get("repetition", {}).items():
        exponent = entry_text(found, "exponent")
        yield (
            name,
            f"{found['behaviour']}: size ∝ (T* − T)^({exponent}), "
            f"shape changes by {found['mismatch']:.1%} an echo",
        )


def _convergence(result: Result) -> Lines:
    yield "points", ", ".join(map(str, result.points))
    yield "end time", f"{result.time:.5g}: {result.reason}"
    yield "design order", str(result.design_order)
    for name, order in result.orders.items():
        text = "zero to round-off" if order is None else f"{order:.2f}"
        if name in result.falls_short_from:
            text += f"  FALLS SHORT from t = {result.falls_short_from[name]:.4g}"
        yield name, text
    short = len(result.falls_short_from)
    yield (
        "verdict",
        f"{short} quantities fall short of the design order"
        if short
        else "every quantity converges at the design order",
    )


def _sweep(result: Result) -> Lines:
    yield "members", f"{result.done} of {result.members} done, {result.failed} failed"
    if not result.finished:
        yield "stopped", "at the wall-time limit; the same command resumes it"
    if result.failed:
        yield "first failure", str(result["reason"][result["failed"] > 0][0])


def fit_report(found: dict[str, Any]) -> str:
    """Return the text that `gbssn fit` prints."""
    lines = [("signal", f"{found['field']} at R = {found['radius']}")]
    lines += [("window", "{:.6g} to {:.6g}".format(*found["window"]))]
    for name in (name for name in ("frequency", "damping", "exponent") if name in found):
        lines.append((name, entry_text(found, name)))
        if found[name] is not None and (mass := found["mass"]) and name != "exponent":
            scaled = with_error(mass * found[name], mass * found[f"{name}_error"])
            lines.append((f"M × {name}", scaled))
    return _table(lines)


def report(result: Result, files: dict[str, str]) -> str:
    """Return the text that a job prints: its result, and the `files` that it wrote."""
    kinds = {
        "initial": _initial,
        "run": _run,
        "search": _search,
        "echoes": _echoes,
        "convergence": _convergence,
        "sweep": _sweep,
    }
    return _table([*kinds[result.kind](result), *files.items()])


def _table(lines: list[tuple[str, str]]) -> str:
    width = min(max(len(label) for label, _ in lines), 28)
    return "\n".join(f"{label:<{width}}  {text}" for label, text in lines)
