"""Every key of a job: those of the sections, and the options of the pages in its catalogue."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

from pydantic import Field, TypeAdapter
from pydantic.fields import FieldInfo

from ..kernels.catalogue import CHOOSERS, Catalogue, Option, Page
from .mixtures import MOST_PARTS, part_of
from .model import Parameters
from .sections import SECTIONS, Choice, Real, When, listed


class Key(NamedTuple):
    default: Any
    meaning: str
    choices: tuple[Any, ...] = ()
    when: When | None = None
    is_real: bool = False


def _of_section(name: str, entry: FieldInfo, catalogue: Catalogue) -> Key:
    parts = (entry.annotation, *get_args(entry.annotation))
    choices = [value for part in parts if get_origin(part) is Literal for value in get_args(part)]
    choices += [page.name for page in catalogue if CHOOSERS[page.kind] == name]
    return Key(
        entry.default,
        str(entry.description),
        tuple(choices),
        next((mark for mark in entry.metadata if isinstance(mark, When)), None),
        float in (*parts, *(get_args(part)[0] for part in parts if get_origin(part) is Annotated))
        and not name.endswith("radii"),
    )


def default_of(option: Option) -> Any:
    """Return an option's default. It is None for a number that follows from the run's scales."""
    return None if option.kind == "number" and isinstance(option.default, str) else option.default


def _of_option(option: Option, owners: list[Page], catalogue: Catalogue) -> Key:
    kinds = dict.fromkeys(page.kind for page in owners)
    is_common = all(page in owners for page in catalogue if page.kind in kinds)
    phrase = " or ".join(
        f"{CHOOSERS[kind]} is {listed([page.name for page in owners if page.kind == kind])}"
        for kind in kinds
    )

    def is_chosen(p: Parameters) -> bool:
        if "eos" in kinds and not p.has_fluid:
            return False
        return any(p[CHOOSERS[page.kind]] == page.name for page in owners)

    return Key(
        default_of(option),
        option.meaning,
        tuple(name for name, _ in option.values),
        None if is_common else When(phrase, is_chosen),
        option.kind == "number",
    )


def options(pages: Catalogue) -> Iterator[tuple[str, Option, Page]]:
    return ((key, o, p) for p in pages for o in p.options if not _is_taken(key := p.key(o)))


@cache
def _is_taken(key: str) -> bool:
    section, entry = key.split(".")
    return entry in SECTIONS[section].model_fields


def page_problems(catalogue: Catalogue, chooser: str) -> dict[str, str]:
    """Return, by name, why each unusable page that the key `chooser` could name is so."""
    problems = {}
    for page in (page for page in catalogue if CHOOSERS[page.kind] == chooser):
        taken = [f"the key {key} is taken" for key in map(page.key, page.options) if _is_taken(key)]
        if problem := page.problem or next(iter(taken), None):
            problems[page.name] = f'the {page.kind} "{page.name}" cannot be used: {problem}'
    return problems


@cache
def keys(catalogue: Catalogue) -> dict[str, Key]:
    """Return every key by its name, "section.key", in the order of the manual."""
    found = {}
    # A key that several pages share is described as the default page has it.
    choosers = (key.split(".") for key in CHOOSERS.values())
    usual = {SECTIONS[section].model_fields[entry].default for section, entry in choosers}
    usual_first = tuple(sorted(catalogue, key=lambda page: page.name not in usual))
    for section, model in SECTIONS.items():
        for entry, info in model.model_fields.items():
            found[f"{section}.{entry}"] = _of_section(f"{section}.{entry}", info, catalogue)
        for name, option, _ in options(usual_first):
            if name.startswith(f"{section}.") and name not in found:
                owners = [owner for key, _, owner in options(catalogue) if key == name]
                found[name] = _of_option(option, owners, catalogue)
    return found


@cache
def checker(option: Option) -> TypeAdapter[Any]:
    kind: Any = str | None
    if option.kind == "choice":
        kind = Annotated[Literal[tuple(name for name, _ in option.values)], Choice]
    elif option.kind == "number":
        limits: Any = dict(option.limits)
        kind = Annotated[Real, Field(allow_inf_nan=False, **limits)]
        kind = kind | None if default_of(option) is None else kind
    return TypeAdapter(kind)


def file_keys(catalogue: Catalogue) -> set[str]:
    """Return the keys that name a file, with those of each part of a mixture."""
    tables = {key for key, option, _ in options(catalogue) if option.kind == "table"}
    return {"initial.file", *tables, *(f"{k}_{n + 1}" for k in tables for n in range(MOST_PARTS))}


def lacks_effect(parameters: Parameters, name: str) -> When | None:
    """Return the condition that a key needs to have an effect, if that does not hold."""
    name, number = part_of(name, known := keys(parameters.catalogue))
    when = known[name].when
    concerned: tuple[Parameters, ...] = (parameters,)
    if number or name.startswith(("initial.", "matter.")):
        concerned = (
            parameters.mixture[number - 1 : number] if number else parameters.mixture
        ) or concerned
    return when if when and not any(map(when.holds, concerned)) else None


def key_named(catalogue: Catalogue, name: str) -> Key | None:
    """Return the key of that name, or None. A part's own key is described as the shared one is."""
    return keys(catalogue).get(part_of(name, keys(catalogue))[0])
