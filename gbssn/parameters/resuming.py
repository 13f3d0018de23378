"""Restore stored parameters, and check that a stored result belongs to the requested job."""

import hashlib
import json
import warnings
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import InputError, ParameterWarning
from ..io.store.fingerprints import digest, source_digest
from ..io.store.result import Result, load
from ..io.text.strings import read_text
from ..io.text.table import LARGEST_TABLE, Table
from ..kernels.catalogue import CHOOSERS, Files, catalogue
from ..kernels.spec import source_of
from .keys import file_keys, key_named, keys, lacks_effect
from .model import Parameters
from .reading import validated
from .writing import parameter_notes, stored

_REMEDY = "choose another output, or use --force to start again"


def restored(result: Result, specs: Files = ()) -> Parameters:
    if result.kind == "solution":
        raise InputError(f"{result.path} holds the solution of a user's system, not of a spacetime")
    pages = catalogue(specs)
    for kind, about in result.notes.get("specs", {}).items():
        known = {page.name for page in pages if page.kind == kind}
        if name := next(
            (n for n in result.parameters[CHOOSERS[kind]].split(",") if n not in known), None
        ):
            how = "give it with --spec" if about["source"] else "install that package"
            raise InputError(
                f'{result.path} was made with the {kind} "{name}" of {about["name"]}: {how}. '
                "Without it the result can be read and drawn"
            )
    values = {key: value for key, value in result.parameters.items() if key_named(pages, key)}
    table = Table(result.notes["table"]) if "table" in result.notes else None
    places = dict.fromkeys(values, f"{result.path}: ")
    tables = {n: tuple(map(tuple, rows)) for n, rows in result.notes.get("tables", {}).items()}
    is_chosen = result.notes.get("slicing_is_chosen", True)
    return validated(values, pages, places, table, is_chosen, tables=tables)


def deciding(parameters: Parameters, ignored: Collection[str]) -> dict[str, Any]:
    """Return the values that decide a job, without `ignored` ones and those of no effect."""
    ignored = {*file_keys(parameters.catalogue), "initial.columns", *ignored}
    return {
        key: value
        for key, value in stored(parameters).items()
        if not {key, key.partition(".")[0]} & ignored
        and not (key in parameters.values and lacks_effect(parameters, key))
    }


def fingerprint(values: Mapping[str, Any], *more: str) -> str:
    """Return the digest of a job's `deciding` values that names its file."""
    return hashlib.sha256(json.dumps([values, *more], sort_keys=True).encode()).hexdigest()[:8]


def _require_same_equations(old: Result, p: Parameters, kernel: str) -> None:
    """Refuse a result that was made with other equations. A new release may change the rounding.

    A run has one kernel. A search may use others too, so there any edit of a spec's code counts.
    """
    release, specs = old.notes["gbssn_version"], parameter_notes(p).get("specs", {})
    if release != __version__ and old.kind != "run":  # Its runs would not compare with new ones.
        raise InputError(
            f"gbssn {release} made {old.path}, so it can be read but not continued: {_REMEDY}"
        )
    edited = [
        about["name"]
        for kind, about in specs.items()
        if source_digest(about["source"] or "")
        != source_digest(old.notes.get("specs", {}).get(kind, {}).get("source") or "")
    ]
    if kernel == old.kernel_hash and (old.kind == "run" or not edited):
        return
    if edited or release == __version__:
        cause = (
            f"{edited[0]} has been edited" if edited else f"kernel {old.kernel_hash}, not {kernel}"
        )
        raise InputError(
            f"{old.path} was made with other equations ({cause}), "
            f"so it can be read but not continued: {_REMEDY}"
        )
    message = f"gbssn {release} wrote {old.path} with another kernel: it goes on, not bit for bit"
    warnings.warn(message, ParameterWarning, stacklevel=4)


def input_digests(p: Parameters, axes: Mapping[str, Sequence[Any]]) -> dict[str, str]:
    """Return, by name, a digest of each spec and table that the members of a sweep read.

    `axes` holds the swept values. A table that all members share is part of `p`, and is left out.
    """
    specs = {
        page.spec
        for key in CHOOSERS.values()
        for value in axes.get(key, [p[key]])
        for page in p.catalogue
        if page.spec and CHOOSERS[page.kind] == key and page.name in str(value).split(",")
    }
    digests = {Path(spec.name).name: source_digest(source_of(spec)) for spec in specs}
    is_shared = p.table and not {"initial.columns", "matter.model"} & axes.keys()
    for table in filter(None, axes.get("initial.file", [] if is_shared else [p.initial.file])):
        try:
            digests[table] = digest(read_text(table, LARGEST_TABLE))
        except InputError:  # Its members fail, and say why.
            digests[table] = "unreadable"
    return digests


def require_same_inputs(old: Result, digests: Mapping[str, str]) -> None:
    """Refuse to continue a sweep if one of the inputs that `digests` names has been edited."""
    was = old.notes.get("inputs", {})
    if edited := [name for name in digests if digests[name] != was.get(name)]:
        raise InputError(f"{edited[0]} has changed since {old.path} was made: {_REMEDY}")


def require_same_job(
    old: Result, kind: str, p: Parameters, values: Mapping[str, Any], kernel: str
) -> None:
    """Refuse a stored result that belongs to another job.

    `values` are those of `p` that decide the job. A key that the file lacks counts as its default.
    """
    if old.kind != kind:
        raise InputError(f"{old.path} holds a result of the kind {old.kind}, not {kind}: {_REMEDY}")
    defaults = {name: key.default for name, key in keys(p.catalogue).items()}
    for key in sorted(values, key=lambda key: key not in CHOOSERS.values()):
        if (was := old.parameters.get(key, defaults.get(key))) != values[key]:
            raise InputError(
                f"{old.path} was made with {key} = {was}, not {values[key]}: {_REMEDY}"
            )
    _require_same_equations(old, p, kernel)


def earlier_result(
    path: Path | None, force: bool, kind: str, p: Parameters, values: Mapping[str, Any], kernel: str
) -> Result | None:
    """Return what a job has stored so far, or None if it is to start from the beginning."""
    if not path or not path.exists() or force:
        return None
    require_same_job(old := load(path), kind, p, values, kernel)
    return old
