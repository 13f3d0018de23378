"""The figures and numbers of Akbarian & Choptuik (2015)."""

import os
import warnings
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any

from ..critical.search.job import search
from ..errors import InputError, NumericalError, ParameterWarning
from ..execution.jobs import Progress, no_progress
from ..io.store.result import Result
from ..io.text.digits import with_error
from ..parameters.reading import changed, load_parameters
from ..plots import paper
from ..plots.saving import save_figure
from ..spacetime.jobs.run import run
from .converge import converge

_SCHEMES: dict[str, dict[str, float]] = {
    "paper": {"search.tolerance": 1e-12},
    "deep": {"search.tolerance": 1e-12, "grid.spacing": 0.12},
}
# A quick run takes the deep scheme, since the paper's does not show Δ in so coarse a search.
_QUICK = {"search.tolerance": 1e-10, "grid.spacing": 0.3}
# These serve only the table: the paper's values, and the accepted ones with their sources.
_PUBLISHED = {
    "delta_p": ("δp", "about 1e-12", ""),
    "threshold": ("p*", "", ""),
    "gamma": ("γ, with the wiggle", "", "0.374 ± 0.001 (Gundlach 1997)"),
    "gamma_line": ("γ, straight line", "0.38 ± 0.01", ""),
    "gamma_mass": ("γ, first-horizon mass (depends on the slicing)", "", ""),
    "wiggle_period": ("period of the wiggle", "", "4.607 (Δ/2γ)"),
    "echo_period": ("Δ", "3.43 ± 0.02", "3.445452402(3) (Martín-García & Gundlach 2003)"),
    "central_amplitude": ("central amplitude", "about 0.61", ""),
    "accumulation_time": ("T*, proper", "", ""),
}


def _table(searches: dict[str, Result]) -> str:
    def cell(found: dict[str, Any], name: str) -> str:
        if name == "delta_p":
            return f"{found[name]:.1e}"
        return "none" if found[name] is None else with_error(found[name], found[f"{name}_error"])

    rows = [["Quantity", "Zero shift", "Gamma-driver", "The paper", "Accepted"], ["---"] * 5]
    for name, (label, *others) in _PUBLISHED.items():
        rows.append([label, *(cell(found.summary, name) for found in searches.values()), *others])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def reproduce(
    output: str | os.PathLike[str] = "reproduction",
    *,
    quick: bool = False,
    preset: str = "paper",
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Reproduce the paper's figures and numbers, and return the searches' summaries.

    Args:
        output: The folder for figure1 to figure7, as PNG and PDF, and for table.md. The searches
            are kept there and resumed.
        quick: Make a coarse trial run with the deep scheme.
        preset: The scheme, which is "paper" or "deep".
        force: Start the searches again.
        executor: Where the runs are made. By default they get local processes.
        workers: How many runs are made at once. The default is one for each core.
        progress: A function that is called with a line of text and the share that is done.

    Returns:
        A `Result` that holds the summary of each search.

    Example:
        >>> gbssn.reproduce("reproduction", quick=True)
    """
    folder = Path(output)
    parallel: dict[str, Any] = {"executor": executor, "workers": workers}
    if folder.is_file():
        raise InputError(f"{folder} is a file, and the figures need a folder")

    def stage(name: str, start: float, length: float) -> Progress:
        return lambda text, share: progress(f"{name}: {text}", start + length * share)

    if preset not in _SCHEMES:
        raise InputError(f"reproduce takes the preset {' or '.join(_SCHEMES)}, not {preset!r}")
    preset, depth = ("deep", _QUICK) if quick else (preset, _SCHEMES[preset])
    searches, subcritical, supercritical = {}, {}, {}
    for k, shift in enumerate(paper.SHIFTS):
        p = load_parameters(
            preset=preset, overrides={**depth, "gauge.lapse": "1+log", "gauge.shift": shift}
        )
        found = searches[shift] = search(
            p,
            folder / f"search-{shift}.h5",
            force=force,
            progress=stage(f"{shift} shift", 0.45 * k, 0.45),
            **parallel,
        )
        if found.p_low is None:
            raise NumericalError(found.reason)
        # These runs warn that their peaks are a few percent off, which the table's errors cover.
        with warnings.catch_warnings(action="ignore", category=ParameterWarning):
            low = changed(p, {"initial.amplitude": found.p_low, "output.profile_every": 3})
            high = changed(p, {"initial.amplitude": found.p_high})
            subcritical[shift], supercritical[shift] = (run(q, errors=False) for q in (low, high))
    strong = {"initial.amplitude": 0.018, "grid.points": 512 if quick else 1024, "time.end": 14}
    test = converge(
        load_parameters(preset="paper", overrides=strong),
        progress=stage("convergence", 0.9, 0.1),
        **parallel,
    )

    results = paper.PaperResults(test, searches, subcritical, supercritical)
    for number, draw in enumerate(paper.FIGURES, 1):
        save_figure(
            partial(draw, results), *(folder / f"figure{number}.{kind}" for kind in ("png", "pdf"))
        )
    (folder / "table.md").write_text(_table(searches), encoding="utf-8")
    summary = {shift: found.summary for shift, found in searches.items()}
    return Result(
        "reproduction",
        {"searches": summary, "orders": test.orders, "output": str(folder)},
        path=folder,
    )
