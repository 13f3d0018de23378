"""Draw a figure from results, and write it to a file."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends.backend_pgf import LatexError
from matplotlib.figure import Figure

from ..errors import InputError
from ..io.files import followed, refuse_inputs, replacing, write_failure
from ..io.store.result import Result, load
from ..spacetime.measure.causal import lacks_slices
from ..spacetime.roles import is_axial
from .catalogue import COMMON_OPTIONS, FIGURES, Entry
from .encoders import ENCODERS, check_encoder
from .labels import can_be_drawn, escaped, result_labels
from .movies import render_frames
from .style import Drawing, styled
from .view import View

Source = Result | str | os.PathLike[str]


def _failure_reason(error: Exception) -> str:
    """Return the last line of what a failed program printed, or else the error's first line."""
    if isinstance(error, subprocess.CalledProcessError):
        last = "".join(str(error.stderr or "").strip().splitlines()[-1:])
        return f"{Path(error.cmd[0]).name} failed with status {error.returncode}: {last}"
    return str(error).strip().partition("\n")[0]


def _write_atomically(path: Path, write: Callable[[Path], None]) -> None:
    """Let `write` draw into a temporary folder, and replace `path` only once it has finished."""
    refuse_inputs(path)
    # Only a PGF file is typeset by TeX, which may be missing or may fail on a label.
    is_typeset = path.suffix.lower() == ".pgf"
    tex_errors = (RuntimeError, ValueError, LatexError, BrokenPipeError) if is_typeset else ()
    try:
        with tempfile.TemporaryDirectory() as folder:
            write(Path(folder, path.name))
            path.parent.mkdir(parents=True, exist_ok=True)
            for drawn in Path(folder).iterdir():  # A PGF file keeps its maps in files beside it.
                with replacing(path.with_name(drawn.name)) as scratch:
                    shutil.copyfile(drawn, scratch)
    except InputError:
        raise
    except subprocess.CalledProcessError as error:
        raise InputError(f"cannot write {path}: {_failure_reason(error)}") from None
    except tex_errors as error:
        reason = f"{_failure_reason(error)}. Write a .pdf instead"
        raise InputError(f"cannot write {path}, which needs TeX: {reason}") from None
    except OSError as error:
        raise write_failure(path, error) from None


def save_figure(draw: Callable[[], Figure], *paths: Path) -> None:
    """Call `draw` in the project's style, and write its figure to each of `paths`."""
    with styled():
        drawn = draw()
    for path in paths:
        _write_atomically(path, drawn.savefig)


def _load_results(given: Source | Sequence[Source]) -> list[Result]:
    """Return the results of a figure, after checking that they are of one kind."""
    sources = list(given) if isinstance(given, list | tuple) else [given]
    if not sources or not all(isinstance(s, Result | str | os.PathLike) for s in sources):
        raise InputError("a figure is made from a result, its file, or a list of those")
    results = [s if isinstance(s, Result) else load(s) for s in sources]  # type: ignore[arg-type]
    if len(kinds := list(dict.fromkeys(result.kind for result in results))) > 1:
        raise InputError(f"one figure cannot hold results of the kinds {' and '.join(kinds)}")
    if kinds[0] not in FIGURES:
        raise InputError(f"there is no figure for a result of the kind {kinds[0]}")
    return results


def _find_figure(results: list[Result], name: str | None) -> tuple[str, Entry]:
    """Return the name and entry of the chosen figure, or of the first that can be drawn."""
    entries = FIGURES[kind := results[0].kind]
    if name is None:
        possible = [n for n, entry in entries.items() if not any(map(entry.lacks, results))]
        name = possible[0] if possible else next(reversed(entries))
    if name not in entries:
        raise InputError(f'there is no figure "{name}" of a {kind}; there are {", ".join(entries)}')
    for result in results:
        if reason := entries[name].lacks(result):
            where = result.path or f"this {kind}"
            raise InputError(f"cannot draw the {name} figure of {where}, since {reason}")
    if len(results) > 1 and not entries[name].takes_several:
        raise InputError(f"the {name} figure shows one result at a time")
    return name, entries[name]


