"""Matter in several parts. A key that ends in _2 belongs to the second part alone, and so on."""

import re
from collections.abc import Container
from functools import cache

from ..kernels.catalogue import MatterField, Page

MOST_PARTS = 4
_OF_A_PART = re.compile(rf"((initial|matter)\.(\w+))_([1-{MOST_PARTS}])")
# These keys describe the slice as a whole, or the one table, so all parts share them.
_SHARED = (
    *("matter.model", "matter.units", "initial.eccentricity", "initial.radius", "initial.lapse"),
    *("initial.file", "initial.columns", "initial.curvature", "initial.hubble_mass"),
    *("initial.background_field", "initial.epsilon"),
)


def part_of(key: str, known: Container[str]) -> tuple[str, int | None]:
    """Return the key that all parts share, and the number of the part that `key` is for."""
    if key in known or not (match := _OF_A_PART.fullmatch(key)) or match[1] not in known:
        return key, None
    return (key, None) if match[1] in _SHARED else (match[1], int(match[4]))


def _numbered(entry: MatterField, number: int) -> MatterField:
    ending = f"_{number}" * (number > 1)
    return entry._replace(
        name=entry.name + ending,
        rate_column=entry.rate_column and entry.rate_column + ending,
        potential=entry.potential and entry.potential + ending,
        when=entry.when and (f"{entry.when[0]}_{number}", entry.when[1]),
    )


@cache
def mixed(pages: tuple[Page, ...]) -> Page:
    """Return one page for all parts, with the names that `codegen.specs.mixtures` gives them."""
    parts = list(enumerate(pages, 1))
    return Page(
        "matter",
        ",".join(page.name for page in pages),
        tuple(o._replace(name=f"{o.name}_{k}") for k, page in parts for o in page.options),
        next((page.spec for page in pages if page.spec), None),
        fields=tuple(_numbered(entry, k) for k, page in parts for entry in page.fields),
    )
