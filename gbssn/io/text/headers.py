"""Work out from a table's header which quantity each column holds."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Sequence

from ...errors import InputError, ParameterWarning

ISOTROPIC, AREAL = "r", "areal_radius"
_RADII = dict.fromkeys(("r", "radius", "riso", "isotropicr", "isotropicradius"), ISOTROPIC)
_RADII |= dict.fromkeys(("areal", "arealr", "rareal", "arealradius"), AREAL)
_UNITS = re.compile(r"\([^)]*\)|\[[^\]]*\]|/M$")
_CALL = re.compile(r"(ln|lg|log\d*|exp|sqrt|abs|re|im|a?(sin|cos|tan)h?)\s*[(\[]", re.I)
_SCALE = re.compile(r"[(\[][^)\]]*(10|\de-?\d|%)")
_PLACEHOLDER = re.compile(r"[xy]|(col|column|var|v|x)\d+")
_NO_RADIUS = re.compile(r"[ijknt]|idx|index|row|id|time|step|(ln|lg|log\d*|d)r|r(2|sq.*|star)")
_ANY_FIELD = ("phi", "varphi", "field", "scalar", "scalarfield")
_REMEDY = "initial.columns can name the columns"


def normalized(name: str) -> str:
    """Return a name in lower case, with Greek spelled out, and without units or arguments."""
    name = unicodedata.normalize("NFKC", name if _CALL.match(name) else _UNITS.sub("", name))
    name = re.sub("[α-ω]", lambda m: unicodedata.name(m[0]).split()[-1].lower(), name.lower())
    return re.sub(r"[\s_\\$]", "", name)


def _label(cell: str, wanted: Sequence[str]) -> str:
    """Return the column that `cell` names, or `cell` itself if it names none."""
    label = (_RADII | {normalized(name): name for name in wanted}).get(normalized(cell), cell)
    return AREAL if label == ISOTROPIC and "areal" in cell.lower() else label


def _ways_to_split(line: str, split: Callable[[str], list[str]]) -> list[list[str]]:
    """Return the possible ways to split a line into names, which may contain spaces."""
    line = re.sub(r"^[\s#%!/]*(columns?\s*[:=])?", "", line, flags=re.I).rstrip()
    line = re.sub(r"(?<!\S)(\d+[:=]|\[\d+\]|\(\d+\))\s*(?=[^\W\d])", "", line)  # 1:r 2:…
    joined = re.sub(r" *([*/^]) *", r"\1", line)
    joined = re.sub(r"(?i)\b(areal|isotropic) (?=r)", r"\1_", joined)
    joined = re.sub(r" *(\([^)]*\)|\[[^\]]*\])", lambda m: re.sub(r"[\s,;]", "", m[1]), joined)
    return [split(joined), re.split(r"\s{2,}", joined)]


def find_header(
    above: list[str], width: int, wanted: Sequence[str], split: Callable[[str], list[str]]
) -> list[str] | None:
    """Find the last line above the numbers that has one name for each column.

    A comment or a title counts only if it mentions the radius or the field.
    """
    lines = [line for line in reversed(above) if line.strip()]
    found = [
        (line, cells)
        for line in lines
        for cells in _ways_to_split(line, split)
        if len(cells) == width and all(not cell or re.search(r"[^\W\d]", cell) for cell in cells)
    ]
    for _, cells in found:
        words = [*cells, *re.findall(r"[^\W\d_]+", " ".join(cells))]
        if {_label(word, wanted) for word in words} & {ISOTROPIC, AREAL, wanted[0]}:
            return cells
    return next(
        (c for line, c in found if line == above[-1] and line.strip()[0] not in "#%!/"), None
    )


def _check_substitute(cell: str, usual: str, where: str) -> None:
    """Check that an unknown name in a two-column table can stand for the `usual` one.

    Raise InputError if it clearly means something else, and warn unless it is a placeholder.
    """
    bare = normalized(cell)
    is_other = _NO_RADIUS.fullmatch(bare) if usual == ISOTROPIC else normalized(usual) in bare
    if is_other or not re.fullmatch(r"\w+", bare):
        raise InputError(
            f"{where}: the header has {cell!r} where {usual} itself is needed. Convert the "
            f"table; or, if the header is wrong, {_REMEDY}"
        )
    if not _PLACEHOLDER.fullmatch(bare):
        message = f"{where}: taking the column {cell!r} for {usual}; {_REMEDY}"
        warnings.warn(message, ParameterWarning, stacklevel=2)


def _require_once(names: list[str], wanted: Sequence[str], where: str) -> None:
    counts = {name: names.count(name) for name in wanted}
    for name, count in {ISOTROPIC: names.count(ISOTROPIC) + names.count(AREAL), **counts}.items():
        if count > 1 or (not count and name in (ISOTROPIC, wanted[0])):
            raise InputError(f"{where} must name the column {name}, and only once")


def named_columns(given: Sequence[str], width: int, wanted: Sequence[str], where: str) -> list[str]:
    """Return the names of the columns from the user's own list, which overrides the header."""
    if len(given) != width:
        raise InputError(f"{where}: {width} columns, but initial.columns has {len(given)} names")
    names = [_label(name, wanted) for name in given]
    _require_once(names, wanted, f"{where}: initial.columns")
    return names


def header_columns(cells: list[str], wanted: Sequence[str], where: str) -> list[str]:
    """Return the name of each column. One that is not wanted keeps the name that it has."""
    names, known = [_label(cell, wanted) for cell in cells], (ISOTROPIC, AREAL, *wanted)
    # An exact name is preferred to one that differs in case. If both radii are present, the
    # isotropic one is used, since the constraints are solved in it.
    names = [c if n in cells and c != n else n for c, n in zip(cells, names, strict=True)]
    if ISOTROPIC in names:
        names = [f"{name} " if name == AREAL else name for name in names]
    if len(names) == 2:
        for k, usual in enumerate((ISOTROPIC, wanted[0])):
            if names[k] not in known:
                _check_substitute(cells[k], usual, where)
                names[k] = usual
    _require_once(names, wanted, f"{where}: unless initial.columns does, the header")
    field = cells[names.index(wanted[0])]
    candidates = [name for name in names if name not in known and normalized(name) in _ANY_FIELD]
    if candidates and field != wanted[0]:
        raise InputError(
            f"{where}: either {candidates[0]!r} or {field!r} may be the field; {_REMEDY}"
        )
    for cell, name in zip(cells, names, strict=True):
        if name in known and _SCALE.search(cell):
            message = f"{where}: the factor in {cell!r} is not applied"
            warnings.warn(message, ParameterWarning, stacklevel=2)
    return names
