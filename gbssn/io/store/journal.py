"""Keep a journal of entries that must survive a kill before they reach their result file."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..files import followed, refuse_inputs, write_failure
from .hdf5 import FORMAT_VERSION


class Journal:
    """A file beside `owner` with one line of JSON for each entry.

    Without an owner it is a no-op.
    """

    def __init__(self, owner: Path | None) -> None:
        self.path = owner and Path(f"{followed(owner)}.journal")
        if self.path:
            refuse_inputs(self.path)

    def append(self, entry: Any) -> None:
        if not self.path:
            return
        try:
            with self.path.open("a", encoding="ascii") as file:
                file.write(json.dumps({"format_version": FORMAT_VERSION, "entry": entry}) + "\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise write_failure(self.path, error) from None

    def entries(self) -> Iterator[Any]:
        """Yield the entries. A line that a kill truncated is skipped, so its work is done again."""
        for line in self.path.read_bytes().splitlines() if self.path and self.path.exists() else ():
            try:
                record = json.loads(line)
                version, entry = record["format_version"], record["entry"]
            except (ValueError, KeyError, TypeError):
                continue
            if version not in range(1, FORMAT_VERSION + 1):
                raise InputError(f"{self.path} has format version {version}: upgrade gbssn")
            yield entry

    def clear(self) -> None:
        if self.path:
            self.path.unlink(missing_ok=True)
