"""Open a compiled C library as a kernel."""

import ctypes
import json
import re
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..numerics.kernel import Kernel, Parts
from .arithmetic import require_exact_arithmetic


def _api(name: str, result: Any, *arguments: Any) -> Any:
    return ctypes.PYFUNCTYPE(result, *arguments)((name, ctypes.pythonapi))


_capsule = _api("PyCapsule_New", ctypes.py_object, *[ctypes.c_void_p] * 3)
_signature = _api("PyCapsule_GetName", ctypes.c_char_p, ctypes.py_object)
_address = _api("PyCapsule_GetPointer", ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)


def _special_function(name: str) -> int:
    """Return the address of scipy's special function of that name, for real arguments."""
    from scipy.special import cython_special

    (capsule,) = (
        capsule
        for key, capsule in cython_special.__pyx_capi__.items()
        if re.fullmatch(rf"(__pyx_fuse_[\d_]+)?{name}", key)
        and re.fullmatch(rb"double \((double, )+int \w+\)", _signature(capsule))
    )
    return int(_address(capsule, _signature(capsule)))


def opened(path: Path, parts: Parts | None) -> Kernel:
    """Return the kernel in a library that `codegen.emit.source.c_library` wrote."""
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise InputError(
            f"a cached kernel cannot be loaded; delete it and run again: {error}"
        ) from None
    require_exact_arithmetic(str(path))
    contents = json.loads(ctypes.c_char_p.in_dll(library, "gbssn_contents").value or b"")
    for name in contents["special"]:
        ctypes.c_void_p.in_dll(library, f"gbssn_special_{name}").value = _special_function(name)
    entries = {name: _capsule(library[f"k_{name}"], None, None) for name in contents["entries"]}
    return Kernel(contents["metadata"], contents["hash"], entries, parts)
