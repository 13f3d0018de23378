"""Refuse compiled code whose arithmetic is not that of IEEE 754."""

import ctypes

from ..errors import InputError
from ..numerics.compiled import banded


def _fault(library: str) -> str | None:
    """Return what the probe in arithmetic.h finds wrong with a library's arithmetic, or None."""
    probe = getattr(ctypes.CDLL(library), "gbssn_arithmetic_fault", None)
    if probe is None:
        return "it was built without gbssn's flags"
    probe.restype = ctypes.c_char_p
    return (found := probe()) and found.decode()


def require_exact_arithmetic(library: str) -> None:
    """Check the arithmetic of a kernel's library, and that of the banded solver."""
    for compiled in (library, banded.__file__):
        if fault := _fault(compiled):
            raise InputError(
                f"{compiled} would give wrong numbers: {fault}. Delete it, and build it "
                "again with plain CC and CFLAGS"
            )
