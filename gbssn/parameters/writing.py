"""Write parameters into stored files, and as TOML."""

import hashlib
import json
import textwrap
from pathlib import Path
from typing import Any

from ..io.store.notes import Notes
from ..io.store.units import mass_powers
from ..io.text.table import Table
from .keys import Key, keys, lacks_effect, options
from .mixtures import part_of
from .model import Parameters
from .sections import SECTIONS


def stored(parameters: Parameters) -> dict[str, Any]:
    """Return the parameters as plain data.

    A function is only named, and the kernel's hash tells whether it has changed.
    """
    values = parameters.values
    values["output.radii"] = list(parameters.output.radii)
    if callable(lapse := parameters.gauge.lapse):
        values["gauge.lapse"] = f"the Python function {getattr(lapse, '__name__', '')}"
    if parameters.table:
        text = json.dumps(parameters.table.columns)
        values["table_sha256"] = hashlib.sha256(text.encode()).hexdigest()
    if parameters.tables:
        text = json.dumps([*parameters.tables.values()])
        values["tables_sha256"] = hashlib.sha256(text.encode()).hexdigest()
    if outside := [page.data for page in parameters.data_pages if page.spec]:
        values["data_sha256"] = hashlib.sha256(json.dumps(outside).encode()).hexdigest()
    return values


def parameter_notes(parameters: Parameters) -> Notes:
    """Return the table, and the text of each outside spec.

    That text is a record, and is never run.
    """
    specs = {
        page.kind: page.spec._asdict()
        for page in (*parameters.pages, *parameters.data_pages, *parameters.equations_of_state)
        if page.spec
    }
    powers: dict[str, float] = {
        name + f"_{number}" * (number > 1): power
        for number, part in enumerate(parameters.mixture or (parameters,), 1)
        for entry in part.fields
        for name, power in entry.length_powers
    }
    powers |= mass_powers(parameters.gravity.dimension) if parameters.has_other_dimension else {}
    if parameters.is_expanding:  # A search gives its holes' masses as multiples of the horizon's.
        powers["aged_mass"] = 0
    notes = Notes(length_powers=powers, slicing_is_chosen=parameters.slicing_is_chosen, specs=specs)
    if parameters.table:
        notes["table"] = parameters.table.columns
    if parameters.tables:
        notes["tables"] = dict(parameters.tables)
    return notes


def toml_value(value: Any) -> str:
    if isinstance(value, str):
        escaped = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in value)
        return f'"{"".join(escaped)}"'
    return json.dumps(value)


def meaning(key: Key) -> str:
    sentences = [key.meaning]
    if key.choices:
        sentences.append(f"One of {', '.join(map(str, key.choices))}")
    if key.when:
        sentences.append(f"Applies when {key.when.phrase}")
    return ". ".join(sentences) + "."


def parameter_file(parameters: Parameters, commented: bool) -> str:
    """Return the TOML that gives these parameters. With comments, it shows the unset keys too."""
    lines, known = [], dict(keys(parameters.catalogue))
    # Pages that share a key each explain it in their own way.
    for key, option, _ in options((*parameters.pages, parameters.page("data"))):
        if key in known:
            known[key] = known[key]._replace(meaning=option.meaning)
    for key in parameters.own_keys:
        known[key] = known[part_of(key, known)[0]]._replace(
            meaning="For that part alone", when=None
        )
    usual = parameters.page("data").options[0].default
    for section in SECTIONS:
        lines += ["", f"[{section}]"]
        for key in (key for key in known if key.startswith(f"{section}.")):
            name, value = key.partition(".")[2], parameters[key]
            if commented:
                lines += textwrap.wrap(
                    meaning(known[key]), 96, initial_indent="# ", subsequent_indent="# "
                )
            # Written out, this default would outlast a change of the profile.
            follows = commented and key == "initial.amplitude" and value == usual
            # The parts of a mixture each have their own default for an option that is not set.
            follows |= bool(parameters.mixture) and key in parameters.unset
            # Written out, the slicing would count as the user's choice.
            follows |= commented and key == "gauge.lapse" and not parameters.slicing_is_chosen
            if value is not None and not (follows or lacks_effect(parameters, key)):
                lines.append(f"{name} = {toml_value(value)}")
            elif commented:
                lines.append(f"# {name} = {'' if value is None else toml_value(value)}".rstrip())
    return "\n".join(lines[1:]) + "\n"


def write_table(table: Table, path: Path) -> None:
    rows = (" ".join(map(repr, row)) for row in zip(*table.columns.values(), strict=True))
    path.write_text("\n".join([" ".join(table.columns), *rows]) + "\n", encoding="utf-8")
