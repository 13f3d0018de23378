"""Display a result, as text in a terminal or as HTML in a notebook."""

import html
from collections.abc import Iterator
from typing import Any

from ..text.digits import entry_text
from ..text.strings import printable
from .record import Record
from .units import units

_LONGEST = 300  # An entry is cut to this many characters.
# These floats are the ends of a bracket, so every digit of them counts.
_EXACT = ("p_low", "p_high")

Row = tuple[str, ...]


def _line(value: object) -> str:
    text = printable(value).replace("\n", " ")
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def _summary_rows(summary: dict[str, Any]) -> Iterator[Row]:
    """Yield each entry. An error goes beside its value, and a reason beside a missing value."""
    for name, value in summary.items():
        owner, _, ending = name.rpartition("_")
        if owner in summary and ending == ("reason" if summary[owner] is None else "error"):
            continue
        if value is not None or summary.get(f"{name}_reason"):
            is_number = value is None or (isinstance(value, float) and name not in _EXACT)
            yield _line(name), _line(entry_text(summary, name) if is_number else value)


def _array_rows(result: Record) -> Iterator[Row]:
    for name, variable in result.variables.items():
        sizes = zip(variable.dimensions, variable.values.shape, strict=True)
        shape = ", ".join(f"{dimension}: {size}" for dimension, size in sizes)
        yield _line(name), _line(f"({shape})"), units(name, result.notes) or ""


def _heading(result: Record) -> str:
    return _line(f"gbssn {result.kind}" + (f", stored in {result.path}" if result.path else ""))


def as_text(result: Record) -> str:
    """Return a result's summary in two columns, followed by the names of its arrays."""
    rows = list(_summary_rows(result.summary))
    if names := [row[0] for row in _array_rows(result)]:
        rows.append(("arrays", ", ".join(names)))
    width = max((len(name) for name, _ in rows), default=0)
    return "\n".join([_heading(result), *(f"  {name:<{width}}  {text}" for name, text in rows)])


def _table(rows: list[Row]) -> str:
    cell = '<td style="text-align: left">{}</td>'
    lines = ("".join(cell.format(html.escape(text)) for text in row) for row in rows)
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def as_html(result: Record) -> str:
    """Return a result's summary as a table, with its arrays and parameters folded away below."""
    parameters = result.parameters.items()
    folded: dict[str, list[Row]] = {
        "Arrays": list(_array_rows(result)),
        "Parameters": [(_line(k), _line(v)) for k, v in parameters if v is not None],
    }
    details = (
        f"<details><summary>{title}</summary>{_table(rows)}</details>"
        for title, rows in folded.items()
        if rows
    )
    # These classes keep MathJax from reading users' text as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><b>{html.escape(_heading(result))}</b>'
        f"{_table(list(_summary_rows(result.summary)))}{''.join(details)}</div>"
    )
