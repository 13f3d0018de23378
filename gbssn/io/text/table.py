"""Read a table of initial data, in any of the layouts in which programs save one."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...errors import InputError, ParameterWarning
from .headers import AREAL, ISOTROPIC, find_header, header_columns, named_columns

LARGEST_TABLE = 20 * 10**6
FEWEST_ROWS = 8
_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:[edq]([+-]?\d+)|([+-]\d{3}))?", re.I | re.A)
_COMMENT = re.compile(
    r"""(?:(?:^[\s"]*|[\s,;])(?:[#%!](?!N/A|NUM|DIV|VALUE|REF|NAME)|//)|(?<=\d)#(?!IN|QNAN)).*"""
)
_PLAIN_ROW = re.compile(r"\s*(?:[+-]?\d+\.\d+(?:[eE][+-]?\d+)?(?:\s+|\s*,\s*|$))+", re.A)
_FRACTION = re.compile(r"([+-]?\d{1,30})/([1-9]\d{0,30})", re.A)
# This matches an overflowed or a complex number.
_DAMAGED = re.compile(r"\*{3,}|\(?[+-]?\d+\.\d+(e[+-]\d+)?[+-]\S+j\)?")
_QUOTED_COMMA = re.compile(r'"([+-]?\d*),(\d+(?:[edED][+-]?\d+)?)"')
_SPACED_DECIMAL_COMMAS = re.compile(r"[^\s,.]+(,\d[^\s.]*)?(\s+[^\s,.]+(,\d[^\s.]*)?)+")
_TITLE = re.compile(r"\s*(?!null|none|missing)[^\W\d]{3,}:? ", re.I)
_GAP = 5  # An interval this many times longer than both of its neighbours is a gap.


@dataclass(frozen=True)
class Table:
    """Columns by name, sorted by increasing radius. The first column is the radius."""

    columns: dict[str, list[float]]


def number_in(cell: str) -> float | None:
    if cell.isascii() and "_" not in cell:
        try:
            return float(cell)
        except ValueError:
            pass
    if fraction := _FRACTION.fullmatch(cell):
        return int(fraction[1]) / int(fraction[2])
    match = _NUMBER.fullmatch(cell.replace("−", "-"))
    return float(f"{match[1].replace(',', '.')}e{match[2] or match[3] or 0}") if match else None


def _unwrapped(text: str) -> str:
    """Rewrite Mathematica's and Fortran's output as plain rows, each on the line where it began."""
    if "`" in text:  # Mathematica marks precision with backticks.
        text = re.sub(r"(?<=[\d.])`+[\d.]*", "", text)
    if "*" in text:
        text = re.sub(r"(?<=[\d.])\*(?:10)?\^\(?([+-]?\d+)\)?", r"e\1", text)
        text = re.sub(r"(?<!\S)([2-9])\*([+-]?\d*\.\S+)", lambda m: f"{m[2]} " * int(m[1]), text)
    # In fields of fixed width, a minus sign may take the only space.
    return re.sub(r"-(?<=\d-)(?=\d*\.\d)", " -", text)


def _lines(text: str) -> list[tuple[int, str]]:
    """Return the numbered lines. Each inner list of {{…}, {…}} is a line, however it is wrapped."""
    text = _unwrapped(text.rstrip("\x1a"))
    if "{" not in text or not re.search(r"(?m)^[^#%!\n{]{0,40}\{\s*(\{|[\d.-]+\s*,)", text):
        return list(enumerate(text.split("\n"), 1))
    lines, number, start = [], 1, 0
    for row in re.finditer(r"\{([^{}]*)(\}|\Z)", text):
        number, start = number + text.count("\n", start, row.start()), row.start()
        lines.append((number, " ".join(row[1].replace(",", ";").split())))
    if text.count("{") != text.count("}"):
        lines.append((number, "a brace is not closed"))
    return lines


def _unquoted(cell: str) -> str:
    """Strip a cell's quotes. A lone prime at its end marks a derivative, and stays."""
    return cell.strip("\"'" if cell.startswith("'") else '"').strip()


def cells_of(line: str) -> list[str]:
    """Split a line into cells. Commas are tried last, since they may be decimal commas."""
    line = _QUOTED_COMMA.sub(r"\1.\2", line)
    if ";" in line:
        cells = line.split(";")
    elif "\t" in line.strip() and not re.search(r",\s*\t", line):
        cells = re.split(r"\t+", line.strip())
        if all(number_in(word) is not None for word in line.split()):  # Spaces separate too.
            cells = line.split()
    elif "," not in line or _SPACED_DECIMAL_COMMAS.fullmatch(line.strip()):
        cells = line.split()
    else:
        cells = line.split(",")
    cells = [_unquoted(cell.strip()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_row(cells: list[str]) -> bool:
    """Return whether a line is a row of numbers, perhaps damaged, rather than a title."""
    numbers = [number_in(cell) is not None for cell in cells]
    if len(cells) > 1 and numbers[0]:
        return len(cells) == 2 or sum(numbers) > 1
    if len(cells) > 1 and all(map(_DAMAGED.fullmatch, cells)):
        return True
    return any(numbers) and all(re.search(r"^$|^#|\d", cell) for cell in cells)


def _row_cells(line: str) -> list[str]:
    if _PLAIN_ROW.fullmatch(line):  # This fast path handles nearly every line.
        return line.replace(",", " ").split()
    return cells_of(_COMMENT.sub("", line))


def split_table(text: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """Return the lines above the table, and its rows with their line numbers."""
    lines = _lines(text)
    filled = [(k, cells) for k, (_, line) in enumerate(lines) if (cells := _row_cells(line))]
    first = next((k for k, (_, cells) in enumerate(filled) if _is_row(cells)), len(filled))
    # A row whose radius is a word, such as n/a, must not be mistaken for a title like "Pulse 3".
    while 0 < first < len(filled) and len(cells := filled[first - 1][1]) == len(filled[first][1]):
        is_title = first == 1 and _TITLE.match(lines[filled[0][0]][1])
        if is_title or all(number_in(cell) is None for cell in cells):
            break
        first -= 1
    above = lines[: filled[first][0]] if filled[first:] else lines
    return [line for _, line in above], [(lines[k][0], cells) for k, cells in filled[first:]]


def _names(
    above: list[str], width: int, where: str, wanted: Sequence[str], radius: str | None
) -> list[str]:
    header = find_header(above, width, wanted, cells_of)
    if header is None and width > 2:
        raise InputError(
            f"{where}: {width} columns and no header to name them. Add one or set initial.columns, "
            f"from r, {', '.join(wanted)}; if the commas are decimal commas, separate columns by ;"
        )
    if header is None and above and wanted[0] in cells_of(_COMMENT.sub("", above[-1])):
        message = f"{where}: the header does not fit 2 columns; taking them for r and {wanted[0]}"
        warnings.warn(message, ParameterWarning, stacklevel=2)
    names = header_columns(header, wanted, where) if header else [ISOTROPIC, wanted[0]]
    hints = [
        cell
        for cell, name in zip(header or (), names, strict=False)
        if name == ISOTROPIC and re.match(r"R\b", cell)
    ]
    hints += [line.strip() for line in above if "areal" in line.lower() and width == 2]
    if hints and AREAL not in names and radius is None:
        message = (
            f"{where}: taking the radius as isotropic, despite {hints[0][:60]!r}: "
            "set initial.radius"
        )
        warnings.warn(message, ParameterWarning, stacklevel=2)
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
            if (value := number_in(cell)) is None or not abs(value) <= 1e30:
                found = f"{cell[:30]!r}, not a finite number" if cell else "missing"
                raise InputError(f"{where}: {name} is {found}: {' '.join(cells)[:60]!r}")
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


def parse_table(
    text: str,
    name: str,
    wanted: Sequence[str],
    given: Sequence[str] = (),
    radius: str | None = None,
) -> tuple[Table, list[str]]:
    """Return the table, and the names of the columns that it ignores. `wanted[0]` is required.

    `given` and `radius` are the keys initial.columns and initial.radius.
    """
    known, (above, rows) = [ISOTROPIC, AREAL, *wanted], split_table(text)
    if not rows:
        raise InputError(f"{name} holds no rows of numbers; it needs the columns r and {wanted[0]}")
    width, where = max(2, len(rows[0][1])), f"{name}, line {rows[0][0]}"
    if given:
        names = named_columns(given, width, wanted, where)
    else:
        names = _names(above, width, where, wanted, radius)
    values = [_values(cells, names, f"{name}, line {number}", known) for number, cells in rows]
    if len(rows) < FEWEST_ROWS:
        raise InputError(f"{name} has {len(rows)} row(s); a profile needs at least {FEWEST_ROWS}")
    present = [column for column in names if column in known]
    columns = dict(zip(present, map(list, zip(*values, strict=True)), strict=True))
    radii = columns.get(ISOTROPIC) or columns[AREAL]
    _check_radii(radii, [number for number, _ in rows], name)
    direction = 1 if radii[0] < radii[-1] else -1
    ordered = {column: columns[column][::direction] for column in known if column in columns}
    return Table(ordered), [column.strip() for column in names if column not in known and not given]
