"""Figures of a fluctuation in an expanding universe. Their unit of length is the horizon mass."""

from typing import Any

import numpy as np

from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.measure.history import checked_times
from ..spacetime.roles import is_universe, radius_of_mass
from .diagrams import at_radii, draw_causal_curve, draw_map, hatch_trapped_region
from .labels import central_symbol, distinct_texts, joined, observable_named, run_title
from .runs import draw_final_mass, lacks_horizons
from .scales import PlottedRun
from .style import (
    Drawing,
    curve,
    curve_style,
    named_panels,
    sequence_style,
    set_log_scale,
)
from .view import View

_TIME_LABEL = "$t/M_H$"
_EARLIEST = 0.03  # Figures start at this time, when the fluctuation has hardly changed.
_CURVES, _RADIAL_SAMPLES = 6, 300


def lacks_expansion(run: Result) -> str | None:
    """Return why a run has no history of a fluctuation, or None if it has one."""
    if not is_universe(run):
        return "its background does not expand"
    return "it has too few slices" if len(run["snapshot"]) < 4 else None


def _hubble_mass(run: Result) -> float:
    return float(run.parameters["initial.hubble_mass"])


def _first_time(run: Result) -> float:
    """Return the time at which a logarithmic time axis starts."""
    return min(_EARLIEST * _hubble_mass(run), float(run["time"][-1]) / 100)


def _draw_compaction(axes: Any, plotted: PlottedRun) -> None:
    """Draw the compaction function against the comoving areal radius, up to any excision."""
    run, history = plotted.run, plotted.history
    checked_times(run, history.times, plotted.view.times or ())
    last = history.times[history.times < history.excision][-1]
    times = plotted.view.times or [0, *np.geomspace(last / 16, last, _CURVES - 1)]
    outer = 3 * run.notes["scales"]["extent"]
    for k, (time, text) in enumerate(
        zip(times, distinct_texts([t / _hubble_mass(run) for t in times]), strict=True)
    ):
        radii, values = (
            history.between(history.visible(name), time) for name in ("areal_radius", "compaction")
        )
        radii = radii / np.interp(time, run["time"], run["scale_factor"])
        shown, label = radii < 1.2 * outer, f"{_TIME_LABEL} = {text}"
        curve(axes, text, radii[shown], values[shown], label, **sequence_style(k, len(times)))
    axes.set(xlabel="comoving areal radius $R/a$", ylabel=r"$\mathcal{C}$ at uniform expansion")
    axes.set_xlim(0, outer)


def _cosmological_horizon(plotted: PlottedRun) -> Array:
    """Return the areal radius, on each slice, beyond which even ingoing light spreads out."""
    history, found = plotted.history, []
    tables = (history.table(name) for name in ("areal_radius", "ingoing_expansion"))
    for radii, expansion in zip(*tables, strict=True):
        k = np.append(0, np.flatnonzero(expansion[:-1] < 0))[-1]
        near = np.s_[k : k + 2]
        is_inside_grid = expansion[k] < 0 <= expansion[k + 1]
        found.append(
            np.interp(0, (radii * expansion)[near], radii[near]) if is_inside_grid else np.nan
        )
    return np.array(found)


