"""Tables of initial data, as people save them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..errors import InputError

LARGEST_TABLE = 20 * 10**6
FEWEST_ROWS = 8
_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?", re.I | re.A)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.I)
_COMMENT = re.compile(r"""(?:^[\s"]*|[\s,;])(?:[#%!](?!N/A|NUM|DIV|VALUE|REF|NAME)|//).*""")
_QUOTED_COMMA = re.compile(r'"([+-]?\d*),(\d+(?:[edED][+-]?\d+)?)"')
_SPACED_DECIMAL_COMMAS = re.compile(r"[^\s,.]+(,\d[^\s.]*)?(\s+[^\s,.]+(,\d[^\s.]*)?)+")
_TITLE = re.compile(r"\s*(?!null|none|missing)[^\W\d]{3,}:? ", re.I)
_GAP = 5  # an interval this many times longer than both of its neighbours


@dataclass(frozen=True)
class Table:
    """Columns by their names, r first, in order of rising r."""

    columns: dict[str, list[float]]


def _number(cell: str) -> float | None:
    if _NOT_FINITE.fullmatch(cell):
        return math.nan
    match = _NUMBER.fullmatch(cell.replace("−", "-"))
    return float(f"{match[1].replace(',', '.')}e{match[2] or match[3] or 0}") if match else None


def _cells(line: str) -> list[str]:
    """Split at the strongest separator present. A comma is the weakest: it may be a decimal."""
    line = _QUOTED_COMMA.sub(r"\1.\2", line)
    if ";" in line:
        cells = line.split(";")
    elif "\t" in line.strip() and not re.search(r",\s*\t", line):
        cells = re.split(r"\t+", line.strip())
    elif "," not in line or _SPACED_DECIMAL_COMMAS.fullmatch(line.strip()):
        cells = line.split()
    else:
        cells = line.split(",")
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _bare(name: str) -> str:
    """In small letters, with Greek ones spelled out."""
    name = re.sub("[α-ω]", lambda m: unicodedata.name(m[0]).split()[-1].lower(), name.lower())
    return re.sub(r"[(\[].*|[\s_]", "", name)


def _label(cell: str, known: Sequence[str]) -> str:
    return ({"radius": "r"} | {_bare(name): name for name in known}).get(_bare(cell), cell)


def _header(above: list[str], width: int, known: Sequence[str]) -> list[str] | None:
    """The last line above the numbers that has one name for each column, in a comment or not."""
    for line in reversed(above):
        without_units = re.sub(r"\([^)]*\)|\[[^\]]*\]", "", line.strip().lstrip("#%!/"))
        names = [_label(cell, known) for cell in _cells(without_units)]
        if len(names) == width and set(known[:2]) & set(names):
            return names
    return None


def _is_row(cells: list[str]) -> bool:
    """Numbers, or what is left of them in a damaged row; not a title that has a number in it."""
    numbers = [_number(cell) is not None for cell in cells]
    if len(cells) > 1 and numbers[0]:
        return len(cells) == 2 or sum(numbers) > 1
    return any(numbers) and all(re.search(r"^$|^#|\d", cell) for cell in cells)


def _split(text: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The lines above the table, and its rows with their line numbers."""
    lines = text.rstrip("\x1a").split("\n")
    filled = [
        (k, cells) for k, line in enumerate(lines, 1) if (cells := _cells(_COMMENT.sub("", line)))
    ]
    first = next((k for k, (_, cells) in enumerate(filled) if _is_row(cells)), len(filled))
    # A row whose radius is a word, such as n/a, must not pass for a title, such as "Pulse 3".
    while 0 < first < len(filled) and len(cells := filled[first - 1][1]) == len(filled[first][1]):
        is_title = first == 1 and _TITLE.match(lines[filled[0][0] - 1])
        if is_title or all(_number(cell) is None for cell in cells):
            break
        first -= 1
    rows = filled[first:]
    return lines[: rows[0][0] - 1] if rows else lines, rows


def _names(above: list[str], width: int, where: str, known: Sequence[str]) -> list[str]:
    names = _header(above, width, known)
    if width == 2:  # a name that we do not know stands for the usual column
        pairs = zip(names or known[:2], known[:2], strict=True)
        names = [name if name in known else usual for name, usual in pairs]
    if names is None:
        raise InputError(
            f"{where}: {width} columns and no header to name them. Add one, from "
            f"{', '.join(known)}; if the commas are decimal commas, separate columns by ;"
        )
    for name in known:
        if names.count(name) > 1 or (name in known[:2] and name not in names):
            raise InputError(f"{where}: the header must name the column {name}, and only once")
    return names


def _values(cells: list[str], names: list[str], where: str, known: Sequence[str]) -> list[float]:
    if len(cells) != len(names):
        raise InputError(
            f"{where}: {len(cells)} value(s) where the table has {len(names)} columns: "
            f"{' '.join(cells)[:60]!r}"
        )
    values = []
    for name, cell in zip(names, cells, strict=True):
        if name in known:
            if (value := _number(cell)) is None or not abs(value) <= 1e30:
                found = f"{cell[:30]!r}, not a finite number" if cell else "missing"
                raise InputError(f"{where}: {name} is {found}")
            values.append(value)
    return values


def _check_radii(radii: list[float], lines: list[int], name: str) -> None:
    def refuse(row: int, cause: str) -> InputError:
        return InputError(f"{name}, line {lines[row]}: r = {radii[row]:.12g} {cause}")

    steps = [b - a for a, b in pairwise(radii)]
    for row, step in enumerate(steps, 1):
        if abs(step) <= max(1e-13 * abs(radii[row]), 1e-30):
            raise refuse(row, f"repeats line {lines[row - 1]}")
        if step * (radii[-1] - radii[0]) <= 0:
            raise refuse(row, "is out of order: the radii must rise or fall throughout")
    if min(radii) < 0:
        raise refuse(radii.index(min(radii)), "is negative")
    for row in range(1, len(steps) - 1):
        if abs(steps[row]) > _GAP * max(abs(steps[row - 1]), abs(steps[row + 1])):
            raise refuse(row + 1, f"follows a gap: the row before has r = {radii[row]:.12g}")


def parse_table(text: str, name: str, wanted: Sequence[str]) -> tuple[Table, list[str]]:
    """The table, and the columns that were left out. Of those `wanted`, the first is needed."""
    known, (above, rows) = ["r", *wanted], _split(text)
    if not rows:
        raise InputError(f"{name} holds no rows of numbers; it needs the columns r and {wanted[0]}")
    names = _names(above, max(2, len(rows[0][1])), f"{name}, line {rows[0][0]}", known)
    values = [_values(cells, names, f"{name}, line {number}", known) for number, cells in rows]
    if len(rows) < FEWEST_ROWS:
        raise InputError(f"{name} has {len(rows)} row(s); a profile needs at least {FEWEST_ROWS}")
    present = [column for column in names if column in known]
    columns = dict(zip(present, map(list, zip(*values, strict=True)), strict=True))
    _check_radii(columns["r"], [number for number, _ in rows], name)
    direction = 1 if columns["r"][0] < columns["r"][-1] else -1
    ordered = {column: columns[column][::direction] for column in known if column in columns}
    return Table(ordered), [column for column in names if column not in known]
