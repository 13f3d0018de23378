"""From a result to a file with its figure."""

import logging
import os
import warnings
from collections.abc import Callable
from pathlib import Path

import matplotlib
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from ..errors import InputError
from ..io.result import Result
from ..io.store import load, write_failure
from . import runs, studies, thresholds
from .style import STYLE

_FIGURES = {
    "run": runs.run_figure,
    "solution": runs.solution_figure,
    "modes": runs.solution_figure,
    "search": thresholds.search_figure,
    "echoes": thresholds.echoes_figure,
    "convergence": studies.convergence_figure,
    "sweep": studies.sweep_figure,
}


def save_figure(draw: Callable[[], Figure], *paths: Path) -> None:
    logging.getLogger("fontTools").setLevel(logging.ERROR)  # it frets over the fonts' own dates
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = draw()
        for path in paths:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                figure.savefig(path)
            except OSError as error:
                raise write_failure(path, error) from None


def plot(
    result: Result | str | os.PathLike[str], output: str | os.PathLike[str] | None = None
) -> Path:
    """Draw a result, or the file that holds one. By default the figure goes beside it, as PNG."""
    result = result if isinstance(result, Result) else load(result)
    if result.kind not in _FIGURES:
        raise InputError(f"there is no figure for a result of the kind {result.kind}")
    beside = (result.path or Path(result.kind)).with_suffix(".png")
    path = beside if output is None else Path(output)
    if path.is_dir() or not path.suffix:
        path /= beside.name
    if (
        path.suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes()
        or path == result.path
    ):
        raise InputError(f"cannot write a figure to {path}: end its name in .png, .pdf or .svg")
    save_figure(lambda: _FIGURES[result.kind](result), path)
    return path
