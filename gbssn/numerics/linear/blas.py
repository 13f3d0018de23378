"""BLAS splits its sums among its threads, so its last digit depends on how many it has."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401 (its BLAS must be loaded before the libraries are listed)
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)


def one_blas_thread() -> AbstractContextManager[Any]:
    """Return a context in which BLAS gives the same bits, whatever its usual number of threads."""
    return _controller().limit(limits=1, user_api="blas")
