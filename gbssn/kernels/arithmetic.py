"""Refuse compiled code whose arithmetic is not that of IEEE 754."""

import ctypes
from types import ModuleType

from ..errors import InputError
from ..numerics.compiled import banded
from ..numerics.kernel import Kernel


def _fault(module: ModuleType) -> str | None:
    """Return what the probe in arithmetic.h finds wrong with a module's arithmetic, or None."""
    probe = getattr(ctypes.CDLL(module.__file__), "gbssn_arithmetic_fault", None)
    if probe is None:
        return "it was built without gbssn's flags"
    probe.restype = ctypes.c_char_p
    return (found := probe()) and found.decode()


def checked_kernel(module: ModuleType) -> Kernel:
    """Return a module's kernel after checking its arithmetic, and that of the banded solver."""
    for compiled in (module, banded):
        if fault := _fault(compiled):
            raise InputError(
                f"{compiled.__file__} would give wrong numbers: {fault}. Delete it, and build it "
                "again with plain CC and CFLAGS"
            )
    return Kernel(module.METADATA, module.HASH, getattr(module, "__pyx_capi__", {}))
