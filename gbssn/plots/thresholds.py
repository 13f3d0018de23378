"""Figures of a threshold search: its scaling laws, and the central field of its closest run."""

from typing import Any, NamedTuple

import numpy as np

from ..critical.fits.findings import FURTHEST
from ..critical.fits.periods import Centre
from ..critical.fits.scaling import wiggle_basis
from ..generated.relations import mass_power
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..parameters.dimension import dimension_in
from ..spacetime.roles import stored_roles
from .labels import central_symbol, escaped, joined, label_of, with_uncertainty
from .style import (
    Drawing,
    curve,
    curve_style,
    marker_style,
    mosaic_panels,
    named_panels,
    positive_or_nan,
    set_log_scale,
)
from .view import View

_DISTANCE_LABEL = r"$\ln|p - p^\star|$"
LOG_REMAINING_TIME = r"$\ln(T^\star - T)$"


class ScalingLaw(NamedTuple):
    """A measurement against ln|p − p*|, and the line that the search fitted, if any."""

    name: str
    label: str
    x: Array
    y: Array
    slope: float | None = None
    exponent_label: str = ""
    wiggle_period: float | None = None


def lacks_bracket(search: Result) -> str | None:
    """Return why a search has no bracket, or None if it has one."""
    return f"it has no bracket: {search.reason}" if search.p_low is None else None


def _measurements(search: Result, collapses: bool, name: str) -> tuple[Array, Array]:
    """Return ln|p − p*| and a measurement, for the valid runs on one side of the bracket."""
    width = search.p_high - search.p_low
    offsets, outcomes = abs(search["p"] - search.p_low - width / 2), search["outcome"]
    is_supercritical = (search["p"] > search.p_low) == (search.collapse_side == "high")
    chosen = (outcomes == search.notes.get("outcome", "black-hole")) == collapses
    chosen &= (outcomes != "failed") & (is_supercritical == collapses)
    # A run that collapses after fewer bounces lies beyond another threshold.
    if collapses and "bounces" in search:
        bounces = np.nan_to_num(np.asarray(search["bounces"], float))
        chosen &= bounces == bounces[np.where(chosen, offsets, np.inf).argmin()]
    chosen &= (offsets > width) & (search[name] > 0)
    return np.log(offsets[chosen]), search[name][chosen]


def _law(
    search: Result, name: str, label: str, data: tuple[Array, Array], key: str, factor: float
) -> ScalingLaw:
    """Return a scaling law whose slope is `factor` times the entry `key` of the search."""
    if (value := search.summary.get(key)) is None:
        return ScalingLaw(name, label, *data)
    exponent = label_of("gamma" if key.startswith("gamma") else key)
    exponent_label = f"{exponent} = {with_uncertainty(value, search.summary[f'{key}_error'])}"
    period = search.wiggle_period if key.startswith("gamma") else None
    return ScalingLaw(name, label, data[0], data[1], factor * value, exponent_label, period)


def _peak_law(search: Result) -> ScalingLaw:
    """Return the scaling law of the peak curvature, or of its analogue, in subcritical runs."""
    if "roles" in search.notes:
        scaling = stored_roles(search).scaling
        column, label, dimension = scaling.peak, central_symbol(scaling), scaling.dimension
    else:
        name, dimension = search.notes["scaling"]
        column, label = f"max_{name}", escaped(name)
    x, peaks = _measurements(search, False, column)
    key = "gamma_line" if search.gamma is None else "gamma"
    return _law(search, column, f"ln max {label}", (x, np.log(peaks)), key, -dimension)


def _laws(search: Result) -> list[ScalingLaw]:
    """Return the scaling laws that apply to a search's type of collapse."""
    times = _measurements(search, True, "time")
    lifetime = _law(search, "lifetime", "lifetime", times, "lifetime_exponent", -1)
    if "roles" not in search.notes:  # This is a search of a user's `Threshold`.
        return [lifetime, *([_peak_law(search)] if search.notes["scaling"] else [])]
    x, masses = _measurements(search, True, "horizon_mass")
    if search.type != "II":
        lifetime = lifetime._replace(label="time of horizon formation")
        return [lifetime, ScalingLaw("mass", "horizon mass at formation", x, masses)]
    label, power = r"$\ln M$ at horizon formation", mass_power(dimension_in(search.parameters))
    mass = _law(search, "mass", label, (x, np.log(masses)), "gamma_mass", power)
    # These masses jump from one echo to the next, so a short Fourier series cannot fit them.
    mass = mass._replace(wiggle_period=None)
    if "aged_mass" in search:
        x, masses = _measurements(search, True, "aged_mass")
        mass = _law(search, "mass", r"$\ln M$", (x, np.log(masses)), "gamma_final_mass", power)
        mass = mass._replace(wiggle_period=search.mass_wiggle_period)
        if prefactor := search.summary.get("mass_prefactor"):
            text = f"{label_of('mass_prefactor')} = "
            text += with_uncertainty(prefactor, search.mass_prefactor_error)
            mass = mass._replace(
                label=r"$\ln M/M_H$", exponent_label=joined(mass.exponent_label, text)
            )
    return [_peak_law(search), mass]


