"""Searches: the scaling laws with their residuals, and the centre of the closest run."""

from typing import Any, NamedTuple

import numpy as np

from ..critical.fits.findings import FURTHEST
from ..critical.fits.periods import Centre
from ..critical.fits.scaling import wiggle_basis
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .labels import central, joined, label_of, literal, rounded
from .style import Drawing, adjust, blank, curve, dots, legend, look, named_panels, positive
from .view import View

DISTANCE = r"$\ln|p - p^\star|$"
TO_GO = r"$\ln(T^\star - T)$"


class Law(NamedTuple):
    """A measurement against ln|p − p*|, and the line that the search fitted, if any."""

    name: str
    label: str
    x: Array
    y: Array
    slope: float | None = None
    fitted: str = ""
    wiggle_period: float | None = None


def lacks_bracket(search: Result) -> str | None:
    return f"it has no bracket: {search.reason}" if search.p_low is None else None


def _distances(search: Result, collapses: bool, name: str) -> tuple[Array, Array]:
    """Return ln|p − p*| and a measurement, for the valid runs on one side of the bracket."""
    width = search.p_high - search.p_low
    offsets, outcomes = abs(search["p"] - search.p_low - width / 2), search["outcome"]
    is_beyond = (search["p"] > search.p_low) == (search.collapse_side == "high")
    chosen = (outcomes == search._notes.get("outcome", "black-hole")) == collapses
    chosen &= (outcomes != "failed") & (is_beyond == collapses)
    # A run that collapses after fewer bounces lies beyond another threshold.
    if collapses and "bounces" in search:
        bounces = np.nan_to_num(np.asarray(search["bounces"], float))
        chosen &= bounces == bounces[np.where(chosen, offsets, np.inf).argmin()]
    chosen &= (offsets > width) & (search[name] > 0)
    return np.log(offsets[chosen]), search[name][chosen]


def _law(search: Result, name: str, label: str, data: Any, key: str, factor: float) -> Law:
    """Return a scaling law whose slope is `factor` times the entry `key` of the search."""
    if (value := search.summary.get(key)) is None:
        return Law(name, label, *data)
    exponent = label_of("gamma" if key.startswith("gamma") else key)
    fitted = f"{exponent} = {rounded(value, search.summary[f'{key}_error'])}"
    period = search.wiggle_period if key.startswith("gamma") else None
    return Law(name, label, data[0], data[1], factor * value, fitted, period)


def _peak_law(search: Result) -> Law:
    if "roles" in search._notes:
        scaling = stored_roles(search).scaling
        column, label, dimension = scaling.peak, central(scaling), scaling.dimension
    else:
        name, dimension = search._notes["scaling"]
        column, label = f"max_{name}", literal(name)
    x, peaks = _distances(search, False, column)
    key = "gamma_line" if search.gamma is None else "gamma"
    return _law(search, column, f"ln max {label}", (x, np.log(peaks)), key, -dimension)


def _laws(search: Result) -> list[Law]:
    times = _distances(search, True, "time")
    lifetime = _law(search, "lifetime", "time of the outcome", times, "lifetime_exponent", -1)
    if "roles" not in search._notes:  # This is a search of a user's `Threshold`.
        return [lifetime, *([_peak_law(search)] if search._notes["scaling"] else [])]
    x, masses = _distances(search, True, "horizon_mass")
    if search.type != "II":
        lifetime = lifetime._replace(label="time of the first horizon")
        return [lifetime, Law("mass", "mass of the first horizon", x, masses)]
    label = r"$\ln M$ of the first horizon"
    mass = _law(search, "mass", label, (x, np.log(masses)), "gamma_mass", 1)
    # These masses jump from one echo to the next, which no few harmonics can follow.
    mass = mass._replace(wiggle_period=None)
    if "aged_mass" in search:
        x, masses = _distances(search, True, "aged_mass")
        mass = _law(search, "mass", r"$\ln M$", (x, np.log(masses)), "gamma_final_mass", 1)
        mass = mass._replace(wiggle_period=search.mass_wiggle_period)
    return [_peak_law(search), mass]


