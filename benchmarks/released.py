"""Whole jobs, as ratios to the released version, which is built from the history."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from .common import Rows

RELEASED = "b8c59d4"
_ROOT = Path(__file__).parent.parent
_FOLDER = _ROOT / "build" / RELEASED
_NO_HISTORY = f"the history does not hold {RELEASED}: clone all of it"
_Summary = dict[str, Any]
# It ends when the bracket is confirmed, which is all that the release's search does without fits.
_UNTIL_THE_BRACKET = """
import json, re, gbssn

def report(text, share):
    found = re.match(r"\\[(.*), .*\\] δp = ([^,]*)", text)
    if found and float(found[2]) <= 1e-14:
        print(json.dumps({"p_low": float(found[1])}))
        raise SystemExit

p = gbssn.load_parameters(preset="deep", overrides={"search.fit": False})
gbssn.search(p, "search.h5", workers=2, progress=report)
"""


def _checked_out(commit: str, folder: Path) -> bool:
    archive = subprocess.run(["git", "archive", commit], cwd=_ROOT, capture_output=True)
    if archive.returncode == 0:
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return archive.returncode == 0


@cache
def _installed() -> Path | None:
    """On the same libraries as the working tree."""
    source, packages = _FOLDER / "source", _FOLDER / "packages"
    if not packages.exists():
        if not _checked_out(RELEASED, source):
            return None
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
        subprocess.run([*pip, "--no-build-isolation", "--target", packages, source], check=True)
    return packages


def _timed(line: str, packages: Path | None = None) -> tuple[float, _Summary]:
    """A line of the command, or else a script."""
    environment = os.environ | ({"PYTHONPATH": str(packages)} if packages else {})
    words = ["-c", line] if "\n" in line else ["-m", "gbssn", *line.split(), "--quiet", "--json"]
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        printed = subprocess.check_output([sys.executable, *words], cwd=folder, env=environment)
        return time.perf_counter() - start, json.loads(printed)


def _compared(
    work: str, line: str, accuracy: Callable[[_Summary], str], goal: str = "4×", repeats: int = 3
) -> Rows:
    """In turns, and by the median: other programs slow both alike only over a short time."""
    if (packages := _installed()) is None:
        yield work, "not measured", goal, _NO_HISTORY
        return
    turns = [(_timed(line, packages), _timed(line)) for _ in range(repeats)]
    turns.sort(key=lambda turn: turn[0][0] / turn[1][0])
    (before, old), (now, new) = turns[repeats // 2]
    detail = f"{now:.1f} s, {accuracy(new)}; against {before:.1f} s, {accuracy(old)}"
    yield work, f"{before / now:.1f}× as fast as {RELEASED}", goal, detail


def _threshold(found: _Summary) -> str:
    return f"p* = {found.get('threshold') or found['p_low']:.10f}"


def _exponents(found: _Summary) -> str:
    return f"γ = {found['gamma']:.5f}, Δ = {found['echo_period']:.7f}"


def searches() -> Rows:
    line = "search --preset deep --workers 2"
    yield from _compared("The deep bracket", _UNTIL_THE_BRACKET, _threshold)
    yield from _compared(
        "With the threshold's error", f"{line} --set search.fit=false", _threshold, ""
    )
    yield from _compared("The deep search", line, lambda s: f"{_threshold(s)}, {_exponents(s)}")


def echoes() -> Rows:
    yield from _compared(
        "Twenty half echoes", "echoes --preset deep --workers 2", _exponents, repeats=1
    )


def near_critical() -> Rows:
    line = "evolve --set initial.amplitude=0.0220197"
    yield from _compared(
        "A near-critical run, paper's grid",
        line,
        lambda run: f"|R| = {run['max_central_ricci']:.4g}",
        "2×",
    )


def first_run() -> Rows:
    """With the installation, so the network's speed counts on both sides."""
    work, times = "`make run` in a fresh clone", []
    for commit in (RELEASED, "HEAD"):
        with tempfile.TemporaryDirectory() as folder:
            if not _checked_out(commit, Path(folder)):
                yield work, "not measured", "1×", _NO_HISTORY
                return
            start = time.perf_counter()
            subprocess.run(
                ["make", "run", "VENV=.venv"], cwd=folder, check=True, capture_output=True
            )
            times.append(time.perf_counter() - start)
    before, now = times
    yield (
        work,
        f"{before / now:.2f}× as fast as {RELEASED}",
        "1×",
        f"{now:.0f} s against {before:.0f} s",
    )
