"""What one step hands to the next. It is all that a checkpoint needs."""

from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from ..numerics.arrays import Array

Memory = TypeVar("Memory")
T = TypeVar("T")


class State(NamedTuple, Generic[Memory]):
    u: Array
    memory: Memory  # This is what the rules of the evolution keep of earlier slices.
    step: int = 0
    time: float = 0.0
    # The last step is kept, since near a threshold it is lost in the rounding of the time.
    time_step: float = 0.0


def blend(first: T, second: T, share: float) -> T:
    """Interpolate linearly between two like values, such as states, number by number."""
    a: Any = first
    b: Any = second
    if isinstance(a, tuple) and len(a) == len(b):
        parts = [blend(x, y, share) for x, y in zip(a, b, strict=True)]
        return getattr(type(a), "_make", tuple)(parts)  # type: ignore[return-value]
    if isinstance(a, dict) and isinstance(b, dict) and a.keys() == b.keys():
        return {name: blend(a[name], b[name], share) for name in a}  # type: ignore[return-value]
    if hasattr(a, "__dataclass_fields__"):
        return type(a)(
            **{n: blend(getattr(a, n), getattr(b, n), share) for n in a.__dataclass_fields__}
        )
    if isinstance(a, np.ndarray) or (isinstance(a, float) and a != b):
        return a + share * (b - a)
    return first
