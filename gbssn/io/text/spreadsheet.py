"""Write the table of a sweep as CSV."""

import csv
import math
from pathlib import Path
from typing import Any

from ..files import replacing
from ..store.provenance import without_home
from ..store.result import Result
from .strings import printable


def _cell(value: Any) -> str:
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        text = printable(without_home(value))
        return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text
    return "" if math.isnan(value) else repr(value).removesuffix(".0")


def write_csv(table: Result, path: Path) -> None:
    """Write one column for each array of `table`, under a line of their names."""
    names = table.keys()
    with replacing(path) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(names)
        writer.writerows(zip(*(map(_cell, table[name].tolist()) for name in names), strict=True))
