"""A spec from outside the package, which defines pages."""

import inspect
import sys
from typing import NamedTuple


class Spec(NamedTuple):
    """A spec is a file, whose text is sent to the workers, or an installed module with no text."""

    name: str
    source: str | None = None


def source_of(spec: Spec) -> str:
    """Return the text of a spec. An installed one has been imported by the time that it is used."""
    return inspect.getsource(sys.modules[spec.name]) if spec.source is None else spec.source
