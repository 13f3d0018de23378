"""Text files as people save them, and text on its way back out."""

import codecs
import math
import os
from pathlib import Path

from ..errors import InputError
from .files import followed, inputs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str) -> str:
    """Any Unicode encoding or Windows-1252, with any line ends, → text with plain line ends."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and 0 in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{name} is not a text file")


def read_text(path: str | os.PathLike[str], most_bytes: int) -> str:
    """Return the text of an input file. From then on, this process refuses to write over it."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    inputs.add(followed(Path(path)))
    if len(data) > most_bytes:
        raise InputError(f"{path} is larger than the limit of {most_bytes // 10**6} MB")
    return decode(data, str(path))


def printable(text: object) -> str:
    """Spell out control characters, which a terminal would otherwise obey."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in str(text))


def decimals_for(error: float) -> int:
    """Enough to show two digits of it."""
    return min(max(1 - math.floor(math.log10(error)), 0), 20)


def with_error(value: float, error: float | None) -> str:
    if not error:
        return f"{value:.6g}"
    return f"{value:.{decimals_for(error)}f} ± {error:.2g}"
