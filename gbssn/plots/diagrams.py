"""Maps of a field over spacetime, with its light rays and horizons."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import patheffects

from ..errors import InputError
from ..io.store.result import Result
from ..numerics.arrays import Array
from ..numerics.grids.interpolation import resample
from ..spacetime.measure.causal import Rays
from ..spacetime.measure.history import History
from .colours import colour_scale
from .frames import Frame, frames_of
from .labels import joined, quantity, run_title, symbol
from .style import COLOURS, Drawing, adjust, curve, named_panels, signed_log
from .view import View

_COLUMNS, _RAYS, _LAST_POINTS = 300, 12, 24
_HALO = [patheffects.withStroke(linewidth=2.6, foreground="white")]
CURVES: dict[str, dict[str, Any]] = {
    "apparent horizon": {"color": COLOURS[1], "lw": 1.5, "path_effects": _HALO},
    "event horizon": {"color": "black", "lw": 1.2, "ls": "--", "path_effects": _HALO},
    "its outer bound": {"color": COLOURS[3], "lw": 0.9, "ls": "-."},
    "past light cone": {"color": "black", "lw": 1.3, "ls": ":", "path_effects": _HALO},
    "light rays": {"color": "0.6", "lw": 0.45},
}


def mark(axes: Any, name: str, x: Array, y: Array) -> None:
    """Draw one of the `CURVES` in its style."""
    curve(axes, name, x, y, name, **CURVES[name])


def paint(
    axes: Any, mesh: tuple[Array, Array, Array], name: str, label: str, view: View, wide: bool
) -> None:
    """Draw a map with its colour bar. `mesh` is x, y and the values; `wide` ones span decades."""
    x, y, values = np.broadcast_arrays(*mesh)
    scale = colour_scale(values, view, wide)
    scale.paint(axes, x, y, values, shading="gouraud")
    scale.add_bar(axes, label)
    axes.set_facecolor("0.8")  # It shows where there are no data, as in an excised region.
    axes.maps = {name: (x, y, values)}


def _trapped(axes: Any, x: Array, y: Array, expansion: Array) -> None:
    if (expansion < 0).any():
        x, y, expansion = np.broadcast_arrays(x, y, np.clip(expansion, -1e100, None))
        style = {"hatch": "////", "facecolor": "none", "edgecolor": COLOURS[1], "lw": 0}
        axes.contourf(x, y, np.ma.masked_invalid(expansion), [-2e100, 0]).set(**style)
        axes.fill([], [], label="trapped", **style)


def regular(radii: Array, table: Array, at: Array) -> Array:
    """Interpolate each slice of a table to the radii `at`: one row for all, or one for each."""
    rows = zip(np.broadcast_to(at, (len(table), at.shape[-1])), radii, table, strict=True)
    values = np.array([np.interp(*row) for row in rows])
    # There are no data inside a throat. Without one, the first point's value extends to the centre.
    return np.where((at < radii[:, :1]) & (radii[:, :1] == radii[:, 1:2]), np.nan, values)


def _last_stretch(history: History, time: float, r: float, row: int) -> tuple[Array, Array, Array]:
    """Follow an ingoing ray from `r` at `time` to the excision boundary, which it meets by `row`.

    Return its times, coordinate radii and areal radii. The stored slices are too far apart to show
    this stretch, but the metric hardly changes over it, so dt = dr/speed is summed on one slice.
    """
    radii = np.linspace(r, history.edges[row], _LAST_POINTS)
    names = ("light_speed", history.roles.shift, "areal_radius")
    light, shift, areal = (history.across(history.table(name)[row], radii) for name in names)
    speed = np.maximum(light + shift, 1e-100)
    delays = np.cumsum(-np.diff(radii) * 2 / (speed[1:] + speed[:-1]))
    return np.minimum(time + delays, history.times[row]), radii[1:], areal[1:]


def _paths(frame: Frame, rays: Rays) -> Iterator[tuple[Array, Array]]:
    """Yield each ray's times and signed radii, at enough points to show it turn at the centre."""
    history, is_areal = frame.history, frame.view.is_areal
    for r, shown in zip(rays.r.T, (rays.areal_radius if is_areal else rays.r).T, strict=True):
        rows = np.flatnonzero(np.isfinite(shown) & (abs(r) >= history.edges))
        times, radii = rays.time[rows], shown[rows]
        if (count := len(rows)) > 1:
            times = np.interp(np.linspace(0, count - 1, 8 * count - 7), np.arange(count), times)
            radii = resample(rays.time[rows], radii, times, 4)
        if count and (end := rows[-1] + 1) < len(r) and -r[end - 1] > history.edges[end]:
            later, *inward = _last_stretch(history, times[-1], -r[end - 1], end)
            times, radii = np.append(times, later), np.append(radii, -inward[is_areal])
        yield times, radii


