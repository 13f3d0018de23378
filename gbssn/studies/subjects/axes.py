"""Check the values that a sweep goes over."""

import math
from typing import Any

from ...errors import InputError
from ...io.store.record import plain
from ...parameters.model import MOST_MEMBERS


def checked_axes(axes: dict[str, Any], asked: int, tuned: str | None) -> dict[str, list[Any]]:
    """Return each key's values as a list. `asked` counts the keys before any two were merged."""
    if not axes or len(axes) < asked:
        raise InputError("a sweep needs one list of values for each key: --over KEY=VALUES")
    for key, values in axes.items():
        if isinstance(values, str) or not hasattr(values, "__len__") or not len(values):
            raise InputError(f"{key} needs a list of values to sweep over")
        if key == tuned:
            raise InputError(f"{key} is what each search tunes, so it cannot be swept")
    if (count := math.prod(map(len, axes.values()))) > MOST_MEMBERS:
        raise InputError(f"the sweep has {count:,} members, beyond the limit of {MOST_MEMBERS:,}")
    return {key: list(plain(list(values))) for key, values in axes.items()}