def _draw(axes: Any, below: Any, search: Result, law: Law, k: int, own: str) -> None:
    """Draw a law and its fit on `axes`, and the residuals from the straight line on `below`."""
    name, label = own or law.name, joined(own, law.fitted)
    curve(axes, name, law.x, law.y, label, **dots(k))
    axes.set_ylabel(law.label)
    near = law.x < np.log(1.02 * FURTHEST * max(abs(search.p_low), abs(search.p_high)))
    if law.slope is None or near.sum() < 2:
        return
    x, rest = law.x[near], (law.y - law.slope * law.x)[near]
    smooth, level = np.linspace(x.min(), x.max(), 400), rest.mean()
    wiggle = np.zeros_like(smooth)
    if law.wiggle_period and (harmonics := min(3, (len(x) - 4) // 4)) > 0:
        basis, fine = (wiggle_basis(v, law.wiggle_period, harmonics)[:, 1:] for v in (x, smooth))
        fit = np.linalg.lstsq(basis, rest, rcond=None)[0]
        level, wiggle = fit[0], fine[:, 1:] @ fit[1:]
    curve(axes, f"{name}, fit", smooth, level + law.slope * smooth + wiggle, lw=0.8, **look(k))
    if below:
        curve(below, name, x, rest - level, **dots(k))
        curve(below, f"{name}, fit", smooth, wiggle, lw=0.8, **look(k))


def peak_scaling(axes: Any, search: Result, k: int, label: str) -> None:
    _draw(axes, None, search, _peak_law(search), k, label)
    axes.set_xlabel(DISTANCE)
    legend(axes)


def _title(search: Result) -> str:
    """Give the threshold to the digits that other grids confirm, or else that the bracket fixes."""
    name, middle = literal(search.parameter), (search.p_low + search.p_high) / 2
    if (threshold := search.summary.get("threshold")) is not None:
        return f"threshold of {name}: {rounded(threshold, search.threshold_error)}"
    return f"threshold of {name}, on this grid: {rounded(middle, search.p_high - middle)}"


def scaling(searches: list[Result], view: View) -> Drawing:
    laws = [_laws(search) for search in searches]
    names = list(dict.fromkeys(law.name for own in laws for law in own))
    fitted = {law.name for own in laws for law in own if law.slope is not None}
    stacks = [[name, name, f"{name} residuals" if name in fitted else name] for name in names]
    rows = [[n] for stack in stacks for n in stack] if view.is_narrow else np.transpose(stacks)
    figure = blank(len(rows) / 3, len(rows[0]), (4.4, 4.2), view)
    panels = figure.subplot_mosaic([list(map(str, row)) for row in rows])
    for k, (search, own) in enumerate(zip(searches, view.named(), strict=True)):
        for law in laws[k]:
            _draw(panels[law.name], panels.get(f"{law.name} residuals"), search, law, k, own)
    for name in names:
        if below := panels.get(f"{name} residuals"):
            below.sharex(panels[name])
            below.set_ylabel("residual")
            panels[name].tick_params(labelbottom=False)
        (below or panels[name]).set_xlabel(DISTANCE)
        adjust(panels[name], view)
        legend(panels[name])
    figure.align_ylabels()
    return figure.finish(_title(searches[0]) if len(searches) == 1 else "")


def time_to_go(result: Result, period: float) -> Array:
    """Return T* − T of a run, or of a search's closest, from the last zero among full echoes."""
    echoing = stored_roles(result).echoing
    centre = Centre(result["proper_step"], result[echoing.series], echoing)
    sizes = centre.swings[centre.extrema]
    last = max(int(np.flatnonzero(sizes > 0.9 * sizes.max())[-1]), 2)
    return np.asarray(centre.before_end - centre.accumulation(last, period))


def centre(searches: list[Result], view: View) -> Drawing:
    figure, (axes,) = named_panels(["centre"], view, (6.0, 3.6))
    echoes = all(search.echo_period for search in searches)
    for k, (search, own) in enumerate(zip(searches, view.named(), strict=True)):
        echoing = stored_roles(search).echoing
        x, field, label = np.cumsum(search["proper_step"]), search[echoing.series], own
        if echoes:
            to_go = positive(time_to_go(search, search.echo_period))
            x, field = -np.log(to_go), field * to_go**echoing.dimension
            label = joined(own, f"Δ = {rounded(search.echo_period, search.echo_period_error)}")
        curve(axes, own or echoing.name, x, field, label, **look(k))
    axes.set_xlabel(r"$-\ln(T^\star - T)$" if echoes else "central proper time $T$")
    axes.set_ylabel(f"{central(echoing, echoes)}, just subcritical")
    adjust(axes, view)
    return figure.finish(_title(searches[0]) if len(searches) == 1 else "", axes)
