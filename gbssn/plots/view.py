"""The options of a figure, and their checks."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Self

from ..errors import InputError

Range = tuple[float, float]

WIDTHS = {"column": 8.6, "page": 17.8}  # These are the Physical Review's widths, in cm.
_CHOICES = {
    "radius": ("areal", "coordinate"),
    "xscale": ("linear", "log"),
    "yscale": ("linear", "log"),
    "cscale": ("linear", "log"),
}
_MAX_ENTRIES, _MAX_FRAMES = 12, 2000


def _finite_numbers(name: str, given: Any) -> tuple[float, ...]:
    """Return an option's value as a tuple of finite numbers, or raise an `InputError`."""
    try:
        values = tuple(map(float, [given] if isinstance(given, Real | str) else given))
    except (TypeError, ValueError):
        values = (math.nan,)
    if not all(abs(value) < 1e100 for value in values):
        raise InputError(f"{name} takes finite numbers, not {given!r}")
    return values


def _checked_option(name: str, value: Any) -> Any:
    """Return an option's value in its standard form, or raise an `InputError`."""
    if name in _CHOICES and value not in _CHOICES[name]:
        raise InputError(f"{name} must be {' or '.join(_CHOICES[name])}, not {value!r}")
    if name in ("fields", "labels"):
        value = tuple(map(str, value)) if isinstance(value, list | tuple) else (str(value),)
    elif name == "times":
        value = _finite_numbers(name, value)
    elif name == "cut":
        if isinstance(value, str):  # The text has the form x=1,y=2.
            value = dict(part.partition("=")[::2] for part in value.split(","))
        if not isinstance(value, Mapping):
            raise InputError(
                f"a cut must give coordinates and their values, as in z=0.5, not {value!r}"
            )
        value = {
            str(x).strip(): _finite_numbers(name, [position])[0] for x, position in value.items()
        }
    elif name.endswith("lim"):
        if len(value := _finite_numbers(name, value)) != 2 or not value[0] < value[1]:
            raise InputError(f"{name} takes a lower and a higher number")
    elif name == "width":
        try:
            value = float(WIDTHS.get(value, value))
        except (TypeError, ValueError):
            value = math.nan
        if not 6 <= value <= 100:
            raise InputError("width must be column, page, or from 6 to 100 centimetres")
    elif name == "frames" and not (isinstance(value, int) and 2 <= value <= _MAX_FRAMES):
        raise InputError(f"frames must be a whole number from 2 to {_MAX_FRAMES}")
    if name in ("fields", "times") and not 1 <= len(value) <= _MAX_ENTRIES:
        raise InputError(f"{name} takes from 1 to {_MAX_ENTRIES} entries")
    return value


@dataclass(frozen=True)
class View:
    """The options of a figure. An option that is None is chosen to suit the data.

    The prefixes x and y refer to the axes, and c to the colours of a map.
    """

    fields: Sequence[str] | None = None
    times: Sequence[float] | None = None
    radius: str | None = None
    xlim: Range | None = None
    ylim: Range | None = None
    clim: Range | None = None
    xscale: str | None = None
    yscale: str | None = None
    cscale: str | None = None
    width: float | None = None  # This is in cm.
    labels: Sequence[str] | None = None  # There is one for each result.
    title: str | None = None
    frames: int | None = None
    cut: Mapping[str, float] | None = None  # These coordinates are held fixed.

    @classmethod
    def from_options(cls, options: dict[str, Any]) -> Self:
        """Return the view for a user's options, or raise an `InputError` if one is invalid."""
        names = [entry.name for entry in fields(cls)]
        if unknown := sorted(options.keys() - set(names)):
            raise InputError(f"a figure has no option {unknown[0]}; there are {', '.join(names)}")
        view = cls(
            **{n: _checked_option(n, value) for n, value in options.items() if value is not None}
        )
        for axis in "xyc":
            limits = getattr(view, f"{axis}lim")
            if getattr(view, f"{axis}scale") == "log" and limits and limits[0] <= 0:
                raise InputError(f"{axis}lim must be positive on a logarithmic scale")
        return view

    @property
    def is_areal(self) -> bool:
        """Whether radii are areal radii, rather than coordinate radii."""
        return self.radius != "coordinate"

    @property
    def is_narrow(self) -> bool:
        """Whether the figure is too narrow for panels side by side."""
        return self.width is not None and self.width < 12

    def checked_fields(self, known: Sequence[str], what: str) -> list[str]:
        """Return the chosen fields, if any. `what` is the word for one in an error message."""
        if unknown := [name for name in self.fields or () if name not in known]:
            raise InputError(f'there is no {what} "{unknown[0]}"; there are {", ".join(known)}')
        return list(self.fields or ())

    @property
    def legend_labels(self) -> Sequence[str]:
        """The label of each result. A single result has an empty one."""
        return self.labels or [""]
