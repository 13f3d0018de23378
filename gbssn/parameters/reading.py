"""Read and check a preset, a file and overrides. An error names the line and the cause."""

import difflib
import os
import re
import tomllib
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..errors import InputError, ParameterWarning
from ..io.text.columns import Columns
from ..io.text.strings import read_text
from ..io.text.table import Table
from ..kernels.catalogue import CHOOSERS, Catalogue, Files, catalogue
from .conflicts import conflicts
from .keys import (
    checker,
    default_of,
    file_keys,
    key_named,
    keys,
    lacks_effect,
    options,
    page_problems,
)
from .mixtures import MOST_PARTS, part_of
from .model import Parameters
from .presets import DEFAULT_PRESET, PRESETS
from .sections import SECTIONS, listed, spelling
from .symmetry import MOVING_PUNCTURES
from .tables import initial_table, option_tables

LARGEST_FILE = 10**6
_SPEC_HINT = ". Give a spec of your own with --spec FILE.py"


def _normal(name: str) -> str:
    return re.sub(r"\bcenter$", "centre", name.strip().lower().replace("-", "_"))


def known_key(written: str, pages: Catalogue, where: str = "") -> str:
    """Return the canonical "section.key" of a name as it was written.

    `where` starts any message.
    """
    name, known = _normal(written), keys(pages)
    if key_named(pages, name):
        return name
    section, _, entry = name.rpartition(".")
    entries = {key: key.split(".")[1] for key in known}
    if section in SECTIONS:
        problem = f'unknown key "{written.rpartition(".")[2]}" in [{section}]'
        siblings = [entries[key] for key in known if key.startswith(f"{section}.")]
    else:
        problem = f"unknown section [{section}]" if section else f'unknown key "{written}"'
        siblings = []
    guesses = (
        [key for key in known if entries[key] == entry]
        or difflib.get_close_matches(entry, siblings, 1)
        or difflib.get_close_matches(name, known, 1)
    )
    if guesses:
        raise InputError(f'{where}{problem}; did you mean "{guesses[0]}"?')
    hint = _SPEC_HINT if section in ("initial", "matter", "gauge") else ""
    raise InputError(f"{where}{problem}; the choices are {', '.join(siblings or SECTIONS)}{hint}")


def _flattened(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, Mapping) and not prefix:
            yield from _flattened(value, f"{name}.")
        else:
            yield f"{prefix}{name}", value


def _line_numbers(text: str) -> dict[str, int]:
    numbers, section = {}, ""
    for number, line in enumerate(text.split("\n"), 1):
        bare = re.sub(r"""["'\s]""", "", line)
        if header := re.match(r"\[+([^\]]*)\]", bare):
            section = f"{header[1]}."
        elif assignment := re.match(r"([^#=]+)=", bare):
            numbers[section + assignment[1]] = number
    return numbers


