"""Read a table whose columns a page declares, such as that of an equation of state."""

import re
from collections.abc import Sequence

from ...errors import InputError
from .headers import find_header, normalized
from .table import FEWEST_ROWS, cells_of, number_in, split_table

Column = tuple[str, tuple[str, ...], tuple[str, ...]]  # These are its name, synonyms and units.
Columns = tuple[tuple[float, ...], ...]
_UNIT = re.compile(r"[(\[]([^)\]]*)[)\]]")


def _place(column: Column, header: Sequence[str], where: str) -> int:
    name, synonyms, units = column
    found = [
        k for k, cell in enumerate(header) if normalized(cell) in (normalized(name), *synonyms)
    ]
    if len(found) != 1:
        raise InputError(f"{where}: the header must name the column {name}, and only once")
    unit = _UNIT.search(header[found[0]]) if units else None
    if unit and re.sub(r"[\^*{}.·]", "", normalized(unit[1])).replace("−", "-") not in units:
        raise InputError(f"{where}: {name} must be in {units[0]}, and not in {unit[1]}")
    return found[0]


def parse_columns(text: str, name: str, columns: Sequence[Column]) -> Columns:
    """Return the numbers of the `columns`. Without a header, the table must have just those."""
    (above, rows), names = split_table(text), [column[0] for column in columns]
    if len(rows) < FEWEST_ROWS:
        raise InputError(
            f"{name} has {len(rows)} row(s) of numbers; it needs at least {FEWEST_ROWS}, with the "
            f"columns {' and '.join(names)}"
        )
    width, where = len(rows[0][1]), f"{name}, line {rows[0][0]}"
    known = [word for column in columns for word in (column[0], *column[1])]
    header = next(filter(None, (find_header(above, width, [w], cells_of) for w in known)), None)
    if header is None and width != len(columns):
        raise InputError(f"{where}: {width} columns, so a header must name {' and '.join(names)}")
    places = [_place(column, header, name) for column in columns] if header else range(width)
    values = []
    for line, cells in rows:
        numbers = [number_in(cells[k]) if len(cells) == width else None for k in places]
        if not all(x is not None and abs(x) < float("inf") for x in numbers):
            raise InputError(f"{name}, line {line}: expected {width} columns of finite numbers")
        values.append(numbers)
    is_falling = values[0][0] > values[-1][0]  # type: ignore[operator]
    return tuple(zip(*values[:: -1 if is_falling else 1], strict=True))