def _turning(radii: Array, times: Array) -> Array:
    """Return a ray's unsigned path, with a point at the centre and a gap at its end."""
    if (radii[:1] < 0).any() and (radii > 0).any():
        k = int((radii > 0).argmax())
        times = np.insert(times, k, np.interp(0, radii[k - 1 : k + 1], times[k - 1 : k + 1]))
        radii = np.insert(radii, k, 0)
    return np.append([abs(radii), times], [[np.nan]] * 2, axis=1)


def _seeds(frame: Frame, outer: float) -> Rays:
    """Return the rays to draw. Near threshold they pass the centre evenly in ln|T* − T|."""
    causal, history, point = frame.causal, frame.history, frame.focus
    if point and frame.view.yscale != "linear":
        offsets = np.geomspace(10 * point.length, point.proper_time / 2, _RAYS // 2)
        times = {causal.time_at(point.proper_time + offset) for offset in (*offsets, *-offsets)}
        return causal.rays(sorted(times), 0.0)
    edge = float(np.interp(outer, frame.radii[0], history.r))
    spacing = (2 * edge + history.times[-1]) / (2 * _RAYS)
    return causal.rays(0.0, edge - spacing * (np.arange(2 * _RAYS) + 0.5))


def _has_horizon(frame: Frame) -> bool:
    return bool(frame.run["horizon_mass"][frame.history.steps[-1]] > 0)


def _apparent_horizon(frame: Frame) -> tuple[Array, Array]:
    """Return the slices that have an apparent horizon, and its coordinate radius on each."""
    history = frame.history
    areal = 2 * frame.run["horizon_mass"][history.steps]
    rows = np.flatnonzero(areal > 0)
    return rows, np.array([history.radius_of(areal[k : k + 1], k)[0] for k in rows.tolist()])


def _mark_apparent_horizon(axes: Any, x: Array, y: Array) -> None:
    mark(axes, "apparent horizon", x, y)
    if len(x) < 4:  # The run ends as the horizon appears, so the curve is too short to see.
        axes.plot(x[-1:], y[-1:], "o", ms=5, color=COLOURS[1], mec="white", clip_on=False)


def _causal_marks(axes: Any, frame: Frame, origin: float) -> None:
    is_areal, history = frame.view.is_areal, frame.history
    paths = _paths(frame, _seeds(frame, frame.radius_range[1]))
    x, y = np.hstack([_turning(radii, times) for times, radii in paths])
    mark(axes, "light rays", x, y - origin)
    if frame.focus:
        ((times, cone),) = _paths(frame, frame.causal.light_cone(frame.focus.proper_time))
        mark(axes, "past light cone", -cone[cone <= 0], times[cone <= 0] - origin)
    if _has_horizon(frame):
        rows, r = _apparent_horizon(frame)
        radii = 2 * frame.run["horizon_mass"][history.steps[rows]] if is_areal else r
        _mark_apparent_horizon(axes, radii, history.times[rows] - origin)
        bounds = _paths(frame, frame.causal.event_horizon())
        for name, (times, radii) in zip(("event horizon", "its outer bound"), bounds, strict=True):
            mark(axes, name, radii[radii >= 0], times[radii >= 0] - origin)


def _paint_field(axes: Any, frame: Frame, name: str, *mesh: Array) -> None:
    shown = quantity(name, frame.roles)
    x, y, values = mesh
    paint(axes, (x, y, values), name, symbol(shown), frame.view, shown.dimension > 0)


def spacetime_panel(axes: Any, frame: Frame, name: str, with_rays: bool = True) -> None:
    history, view, (inner, outer) = frame.history, frame.view, frame.radius_range
    point = frame.focus if view.yscale != "linear" else None
    origin = point.time if point else 0.0
    at = (np.geomspace if frame.radius_scale == "log" else np.linspace)(inner, outer, _COLUMNS)
    times = history.times[:, None] - origin
    _paint_field(axes, frame, name, at, times, regular(frame.radii, history.visible(name), at))
    _trapped(axes, at, times, regular(frame.radii, history.visible("expansion"), at))
    if with_rays:
        _causal_marks(axes, frame, origin)
    limits = (times[0, 0], times[-1, 0])
    axes.set(xscale=frame.radius_scale, xlim=(inner, outer), ylim=limits)
    axes.set(xlabel=frame.radius_label, ylabel=r"$t - t^\star$" if point else "$t$")
    if point:
        signed_log(axes, "y", 10 * point.length, limits)


def _double_null_panel(axes: Any, frame: Frame, name: str) -> None:
    history, view, null = frame.history, frame.view, frame.causal.double_null()
    if "log" in (view.xscale, view.yscale) and not frame.focus:
        raise InputError("null coordinates are logarithmic only about an accumulation point")
    point = frame.focus if "linear" not in (view.xscale, view.yscale) else None
    origin = float(history.between(null.v, point.time)[0]) if point else 0.0
    u, v = null.u - origin, null.v - origin
    extent = frame.run._notes["scales"]["extent"]
    count = int(np.searchsorted(history.r, 3 * extent + history.times[-1])) + 1
    shown = np.s_[:, : count : max(count // _COLUMNS, 1)]
    _paint_field(axes, frame, name, v[shown], u[shown], history.visible(name)[shown])
    _trapped(axes, v[shown], u[shown], history.visible("expansion")[shown])
    last_v = max(float(np.interp(extent, history.r, v[-1])), v[-1, 0])
    limits: dict[str, Any] = {"x": (v[0, 0], last_v), "y": (-extent - origin, np.max(u[-1]))}
    if not point:  # This leaves room for a horizon along the top.
        limits["y"] += np.ptp(limits["y"]) * np.array([0, 0.04])
    else:
        mark(axes, "past light cone", np.zeros(2), np.array([limits["y"][0], 0]))
    if _has_horizon(frame):
        rows, r = _apparent_horizon(frame)
        x, y = ([history.across(c[k], r[[i]])[0] for i, k in enumerate(rows)] for c in (v, u))
        _mark_apparent_horizon(axes, np.array(x), np.array(y))
        mark(axes, "event horizon", np.array([max(y[-1], v[0, 0]), x[-1]]), np.full(2, y[-1]))
    star = r" - {0}^\star" * bool(point)
    axes.set(xlabel=f"$v{star.format('v')}$", ylabel=f"$u{star.format('u')}$")
    axes.set(xlim=limits["x"], ylim=limits["y"])
    if point:
        # The null coordinates are radii on the first slice, so they need not advance at the rate of
        # central proper time.
        before = frame.causal.time_at(point.proper_time - 10 * point.length)
        finest = max(origin - float(history.between(null.v, before)[0]), 1e-14 * origin)
        for axis, ends in limits.items():
            signed_log(axes, axis, finest, ends)


def _diagrams(runs: list[Result], view: View, draw: Any) -> Drawing:
    frames = frames_of(runs, view)
    shown = [(frame, name) for frame in frames for name in view.fields or [frame.main_field]]
    names = [joined(name, frame.label) for frame, name in shown]
    figure, all_axes = named_panels(names, view, (5.4, 5.0))
    for axes, (frame, name) in zip(all_axes, shown, strict=True):
        draw(axes, frame, name)
        axes.set_title(frame.label)
        adjust(axes, View(xlim=view.xlim, ylim=view.ylim))
    return figure.finish(run_title(*runs), *all_axes)


def spacetime(runs: list[Result], view: View) -> Drawing:
    return _diagrams(runs, view, spacetime_panel)


def double_null(runs: list[Result], view: View) -> Drawing:
    return _diagrams(runs, view, _double_null_panel)