def _parsed(text: str, name: str) -> dict[str, Any]:
    # Text that was copied from a web page holds no-break spaces.
    text = re.sub(r"(?m)^[^\"'\n]+", lambda m: m[0].replace("\xa0", " "), text)
    text = re.sub(r"(?im)^([^#=\n]+=\s*)(true|false)\b", lambda m: m[1] + m[2].lower(), text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        lines = text.split("\n")
        place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        number = int(place[1]) if place and place[1] else len(text.rstrip("\n").split("\n"))
        cause = str(error).replace(place[0], "") if place else "it cannot be read"
        raise InputError(
            f"{name}, line {number}: {cause[:1].lower()}{cause[1:]}: "
            f"{lines[number - 1].strip()[:80]}\nLines read key = value, with a decimal point in "
            'numbers and "straight quotes" around text.'
        ) from None


def file_settings(text: str, name: str, pages: Catalogue) -> dict[str, tuple[Any, str]]:
    """Return each key of a parameter file, with its value and its place."""
    numbers, settings = _line_numbers(text), {}
    for written, value in _flattened(_parsed(text, name)):
        number = numbers.get(written) or numbers.get(written.partition(".")[0])
        where = f"{name}, line {number}: " if number else f"{name}: "
        key = "preset" if _normal(written) == "preset" else known_key(written, pages, where)
        if key in settings:
            raise InputError(f"{where}{key} is set twice")
        settings[key] = (value, where)
    return settings


def _explained(error: ValidationError, places: Mapping[str, str], *within: str) -> InputError:
    first = error.errors()[0]
    key, cause = (
        ".".join(map(str, (*within, *first["loc"])[:2])),
        first["msg"].removeprefix("Value error, "),
    )
    cause = cause.replace("Input should", "should").partition(", unable to parse")[0]
    cause = re.sub(r"-?10{20,}|0\.0{20,}1", lambda m: f"{float(m[0]):g}", cause)
    shown = (
        "a huge number" if isinstance(v := first["input"], int) and abs(v) > 1e30 else repr(v)[:60]
    )
    return InputError(f"{places.get(key, '')}{key} {cause}; it is {shown}")


def _part_names(value: Any) -> list[Any]:
    if isinstance(value, str):
        return [name.strip() for name in value.split(",")]
    return list(value) if isinstance(value, list | tuple) else [value]


def _page_name(pages: Catalogue, key: str, value: Any, where: str) -> Any:
    names = keys(pages)[key].choices
    if key == CHOOSERS["matter"] and (parts := _part_names(value)) != [value]:
        if not 1 <= len(parts) <= MOST_PARTS:
            raise InputError(f"{where}{key} takes from 1 to {MOST_PARTS} names, not {len(parts)}")
        return ",".join(_page_name(pages, key, part, where) for part in parts)
    problems = page_problems(pages, key)
    if problem := problems.get(str(spelling(value))):
        raise InputError(f"{where}{problem}")
    if (callable(value) and key == CHOOSERS["lapse"]) or spelling(value) in names:
        return spelling(value)
    shown = listed([repr(name) for name in names if name not in problems])
    hint = "".join(f"; {problem}" for problem in problems.values()) or _SPEC_HINT
    raise InputError(f"{where}{key} should be {shown}; it is {repr(value)[:60]}{hint}")


def _with_options(
    values: Mapping[str, Any], pages: Catalogue, places: Mapping[str, str]
) -> dict[str, Any]:
    """Check the pages' names and options. Where pages share a key, the chosen page's counts."""
    known = keys(pages)
    result = {
        key: _page_name(pages, key, values.get(key, known[key].default), places.get(key, ""))
        for key in CHOOSERS.values()
    }
    chosen = tuple(page for page in pages if page.name == result[CHOOSERS[page.kind]])
    for key, option, _ in options(chosen + pages):
        try:
            if key not in result:
                value = values.get(key, default := default_of(option))
                result[key] = value if value is default else checker(option).validate_python(value)
        except ValidationError as error:
            raise _explained(error, places, *key.split(".")) from None
    result = {**values, **result}
    return {key: result[key] for key in known if key in result}


def _mixture(
    values: Mapping[str, Any], pages: Catalogue, places: Mapping[str, str], **read: Any
) -> dict[str, Any]:
    """Return the fields of `Parameters` that hold the parts of a mixture."""
    chooser, known = CHOOSERS["matter"], keys(pages)
    model = values.get(chooser, known[chooser].default)
    names = _page_name(pages, chooser, model, places.get(chooser, "")).split(",")
    owners = {key: part_of(key, known) for key in values}
    own_keys = [key for key, (_, number) in owners.items() if number]
    for key in own_keys:
        if len(names) < max(owners[key][1] or 0, 2):
            raise InputError(f"{places.get(key, '')}{key} needs more names in {chooser}")
    if len(names) == 1:
        return {}
    shared, parts = {key: v for key, v in values.items() if key not in own_keys}, []
    for number, name in enumerate(names, 1):
        own = {name: values[key] for key, (name, owner) in owners.items() if owner == number}
        parts.append(
            validated(shared | own | {chooser: name}, pages, places, is_whole=False, **read)
        )
        if "initial.profile" in own and "initial.amplitude" not in shared | own:
            own_keys.append(f"initial.amplitude_{number}")  # Its default follows its own profile.
    table = next((part.table for part in parts if part.table), None)
    tables = {path: columns for part in parts for path, columns in part.tables.items()}
    found = {"mixture": tuple(parts), "own_keys": tuple(sorted(own_keys))}
    return found | {"table": table, "tables": tables}


def validated(
    values: Mapping[str, Any],
    pages: Catalogue,
    places: Mapping[str, str] | None = None,
    table: Table | None = None,
    slicing_is_chosen: bool = True,
    is_whole: bool = True,
    tables: Mapping[str, Columns] | None = None,
) -> Parameters:
    """Return the checked parameters. A `table` and `tables` save reading those files again."""
    nested: dict[str, dict[str, Any]] = {section: {} for section in SECTIONS}
    for name, value in _with_options(values, pages, places or {}).items():
        section, entry = name.split(".")
        is_one_radius = name == "output.radii" and isinstance(value, int | float | str)
        nested[section][entry] = [value] if is_one_radius else value
    unset = {key for key, _, _ in options(pages)} - values.keys()
    parts = _mixture(values, pages, places or {}, table=table, tables=tables)
    about = {"catalogue": pages, "unset": unset, "slicing_is_chosen": slicing_is_chosen}
    try:
        parameters = Parameters.model_validate({**nested, **about, **parts})
    except ValidationError as error:
        raise _explained(error, places or {}) from None
    for conflict in conflicts(parameters, is_whole):
        named = (where for name, where in (places or {}).items() if name in conflict)
        raise InputError(next(named, "") + conflict)
    if not parts and parameters.has_fluid:
        read = option_tables(parameters, tables or {})
        parameters = parameters.model_copy(update={"tables": read})
    if parts or not (parameters.data.is_table and parameters.fields):
        return parameters
    parameters = parameters.model_copy(update={"table": table or initial_table(parameters)})
    if parameters.is_areal and parameters.initial.radius == "isotropic":
        raise InputError(
            f"initial.radius is isotropic, but {parameters.initial.file} has areal radii"
        )
    return parameters


def _doubts(p: Parameters, places: Mapping[str, str]) -> Iterator[str]:
    """Yield warnings of what is allowed, but probably not meant.

    `places` has the keys that were set.
    """
    for key, where in places.items():
        if when := lacks_effect(p, key):
            yield f"{where}{key} has no effect: it applies when {when.phrase}"
    initial, usual = p.initial, keys(p.catalogue)["initial.amplitude"].default
    place = places.get("initial.amplitude")  # This is empty unless the key is a line of a file.
    if place and p["initial.amplitude"] == usual != p.page("data").options[0].default:
        yield (
            f"{place}initial.amplitude = {usual:g}, the default for a pulse, scales the "
            f"{initial.profile} data too; delete it unless that is meant"
        )
    if p.data.is_typed and not initial.radius and re.search(r"\bR\b", p["initial.formula"]):
        yield "taking the R of initial.formula as the isotropic radius: set initial.radius"


def _for_data(
    preset: Mapping[str, Any], values: Mapping[str, Any], pages: Catalogue
) -> dict[str, Any]:
    """Return a preset's values as they stand for the matter and the data in the user's `values`."""
    known, result, chosen = keys(pages), dict[str, Any](), {**preset, **values}
    for page in pages:
        is_chosen = page.name in map(spelling, _part_names(chosen.get(CHOOSERS[page.kind])))
        result |= page.defaults if is_chosen else ()
    result |= preset
    names = [spelling(v) for key, v in values.items() if part_of(key, known)[0] == CHOOSERS["data"]]
    for page in pages:
        if page.data and page.name in names:
            if page.options[0].default != known["initial.amplitude"].default:
                result.pop("initial.amplitude", None)  # A preset's amplitude is a pulse's.
            # A hole has no centre whose time could run backwards, and an evolved lapse is cheaper.
            if page.data.has_horizon and result.get("gauge.lapse") == "maximal":
                result["gauge.lapse"] = "shock-avoiding"
            result |= MOVING_PUNCTURES if page.data.gives("scales", "hole_z") else {}
            result |= page.data.defaults
    return result


def load_parameters(
    file: str | os.PathLike[str] | None = None,
    *,
    preset: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    specs: Files = (),
) -> Parameters:
    """Read and check the parameters of a job.

    The preset applies first, then the file, and then the overrides. A key without effect gives a
    `ParameterWarning`.

    Args:
        file: A TOML parameter file.
        preset: The name of a preset. By default it is the file's, or else "deep".
        overrides: A mapping from "section.key" to a value.
        specs: Python files that define matter, data or gauges. They are run, and the parameters
            can then name what they define.

    Returns:
        The checked parameters. Read one as `parameters["grid.points"]`.

    Example:
        >>> parameters = gbssn.load_parameters(preset="paper", overrides={"initial.width": 2})
    """
    pages = catalogue(specs)
    settings = (
        {} if file is None else file_settings(read_text(file, LARGEST_FILE), str(file), pages)
    )
    if file is not None and not settings:
        message = f"{file} sets no parameter, so the defaults apply"
        warnings.warn(message, ParameterWarning, stacklevel=2)
    named, where = settings.pop("preset", (DEFAULT_PRESET, ""))
    preset = str(preset or named).strip().lower()
    if preset not in PRESETS:
        raise InputError(f'{where}unknown preset "{preset}"; the choices are {", ".join(PRESETS)}')
    for key in (paths := file_keys(pages)) & settings.keys():
        table, where = settings[key]
        if file is not None and isinstance(table, str) and table:
            settings[key] = str(Path(file).absolute().parent / os.path.expanduser(table)), where
    for written, value in _flattened(overrides or {}):
        key = known_key(written, pages)
        is_path = key in paths and isinstance(value, str | Path) and value
        settings[key] = (str(Path(value).absolute()) if is_path else value, "")

    places = {key: where for key, (_, where) in settings.items()}
    values = {key: value for key, (value, _) in settings.items()}
    usual = _for_data(PRESETS[preset], values, pages)
    parameters = validated(usual | values, pages, places, None, CHOOSERS["lapse"] in values)
    for text, others in parameters.data.exceptions:
        if parameters.data_satisfy(text):
            usual |= others
            parameters = validated(usual | values, pages, places, None, CHOOSERS["lapse"] in values)
    for message in _doubts(parameters, places):
        warnings.warn(message, ParameterWarning, stacklevel=2)
    return parameters


def changed(parameters: Parameters, overrides: Mapping[str, Any]) -> Parameters:
    rereads = {
        "initial.file",
        "initial.columns",
        "initial.curvature",
        "matter.model",
    } & overrides.keys()
    table = None if rereads else parameters.table
    values = {key: v for key, v in parameters.values.items() if key not in parameters.unset}
    is_chosen = parameters.slicing_is_chosen or CHOOSERS["lapse"] in overrides
    values, tables = values | dict(overrides), parameters.tables
    return validated(values, parameters.catalogue, None, table, is_chosen, tables=tables)


def single_value(parameters: Parameters, key: str, value: Any) -> Any:
    """Check one key's value by itself, and return it."""
    key = part_of(key, keys(parameters.catalogue))[0]
    section, entry = key.split(".")
    if key in CHOOSERS.values() or entry not in SECTIONS[section].model_fields:
        names = {chooser: parameters[chooser] for chooser in CHOOSERS.values()}
        return _with_options(names | {key: value}, parameters.catalogue, {})[key]
    try:
        return getattr(SECTIONS[section].model_validate({entry: value}), entry)
    except ValidationError as error:
        raise _explained(error, {}, section) from None


def command_line_value(text: str) -> Any:
    """Return the value after the = of --set.

    It is TOML if it is a list or quoted, and else text.
    """
    if text.strip().lower() in ("none", "null"):
        return None
    if text.strip()[:1] in ("[", '"', "'"):
        # The shell has removed the quotes.
        if re.fullmatch(r"\s*\[\s*[a-zA-Z][\w\s,+-]*\]\s*", text):
            return [name.strip() for name in text.strip()[1:-1].split(",")]
        return _parsed(f"value = {text}", "--set")["value"]
    return text
