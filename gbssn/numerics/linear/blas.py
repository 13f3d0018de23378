"""Make BLAS reproducible. It splits sums among threads, so its rounding depends on how many."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401 (its BLAS must be loaded before the libraries are listed)
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)


def one_blas_thread() -> AbstractContextManager[Any]:
    """Return a context in which BLAS uses one thread, so that its results are reproducible."""
    return _controller().limit(limits=1, user_api="blas")
