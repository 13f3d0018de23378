"""Radial profiles of a run: at chosen times, or as a movie that zooms in on the collapse."""

from collections.abc import Sequence

import numpy as np

from ..critical.accumulation import curvature_lengths
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..spacetime.measure.history import checked_times
from ..spacetime.roles import is_universe, radius_of_mass
from .labels import (
    distinct_texts,
    joined,
    modulus_name,
    observable_named,
    run_title,
    symbol,
    symbol_of,
)
from .movies import Movie, frame_positions
from .scales import PlottedRun, plotted_runs
from .style import (
    Drawing,
    apply_axis_options,
    curve,
    curve_style,
    named_panels,
    sequence_style,
    set_log_scale,
)
from .view import View

_CURVES_PER_PANEL = 5
_CURVATURE_RADII_SHOWN = 30  # A movie that zooms in extends to this many radii of curvature.


def _field_names(plotted: PlottedRun) -> list[str]:
    """Return the fields to draw: by default the matter, the lapse and the compactness."""
    roles = plotted.roles
    density, compactness = "density", "compactness"
    if is_universe(plotted.run):
        density, compactness = "contrast", "compaction"
    matter = [modulus_name(name, roles) for name in roles.matter[:1]]
    matter += [density] * roles.has_matter + ["velocity"] * bool(roles.fluid_fields)
    return list(plotted.view.fields or [*matter, roles.lapse, compactness])


def _times(plotted: PlottedRun, count: int) -> Sequence[float]:
    """Return the times to draw.

    By default they are evenly spaced in t, in a universe in ln t, and near the threshold in
    ln(T* − T).
    """
    if plotted.view.times:
        return list(checked_times(plotted.run, plotted.history.times, plotted.view.times))
    if point := plotted.accumulation:
        remaining = np.geomspace(10 * point.length, max(point.proper_time / 4, point.length), count)
        return sorted(set(map(plotted.causal.time_at, point.proper_time - remaining)))
    first, last = plotted.history.times[[0, -1]]
    if plotted.expands and last > (entry := plotted.run.parameters["initial.hubble_mass"]):
        return list(np.geomspace(entry, last, count))
    return list(np.unique(np.linspace(last, first, count)))


def _profile(plotted: PlottedRun, name: str, time: float, outer: float) -> tuple[Array, Array]:
    """Return the radii and values of a profile.

    It starts at the centre, a throat or the excision boundary, and ends just beyond `outer`.
    """
    history = plotted.history
    radii = history.between(history.table("areal_radius" if plotted.view.is_areal else "r"), time)
    start = np.flatnonzero(~(np.diff(radii, prepend=np.inf) > 0))[-1]
    start = max(start, np.searchsorted(history.r, history.edges[history.times <= time][-1]))
    shown = slice(start, start + int(np.searchsorted(radii[start:], outer)) + 1)
    return radii[shown], history.between(history.table(name), time)[shown]


def profiles(results: list[Result], view: View) -> Drawing:
    """Draw a panel for each field, with a curve for each run and time."""
    runs = plotted_runs(results, view)
    finest = min(runs, key=lambda run: run.accumulation.length if run.accumulation else np.inf)
    limits = (finest.radius_range[0], max(plotted.radius_range[1] for plotted in runs))
    figure, all_axes = named_panels(names := _field_names(runs[0]), view)
    for index, plotted in enumerate(runs):
        times = _times(plotted, max(_CURVES_PER_PANEL // len(runs), 1))
        for k, (time, text) in enumerate(zip(times, distinct_texts(times), strict=True)):
            label = joined(plotted.label, f"t = {text}" * (plotted.run.kind == "run"))
            dashes = index if len(runs) > 1 else None
            style = sequence_style(k, len(times), dashes) if len(times) > 1 else curve_style(index)
            for axes, name in zip(all_axes, names, strict=True):
                x, y = _profile(plotted, name, time, limits[1])
                curve(axes, label or name, x, y, label, **style)
    for axes, name in zip(all_axes, names, strict=True):
        axes.set(xlabel=finest.radius_label, ylabel=symbol_of(name, runs[0].roles))
        axes.set(xscale=finest.radius_scale, xlim=limits)
        peaks = [np.fmax.reduce(abs(line.get_ydata())) for line in axes.lines]
        is_density = name in ("density", "contrast")
        if is_density and not view.yscale and max(peaks) > 100 * min(peaks) > 0:
            decades = np.log10(max(peaks) / min(peaks)) + 3 if finest.accumulation else 6
            set_log_scale(axes, decades=decades)
    return figure.finish(run_title(*results), shared_legend=True)


def _outer_radii(plotted: PlottedRun) -> Array:
    """Return a movie's outer radius at each stored time. It is smallest when the density peaks."""
    history, view, largest = plotted.history, plotted.view, plotted.radius_range[1]
    if not plotted.accumulation or view.xlim or view.xscale == "log":
        return np.full(len(history.times), largest)
    lengths = curvature_lengths(plotted.run)
    peak = int(lengths.argmin())
    lengths[: peak + 1] = np.minimum.accumulate(lengths[: peak + 1])
    lengths[peak:] = np.minimum.accumulate(lengths[peak:][::-1])[::-1]
    horizon_radius = radius_of_mass(plotted.run, np.fmax.reduce(plotted.run["horizon_mass"]))
    radii = np.fmax(_CURVATURE_RADII_SHOWN * lengths, 3 * horizon_radius)[history.steps]
    if not view.is_areal:
        radii = np.array([history.radius_of(radii[[k]], k)[0] for k in range(len(radii))])
    return np.minimum(radii, largest)


def movie(run: Result, view: View) -> Movie:
    """Return a movie of the profiles.

    Its frames are evenly spaced in step number, so that fast phases slow down.
    """
    plotted = PlottedRun(run, view)
    stored_times, names = plotted.history.times, _field_names(plotted)
    checked_times(run, stored_times, view.times or ())
    rows, positions = np.arange(len(stored_times)), frame_positions(stored_times, view)
    times = np.interp(positions, rows, stored_times)
    outer_radii = np.exp(np.interp(positions, rows, np.log(_outer_radii(plotted))))
    figure, all_axes = named_panels(names, view, (4.0, 2.6))
    figure.set_layout_engine("constrained", w_pad=0.15, h_pad=0.1)
    panels = []
    for axes, name in zip(all_axes, names, strict=True):
        curves = [_profile(plotted, name, *at) for at in zip(times, outer_radii, strict=True)]
        # The line first holds all frames, which fixes the range of a quantity that keeps its size.
        (line,) = axes.plot(*np.hstack(curves))
        observable = observable_named(name, plotted.roles)
        axes.set(xlabel=plotted.radius_label, ylabel=symbol(observable))
        axes.set_xlim(plotted.radius_range[0] if view.xscale == "log" else 0, outer_radii.max())
        apply_axis_options(axes, view)
        grows = observable.dimension > 0 and plotted.accumulation
        panels.append((axes, line, curves, grows and not (view.ylim or view.yscale)))

    def show_frame(k: int) -> None:
        for axes, line, curves, rescales in panels:
            line.set_data(*curves[k])
            axes.set_xlim(right=outer_radii[k])
            if rescales:
                axes.relim()
                axes.autoscale_view(scalex=False)

    return Movie(figure, all_axes, times.tolist(), show_frame)
