"""Searches, and the critical solution."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from ..critical.fits.findings import FURTHEST
from ..critical.fits.periods import Centre
from ..critical.fits.scaling import wiggle_basis
from ..errors import InputError
from ..io.result import Result
from ..io.text import with_error
from ..numerics.arrays import Array
from ..spacetime.roles import stored_roles
from .style import COLOURS, central, literal, panels, positive, symbol

DISTANCE = r"$\ln|p - p^\star|$"
TO_GO = r"$\ln(T^\star - T)$"


def distances(search: Result, outcome: str, name: str) -> tuple[Array, Array]:
    """ln|p − p*| and a measurement, for the runs with that outcome outside the bracket."""
    offsets = abs(search["p"] - search.p_low - (search.p_high - search.p_low) / 2)
    chosen = (search["outcome"] == outcome) & (offsets > search.p_high - search.p_low)
    chosen &= search[name] > 0
    return np.log(offsets[chosen]), search[name][chosen]


def _line(
    axes: Any, search: Result, x: Array, y: Array, slope: float, label: str, colour: str
) -> Array:
    """Through the runs that were fitted; returns which they are."""
    near = x < np.log(1.02 * FURTHEST * abs(search.p_low))
    ends = np.array([x[near].min(), x[near].max()])
    axes.plot(
        ends,
        y[near].mean() + slope * (ends - x[near].mean()),
        "--",
        color=colour,
        lw=0.9,
        label=label,
    )
    return near


def peak_scaling(
    axes: Any, search: Result, colour: str = COLOURS[0], prefix: str = "", marker: str = "o"
) -> None:
    scaling = stored_roles(search).scaling
    x, peaks = distances(search, "dispersed", scaling.peak)
    axes.plot(x, y := np.log(peaks), marker, ms=3.5, mfc="none", color=colour)
    axes.set(xlabel=DISTANCE, ylabel=f"ln max {central(scaling)}")
    if search.gamma_line is None:
        return
    label = rf"{prefix}line, $\gamma$ = {with_error(search.gamma_line, search.gamma_line_error)}"
    near = _line(axes, search, x, y, -scaling.dimension * search.gamma_line, label, colour)
    if search.gamma is not None:
        harmonics, smooth = (
            min(3, int(near.sum() - 4) // 4),
            np.linspace(x[near].min(), x[near].max(), 500),
        )
        fit = np.linalg.lstsq(
            wiggle_basis(x[near], search.wiggle_period, harmonics), y[near], rcond=None
        )[0]
        label = rf"{prefix}with wiggle, $\gamma$ = {with_error(search.gamma, search.gamma_error)}"
        axes.plot(
            smooth,
            wiggle_basis(smooth, search.wiggle_period, harmonics) @ fit,
            color=colour,
            lw=0.9,
            label=label,
        )
    axes.legend()


def time_to_go(result: Result, period: float) -> Array:
    """T* − T of a run, or of a search's closest, from the last zero that lies among full echoes."""
    echoing = stored_roles(result).echoing
    centre = Centre(result["proper_step"], result[echoing.series], echoing)
    sizes = centre.swings[centre.extrema.round().astype(int)]
    last = max(int(np.flatnonzero(sizes > 0.9 * sizes.max())[-1]), 2)
    return np.asarray(centre.before_end - centre.accumulation(last, period))


def _own_search_figure(search: Result) -> Figure:
    """Of a user's `Threshold`: how long each run lasts, and what scales."""
    scaling = search._notes["scaling"]
    figure, all_axes = panels(1, 2 if scaling else 1)
    for outcome in sorted(set(search["outcome"])):
        all_axes[0].plot(*distances(search, outcome, "time"), "o", ms=3.5, label=literal(outcome))
        if scaling and outcome not in (search._notes["outcome"], "failed"):
            x, peaks = distances(search, outcome, f"max_{scaling[0]}")
            all_axes[1].plot(x, np.log(peaks), "o", ms=3.5, mfc="none")
            all_axes[1].set(xlabel=DISTANCE, ylabel=f"ln max {literal(scaling[0])}")
    all_axes[0].set(xlabel=DISTANCE, ylabel="time of the outcome")
    all_axes[0].legend()
    if search.gamma_line is not None:
        gamma = with_error(search.gamma_line, search.gamma_line_error)
        all_axes[1].set(title=rf"line, $\gamma$ = {gamma}")
    return figure


