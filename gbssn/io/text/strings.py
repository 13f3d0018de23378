"""Read the text files that users give, and make text safe to print."""

import io
import json
import os
from pathlib import Path

from ...errors import InputError
from ..files import followed, inputs


def decode(data: bytes, name: str) -> str:
    """Return the text of the file `name`, in any Unicode encoding, with plain line ends.

    A byte in another encoding becomes U+FFFD, which is harmless in a comment and is rejected in a
    number or a name.
    """
    text = io.TextIOWrapper(io.BytesIO(data), json.detect_encoding(data), errors="replace").read()
    if "\0" in text:
        raise InputError(f"{name} is not a text file")
    return text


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
    """Return the text with control characters escaped, so that a terminal does not act on them."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in str(text))