def _checked_view(
    results: list[Result], what: str, extra_options: Sequence[str], options: dict[str, Any]
) -> View:
    """Return the view for these options. `what` names the figure in error messages."""
    view = View.from_options(options)
    for option, value in options.items():
        if value is not None and option not in (*COMMON_OPTIONS, *extra_options):
            raise InputError(f"{option} has no effect on {what}")
    if view.labels and len(view.labels) != len(results):
        raise InputError(f"there are {len(view.labels)} labels for {len(results)} results")

    def drawable(text: str) -> str:
        """Return a title or label unchanged if it can be typeset, and otherwise escaped."""
        return text if text.isprintable() and can_be_drawn(text or " ") else escaped(text, 200)

    labels = view.labels or (result_labels(results) if len(results) > 1 else [""])
    title = view.title and drawable(str(view.title))
    return replace(view, labels=list(map(drawable, labels)), title=title)


def figure(result: Source | Sequence[Source], name: str | None = None, **options: Any) -> Drawing:
    """Draw a figure of one or more results.

    Args:
        result: A `Result`, the path of its file, or a list of those of one kind.
        name: The figure's name. By default it is the first that can be drawn from the result.
        **options: The options of `gbssn plot`, such as `fields`, `times` and `width`.

    Returns:
        A matplotlib figure, whose `arrays` hold the data that are drawn.

    Example:
        >>> gbssn.figure("run.h5", "profiles", times=[1, 2]).savefig("profiles.pdf")
    """
    results = _load_results(result)
    name, entry = _find_figure(results, name)
    view = _checked_view(results, f"the {name} figure", entry.options, options)
    with styled(view):
        return entry.draw(results, view)


def _write_movie(
    results: list[Result], name: str | None, path: Path, options: dict[str, Any]
) -> None:
    """Write the movie of one run or solution to `path`."""
    result, kind = results[0], results[0].kind
    shown = "meridian" if is_axial(result) else "profiles"
    entry = FIGURES[kind].get(shown)
    if len(results) > 1 or not (entry and entry.animate) or name not in (None, shown):
        raise InputError(f"a movie shows the {shown} of one run, or of one solution")
    if (kind, shown) == ("run", "profiles") and (reason := lacks_slices(result)):
        raise InputError(f"cannot make a movie of {result.path or 'the run'}, since {reason}")
    view = _checked_view(results, "a movie", (*entry.options, "frames"), options)
    if view.times and len(view.times) != 2:
        raise InputError("a movie takes two times, its first and its last")
    check_encoder(path)
    with styled(view):
        frames = render_frames(entry.animate(result, view))
        _write_atomically(path, partial(ENCODERS[path.suffix.lower()], frames))


def plot(
    result: Source | Sequence[Source],
    output: str | os.PathLike[str] | None = None,
    *,
    name: str | None = None,
    **options: Any,
) -> Path:
    """Write a figure or a movie of one or more results to a file.

    Args:
        result: A `Result`, the path of its file, or a list of those of one kind.
        output: The file, or a folder for it. By default it is a PNG beside the result. A GIF or an
            MP4 is a movie. An existing file is replaced only once the new one is complete.
        name: The figure's name. By default it is the first that can be drawn from the result.
        **options: The options of `gbssn plot`, such as `fields`, `times` and `width`.

    Returns:
        The path of the file.

    Example:
        >>> gbssn.plot("run.h5", "run.gif")
    """
    results = _load_results(result)
    default = (results[0].path or Path(results[0].kind)).with_suffix(".png")
    if name in FIGURES[results[0].kind]:
        default = default.with_stem(f"{default.stem}-{name}")
    path = default if output is None else Path(output)
    if path.is_dir() or not path.suffix:
        path /= default.name
    suffixes = (*ENCODERS, *(f".{kind}" for kind in FigureCanvasBase.get_supported_filetypes()))
    if any(each.path and followed(each.path) == followed(path) for each in results):
        raise InputError(f"cannot write a figure to {path}, which holds the result that it shows")
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write a figure to {path}: end its name in .png, .pdf or .svg")
    if path.suffix.lower() in ENCODERS:
        _write_movie(results, name, path, options)
    else:
        _write_atomically(path, figure(results, name, **options).savefig)
    return path