def search_figure(search: Result) -> Figure:
    if search.p_low is None:
        raise InputError(f"{search.path} has no bracket to draw: {search.reason}")
    if "roles" not in search._notes:
        return _own_search_figure(search)
    figure, (first, mass, centre) = panels(1, 3)
    figure.suptitle(f"{literal(search.parameter)} between {search.p_low!r} and {search.p_high!r}")
    x, masses = distances(search, "black-hole", "horizon_mass")
    echoing = stored_roles(search).echoing
    steps, field = search["proper_step"], search[echoing.series]
    if search.type != "II":
        times = distances(search, "black-hole", "time")[1]
        first.plot(x, times, "o", ms=3.5, mfc="none")
        first.set(xlabel=DISTANCE, ylabel="time of the first horizon")
        if (lifetime := search.lifetime_exponent) is not None:
            label = f"slope −({with_error(lifetime, search.lifetime_exponent_error)})"
            _line(first, search, x, times, -lifetime, label, COLOURS[0])
            first.legend()
        mass.plot(x, masses, "o", ms=3.5, mfc="none")
        mass.set(
            xlabel=DISTANCE, ylabel="first-horizon mass", ylim=(0, 1.3 * masses.max(initial=1e-9))
        )
    else:
        peak_scaling(first, search)
        mass.plot(x, np.log(masses), "o", ms=3.5, mfc="none")
        mass.set(xlabel=DISTANCE, ylabel=r"$\ln M$ of the first horizon")
        if search.gamma_mass is not None:
            gamma = with_error(search.gamma_mass, search.gamma_mass_error)
            label = rf"$\gamma$ = {gamma}, in this slicing"
            _line(mass, search, x, np.log(masses), search.gamma_mass, label, COLOURS[0])
            mass.legend()
    if search.echo_period is None:
        centre.plot(np.cumsum(steps), field, lw=0.7)
        centre.set(xlabel="central proper time $T$")
    else:
        to_go = positive(time_to_go(search, search.echo_period))
        centre.plot(np.log(to_go), field * to_go**echoing.dimension)
        centre.set(
            xlabel=TO_GO,
            title=rf"$\Delta$ = {with_error(search.echo_period, search.echo_period_error)}",
        )
        centre.invert_xaxis()
    centre.set(ylabel=f"{central(echoing, search.echo_period is not None)}, just subcritical")
    return figure


def echoes_figure(echoes: Result) -> Figure:
    if "crossing" not in echoes:
        raise InputError(f"{echoes.path} has no echoes to draw yet: {echoes.reason}")
    figure = Figure((9, 5.2), layout="constrained")
    axes = figure.subplot_mosaic([["centre"] * 3, ["field", "compactness", "lapse"]])
    roles, to_go = stored_roles(echoes), positive(echoes["time_to_accumulation"])
    echoing, lapse = roles.echoing, echoes[roles.lapse]
    axes["centre"].plot(np.log(to_go), echoes[echoing.series] * to_go**echoing.dimension)
    period, gamma = (
        with_error(echoes.summary[n], echoes.summary[f"{n}_error"])
        for n in ("echo_period", "gamma")
    )
    axes["centre"].set(
        xlabel=TO_GO,
        ylabel=central(echoing, True),
        title=rf"$\Delta$ = {period},   $\gamma$ = {gamma}",
    )
    axes["centre"].invert_xaxis()

    x, count = echoes["similarity_radius"], len(echoes["crossing"])
    field = echoes[echoing.name] * echoes["crossing"][:, None] ** echoing.dimension
    signs = np.sign(field[np.arange(count), (x < 0.5).sum(axis=1)])[:, None]
    curves = {
        "field": (signs * field, f"±{symbol(echoing, True)}"),
        "compactness": (echoes["compactness"], "$2m/R$"),
        "lapse": (lapse / lapse[:, :1], r"$\alpha/\alpha(0)$"),
    }
    for name, (rows, label) in curves.items():
        for k in range(min(2, count - 1), count):
            shown = (x[k] > 0.02) & (x[k] < 300)
            axes[name].plot(
                x[k, shown], rows[k, shown], lw=0.8, color=colormaps["viridis"](1 - k / count)
            )
        axes[name].set(xscale="log", xlabel=r"$R/(T^\star - T)$", ylabel=label)
    axes["compactness"].set_title(
        f"{count - min(2, count - 1)} successive half echoes, on top of each other"
    )
    return figure
