"""Check and convert the numbers, names and functions that a user passes in."""

import inspect
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..numerics.kernel import Kernel


def real(value: Any, what: str) -> float:
    """Convert a finite real number from Python, NumPy or sympy to a float."""
    try:
        number = math.nan if isinstance(value, str | bytes) or np.ndim(value) else complex(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if number.imag or not math.isfinite(number.real):
        raise InputError(f"{what} must be a real and finite number, not {value!r}")
    return number.real


def integer(value: Any, what: str) -> int:
    if not (number := real(value, what)).is_integer():
        raise InputError(f"{what} must be a whole number, not {value!r}")
    return int(number)


def name_of(key: Any) -> str:
    return str(getattr(key, "name", key))


def by_name(values: Any, what: str) -> dict[str, Any]:
    """Return a dict keyed by names. The keys of `values` may be fields, symbols or names."""
    if not isinstance(values, Mapping | None):
        raise InputError(f"{what} must be a dict, not {values!r}")
    result = {name_of(key): value for key, value in (values or {}).items()}
    if len(result) < len(values or {}):
        raise InputError(f"{what} names one thing twice")
    return result


def require_known(names: Collection[str], known: Collection[str], what: str) -> None:
    if unknown := sorted(set(names) - set(known)):
        raise InputError(
            f"the system has no {what} {unknown[0]}; it has {', '.join(known) or 'none'}"
        )


def is_expression(value: Any) -> bool:
    """Tell whether a value is a sympy expression rather than a function.

    `callable` cannot decide this, because sympy's symbols are callable and its functions have
    `free_symbols`.
    """
    is_function = isinstance(value, type) or hasattr(value, "signature")
    return hasattr(value, "free_symbols") and not is_function


def _arguments(function: Callable[..., Any]) -> list[str]:
    """Return the names of the function's required arguments."""
    try:
        entries = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return [""]
    if any(entry.kind is entry.VAR_POSITIONAL for entry in entries):
        return [""]
    plain = [entry for entry in entries if entry.kind is not entry.VAR_KEYWORD]
    return [e.name for k, e in enumerate(plain) if e.default is e.empty or not k]


def symbols_of(value: Any, dimension: int) -> set[str]:
    """Return the names of the symbols or parameters on which initial data depend."""
    if is_expression(value):
        return {symbol.name for symbol in value.free_symbols}
    return set(_arguments(value)[dimension:]) if callable(value) else set()


def _function_values(
    name: str, function: Callable[..., Any], places: Mapping[str, Array], values: Mapping[str, Any]
) -> Any:
    """Evaluate a user's function on the grid.

    An argument that is named after a coordinate receives that coordinate. The remaining coordinates
    go to the first of the other arguments, and the rest receive parameters by name.
    """
    names = _arguments(function)
    names = [""] * len(places) if names == [""] else names
    unnamed = [x for x in places if x not in names]
    for k, other in enumerate(names):
        if unnamed and other not in places and (other not in values or not {*names} & {*places}):
            names[k] = unnamed.pop(0)
    if unknown := [other for other in names if other not in {**places, **values}]:
        raise InputError(f"the function for {name} takes {unknown[0]}, which is not a parameter")

    def at(*point: Any) -> Any:
        return function(*map({**values, **dict(zip(places, point, strict=True))}.get, names))

    shape = np.broadcast_shapes(*(r.shape for r in places.values()))
    try:
        return at(*(np.broadcast_to(r, shape) if r.ndim > 1 else r.copy() for r in places.values()))
    except Exception:  # It may accept only one number at a time, like the functions in `math`.
        try:
            return np.vectorize(at, otypes=[complex])(*places.values())
        except Exception as error:
            raise InputError(f"the function for {name} failed: {error!r}") from error


def on_grid(
    name: str,
    value: Any,
    axes: Mapping[str, Array],
    values: Mapping[str, Any],
    is_complex: bool,
    slabs: Sequence[range],
) -> Iterator[Array]:
    """Yield a field's values on each of the `slabs` of the first axis.

    `values` holds the time and the parameters. A function receives the whole grid at once, since it
    need not act point by point.
    """
    places = dict(zip(axes, np.ix_(*axes.values()), strict=True))
    shape, first = tuple(map(len, axes.values())), next(iter(axes))
    if callable(value) and not is_expression(value):
        value = _function_values(name, value, places, values)
    for planes in slabs:
        rows, found, own = slice(planes.start, planes.stop), value, (len(planes), *shape[1:])
        if is_expression(value):
            from ..kernels.compiler import evaluated

            found = evaluated(value, {**values, **places, first: places[first][rows]})
        try:
            if not is_expression(value):
                found = np.asarray(math.nan if isinstance(value, str) else value)
                if found.ndim:  # An axis of length 1 is broadcast.
                    found = (
                        np.broadcast_to(found, shape)[rows] if found.ndim == len(shape) else None
                    )
            found = np.asarray(math.nan if found is None else found)
            found = found.astype(float if found.dtype.kind in "fiub" else complex, copy=False)
        except (TypeError, ValueError):
            found = np.array(math.nan)
        if not (np.isfinite(found).all() and (is_complex or np.isreal(found).all())):
            kind = "finite" if is_complex else "real and finite"
            points = " × ".join(map(str, shape))
            raise InputError(f"the values of {name} must be {kind}, at each of {points} points")
        yield np.broadcast_to(found, own)


def face_values(kernel: Kernel) -> dict[str, Any]:
    """Return the arrays of the boundary conditions, keyed by the given fields that hold them."""
    return dict(kernel.roles.get("face_values", {}))


def face_array(about: Mapping[str, Any], shape: tuple[int, ...]) -> Array:
    """Return one of the `face_values`, as an array that broadcasts over a grid of that `shape`."""
    face = [n for axis, n in enumerate(shape) if axis != about["axis"]]
    if face != about["shape"]:
        has, needs = (" × ".join(map(str, counts)) for counts in (about["shape"], face))
        raise InputError(
            f"the array in {about['where']} has {has} values, and that face has {needs} points"
        )
    values = np.array(about["real"]) + 1j * np.array(about["imaginary"] or 0)
    return np.expand_dims(values.reshape(face), about["axis"])


def field_name(name: str) -> str:
    """Return "u" for "u/re" or "u/im", which are the compiler's names for the parts of u."""
    return name.partition("/")[0]


def input_names(kernel: Kernel) -> list[str]:
    """Return the names of a kernel's inputs, with one name for each complex field."""
    return list(dict.fromkeys(field_name(entry.name) for entry in kernel.inputs))


def component(name: str, values: Array) -> Array:
    """Return the real or the imaginary part of `values`, whichever `name` stands for."""
    return values.imag if name.endswith("/im") else values.real


def as_complex(rows: Mapping[str, Any]) -> dict[str, Any]:
    """Return the rows with the real and imaginary parts of each complex value combined."""
    return {
        field_name(name): row + 1j * rows[f"{field_name(name)}/im"] if "/" in name else row
        for name, row in rows.items()
        if not name.endswith("/im")
    }