def _draw_law(
    axes: Any, residual_axes: Any, search: Result, law: ScalingLaw, k: int, search_label: str
) -> None:
    """Draw a law with its fit and, if there are `residual_axes`, the residuals from its slope."""
    name, label = search_label or law.name, joined(search_label, law.exponent_label)
    curve(axes, name, law.x, law.y, label, **marker_style(k))
    axes.set_ylabel(law.label)
    near = law.x < np.log(1.02 * FURTHEST * max(abs(search.p_low), abs(search.p_high)))
    if law.slope is None or near.sum() < 2:
        return
    x, offsets = law.x[near], (law.y - law.slope * law.x)[near]
    fine_x, intercept = np.linspace(x.min(), x.max(), 400), offsets.mean()
    wiggle = np.zeros_like(fine_x)
    if law.wiggle_period and (harmonics := min(3, (len(x) - 4) // 4)) > 0:
        basis, fine_basis = (
            wiggle_basis(v, law.wiggle_period, harmonics)[:, 1:] for v in (x, fine_x)
        )
        fit = np.linalg.lstsq(basis, offsets, rcond=None)[0]
        intercept, wiggle = fit[0], fine_basis[:, 1:] @ fit[1:]
    fitted = intercept + law.slope * fine_x + wiggle
    curve(axes, f"{name}, fit", fine_x, fitted, lw=0.8, **curve_style(k))
    if residual_axes:
        curve(residual_axes, name, x, offsets - intercept, **marker_style(k))
        curve(residual_axes, f"{name}, fit", fine_x, wiggle, lw=0.8, **curve_style(k))


def peak_scaling(axes: Any, search: Result, k: int, label: str) -> None:
    """Draw the scaling of the peak curvature, in the style of the k-th curve."""
    _draw_law(axes, None, search, _peak_law(search), k, label)
    axes.set_xlabel(_DISTANCE_LABEL)


def _title(search: Result, *others: Result) -> str:
    """Return a title that gives the threshold and its error. Several searches have none.

    The error comes from other resolutions if there are any, and otherwise from the bracket.
    """
    if others:
        return ""
    name, middle = escaped(search.parameter), (search.p_low + search.p_high) / 2
    if (threshold := search.summary.get("threshold")) is not None:
        title = f"Threshold of {name}: p* = {with_uncertainty(threshold, search.threshold_error)}"
        if delta := search.summary.get("compaction_threshold"):
            title += f", where δ = {with_uncertainty(delta, search.compaction_threshold_error)}"
        return title
    bracket = with_uncertainty(middle, search.p_high - middle)
    return f"Threshold of {name} on this grid: p* = {bracket}"


def scaling(searches: list[Result], view: View) -> Drawing:
    """Draw each scaling law of the searches, above the residuals of its fit."""
    laws = [_laws(search) for search in searches]
    names = list(dict.fromkeys(law.name for of_search in laws for law in of_search))
    fitted = {law.name for of_search in laws for law in of_search if law.slope is not None}
    stacks = [[name, name, f"{name} residuals" if name in fitted else name] for name in names]
    cells = np.reshape(stacks, (-1, 1)) if view.is_narrow else np.transpose(stacks)
    figure, panels = mosaic_panels(cells.tolist(), view, (4.4, 1.4))
    for k, (search, search_label) in enumerate(zip(searches, view.legend_labels, strict=True)):
        for law in laws[k]:
            residual_axes = panels.get(f"{law.name} residuals")
            _draw_law(panels[law.name], residual_axes, search, law, k, search_label)
    for name in names:
        if residual_axes := panels.get(f"{name} residuals"):
            residual_axes.sharex(panels[name])
            residual_axes.set_ylabel("residual")
            panels[name].tick_params(labelbottom=False)
        (residual_axes or panels[name]).set_xlabel(_DISTANCE_LABEL)
        panels[name].locator_params(axis="x", nbins=6, integer=True)
    figure.align_ylabels()
    return figure.finish(_title(*searches), adjustable=[panels[name] for name in names])


def remaining_time(result: Result, period: float) -> Array:
    """Return T* − T at each step of a run, or of a search's closest run.

    T* is extrapolated from the last zero of the echoes that have their full amplitude.
    """
    echoing = stored_roles(result).echoing
    centre = Centre(result["proper_step"], result[echoing.series], echoing)
    amplitudes = centre.swings[centre.extrema]
    last = max(int(np.flatnonzero(amplitudes > 0.9 * amplitudes.max())[-1]), 2)
    return np.asarray(centre.before_end - centre.accumulation(last, period))


def centre(searches: list[Result], view: View) -> Drawing:
    """Draw the central field of each search's closest subcritical run."""
    figure, (axes,) = named_panels(["centre"], view, (6.0, 3.6))
    has_echoes = all(search.echo_period for search in searches)
    for search, search_label in zip(searches, view.legend_labels, strict=True):
        echoing = stored_roles(search).echoing
        x, field, label = np.cumsum(search["proper_step"]), search[echoing.series], search_label
        if has_echoes:
            remaining = positive_or_nan(remaining_time(search, search.echo_period))
            x, field = -np.log(remaining), field * remaining**echoing.dimension
            period = with_uncertainty(search.echo_period, search.echo_period_error)
            label = joined(search_label, f"Δ = {period}")
        curve(axes, search_label or echoing.name, x, field, label)
    axes.set_xlabel(r"$-\ln(T^\star - T)$" if has_echoes else "central proper time $T$")
    axes.set_ylabel(f"{central_symbol(echoing, has_echoes)}, just subcritical")
    if echoing.name == "density":
        set_log_scale(axes)
    return figure.finish(_title(*searches), shared_legend=True)
