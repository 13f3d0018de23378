"""Maps of a field over spacetime, with its light rays and horizons."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import patheffects

from ..errors import InputError
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import resample
from ..spacetime.measure.causal import Rays
from ..spacetime.measure.history import History
from ..spacetime.roles import Observable, radius_of_mass
from .colours import colour_scale
from .labels import joined, observable_named, run_title, symbol
from .scales import PlottedRun, plotted_runs
from .style import COLOURS, Drawing, curve, named_panels, set_signed_log_scale
from .view import View

_RADIAL_SAMPLES, _RAY_COUNT = 300, 12
_FINAL_SEGMENT_POINTS = 24
_WHITE_OUTLINE = [patheffects.withStroke(linewidth=2.6, foreground="white")]
_CAUSAL_STYLES: dict[str, dict[str, Any]] = {
    "apparent horizon": {"color": COLOURS[1], "lw": 1.5, "path_effects": _WHITE_OUTLINE},
    "event horizon": {"color": "black", "lw": 1.2, "ls": "--", "path_effects": _WHITE_OUTLINE},
    "cosmological horizon": {"color": "black", "lw": 1.2, "path_effects": _WHITE_OUTLINE},
    "outer bound": {"color": COLOURS[3], "lw": 0.9, "ls": "-."},
    "past light cone": {"color": "black", "lw": 1.3, "ls": ":", "path_effects": _WHITE_OUTLINE},
    "light rays": {"color": "0.6", "lw": 0.45},
}


def draw_causal_curve(axes: Any, name: str, x: Array, y: Array) -> None:
    """Draw a horizon, a light cone or light rays, in the style that belongs to `name`."""
    label = "its outer bound" if name == "outer bound" else name  # It follows the event horizon.
    curve(axes, name, x, y, label, **_CAUSAL_STYLES[name])


def draw_map(
    axes: Any,
    mesh: tuple[Array, Array, Array],
    observable: Observable,
    view: View,
    dimensionless: bool = False,
) -> None:
    """Draw a map with its colour bar. `mesh` holds x, y and the values.

    By default the colours are logarithmic if the values have the dimension of an inverse length to
    some power, as a density does, and have not been made `dimensionless` with T* − T.
    """
    x, y, values = np.broadcast_arrays(*mesh)
    scale = colour_scale(values, view, observable.dimension > 0 and not dimensionless)
    scale.draw_mesh(axes, x, y, values, shading="gouraud")
    scale.add_bar(axes, symbol(observable, dimensionless))
    axes.set_facecolor("0.8")  # Grey shows where there are no data, as in an excised region.
    axes.maps = {observable.name: (x, y, values)}


def hatch_trapped_region(axes: Any, x: Array, y: Array, expansion: Array) -> None:
    """Hatch the region in which the expansion of outgoing light rays is negative."""
    if (expansion < 0).any():
        x, y, expansion = np.broadcast_arrays(x, y, np.clip(expansion, -1e100, None))
        style = {"hatch": "////", "facecolor": "none", "edgecolor": COLOURS[1], "lw": 0}
        axes.contourf(x, y, np.ma.masked_invalid(expansion), [-2e100, 0]).set(**style)
        axes.fill([], [], label="trapped region", **style)


def at_radii(radii: Array, table: Array, at: Array) -> Array:
    """Interpolate each slice of a table to the radii `at`.

    `at` has either one row for all slices or one row for each.
    """
    rows = zip(np.broadcast_to(at, (len(table), at.shape[-1])), radii, table, strict=True)
    values = np.array([np.interp(*row) for row in rows])
    # There are no data inside a throat. Without one, the first point's value extends to the centre.
    return np.where((at < radii[:, :1]) & (radii[:, :1] == radii[:, 1:2]), np.nan, values)


def _final_segment(history: History, time: float, r: float, row: int) -> tuple[Array, Array, Array]:
    """Follow an ingoing ray from `r` at `time` to the excision boundary, met before slice `row`.

    Return its times, coordinate radii and areal radii. The stored slices are too far apart to show
    this segment, but the metric hardly changes over it, so dt = dr/speed is summed on one slice.
    """
    radii = np.linspace(r, history.edges[row], _FINAL_SEGMENT_POINTS)
    names = ("light_speed", history.roles.shift, "areal_radius")
    light, shift, areal = (history.across(history.table(name)[row], radii) for name in names)
    speed = np.maximum(light + shift, 1e-100)
    delays = np.cumsum(-np.diff(radii) * 2 / (speed[1:] + speed[:-1]))
    return np.minimum(time + delays, history.times[row]), radii[1:], areal[1:]


def _ray_paths(plotted: PlottedRun, rays: Rays) -> Iterator[tuple[Array, Array]]:
    """Yield each ray's times and signed radii, refined to resolve its passage through r = 0."""
    history, is_areal = plotted.history, plotted.view.is_areal
    for r, shown in zip(rays.r.T, (rays.areal_radius if is_areal else rays.r).T, strict=True):
        rows = np.flatnonzero(np.isfinite(shown) & (abs(r) >= history.edges))
        times, radii = rays.time[rows], shown[rows]
        if (count := len(rows)) > 1:
            times = np.interp(np.linspace(0, count - 1, 8 * count - 7), np.arange(count), times)
            radii = resample(rays.time[rows], radii, times, 4)
        if count and (end := rows[-1] + 1) < len(r) and -r[end - 1] > history.edges[end]:
            later, *inward = _final_segment(history, times[-1], -r[end - 1], end)
            times, radii = np.append(times, later), np.append(radii, -inward[is_areal])
        yield times, radii


