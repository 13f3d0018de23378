"""Implement the subcommands. Each runs a job, prints its result and returns an exit status."""

import contextlib
import dataclasses
import itertools
import json
import os
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import gbssn

from ..errors import InputError
from ..io.claims import refuse_overwriting
from ..io.store.result import Result
from ..io.text.strings import printable
from ..kernels.catalogue import catalogue
from ..parameters import resuming, writing
from ..parameters.model import MOST_MEMBERS, Parameters
from ..parameters.presets import DEFAULT_PRESET
from ..parameters.reading import changed, command_line_value, known_key, load_parameters
from .progress import shown_progress
from .reports import fit_report, report


def _assignments(arguments: Namespace, flag: str) -> Iterator[tuple[str, str]]:
    pages = catalogue(arguments.spec)
    for text in getattr(arguments, flag.removeprefix("--")):
        key, equals, value = text.partition("=")
        if not equals:
            raise InputError(f'{flag} takes section.key=value, not "{text}"')
        yield known_key(key, pages, f"{flag}: "), value.strip()


def _overrides(arguments: Namespace) -> dict[str, Any]:
    return {key: command_line_value(value) for key, value in _assignments(arguments, "--set")}


def _parameters(arguments: Namespace, reads_file: bool = True) -> Parameters:
    file, overrides = arguments.file if reads_file else None, _overrides(arguments)
    return load_parameters(file, preset=arguments.preset, overrides=overrides, specs=arguments.spec)


def _output(arguments: Namespace, stem: str, identity: str | None = None) -> Path:
    """Return the output's path.

    If the user gives no file name, it is derived from `identity`, so that the same job resumes.
    Without an identity it is a name that is not yet in use.
    """
    given = arguments.output
    if given and not (os.path.isdir(given) or given.endswith(os.sep)):
        return Path(given)
    folder = Path(given or ".")
    if identity is not None:
        return folder / f"{stem}-{identity}.h5"
    # The process ID keeps jobs that start at the same time from choosing the same name.
    names = (folder / f"{stem}-{number}.h5" for number in itertools.count(os.getpid()))
    return next(name for name in names if not name.exists())


@contextlib.contextmanager
def _job_options(arguments: Namespace) -> Iterator[dict[str, Any]]:
    with contextlib.ExitStack() as stack:
        options = {"force": arguments.force, "workers": arguments.workers}
        if arguments.scheduler is not None:
            from ..execution.cluster import dask_executor

            options["executor"], count = stack.enter_context(dask_executor(arguments.scheduler))
            options["workers"] = arguments.workers or count
        yield options | {"progress": stack.enter_context(shown_progress(arguments.quiet))}


def _finish(arguments: Namespace, result: Result, failed: bool, **others: Path) -> int:
    """Print a result and the names of its files, and return the exit status."""
    files = {name: str(path) for name, path in {"output": result.path, **others}.items()}
    print(
        json.dumps(result.summary | files) if arguments.json else printable(report(result, files))
    )
    if failed:
        cause = result.summary.get("reason") or "every member failed"
        print(
            f"error: {printable(cause)}. What was computed is in {printable(result.path)}",
            file=sys.stderr,
        )
    return int(failed)


def initial(arguments: Namespace) -> int:
    parameters, path = _parameters(arguments), _output(arguments, "initial")
    with _job_options(arguments) as options:
        del options["progress"]
        result = gbssn.initial_data(parameters, path, errors=arguments.errors, **options)
    return _finish(arguments, result, False)


def evolve(arguments: Namespace) -> int:
    resume = arguments.resume is not None
    if arguments.resume and arguments.resume.endswith(".toml") and not arguments.file:
        arguments.file, arguments.resume = arguments.resume, ""
    if resume and bool(arguments.resume) == bool(arguments.output):
        raise InputError("--resume needs one run file: --resume RUN, or -o RUN --resume")
    path = Path(arguments.resume) if arguments.resume else _output(arguments, "run")
    if resume and not (arguments.file or arguments.preset) and (arguments.resume or path.exists()):
        # The stored wall-time limit belonged to the earlier job. This one has its own, or none.
        overrides = {"output.wall_limit_seconds": None} | _overrides(arguments)
        parameters = changed(resuming.restored(gbssn.load(path), arguments.spec), overrides)
    else:
        parameters = _parameters(arguments)
    with _job_options(arguments) as options:
        try:
            result = gbssn.run(parameters, path, resume=resume, errors=arguments.errors, **options)
        except KeyboardInterrupt:
            if path.exists():
                print(f"checkpoint: {printable(path)}", file=sys.stderr)
            raise
    return _finish(arguments, result, result.outcome == "failed")


def _tuning_job(arguments: Namespace, job: Callable[..., Result]) -> Result:
    """Run `search` or `echoes`. The default output is named after the job, so that it resumes."""
    from ..critical.search.spacetimes import search_identity

    parameters = _parameters(arguments)
    path = _output(arguments, arguments.verb, resuming.fingerprint(search_identity(parameters)))
    with _job_options(arguments) as options:
        return job(parameters, path, **options)


def search(arguments: Namespace) -> int:
    result = _tuning_job(arguments, gbssn.search)
    return _finish(arguments, result, result.finished and result.p_low is None)


def echoes(arguments: Namespace) -> int:
    result = _tuning_job(arguments, gbssn.echoes)
    return _finish(arguments, result, result.finished and not result.converged)


