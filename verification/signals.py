"""Signals of every kind, at seeded random times, over every job that resumes.

Each job runs in a session of its own, and is stopped again and again until it ends. Nothing that
it had stored may be lost, and its result must be that of the unbroken job.
"""

import contextlib
import itertools
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import gbssn
from gbssn.io.signals import STOPPING

from .common import Row, Rows

KINDS = (*STOPPING, signal.SIGKILL)
_COARSE = "--preset deep --set initial.centre=0 --set grid.spacing=0.3"
_MEMBER = "warning: member"  # A sweep repeats the warnings of its members.
_TIMEOUT = 60  # A job must stop within this many seconds.


class Job(NamedTuple):
    line: str
    results: tuple[str, ...] = ("out.h5",)
    share: int = 47  # of the signals


JOBS = {
    "evolve": Job(
        "evolve --preset deep --set initial.centre=0 --set initial.amplitude=0.3033 --resume"
        " --set output.radii=[1] --set output.checkpoint_seconds=0.1 -o out.h5"
    ),
    "search": Job(f"search {_COARSE} --set search.tolerance=1e-7 --workers 2 -o out.h5"),
    "sweep": Job(f"sweep {_COARSE} --over initial.amplitude=0.1:0.5:8 --workers 2 -o out.h5"),
    "echoes": Job(
        "echoes --preset deep --set initial.centre=0 --set grid.spacing=0.6"
        " --set search.half_echoes=6 --workers 2 -o out.h5"
    ),
    "reproduce": Job(
        "reproduce --quick --workers 2 -o .", ("search-zero.h5", "search-gamma-driver.h5"), 12
    ),
}


def _defaults() -> None:
    for number in STOPPING:  # a shell starts its background jobs with SIGINT ignored
        signal.signal(number, signal.SIG_DFL)


def _has_begun(process: subprocess.Popen[str]) -> bool:
    """Before gbssn's first line runs, a signal is the interpreter's business."""
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    caught = next(int(line.split()[1], 16) for line in lines if line.startswith("SigCgt"))
    return all(caught >> (number - 1) & 1 for number in STOPPING)


@contextlib.contextmanager
def _started(job: Job, folder: Path) -> Iterator[subprocess.Popen[str]]:
    folder.mkdir(exist_ok=True)
    with subprocess.Popen(
        [sys.executable, "-m", "gbssn", *job.line.split(), "--quiet"],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=_defaults,
    ) as process:
        try:
            while process.poll() is None and not _has_begun(process):
                time.sleep(0.002)
            yield process
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)


def _stored_work(job: Job, folder: Path) -> int:
    """Steps, runs or members. It never falls as a job goes on."""
    total = 0
    for path in (folder / name for name in job.results):
        if path.exists():
            result = gbssn.load(path)
            total += result.summary.get("steps", 0) + result.summary.get("done", 0)
            for level in result.notes["progress"].values() if result.kind == "echoes" else ():
                total += len(level["opening"]["trials"])
                total += 1000 * len(level["track"]["legs"] if level["track"] else ())
    return total


def _differences(job: Job, found: Path, expected: Path) -> Iterator[str]:
    for name in job.results:
        a, b = gbssn.load(found / name), gbssn.load(expected / name)
        yield from (
            key for key in a.summary | b.summary if a.summary.get(key) != b.summary.get(key)
        )
        for key in {*a.keys(), *b.keys()}:
            if not (
                key in a and key in b and np.array_equal(a[key], b[key], a[key].dtype != object)
            ):
                yield key


def _faults_of_stopping(
    process: subprocess.Popen[str], number: int, whole_group: bool, job: Job, folder: Path
) -> Iterator[str]:
    before = _stored_work(job, folder)
    (os.killpg if whole_group else os.kill)(process.pid, number)
    try:
        said = process.communicate(timeout=_TIMEOUT)[1]
    except subprocess.TimeoutExpired:
        yield "it did not stop"
        return
    if process.returncode not in (128 + number, -number):
        yield f"status {process.returncode}"
    if any(
        not line.startswith(("interrupted:", "checkpoint:", _MEMBER)) for line in said.splitlines()
    ):
        yield f"it said {said!r}"
    if "is stored" in said and not (folder / job.results[0]).exists():
        yield "it said that its work is stored, and there is no file"
    if _stored_work(job, folder) < before:
        yield "stored work was lost"


def survival(name: str, count: int, seed: int = 0) -> Row:
    job, chance, faults = JOBS[name], random.Random(f"{name} {seed}"), []
    kinds = itertools.cycle(chance.sample(KINDS, len(KINDS)))
    sent = ended = 0
    with tempfile.TemporaryDirectory() as scratch:
        started = time.monotonic()
        with _started(job, unbroken := Path(scratch, "unbroken")) as process:
            said = process.communicate()[1]
        if process.returncode:
            return Row(f"signals: {name}", f"the unbroken job failed: {said}", False)
        # Past the imports, and then long enough that the signals spread over the whole job.
        longest = 2.0 + 2 * (time.monotonic() - started) / count
        while sent < count or not ended or Path(scratch, str(ended)).exists():
            with _started(job, folder := Path(scratch, str(ended))) as process:
                try:
                    wait = chance.uniform(0, longest) if sent < count else None
                    said = process.communicate(timeout=wait)[1]
                except subprocess.TimeoutExpired:
                    number, whole_group = next(kinds), chance.random() < 0.5
                    found = list(_faults_of_stopping(process, number, whole_group, job, folder))
                    if found != ["status 0"]:  # else it had ended just before
                        faults += [f"{number.name} after {wait:.2f} s: {fault}" for fault in found]
                        sent += 1
                    continue
            if process.returncode or not all(
                line.startswith(_MEMBER) for line in said.splitlines()
            ):
                return Row(f"signals: {name}", f"resuming failed: {said}; {faults}", False)
            faults += [f"{key} differs" for key in _differences(job, folder, unbroken)]
            ended += 1
    found_text = "; ".join(faults) or "all equal to the unbroken one"
    return Row(f"signals: {name}", f"{sent} signals, {ended} result(s): {found_text}", not faults)


def _check(*names: str) -> Rows:
    yield from (survival(name, JOBS[name].share) for name in names)


CHECKS = {"signals": lambda: _check(*JOBS)}
