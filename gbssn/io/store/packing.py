"""Convert the typed state of a job to plain data and one array, and back, bit for bit."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, TypeVar, cast

import numpy as np
from pydantic import ConfigDict, TypeAdapter, ValidationError

from ...errors import InputError
from ...numerics.arrays import Array
from .record import Record

T = TypeVar("T")
_ARRAY = "stored array"  # This key marks the start and the shape of an array among the numbers.


def packed(value: Any) -> tuple[Any, Array]:
    """Return a value as data that JSON can hold, with all its arrays concatenated into one."""
    arrays = [np.empty(0)]

    def converted(part: Any) -> Any:
        if isinstance(part, np.ndarray):
            arrays.append(part.ravel())
            return {_ARRAY: [sum(map(len, arrays[:-1])), part.shape]}
        if is_dataclass(part):
            part = {entry.name: getattr(part, entry.name) for entry in fields(part)}
        elif hasattr(part, "_asdict"):
            part = part._asdict()
        if isinstance(part, Mapping):
            return {name: converted(entry) for name, entry in part.items()}
        return list(map(converted, part)) if isinstance(part, list | tuple) else part

    return converted(value), np.concatenate(arrays)


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(list[kind], config=ConfigDict(arbitrary_types_allowed=True))


def unpacked(kind: type[T], data: Any, numbers: Array | None = None) -> T:
    """Return the value of that `kind` for which `packed` gave the `data` and the `numbers`."""

    def with_arrays(part: Any) -> Any:
        if isinstance(part, dict) and _ARRAY in part and numbers is not None:
            start, shape = part[_ARRAY]
            return numbers[start : start + math.prod(shape)].reshape(shape)
        if isinstance(part, dict):
            return {name: with_arrays(entry) for name, entry in part.items()}
        return list(map(with_arrays, part)) if isinstance(part, list) else part

    try:
        return _adapter(cast(Hashable, kind)).validate_python([with_arrays(data)])[0]
    except ValidationError as error:
        cause = error.errors()[0]
        place = ".".join(map(str, cause["loc"][1:]))
        raise InputError(f"the stored state is damaged at {place}: {cause['msg']}") from None


def stored_progress(kind: type[T], job: Record) -> T:
    """Return the state from which a stored `job` continues."""
    if "progress" not in job.notes:
        raise InputError(f"an earlier release made {job.path}: it can be read but not continued")
    return unpacked(kind, job.notes["progress"], job.state_arrays["progress"])
