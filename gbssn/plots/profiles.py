"""Radial profiles of a run: at chosen times, or as a movie that zooms with the collapse."""

from collections.abc import Sequence

import numpy as np

from ..critical.accumulation import curvature_lengths
from ..io.store.result import Result
from ..numerics.arrays import Array
from .frames import Frame, frames_of
from .labels import distinct, joined, or_modulus, quantity, run_title, symbol
from .movies import Movie, frame_positions
from .style import Drawing, adjust, curve, in_turn, log_scale, look, named_panels
from .view import View

_CURVES = 5
_SPAN = 30  # A movie shows so many radii of curvature.


def _names(frame: Frame) -> list[str]:
    roles = frame.roles
    matter = [or_modulus(roles.matter[0], roles), "density"] if roles.matter else []
    usual = [*matter, roles.lapse, "compactness"]
    return list(frame.view.fields or usual)


def _times(frame: Frame, count: int) -> Sequence[float]:
    """Return the times to draw. By default they are even in t, or near threshold in ln(T* − T)."""
    first, last = frame.history.times[[0, -1]]
    if frame.view.times:
        frame.view.check_times(frame.run, frame.history.times)
        return frame.view.times
    if point := frame.focus:
        to_go = np.geomspace(10 * point.length, max(point.proper_time / 4, point.length), count)
        return sorted({frame.causal.time_at(point.proper_time - left) for left in to_go})
    return list(np.unique(np.linspace(last, first, count)))


def _profile(frame: Frame, name: str, time: float, outer: float) -> tuple[Array, Array]:
    """Return the radii and values of a profile, from any throat or edge to just beyond `outer`."""
    history = frame.history
    radii = history.between(history.table("areal_radius" if frame.view.is_areal else "r"), time)
    start = np.flatnonzero(~(np.diff(radii, prepend=np.inf) > 0))[-1]
    start = max(start, np.searchsorted(history.r, history.edges[history.times <= time][-1]))
    shown = slice(start, start + int(np.searchsorted(radii[start:], outer)) + 1)
    return radii[shown], history.between(history.table(name), time)[shown]


def profiles(runs: list[Result], view: View) -> Drawing:
    frames = frames_of(runs, view)
    finest = min(frames, key=lambda frame: frame.focus.length if frame.focus else np.inf)
    limits = (finest.radius_range[0], max(frame.radius_range[1] for frame in frames))
    figure, all_axes = named_panels(names := _names(frames[0]), view)
    for which, frame in enumerate(frames):
        times = _times(frame, max(_CURVES // len(frames), 1))
        for k, (time, text) in enumerate(zip(times, distinct(times), strict=True)):
            label = joined(frame.label, f"t = {text}" * (frame.run.kind == "run"))
            dashes = which if len(frames) > 1 else None
            style = in_turn(k, len(times), dashes) if len(times) > 1 else look(which)
            for axes, name in zip(all_axes, names, strict=True):
                x, y = _profile(frame, name, time, limits[1])
                curve(axes, label or name, x, y, label, **style)
    for axes, name in zip(all_axes, names, strict=True):
        shown = quantity(name, frames[0].roles)
        axes.set(xlabel=finest.radius_label, ylabel=symbol(shown))
        axes.set(xscale=finest.radius_scale, xlim=limits)
        peaks = [np.fmax.reduce(abs(line.get_ydata())) for line in axes.lines]
        if name == "density" and not view.yscale and max(peaks) > 100 * min(peaks) > 0:
            log_scale(axes, decades=np.log10(max(peaks) / min(peaks)) + 3 if finest.focus else 6)
        adjust(axes, view)
    return figure.finish(run_title(*runs), *all_axes)


def _zoom(frame: Frame) -> Array:
    """Return a movie's outer radius at each stored time. It is least when the density peaks."""
    history, lengths = frame.history, curvature_lengths(frame.run)
    peak = int(lengths.argmin())
    lengths[: peak + 1] = np.minimum.accumulate(lengths[: peak + 1])
    lengths[peak:] = np.minimum.accumulate(lengths[peak:][::-1])[::-1]
    reach = np.fmax(_SPAN * lengths, 6 * np.fmax.reduce(frame.run["horizon_mass"]))[history.steps]
    if not frame.view.is_areal:
        reach = np.array([history.radius_of(reach[[k]], k)[0] for k in range(len(reach))])
    outer = frame.radius_range[1]
    return np.minimum(reach, outer) if frame.focus else np.full(len(reach), outer)


def movie(run: Result, view: View) -> Movie:
    """Return a movie of the profiles. Its frames are even in steps, so fast phases slow down."""
    frame = Frame(run, view)
    history, names, reach = frame.history, _names(frame), _zoom(frame)
    view.check_times(run, history.times)
    rows, places = np.arange(len(history.times)), frame_positions(history.times, view)
    times = np.interp(places, rows, history.times)
    outers = np.exp(np.interp(places, rows, np.log(reach)))
    if view.xlim or view.xscale == "log":
        outers[:] = frame.radius_range[1]
    figure, all_axes = named_panels(names, view, (4.0, 2.6))
    shots = [[_profile(frame, n, *at) for at in zip(times, outers, strict=True)] for n in names]
    lines, zooms = [], []
    for axes, name, own in zip(all_axes, names, shots, strict=True):
        # All frames are drawn at first, to fix the range of a quantity that keeps its size.
        lines += axes.plot(*np.hstack(own))
        shown = quantity(name, frame.roles)
        axes.set(xlabel=frame.radius_label, ylabel=symbol(shown))
        axes.set_xlim(frame.radius_range[0] if view.xscale == "log" else 0, outers.max())
        adjust(axes, view)
        zooms.append(shown.dimension > 0 and frame.focus and not (view.ylim or view.yscale))
    figure.set_layout_engine("constrained", w_pad=0.15, h_pad=0.1)

    def show_frame(k: int) -> None:
        for axes, line, own, follows in zip(all_axes, lines, shots, zooms, strict=True):
            line.set_data(*own[k])
            axes.set_xlim(right=outers[k])
            if follows:
                axes.relim()
                axes.autoscale_view(scalex=False)

    return Movie(figure, all_axes, times.tolist(), show_frame)
