"""The animator, which renders the frames of any movie."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from PIL import Image

from ..numerics.arrays import Array
from .labels import distinct_texts, joined
from .style import Drawing
from .view import View

_DEFAULT_FRAMES, _DPI = 60, 80


class Movie(NamedTuple):
    """A figure, and the function that changes it from one frame to the next."""

    figure: Drawing
    panels: Sequence[Any]  # Only the curves, maps and ranges of these axes may change.
    times: Sequence[float]  # Each frame has one time.
    show_frame: Callable[[int], None]
    title: str = ""  # It precedes the time, unless the user chose a title.


def nearest_rows(stored_times: Array, times: Sequence[float]) -> list[int]:
    """Return the index of the stored snapshot that is nearest to each of `times`."""
    return [int(abs(stored_times - time).argmin()) for time in times]


def frame_positions(stored_times: Array, view: View) -> Array:
    """Return the frames' positions, evenly spaced in the index of the stored snapshots."""
    rows = np.arange(len(stored_times))
    first, last = np.interp(view.times, stored_times, rows) if view.times else (0, rows[-1])
    return np.linspace(first, last, view.frames or _DEFAULT_FRAMES)


def frame_rows(stored_times: Array, view: View) -> list[int]:
    """Return the snapshots that are nearest to the frames, without repeating any."""
    return list(map(int, np.unique(frame_positions(stored_times, view).round())))


def _lay_out(movie: Movie) -> FigureCanvasAgg:
    """Lay the figure out once, since a layout for each frame would make the panels jitter."""
    figure, canvas = movie.figure, FigureCanvasAgg(movie.figure)
    figure.set_dpi(_DPI)
    # H.264 needs an even number of pixels in each direction.
    figure.set_size_inches(2 * np.round(figure.get_size_inches() * _DPI / 2) / _DPI + 1e-9)
    figure.use_plain_tick_labels()
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine("none")
    for axes in movie.panels:  # An x label never moves, and placing it anew is slow.
        axes.apply_aspect()
        axes.xaxis.get_tightbbox()
        label = axes.xaxis.label
        position = (label.get_transform() - axes.transAxes).transform(label.get_position())
        axes.xaxis.set_label_coords(*position)
    return canvas


def _image(renderer: RendererAgg) -> Image.Image:
    """Return the renderer's pixels as an image, without copying them."""
    return Image.fromarray(np.asarray(renderer.buffer_rgba()))


def _decorations(axes: Any) -> dict[Any, tuple[float, ...]]:
    """Return a panel's x axis, y axis and spines, each with the numbers that fix its appearance."""
    axes.apply_aspect()
    box = axes.bbox.bounds
    scales = {axis: (*box, *axis.get_view_interval()) for axis in (axes.xaxis, axes.yaxis)}
    return scales | dict.fromkeys(axes.spines.values(), box)


def render_frames(movie: Movie) -> Iterator[Image.Image]:
    """Yield the frames of a movie as RGB images.

    A frame has three layers. The background holds the colour bars, and is drawn once. The curves,
    maps and title are drawn for each frame. The axes lie on top, in a transparent layer that is
    reused for as long as their ranges stay the same.
    """
    figure, title = movie.figure, movie.figure.suptitle("t")
    canvas = _lay_out(movie)
    for artist in (title, *movie.panels):
        artist.set_animated(True)  # This leaves it out of the background.
    canvas.draw()
    background, renderer = canvas.copy_from_bbox(figure.bbox), canvas.get_renderer()
    overlay = _image(renderer)
    in_overlay: list[Any] | None = None
    previous: dict[Any, tuple[float, ...]] = {}
    for k, time in enumerate(distinct_texts(movie.times)):
        movie.show_frame(k)
        title.set_text(joined(figure.view.title or movie.title, f"t = {time}"))
        current = {a: state for axes in movie.panels for a, state in _decorations(axes).items()}
        unchanged = [a for a, state in current.items() if previous.get(a, state) == state]
        if unchanged != in_overlay:
            renderer.clear()
            for artist in unchanged:
                artist.draw(renderer)
            overlay = _image(renderer).copy()
        previous, in_overlay = current, unchanged

        canvas.restore_region(background)
        data = [a for axes in movie.panels for a in (*axes.images, *axes.collections, *axes.lines)]
        for artist in (*data, *(a for a in current if a not in unchanged), title):
            artist.draw(renderer)
        frame = _image(renderer).convert("RGB")
        frame.paste(overlay, mask=overlay)
        yield frame
