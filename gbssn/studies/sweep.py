"""Many evolutions, searches or initial data, over every combination of some parameters' values."""

import itertools
import math
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from ..critical.search.thresholds import Threshold
from ..errors import InputError, NumericalError, ParameterWarning
from ..execution.jobs import Progress, Timer, no_progress
from ..execution.workers import started_workers
from ..io.claims import claimed, refuse_overwriting
from ..io.store.journal import Journal
from ..io.store.notes import Notes
from ..io.store.record import columns, plain
from ..io.store.result import Result, save
from ..io.text.spreadsheet import write_csv
from ..parameters.model import Parameters
from ..parameters.reading import load_parameters
from ..parameters.resuming import require_same_inputs
from ..spacetime.kernels import KernelMismatchError, require_hash
from ..toolkit.setups import Setup
from . import SWEEP_JOBS
from .subjects.kinds import subject_of
from .subjects.subject import Axes, Subject

_MOST_WARNINGS = 5


def _member(subject: Subject | str, kernel: str, job: str, errors: bool) -> dict[str, Any]:
    """Run one member, on a worker. It is given a message if its parameters cannot be used."""
    try:
        if isinstance(subject, str):
            raise InputError(subject)
        require_hash(subject.kernel, kernel)
        with warnings.catch_warnings(
            record=True, action="always", category=ParameterWarning
        ) as met:
            row = subject.member_summary(job, errors)
    except KernelMismatchError:
        raise
    except (InputError, NumericalError, MemoryError) as error:
        outcome = {"outcome": "failed"} if job == "evolve" else {}
        return {"failed": True, **outcome, "reason": str(error) or "it ran out of memory"}
    if job in ("search", "echoes"):
        lengthy = ("_reason", "crossings", "repetition")
        row = {name: v for name, v in row.items() if not name.endswith(lengthy)}
    texts = [str(each.message) for each in met if each.category is ParameterWarning]
    texts += [row[name] for name in ("slicing_reason", "warning") if row.get(name)]
    has_failed = row.get("outcome") == "failed" or row.get("p_low", 0) is None
    has_failed |= job == "echoes" and row["gamma"] is None
    warning = "; ".join(dict.fromkeys(texts)) or None
    return {"failed": has_failed, **row, "kernel_hash": kernel, "warning": warning}


def _members(axes: Axes) -> Iterator[dict[str, Any]]:
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))


def _task(subject: Subject, member: dict[str, Any]) -> tuple[Subject | str, str]:
    try:
        own = subject.changed(member)
    except InputError as error:
        return str(error), ""
    return own, own.kernel.hash


def _table(subject: Subject, job: str, notes: Notes, rows: Mapping[int, dict[str, Any]]) -> Result:
    axes = notes["axes"]
    table = [
        {"member": k, **member, **rows[k]} | member
        for k, member in enumerate(_members(axes))
        if k in rows
    ]
    count = math.prod(map(len, axes.values()))
    about = {
        "job": job,
        "swept": list(axes),
        "members": count,
        "done": len(rows),
        "failed": sum(row["failed"] for row in rows.values()),
        "warned": sum(bool(row.get("warning")) for row in rows.values()),
        "finished": len(rows) == count,
        "kernel_hash": subject.kernel.hash,
    }
    notes = subject.notes | notes | {"rows": sorted(rows.items())}
    return Result("sweep", about, subject.values, None, columns("member", table), notes)


def _repeat_warnings(rows: Mapping[int, dict[str, Any]]) -> None:
    """Repeat the members' warnings. If there are many, only the first few are repeated."""
    members: dict[str, list[int]] = {}
    for k, row in sorted(rows.items()):
        if row.get("warning") and not row["failed"]:
            members.setdefault(row["warning"], []).append(k)
    messages = [
        f"member {first}{f' and {len(more)} more' * bool(more)}: {text}"
        for text, (first, *more) in members.items()
    ]
    if (left := len(messages) - _MOST_WARNINGS) > 1:
        messages[_MOST_WARNINGS:] = [f'{left} other warnings are in the column "warning"']
    for message in messages:
        warnings.warn(message, ParameterWarning, stacklevel=3)


def sweep(
    parameters: Parameters | Setup | Threshold | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    over: Mapping[str, Sequence[Any]],
    job: str = "evolve",
    errors: bool = True,
    force: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Run a job for every combination of some values, and return a table with a row for each.

    Args:
        parameters: What all members share. A `Setup` is evolved and a `Threshold` is searched.
        output: The result file, which gets a CSV beside it. If it exists, the sweep continues.
        over: The values of each key, or of each parameter of a `Setup`.
        job: "evolve", "search", "echoes" or "initial".
        errors: Give each member of a spacetime's sweep its errors, as `run` does.

    The other arguments are as for `search`.

    Returns:
        A `Result` with an array for each swept key, and for each entry of the members' summaries.

    Example:
        >>> gbssn.sweep(over={"initial.amplitude": [0.01, 0.02]}, job="initial")["adm_mass"]
    """
    p = parameters or load_parameters()
    if not isinstance(p, Parameters | Setup | Threshold) or not isinstance(over, Mapping):
        raise InputError("sweep takes Parameters, a Setup or a Threshold, and a dict to go over")
    if job not in SWEEP_JOBS:
        raise InputError(f"the job of a sweep is one of {', '.join(SWEEP_JOBS)}, not {job!r}")
    axes, job = (subject := subject_of(p)).checked_sweep(over, job)
    count, timer = math.prod(map(len, axes.values())), Timer(subject.wall_limit_seconds)
    with claimed(output) as path, started_workers(executor, workers) as pool:
        rows: dict[int, dict[str, Any]] = {}
        journal = Journal(path)
        if path and path.suffix == ".csv":
            raise InputError(
                f"name the dataset, such as {path.with_suffix('.h5')}; the CSV goes beside it"
            )
        old, notes = subject.earlier_sweep(None if force else path, axes, job)
        notes |= {"axes": axes, "errors": errors}
        if old:
            was = (old.job, old.swept, old.notes["axes"], old.notes["errors"])
            if was != (job, list(axes), plain(axes), errors):
                raise InputError(
                    f"{path} holds another sweep: choose another output, or use --force"
                )
            require_same_inputs(old, notes["inputs"])
            rows = dict([*old.notes["rows"], *journal.entries()])
        else:
            refuse_overwriting(path and path.with_suffix(".csv"), force)
            journal.clear()

        def store() -> Result:
            result = _table(subject, job, notes, rows)
            if path:
                result = save(result, path)
                write_csv(result, path.with_suffix(".csv"))
                journal.clear()
            return result

        store()
        waiting = [k for k in range(count) if k not in rows]
        members = list(_members(axes))
        tasks = ((*_task(subject, members[k]), job, errors) for k in waiting)
        try:
            for index, row in pool.completed(_member, tasks):
                rows[waiting[index]] = row
                journal.append([waiting[index], row])
                progress(f"{len(rows)} of {count} members", len(rows) / count)
                if timer.has_run_out:
                    break
        finally:
            result = store()
    _repeat_warnings(rows)
    return result
