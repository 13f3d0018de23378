"""Read the tables that the parameters name."""

import warnings
from collections.abc import Mapping
from itertools import pairwise

from ..errors import InputError, ParameterWarning
from ..io.text.columns import Column, Columns, parse_columns
from ..io.text.strings import read_text
from ..io.text.table import LARGEST_TABLE, Table, parse_table
from .keys import options
from .model import Parameters

_CURVATURE_COLUMNS: dict[str, list[Column]] = {
    "zeta": [("r", ("radius",), ()), ("zeta", ("curvature",), ())],
    "K": [("r", ("radius",), ()), ("K", ("curvature",), ())],
    "spectrum": [("k", (), ()), ("power", ("p", "pk", "pzeta", "spectrum"), ())],
}


def initial_table(p: Parameters) -> Table:
    """Return the table of initial data: a field's shape, or a universe's curvature."""
    path, fields = p["initial.file"], p.page("matter").fields
    if p.is_expanding:
        wanted = _CURVATURE_COLUMNS[p.initial.curvature]
        found = parse_columns(read_text(path, LARGEST_TABLE), path, wanted)
        is_logarithmic = p.initial.curvature == "spectrum"
        if not all(0 <= a < b and (a or not is_logarithmic) for a, b in pairwise(found[0])):
            raise InputError(f"{path}: {wanted[0][0]} must be positive, and rise from row to row")
        return Table(
            {column[0]: list(values) for column, values in zip(wanted, found, strict=True)}
        )
    columns = [name for entry in fields for name in (entry.column, entry.rate_column) if name]
    given = [name.strip() for name in p.initial.columns.split(",")] if p.initial.columns else []
    text = read_text(path, LARGEST_TABLE)
    table, unknown = parse_table(text, path, columns, given, p.initial.radius)
    if unknown:
        warnings.warn(f"{path}: ignoring the column {unknown[0]!r}", ParameterWarning, stacklevel=2)
    return table


def option_tables(p: Parameters, known: Mapping[str, Columns]) -> dict[str, Columns]:
    """Return the numbers of each table that the matter's options name, by the file's name."""
    found = {}
    for key, option, _ in options(p.pages[:1]):
        if option.kind != "table":
            continue
        if not (path := p[key]):
            raise InputError(f"matter.eos is {p.matter.eos}, so {key} must be set")
        found[path] = known.get(path) or parse_columns(
            read_text(path, LARGEST_TABLE), path, option.columns
        )
    return found