def _through_centre(radii: Array, times: Array) -> Array:
    """Return a ray's unsigned radii and its times, with a point added at the centre.

    A final NaN separates the ray from the next one in the same curve.
    """
    if (radii[:1] < 0).any() and (radii > 0).any():
        k = int((radii > 0).argmax())
        times = np.insert(times, k, np.interp(0, radii[k - 1 : k + 1], times[k - 1 : k + 1]))
        radii = np.insert(radii, k, 0)
    return np.append([abs(radii), times], [[np.nan]] * 2, axis=1)


def _light_rays(plotted: PlottedRun, outer: float) -> Rays:
    """Return the rays to draw. Near the threshold they are evenly spaced in ln|T* − T|."""
    causal, history, point = plotted.causal, plotted.history, plotted.accumulation
    if point and plotted.view.yscale != "linear":
        offsets = np.geomspace(10 * point.length, point.proper_time / 2, _RAY_COUNT // 2)
        times = {causal.time_at(point.proper_time + offset) for offset in (*offsets, *-offsets)}
        return causal.rays(sorted(times), 0.0)
    edge = float(np.interp(outer, plotted.radii[0], history.r))
    spacing = (2 * edge + history.times[-1]) / (2 * _RAY_COUNT)
    return causal.rays(0.0, edge - spacing * (np.arange(2 * _RAY_COUNT) + 0.5))


def _has_horizon(plotted: PlottedRun) -> bool:
    return bool(plotted.run["horizon_mass"][plotted.history.steps[-1]] > 0)


def _apparent_horizon(plotted: PlottedRun) -> tuple[Array, Array, Array]:
    """Return the slices that have an apparent horizon, and its r and areal radius on each."""
    history = plotted.history
    areal = radius_of_mass(plotted.run, plotted.run["horizon_mass"][history.steps])
    rows = np.flatnonzero(areal > 0)
    r = np.array([history.radius_of(areal[k : k + 1], k)[0] for k in rows.tolist()])
    return rows, r, areal[rows]


def _draw_apparent_horizon(axes: Any, x: Array, y: Array) -> None:
    draw_causal_curve(axes, "apparent horizon", x, y)
    if len(x) < 4:  # The run ends as the horizon appears, so the curve is too short to see.
        axes.plot(x[-1:], y[-1:], "o", ms=5, color=COLOURS[1], mec="white", clip_on=False)


def _draw_causal_structure(axes: Any, plotted: PlottedRun, origin: float) -> None:
    """Draw the light rays, the past light cone and the horizons, with times from `origin`."""
    is_areal, history = plotted.view.is_areal, plotted.history
    paths = _ray_paths(plotted, _light_rays(plotted, plotted.radius_range[1]))
    x, y = np.hstack([_through_centre(radii, times) for times, radii in paths])
    draw_causal_curve(axes, "light rays", x, y - origin)
    if plotted.accumulation:
        ((times, cone),) = _ray_paths(
            plotted, plotted.causal.light_cone(plotted.accumulation.proper_time)
        )
        draw_causal_curve(axes, "past light cone", -cone[cone <= 0], times[cone <= 0] - origin)
    if _has_horizon(plotted):
        rows, r, areal = _apparent_horizon(plotted)
        _draw_apparent_horizon(axes, areal if is_areal else r, history.times[rows] - origin)
        bounds = _ray_paths(plotted, plotted.causal.event_horizon())
        for name, (times, radii) in zip(("event horizon", "outer bound"), bounds, strict=True):
            draw_causal_curve(axes, name, radii[radii >= 0], times[radii >= 0] - origin)


def spacetime_panel(axes: Any, plotted: PlottedRun, name: str, with_rays: bool = True) -> None:
    """Draw a map of one field over radius and time."""
    history, view, (inner, outer) = plotted.history, plotted.view, plotted.radius_range
    point = plotted.accumulation if view.yscale != "linear" else None
    origin = point.time if point else 0.0
    at = (np.geomspace if plotted.radius_scale == "log" else np.linspace)(
        inner, outer, _RADIAL_SAMPLES
    )
    times = history.times[:, None] - origin
    values, expansion = (
        at_radii(plotted.radii, history.visible(each), at) for each in (name, "expansion")
    )
    draw_map(axes, (at, times, values), observable_named(name, plotted.roles), view)
    hatch_trapped_region(axes, at, times, expansion)
    if with_rays:
        _draw_causal_structure(axes, plotted, origin)
    limits = (times[0, 0], times[-1, 0])
    axes.set(xscale=plotted.radius_scale, xlim=(inner, outer), ylim=limits)
    axes.set(xlabel=plotted.radius_label, ylabel=r"$t - t^\star$" if point else "$t$")
    if point:
        set_signed_log_scale(axes, "y", 10 * point.length, limits)


def _double_null_panel(axes: Any, plotted: PlottedRun, name: str) -> None:
    """Draw a map of one field over the advanced time v and the retarded time u."""
    history, view, null = plotted.history, plotted.view, plotted.causal.double_null()
    if "log" in (view.xscale, view.yscale) and not plotted.accumulation:
        raise InputError("null coordinates are logarithmic only about an accumulation point")
    point = plotted.accumulation if "linear" not in (view.xscale, view.yscale) else None
    origin = float(history.between(null.v, point.time)[0]) if point else 0.0
    u, v = null.u - origin, null.v - origin
    extent = plotted.run.notes["scales"]["extent"]
    count = int(np.searchsorted(history.r, 3 * extent + history.times[-1])) + 1
    shown = np.s_[:, : count : max(count // _RADIAL_SAMPLES, 1)]
    mesh = v[shown], u[shown], history.visible(name)[shown]
    draw_map(axes, mesh, observable_named(name, plotted.roles), view)
    hatch_trapped_region(axes, v[shown], u[shown], history.visible("expansion")[shown])
    last_v = max(float(np.interp(extent, history.r, v[-1])), v[-1, 0])
    limits: dict[str, Any] = {"x": (v[0, 0], last_v), "y": (-extent - origin, np.max(u[-1]))}
    if not point:  # This leaves room for a horizon along the top.
        limits["y"] += np.ptp(limits["y"]) * np.array([0, 0.04])
    else:
        draw_causal_curve(axes, "past light cone", np.zeros(2), np.array([limits["y"][0], 0]))
    if _has_horizon(plotted):
        rows, r, _ = _apparent_horizon(plotted)
        x, y = ([history.across(c[k], r[[i]])[0] for i, k in enumerate(rows)] for c in (v, u))
        _draw_apparent_horizon(axes, np.array(x), np.array(y))
        draw_causal_curve(
            axes, "event horizon", np.array([max(y[-1], v[0, 0]), x[-1]]), np.full(2, y[-1])
        )
    star = r" - {0}^\star" * bool(point)
    axes.set(xlabel=f"$v{star.format('v')}$", ylabel=f"$u{star.format('u')}$")
    axes.set(xlim=limits["x"], ylim=limits["y"])
    if point:
        # The null coordinates are radii on the first slice, so they need not advance at the rate of
        # central proper time.
        before = plotted.causal.time_at(point.proper_time - 10 * point.length)
        finest = max(origin - float(history.between(null.v, before)[0]), 1e-14 * origin)
        for axis, ends in limits.items():
            set_signed_log_scale(axes, axis, finest, ends)


def _diagrams(
    runs: list[Result], view: View, draw_panel: Callable[[Any, PlottedRun, str], None]
) -> Drawing:
    """Draw a panel for each run and field."""
    shown = [
        (plotted, name)
        for plotted in plotted_runs(runs, view)
        for name in view.fields or [plotted.main_field]
    ]
    names = [joined(name, plotted.label) for plotted, name in shown]
    # Each panel applies the chosen scales itself, since they decide where it is sampled.
    figure, all_axes = named_panels(names, replace(view, xscale=None, yscale=None), (5.4, 5.0))
    for axes, (plotted, name) in zip(all_axes, shown, strict=True):
        draw_panel(axes, plotted, name)
        axes.set_title(plotted.label)
    return figure.finish(run_title(*runs), shared_legend=True)


def spacetime(runs: list[Result], view: View) -> Drawing:
    """Draw fields over radius and time, with light rays and horizons."""
    return _diagrams(runs, view, spacetime_panel)


def double_null(runs: list[Result], view: View) -> Drawing:
    """Draw fields over the null coordinates u and v, with the horizons."""
    return _diagrams(runs, view, _double_null_panel)
