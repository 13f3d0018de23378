"""Many evolutions, searches or initial data, over every combination of some parameters' values."""

import itertools
import math
import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..critical.search.job import search
from ..critical.search.thresholds import Threshold
from ..errors import InputError, NumericalError, ParameterWarning
from ..execution.jobs import Progress, Timer, no_progress
from ..execution.workers import Workers, started_workers
from ..io.claims import claimed, refuse_overwriting
from ..io.store.fingerprints import value_digest
from ..io.store.journal import Journal
from ..io.store.record import columns, plain
from ..io.store.result import Result, save
from ..io.text.spreadsheet import write_csv
from ..parameters.keys import lacks_effect
from ..parameters.model import MOST_MEMBERS, Parameters
from ..parameters.reading import changed, known_key, load_parameters, single_value
from ..parameters.resuming import (
    deciding,
    earlier_result,
    input_digests,
    require_same_inputs,
)
from ..parameters.writing import stored
from ..spacetime.jobs.first_slice import measured_data
from ..spacetime.jobs.ladder import with_errors
from ..spacetime.jobs.run import unrecorded_summary
from ..spacetime.kernels import KernelMismatchError, evolution_kernel, job_notes, require_kernel
from ..toolkit.rules import Rules
from ..toolkit.setups import Setup, earlier
from ..toolkit.values import named, real

Axes = dict[str, list[Any]]
_MOST_WARNINGS = 5


class _Work(NamedTuple):
    """What a sweep does for each member, whether of spacetimes or of a user's own runs."""

    job: str
    axes: Axes
    task: Callable[..., dict[str, Any]]
    # This returns the task's arguments for one member.
    arguments: Callable[[dict[str, Any]], tuple[Any, ...]]
    earlier: Callable[[Path | None, bool], Result | None]
    wall_limit_seconds: float | None
    kernel: str
    parameters: dict[str, Any]
    notes: dict[str, Any]


def _searched(subject: Parameters | Threshold) -> dict[str, Any]:
    found = search(subject, workers=1).summary
    row = {k: v for k, v in found.items() if not k.endswith(("_reason", "crossings"))}
    return {"failed": found["p_low"] is None, **row}


def _failure(error: Exception, job: str) -> dict[str, Any]:
    outcome = {"outcome": "failed"} if job == "evolve" else {}
    return {"failed": True, **outcome, "reason": str(error) or "it ran out of memory"}


def _row(p: Parameters, job: str, errors: bool) -> dict[str, Any]:
    if job == "search":
        return _searched(changed(p, {"output.wall_limit_seconds": None}))
    if job == "initial":
        row = measured_data(p)
        return {"failed": False} | (
            with_errors(p, measured_data, row, Workers(None, 1)) if errors else row
        )
    row = unrecorded_summary(p, errors)
    return {"failed": row["outcome"] == "failed", **row}


def _member(p: Parameters | str, kernel: str, job: str, errors: bool) -> dict[str, Any]:
    """Run one member, on a worker. It is given a message if its parameters cannot be used."""
    try:
        if isinstance(p, str):
            raise InputError(p)
        require_kernel(p, kernel)
        with warnings.catch_warnings(
            record=True, action="always", category=ParameterWarning
        ) as met:
            row = _row(p, job, errors) | {"kernel_hash": kernel}
        texts = [str(each.message) for each in met if each.category is ParameterWarning]
        texts += [row[name] for name in ("slicing_reason", "warning") if row.get(name)]
        return row | {"warning": "; ".join(dict.fromkeys(texts)) or None}
    except KernelMismatchError:
        raise
    except (InputError, NumericalError, MemoryError) as error:
        return _failure(error, job)


def _own_member(subject: Setup | Threshold, member: dict[str, Any]) -> dict[str, Any]:
    """Run one member of a user's own sweep, on a worker."""
    try:
        if isinstance(subject, Threshold):
            return _searched(
                replace(subject, setup=subject.setup.changed(member), wall_limit_seconds=None)
            )
        row = Rules(subject.changed(member)).outcome()
        return {"failed": row["outcome"] == "failed", **plain(row)}
    except (InputError, NumericalError, MemoryError) as error:
        return _failure(error, "evolve" if isinstance(subject, Setup) else "search")


def _checked_axes(axes: dict[str, Any], asked: int, job: str, tuned: str | None) -> Axes:
    if job not in ("evolve", "search", "initial"):
        raise InputError(f'the job of a sweep is "evolve", "search" or "initial", not {job!r}')
    if not axes or len(axes) < asked:
        raise InputError("a sweep needs one list of values for each key: --over KEY=VALUES")
    for key, values in axes.items():
        if isinstance(values, str) or not hasattr(values, "__len__") or not len(values):
            raise InputError(f"{key} needs a list of values to sweep over")
        if job == "search" and key == tuned:
            raise InputError(f"{key} is what each search tunes, so it cannot be swept")
    if (count := math.prod(map(len, axes.values()))) > MOST_MEMBERS:
        raise InputError(f"the sweep has {count:,} members, beyond the limit of {MOST_MEMBERS:,}")
    return {key: list(plain(list(values))) for key, values in axes.items()}


def _canonical(
    p: Parameters, key: str, values: list[Any], axes: Mapping[str, Sequence[Any]]
) -> list[Any]:
    """Return the values as the parameters read them.

    A wrong one is refused now, and not hours into the sweep.
    """
    if key == "initial.file":
        return [str(Path(value).absolute()) for value in values]
    checked = [single_value(p, key, value) for value in values]
    if len(axes) == 1 and (when := lacks_effect(p, key)):
        raise InputError(
            f"{key} has no effect, so every member would be the same: it applies when {when.phrase}"
        )
    return checked