def converge(arguments: Namespace) -> int:
    parameters, path = _parameters(arguments), _output(arguments, "convergence")
    with _job_options(arguments) as options:
        result = gbssn.converge(parameters, path, refine=arguments.refine, **options)
    return _finish(arguments, result, result.failed, figure=gbssn.plot(result))


def _swept_values(key: str, text: str) -> list[Any]:
    if text.startswith("["):
        return list(command_line_value(text))
    if not (match := re.fullmatch(r"([^:,]+):([^:,]+):([^:,]+)(:log)?", text, re.I)):
        if ":" in text and key != "initial.file":
            raise InputError(f'--over {key}: a range reads START:STOP:COUNT, not "{text}"')
        return [command_line_value(value.strip()) for value in text.split(",")]
    try:
        start, stop, count = map(float, match.groups()[:3])
    except ValueError:
        raise InputError(f'--over {key}: START:STOP:COUNT takes numbers, not "{text}"') from None
    if not (count.is_integer() and 1 <= count <= MOST_MEMBERS and abs(start) + abs(stop) < 1e30):
        raise InputError(
            f"--over {key}: the ends must be finite, and COUNT whole, "
            f"from 1 to the limit of {MOST_MEMBERS:,}"
        )
    if match[4] and start * stop <= 0:
        raise InputError(f"--over {key}: a logarithmic range cannot reach zero")
    values = (np.geomspace if match[4] else np.linspace)(start, stop, int(count))
    return [float(f"{value:.15g}") for value in values]


def sweep(arguments: Namespace) -> int:
    from ..studies.subjects.spacetimes import sweep_identity

    parameters = _parameters(arguments)
    over = {key: _swept_values(key, text) for key, text in _assignments(arguments, "--over")}
    if len(over) < len(arguments.over):
        raise InputError("--over names one key twice")
    identity = resuming.fingerprint(
        sweep_identity(parameters, arguments.job), repr(over), arguments.job, str(arguments.errors)
    )
    path = _output(arguments, "sweep", identity)
    with _job_options(arguments) as options:
        options |= {"job": arguments.job, "errors": arguments.errors}
        result = gbssn.sweep(parameters, path, over=over, **options)
    files = {"table": path.with_suffix(".csv")}
    if result.done:
        files["figure"] = gbssn.plot(result)
    return _finish(arguments, result, result.failed == result.members, **files)


def plot(arguments: Namespace) -> int:
    from ..plots.catalogue import listing
    from ..plots.view import View

    if arguments.list:
        for path in arguments.path:
            heading = f"{path}:\n" if len(arguments.path) > 1 else ""
            print(printable(heading + listing(gbssn.load(path))))
        return 0
    options = {entry.name: getattr(arguments, entry.name) for entry in dataclasses.fields(View)}
    for name, text in options.items():
        if text is not None and name in ("fields", "times", "labels", "xlim", "ylim", "clim"):
            parts = re.split("[:,]" if name.endswith("lim") else ",", text)
            options[name] = [part.strip() for part in parts]
    print(printable(gbssn.plot(arguments.path, arguments.output, name=arguments.figure, **options)))
    return 0


def fit(arguments: Namespace) -> int:
    options = {name: getattr(arguments, name) for name in ("radius", "field", "window")}
    found = gbssn.fit(arguments.path, arguments.kind, **options)
    print(json.dumps(found) if arguments.json else printable(fit_report(found)))
    return 0


def reproduce(arguments: Namespace) -> int:
    with _job_options(arguments) as options:
        result = gbssn.reproduce(
            arguments.output or "reproduction",
            quick=arguments.quick,
            preset=arguments.preset,
            **options,
        )
    assert result.path
    print(
        json.dumps(result.summary)
        if arguments.json
        else (result.path / "table.md").read_text("utf-8")
    )
    return 0


def _print_or_write(text: str, file: str | None, force: bool) -> int:
    if file is None:
        print(text, end="")
    else:
        refuse_overwriting(path := Path(file), force)
        path.write_text(text, encoding="utf-8")
        print(printable(path))
    return 0


def equations(arguments: Namespace) -> int:
    return _print_or_write(
        gbssn.equations(_parameters(arguments)), arguments.output, arguments.force
    )


def init(arguments: Namespace) -> int:
    parameters = _parameters(arguments, reads_file=False)  # Its file is the one to write.
    preset = writing.toml_value((arguments.preset or DEFAULT_PRESET).strip().lower())
    text = f"preset = {preset}\n\n{writing.parameter_file(parameters, commented=True)}"
    return _print_or_write(text, arguments.file, arguments.force)


def parameters(arguments: Namespace) -> int:
    result = gbssn.load(arguments.path)
    restored = resuming.restored(result, arguments.spec)
    if arguments.table and restored.table:
        refuse_overwriting(path := Path(arguments.table).absolute(), False)
        writing.write_table(restored.table, path)
        restored = changed(restored, {"initial.file": str(path), "initial.columns": None})
    elif restored.table:
        print("# If initial.file is gone or has changed, --table FILE writes the stored copy.")
    print(writing.parameter_file(restored, commented=False), end="")
    return 0


VERBS: dict[str, Callable[[Namespace], int]] = {
    verb.__name__: verb
    for verb in (
        initial,
        evolve,
        search,
        echoes,
        converge,
        sweep,
        plot,
        fit,
        reproduce,
        equations,
        init,
        parameters,
    )
}
