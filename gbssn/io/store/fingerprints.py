"""Compute digests of a job's inputs, so that a resumed job can detect that they were edited."""

import ast
import functools
import hashlib
import re
import site
import sys
import sysconfig
from collections.abc import Mapping
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from ...numerics.arrays import Array

_LIBRARY_FOLDERS = (
    sysconfig.get_path("stdlib"),
    *site.getsitepackages(),
    site.getusersitepackages(),
)
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def digest(data: str | Array) -> str:
    """Return a short hexadecimal digest of a text or an array."""
    encoded = data.encode(errors="backslashreplace") if isinstance(data, str) else data.tobytes()
    return hashlib.sha256(encoded).hexdigest()[:16]


def source_digest(source: str) -> str:
    """Return a digest of Python source that does not depend on its comments or layout."""
    try:
        return digest(ast.dump(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError):  # A stored result may hold any text.
        return digest(source)


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def _is_installed(module: ModuleType | None) -> bool:
    path = getattr(module, "__file__", None)
    return (
        module is not None
        and module.__name__ != "__main__"
        and (path is None or path.startswith(_LIBRARY_FOLDERS))
    )


def _as_plain_data(value: Any, within: tuple[int, ...] = ()) -> Any:
    """Return plain data that stand for `value`, and that are the same in every process."""
    if id(value) in within:
        return "itself"
    inner = functools.partial(_as_plain_data, within=(*within, id(value)))
    if isinstance(value, np.ndarray):
        data = inner(value.tolist()) if value.dtype == object else digest(value)
        return value.shape, data
    if isinstance(value, Mapping):
        return sorted(repr((inner(key), inner(entry))) for key, entry in value.items())
    if isinstance(value, set | frozenset):
        return sorted(repr(inner(entry)) for entry in value)
    if isinstance(value, list | tuple):
        return list(map(inner, value))
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, inner(value.co_consts)
    if isinstance(value, functools.partial):
        return inner((value.func, value.args, value.keywords))
    if isinstance(value, MethodType):
        return inner((value.__func__, value.__self__))
    if isinstance(value, FunctionType | type) and _is_installed(sys.modules.get(value.__module__)):
        return value.__qualname__
    if isinstance(value, FunctionType):
        return inner(_parts_of(value))
    if isinstance(value, type):
        members = vars(value).items()
        return inner({k: v for k, v in members if callable(v) or not k.startswith("_")})
    text = repr(value)
    is_own = not _is_installed(sys.modules.get(type(value).__module__))
    if hasattr(value, "__dict__") and (_ADDRESS.search(text) or (is_own and callable(value))):
        return inner((type(value), vars(value)))
    return _ADDRESS.sub("", text)


def _parts_of(function: FunctionType) -> list[Any]:
    """Return a function's code, its defaults, and every outer value that it reads."""
    names = _names_in(function.__code__)
    outer = [cell.cell_contents for cell in function.__closure__ or ()]
    outer += [function.__globals__[name] for name in sorted(names & function.__globals__.keys())]
    own_modules = (m for m in outer if isinstance(m, ModuleType) and not _is_installed(m))
    members = [{n: vars(module)[n] for n in names & vars(module).keys()} for module in own_modules]
    values = [each.__name__ if isinstance(each, ModuleType) else each for each in outer]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, values, members]


def value_digest(value: Any) -> str:
    """Return a digest of a Python value, such as a user's function or a dict of those.

    The digest of a function covers its code, and the outer values and functions that it reads. It
    does not cover the function's name, its position in a file, or the code of installed libraries.
    """
    return digest(repr(_as_plain_data(value)))