def _members(axes: Axes) -> Iterator[dict[str, Any]]:
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))


def _task(p: Parameters, member: dict[str, Any]) -> tuple[Parameters | str, str]:
    try:
        parameters = changed(p, member)
    except InputError as error:
        return str(error), ""
    return parameters, evolution_kernel(parameters).hash


def _table(work: _Work, rows: Mapping[int, dict[str, Any]]) -> Result:
    job, axes = work.job, work.axes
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
        "kernel_hash": work.kernel,
    }
    notes = {"axes": axes, "rows": sorted(rows.items()), **work.notes}
    return Result("sweep", about, work.parameters, None, columns("member", table), notes)


def sweep_identity(p: Parameters, job: str) -> dict[str, Any]:
    return deciding(p, ["output"] if job == "search" else ["output", "search"])


def _of_spacetimes(p: Parameters, over: Mapping[str, Any], job: str, errors: bool) -> _Work:
    axes = {known_key(key, p.catalogue): values for key, values in over.items()}
    tuned = known_key(p.search.parameter, p.catalogue) if job == "search" else None
    axes = _checked_axes(axes, len(over), job, tuned)
    axes, kernel = (
        {key: _canonical(p, key, v, axes) for key, v in axes.items()},
        evolution_kernel(p),
    )
    return _Work(
        job,
        axes,
        _member,
        lambda member: (*_task(p, member), job, errors),
        lambda path, force: earlier_result(
            path, force, "sweep", p, sweep_identity(p, job), kernel.hash
        ),
        p.output.wall_limit_seconds,
        kernel.hash,
        stored(p),
        job_notes(p, kernel) | {"errors": errors, "inputs": input_digests(p, axes)},
    )


def _of_setups(subject: Setup | Threshold, over: Mapping[str, Any], job: str) -> _Work:
    if isinstance(subject, Threshold):
        job, setup, tuned, seconds = (
            "search",
            subject.setup,
            subject.parameter,
            subject.wall_limit_seconds,
        )
    elif job == "search":
        raise InputError("a sweep of searches takes a Threshold, in place of the Setup")
    elif job == "initial":
        raise InputError("a sweep of initial data takes Parameters, in place of the Setup")
    else:
        setup, tuned, seconds = subject, None, None
    axes = _checked_axes(named(over, "over"), len(over), job, tuned)
    axes = {key: [real(value, key) for value in values] for key, values in axes.items()}
    first = setup.changed({key: values[0] for key, values in axes.items()})
    for key, values in axes.items():  # A wrong value is refused now.
        for value in values:
            first.changed({key: value})
    if isinstance(subject, Threshold):
        identity = replace(subject, setup=first).checked().identity()
        identity |= {"search's tolerance": subject.tolerance, "scaling": plain(subject.scaling)}
    else:
        identity = first.identity()
        first.warn_of_doubts()
    return _Work(
        job,
        axes,
        _own_member,
        lambda member: (subject, member),
        lambda path, force: earlier(None if force else path, "sweep", identity),
        seconds,
        setup.kernel.hash,
        setup.values,
        {"identity": identity, "inputs": {"the setup's `initial`": value_digest(setup.initial)}},
    )


def _repeat_warnings(rows: Mapping[int, dict[str, Any]]) -> None:
    """Warn of what the members warned of. A long list is left to the table."""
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
        job: "evolve", "search" or "initial".
        errors: Give each member of a spacetime's sweep its errors, as `run` does.

    The other arguments are as for `search`.

    Example:
        >>> gbssn.sweep(over={"initial.amplitude": [0.01, 0.02]}, job="initial")["adm_mass"]
    """
    p = parameters or load_parameters()
    if not isinstance(p, Parameters | Setup | Threshold) or not isinstance(over, Mapping):
        raise InputError("sweep takes Parameters, a Setup or a Threshold, and a dict to go over")
    if isinstance(p, Parameters):
        work = _of_spacetimes(p, over, job, errors)
    else:
        work = _of_setups(p, over, job)
    job, axes = work.job, work.axes
    count, timer = math.prod(map(len, axes.values())), Timer(work.wall_limit_seconds)
    with claimed(output) as path, started_workers(executor, workers) as team:
        rows: dict[int, dict[str, Any]] = {}
        journal = Journal(path)
        if path and path.suffix == ".csv":
            raise InputError(
                f"name the dataset, such as {path.with_suffix('.h5')}; the CSV goes beside it"
            )
        if old := work.earlier(path, force):
            was = (old.job, old.swept, old._notes["axes"], old._notes.get("errors", False))
            if was != (job, list(axes), plain(axes), work.notes.get("errors", False)):
                raise InputError(
                    f"{path} holds another sweep: choose another output, or use --force"
                )
            require_same_inputs(old, work.notes["inputs"])
            rows = dict([*old._notes["rows"], *journal.entries()])
        else:
            refuse_overwriting(path and path.with_suffix(".csv"), force)
            journal.clear()

        def store() -> Result:
            result = _table(work, rows)
            if path:
                result = save(result, path)
                write_csv(result, path.with_suffix(".csv"))
                journal.clear()
            return result

        store()
        waiting = [k for k in range(count) if k not in rows]
        skipped = set(rows)
        tasks = (
            work.arguments(member) for k, member in enumerate(_members(axes)) if k not in skipped
        )
        try:
            for index, row in team.completed(work.task, tasks):
                rows[waiting[index]] = row
                journal.append([waiting[index], row])
                progress(f"{len(rows)} of {count} members", len(rows) / count)
                if timer.has_run_out:
                    break
        finally:
            result = store()
    _repeat_warnings(rows)
    return result
