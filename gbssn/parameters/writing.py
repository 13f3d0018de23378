"""Parameters on their way out: into stored files, and into TOML."""

import hashlib
import json
import textwrap
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from ..errors import InputError
from ..io.result import Result
from ..io.store import load
from ..io.table import Table
from .model import KEYS, SECTIONS, Parameters, condition_of, has_effect
from .reading import validated

_TABLE = "table"


def stored(parameters: Parameters) -> dict[str, Any]:
    """Plain data. A function is only named; the kernel's hash tells if it has changed."""
    values = {key: parameters[key] for key in KEYS}
    values["output.radii"] = list(parameters.output.radii)
    if callable(lapse := parameters.gauge.lapse):
        values["gauge.lapse"] = f"the Python function {getattr(lapse, '__name__', '')}"
    if parameters.table:
        text = json.dumps(parameters.table.columns)
        values["table_sha256"] = hashlib.sha256(text.encode()).hexdigest()
    return values


def table_notes(parameters: Parameters) -> dict[str, Any]:
    return {_TABLE: parameters.table.columns} if parameters.table else {}


def restored(result: Result) -> Parameters:
    if not result.parameters.keys() & KEYS.keys():
        raise InputError(f"{result.path} holds the solution of a user's system, not of a spacetime")
    values = {key: value for key, value in result.parameters.items() if key in KEYS}
    table = Table(result._notes[_TABLE]) if _TABLE in result._notes else None
    return validated(values, dict.fromkeys(values, f"{result.path}: "), table)


def deciding(parameters: Parameters, ignored: Collection[str]) -> dict[str, Any]:
    """The values that decide a job: all but `ignored` sections and keys, and those of no effect."""
    return {
        key: value
        for key, value in stored(parameters).items()
        if not {key, key.partition(".")[0]} & {"initial.file", *ignored}
        and (key not in KEYS or has_effect(parameters, key))
    }


def fingerprint(values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:8]


def require_same_job(old: Result, kind: str, values: Mapping[str, Any], kernel: str | None) -> None:
    """A key that the file does not know is newer than it, and had its default then."""
    remedy = "choose another output, or use --force to start again"
    if old.kind != kind:
        raise InputError(f"{old.path} holds a result of the kind {old.kind}, not {kind}: {remedy}")
    for key, value in values.items():
        if (was := old.parameters.get(key, KEYS[key].default if key in KEYS else None)) != value:
            raise InputError(f"{old.path} was made with {key} = {was}, not {value}: {remedy}")
    if kernel and old.summary["kernel_hash"] != kernel:
        raise InputError(
            f"{old.path} was made with other equations (kernel {old.kernel_hash}, not {kernel}), "
            f"so it can be read but not continued: {remedy}"
        )


def earlier_result(
    path: Path | None, force: bool, kind: str, values: Mapping[str, Any], kernel: str
) -> Result | None:
    """What a job that resumes by itself has stored so far, unless it is to start again."""
    if not path or not path.exists() or force:
        return None
    require_same_job(old := load(path), kind, values, kernel)
    return old


def toml_value(value: Any) -> str:
    if isinstance(value, str):
        escaped = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in value)
        return f'"{"".join(escaped)}"'
    return json.dumps(value)


def _choices(key: str) -> list[Any]:
    annotation = KEYS[key].annotation
    parts = (annotation, *get_args(annotation))
    return [value for part in parts if get_origin(part) is Literal for value in get_args(part)]


def meaning(key: str) -> str:
    sentences = [KEYS[key].description]
    if choices := _choices(key):
        sentences.append(f"One of {', '.join(map(str, choices))}")
    if when := condition_of(key):
        sentences.append(f"Applies when {when.phrase}")
    return ". ".join(map(str, sentences)) + "."


def parameter_file(parameters: Parameters, commented: bool) -> str:
    """TOML that gives these parameters. With comments, it shows the keys left unset too."""
    lines = []
    for section in SECTIONS:
        lines += ["", f"[{section}]"]
        for key in (key for key in KEYS if key.startswith(f"{section}.")):
            name, value = key.partition(".")[2], parameters[key]
            if commented:
                lines += textwrap.wrap(
                    meaning(key), 96, initial_indent="# ", subsequent_indent="# "
                )
            if value is not None and has_effect(parameters, key):
                lines.append(f"{name} = {toml_value(value)}")
            elif commented:
                lines.append(f"# {name} = {'' if value is None else toml_value(value)}".rstrip())
    return "\n".join(lines[1:]) + "\n"


def write_table(table: Table, path: Path) -> None:
    rows = (" ".join(map(repr, row)) for row in zip(*table.columns.values(), strict=True))
    path.write_text("\n".join([" ".join(table.columns), *rows]) + "\n", encoding="utf-8")
