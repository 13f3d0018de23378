"""The animator, which renders the frames of any movie and encodes them as a GIF or an MP4."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib import animation

from ..errors import InputError
from ..numerics.arrays import Array
from .labels import distinct, joined
from .style import Drawing
from .view import View

MOVIES = {".gif": "pillow", ".mp4": "ffmpeg"}
_DEFAULT_FRAMES, _FRAMES_PER_SECOND, _DPI = 60, 10, 80


class Movie(NamedTuple):
    """A figure, and the function that changes it from one frame to the next."""

    figure: Drawing
    panels: Sequence[Any]  # Only the curves, maps and ranges of these axes may change.
    times: Sequence[float]  # There is one for each frame.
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


def write_movie(movie: Movie, path: Path) -> None:
    """Write a movie to `path`, in the format that its suffix names."""
    if not animation.writers.is_available(kind := MOVIES[path.suffix.lower()]):
        raise InputError(f"cannot write {path} without the program {kind}: install it, or use .gif")
    figure, writer = movie.figure, animation.writers[kind](fps=_FRAMES_PER_SECOND)
    title = figure.suptitle("t")
    figure.draw_without_rendering()
    figure.set_layout_engine("none")  # A new layout for each frame would make the panels jitter.
    with writer.saving(figure, str(path), dpi=_DPI):
        for k, time in enumerate(distinct(movie.times)):
            movie.show_frame(k)
            title.set_text(joined(figure.view.title or movie.title, f"t = {time}"))
            writer.grab_frame()