def _draw_spacetime(axes: Any, plotted: PlottedRun, name: str) -> None:
    run, history, unit = plotted.run, plotted.history, _hubble_mass(plotted.run)
    first = plotted.view.ylim[0] * unit if plotted.view.ylim else _first_time(run)
    rows = np.s_[max(int(np.searchsorted(history.times, first)) - 1, 1) :]
    limits = plotted.view.xlim or np.array(plotted.radius_range) / unit
    spaced = np.geomspace if limits[0] > 0 else np.linspace
    x, y = spaced(limits[0], limits[1], _RADIAL_SAMPLES), history.times[rows, None] / unit
    values, outgoing, ingoing = (
        at_radii(plotted.radii[rows], history.visible(each)[rows], x * unit)
        for each in (name, "expansion", "ingoing_expansion")
    )
    draw_map(axes, (x, y, values), observable_named(name, plotted.roles), plotted.view)
    hatch_trapped_region(axes, x, y, np.maximum(outgoing, ingoing))
    draw_causal_curve(
        axes, "cosmological horizon", _cosmological_horizon(plotted)[rows] / unit, y[:, 0]
    )
    if (has_hole := run["horizon_mass"] > 0).any():
        radii = radius_of_mass(run, run["horizon_mass"][has_hole])
        draw_causal_curve(axes, "apparent horizon", radii / unit, run["time"][has_hole] / unit)
    axes.set(
        xscale=plotted.radius_scale,
        yscale="log",
        xlim=limits,
        ylim=(max(first / unit, y[0, 0]), y[-1, 0]),
    )
    axes.set(xlabel="areal radius $R/M_H$", ylabel=_TIME_LABEL)


def _draw_centre(axes: Any, plotted: PlottedRun) -> None:
    run, contrast = plotted.run, plotted.roles.scaling
    shown = run["time"] >= _first_time(run)
    curve(axes, contrast.name, run["time"][shown] / _hubble_mass(run), run[contrast.series][shown])
    set_log_scale(axes)
    axes.set(xscale="log", xlabel=_TIME_LABEL, ylabel=central_symbol(contrast))


def _draw_mass(axes: Any, run: Result, k: int = 0, label: str = "") -> None:
    has_hole, unit = run["horizon_mass"] > 0, _hubble_mass(run)
    times, masses = (run[name][has_hole] / unit for name in ("time", "horizon_mass"))
    curve(axes, joined(label, "mass"), times, masses, label, **curve_style(k))
    if final := run.summary.get("mass_over_horizon_mass"):
        draw_final_mass(axes, joined(label, "final mass"), times, final, k)
    axes.set(
        xscale="log", xlim=(times[0] / 3, None), xlabel=_TIME_LABEL, ylabel=r"$M_\mathrm{AH}/M_H$"
    )


def fluctuation(runs: list[Result], view: View) -> Drawing:
    """Draw the compaction function, the spacetime, the central density and any hole's mass."""
    run, plotted = runs[0], PlottedRun(runs[0], View())
    names = ["compaction", "contrast", "centre", *(() if lacks_horizons(run) else ("mass",))]
    figure, all_axes = named_panels(names, view)
    _draw_compaction(all_axes[0], plotted)
    _draw_spacetime(all_axes[1], plotted, "contrast")
    _draw_centre(all_axes[2], plotted)
    for axes in all_axes[3:]:
        _draw_mass(axes, run)
    return figure.finish(run_title(run))


def compaction(runs: list[Result], view: View) -> Drawing:
    """Draw the compaction function, on slices of uniform expansion, at several times."""
    figure, all_axes = named_panels(["compaction"], view, (5.4, 3.8))
    _draw_compaction(all_axes[0], PlottedRun(runs[0], view))
    return figure.finish(run_title(*runs))


def universe(runs: list[Result], view: View) -> Drawing:
    """Draw fields over radius and time, with both kinds of horizon."""
    figure, all_axes = named_panels(names := list(view.fields or ["contrast"]), view, (5.4, 5.0))
    for axes, name in zip(all_axes, names, strict=True):
        _draw_spacetime(axes, PlottedRun(runs[0], view), name)
    return figure.finish(run_title(*runs))


def accretion(runs: list[Result], view: View) -> Drawing:
    """Draw the growth of each run's black hole, and its final mass."""
    figure, all_axes = named_panels(["mass"], view, (5.4, 3.8))
    for k, (run, label) in enumerate(zip(runs, view.legend_labels, strict=True)):
        _draw_mass(all_axes[0], run, k, label)
    return figure.finish(run_title(*runs))
